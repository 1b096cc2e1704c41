import type { Rows, TrainingRows } from '../../data/rows.js';
import { indicesWhere } from '../../numeric/random.js';
import { addScaled } from '../../numeric/vector.js';

/** One scale of change at a station: the share by which radiation departs from the blend, at every step from `first`. */
type Departures = {
  readonly station: string;
  readonly first: number;
  readonly days: number;
  readonly shares: readonly number[];
};

/**
 * A pyranometer gets dirty, is cleaned, and is replaced. The errors of the days around a gap therefore say something
 * about those in it.
 */
export type Drift = readonly Departures[];

const STEP_DAYS = 10;
/** Slow and quick changes: over how many days each lasts, and its usual size as a share of the radiation. */
const SCALES: readonly { readonly days: number; readonly size: number }[] = [
  { days: 200, size: 0.01 },
  { days: 20, size: 0.012 },
];

/** For each step, the sum of all values, each weighted by `fading` to the power of its distance in steps. */
function fadingSums(values: Float64Array, fading: number): Float64Array {
  const sums = values.slice();
  for (let at = 1; at < sums.length; at++) sums[at] += fading * sums[at - 1];
  for (let at = sums.length - 2, later = 0; at >= 0; at--) {
    later = fading * (later + values[at + 1]);
    sums[at] += later;
  }
  return sums;
}

/** From the blend's errors on rows that it did not train on. `trust` is the share of the drift that is kept. */
export function fitDrift(rows: TrainingRows, errors: Float64Array, trust: number): Drift {
  const estimates = addScaled(errors.slice(), 1, rows.radiation);
  return rows.stations.flatMap(({ id }, index) => {
    const own = indicesWhere(rows.length, (row) => rows.stationIndex[row] === index);
    if (own.length === 0) return [];
    const first = rows.dates[own[0]];
    const stepOf = (row: number): number => Math.round((rows.dates[row] - first) / STEP_DAYS);
    const [moments, squares] = [0, 1].map(() => new Float64Array(stepOf(own[own.length - 1]) + 1));
    let variance = 0;
    for (const row of own) {
      moments[stepOf(row)] -= estimates[row] * errors[row];
      squares[stepOf(row)] += estimates[row] ** 2;
      variance += errors[row] ** 2 / own.length;
    }
    return SCALES.map(({ days, size }): Departures => {
      const [evidence, weight] = [moments, squares].map((values) => fadingSums(values, Math.exp(-STEP_DAYS / days)));
      const shares = Array.from(evidence, (value, at) =>
        Number(((trust * value) / (weight[at] + variance / size ** 2) || 0).toFixed(4)),
      );
      for (const [at, share] of shares.entries()) moments[at] -= share * squares[at];
      return { station: id, first, days, shares };
    });
  });
}

/** Each row's share of drift. It is 0 at other stations, and fades before and after the training rows. */
export function driftOn(rows: Rows, drift: Drift): Float64Array {
  const known = rows.stations.map(({ id }) => drift.filter(({ station }) => station === id));
  return Float64Array.from(rows.dates, (date, row) => {
    let total = 0;
    for (const { first, days, shares } of known[rows.stationIndex[row]]) {
      const step = Math.round((date - first) / STEP_DAYS);
      const nearest = Math.max(0, Math.min(shares.length - 1, step));
      total += shares[nearest] * Math.exp((-Math.abs(step - nearest) * STEP_DAYS) / days);
    }
    return total;
  });
}
