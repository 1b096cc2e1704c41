import { dayOfYear } from '../../data/calendar.js';
import { sum } from '../../numeric/vector.js';
import { declination, radians } from '../../solar/geometry.js';
import { FILLED_COLUMN, type Series } from '../table/series.js';
import type { Site } from '../text/coordinates.js';
import { isRadiation } from '../units/spread.js';
import type { Unit } from '../units/units.js';
import { FIELDS, HIGHEST, type HourlySums, INTEGRAL, LOWEST, SECONDS, TOTAL } from './hourly-sums.js';

/** A day's radiation and sunshine are missing where more than this share of its clear-sky energy has no reading. */
const MOST_DAYLIGHT_LOST = 0.1;
const FEWEST_HOURS = { rain: 22.5, other: 20 } as const;
/** A clock whose noon is further than this many hours from the sun's is not local. */
const MOST_LOCAL_HOURS = 3;
/** Cosines of the zenith angle: below the first an hour adds next to nothing, and below the second it is night. */
const [LOW_SUN, DEEP_NIGHT] = [0.05, -0.3];

/** One file's hours, with the unit of each variable. */
export interface LoggerFile {
  readonly file: string;
  readonly sums: HourlySums;
  readonly units: ReadonlyMap<string, Unit>;
}

/** One hour of one variable, in tidy units. `level` is a mean, or for an amount what the whole hour would hold. */
interface Hour {
  readonly share: number;
  readonly level: number;
  readonly lowest: number;
  readonly highest: number;
}

const AMOUNTS: readonly string[] = ['radiation', 'satellite', 'diffuse', 'sunshine', 'rain'];

/** An hour of the clock, counted from 1970, over all files: one may end, and the next begin, within it. */
function hourOf(files: readonly LoggerFile[], name: string, hour: number): Hour | undefined {
  let [seconds, weighted, lowest, highest] = [0, 0, Infinity, -Infinity];
  for (const { sums, units } of files) {
    const own = hour + Math.round((sums.offset ?? 0) - (files[0].sums.offset ?? sums.offset ?? 0));
    const [day, index] = [sums.days.get(Math.floor(own / 24)), sums.names.indexOf(name)];
    const at = ((own - 24 * Math.floor(own / 24)) * sums.names.length + index) * FIELDS;
    if (!day || index < 0 || day[at + SECONDS] === 0) continue;
    const { factor = 1, offset = 0, per } = units.get(name) ?? {};
    if (!AMOUNTS.includes(name)) weighted += factor * day[at + INTEGRAL] + offset * day[at + SECONDS];
    else weighted += factor * (per === 'power' ? day[at + INTEGRAL] / 24 : 3600 * day[at + TOTAL]);
    seconds += day[at + SECONDS];
    lowest = Math.min(lowest, factor * day[at + LOWEST] + offset);
    highest = Math.max(highest, factor * day[at + HIGHEST] + offset);
  }
  return seconds > 0 ? { share: Math.min(1, seconds / 3600), level: weighted / seconds, lowest, highest } : undefined;
}

/** The hour of the clock at which the sun is highest: from the place where possible, else from the radiation. */
function noonOf(files: readonly LoggerFile[], dates: readonly number[], { longitude }: Site): number | undefined {
  const { offset } = files[0].sums;
  if (offset !== undefined && longitude !== undefined) return (((12 - longitude / 15 + offset) % 24) + 24) % 24;
  let [x, y] = [0, 0];
  for (const date of dates.filter((_, at) => at % Math.ceil(dates.length / 400) === 0)) {
    const hours = Array.from({ length: 24 }, (_, hour) => hourOf(files, 'radiation', 24 * date + hour));
    // Half a day of readings would pull the middle of the day towards itself.
    const trust = hours.every(Boolean) ? 1 : 1e-6;
    hours.forEach((own, hour) => {
      x += trust * (own?.level ?? 0) * Math.cos(((hour + 0.5) * Math.PI) / 12);
      y += trust * (own?.level ?? 0) * Math.sin(((hour + 0.5) * Math.PI) / 12);
    });
  }
  return x === 0 && y === 0 ? undefined : ((Math.atan2(y, x) * 12) / Math.PI + 24) % 24;
}

/** The cosine of the zenith angle in the middle of each hour. Without a latitude, that of a long day. */
function sunHeights(date: number, noon: number, latitude: number | undefined): number[] {
  const [phi, delta] = [radians(latitude ?? 0), declination(dayOfYear(date), 'cooper')];
  const [level, swing] =
    latitude === undefined ? [0.2, 0.8] : [Math.sin(phi) * Math.sin(delta), Math.cos(phi) * Math.cos(delta)];
  return Array.from({ length: 24 }, (_, hour) => level + swing * Math.cos(((hour + 0.5 - noon) * Math.PI) / 12));
}

/** Hours without a reading are filled in the shape of a clear day, so that a gap never makes a day too low. */
function daylightTotal(hours: readonly (Hour | undefined)[], heights: readonly number[]): number {
  let [total, all, lost, absent] = [0, 0, 0, 0];
  hours.forEach((hour, at) => {
    const weight = Math.max(0, heights[at] - LOW_SUN);
    all += weight;
    lost += weight * (1 - (hour?.share ?? 0));
    if (!hour) absent += weight;
    else if (heights[at] > DEEP_NIGHT) total += Math.max(0, hour.level);
  });
  if (all === 0) return hours.filter(Boolean).length >= FEWEST_HOURS.other ? total : Number.NaN;
  return lost > MOST_DAYLIGHT_LOST * all ? Number.NaN : total / (1 - absent / all);
}

/** The mean of the hours, each counted by the height of the sun. */
function daylightMean(hours: readonly (Hour | undefined)[], heights: readonly number[]): number {
  const weights = hours.map((hour, at) => (hour ? Math.max(0, heights[at]) : 0));
  return sum(weights.map((weight, at) => weight * (hours[at]?.level ?? 0))) / sum(weights);
}

function dayValue(name: string, all: readonly (Hour | undefined)[], heights: readonly number[]): number {
  if (isRadiation(name) || name === 'sunshine') return daylightTotal(all, heights);
  if (name === FILLED_COLUMN) return daylightMean(all, heights);
  const hours = all.filter((hour) => hour !== undefined);
  const covered = sum(hours.map(({ share }) => share));
  if (covered < (name === 'rain' ? FEWEST_HOURS.rain : FEWEST_HOURS.other)) return Number.NaN;
  if (name === 'tmax') return Math.max(...hours.map(({ highest }) => highest));
  if (name === 'tmin') return Math.min(...hours.map(({ lowest }) => lowest));
  const total = sum(hours.map(({ share, level }) => share * level));
  return name === 'rain' ? total : total / covered;
}

/** The station's local days, from the hours of its logger files. `shift` is the hours that were added to the clock. */
export function loggerDays(files: readonly LoggerFile[], site: Site): Series & { shift: number } {
  const clockDates = [...new Set(files.flatMap(({ sums }) => [...sums.days.keys()]))].sort((a, b) => a - b);
  const noon = noonOf(files, clockDates, site) ?? 12;
  const isLocal = files[0].sums.offset !== 0 && Math.abs(noon - 12) <= MOST_LOCAL_HOURS;
  const shift = isLocal ? 0 : Math.round(12 - noon);
  const logged = new Set(files.flatMap(({ sums }) => sums.names));
  const names = [...new Set([...logged, ...(logged.has('tmean') ? ['tmax', 'tmin'] : [])])];
  const candidates = [...new Set(clockDates.flatMap((date) => [date, date + Math.sign(shift)]))].sort((a, b) => a - b);
  const days = candidates.flatMap((date) => {
    const own = files.filter(
      ({ sums }) => [-1, 0, 1].some((step) => sums.days.has(date + step)) || sums === files[0].sums,
    );
    const heights = sunHeights(date, noon + shift, site.latitude);
    const hoursOf = (name: string): (Hour | undefined)[] =>
      heights.map((_, hour) => hourOf(own, name, 24 * date + hour - shift));
    const values = names.map((name) => dayValue(name, hoursOf(logged.has(name) ? name : 'tmean'), heights));
    // A day that only the edge of the record reaches into is no day of it.
    const isCovered = [...logged].some((name) => hoursOf(name).filter(Boolean).length >= 6);
    return values.some(Number.isFinite) || isCovered ? [{ date, values }] : [];
  });
  return {
    file: files[0].file,
    isMonthly: false,
    dates: Int32Array.from(days, ({ date }) => date),
    lines: new Int32Array(days.length),
    columns: new Map(
      names.map((name, at) => [name, Float64Array.from(days, ({ values }) => Math.round(1e9 * values[at]) / 1e9)]),
    ),
    shift,
  };
}
