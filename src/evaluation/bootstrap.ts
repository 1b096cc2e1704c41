import { civilDate } from '../data/calendar.js';
import type { Resolution } from '../data/dataset.js';
import { seededRandom } from '../numeric/random.js';
import { deviation, mean, sum } from '../numeric/vector.js';
import { criticalT } from './significance.js';

export const RESAMPLES = 2000;
const FEWEST_BLOCKS = 8;
/** Formulas that are the same model in other words differ only by rounding. */
const TIE = 1e-9;

/** The rows of one period, such as a week, with the sums of the squared errors of two models on them. */
export interface PairedErrors {
  readonly rows: number;
  readonly first: number;
  readonly second: number;
}

/** The RMSE of the first model minus that of the second, with its 95% interval. */
export interface RmseDifference {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  /** At 5%: the interval does not include zero. */
  readonly isSignificant: boolean;
  /** The number of periods in a block. */
  readonly blockLength: number;
}

function joined(periods: readonly PairedErrors[]): PairedErrors {
  let [rows, first, second] = [0, 0, 0];
  for (const period of periods) {
    rows += period.rows;
    first += period.first;
    second += period.second;
  }
  return { rows, first, second };
}

function differenceOver(periods: readonly PairedErrors[]): number {
  const { rows, first, second } = joined(periods);
  return Math.sqrt(first / rows) - Math.sqrt(second / rows);
}

/** A part of the variance of a difference, with the degrees of freedom of its estimate. */
type Spread = readonly [variance: number, freedom: number];

/** The variance of the mean of a model's RMSEs with several seeds. */
function seedSpread(rmses: readonly number[]): Spread[] {
  return rmses.length > 1 ? [[deviation(Float64Array.from(rmses)) ** 2 / (rmses.length - 1), rmses.length - 1]] : [];
}

/** Half the 95% interval of a sum of independent parts, with the degrees of freedom of Welch and Satterthwaite. */
function halfWidth(parts: readonly Spread[]): number {
  const total = sum(parts.map(([variance]) => variance));
  const freedom = total ** 2 / sum(parts.map(([variance, own]) => variance ** 2 / own));
  return criticalT(total > 0 ? freedom : parts[0][1]) * Math.sqrt(total);
}

/** The RMSE of each of the two models with each of its seeds. Empty for a model that ran once. */
export type RepeatedRmses = readonly [first: readonly number[], second: readonly number[]];

/**
 * A paired block bootstrap over consecutive periods. Whole blocks are drawn, because the errors of neighbouring days
 * are correlated: the longest blocks, up to `longest` periods, of which there are eight. Undefined with fewer periods.
 * The interval is Student's t times the bootstrap's standard error. Percentiles would be too narrow for so few blocks.
 * A model with `repeats` enters with its mean RMSE, and the standard error of that mean widens the interval.
 */
export function rmseDifference(
  periods: readonly PairedErrors[],
  longest: number,
  repeats: RepeatedRmses = [[], []],
): RmseDifference | undefined {
  const blockLength = Math.min(longest, Math.floor(periods.length / FEWEST_BLOCKS));
  if (blockLength === 0) return undefined;
  const blocks = Array.from({ length: Math.ceil(periods.length / blockLength) }, (_, at) =>
    joined(periods.slice(at * blockLength, (at + 1) * blockLength)),
  );
  // Blocks of unequal size are worth fewer than their number.
  const count = joined(blocks).rows ** 2 / sum(blocks.map(({ rows }) => rows ** 2));
  const random = seededRandom(1);
  const draw = (): PairedErrors => blocks[Math.floor(random() * blocks.length)];
  const resampled = new Float64Array(RESAMPLES).map(() => differenceOver(blocks.map(draw)));
  const reach = halfWidth([
    [(deviation(resampled) ** 2 * count) / (count - 1), count - 1],
    ...repeats.flatMap(seedSpread),
  ]);
  if (!Number.isFinite(reach)) return undefined;
  const { rows, first, second } = joined(blocks);
  const [own, other] = [first, second].map((squares, at) =>
    repeats[at].length > 0 ? mean(repeats[at]) : Math.sqrt(squares / rows),
  );
  const value = own - other;
  return { value, low: value - reach, high: value + reach, isSignificant: Math.abs(value) > reach + TIE, blockLength };
}

export interface Difference extends RmseDifference {
  /** Such as `4 weeks`. */
  readonly block: string;
}

/** Gathers the errors of two models on the same rows, in any order and from any stations, and tests their difference. */
export class PairedTest {
  private readonly periods = new Map<number, { rows: number; first: number; second: number }>();

  constructor(private readonly resolution: Resolution) {}

  /** Give each row once for each of the two models. */
  add(model: 'first' | 'second', date: number, error: number): void {
    const key = this.resolution === 'daily' ? Math.floor(date / 7) : date - civilDate(date).day;
    let period = this.periods.get(key);
    if (!period) {
      period = { rows: 0, first: 0, second: 0 };
      this.periods.set(key, period);
    }
    period[model] += error * error;
    if (model === 'first') period.rows++;
  }

  /** Undefined where the test period is too short to resample. */
  difference(repeats?: RepeatedRmses): Difference | undefined {
    const [unit, longest] = this.resolution === 'daily' ? ['week', 4] : ['month', 3];
    const periods = [...this.periods].sort(([a], [b]) => a - b).map(([, period]) => period);
    const found = rmseDifference(periods, longest, repeats);
    return found && { ...found, block: found.blockLength === 1 ? `one ${unit}` : `${found.blockLength} ${unit}s` };
  }
}
