import { missingColumn } from '../../data/dataset.js';

/** The rows from `from` up to but without `to`. */
export interface RowRange {
  readonly from: number;
  readonly to: number;
}

/** Rows in which an instrument or a series is broken. */
export type Stretch = RowRange &
  (
    | { readonly kind: 'dead' | 'stuck'; readonly value: number }
    | { readonly kind: 'rescaled'; readonly factor: number }
    | { readonly kind: 'offset'; readonly offset: number }
    /** `lag` is 1 where the series fits if it is taken as one day late, −1 if early, and otherwise 0. */
    | { readonly kind: 'mismatched'; readonly lag: number }
  );

const DAYS_IN_A_YEAR = 365.2425;

/** The number of a date's period, where each year has so many periods. Never negative. */
export function periodOf(date: number, periodsInAYear: number): number {
  // The three days keep the first day of each month in its own twelfth of the year.
  return Math.floor(((date + 3) / DAYS_IN_A_YEAR + 1970) * periodsInAYear);
}

/** The first date of a period. */
export function startOfPeriod(period: number, periodsInAYear: number): number {
  const date = Math.floor((period / periodsInAYear - 1970) * DAYS_IN_A_YEAR) - 3;
  return periodOf(date, periodsInAYear) < period ? date + 1 : date;
}

/**
 * The ranges over which the scores add up to `least` or more, each as wide as raises its sum. A range ends for good
 * once its sum has fallen by `least`, so that two faults do not take in the sound rows between them.
 */
export function highScoringRanges(scores: Float64Array, least: number): RowRange[] {
  const ranges: RowRange[] = [];
  let [from, to, total, best] = [0, 0, 0, 0];
  for (let row = 0; row <= scores.length; row++) {
    total += row < scores.length ? scores[row] : Number.NEGATIVE_INFINITY;
    if (total > best) {
      best = total;
      to = row + 1;
    } else if (total <= 0 || total < best - least) {
      if (best >= least) ranges.push({ from, to });
      from = row + 1;
      total = best = 0;
    }
  }
  return ranges;
}

/** Ascending, with those that overlap made one. */
export function merged(stretches: readonly Stretch[]): Stretch[] {
  const joined: Stretch[] = [];
  for (const stretch of stretches.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && stretch.from <= last.to) joined[joined.length - 1] = { ...last, to: Math.max(last.to, stretch.to) };
    else joined.push(stretch);
  }
  return joined;
}

/** The values with NaN in these ranges. */
export function blanked(values: Float64Array, ranges: readonly RowRange[]): Float64Array {
  if (ranges.length === 0) return values;
  const kept = values.slice();
  for (const { from, to } of ranges) kept.fill(Number.NaN, from, to);
  return kept;
}

/** The values with NaN outside these rows. */
export function onlyAt(values: Float64Array, rows: Int32Array): Float64Array {
  const kept = missingColumn(values.length);
  for (const row of rows) kept[row] = values[row];
  return kept;
}

/** Completes a sentence about a series, such as "sunshine …". */
export function symptomOf(stretch: Stretch): string {
  const short = (value: number, digits: number): number => Number(value.toPrecision(digits));
  switch (stretch.kind) {
    case 'dead':
      return 'stays at 0, as if the instrument were dead';
    case 'stuck':
      return `stays at ${short(stretch.value, 4)}, as if the instrument were stuck`;
    case 'rescaled':
      return `is about ${short(stretch.factor, 2)} times its usual size, as if the unit or the instrument had changed`;
    case 'offset':
      return `is about ${short(Math.abs(stretch.offset), 2)} ${stretch.offset > 0 ? 'above' : 'below'} its usual level, as if the unit or the instrument had changed`;
    case 'mismatched':
      return stretch.lag === 0
        ? "does not follow the station's weather, as if its dates or its position were wrong"
        : `seems to be one day ${stretch.lag > 0 ? 'late' : 'early'} against the station's weather`;
  }
}
