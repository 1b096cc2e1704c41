import { unguarded } from '../../common/csv.js';
import { counted, listed } from '../../common/wording.js';
import { partOf } from '../headers/names.js';
import { HourlySums } from '../logger/hourly-sums.js';
import { columnFix, remark } from '../messages.js';
import { stemOf } from '../source.js';
import type { Cells } from '../text/cells.js';
import { coordinateNamed, coordinateUnder, mergeSites, plainId, type Site } from '../text/coordinates.js';
import { BadRows, RowError } from './bad-rows.js';
import type { Columns } from './columns.js';
import type { Layout } from './layout.js';
import type { ReadOptions } from './options.js';
import type { Sheet } from './rows.js';
import { checkWidth } from './rows.js';
import { type Series, SeriesBuilder } from './series.js';
import { asMonths, type Interval, isLogger, mergedDays } from './spacing.js';
import type { StampReader } from './stamps.js';
import type { ValueReader } from './values.js';

/** The providers' columns with the name of a station, beside its id. */
const NAME_HEADER = /^(NAME|NOM_USUEL|nombre|stnNm|지점명)$/;
const SUMMARY = /^(total|sum|mean|average|avg|annual|ann|max(imum)?|min(imum)?|std|sd|count|summe|mittel)s?\b/i;

export interface Setup {
  readonly sheet: Sheet;
  readonly options: ReadOptions;
  readonly columns: Columns;
  readonly stamps: StampReader;
  readonly interval?: Interval;
  readonly reader: ValueReader;
  /** Of the reader's values. */
  readonly names: readonly string[];
}

/** What one file holds, in its own units: days or months, or else a logger's hours. */
export interface Collected {
  readonly sites: ReadonlyMap<string, Site>;
  readonly series: ReadonlyMap<string, Series>;
  readonly hours: ReadonlyMap<string, HourlySums>;
}

const namesSummary = (cell: string): boolean => SUMMARY.test(cell) || partOf(cell) === 'summary';

/** Throws where a row without a date is data. Notes, sums and repeated headers have no date. */
function checkUndated({ sheet: { file, layout }, stamps }: Setup, cells: Cells, isImpossible: boolean): void {
  const shown = stamps.shown(cells);
  const place = { file, line: cells.line };
  if (isImpossible) throw new RowError('impossible-date', place, `: the calendar has no "${shown}"`, 'Correct it');
  const isRemark =
    /^[#!*%]/.test(cells.text(0)) ||
    cells.all().some(namesSummary) ||
    (cells.count < layout.headers.length &&
      /\p{L}{3}/u.test(shown + cells.text(0)) &&
      !/\d[-/.]\d+[-/.]\d/.test(shown));
  if (isRemark) return;
  const fault = shown === '' ? 'the row has values but no date' : `"${shown.slice(0, 40)}" is not a date`;
  throw new RowError('not-a-date', place, `: ${fault}`, 'Write it like 2019-07-04');
}

export function siteInRow({ headers }: Layout, cells: Cells): Site {
  const facts = headers.flatMap((header, index): [string, unknown][] => {
    if (NAME_HEADER.test(header)) return [['name', structuredClone(cells.text(index)) || undefined]];
    const name = coordinateNamed(header);
    return name && !/\b(ft|feet)\b/.test(header) ? [[name, coordinateUnder(name, header, cells.text(index))]] : [];
  });
  return Object.fromEntries(facts);
}

/** Reads every row into the series of its station. */
export async function collect(setup: Setup): Promise<Collected> {
  const { sheet, options, columns, stamps, interval, reader, names } = setup;
  const { file, layout, settings } = sheet;
  const { station: stationAt } = columns.roles;
  const isHourly = isLogger(interval);
  const side = settings.stamps?.value;
  const [sites, builders, hours] = [
    new Map<string, Site>(),
    new Map<string, SeriesBuilder>(),
    new Map<string, HourlySums>(),
  ];
  const ids = new Map<string, string>();
  const badRows = new BadRows(options);
  const shortLines: number[] = [];
  let [kept, pastTheEnd] = [0, 0];
  let [stationCell, isMonthly]: [string?, boolean?] = [];
  let builder: SeriesBuilder | undefined;
  let sums: HourlySums | undefined;

  // A merged cell names the station on the first of its rows alone.
  const blanks = stationAt === undefined ? 0 : sheet.sample.filter((row) => !row[stationAt]).length;
  const isStationMerged = blanks > sheet.sample.length / 2;

  const newStation = (cells: Cells, cell: string): string => {
    const own = String(options.station_id ?? layout.station ?? stemOf(file));
    // The copy keeps the id from holding on to the whole chunk of text that it was cut from.
    const id = plainId(stationAt === undefined ? own : structuredClone(layout.stationId?.(cell) ?? unguarded(cell)));
    ids.set(structuredClone(cell), id);
    if (sites.has(id)) return id;
    sites.set(id, mergeSites(layout.sites?.get(id), siteInRow(layout, cells), layout.site));
    const offset = options.utc_offset ?? stamps.offset ?? settings.utc_offset?.value;
    if (interval && isHourly) hours.set(id, new HourlySums(names, interval.step, side === 'end', offset));
    else builders.set(id, new SeriesBuilder(names.length));
    return id;
  };
  const turnTo = (cells: Cells): void => {
    const cell = stationAt === undefined ? '' : cells.text(stationAt);
    if (cell === '' && isStationMerged && stationCell !== undefined) return;
    if (stationAt !== undefined && cell === '')
      throw new RowError(
        'no-station',
        { file, line: cells.line },
        ': the station is empty',
        'Fill it in on every row',
        [columnFix('station', 'none')],
      );
    const id = ids.get(cell) ?? newStation(cells, cell);
    stationCell = cell;
    builder = builders.get(id);
    sums = hours.get(id);
  };
  // A row of sums would take its empty year or month from the row above, and pass for a station.
  const isSummary = (cells: Cells): boolean =>
    stamps.hasCarried &&
    stationAt !== undefined &&
    [columns.roles.year, columns.roles.month].some((at) => at !== undefined && cells.text(at) === '') &&
    cells.text(stationAt) !== stationCell &&
    namesSummary(cells.text(stationAt));
  const take = (cells: Cells): void => {
    if (cells.hasStrayQuote && /^\W*\d/.test(cells.text(columns.roles.date ?? 0))) checkWidth(sheet, cells);
    const verdict = stamps.read(cells);
    if (verdict !== 'fine') {
      if (!reader.hasValues(cells)) return;
      if (layout.isWide && stamps.isPastMonthsEnd) pastTheEnd++;
      else checkUndated(setup, cells, verdict === 'impossible');
      return;
    }
    if (isSummary(cells)) return;
    if (cells.count !== layout.headers.length || cells.hasStrayQuote) {
      checkWidth(sheet, cells);
      if (columns.values.some(({ index }) => index >= cells.count)) shortLines.push(cells.line);
    }
    isMonthly ??= stamps.isMonth;
    if (isMonthly !== stamps.isMonth)
      throw new RowError(
        'mixed-resolution',
        { file, line: cells.line },
        ': months and days are mixed',
        'Keep them in separate files',
      );
    reader.read(cells);
    if (
      stationCell === undefined ||
      (stationAt !== undefined && !cells.is(stationAt, stationCell) && cells.text(stationAt) !== stationCell)
    )
      turnTo(cells);
    kept++;
    sums?.add(86_400 * stamps.date + (stamps.seconds || 0), stamps.offset, reader.values);
    // A day's total that is stamped at its end bears the next day's date. 24:00 needs no such care.
    builder?.add(side === 'end' && stamps.seconds === 0 ? stamps.date - 1 : stamps.date, cells.line, reader.values);
  };
  await sheet.rows.each((cells) => {
    try {
      take(cells);
    } catch (error) {
      badRows.add(error);
    }
  });
  badRows.report(kept);

  const read = [...builders.values()].map((own) => ({
    file,
    rank: layout.rank,
    isMonthly: isMonthly ?? false,
    ...own.finish(names),
  }));
  const months = asMonths(read);
  const series = interval && !isHourly ? read.map(mergedDays) : (months ?? read);
  const remarks = {
    'short-rows':
      shortLines.length > 0 &&
      `the last values are taken as missing where the row ends early, on line ${listed(shortLines, 3)}`,
    'past-end-of-month':
      pastTheEnd > 0 &&
      `${counted(pastTheEnd, 'value')} past the end of a month ${pastTheEnd > 1 ? 'are' : 'is'} ignored`,
    'station-carried': isStationMerged && 'an empty station is taken from the row above',
    'date-carried': stamps.hasCarried && 'an empty year or month is taken from the row above',
    'midnight-ends-day': stamps.hasLateMidnight && 'the time 00:00 after 23:00 of the same date is read as 24:00',
    'rows-merged':
      interval &&
      !isHourly &&
      'the rows of each day are merged: the extremes of tmax and tmin, the sums of rain and sunshine, and the means of the rest',
    'monthly-rows': months && 'it has one date a month, so its rows are read as months',
    ...reader.remarks(),
  };
  for (const [code, text] of Object.entries(remarks)) if (text) options.notify?.(remark(code, file, text));
  return { sites, series: new Map([...builders.keys()].map((id, at) => [id, series[at]])), hours };
}
