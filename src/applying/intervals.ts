import jStat from 'jstat';
import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { civilDate } from '../data/calendar.js';
import { type Rows, rowsOf } from '../data/rows.js';
import type { EstimatedRows, HeldOut } from '../engine/validation.js';
import { conditionsOf, halfWidths } from '../evaluation/conformal.js';
import type { FittedModel, MeanOf } from '../models/model.js';
import { sum } from '../numeric/vector.js';
import type { Drift } from './drift.js';

/** What an interval is for. `record` is the mean of all years: the bias that no averaging removes. */
export type Averaging = MeanOf | 'record';

/** Half the width of each row's interval, or NaN. Their mean over a month or more is that of the period's mean. */
export type HalfWidths = (level: number, averaging: Averaging) => Float64Array | undefined;

export const DEFAULT_LEVEL = 0.9;
/** With fewer held-out rows, the pretrained model's intervals are the surer ones. */
const FEWEST_ROWS = { daily: 50, monthly: 20 } as const;
const FEWEST_MONTHS = 10;
const FEWEST_DAYS_IN_A_MONTH = { daily: 5, monthly: 1 } as const;

export function checkLevel(level: number): void {
  if (level > 0 && level < 1) return;
  const text = say`the level is ${level}. Give a share between 0 and 1, such as ${use('level', DEFAULT_LEVEL)}.`;
  throw new InputError(fault('bad-level', text, { values: { level } }));
}

/** How many standard deviations half a normal interval has: 1.645 for 0.9. */
export function normalHalfWidth(level: number): number {
  return jStat.normal.inv((1 + level) / 2, 0, 1);
}

/** The intervals that a model brings itself, if any. */
export function ownWidths({ uncertainty }: FittedModel, rows: Rows, estimated: Float64Array): HalfWidths {
  return (level, averaging) =>
    uncertainty?.halfWidths?.(rows, estimated, level, averaging === 'record' ? 'year' : averaging);
}

/** Widens the intervals of estimates that lie far from the measurements. */
export function withDrift(
  widths: Float64Array,
  estimated: Float64Array,
  { shares }: Drift,
  level: number,
): Float64Array {
  const deviations = normalHalfWidth(level);
  return widths.map((width, at) => Math.hypot(width, deviations * shares[at] * estimated[at]));
}

/** The errors of the held-out months' means, each as a share of its mean, ascending. */
function monthlyErrorShares({ stations }: HeldOut): number[] {
  const shares = stations.flatMap(({ record, rows, measured, estimated }) => {
    const months = new Map<number, number[]>();
    rows.forEach((row, at) => {
      const { year, month } = civilDate(record.dates[row]);
      months.set(12 * year + month, [...(months.get(12 * year + month) ?? []), at]);
    });
    return [...months.values()]
      .filter((places) => places.length >= FEWEST_DAYS_IN_A_MONTH[record.resolution])
      .map((places) => Math.abs(1 - sum(places.map((at) => measured[at])) / sum(places.map((at) => estimated[at]))))
      .filter(Number.isFinite);
  });
  return shares.sort((a, b) => a - b);
}

/** What validation shows of a fit, for the rows that it filled. */
export interface Validated {
  readonly heldOut: HeldOut;
  /** Whether a row of the record lies in a season that the fit has seen. */
  isSeen(row: number): boolean;
  readonly drift: Drift;
  /** The years of the station's own measurements that it was fitted to. Each lowers its bias. */
  readonly fittedYears: number;
}

/**
 * Intervals from a model's errors on held-out rows; `fallback` serves the seasons that it has not seen. A year gets the
 * relative width of a month, since a record seldom shows how much of the error averages out.
 */
export function validatedWidths(validated: Validated, filled: EstimatedRows, fallback: HalfWidths): HalfWidths {
  const { heldOut, isSeen, drift, fittedYears } = validated;
  const { record, rows, estimated } = filled;
  if (heldOut.validation.rows < FEWEST_ROWS[record.resolution]) return fallback;
  const [shares, { calibration }] = [monthlyErrorShares(heldOut), heldOut];
  return (level, averaging) => {
    const ofRows = halfWidths(calibration, conditionsOf(rowsOf([filled]), estimated), level);
    const isComplete = rows.every(isSeen) && (averaging === 'row' || shares.length >= FEWEST_MONTHS);
    const others = ofRows && isComplete ? undefined : fallback(level, averaging);
    if (!ofRows) return others;
    const share = shares[Math.min(shares.length, Math.ceil(level * (shares.length + 1))) - 1];
    const ofMeans = (width: number, at: number): number =>
      (shares.length < FEWEST_MONTHS ? Math.min(width, others?.[at] ?? Number.NaN) : share * estimated[at]) /
      (averaging === 'record' ? Math.sqrt(1 + fittedYears) : 1);
    return withDrift(averaging === 'row' ? ofRows : ofRows.map(ofMeans), estimated, drift, level).map((width, at) =>
      isSeen(rows[at]) ? width : (others?.[at] ?? Number.NaN),
    );
  };
}
