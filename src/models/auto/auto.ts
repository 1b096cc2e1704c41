import type { Rows, TrainingRows } from '../../data/rows.js';
import { combined } from '../../numeric/ridge.js';
import { addScaled, difference, dot, product, sum } from '../../numeric/vector.js';
import type { FittedModel, Json, Model, Settings } from '../model.js';
import { requireRows, sunlit } from '../training-rows.js';
import { assess } from '../world/assessment.js';
import { fairnessCautions, siteCautions } from '../world/cautions.js';
import { TRAINING_DATA } from '../world/training-data.js';
import { loadWeights, type Weights } from '../world/weights.js';
import { type Adaptation, type Adapted, adapt, fitAdaptation } from './adaptation.js';
import { bestFormula, type FittedFormula, formulaEstimates } from './best-formula.js';
import { blendWeights } from './blend.js';
import { type Drift, driftOn, fitDrift } from './drift.js';
import { measuredIn, measuredInputs } from './features.js';
import { type FirstFormat, restoreFirstFormat } from './first-format.js';
import type { DateRange } from './frame.js';
import {
  dateRangeOf,
  FOLDS,
  type FoldFit,
  type FoldResult,
  fitFold,
  foldOfRows,
  heldOutCorrections,
  inputsByFold,
  memberCorrections,
} from './members.js';
import { METHODS } from './methods.js';
import { priorOf } from './prior.js';

/** The adapted prior has the weight that the members leave. */
type State = {
  readonly world: Weights;
  readonly adaptation: Adaptation;
  readonly era: DateRange;
  readonly formula: FittedFormula | null;
  readonly members: readonly { readonly name: string; readonly weight: number; readonly copies: readonly FoldFit[] }[];
  /** Models of earlier releases lack it. */
  readonly drift?: Drift;
};

/** The training rows with the adapted prior, on which every piece of the work builds. */
interface AdaptedRows extends Pick<State, 'world' | 'adaptation' | 'era'> {
  readonly rows: TrainingRows;
  readonly adapted: Adapted;
}

const [ADAPTED, FORMULA] = ['adapted world', 'formula'];
/** A month tells about as much as this many days. */
const DAYS_PER_MONTH = 5;
/** The members start at so many days, and have 63% of their share after so many more. */
const [FEWEST_DAYS, SETTLING_DAYS] = [40, 90];
/** With so many rows, the members are expected to be as good as the adapted prior alone. */
const BREAK_EVEN_ROWS = 60;
const BLEND_SHRINKAGE = 2;

/** The share of the estimate that the members may have. It rises from 0 without a step. */
function memberShare({ length, resolution }: Rows): number {
  const days = resolution === 'daily' ? length : DAYS_PER_MONTH * length;
  return 1 - Math.exp(-Math.max(0, days - FEWEST_DAYS) / SETTLING_DAYS);
}

async function adaptedRows(all: TrainingRows, { inputs }: Settings): Promise<AdaptedRows> {
  const rows = requireRows(sunlit(all), 1);
  const world = await loadWeights(rows.resolution);
  const prior = priorOf(world, rows, inputs);
  const adaptation = fitAdaptation(rows, prior, inputs);
  return { rows, world, adaptation, era: dateRangeOf(rows), adapted: adapt(adaptation, rows, prior) };
}

/** The members' fits without each of these folds; null where the rows are too few for members. */
function workOnFolds(folds: readonly number[], base: AdaptedRows, { seed }: Settings): (FoldResult | null)[] {
  const { rows, adapted, adaptation, era } = base;
  const hasMembers = memberShare(rows) > 0 && new Set(rows.dates).size >= FOLDS;
  const inputs = inputsByFold(rows, adapted, adaptation, era);
  return folds.map((fold) => (hasMembers ? fitFold(rows, adapted, inputs(fold), fold, seed) : null));
}

function restore(state: State, settings: Settings): FittedModel {
  const { world, adaptation, era, formula, members, drift = [] } = state;
  return {
    toJSON: () => state,
    predict(rows: Rows): Float64Array {
      const h0 = rows.column('h0');
      const adapted = adapt(adaptation, rows, priorOf(world, rows, settings.inputs));
      const [estimates, inputs] = [product(adapted.clearness, h0), inputsByFold(rows, adapted, adaptation, era)];
      const change = new Float64Array(rows.length);
      for (const { name, weight, copies } of members) {
        const own =
          formula && name === FORMULA
            ? difference(formulaEstimates(formula, rows), estimates)
            : product(memberCorrections(name, copies, adapted, inputs), h0);
        addScaled(change, weight, own);
      }
      addScaled(estimates, 1, product(change, adapted.cover));
      return addScaled(estimates, 1, product(estimates, driftOn(rows, drift)));
    },
    uncertainty: {
      cautions: (rows, isScored) => [
        // With members, the measurements have corrected what the prior got wrong about the site.
        ...(members.length > 0 ? [] : siteCautions(assess(world, rows, measuredIn(settings.inputs)))),
        ...(isScored ? fairnessCautions(world, rows) : []),
      ],
    },
  };
}

function join(base: AdaptedRows, answers: readonly (FoldResult | null)[], settings: Settings): FittedModel {
  const { rows, world, adaptation, era, adapted } = base;
  const folds = answers.filter((answer) => answer !== null);
  if (folds.length === 0) {
    const state: State = { world, adaptation, era, formula: null, members: [] };
    return { ...restore(state, settings), details: { weights: { [ADAPTED]: 1 } } };
  }
  const [h0, foldOfRow, methods] = [rows.column('h0'), foldOfRows(rows), Object.keys(folds[0])];
  const formula = bestFormula(rows, settings);
  const adaptedErrors = difference(product(adapted.clearness, h0), rows.radiation);
  const errors = [
    ...methods.map((name) => addScaled(product(heldOutCorrections(name, folds, foldOfRow), h0), 1, adaptedErrors)),
    difference(formulaEstimates(formula, rows), rows.radiation),
    adaptedErrors,
  ];
  const trust = rows.length / (rows.length + BREAK_EVEN_ROWS);
  const blend = blendWeights(errors, [...methods.map(() => trust / methods.length), 0, 1 - trust], BLEND_SHRINKAGE);
  const members = [...methods, FORMULA]
    .map((name, at) => ({
      name,
      weight: memberShare(rows) * blend[at],
      copies: name === FORMULA ? [] : folds.map((answer) => answer[name].copy),
    }))
    .filter(({ weight }) => weight > 0);
  const weights = Object.fromEntries(members.map(({ name, weight }) => [name, weight]));
  const rmse = (own: Float64Array): number => Math.sqrt(dot(own, own) / own.length);
  const heldOut = combined(errors, blend);
  const drift = fitDrift(rows, heldOut, memberShare(rows));
  const details = {
    weights: { [ADAPTED]: Math.max(0, 1 - sum(Object.values(weights))), ...weights },
    bestFormula: formula.id,
    validation: { blend: rmse(heldOut), formula: rmse(errors[methods.length]) },
  };
  return { ...restore({ world, adaptation, era, formula, members, drift }, settings), details };
}

const ALL_FOLDS: readonly number[] = Array.from({ length: FOLDS }, (_, fold) => fold);

function foldSeconds(rows: number): number {
  return sum(Object.values(METHODS).map((method) => method.seconds((rows * (FOLDS - 1)) / FOLDS)));
}

export const auto: Model = {
  id: 'auto',
  family: 'learner',
  source: 'world, adapted to the measurements by a regression, nets, boosted trees and the best formula',
  inputs: [],
  capabilities: ['learner', 'unpublished', 'has-prior', 'random'],
  pretraining: TRAINING_DATA,
  filling: { role: 'default' },
  defaultInputs: measuredInputs,
  async fit(rows: TrainingRows, settings: Settings): Promise<FittedModel> {
    const base = await adaptedRows(rows, settings);
    return join(base, workOnFolds(ALL_FOLDS, base, settings), settings);
  },
  restore: (state, settings) =>
    Object.hasOwn(state as object, 'world')
      ? restore(state as State, settings)
      : restoreFirstFormat(state as FirstFormat),
  cost: {
    pieces: {
      list: (rows) => ALL_FOLDS.map((fold) => ({ piece: fold, seconds: foldSeconds(rows) })),
      work: async (fold, rows, settings): Promise<Json> =>
        workOnFolds([fold as number], await adaptedRows(rows, settings), settings)[0],
      join: async (answers, rows, settings) =>
        join(await adaptedRows(rows, settings), answers as (FoldResult | null)[], settings),
    },
    seconds: (rows) => 0.05 + FOLDS * foldSeconds(rows),
    whenSlow: 'Its pieces share the cores. For less work, use fewer years, or gradient-boosting.',
  },
};
