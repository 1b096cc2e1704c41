import type { Notify } from '../../common/diagnostics/diagnostic.js';
import { roleOf } from '../headers/names.js';
import { monthIn, yearIn } from '../headers/title.js';
import { columnFix, notData, refusal, remark } from '../messages.js';
import { stemOf } from '../source.js';
import { calendarDay, clockOfHours, fullYear, ordinalDay, parseClock, splitStamp, unixSeconds } from '../text/dates.js';
import { isNumber } from '../text/numbers.js';
import { monthNamed } from '../vocabulary/months.js';
import type { Columns } from './columns.js';
import { looksLikeDate } from './find-table.js';
import { mostCells, type Sheet } from './rows.js';

export type Roles = Columns['roles'];

const FIRST_ROWS = 20;

/** The year, month and day that no header names: columns side by side, whose numbers make dates that advance evenly. */
function partsByValues({ sample }: Sheet, roles: Roles, free: readonly number[]): Roles | undefined {
  const holds = (index: number, low: number, high: number): boolean =>
    mostCells(sample, index, (cell) => /^\d+(\.0+)?$/.test(cell) && Number(cell) >= low && Number(cell) <= high, 0.9);
  const year = roles.year ?? free.find((index) => holds(index, 1800, 2100));
  if (year === undefined || roles.doy !== undefined) return undefined;
  const near = (named: number | undefined, high: number): number[] =>
    named === undefined ? free.filter((at) => at !== year && Math.abs(at - year) <= 2 && holds(at, 1, high)) : [named];
  const [months, days] = [near(roles.month, 12), near(roles.day, 366)];
  const candidates: Roles[] = [
    ...months.flatMap((month) => days.filter((day) => day !== month).map((day) => ({ year, month, day }))),
    ...(roles.month === undefined ? days.filter((at) => !holds(at, 1, 12)).map((doy) => ({ year, doy })) : []),
    ...(roles.day === undefined ? months.map((month) => ({ year, month })) : []),
  ];
  return candidates.find(({ month, day, doy }) => {
    const dates = sample.map((row) => {
      const [y, m, d] = [year, month, day ?? doy].map((at) =>
        at === undefined ? undefined : Number(row[at]),
      ) as number[];
      return (doy === undefined ? calendarDay(fullYear(y), m, d) : ordinalDay(fullYear(y), d)).date;
    });
    const steps = dates
      .slice(1)
      .map((date, at) => Math.abs(date - dates[at]))
      .filter((step) => step !== 0);
    const even = steps.filter((step) => ((day ?? doy) === undefined ? step >= 28 && step <= 31 : step === 1));
    return even.length >= Math.max(2, 0.8 * steps.length);
  });
}

function dayRoles(sheet: Sheet, roles: Roles, free: readonly number[]): Roles | undefined {
  const { sample, layout } = sheet;
  const top = sample.slice(0, FIRST_ROWS);
  const holdsDates = (index: number | undefined): boolean =>
    index !== undefined && top.some((row) => looksLikeDate(row[index] ?? ''));
  const holdsMonths = (index: number | undefined): boolean => index !== undefined && mostCells(top, index, monthNamed);
  const { date, year, doy, time } = roles;
  // "Day" may be the day of the week, beside a "Date" that is the day of the month.
  const days = [roles.day, holdsDates(date) ? undefined : date].filter((index) => index !== undefined);
  const day = days.find((index) => mostCells(top, index, (cell) => /^\d/.test(cell))) ?? roles.day;
  const month = roles.month ?? (layout.roles ? undefined : [date, time, ...free].find(holdsMonths));
  if (layout.isWide && roles.day !== undefined && holdsDates(date)) return { date, day: roles.day };
  if (date !== undefined && (month === undefined || holdsDates(date))) return { date };
  const dated = [roles.day, month, time].find(holdsDates);
  if (dated !== undefined) return { date: dated };
  if (year !== undefined && month !== undefined && day !== undefined) return { year, month, day };
  const parts =
    layout.roles || free.some(holdsDates) ? undefined : partsByValues(sheet, { ...roles, month, day }, free);
  if (parts) return parts;
  if (year !== undefined && (doy ?? day) !== undefined) return { year, doy: doy ?? day };
  const unnamed = free.find(holdsDates);
  if (unnamed !== undefined) return { date: unnamed };
  if (month !== undefined) return { year, month, day };
  if (doy !== undefined) return { doy };
  if (roles.day !== undefined && mostCells(sample, roles.day, (cell) => /^\d{1,3}$/.test(cell)))
    return sample.some((row) => Number(row[roles.day ?? 0]) > 31) ? { doy: roles.day } : { day: roles.day };
  const isUnix = (index: number): boolean =>
    /unix|epoch|time|^(dt|ts)$/i.test(layout.headers[index]) && mostCells(top, index, unixSeconds);
  const last = free.find(isUnix) ?? day ?? time;
  return last === undefined ? undefined : { date: last };
}

/** A column with any header that steps evenly through the day while the date stays the same. */
function clockByValues({ sample }: Sheet, dayColumns: readonly number[], free: readonly number[]): number | undefined {
  const dayOf = (row: readonly string[]): string => dayColumns.map((index) => row[index]).join();
  const sameDay = sample.flatMap((row, at) => (at > 0 && dayOf(row) === dayOf(sample[at - 1]) ? [at] : []));
  if (sameDay.length < sample.length / 3) return undefined;
  return free.find((index) => {
    const seconds = sample.map(
      (row) => parseClock(row[index]?.replace(/^\d\d?[.,]\d+$/, clockOfHours) ?? '')?.seconds ?? Number.NaN,
    );
    const steps = sameDay.map((at) => Math.abs(seconds[at] - seconds[at - 1])).sort((a, b) => a - b);
    const step = steps[steps.length >> 1];
    if (!(step > 0) || steps.filter((one) => one === step).length < 0.8 * steps.length) return false;
    // Plain numbers may count stations, so they must fill a whole day.
    const hours = new Set(seconds.filter(Number.isFinite).map((one) => Math.floor(one / 3600) % 24));
    return mostCells(sample, index, (cell) => !isNumber(cell)) || (hours.size === 24 && !seconds.some(Number.isNaN));
  });
}

/** The columns that tell a row's time, judged by their names and then by their first cells. Undefined where none does. */
export function timeRoles(sheet: Sheet, { roles, unread, chosen }: Columns): Roles | undefined {
  const { file, sample, layout } = sheet;
  const day = dayRoles(sheet, roles, unread);
  if (!day) return undefined;
  const dayColumns = Object.values(day).filter((index) => index !== undefined);
  for (const index of layout.roles ? [] : dayColumns.filter((one) => !chosen.includes(one))) {
    const header = layout.headers[index];
    const twin = layout.headers.findIndex((other, at) => at !== index && other === header && unread.includes(at));
    if (roleOf(header) && twin >= 0 && sample.some((row) => row[twin] && row[twin] !== row[index])) {
      throw refusal(
        'two-date-columns',
        `${file}: the columns ${index + 1} and ${twin + 1} are both headed "${header}", and they differ. Put each table in a file of its own.`,
        [index, twin].map((at) => columnFix(roleOf(header) ?? '', at + 1)),
      );
    }
  }
  const { time, hour, minute } = roles;
  const top = sample.slice(0, FIRST_ROWS);
  const meridiem =
    roles.meridiem ?? unread.find((index) => mostCells(top, index, (cell) => /^[ap]\.? ?m\.?$/i.test(cell), 1));
  if (
    time !== undefined &&
    !dayColumns.includes(time) &&
    top.some((row) => parseClock(row[time]?.replace(/[.,]\d+$/, '') ?? ''))
  )
    return {
      ...day,
      meridiem,
      ...(minute !== undefined && mostCells(top, time, isNumber) ? { hour: time, minute } : { time }),
    };
  if (hour !== undefined) return { ...day, hour, minute, meridiem };
  if (layout.roles || (day.date !== undefined && top.some((row) => splitStamp(row[day.date ?? 0] ?? '')[1])))
    return day;
  const keys = roles.station === undefined ? dayColumns : [...dayColumns, roles.station];
  const clock = clockByValues(
    sheet,
    keys,
    unread.filter((index) => !dayColumns.includes(index)),
  );
  return clock === undefined ? day : { ...day, time: clock };
}

/** The year, and for a column of days alone the month, that no column holds: from the sheet's name, the title or the file's name. */
export function periodOfTable(
  { file, name: sheet = '', layout }: Sheet,
  roles: Roles,
  notify?: Notify,
): { year?: number; month?: number } {
  if (roles.date !== undefined || roles.year !== undefined) return {};
  const stem = stemOf(file);
  const hasDays = (roles.day ?? roles.doy) !== undefined;
  const needsMonth = roles.day !== undefined && roles.month === undefined;
  // Twelve months are of one year only where a name is that year and nothing else.
  const places = hasDays
    ? [[sheet], layout.preamble ?? [], [stem]]
    : [[sheet], [stem]].filter(([name]) => isNumber(name));
  const periods = places.map((texts): { year?: number; month?: number } =>
    needsMonth ? (monthIn(texts) ?? {}) : { year: yearIn(texts) },
  );
  const period = periods.find(({ year }) => year !== undefined);
  const lacking = needsMonth ? 'year and month' : 'year';
  if (period)
    notify?.(
      remark(
        'period-from-title',
        file,
        `no column holds the ${lacking}, so the title or name gives ${[period.year, period.month ?? []].flat().join('-')}`,
      ),
    );
  else if (hasDays) throw notData('no-year', `${file} has days, but no ${lacking}. Add a column for that.`);
  return period ?? {};
}
