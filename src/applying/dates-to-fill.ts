import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { civilDate, dateOf, daysInMonth } from '../data/calendar.js';
import type { Dataset, Resolution, StationRecord } from '../data/dataset.js';
import { onOtherDates } from '../data/other-dates.js';
import type { Period } from '../evaluation/periods.js';
import { strayRows } from '../quality/stray-dates.js';

function datesBetween(first: number, last: number, resolution: Resolution): number[] {
  const dates: number[] = [];
  const next = (date: number): number =>
    resolution === 'daily' ? date + 1 : dateOf(civilDate(date).year, civilDate(date).month + 1);
  for (let date = first; date <= last; date = next(date)) dates.push(date);
  return dates;
}

function usualDates(record: StationRecord): Int32Array {
  const stray = new Set(strayRows(record));
  return record.dates.filter((_, row) => !stray.has(row));
}

/**
 * Every day, or month, from a record's first to its last. A date that is years from all others stays alone. A station
 * that has only a position takes the dates of the other stations.
 */
export function allDates(record: StationRecord, dataset: Dataset): Int32Array {
  const spans = (record.dates.length > 0 ? [record] : dataset).map(usualDates).filter(({ length }) => length > 0);
  const [first, last] = [
    Math.min(...spans.map((dates) => dates[0])),
    Math.max(...spans.map((dates) => dates[dates.length - 1])),
  ];
  return Int32Array.from(new Set([...record.dates, ...datesBetween(first, last, record.resolution)])).sort();
}

/** The record itself; or, for a station that has only a position, one with empty rows on the dates of the others. */
export function withRows(record: StationRecord, dataset: Dataset): StationRecord {
  return record.dates.length > 0 ? record : onOtherDates(record, allDates(record, dataset));
}

/** The days that a year, a month or a date covers. */
function daysOf(option: 'from' | 'to', given: string | number): Period {
  const [, ...parts] = /^(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?$/.exec(String(given).trim()) ?? [];
  const [year, month = 1, day = 1] = parts.map((part) => (part === undefined ? undefined : Number(part)));
  if (year === undefined || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month))
    throw new InputError(
      fault(
        'bad-date',
        say`${use(option)}: "${given}" is no year or date. Write it like 2015, 2015-03 or 2015-03-31.`,
        { values: { given } },
      ),
    );
  const from = dateOf(year, month, day);
  return [from, parts[2] ? from + 1 : parts[1] ? dateOf(year, month + 1) : dateOf(year + 1)];
}

/** The period of `--from` and `--to`, both included. */
export function periodBetween(from?: string | number, to?: string | number): Period {
  const [start, end] = [
    from === undefined ? -Infinity : daysOf('from', from)[0],
    to === undefined ? Infinity : daysOf('to', to)[1],
  ];
  if (start >= end)
    throw new InputError(
      fault('reversed-period', say`${use('from', from)} is later than ${use('to', to)}. Swap them.`),
    );
  return [start, end];
}
