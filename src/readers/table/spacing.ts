import { civilDate, dateOf, isoDate } from '../../data/calendar.js';
import { missingColumn } from '../../data/dataset.js';
import { isAuxiliary } from '../../data/variables.js';
import { columnFix, refusal } from '../messages.js';
import { isRadiation } from '../units/spread.js';
import { type Rows, SAMPLE_ROWS } from './rows.js';
import type { Series } from './series.js';
import type { StampReader } from './stamps.js';

export interface Interval {
  /** The usual seconds between a station's rows. */
  readonly step: number;
  /** The time of day of the first row, in seconds. */
  readonly first: number;
}

/** Whether rows are close enough to be summed into hours. */
export function isLogger(interval?: Interval): boolean {
  return interval !== undefined && interval.step <= 3600;
}

/** Undefined where rows are a day or more apart. */
export async function intervalOf(
  rows: Rows,
  stamps: StampReader,
  stationAt: number | undefined,
): Promise<Interval | undefined> {
  const last = new Map<string, number>();
  const steps: number[] = [];
  let first: number | undefined;
  let clockless = 0;
  await rows.each((cells) => {
    if (stamps.read(cells) !== 'fine') return true;
    if (Number.isNaN(stamps.seconds)) return ++clockless < SAMPLE_ROWS;
    first ??= stamps.seconds;
    const station = stationAt === undefined ? '' : cells.text(stationAt);
    const time = 86_400 * stamps.date + stamps.seconds;
    const step = Math.abs(time - (last.get(station) ?? time));
    if (step > 0) steps.push(step);
    last.set(station, time);
    return steps.length < SAMPLE_ROWS;
  });
  const step = steps.sort((a, b) => a - b)[steps.length >> 1];
  return step === undefined || step > 20 * 3600 ? undefined : { step, first: first ?? 0 };
}

function monthOf(date: number): number {
  const { year, month } = civilDate(date);
  return 12 * year + month;
}

/** How many steps a series has, and how many are about a month. Undefined where a month has two dates. */
function monthlySteps({ dates }: Series): { all: number; monthly: number } | undefined {
  const byMonth = new Map<number, number>();
  for (const date of dates) {
    const month = monthOf(date);
    if ((byMonth.get(month) ?? date) !== date) return undefined;
    byMonth.set(month, date);
  }
  const monthly = [...byMonth].filter(
    ([month, date]) => Math.abs((byMonth.get(month + 1) ?? 0) - date - 30) <= 7,
  ).length;
  return { all: byMonth.size - 1, monthly };
}

/** A month may be dated on any of its days, such as the first, the 15th or the last. */
export function asMonths(all: readonly Series[]): Series[] | undefined {
  const steps = all.map((series) => (series.isMonthly ? undefined : monthlySteps(series)));
  const isRegular = (some: typeof steps, fewest: number): boolean => {
    const total = (key: 'all' | 'monthly'): number => some.reduce((sum, one) => sum + (one?.[key] ?? Number.NaN), 0);
    return total('monthly') >= Math.max(fewest, 0.6 * total('all'));
  };
  const isWhole = isRegular(steps, 2);
  const months = all.map((series, at) =>
    isWhole || isRegular([steps[at]], 5)
      ? {
          ...series,
          isMonthly: true,
          dates: series.dates.map((date) => dateOf(civilDate(date).year, civilDate(date).month)),
        }
      : series,
  );
  return months.some((series, at) => series !== all[at]) ? months : undefined;
}

const AMOUNTS: readonly string[] = ['rain', 'sunshine', 'radiation', 'satellite', 'diffuse'];

function dayValues(series: Series, name: string, days: readonly number[][]): Float64Array {
  const column = series.columns.get(name) as Float64Array;
  const readings = days.map((rows) => rows.map((row) => column[row]).filter(Number.isFinite));
  // A day's total may be written on each of its rows.
  const several = readings.filter((values) => values.length > 1 && values.some(Boolean));
  const isRepeated = several.length >= 3 && several.every((values) => values.every((value) => value === values[0]));
  if (isRadiation(name) && several.length > 0 && !isRepeated) {
    if (isAuxiliary(name)) return missingColumn(days.length);
    throw refusal(
      'radiation-too-sparse',
      `${series.file}: its rows are more than an hour apart, and ${isoDate(series.dates[days[readings.indexOf(several[0])][0]])} has several values of ${name}, which do not give the day's total. Give hourly or daily rows.`,
      [columnFix(name, 'none')],
    );
  }
  return Float64Array.from(readings, (values, at) => {
    if (isRepeated || values.length === 0) return values[0] ?? Number.NaN;
    const around = readings.slice(Math.max(0, at - 3), at + 4).map(({ length }) => length);
    const usual = around.sort((a, b) => a - b)[around.length >> 1];
    if (values.length < (AMOUNTS.includes(name) ? usual : 0.8 * usual)) return Number.NaN;
    if (name === 'tmax' || name === 'tmin') return (name === 'tmax' ? Math.max : Math.min)(...values);
    const total = values.reduce((sum, value) => sum + value, 0);
    return Math.round((1e9 * total) / (AMOUNTS.includes(name) ? 1 : values.length)) / 1e9;
  });
}

/** Days from a few rows each: the extremes, the sums and the means. A day with fewer readings than those around it has none. */
export function mergedDays(series: Series): Series {
  const byDate = new Map<number, number[]>();
  series.dates.forEach((date, row) => {
    if (!byDate.get(date)?.push(row)) byDate.set(date, [row]);
  });
  const days = [...byDate.values()];
  return {
    ...series,
    dates: Int32Array.from(byDate.keys()),
    lines: Int32Array.from(days, ([row]) => series.lines[row]),
    columns: new Map([...series.columns.keys()].map((name) => [name, dayValues(series, name, days)])),
  };
}
