import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError, messageOf } from '../common/errors.js';
import { mean } from '../numeric/vector.js';
import { type ErrorStatistics, SCORES, type Score, type Scores } from './scores.js';

export type { Scores };

/** Sums from which every score but d follows, and which merge, so that stations can be scored one at a time. */
export interface ErrorSums {
  readonly n: number;
  readonly meanMeasured: number;
  readonly meanError: number;
  /** Sums of products of deviations from those means. */
  readonly measuredSquares: number;
  readonly errorSquares: number;
  readonly products: number;
  readonly absoluteErrors: number;
  readonly relativeErrors: number;
  readonly absoluteRelativeErrors: number;
  readonly positiveRows: number;
}

export function errorSums(measured: Float64Array, estimated: Float64Array): ErrorSums {
  const n = measured.length;
  let [measuredSum, errorSum, absoluteErrors, relativeErrors, absoluteRelativeErrors, positiveRows] = [
    0, 0, 0, 0, 0, 0,
  ];
  for (let row = 0; row < n; row++) {
    const error = estimated[row] - measured[row];
    measuredSum += measured[row];
    errorSum += error;
    absoluteErrors += Math.abs(error);
    if (measured[row] > 0) {
      relativeErrors += error / measured[row];
      absoluteRelativeErrors += Math.abs(error) / measured[row];
      positiveRows++;
    }
  }
  const [meanMeasured, meanError] = [measuredSum / n, errorSum / n];
  let [measuredSquares, errorSquares, products] = [0, 0, 0];
  for (let row = 0; row < n; row++) {
    const above = measured[row] - meanMeasured;
    const error = estimated[row] - measured[row] - meanError;
    measuredSquares += above * above;
    errorSquares += error * error;
    products += above * error;
  }
  return {
    n,
    meanMeasured,
    meanError,
    measuredSquares,
    errorSquares,
    products,
    absoluteErrors,
    relativeErrors,
    absoluteRelativeErrors,
    positiveRows,
  };
}

/** The sums over both sets of rows (Chan, Golub and LeVeque 1979). */
export function mergeSums(a: ErrorSums, b: ErrorSums): ErrorSums {
  const n = a.n + b.n;
  const [measuredGap, errorGap] = [b.meanMeasured - a.meanMeasured, b.meanError - a.meanError];
  const weight = (a.n * b.n) / n;
  return {
    n,
    meanMeasured: a.meanMeasured + (measuredGap * b.n) / n,
    meanError: a.meanError + (errorGap * b.n) / n,
    measuredSquares: a.measuredSquares + b.measuredSquares + weight * measuredGap ** 2,
    errorSquares: a.errorSquares + b.errorSquares + weight * errorGap ** 2,
    products: a.products + b.products + weight * measuredGap * errorGap,
    absoluteErrors: a.absoluteErrors + b.absoluteErrors,
    relativeErrors: a.relativeErrors + b.relativeErrors,
    absoluteRelativeErrors: a.absoluteRelativeErrors + b.absoluteRelativeErrors,
    positiveRows: a.positiveRows + b.positiveRows,
  };
}

/**
 * Willmott's potential error, Σ(|estimated − m| + |measured − m|)². Its parts add up only where all are taken about
 * the same mean m, which must therefore be known first.
 */
export function potentialError(measured: Float64Array, estimated: Float64Array, meanMeasured: number): number {
  let total = 0;
  for (let row = 0; row < measured.length; row++)
    total += (Math.abs(estimated[row] - meanMeasured) + Math.abs(measured[row] - meanMeasured)) ** 2;
  return total;
}

function statisticsOf(sums: ErrorSums, potential: number): ErrorStatistics {
  const { n, meanError, meanMeasured } = sums;
  // Rounding leaves a trace of spread in a constant series. Dividing by it would give a score where there is none.
  const spread = (squares: number, scale: number): number => (squares > scale ? squares : Number.NaN);
  const trace = 1e-24 * n * (meanMeasured ** 2 + meanError ** 2);
  const measuredSquares = spread(sums.measuredSquares, trace);
  const estimatedSquares = spread(measuredSquares + 2 * sums.products + sums.errorSquares, 1e-12 * measuredSquares);
  const correlation = (measuredSquares + sums.products) / Math.sqrt(measuredSquares * estimatedSquares);
  return {
    n,
    meanMeasured,
    meanError,
    meanSquaredError: (sums.errorSquares + n * meanError ** 2) / n,
    meanAbsoluteError: sums.absoluteErrors / n,
    meanRelativeError: sums.relativeErrors / sums.positiveRows,
    meanAbsoluteRelativeError: sums.absoluteRelativeErrors / sums.positiveRows,
    measuredVariance: measuredSquares / n,
    estimatedVariance: estimatedSquares / n,
    errorVariance: spread(sums.errorSquares, trace) / n,
    correlation: Math.max(-1, Math.min(1, correlation)),
    potentialError: spread(potential, trace) / n,
  };
}

const defined = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** The scores that follow from sums. Without the potential error of the same rows, d is null. */
export function scoresOf(sums: ErrorSums, potential: number = Number.NaN): Scores {
  const statistics = statisticsOf(sums, potential);
  const scores: Record<string, number | null> = { n: sums.n };
  for (const score of SCORES)
    scores[score.id] = 'fromStatistics' in score ? defined(score.fromStatistics(statistics)) : null;
  return scores as Scores;
}

function computed(score: Score, measured: Float64Array, estimated: Float64Array): number | null {
  try {
    // It gets copies, since a score such as a median may sort them.
    const value: unknown = score.compute(measured.slice(), estimated.slice());
    if (typeof value !== 'number' && value !== null) throw new Error('compute did not return a number');
    return defined(value ?? Number.NaN);
  } catch (cause) {
    const text = `the score "${score.id}" failed: ${messageOf(cause)}. Correct it in its plugin.`;
    throw new InputError(fault('score-failed', text, { values: { id: score.id } }), { cause });
  }
}

function concatenated(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let start = 0;
  for (const part of parts) {
    all.set(part, start);
    start += part.length;
  }
  return all;
}

/**
 * Scores rows that come in parts, such as the stations of a network. It keeps them only where a score needs all rows
 * at once. Willmott's d needs the mean of all measurements before the first part.
 */
export class Scorer {
  private sums?: ErrorSums;
  private potential = 0;
  private readonly ofRows: readonly Score[];
  private readonly measured: Float64Array[] = [];
  private readonly estimated: Float64Array[] = [];

  /** `added` are the scores of plugins. */
  constructor(
    private readonly meanMeasured: number,
    added: readonly Score[] = [],
  ) {
    this.ofRows = [...SCORES.filter((score) => 'compute' in score), ...added];
  }

  add(measured: Float64Array, estimated: Float64Array): this {
    const sums = errorSums(measured, estimated);
    this.sums = this.sums ? mergeSums(this.sums, sums) : sums;
    this.potential += potentialError(measured, estimated, this.meanMeasured);
    if (this.ofRows.length === 0) return this;
    this.measured.push(measured.slice());
    this.estimated.push(estimated.slice());
    return this;
  }

  /** Of all parts so far, of which there is at least one. */
  scores(): Scores {
    const [measured, estimated] = [this.measured, this.estimated].map(concatenated);
    const others = this.ofRows.map((score) => [score.id, computed(score, measured, estimated)]);
    return { ...scoresOf(this.sums as ErrorSums, this.potential), ...Object.fromEntries(others) };
  }
}

/** Every built-in score of these rows, and the `added` ones of plugins. */
export function scoreRows(measured: Float64Array, estimated: Float64Array, added: readonly Score[] = []): Scores {
  return new Scorer(mean(measured), added).add(measured, estimated).scores();
}

/** RMSE over the rows that have an estimate; NaN where none has. */
export function rootMeanSquareError(measured: Float64Array, estimated: ArrayLike<number>): number {
  let [squares, count] = [0, 0];
  for (let row = 0; row < measured.length; row++) {
    if (Number.isNaN(estimated[row])) continue;
    squares += (estimated[row] - measured[row]) ** 2;
    count++;
  }
  return Math.sqrt(squares / count);
}
