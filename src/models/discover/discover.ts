import { pick, type TrainingRows } from '../../data/rows.js';
import type { Period } from '../../evaluation/periods.js';
import { bestSubsets, type FoldSums, type Subset } from '../../numeric/best-subsets.js';
import { indicesWhere, sampleIndices, seededRandom } from '../../numeric/random.js';
import { normalEquations } from '../../numeric/ridge.js';
import { dot, product, quotient, sum } from '../../numeric/vector.js';
import { measuredInputs } from '../auto/features.js';
import { formulaModel } from '../empirical/formula-model.js';
import type { FittedModel, Json, Model, Settings } from '../model.js';
import { foldsOf, requireRows, sunlit, tooFewRows } from '../training-rows.js';
import { STATIONS_FOR_SITE_TERMS, termsFor } from './library.js';

type State = { readonly formula: string; readonly coefficients: Json };

const LETTERS = 'abcdefghi';
const FEWEST_ROWS = 6;
const MOST_SEARCH_ROWS = 30_000;
/** With fewer rows for each coefficient, the best of thousands of formulas is only the luckiest. */
const ROWS_PER_COEFFICIENT = 8;

function foldSums(rows: TrainingRows, terms: readonly string[], [from, until]: Period): FoldSums {
  const own = indicesWhere(rows.length, (row) => rows.dates[row] >= from && rows.dates[row] < until);
  const [h0, radiation] = [pick(rows.column('h0'), own), pick(rows.radiation, own)];
  // Weighted by h0², errors in clearness are errors in radiation.
  const equations = normalEquations(
    terms.map((term) => pick(rows.column(term), own)),
    quotient(radiation, h0),
    product(h0, h0),
  );
  return { ...equations, squares: dot(radiation, radiation) };
}

/** Written for radiation, so that a fit of the pasted formula minimises the error that is scored. */
function formulaOf({ columns }: Subset, terms: readonly string[]): string {
  return `H = h0*(${columns.map((column, at) => (at === 0 ? 'a' : `${LETTERS[at]}*${terms[column]}`)).join(' + ')})`;
}

function fit(all: TrainingRows, settings: Settings): FittedModel {
  const lit = requireRows(sunlit(all), FEWEST_ROWS);
  const rows =
    lit.length > MOST_SEARCH_ROWS
      ? lit.subset(sampleIndices(lit.length, MOST_SEARCH_ROWS, seededRandom(settings.seed)))
      : lit;
  const terms = [
    '1',
    ...termsFor(settings.inputs, rows.resolution, rows.stations.length).filter((term) =>
      Number.isFinite(sum(lit.column(term))),
    ),
  ];
  const folds = foldsOf(rows).map((period) => foldSums(rows, terms, period));
  const most = Math.min(
    Number(settings.params.max_coefficients),
    Math.max(2, Math.floor(rows.length / ROWS_PER_COEFFICIENT)),
  );
  const sizes = bestSubsets(folds, most).map((subset) => ({
    size: subset.columns.length,
    rmse: Math.sqrt(subset.squares / rows.length),
    formula: formulaOf(subset, terms),
  }));
  if (sizes.length === 0) throw tooFewRows('they are all of one date', rows.length);
  // Choosing among many terms gains about this much by chance alone, so a larger formula must gain more.
  const chance = 0.002 + (2 * Math.log(terms.length)) / rows.length;
  const cost = ({ size, rmse }: (typeof sizes)[number]): number => (rmse + 1e-6) * (1 + chance) ** size;
  const { formula } = sizes.reduce((best, other) => (cost(other) < cost(best) ? other : best));
  const fitted = formulaModel('discover', '', { formula }).fit(all);
  return { ...fitted, details: { formula, sizes }, toJSON: (): State => ({ formula, coefficients: fitted.toJSON() }) };
}

export const discover: Model = {
  id: 'discover',
  family: 'learner',
  source: 'A search for the best short formula',
  inputs: [],
  capabilities: ['learner', 'unpublished', 'finds-formula', 'partial', 'random'],
  tuning: { parameters: { max_coefficients: { type: 'integer', min: 1, max: LETTERS.length, default: 6 } } },
  defaultInputs: (situation) => [
    ...measuredInputs(situation),
    ...(situation.stations >= STATIONS_FOR_SITE_TERMS ? situation.available.filter((name) => name === 'altitude') : []),
  ],
  fit,
  restore(state: Json): FittedModel {
    const { formula, coefficients } = state as State;
    return {
      ...formulaModel('discover', '', { formula }).restore(coefficients),
      toJSON: () => state,
    };
  },
  cost: { seconds: (rows) => 0.02 + rows * 3e-6 },
};
