import { madeFrom } from '../../data/derived.js';
import { type Rows, type TrainingRows, withoutRadiation } from '../../data/rows.js';
import { isDerived } from '../../data/variables.js';
import { rootMeanSquareError } from '../../evaluation/metrics.js';
import { sampleIndices, seededRandom } from '../../numeric/random.js';
import { indexOfLeast, sum } from '../../numeric/vector.js';
import { CATALOGUE } from '../empirical/catalogue.js';
import { type FormulaDefinition, type FormulaModel, formulaModel } from '../empirical/formula-model.js';
import { variablesIn } from '../inputs.js';
import { type Estimates, type FittedModel, has, type Json, type Settings } from '../model.js';
import { tooFewRows } from '../training-rows.js';
import { measuredIn } from './features.js';

const MOST_ROWS_TO_CHOOSE = 1000;
/** Degrees of freedom for each coefficient. The best of dozens of formulas is flattered by more than the usual one. */
const CHARGE = 2;
const LAST_RESORT = { id: 'mean clearness', formula: 'K = a' };

/** `clearness` stands in on a row where the formula is undefined. */
export type FittedFormula = {
  readonly id: string;
  readonly formula: string;
  readonly state: Json;
  readonly clearness: number;
};

/** Non-linear formulas would take most of the time of a short fit, and add nothing to the blend. */
function candidates(rows: TrainingRows, { inputs }: Settings): FormulaModel[] {
  const measured = measuredIn(inputs);
  const isThere = (name: string): boolean =>
    measured.includes(name) || madeFrom(name).every((source) => measured.includes(source) && !isDerived(source));
  return [...CATALOGUE, LAST_RESORT]
    .map(({ id, ...entry }) => {
      const { formula, start, bounds }: FormulaDefinition = entry;
      return formulaModel(id, id, { formula, start, bounds, fit: 'radiation' });
    })
    .filter(
      (model) =>
        !has(model, 'fixed') &&
        model.isLinear &&
        variablesIn(model.inputs).every(isThere) &&
        !(has(model, 'daily-only') && rows.resolution === 'monthly'),
    );
}

function tryFit(model: FormulaModel, rows: TrainingRows): FittedModel<Estimates> | undefined {
  try {
    return model.fit(rows);
  } catch {
    // A formula that these rows cannot settle is simply not the best one.
    return undefined;
  }
}

/** The catalogue's best formula on these rows, by generalised cross-validation, which charges for each coefficient. */
export function bestFormula(rows: TrainingRows, settings: Settings): FittedFormula {
  const sample = rows.subset(sampleIndices(rows.length, MOST_ROWS_TO_CHOOSE, seededRandom(settings.seed)));
  const models = candidates(rows, settings);
  const errors = models.map((model) => {
    const fitted = tryFit(model, sample);
    const estimates = Float64Array.from(fitted?.predict(withoutRadiation(sample)) ?? [Number.NaN]);
    const freedom = 1 - (CHARGE * (fitted?.coefficients?.length ?? 0)) / sample.length;
    return freedom > 0 && estimates.every(Number.isFinite)
      ? rootMeanSquareError(sample.radiation, estimates) / freedom
      : Number.NaN;
  });
  for (let best = indexOfLeast(errors); best >= 0; best = indexOfLeast(errors.fill(Number.NaN, best, best + 1))) {
    const state = tryFit(models[best], rows)?.toJSON();
    const clearness = sum(rows.radiation) / sum(rows.column('h0'));
    if (state) return { id: models[best].id, formula: models[best].definition.formula, state, clearness };
  }
  throw tooFewRows('no formula can be fitted', rows.length);
}

export function formulaEstimates({ id, formula, state, clearness }: FittedFormula, rows: Rows): Float64Array {
  const estimates = formulaModel(id, id, { formula }).restore(state).predict(rows);
  return rows.column('h0').map((h0, row) => (Number.isFinite(estimates[row]) ? estimates[row] : clearness * h0));
}
