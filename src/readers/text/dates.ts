import { dateOf, daysInMonth, isLeapYear, PLACEHOLDER_YEAR } from '../../data/calendar.js';
import { monthNamed } from '../vocabulary/months.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** `date` is NaN where the text has the form of a date, but the calendar has no such day. */
export interface Day {
  readonly date: number;
  /** It names a month, and `date` is that month's first day. */
  readonly isMonth?: boolean;
}

export interface Clock {
  /** Since midnight; up to 86,400. */
  readonly seconds: number;
  /** Hours ahead of UTC, where the text says. */
  readonly offset?: number;
}

/** Two-digit years from this on are of the 1900s. */
export const PIVOT_YEAR = 45;
const [FIRST_YEAR, LAST_YEAR] = [1600, 2400];
/** The date that spreadsheets count from. */
const SERIAL_ZERO = dateOf(1899, 12, 30);

/** Thailand counts the years of the Buddhist era. */
const [FIRST_BUDDHIST_YEAR, BUDDHIST_ERA] = [2443, 543];

export function fullYear(year: number, pivot: number = PIVOT_YEAR): number {
  if (year >= FIRST_BUDDHIST_YEAR && year < FIRST_BUDDHIST_YEAR + 200) return year - BUDDHIST_ERA;
  return year >= 100 ? year : year + (year < pivot ? 2000 : 1900);
}

function isWithin(value: number, low: number, high: number): boolean {
  return Number.isInteger(value) && value >= low && value <= high;
}

export function calendarDay(year: number, month: number, day?: number): Day {
  const exists =
    isWithin(year, FIRST_YEAR, LAST_YEAR) && isWithin(month, 1, 12) && isWithin(day ?? 1, 1, daysInMonth(year, month));
  return { date: exists ? dateOf(year, month, day) : Number.NaN, isMonth: day === undefined };
}

export function monthWithNoYear(month: number): Day {
  return { date: isWithin(month, 1, 12) ? dateOf(PLACEHOLDER_YEAR, month) : Number.NaN, isMonth: true };
}

export function ordinalDay(year: number, doy: number): Day {
  const exists = isWithin(year, FIRST_YEAR, LAST_YEAR) && isWithin(doy, 1, isLeapYear(year) ? 366 : 365);
  return { date: exists ? dateOf(year) + doy - 1 : Number.NaN };
}

function fromDigits(text: string): Day | undefined {
  const part = (from: number, to?: number): number => Number(text.slice(from, to));
  if (text.length === 8) return calendarDay(part(0, 4), part(4, 6), part(6));
  if (text.length === 7) return ordinalDay(part(0, 4), part(4));
  if (text.length === 6) return calendarDay(part(0, 4), part(4));
  return text.length === 5 ? { date: SERIAL_ZERO + Number(text) } : undefined;
}

function withMonthName(parts: readonly string[], at: number): Day | undefined {
  const month = monthNamed(parts[at]);
  const [first, second] = parts.filter((_, index) => index !== at);
  if (month === 0 || ![first, second ?? '0'].every((part) => /^\d+$/.test(part))) return undefined;
  if (second === undefined)
    return at === 0 || first.length === 4 ? calendarDay(fullYear(Number(first)), month) : undefined;
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  return calendarDay(fullYear(Number(year)), month, Number(day));
}

/** The year before the first of each era, in Japan and Taiwan. */
const ERAS: Readonly<Record<string, number>> = { 昭和: 1925, 平成: 1988, 令和: 2018, 民國: 1911 };

function withCommonEra(text: string): string {
  return text.replace(/^(昭和|平成|令和|民國) ?(\d+|元)/, (_, era, year) => String(ERAS[era] + (Number(year) || 1)));
}

function partsOf(text: string): string[] {
  return text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b/i, '')
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .replace(/ del? |(?<=\d)er\b|\(.\)$|(星期|周|週).$|.요일$/g, ' ')
    .split(/[-–/.,\s年月日년월일]+|(?<=\d)(?=\p{L})|(?<=\p{L})(?=\d)/u)
    .filter(Boolean);
}

/** The orders in which a text such as 01/02/03 might be meant; none for a date that says its own. */
export function possibleOrders(text: string): DateOrder[] {
  const [, year] = /^\d{1,2}[-–/. ]+\d{1,2}[-–/. ]+(\d{4}|\d{1,2})$/.exec(text) ?? [];
  if (year === undefined) return [];
  return year.length === 4 ? ['dmy', 'mdy'] : ['dmy', 'mdy', 'ymd'];
}

/** A date without a time, in any usual spelling. Undefined for other text. */
export function parseDay(text: string, order: DateOrder = 'dmy'): Day | undefined {
  if (text.length > 40) return undefined;
  if (/^\d+(\.0+)?$/.test(text)) return fromDigits(text.replace(/\..*/, ''));
  if (/^--\d\d$/.test(text)) return monthWithNoYear(Number(text.slice(2)));
  // Statistical offices write a month as 1994M01.
  const parts = partsOf(withCommonEra(text.normalize('NFKC')).replace(/^(\d{4}) ?M(\d\d?)$/, '$1-$2'));
  if (parts.length < 2 || parts.length > 3) return undefined;
  const wordAt = parts.findIndex((part) => !/^\d+$/.test(part));
  if (wordAt >= 0) return withMonthName(parts, wordAt);
  const [a, b, c] = parts.map(Number);
  if (parts.length === 2) {
    if (/^\d{4}[.,]/.test(text)) return undefined;
    if (parts[0].length === 4) return parts[1].length === 3 ? ordinalDay(a, b) : calendarDay(a, b);
    return parts[1].length === 4 ? calendarDay(b, a) : undefined;
  }
  if (parts[0].length === 4 || (order === 'ymd' && parts[2].length < 4)) return calendarDay(fullYear(a), b, c);
  return order === 'mdy' ? calendarDay(fullYear(c), a, b) : calendarDay(fullYear(c), b, a);
}

const CLOCK =
  /^(\d{1,2}?)(?::?(\d\d)(?::(\d\d(?:[.,]\d+)?)|(\d\d))?)?\s*([ap](?:\.? ?m\.?)?)?\s*(z|utc|gmt)?\s*(?:([-+])(\d\d?):?(\d\d)?)?$/i;

/** 13h30, 13時30分 and 下午 1:30 in the spelling that CLOCK knows. */
function plainClock(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/^(上午|午前|오전)\s*(.*)/, '$2 am')
    .replace(/^(下午|午後|오후)\s*(.*)/, '$2 pm')
    .replace(
      /^(\d\d?) ?[h時时시] ?(?:(\d\d?)[分분]?)?/,
      (_, hour, minute = '0') => `${hour}:${minute.padStart(2, '0')}`,
    );
}

/** 13:30, 1330, 13, 1:30 pm, 13:30:00+01:00 and their kin. Undefined for other text. */
export function parseClock(text: string): Clock | undefined {
  const [, hour, minute = 0, second, packed, half, zone, sign, zoneHours, zoneMinutes = 0] =
    CLOCK.exec(text) ?? CLOCK.exec(plainClock(text)) ?? [];
  if (hour === undefined) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const seconds = 3600 * hours + 60 * Number(minute) + Math.round(Number((second ?? packed ?? '0').replace(',', '.')));
  if (seconds > 86_400 || Number(minute) > 59) return undefined;
  const offset = sign ? Number(`${sign}1`) * (Number(zoneHours) + Number(zoneMinutes) / 60) : zone ? 0 : undefined;
  return { seconds, offset };
}

/** Seconds or milliseconds since 1970, as seconds. From the year 2028 on they would look like a date and an hour. */
export function unixSeconds(text: string): number | undefined {
  const [, seconds] = /^([3-9]\d{8}|1[0-7]\d{8}|18[0-4]\d{7})(\d{3}|\.\d+)?$/.exec(text) ?? [];
  return seconds === undefined ? undefined : Number(seconds);
}

/** A time stamp cut into the text of its date and the text of its time, which may be empty. */
export function splitStamp(text: string): [day: string, clock: string] {
  const seconds = unixSeconds(text);
  if (seconds !== undefined) return splitStamp(new Date(1000 * seconds).toISOString());
  const match =
    /^(.*?\d[日일.]?),?[T\s_]+((?:[上下]午|午[前後]|오[전후])?\s*\d{1,2}:\d\d.*)$/.exec(text) ??
    /^(\d{8})[T :]?(\d\d(?::?\d\d){0,2}Z?)$/.exec(text) ??
    /^(\d{4}-\d\d-\d\d)[T ](\d\d)$/.exec(text) ??
    /^(.*[日일])\s*(\d\d?[時时시:].*)$/.exec(text);
  if (match) return [match[1], match[2]];
  const [, serial, fraction] = /^(\d{5})[.,](\d+)$/.exec(text) ?? [];
  if (fraction === undefined) return [text, ''];
  return [serial, clockOfHours(String(24 * Number(`.${fraction}`)))];
}

/** 10:30 for 10.5. */
export function clockOfHours(text: string): string {
  const minutes = Math.round(60 * Number(text.replace(',', '.')));
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
}
