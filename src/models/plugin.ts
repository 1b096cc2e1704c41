// The one adapter between what a plugin may export and the contract. Plugins of earlier releases state their nature
// in flags and in `family`, and have every member at the top level.
import { fault, warning } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { suggest } from '../common/wording.js';
import type { Rows } from '../data/rows.js';
import {
  type Answer,
  CAPABILITIES,
  type Capability,
  type Cost,
  type Estimates,
  type FittedModel,
  type Model,
  type Tuning,
  type Uncertainty,
} from './model.js';

/** A fitted model as a plugin may write it. */
export interface PluginFittedModel<Given extends Answer = Estimates> extends FittedModel<Given> {
  /** @deprecated Use `uncertainty.cautions`. */
  cautions?(rows: Rows, isScored: boolean): readonly string[];
  /** @deprecated Use `uncertainty.halfWidths`. */
  halfWidths?: Uncertainty['halfWidths'];
}

type Fitting<Given extends Answer> = PluginFittedModel<Given> | Promise<PluginFittedModel<Given>>;

/** A model as a plugin may write it. One whose `predict` is asynchronous is a `Model<Promise<number[]>>`. */
export interface PluginModel<Given extends Answer = Estimates>
  extends Omit<Model<Given>, 'fit' | 'restore'>,
    Tuning,
    Cost<Given> {
  fit(...given: Parameters<Model['fit']>): Fitting<Given>;
  restore(...given: Parameters<Model['restore']>): Fitting<Given>;
  /** @deprecated Use `equation`. */
  readonly formula?: string;
  /** @deprecated Use `capabilities`. */
  readonly dailyOnly?: boolean;
  /** @deprecated Use `capabilities`. */
  readonly partial?: boolean;
  /** @deprecated Use `capabilities`. */
  readonly fixed?: boolean;
  /** @deprecated Use `capabilities`. */
  readonly toleratesGaps?: boolean;
  /** @deprecated Use `capabilities`. */
  readonly hasPrior?: boolean;
}

const FLAGS = {
  fixed: 'fixed',
  dailyOnly: 'daily-only',
  partial: 'partial',
  toleratesGaps: 'tolerates-gaps',
  hasPrior: 'has-prior',
} as const;

const OF_FAMILY = new Map<string, Capability[]>([
  ['empirical', ['formula']],
  ['learner', ['learner']],
  ['pretrained', ['pretrained']],
  ['baseline', ['baseline']],
]);

/** The built-in models of earlier releases whose family did not tell all. */
const OF_RELEASED_ID = new Map<string, Capability[]>([
  ['auto', ['learner', 'unpublished']],
  ['discover', ['learner', 'unpublished', 'finds-formula']],
  ['angstrom-prescott', ['formula', 'classic']],
  ['hargreaves', ['formula', 'classic']],
  ['hargreaves-samani', ['formula', 'classic']],
  ['satellite-linear', ['formula', 'site-adaptation']],
  ['satellite-quantiles', ['site-adaptation']],
]);

/** The capabilities of a model in results that an earlier release wrote, which did not record them. */
export function releasedCapabilities(record: { id: string; family: string; fitted?: boolean }): Capability[] {
  const kind = OF_RELEASED_ID.get(record.id) ?? OF_FAMILY.get(record.family) ?? [];
  return record.fitted === false ? [...kind, 'fixed'] : kind;
}

function capabilitiesOf(model: PluginModel<Answer>): Capability[] {
  const flagged = Object.entries(FLAGS).flatMap(([flag, name]) => (model[flag as keyof typeof FLAGS] ? [name] : []));
  // A model that declares nothing may well use its seed.
  const implied: Capability[] = [...(OF_FAMILY.get(model.family) ?? []), ...(model.fixed ? [] : ['random' as const])];
  return [...new Set([...(model.capabilities ?? implied), ...flagged])];
}

function checkShape(model: PluginModel<Answer>): void {
  const isTexts = (list: unknown): boolean => Array.isArray(list) && list.every((one) => typeof one === 'string');
  const capabilities = model?.capabilities ?? [];
  const isUnsaveable = isTexts(capabilities) && capabilities.includes('unsaveable');
  const needs: [key: string, isRight: boolean, expected: string][] = [
    ['id', typeof model?.id === 'string' && /^[\w][\w.-]*$/.test(model.id), 'letters, digits and hyphens'],
    ['family', typeof model?.family === 'string', 'text, such as "learner"'],
    ['source', typeof model?.source === 'string', 'text that says who published it'],
    ['inputs', isTexts(model?.inputs), 'a list'],
    ['fit', typeof model?.fit === 'function', 'a function'],
    ['restore', typeof model?.restore === 'function' || isUnsaveable, 'a function'],
    ['capabilities', isTexts(capabilities), 'a list'],
  ];
  const [key, , expected] = needs.find(([, isRight]) => !isRight) ?? [];
  if (key)
    throw new InputError(
      fault('incomplete-model', `a model needs "${key}": ${expected}. Add it.`, { values: { key } }),
    );
  const unknown = capabilities.find((name) => !CAPABILITIES.includes(name));
  if (unknown === undefined) return;
  const text = `there is no capability "${unknown}". ${suggest(unknown, CAPABILITIES)}`;
  throw new InputError(fault('unknown-capability', text, { place: { model: model.id }, values: { unknown } }));
}

function adaptedFit(fitted: PluginFittedModel<Answer>, model: string): FittedModel {
  if (!fitted?.cautions && !fitted?.halfWidths) return fitted;
  const sentences = fitted.cautions?.bind(fitted);
  return {
    predict: (rows) => fitted.predict(rows),
    toJSON: () => fitted.toJSON(),
    coefficients: fitted.coefficients,
    details: fitted.details,
    uncertainty: {
      cautions:
        sentences &&
        ((rows, isScored) => sentences(rows, isScored).map((text) => warning('caution', text, { place: { model } }))),
      halfWidths: fitted.halfWidths?.bind(fitted),
      ...fitted.uncertainty,
    },
  };
}

/** Checks what a plugin exports, and gives it the form of the contract. Methods keep their `this`. */
export function adaptPlugin(model: PluginModel<Answer>): Model {
  checkShape(model);
  const { id, family, source, inputs, version, formula, pretraining } = model;
  const pieces = model.cost?.pieces ?? model.pieces;
  return {
    id,
    family,
    source,
    inputs,
    version,
    pretraining,
    fit: async (rows, settings) => adaptedFit(await model.fit(rows, settings), id),
    restore: async (state, settings) => adaptedFit(await model.restore(state, settings), id),
    capabilities: capabilitiesOf(model),
    defaultInputs: model.defaultInputs?.bind(model),
    equation: model.equation ?? (formula === undefined ? undefined : { text: formula }),
    tuning: {
      parameters: model.parameters,
      defaultSearch: model.defaultSearch?.bind(model),
      path: model.path,
      ...model.tuning,
    },
    cost: {
      seconds: model.seconds?.bind(model),
      secondsPerEstimate: model.secondsPerEstimate?.bind(model),
      whenSlow: model.whenSlow,
      ...model.cost,
      pieces: pieces && {
        list: (rows, settings) => pieces.list(rows, settings),
        work: (piece, rows, settings) => pieces.work(piece, rows, settings),
        join: async (answers, rows, settings) => adaptedFit(await pieces.join(answers, rows, settings), id),
      },
    },
  };
}
