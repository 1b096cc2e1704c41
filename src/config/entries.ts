import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { printable } from '../common/wording.js';
import type { ComputedProvider } from '../features/provider.js';
import {
  isComputed,
  type ProviderSwitches,
  providerOf,
  providersFor,
  switchedOn,
  switchesFor,
} from '../features/providers.js';
import { type Expression, isWindow, namesIn, someNode } from '../formula/expression.js';
import { parseExpression } from '../formula/parse.js';
import { isFormulaModel } from '../models/empirical/formula-model.js';
import { variablesIn } from '../models/inputs.js';
import { has, type Model, type Params, type Target } from '../models/model.js';
import { outsideLabel, outsideSpecOf } from '../models/outside/spec.js';
import { checkParameter } from '../models/parameters.js';
import { type ModelSpec, OWN_FORMULA, type Registry } from '../models/registry.js';
import { type Grid, gridOf } from './grid.js';
import { atKey, KeyError, type KeyPath } from './key-error.js';
import type { Experiment, ModelEntry, Scope } from './schema.js';

/** One item of an experiment's `models`, checked. */
export interface CheckedEntry {
  readonly label: string;
  readonly path: KeyPath;
  readonly spec: ModelSpec;
  readonly model: Model;
  readonly scope: Scope;
  readonly clip: boolean;
  /** Seconds for each task. */
  readonly timeout?: number;
  /** Absent where the model is to choose them. */
  readonly inputs?: readonly string[];
  /** Where the inputs differ between splits, as the columns of a file of estimates do. */
  readonly inputsBySplit?: ReadonlyMap<string, readonly string[]>;
  /** Where it chooses its inputs: what it must build them from. */
  readonly offered?: readonly string[];
  /** The set of `input_sets` that it runs with, and its label without that set. */
  readonly inputSet?: { readonly name: string; readonly base: string };
  /** The feature providers whose columns it is given beside its own inputs. */
  readonly switches: ProviderSwitches;
  readonly target: Target;
  /** The user chose the target. Otherwise it follows from whether the inputs are given. */
  readonly isTargetGiven?: boolean;
  readonly params: Params;
  /** `default` asks the model for its own. */
  readonly search?: Grid | 'default';
}

/** The inputs that are known before the model sees any data. */
export function namedInputs({
  inputs,
  model,
  offered = [],
}: Pick<CheckedEntry, 'inputs' | 'model' | 'offered'>): readonly string[] {
  return inputs ?? [...model.inputs, ...offered];
}

/** The feature providers whose columns an entry uses. */
export function providersOf(entry: CheckedEntry): ComputedProvider[] {
  return providersFor(entry.switches, variablesIn(namedInputs(entry)));
}

/** Whether a model learns from any inputs that it is given. */
function isLearner(model: Model): boolean {
  return Boolean(model.defaultInputs) && !has(model, 'fixed');
}

const FORMULA_KEYS = ['coefficients', 'start', 'bounds', 'fit', 'by'] as const;

function refuseKeys(item: ModelEntry, keys: readonly (keyof ModelEntry)[], reason: string): void {
  const key = keys.find((name) => item[name] !== undefined);
  if (key) throw new KeyError([key], fault('unused-key', `${reason}. Remove this key.`));
}

function specOf(item: ModelEntry, registry: Registry): ModelSpec {
  const outside = outsideSpecOf(item, registry);
  if (outside) {
    refuseKeys(item, FORMULA_KEYS, 'this model is not a formula');
    return outside;
  }
  if ((item.model === undefined) === (item.formula === undefined)) {
    throw new InputError(fault('no-model', 'give one of "model", "formula", "command" and "predictions".'));
  }
  const { model: id = OWN_FORMULA, formula = '' } = item;
  const base = atKey([item.formula === undefined ? 'model' : 'formula'], () =>
    registry.get(item.formula === undefined ? { id } : { id, definition: { formula } }),
  );
  if (!isFormulaModel(base)) {
    refuseKeys(item, FORMULA_KEYS, `${id} is not a formula`);
    return { id };
  }
  const [reversed] = Object.entries(item.bounds ?? {}).find(([, [low, high]]) => low >= high) ?? [];
  if (reversed)
    throw new KeyError(['bounds', reversed], fault('bad-bounds', 'give the lower bound first, as in [0, 1].'));
  const { coefficients, fit, by } = item;
  const [start, bounds] = [
    { ...base.definition.start, ...item.start },
    { ...base.definition.bounds, ...item.bounds },
  ];
  return { id, definition: { formula: base.definition.formula, start, bounds, coefficients, fit, by } };
}

export function checkInputs(inputs: readonly string[]): void {
  const measured = variablesIn(inputs).find((name) => ['radiation', 'K', 'H'].includes(name));
  if (measured)
    throw new InputError(
      fault('radiation-as-input', `"${measured}" is what is being estimated, and is never an input. Remove it.`),
    );
  // In a pooled fit, a window over a provider's column would carry a station's test days into the training rows.
  const isComputedWindow = (node: Expression): boolean => isWindow(node) && namesIn(node, 'variable').some(isComputed);
  const leaking = inputs.find((input) => someNode(parseExpression(input), isComputedWindow));
  if (leaking === undefined) return;
  const noun = variablesIn([leaking]).map(providerOf).find(Boolean)?.noun;
  const text = `"${leaking}" looks at other days, and inputs from ${noun} are for the same day only. Remove it.`;
  throw new InputError(fault('window-on-computed-input', text));
}

function entryOf(item: ModelEntry, path: KeyPath, experiment: Experiment, registry: Registry): CheckedEntry {
  const spec = specOf(item, registry);
  const model = registry.get(spec);
  if (!model.defaultInputs) refuseKeys(item, ['inputs', 'target'], `${model.id} has fixed inputs`);
  for (const { id, noun } of isLearner(model) ? [] : switchedOn(item))
    refuseKeys(item, [id as keyof ProviderSwitches], `${model.id} cannot learn from ${noun}`);
  atKey(item.inputs ? ['inputs'] : [], () => checkInputs([...model.inputs, ...(item.inputs ?? [])]));
  const params: Params = { ...item.params, ...(item.engine !== undefined && { engine: item.engine }) };
  for (const [name, value] of Object.entries(params)) {
    atKey(item.params?.[name] === undefined ? [name] : ['params', name], () => checkParameter(model, name, value));
  }
  const { tune = Object.keys(params).every((name) => name === 'engine') ? 'default' : undefined } = item;
  return {
    label: printable(String(item.label ?? item.model ?? item.formula ?? outsideLabel(spec.outside))).trim(),
    path,
    spec,
    model,
    scope: item.scope ?? experiment.scope ?? 'station',
    clip: item.clip ?? experiment.clip ?? true,
    timeout: item.timeout ?? experiment.timeout,
    inputs: model.defaultInputs ? item.inputs && [...new Set([...model.inputs, ...item.inputs])] : model.inputs,
    switches: isLearner(model) ? switchesFor(switchedOn(item, experiment)) : {},
    isTargetGiven: item.target !== undefined,
    target: item.target ?? (model.defaultInputs && !item.inputs && !spec.outside ? 'clearness' : 'radiation'),
    params,
    search: typeof tune === 'object' ? atKey(['tune'], () => gridOf(tune, model, params)) : tune,
  };
}

/** Every registered model. One that needs a provider comes only with it, and the default model then also runs without. */
function everyModel(experiment: Experiment, registry: Registry): (string | ModelEntry)[] {
  const on = switchedOn(experiment);
  const models = registry
    .all()
    .filter(({ inputs }) => providersFor({}, variablesIn(inputs)).every((one) => on.includes(one)));
  const { id } = registry.filler('default');
  const alone = on.length > 0 ? [{ model: id, label: `${id} (station alone)`, ...switchesFor(on, false) }] : [];
  return [...models.map((model) => model.id), ...alone];
}

export function checkLabels(entries: readonly CheckedEntry[]): void {
  const labels = new Set<string>();
  for (const { label, path } of entries) {
    if (label === '') throw new KeyError([...path, 'label'], fault('empty-label', 'the label is empty. Give one.'));
    const text = `two models are labelled "${label}". Give one of them its own "label".`;
    if (labels.has(label)) throw new KeyError(path, fault('duplicate-name', text, { place: { model: label } }));
    labels.add(label);
  }
}

/** The experiment's models; every registered one where it names none. */
export function entriesOf(experiment: Experiment, registry: Registry): CheckedEntry[] {
  const entries = (experiment.models ?? everyModel(experiment, registry)).map((item, index) => {
    const path = ['models', index];
    return atKey(path, () => entryOf(typeof item === 'string' ? { model: item } : item, path, experiment, registry));
  });
  checkLabels(entries);
  return entries;
}
