import { listed } from '../../common/wording.js';
import { partOf, roleOf, variableOf } from '../headers/names.js';
import { variableInTitle } from '../headers/title.js';
import { refusal, remark } from '../messages.js';
import { firstChoice } from '../plan.js';
import type { Columns } from '../table/columns.js';
import { looksLikeDate } from '../table/find-table.js';
import type { ReadOptions } from '../table/options.js';
import { mostCells, type Sheet } from '../table/rows.js';
import { coordinateNamed } from '../text/coordinates.js';
import { parseDay, possibleOrders } from '../text/dates.js';
import { isNumber } from '../text/numbers.js';
import { monthNamed } from '../vocabulary/months.js';
import { type Across, runsAcross } from './across.js';
import { melted } from './melt.js';

/** The header of the values, once a wide table has one column of them. */
const VALUE = 'value';

/** The header that a first column deserves by its cells, where its own, such as Year/Month or none, says nothing. */
function headerByCells({ sample, layout }: Sheet, index: number, role: Across['role']): string {
  const holds = (test: (cell: string) => unknown): boolean => mostCells(sample, index, test);
  const cells = new Set(sample.map((row) => Number(row[index])));
  if (holds((cell) => /^(1[89]|20)\d\d年?$/.test(cell))) return 'year';
  if (holds(monthNamed)) return 'month';
  if (role === 'month' && holds((cell) => /^[0-3]?\d$/.test(cell)) && cells.has(28) && !cells.has(32)) return 'day';
  if (role === 'day' && holds((cell) => /^(0?[1-9]|1[0-2])$/.test(cell)) && cells.has(12)) return 'month';
  if (role === 'day' && index > 0 && holds((cell) => /^(0?[1-9]|1[0-2])$/.test(cell)) && cells.size > 1) return 'month';
  if (holds(looksLikeDate)) return 'date';
  if (holds(isNumber) || partOf(layout.headers[index]) === 'element') return layout.headers[index];
  return mostCells(sample, index, variableInTitle, 0.3) ? 'element' : 'station';
}

/** Whether the other columns leave this part of the time open. Twelve numbered sensors beside a date are not months. */
function isOpen({ sample }: Sheet, role: Across['role'], at: (role: string) => number | undefined): boolean {
  const dateAt = at('date');
  const hasDates = dateAt !== undefined && mostCells(sample, dateAt, looksLikeDate, 0.3);
  if (role === 'hour')
    return (hasDates || (at('day') ?? at('doy')) !== undefined) && (at('hour') ?? at('time')) === undefined;
  if (at(role) !== undefined) return false;
  if (role === 'date') return at('year') === undefined;
  if (role !== 'day')
    return !hasDates && (role === 'month' ? at('doy') === undefined : (at('month') ?? at('doy')) !== undefined);
  const isMonth = (cell: string): boolean =>
    possibleOrders(cell).length > 0
      ? /^0?1\D|\D0?1\D/.test(cell)
      : /^\d{4}\D?\d\d?\D?0?1$/.test(cell) || parseDay(cell)?.isMonth === true;
  return hasDates ? mostCells(sample, dateAt, isMonth, 0.9) : at('month') !== undefined;
}

/** A table with days, months, years or hours across, as one with a row for each. Undefined for any other table. */
export function timeDown(sheet: Sheet, roles: Columns['roles'], options: ReadOptions): Promise<Sheet> | undefined {
  const { headers, title } = sheet.layout;
  // A run of quality flags may stand beside the run of values.
  const all = runsAcross(headers);
  const named = all.filter(({ label }) => variableOf(label));
  const runs = named.length > 0 ? named : all.toSorted((a, b) => a.label.length - b.label.length).slice(0, 1);
  if (runs.length === 0) return undefined;
  const [{ role, columns }] = runs;
  const roleAt = new Map(Object.entries(roles).map(([name, index]) => [index, name]));
  const kept = [...headers.keys()].filter(
    (index) =>
      !all.some((run) => run.columns.some((column) => column.index === index)) &&
      (index < columns[0].index ||
        roleAt.has(index) ||
        coordinateNamed(headers[index]) ||
        partOf(headers[index]) === 'unit') &&
      // After the months, "Year" heads the year's total.
      !(index > columns[0].index && role === 'month' && roleOf(headers[index]) === 'year'),
  );
  const names = kept.map((index) => {
    const given = roleAt.get(index);
    // Over a column of years, a corner cell may name the months beside it.
    if (coordinateNamed(headers[index]) || partOf(headers[index]) === 'unit') return headers[index];
    if (given && (given !== role || index > 0)) return given;
    const guess = headerByCells(sheet, index, role);
    return [...roleAt].some(([at, name]) => name === guess && kept.includes(at)) || variableOf(guess) ? '' : guess;
  });
  const at = (name: string): number | undefined => kept[names.indexOf(name)];
  if (!isOpen(sheet, role, at) || runs.some((run) => run.columns.length !== columns.length)) return undefined;
  if (role === 'month' && columns.some(({ key }, place) => place > 0 && key <= columns[place - 1].key)) {
    const isRepeated = new Set(columns.map(({ key }) => key)).size < columns.length;
    if (isRepeated || at('year') !== undefined) {
      throw refusal(
        'months-out-of-order',
        `${sheet.file}: the months across run ${listed(
          columns.map(({ index }) => headers[index]),
          14,
        )}, so the year or variable of each is not clear. Give one run from January to December.`,
      );
    }
  }
  const groups = columns.map(({ key, index }, place) => ({
    key: role === 'date' ? headers[index] : String(key),
    columns: runs.map((run) => run.columns[place].index),
  }));
  const values = named.length > 0 ? runs.map(({ label }) => label) : [VALUE];
  // The corner cell, or a column's own header, may be all that names the variable.
  const corner = kept.map((index) => headers[index]).filter((header) => !roleOf(header) && variableInTitle(header));
  const layout = {
    headers: [...names, role, ...values],
    roles: undefined,
    isWide: true,
    title: title ?? corner[0],
  };
  const side = columns[0].key === 0 || /[-–~]/.test(headers[columns[0].index]) ? 'start' : 'end';
  options.notify?.(remark('wide-table', sheet.file, `it is read as a table with a column for each ${role}`));
  const stamps = firstChoice({ given: options.stamps, stated: role === 'hour' ? side : undefined } as const);
  return melted({ ...sheet, settings: { ...sheet.settings, stamps } }, { kept, groups, layout }, options);
}

/** A table with stations across, as one with a column for the station. `stations` is empty over a column that all share. */
export function stationsDown(
  sheet: Sheet,
  stations: readonly string[],
  headers: readonly string[],
  options: ReadOptions,
): Promise<Sheet> {
  const indices = [...headers.keys()];
  const kept = indices.filter((index) => !stations[index]);
  const values = [...new Set(headers.filter((_, index) => stations[index]))];
  const byStation = new Map<string, Map<string, number>>();
  for (const index of indices.filter((one) => stations[one])) {
    const own = byStation.get(stations[index]) ?? new Map<string, number>();
    if (own.has(headers[index]) && (variableOf(headers[index]) || headers[index] === VALUE)) {
      throw refusal(
        'column-twice',
        `${sheet.file}: "${stations[index]}" has two columns of ${headers[index]}. Remove or rename one.`,
      );
    }
    byStation.set(stations[index], own.set(headers[index], index));
  }
  const groups = [...byStation].map(([key, own]) => ({ key, columns: values.map((header) => own.get(header) ?? -1) }));
  const { units, roles } = sheet.layout;
  const unitsOf = (header: string): string => {
    const all = new Set(indices.filter((index) => headers[index] === header).map((index) => units?.[index] ?? ''));
    return [...all].join(' and ');
  };
  const layout = {
    headers: [...kept.map((index) => headers[index]), 'station', ...values],
    units: units && [...kept.map((index) => units[index] ?? ''), '', ...values.map(unitsOf)],
    roles: roles && { ...roles, station: 'station' },
    // The coordinates above the table cannot be those of each station.
    site: groups.length > 1 ? undefined : sheet.layout.site,
  };
  if (groups.length > 1)
    options.notify?.(
      remark('stations-across', sheet.file, `its columns are read as the stations ${listed([...byStation.keys()], 4)}`),
    );
  return melted(sheet, { kept, groups, layout }, options);
}

/** The same, where each of these columns is one station's values. */
export function columnsAsStations(sheet: Sheet, columns: readonly number[], options: ReadOptions): Promise<Sheet> {
  const { headers } = sheet.layout;
  const isStation = new Set(columns);
  return stationsDown(
    sheet,
    headers.map((header, index) => (isStation.has(index) ? header : '')),
    headers.map((header, index) => (isStation.has(index) ? VALUE : header)),
    options,
  );
}
