import { civilDate, dayOfYear, daysInMonth } from '../../data/calendar.js';
import { missingColumn } from '../../data/dataset.js';
import type { Variable } from '../../data/variables.js';
import { mean } from '../../numeric/vector.js';
import { type Geometry, sunDay } from '../../solar/geometry.js';
import { DAYLIGHT_COLUMN, FILLED_COLUMN, type Series, SOURCE_COLUMN } from '../table/series.js';
import { HIGH_CODES } from '../text/numbers.js';
import type { Unit } from './units.js';

/** Radiation that no instrument measured travels under this name, beside SOURCE_COLUMN. */
export const MODELLED_COLUMN = '\0modelled';

/** No day has more, in tidy units. For a variable that is not here, 100. */
const MOST: Readonly<Partial<Record<Variable, number>>> = {
  radiation: 50,
  satellite: 50,
  diffuse: 50,
  sunshine: 24,
  rain: 900,
  pressure: 1100,
};
/** A trace of rain, in the data of the China Meteorological Administration. */
const TRACE_CODE = 32_700;
/** Missing, in oktas and in tenths. */
export const CLOUD_CODE = 99;
/** W/m² that a pyranometer may read for a minute, as the MJ/m² of a whole day. */
const BRIGHTEST_MOMENT = 170;

/** Whether a value such as 8888 or 9999 is a code for a missing one: it is where its unit makes it impossible. */
export function isHighCode(
  name: Variable,
  value: number,
  { label, factor, offset = 0, per }: Unit,
  isMoment: boolean = false,
): boolean {
  if (!HIGH_CODES.includes(value)) return false;
  const most = isMoment && per === 'power' ? BRIGHTEST_MOMENT : (MOST[name] ?? 100);
  // A wet month has less than nine of the wettest days, and an hour less than a seventh of the brightest day.
  const scale =
    per === 'month' ? (name === 'rain' ? 9 : 31) : isMoment && per !== 'power' && /J|Wh/.test(label) ? 0.14 : 1;
  return factor * value + offset > most * scale;
}

interface Place {
  readonly latitude?: number;
  readonly geometry: Geometry;
}

/** Of a day, or the mean of a month's days, in hours. */
function daylengthOf(date: number, isMonth: boolean, { latitude = Number.NaN, geometry }: Place): number {
  const { year, month } = civilDate(date);
  const length = isMonth ? daysInMonth(year, month) : 1;
  return mean(Array.from({ length }, (_, day) => sunDay(latitude, dayOfYear(date + day), geometry).daylength));
}

function convert(name: Variable, values: Float64Array, unit: Unit, series: Series, place: Place): void {
  const { factor, offset = 0, per } = unit;
  for (let row = 0; row < values.length; row++)
    if (values[row] >= 999 && isHighCode(name, values[row], unit)) values[row] = Number.NaN;
  if (name === 'rain') for (let row = 0; row < values.length; row++) if (values[row] === TRACE_CODE) values[row] = 0;
  if (name === 'cloud' && factor > 0.5)
    for (let row = 0; row < values.length; row++) if (values[row] === CLOUD_CODE) values[row] = Number.NaN;
  if (factor === 1 && offset === 0 && per !== 'month' && per !== 'daylength') return;
  // Daymet's W/m² is a mean over the daylight alone.
  const daylight = per === 'power' ? series.columns.get(DAYLIGHT_COLUMN) : undefined;
  for (let row = 0; row < values.length; row++) {
    let value = factor * values[row] + offset;
    if (daylight) value *= daylight[row] / 86_400;
    if (per === 'daylength') value *= daylengthOf(series.dates[row], series.isMonthly, place);
    if (per === 'month') value /= daysInMonth(civilDate(series.dates[row]).year, civilDate(series.dates[row]).month);
    // 23 tenths are 2.3, not 2.3000000000000003.
    values[row] = Math.round(1e9 * value) / 1e9 + 0;
  }
}

/** Converts a series to tidy units, in place. */
export function toTidyUnits(series: Series, units: ReadonlyMap<string, Unit>, place: Place): void {
  for (const [name, values] of series.columns) {
    const unit = units.get(name);
    if (unit) convert(name as Variable, values, unit, series, place);
  }
  series.columns.delete(DAYLIGHT_COLUMN);
}

/**
 * Moves radiation that was not measured into a column of its own. `sourceOf` names a row's source, and `sources`
 * collects the names that SOURCE_COLUMN then points to.
 */
export function separateModelled(
  { columns }: Series,
  sourceOf: (code: number | undefined, isMostlyFilled: boolean) => string,
  sources: string[],
): void {
  const [radiation, codes, filled] = ['radiation', SOURCE_COLUMN, FILLED_COLUMN].map((name) => columns.get(name));
  columns.delete(SOURCE_COLUMN);
  columns.delete(FILLED_COLUMN);
  if (!radiation || (!codes && !filled && sourceOf(undefined, false) === 'measured')) return;
  const [modelled, origins] = [missingColumn(radiation.length), missingColumn(radiation.length)];
  radiation.forEach((value, row) => {
    const source = sourceOf(codes?.[row], (filled?.[row] ?? 0) > 0.5) || 'unknown';
    if (Number.isNaN(value) || source.toLowerCase() === 'measured') return;
    origins[row] = sources.includes(source) ? sources.indexOf(source) : sources.push(source) - 1;
    [modelled[row], radiation[row]] = [value, Number.NaN];
  });
  if (origins.some(Number.isFinite)) columns.set(MODELLED_COLUMN, modelled).set(SOURCE_COLUMN, origins);
}
