import { isoDate } from '../../data/calendar.js';
import { isAuxiliary } from '../../data/variables.js';
import { partOf } from '../headers/names.js';
import { columnFix, type ReadError, refusal } from '../messages.js';
import { coordinateNamed } from '../text/coordinates.js';
import { parseClock } from '../text/dates.js';
import { isMissingWord, isNumber } from '../text/numbers.js';
import type { Setup } from './collect.js';
import { headerOrNumber } from './columns.js';
import type { Series } from './series.js';

const MOST_REMEMBERED = 2000;
/** With fewer repeats than this share of the rows, they are typing errors. */
export const SYSTEMATIC_SHARE = 0.1;

/** Why the rows of a table share their times. */
export interface Repeat {
  readonly error: ReadError;
  /** A column whose header names a place, and in which the rows differ. */
  readonly placeAt?: number;
}

/** A date that comes with two values, where many do. */
export function repeatedDate({ dates, columns }: Series): number | undefined {
  const ways = [1, -1].filter((way) => dates.every((date, row) => row === 0 || way * (date - dates[row - 1]) > 0));
  if (ways.length > 0) return undefined;
  for (const [name, values] of columns) {
    if (isAuxiliary(name)) continue;
    const seen = new Map<number, number>();
    const repeats: number[] = [];
    dates.forEach((date, row) => {
      if (Number.isNaN(values[row])) return;
      if ((seen.get(date) ?? values[row]) !== values[row]) repeats.push(date);
      seen.set(date, values[row]);
    });
    if (repeats.length > SYSTEMATIC_SHARE * (seen.size + repeats.length)) return repeats[0];
  }
  return undefined;
}

/** Compares two rows with the same time and other values, and names the column that tells them apart. */
export async function explainRepeat({ sheet, columns, stamps }: Setup, date?: number): Promise<Repeat | undefined> {
  const { file, layout, rows } = sheet;
  const seen = new Map<string, { line: number; cells: string[] }>();
  let pair: { lines: number[]; first: string[]; second: string[]; time: string } | undefined;
  await rows.each((cells) => {
    if (stamps.read(cells) !== 'fine' || (date !== undefined && stamps.date !== date)) return true;
    const held = columns.values.filter(({ index }) => !isMissingWord(cells.text(index)));
    for (const { index } of held) {
      const key = [cells.text(columns.roles.station ?? cells.count), stamps.date, date ?? stamps.seconds, index].join();
      const earlier = seen.get(key);
      if (!earlier && seen.size < MOST_REMEMBERED) seen.set(key, { line: cells.line, cells: cells.all() });
      if (!earlier || earlier.cells[index] === cells.text(index)) continue;
      const time = date === undefined ? stamps.shown(cells) : isoDate(date, stamps.isMonth ? 'monthly' : 'daily');
      pair = { lines: [earlier.line, cells.line], first: earlier.cells, second: cells.all(), time };
      return false;
    }
    return true;
  });
  if (!pair) return undefined;
  const { lines, first, second, time } = pair;
  const { headers } = layout;
  const differing = headers.flatMap((_, index) =>
    first[index] !== second[index] && first[index] && second[index] ? [index] : [],
  );
  const unread = differing.filter((index) => columns.unread.includes(index));
  const both = (index: number, test: (cell: string) => unknown): boolean =>
    [first, second].every((row) => test(row[index]));
  const placeAt = unread.find((index) => partOf(headers[index]) === 'place');
  const causes: [role: string, what: string, index: number | undefined][] = [
    ['station', 'the station', placeAt],
    [
      'time',
      'the time of day',
      date === undefined
        ? undefined
        : unread.find((index) => both(index, (cell) => /:/.test(cell) && parseClock(cell))),
    ],
    ['station', 'the station', unread.find((index) => both(index, (cell) => !isNumber(cell)))],
    ['year', 'the year', unread.find((index) => time.startsWith('--') && both(index, (cell) => /^\d{4}$/.test(cell)))],
    [
      'time',
      'the hour',
      unread.find(
        (index) =>
          date !== undefined && /h|t/i.test(headers[index]) && both(index, (cell) => /^(\d\d?|\d\d?00)$/.test(cell)),
      ),
    ],
    ['station', 'the station', differing.find((index) => coordinateNamed(headers[index]))],
    ['station', 'the station', unread.find((index) => both(index, (cell) => /^\d+$/.test(cell)))],
  ];
  const [role, what, index] = causes.find(([, , at]) => at !== undefined) ?? [];
  if (index === undefined && date !== undefined) return undefined;
  const cause =
    index === undefined
      ? 'Give each station a file of its own, or add a column for the station.'
      : `They differ in the column "${headers[index]}" (${first[index]} and ${second[index]}), which may be ${what}.`;
  return {
    error: refusal(
      'repeated-times',
      `${file}: many rows share their time, such as line ${lines[0]} and line ${lines[1]} (${time}). ${cause}`,
      role === undefined || index === undefined ? [] : [columnFix(role, headerOrNumber(headers, index))],
    ),
    placeAt: columns.roles.station === undefined ? placeAt : undefined,
  };
}
