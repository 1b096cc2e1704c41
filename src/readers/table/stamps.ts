import { civilDate, dateOf } from '../../data/calendar.js';
import type { Fix } from '../messages.js';
import { refusal, remark } from '../messages.js';
import type { Choice } from '../plan.js';
import { firstChoice } from '../plan.js';
import type { Cells } from '../text/cells.js';
import { describeOrder, settleOrder, unsettled } from '../text/date-order.js';
import {
  calendarDay,
  clockOfHours,
  type DateOrder,
  type Day,
  fullYear,
  monthWithNoYear,
  ordinalDay,
  PIVOT_YEAR,
  parseClock,
  parseDay,
  possibleOrders,
  splitStamp,
  unixSeconds,
} from '../text/dates.js';
import { monthNamed } from '../vocabulary/months.js';
import type { ReadOptions } from './options.js';
import type { Sample } from './rows.js';
import { mostCells, type Sheet } from './rows.js';
import { periodOfTable, type Roles } from './time-columns.js';

const POINT = 46;
const HYPHEN = 45;

/** An empty year or month is that of the row above, where the row then follows within so many days. */
const MOST_DAYS_CARRIED = 62;
const LATE_EVENING = 22 * 3600;

/** What holds for all the times of a table. */
interface TimeFormat {
  /** Those of a table that has no column for them. */
  readonly year?: number;
  readonly month?: number;
  /** The day of the year has the time as its fraction. */
  readonly hasDayFraction?: boolean;
  /** Turns a time that is a plain number into one with a colon. */
  readonly asClock?: (text: string) => string;
}

/** How a column writes half past ten as a number: as 1030, as 10.5 or as 10.30. */
function numberClock(sample: Sample, index: number): TimeFormat['asClock'] {
  if (mostCells(sample, index, (cell) => /^\d{3,4}$/.test(cell), 0.2)) return (text) => text.padStart(4, '0');
  // A day of minutes opens with an hour of one and two digits.
  if (mostCells(sample, index, (cell) => /^\d\d$/.test(cell) && Number(cell) > 24, 0.2))
    return (text) => text.padStart(4, '0');
  if (!mostCells(sample, index, (cell) => /^\d\d?[.,]\d+$/.test(cell), 0.2)) return undefined;
  const parts = sample.map((row) => Number(`0.${/[.,](\d+)$/.exec(row[index] ?? '')?.[1] ?? 0}`));
  const isMinutes =
    parts.every((part) => part < 0.6) && parts.some((part) => part > 0 && part !== 0.5 && part !== 0.25);
  return isMinutes ? (text) => Number(text.replace(',', '.')).toFixed(2).replace('.', ':') : clockOfHours;
}

/** Reads the time of one row after another. */
export class StampReader {
  date = 0;
  isMonth = false;
  /** Since midnight; NaN where the row has no time of day. */
  seconds = Number.NaN;
  /** Hours ahead of UTC, where the row says. */
  offset?: number;
  /** The row has a year and a month, and a day up to 31 that this month lacks. */
  isPastMonthsEnd = false;
  /** Some row had its year or month from the row above. */
  hasCarried = false;
  /** Some day ended with a row at 00:00 of its own date. */
  hasLateMidnight = false;
  private firstSeconds?: number;
  private lastTime = Number.NaN;
  private last?: { readonly year: number; readonly month: number; readonly date: number };
  private dayText = '\n';
  private day?: Day;

  constructor(
    private readonly roles: Roles,
    private readonly parse: (text: string) => Day | undefined,
    private readonly format: TimeFormat = {},
  ) {}

  /** A reader like this one that has seen no row. */
  restarted(): StampReader {
    return new StampReader(this.roles, this.parse, this.format);
  }

  /** The cells that it reads, for a message. */
  shown(cells: Cells): string {
    return Object.values(this.roles)
      .flatMap((index) => (index === undefined ? [] : [cells.text(index)]))
      .join(' ')
      .trim();
  }

  /** `impossible` is for a date that the calendar lacks, and `none` for text that is no date at all. */
  read(cells: Cells): 'fine' | 'impossible' | 'none' {
    const { date, day, doy, time, hour, meridiem } = this.roles;
    this.seconds = Number.NaN;
    let clock = '';
    if (date !== undefined && day === undefined && this.readIso(cells, date)) this.isMonth = false;
    else {
      if (date === undefined) this.day = this.fromParts(cells);
      else clock = this.fromText(cells.text(date));
      if (date !== undefined && day !== undefined) this.day = this.inMonth(Number(cells.text(day)));
      if (!this.day) return 'none';
      if (Number.isNaN(this.day.date)) return 'impossible';
      this.date = this.day.date;
      this.isMonth = this.day.isMonth ?? false;
    }
    if (time !== undefined) clock = cells.text(time);
    else if (hour !== undefined) clock = this.clockFromParts(cells, hour);
    else if (doy !== undefined && this.format.hasDayFraction)
      clock = clockOfHours(String(24 * (this.number(cells, doy) % 1)));
    if (clock === '') return 'fine';
    clock = this.format.asClock?.(clock) ?? clock;
    const parsed = parseClock(meridiem === undefined ? clock : `${clock} ${cells.text(meridiem)}`);
    if (!parsed) return 'impossible';
    this.firstSeconds ??= parsed.seconds;
    const sinceMidnight = this.lastTime - 86_400 * this.date;
    const isLate =
      parsed.seconds === 0 && this.firstSeconds > 0 && sinceMidnight >= LATE_EVENING && sinceMidnight <= 86_400;
    this.hasLateMidnight ||= isLate;
    this.seconds = isLate ? 86_400 : parsed.seconds;
    this.lastTime = 86_400 * this.date + this.seconds;
    this.offset = parsed.offset;
    return 'fine';
  }

  /** The commonest form, read without making a string. Days past the 28th take the long way, which checks them. */
  private readIso({ source, starts, ends, count }: Cells, column: number): boolean {
    const start = starts[column];
    if (column >= count || ends[column] - start !== 10) return false;
    let digits = 0;
    for (let at = 0; at < 10; at++) {
      const code = source.charCodeAt(start + at);
      if (at === 4 || at === 7 ? code !== HYPHEN : code < 48 || code > 57) return false;
      if (code !== HYPHEN) digits = 10 * digits + code - 48;
    }
    const year = Math.floor(digits / 10_000);
    const month = Math.floor(digits / 100) % 100;
    const day = digits % 100;
    if (year < 1800 || year > 2200 || month < 1 || month > 12 || day < 1) return false;
    this.date = dateOf(year, month, day);
    return day <= 28 || this.date < dateOf(year, month + 1, 1);
  }

  /** Sets the day, and returns the text of the time. A logger repeats each date, which is parsed once. */
  private fromText(text: string): string {
    const { length } = this.dayText;
    if (text.startsWith(this.dayText)) {
      if (text.length === length) return '';
      if (text[length + 3] === ':' && (text[length] === ' ' || text[length] === 'T')) return text.slice(length + 1);
    }
    const [dayText, clock] = splitStamp(text);
    [this.dayText, this.day] = [dayText || '\n', this.parse(dayText)];
    return clock;
  }

  /** A day of the month that the date names, in a table with days across. */
  private inMonth(day: number): Day | undefined {
    this.dayText = '\n';
    if (!this.day || Number.isNaN(this.day.date)) return this.day;
    const { year, month } = civilDate(this.day.date);
    return this.dayIn(year, month, day);
  }

  private dayIn(year: number, month: number, day?: number): Day {
    const found = calendarDay(year, month, day);
    this.isPastMonthsEnd =
      Number.isNaN(found.date) &&
      day !== undefined &&
      day > 28 &&
      day <= 31 &&
      !Number.isNaN(calendarDay(year, month).date);
    return found;
  }

  private number(cells: Cells, column: number): number {
    const plain = column < cells.count ? cells.plainNumber(column, POINT) : Number.NaN;
    return Number.isNaN(plain)
      ? Number(
          cells
            .text(column)
            .replace(',', '.')
            .replace(/[年月日년월일]$/, '') || 'x',
        )
      : plain;
  }

  private fromParts(cells: Cells): Day | undefined {
    const { roles, last } = this;
    this.isPastMonthsEnd = false;
    let year = roles.year === undefined ? this.format.year : fullYear(this.number(cells, roles.year));
    if (roles.doy !== undefined) {
      const doy = this.number(cells, roles.doy);
      return year === undefined || Number.isNaN(year + doy)
        ? undefined
        : ordinalDay(year, this.format.hasDayFraction ? Math.floor(doy) : doy);
    }
    const monthAt = roles.month ?? 0;
    let month = this.format.month ?? this.number(cells, monthAt);
    if (Number.isNaN(month)) month = monthNamed(cells.text(monthAt)) || Number.NaN;
    if (year === undefined) return Number.isNaN(month) ? undefined : monthWithNoYear(month);
    const day = roles.day === undefined ? undefined : this.number(cells, roles.day);
    const isCarried = Number.isNaN(year + month);
    if (isCarried && last) {
      if (Number.isNaN(year) && cells.text(roles.year ?? 0) === '') year = last.year;
      if (day !== undefined && cells.text(monthAt) === '') month = last.month;
    }
    if (Number.isNaN(year + month + (day ?? 0))) return undefined;
    const found = this.dayIn(year, month, day);
    if (isCarried && last && !this.isPastMonthsEnd) {
      if (!(found.date >= last.date && found.date - last.date <= MOST_DAYS_CARRIED)) return undefined;
      this.hasCarried = true;
    }
    if (found.date !== last?.date && !Number.isNaN(found.date)) this.last = { year, month, date: found.date };
    return found;
  }

  private clockFromParts(cells: Cells, hour: number): string {
    const { minute } = this.roles;
    return minute === undefined ? cells.text(hour) : `${cells.text(hour)}:${cells.text(minute).padStart(2, '0')}`;
  }
}

function orderInHeader(header: string): DateOrder | undefined {
  const [found] = /\b(d+\W+m+\W+y+|m+\W+d+\W+y+|y+\W+m+\W+d+)\b/i.exec(header) ?? [];
  return (found && ({ d: 'dmy', m: 'mdy', y: 'ymd' } as const)[found[0].toLowerCase() as 'd' | 'm' | 'y']) || undefined;
}

async function orderOf(
  { file, layout, settings, rows, sample }: Sheet,
  column: number,
): Promise<Choice<DateOrder> | undefined> {
  const texts: string[] = [];
  const add = (cell: string): void => {
    const [day] = splitStamp(cell);
    if (day !== texts.at(-1) && possibleOrders(day).length > 0) texts.push(day);
  };
  for (const row of sample) add(row[column] ?? '');
  if (texts.length === 0) return settings.date_order?.basis === 'given' ? settings.date_order : undefined;
  const [first] = texts;
  const stated =
    settings.date_order ??
    firstChoice({ stated: orderInHeader(`${layout.headers[column]} ${layout.units?.[column] ?? ''}`) });
  let order = stated?.value ?? settleOrder(texts, false);
  if (!order) {
    texts.length = 0;
    await rows.each((cells) => add(cells.text(column)));
    order = settleOrder(texts, true);
  }
  if (!order)
    throw unsettled(file, texts.find((one) => parseDay(one, 'dmy')?.date !== parseDay(one, 'mdy')?.date) ?? first);
  const century = possibleOrders(first).length > 2 ? `, with years from 19${PIVOT_YEAR} to 20${PIVOT_YEAR - 1}` : '';
  const evidence = !stated || century ? `dates such as ${first} are read ${describeOrder(order)}${century}` : undefined;
  return { value: order, basis: stated?.basis ?? 'inferred', evidence };
}

/** Seconds since 1970 are in UTC, where a local midnight may fall on the day before. */
function checkUnixDays({ file, sample, layout }: Sheet, column: number): void {
  const times = [...new Set(sample.flatMap((row) => unixSeconds(row[column] ?? '') ?? []))];
  const isDaily = times.every((time, at) => at === 0 || Math.abs(time - times[at - 1]) > 20 * 3600);
  if (!isDaily || times.every((time) => time % 86_400 <= 12 * 3600)) return;
  throw refusal(
    'ambiguous-unix-days',
    `${file}: the column "${layout.headers[column]}" counts seconds since 1970, and its days do not start at midnight in UTC, so their dates are not clear. Write them like 2019-07-04.`,
  );
}

/** The reader for this table's dates. Where they could be read in several orders, the whole column decides. */
export async function stampReader(sheet: Sheet, roles: Roles, options: ReadOptions): Promise<StampReader> {
  const { file, layout, settings, sample } = sheet;
  const clockAt = roles.minute === undefined ? (roles.time ?? roles.hour) : undefined;
  const format = {
    ...periodOfTable(sheet, roles, options.notify),
    asClock: clockAt === undefined ? undefined : numberClock(sample, clockAt),
    hasDayFraction: roles.doy !== undefined && mostCells(sample, roles.doy, (cell) => /[.,]\d*[1-9]/.test(cell), 0.4),
  };
  if (layout.parseDay) return new StampReader(roles, layout.parseDay, format);
  settings.date_order = roles.date === undefined ? undefined : await orderOf(sheet, roles.date);
  const order = settings.date_order?.value;
  const first = roles.date === undefined ? undefined : sample.map((row) => row[roles.date ?? 0] ?? '').find(Boolean);
  if (roles.date !== undefined) checkUnixDays(sheet, roles.date);
  const isSerial = /^\d{5}([.,]\d+)?$/.test(first ?? '');
  if (isSerial)
    options.notify?.(
      remark('serial-dates', file, `dates such as ${first} are read as a spreadsheet's day numbers, from 1900`),
    );
  const parse = (cell: string): Day | undefined => {
    if (!order && possibleOrders(cell).length > 0) {
      const fixes = possibleOrders(cell).map((value): Fix => [{ option: 'date_order', value }]);
      throw refusal('ambiguous-dates', `${file}: the date ${cell} is spelt unlike those before it.`, fixes);
    }
    return /^\d{5}$/.test(cell) && !isSerial ? undefined : parseDay(cell, order);
  };
  return new StampReader(roles, parse, format);
}
