import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { suggest } from '../common/wording.js';

export const RADIATION_UNIT = 'MJ/m²/day';
const DIRECTIONS = ['lower', 'higher', 'zero'] as const;
/** The columns that stand beside the scores in metrics.csv, repeats.csv and a ranking. */
const RESERVED_IDS: readonly string[] = ['model', 'split', 'station', 'repeat', 'n', 'rank'];

/** What tables and rankings need to know of a score. run.json keeps it for the scores of plugins. */
export interface ScoreInfo {
  /** Its column in metrics.csv, and its name for `rank_by`. */
  readonly id: string;
  /** Short, for the header of a column. */
  readonly name: string;
  readonly unit?: string;
  /** Which value is better: the lower, the higher, or the one that is nearer to zero. */
  readonly direction: (typeof DIRECTIONS)[number];
  /** Shown in tables. The default is 3. */
  readonly decimals?: number;
  /** Its name in a sentence, such as `mean bias error`. */
  readonly description?: string;
  /** In terms of the error e and the measured mean m. */
  readonly definition?: string;
  /** Such as `Willmott 1981`. */
  readonly source?: string;
}

/**
 * A score of estimates against measurements. A plugin exports a list of them as `scores`.
 * @example
 * export const scores = [{
 *   id: 'max_error', name: 'Largest error', unit: 'MJ/m²/day', direction: 'lower',
 *   compute: (measured, estimated) => measured.reduce((most, m, i) => Math.max(most, Math.abs(estimated[i] - m)), 0),
 * }];
 */
export interface Score extends ScoreInfo {
  /** Both are in MJ/m²/day, and neither has gaps. NaN means that the score is not defined on these rows. */
  compute(measured: Float64Array, estimated: Float64Array): number;
}

/** Of the errors e = estimated − measured on some rows. A variance is NaN where the values are constant. */
export interface ErrorStatistics {
  readonly n: number;
  readonly meanMeasured: number;
  readonly meanError: number;
  readonly meanSquaredError: number;
  readonly meanAbsoluteError: number;
  /** Of e/measured and of its size, over the rows measured above 0. */
  readonly meanRelativeError: number;
  readonly meanAbsoluteRelativeError: number;
  readonly measuredVariance: number;
  readonly estimatedVariance: number;
  readonly errorVariance: number;
  readonly correlation: number;
  /** Willmott's: the mean of (|estimated − m| + |measured − m|)². */
  readonly potentialError: number;
}

/** A score that follows from sums, so that the rows of a large network are never in memory together. */
interface SummaryScore extends ScoreInfo {
  fromStatistics(statistics: ErrorStatistics): number;
}

export type AnyScore = Score | SummaryScore;

const rmse = ({ meanSquaredError }: ErrorStatistics): number => Math.sqrt(meanSquaredError);

const BUILT_IN = [
  {
    id: 'mbe',
    name: 'MBE',
    unit: RADIATION_UNIT,
    direction: 'zero',
    description: 'mean bias error',
    definition: 'mean of e',
    fromStatistics: ({ meanError }) => meanError,
  },
  {
    id: 'rmse',
    name: 'RMSE',
    unit: RADIATION_UNIT,
    direction: 'lower',
    description: 'root mean square error',
    definition: '√(mean of e²)',
    fromStatistics: rmse,
  },
  {
    id: 'mae',
    name: 'MAE',
    unit: RADIATION_UNIT,
    direction: 'lower',
    description: 'mean absolute error',
    definition: 'mean of |e|',
    fromStatistics: ({ meanAbsoluteError }) => meanAbsoluteError,
  },
  {
    id: 'mpe',
    name: 'MPE',
    unit: '%',
    direction: 'zero',
    decimals: 2,
    description: 'mean percentage error',
    definition: '100 × mean of e/measured, where measured > 0',
    fromStatistics: ({ meanRelativeError }) => 100 * meanRelativeError,
  },
  {
    id: 'r',
    name: 'r',
    direction: 'higher',
    decimals: 4,
    description: 'Pearson correlation',
    fromStatistics: ({ correlation }) => correlation,
  },
  {
    id: 'r2',
    name: 'R²',
    direction: 'higher',
    decimals: 4,
    description: 'square of the Pearson correlation',
    fromStatistics: ({ correlation }) => correlation * correlation,
  },
  {
    id: 'nse',
    name: 'NSE',
    direction: 'higher',
    decimals: 4,
    source: 'Nash & Sutcliffe 1970',
    description: 'Nash-Sutcliffe efficiency',
    definition: '1 − Σe²/Σ(measured − m)²',
    fromStatistics: ({ meanSquaredError, measuredVariance }) => 1 - meanSquaredError / measuredVariance,
  },
  {
    id: 't',
    name: 't',
    direction: 'lower',
    decimals: 2,
    description: 't statistic of Stone',
    definition: '√((n − 1) MBE²/(RMSE² − MBE²))',
    fromStatistics: ({ n, meanError, errorVariance }) => Math.sqrt(((n - 1) * meanError ** 2) / errorVariance),
  },
  {
    id: 'rrmse',
    name: 'rRMSE',
    unit: '%',
    direction: 'lower',
    decimals: 1,
    description: 'relative RMSE',
    definition: '100 × RMSE/m',
    fromStatistics: (statistics) => (100 * rmse(statistics)) / statistics.meanMeasured,
  },
  {
    id: 'mape',
    name: 'MAPE',
    unit: '%',
    direction: 'lower',
    decimals: 2,
    description: 'mean absolute percentage error',
    definition: '100 × mean of |e|/measured, where measured > 0',
    fromStatistics: ({ meanAbsoluteRelativeError }) => 100 * meanAbsoluteRelativeError,
  },
  {
    id: 'd',
    name: 'd',
    direction: 'higher',
    decimals: 4,
    source: 'Willmott 1981',
    description: 'index of agreement',
    definition: '1 − Σe²/Σ(|estimated − m| + |measured − m|)²',
    fromStatistics: ({ meanSquaredError, potentialError }) => 1 - meanSquaredError / potentialError,
  },
  {
    id: 'kge',
    name: 'KGE',
    direction: 'higher',
    decimals: 4,
    source: 'Gupta et al. 2009',
    description: 'Kling-Gupta efficiency',
    definition:
      '1 − √((r − 1)² + (α − 1)² + (β − 1)²), with α the ratio of the standard deviations and β the ratio of the means, estimated over measured',
    fromStatistics: ({ correlation, estimatedVariance, measuredVariance, meanError, meanMeasured }) =>
      1 - Math.hypot(correlation - 1, Math.sqrt(estimatedVariance / measuredVariance) - 1, meanError / meanMeasured),
  },
  {
    id: 'u95',
    name: 'U95',
    unit: RADIATION_UNIT,
    direction: 'lower',
    description: 'uncertainty at 95%',
    definition: '1.96 √(SD² + RMSE²), with SD the population standard deviation of e',
    fromStatistics: ({ errorVariance, meanSquaredError }) => 1.96 * Math.sqrt((errorVariance || 0) + meanSquaredError),
  },
] as const satisfies readonly AnyScore[];

export type ScoreName = (typeof BUILT_IN)[number]['id'];

/** The built-in scores, in the order of metrics.csv. Add a new one at the end. */
export const SCORES: readonly AnyScore[] = BUILT_IN;

/** The eight scores that the studies of this field print. */
export const CLASSIC_SCORES: readonly ScoreInfo[] = SCORES.slice(0, 8);

/** It is made from the scores of all ranked models, so a ranking has it and metrics.csv does not. */
export const PERFORMANCE_INDEX: ScoreInfo = {
  id: 'gpi',
  name: 'GPI',
  direction: 'higher',
  source: 'Despotovic et al. 2015',
  description: 'global performance index',
};

/** The scores on some rows. One that is not defined there is null. A plugin's scores stand beside these, by their ids. */
export type Scores = { readonly n: number } & Readonly<Record<ScoreName, number | null>>;

/** Null where the score is not defined, or the row lacks it. */
export function scoreIn(row: object | undefined, id: string): number | null {
  const value = (row as Readonly<Record<string, unknown>> | undefined)?.[id];
  return typeof value === 'number' ? value : null;
}

/** The value as a loss: the lowest is the best, and an undefined one is the worst. */
export function loss({ direction }: ScoreInfo, value: number | null): number {
  if (value === null) return Infinity;
  return direction === 'zero' ? Math.abs(value) : direction === 'higher' ? -value : value;
}

/** All that can rank the models of a run whose plugins add these scores. */
export function rankingScores(added: readonly ScoreInfo[] = []): ScoreInfo[] {
  return [...SCORES, ...added, PERFORMANCE_INDEX];
}

/** Looks among the built-in scores, the performance index and the `added` ones. */
export function findScore(id: string, added: readonly ScoreInfo[] = []): ScoreInfo {
  const known = rankingScores(added);
  const found = known.find((score) => score.id === id);
  if (found) return found;
  const ids = known.map((score) => score.id);
  throw new InputError(fault('unknown-score', `there is no score "${id}". ${suggest(id, ids)}`, { values: { id } }));
}

/** A score without its function, for run.json. */
export function scoreInfo(score: ScoreInfo): ScoreInfo {
  const { id, name, unit, direction, decimals, description, definition, source } = score;
  return { id, name, unit, direction, decimals, description, definition, source };
}

function defectOf(score: Partial<Score>, earlier: readonly ScoreInfo[]): string | undefined {
  const { id, name, direction, compute, decimals = 0, unit, description, definition, source } = score;
  if (typeof id !== 'string' || !/^[a-z][a-z0-9_-]{0,39}$/.test(id))
    return 'needs an "id" of small letters, digits, _ and -, such as "max_error"';
  if (RESERVED_IDS.includes(id) || id in {} || rankingScores(earlier).some((other) => other.id === id))
    return 'has an id that is already in use. Choose another';
  if (typeof name !== 'string' || name === '') return 'needs a "name" for the header of its column';
  if (!DIRECTIONS.some((known) => known === direction))
    return 'needs a "direction" that says which value is better: "lower", "higher" or "zero"';
  if (typeof compute !== 'function') return 'needs a function compute(measured, estimated)';
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 12) return 'needs "decimals" from 0 to 12';
  if ([unit, description, definition, source].some((text) => text !== undefined && typeof text !== 'string'))
    return 'needs text for "unit", "description", "definition" and "source"';
  return undefined;
}

/** The scores of earlier plugins, followed by what one more exports as `scores`, which is checked. */
export function withPluginScores(earlier: readonly Score[], exported: unknown): Score[] {
  const all = [...earlier];
  for (const score of [exported ?? []].flat() as (Partial<Score> | null)[]) {
    const defect = defectOf(score ?? {}, all);
    const named = typeof score?.id === 'string' ? `the score "${score.id}"` : 'a score';
    if (defect) throw new InputError(fault('bad-score', `${named} ${defect}.`));
    all.push(score as Score);
  }
  return all;
}
