import { fault } from '../common/diagnostics/diagnostic.js';
import { byAudience, say } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { suggest } from '../common/wording.js';
import { BUILT_IN } from './built-in.js';
import { CATALOGUE } from './empirical/catalogue.js';
import { type FormulaDefinition, formulaModel } from './empirical/formula-model.js';
import { type Answer, type FillRole, has, type Model } from './model.js';
import { outsideModel } from './outside/outside-model.js';
import { COMMAND, type OutsideSpec, PREDICTIONS, type Programs } from './outside/spec.js';
import { adaptPlugin, type PluginModel } from './plugin.js';

/** A model as plain data. A formula brings its whole definition, so it does not depend on the catalogue. */
export interface ModelSpec {
  readonly id: string;
  readonly definition?: FormulaDefinition;
  readonly outside?: OutsideSpec;
}

/** The id of a formula that the user wrote. */
export const OWN_FORMULA = 'formula';

/** The models by id. */
export class Registry {
  /** A catalogue entry is parsed when it is first asked for. */
  private readonly makers = new Map<string, () => Model>();
  private readonly made = new Map<string, Model>();

  /** Without `programs`, a model cannot be a command. */
  constructor(readonly programs?: Programs) {
    for (const { id, source, formula, start, bounds, capabilities } of CATALOGUE) {
      this.makers.set(id, () => formulaModel(id, source, { formula, start, bounds }, capabilities));
    }
    for (const model of BUILT_IN) this.makers.set(model.id, () => model);
  }

  register(plugin: PluginModel<Answer>): void {
    const model = adaptPlugin(plugin);
    if (this.has(model.id) || [OWN_FORMULA, COMMAND, PREDICTIONS].includes(model.id)) {
      const text = `the model id "${model.id}" is taken. Give the model another.`;
      throw new InputError(fault('model-id-taken', text, { place: { model: model.id } }));
    }
    this.makers.set(model.id, () => model);
  }

  has(id: string): boolean {
    return this.makers.has(id);
  }

  all(): Model[] {
    return [...this.makers.keys()].map((id) => this.get({ id }));
  }

  /** The model that `fill` turns to in this role: of those whose inputs are all `available`, the one that needs most. */
  filler(role: FillRole, available: readonly string[] = []): Model {
    const inRole = BUILT_IN.filter(({ filling }) => filling?.role === role);
    const served = inRole.filter(({ inputs }) => inputs.every((input) => available.includes(input)));
    const [best = inRole[0]] = served.sort((a, b) => b.inputs.length - a.inputs.length);
    return this.get({ id: best.id });
  }

  get(spec: ModelSpec): Model {
    const key = JSON.stringify([spec.id, spec.definition, spec.outside]);
    const model = this.made.get(key) ?? this.make(spec);
    this.made.set(key, model);
    return model;
  }

  private make({ id, definition, outside }: ModelSpec): Model {
    if (outside) return outsideModel(outside, this.programs);
    if (definition && !this.has(id)) return formulaModel(id, 'own formula', definition);
    if (definition) {
      const named = this.get({ id });
      const kept = (['classic', 'site-adaptation'] as const).filter((capability) => has(named, capability));
      return formulaModel(id, named.source, definition, kept);
    }
    const maker = this.makers.get(id);
    if (maker) return maker();
    const list = byAudience({ command: ' "heliobench models" lists them all.', page: '' });
    const text = say`there is no model "${id}". ${suggest(id, [...this.makers.keys()])}${list}`;
    throw new InputError(fault('unknown-model', text, { values: { id } }));
  }
}
