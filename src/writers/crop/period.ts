import { type Diagnostic, fault, info, warning } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import { dateOf, yearOf } from '../../data/calendar.js';
import { recordBetween, type StationRecord } from '../../data/dataset.js';
import type { CropWriter } from './format.js';

/** So many years before and after a period count for its climate, which makes about a standard 30 years. */
const CLIMATE_YEARS = 15;

function yearsOf(record: StationRecord, first: number, last: number): StationRecord {
  return recordBetween(record, dateOf(first), dateOf(last + 1));
}

/** Whether any day has both tmax and tmin. */
export function hasTemperatures({ columns }: StationRecord): boolean {
  const tmin = columns.get('tmin');
  return columns.get('tmax')?.some((tmax, row) => Number.isFinite(tmax + (tmin?.[row] ?? Number.NaN))) ?? false;
}

/** The part of a station's whole record that stands for the climate of a period. */
export function climateAround({ dates }: StationRecord, whole: StationRecord): StationRecord {
  return yearsOf(whole, yearOf(dates[0]) - CLIMATE_YEARS, yearOf(dates[dates.length - 1]) + CLIMATE_YEARS);
}

const span = (first: number, last: number): string => (first === last ? `${first}` : `${first}-${last}`);

/**
 * The years that a crop file holds of a record that has temperatures: without leading and trailing years that have
 * none, and no more than the format allows. `isStartFixed` says that the user chose the first day.
 */
export function cropPeriod(
  record: StationRecord,
  { name, mostYears = Number.POSITIVE_INFINITY }: CropWriter,
  isStartFixed: boolean,
): { record: StationRecord; remarks: Diagnostic[] } {
  const [start, end] = [yearOf(record.dates[0]), yearOf(record.dates[record.dates.length - 1])];
  const all = Array.from({ length: end - start + 1 }, (_, at) => start + at);
  const useful = all.filter((year) => hasTemperatures(yearsOf(record, year, year)));
  const [earliest = start, last = end] = [useful[0], useful.at(-1)];
  const first = useful.find((year) => last - year < mostYears) ?? Math.max(start, last - mostYears + 1);
  const limit = `a ${name} file can hold at most ${mostYears} years`;
  if (first > earliest && isStartFixed)
    throw new InputError(
      fault(
        'too-many-years',
        say`${record.station.id} has temperatures in ${span(earliest, last)}, but ${limit}. Give ${use('from', first)} or later, or ${use('to', earliest + mostYears - 1)} or earlier.`,
        { place: { station: record.station.id } },
      ),
    );
  const empty = [
    ...(earliest > start ? [span(start, earliest - 1)] : []),
    ...(last < end ? [span(last + 1, end)] : []),
  ];
  const remarks = [
    ...(empty.length > 0
      ? [info('years-left-out', `Left out ${empty.join(' and ')}, where tmax or tmin is missing on every day.`)]
      : []),
    ...(first > earliest
      ? [
          warning(
            'too-many-years',
            say`Kept the latest years, ${span(first, last)}, because ${limit}. Choose other years with ${use('from')} and ${use('to')}.`,
          ),
        ]
      : []),
  ];
  return { record: yearsOf(record, first, last), remarks };
}
