import { dateOf, yearOf } from '../data/calendar.js';
import { firstRowFrom, type StationRecord } from '../data/dataset.js';
import { completeRows, type RecordRows } from '../data/rows.js';
import { indices } from '../numeric/random.js';

/** The days from the first, up to but without the second. */
export type Period = readonly [from: number, until: number];

/** Some of one station's days. The periods ascend and do not overlap. */
export interface Span {
  readonly record: StationRecord;
  readonly periods: readonly Period[];
}

/** Stands for an open end, which JSON cannot hold. */
const FAR_DAY = 10_000_000;

export function wholeSpan(record: StationRecord): Span {
  return { record, periods: [[-FAR_DAY, FAR_DAY]] };
}

export function periodsOfYears(years: readonly number[]): Period[] {
  return years.map((year) => [dateOf(year), dateOf(year + 1)]);
}

/** 0, 1, 2 …, of which a run of rows is a view. */
let counting: Int32Array = new Int32Array();

/** Callers must not change the result. */
export function rowsIn({ record: { dates }, periods }: Span): Int32Array {
  if (counting.length < dates.length) counting = indices(2 * dates.length);
  const runs = periods.map(([from, until]) => [firstRowFrom(dates, from), firstRowFrom(dates, until)]);
  if (runs.every(([start], at) => at === 0 || start === runs[at - 1][1]))
    return counting.subarray(runs[0]?.[0] ?? 0, runs.at(-1)?.[1] ?? 0);
  const rows = new Int32Array(runs.reduce((sum, [start, end]) => sum + end - start, 0));
  let at = 0;
  for (const [start, end] of runs) {
    rows.set(counting.subarray(start, end), at);
    at += end - start;
  }
  return rows;
}

const measuredRowsOfSpans = new WeakMap<Span, Int32Array>();

/** The span's rows that have measured radiation. */
export function measuredRowsIn(span: Span): Int32Array {
  const radiation = span.record.columns.get('radiation');
  const rows =
    measuredRowsOfSpans.get(span) ?? (radiation ? completeRows(rowsIn(span), [radiation]) : new Int32Array());
  measuredRowsOfSpans.set(span, rows);
  return rows;
}

export function hasRadiation(span: Span): boolean {
  return measuredRowsIn(span).length > 0;
}

/** The different dates on which any of the spans has measured radiation, ascending. */
export function measuredDatesIn(spans: readonly Span[]): Int32Array {
  const each = spans.map((span) => measuredRowsIn(span).map((row) => span.record.dates[row]));
  if (each.length === 1) return each[0];
  const all = new Set<number>();
  for (const dates of each) for (const date of dates) all.add(date);
  return Int32Array.from(all).sort();
}

/** The years of ascending dates. */
export function yearsOf(dates: Int32Array): number[] {
  const years: number[] = [];
  for (let row = 0; row < dates.length; row = firstRowFrom(dates, dateOf(years[years.length - 1] + 1))) {
    years.push(yearOf(dates[row]));
  }
  return years;
}

/** The part of a span inside a period. */
export function within({ record, periods }: Span, [from, until]: Period): Span {
  const cut = periods.map(([start, end]): Period => [Math.max(start, from), Math.min(end, until)]);
  return { record, periods: cut.filter(([start, end]) => start < end) };
}

/** The part of a span outside a period. */
export function outside(span: Span, [from, until]: Period): Span {
  const [before, after] = [within(span, [-Infinity, from]), within(span, [until, Infinity])];
  return { record: span.record, periods: [...before.periods, ...after.periods] };
}

/** The span of these rows of a record. They ascend. */
export function spanOfRows(record: StationRecord, rows: ArrayLike<number>): Span {
  const periods: [number, number][] = [];
  for (let at = 0; at < rows.length; at++) {
    const date = record.dates[rows[at]];
    if (at > 0 && rows[at] === rows[at - 1] + 1) periods[periods.length - 1][1] = date + 1;
    else periods.push([date, date + 1]);
  }
  return { record, periods };
}

/** The date of each of these rows, ascending. A date that several stations have comes as often. */
export function datesOfRows(parts: readonly RecordRows[]): Int32Array {
  const dates = new Int32Array(parts.reduce((count, { rows }) => count + rows.length, 0));
  let at = 0;
  for (const { record, rows } of parts) for (const row of rows) dates[at++] = record.dates[row];
  return parts.length > 1 ? dates.sort() : dates;
}

/** Cuts ascending dates into `count` periods with nearly as many in each; fewer where there are too few. */
export function equalPeriods(dates: ArrayLike<number>, count: number): Period[] {
  const blocks = Math.min(count, dates.length);
  const starts = [
    ...new Set(Array.from({ length: blocks }, (_, at) => dates[Math.floor((at * dates.length) / blocks)])),
  ];
  return starts.map((start, at) => [at === 0 ? -FAR_DAY : start, starts[at + 1] ?? FAR_DAY]);
}

const MOST_INNER_FOLDS = 5;
/** A year can be a fold if it has this share of the rows of the largest year, spread over so many days. */
const FULL_YEAR = { share: 0.6, days: 273 } as const;
/** Six whole years in five folds give sizes of 1 and 2, which must pass. */
const MOST_SIZE_RATIO = 2.5;

/**
 * The periods to hold out in turn when choosing on training rows. There is one per full year, grouped into five where
 * there are more; part of a year joins the year beside it. Where that gives no folds of like size, there are five
 * contiguous blocks. `dates` has the date of every row, ascending.
 */
export function innerFolds(dates: Int32Array): Period[] {
  const datesIn = ([from, until]: Period): Int32Array =>
    dates.subarray(firstRowFrom(dates, from), firstRowFrom(dates, until));
  const years = periodsOfYears(yearsOf(dates));
  const largest = Math.max(...years.map((year) => datesIn(year).length));
  const full = years.filter((year) => {
    const own = datesIn(year);
    return own.length >= FULL_YEAR.share * largest && own[own.length - 1] - own[0] >= FULL_YEAR.days;
  });
  const byYear = equalPeriods(
    full.map(([from]) => from),
    MOST_INNER_FOLDS,
  );
  const sizes = byYear.map((fold) => datesIn(fold).length);
  const areAlike = sizes.length > 1 && Math.max(...sizes) <= MOST_SIZE_RATIO * Math.min(...sizes);
  return areAlike ? byYear : equalPeriods(dates, MOST_INNER_FOLDS);
}
