// The tables that a program reads and writes.
import { csvCell, numberCells, unguarded } from '../../common/csv.js';
import { counted, listed, printable } from '../../common/wording.js';
import { isoDate } from '../../data/calendar.js';
import { missingColumn } from '../../data/dataset.js';
import type { Rows } from '../../data/rows.js';

const ROWS_PER_CHUNK = 4096;
const MOST_NAMED = 3;
const COLUMNS = ['station', 'date', 'estimated'];
const CELL = /,\s*(?:"((?:[^"]|"")*)"\s*|([^,]*))/g;

/** A program finds a column by the name in settings.json, so a header gets no guard against spreadsheets. */
function headerCell(name: string): string {
  return /[",\r\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}

/** train.csv, or without `target` test.csv. */
export function* rowsCsv(rows: Rows, inputs: readonly string[], target?: Float64Array): Iterable<string> {
  yield `${['station', 'date', ...inputs, ...(target ? ['radiation'] : [])].map(headerCell).join(',')}\n`;
  const ids = rows.stations.map(({ id }) => csvCell(id));
  const columns = [...inputs.map((input) => rows.column(input)), ...(target ? [target] : [])];
  for (let start = 0; start < rows.length; start += ROWS_PER_CHUNK) {
    const end = Math.min(rows.length, start + ROWS_PER_CHUNK);
    const cells = columns.map((column) => numberCells(column.subarray(start, end)));
    let text = '';
    for (let row = start; row < end; row++) {
      text += `${ids[rows.stationIndex[row]]},${isoDate(rows.dates[row], rows.resolution)}`;
      for (const column of cells) text += `,${column[row - start]}`;
      text += '\n';
    }
    yield text;
  }
}

/**
 * A program names each estimate by station and date. Shapley values ask for many variants of one day, so a row that
 * repeats another is given a date after the last.
 */
export function distinctDates({ dates, stationIndex, stations, resolution }: Rows): Int32Array {
  const seen = stations.map(() => new Set<number>());
  const last = dates.reduce((latest, date) => Math.max(latest, date), -Infinity);
  const repeats = new Int32Array(stations.length);
  return dates.map((date, row) => {
    const station = stationIndex[row];
    if (seen[station].has(date)) return last + ++repeats[station] * (resolution === 'monthly' ? 31 : 1);
    seen[station].add(date);
    return date;
  });
}

function cellsOf(line: string): string[] {
  return Array.from(`,${line}`.matchAll(CELL), ([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain.trim());
}

/** Finds a station by its id, also where pandas or R took the id for a number, and wrote 05906 as 5906. */
export function stationFinder(ids: readonly string[]): (text: string) => number | undefined {
  const places = new Map(ids.map((id, at): [string, number | undefined] => [id, at]));
  const asNumber = (text: string): number => (/^[\d.e+]+$/i.test(text) ? Number(text) : Number.NaN);
  return (text) => {
    if (!places.has(text)) {
      const alike = ids.flatMap((id, at) => (id === unguarded(text) || asNumber(id) === asNumber(text) ? [at] : []));
      places.set(text, alike.length === 1 ? alike[0] : undefined);
    }
    return places.get(text);
  };
}

/** One estimate for each row, from the text that a program wrote. Anything else is an error. */
export function readEstimates(text: string, rows: Rows): Float64Array {
  const [header, ...lines] = text.trimStart().split(/\r?\n/);
  const places = COLUMNS.map((name) => cellsOf(header).indexOf(name));
  if (places.includes(-1))
    throw new Error(`wrote "${printable(header.slice(0, 80))}" where the headers ${COLUMNS.join(',')} are needed`);
  const dayOf = (row: number): string => isoDate(rows.dates[row], rows.resolution);
  const nameOf = (row: number): string => `${rows.stations[rows.stationIndex[row]].id} ${dayOf(row)}`;
  const rowAt = rows.stations.map(() => new Map<string, number>());
  for (let row = 0; row < rows.length; row++) rowAt[rows.stationIndex[row]].set(dayOf(row), row);
  const findStation = stationFinder(rows.stations.map(({ id }) => id));
  const estimates = missingColumn(rows.length);
  const [unknown, double]: string[][] = [[], []];
  for (const line of lines.filter((one) => one.trim() !== '')) {
    const cells = cellsOf(line);
    const [station, date, value] = places.map((at) => cells[at] ?? '');
    // A date that was parsed comes back with a time, and a month with its first day.
    const day = date.replace(rows.resolution === 'monthly' ? /(?<=^\d{4}-\d\d)-01([ T]00:00.*)?$/ : /[ T]00:00.*/, '');
    const row = rowAt[findStation(station) ?? -1]?.get(day);
    if (row === undefined) unknown.push(printable(`${station} ${date}`.trim().slice(0, 40)));
    else if (value === '' || !Number.isFinite(Number(value)))
      throw new Error(`wrote "${printable(value.slice(0, 40))}" for ${nameOf(row)}, where a number is needed`);
    else if (Number.isNaN(estimates[row])) estimates[row] = Number(value);
    else double.push(nameOf(row));
  }
  const missing = Array.from(estimates.keys()).filter((row) => Number.isNaN(estimates[row]));
  const told = (names: readonly string[], what: string): string[] =>
    names.length > 0 ? [`${what.replace('#', counted(names.length, 'row'))} (${listed(names, MOST_NAMED)})`] : [];
  const faults = [
    ...told(unknown, 'wrote # that test.csv does not have'),
    ...told(double, 'wrote # twice'),
    ...told(missing.map(nameOf), `left out # of the ${rows.length} in test.csv`),
  ];
  if (faults.length > 0) throw new Error(faults.join(', and '));
  return estimates;
}
