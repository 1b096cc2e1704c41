import { isoDate } from '../data/calendar.js';
import type { Dataset, StationRecord } from '../data/dataset.js';
import { completeRows } from '../data/rows.js';
import { measuredRowsIn, type Period, rowsIn, type Span } from '../evaluation/periods.js';
import type { Split } from '../evaluation/splits.js';
import type { Finding } from '../quality/finding.js';
import type { StationSummary } from './run-record.js';

type Statistics = StationSummary['variables'][string];

/** For each station, the periods that any fold trains or tests on. */
function usedSpans(splits: readonly Split[]): Span[] {
  const lists = new Map<StationRecord, Set<Span['periods']>>();
  for (const { train, test } of splits.flatMap(({ folds }) => folds))
    for (const { record, periods } of [...train, ...test])
      lists.set(record, (lists.get(record) ?? new Set()).add(periods));
  return [...lists].map(([record, own]) => {
    const periods: Period[] = [];
    for (const [from, until] of [...own].flat().sort(([a], [b]) => a - b)) {
      const last = periods.at(-1);
      if (last && from <= last[1]) periods[periods.length - 1] = [last[0], Math.max(last[1], until)];
      else periods.push([from, until]);
    }
    return { record, periods };
  });
}

function statisticsOf(values: Float64Array, rows: Int32Array): Statistics {
  const n = rows.length;
  let total = 0;
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < n; at++) {
    const value = values[rows[at]];
    total += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const mean = total / n;
  let squares = 0;
  for (let at = 0; at < n; at++) squares += (values[rows[at]] - mean) ** 2;
  return { n, mean, sd: Math.sqrt(squares / Math.max(1, n - 1)), min, max };
}

function setAsideIn(span: Span, asRead: StationRecord | undefined, findings: readonly Finding[]): number {
  const { station, resolution } = span.record;
  if (asRead?.resolution === resolution)
    return Math.max(0, measuredRowsIn({ ...span, record: asRead }).length - measuredRowsIn(span).length);
  // The days behind monthly means are gone, so a finding counts whole where it reaches into the span.
  const reaches = ({ from = '', to = '9' }: Finding): boolean =>
    span.periods.some(([start, end]) => from < isoDate(end) && to >= isoDate(start));
  return findings
    .filter(
      (one) => one.station === station.id && one.variable === 'radiation' && one.action === 'set-aside' && reaches(one),
    )
    .reduce((total, { count }) => total + count, 0);
}

/** The stations that have radiation in these splits. `asRead` is the data before quality control. */
export function dataSummary(
  splits: readonly Split[],
  variables: readonly string[],
  asRead: Dataset,
  findings: readonly Finding[],
): StationSummary[] {
  const unchecked = new Map(asRead.map((record) => [record.station.id, record]));
  return usedSpans(splits).flatMap((span) => {
    const [{ station, dates, resolution, columns }, measured] = [span.record, measuredRowsIn(span)];
    if (measured.length === 0) return [];
    const statistics = ['radiation', ...variables].flatMap((name): [string, Statistics][] => {
      const values = columns.get(name);
      const rows = values && completeRows(rowsIn(span), [values]);
      return values && rows?.length ? [[name, statisticsOf(values, rows)]] : [];
    });
    return {
      station: station.id,
      first: isoDate(dates[measured[0]], resolution),
      last: isoDate(dates[measured[measured.length - 1]], resolution),
      rows: measured.length,
      setAside: setAsideIn(span, unchecked.get(station.id), findings),
      variables: Object.fromEntries(statistics),
    };
  });
}
