import { difference, mean } from '../numeric/vector.js';
import { meanSaturation } from '../solar/evapotranspiration.js';
import { clearSky, type Geometry, radians, type SunDay, sunDay } from '../solar/geometry.js';
import { civilDate, dateOf, dayOfYear, daysInMonth, yearOf } from './calendar.js';
import { countPresent, firstRowFrom, missingColumn, type StationRecord } from './dataset.js';
import { type Derived, isDerived } from './variables.js';

type Derivation = (record: StationRecord) => Float64Array;

let lastSun: { readonly latitude: number; readonly geometry: Geometry; readonly days: readonly SunDay[] } | undefined;

/** The sun at a record's station, indexed by the day of the year. */
export function sunTable({ station: { latitude }, geometry }: StationRecord): readonly SunDay[] {
  if (lastSun?.latitude !== latitude || lastSun.geometry !== geometry)
    lastSun = { latitude, geometry, days: Array.from({ length: 367 }, (_, doy) => sunDay(latitude, doy, geometry)) };
  return lastSun.days;
}

function perRow(record: StationRecord, value: (row: number) => number): Float64Array {
  const values = new Float64Array(record.dates.length);
  for (let row = 0; row < values.length; row++) values[row] = value(row);
  return values;
}

function constant(record: StationRecord, value: number | undefined): Float64Array {
  return new Float64Array(record.dates.length).fill(value ?? Number.NaN);
}

function combined(record: StationRecord, a: string, b: string, value: (a: number, b: number) => number): Float64Array {
  const [first, second] = [variable(record, a), variable(record, b)];
  return perRow(record, (row) => value(first[row], second[row]));
}

function daysOfYear(record: StationRecord): Float64Array {
  const { dates } = record;
  if (record.resolution === 'monthly') return perRow(record, (row) => dayOfYear(dates[row]) + 14);
  const values = new Float64Array(dates.length);
  for (let row = 0; row < dates.length; ) {
    const year = yearOf(dates[row]);
    const dayZero = dateOf(year) - 1;
    for (const end = firstRowFrom(dates, dateOf(year + 1)); row < end; row++) values[row] = dates[row] - dayZero;
  }
  return values;
}

function sunColumn(record: StationRecord, key: keyof SunDay): Float64Array {
  const table = new Float64Array(sunTable(record).map((day) => day[key]));
  if (record.resolution === 'daily') {
    const values = daysOfYear(record);
    for (let row = 0; row < values.length; row++) values[row] = table[values[row] | 0];
    return values;
  }
  return perRow(record, (row) => {
    const { year, month } = civilDate(record.dates[row]);
    const first = dayOfYear(record.dates[row]);
    return mean(table.subarray(first, first + daysInMonth(year, month)));
  });
}

function relativeSunshine(record: StationRecord): Float64Array {
  const [values, day] = [variable(record, 'sunshine').slice(), variable(record, 'daylength')];
  for (let row = 0; row < values.length; row++) values[row] = day[row] > 0 ? values[row] / day[row] : values[row] * 0;
  return values;
}

function wetDays(record: StationRecord): Float64Array {
  // A month's mean rain does not tell how many of its days were wet.
  if (record.resolution === 'monthly') return missingColumn(record.dates.length);
  const values = variable(record, 'rain').slice();
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) values[row] = values[row] > 0 ? 1 : 0;
  return values;
}

const DERIVATIONS: Record<Derived, Derivation> = {
  year: (record) => perRow(record, (row) => yearOf(record.dates[row])),
  month: (record) => perRow(record, (row) => civilDate(record.dates[row]).month),
  doy: daysOfYear,
  latitude: (record) => constant(record, record.station.latitude),
  longitude: (record) => constant(record, record.station.longitude),
  altitude: (record) => constant(record, record.station.altitude),
  phi: (record) => constant(record, radians(record.station.latitude)),
  h0: (record) => sunColumn(record, 'h0'),
  daylength: (record) => sunColumn(record, 'daylength'),
  rso: (record) => combined(record, 'h0', 'altitude', clearSky),
  s: relativeSunshine,
  dt: (record) => difference(variable(record, 'tmax'), variable(record, 'tmin')),
  wet: wetDays,
};

/** Stand-ins for measured variables, used on the rows where they were not measured. */
const STAND_INS: ReadonlyMap<string, Derivation> = new Map<string, Derivation>([
  ['tmean', (record) => combined(record, 'tmax', 'tmin', (tmax, tmin) => (tmax + tmin) / 2)],
  [
    'vpd',
    (record) => {
      const [tmax, tmin, rh] = ['tmax', 'tmin', 'rh'].map((name) => variable(record, name));
      return perRow(record, (row) => meanSaturation(tmax[row], tmin[row]) * (1 - rh[row] / 100));
    },
  ],
]);

/** The measured variables and station facts behind each variable that is not simply read. */
const MADE_FROM: ReadonlyMap<string, readonly string[]> = new Map([
  ['s', ['sunshine']],
  ['dt', ['tmax', 'tmin']],
  ['wet', ['rain']],
  ['rso', ['altitude']],
  ['tmean', ['tmax', 'tmin']],
  ['vpd', ['tmax', 'tmin', 'rh']],
  ['longitude', ['longitude']],
  ['altitude', ['altitude']],
]);

/** What a station must supply for a variable: `dt` needs tmax and tmin, `h0` nothing. */
export function madeFrom(name: string): readonly string[] {
  return MADE_FROM.get(name) ?? (isDerived(name) ? [] : [name]);
}

function compute(record: StationRecord, name: string): Float64Array {
  const stored = record.columns.get(name);
  const standIn = STAND_INS.get(name);
  if (standIn && (!stored || countPresent(stored) < stored.length)) {
    const values = standIn(record);
    return stored ? perRow(record, (row) => (Number.isNaN(stored[row]) ? values[row] : stored[row])) : values;
  }
  return stored ?? (isDerived(name) ? DERIVATIONS[name](record) : missingColumn(record.dates.length));
}

const caches = new WeakMap<StationRecord, Map<string, Float64Array>>();
let cachedValues = 0;
const cachedRecords: StationRecord[] = [];
/** A large network is worked through station by station, and need not keep every derived column: 16 MB of them, or 128 MB. */
const MOST_CACHED_VALUES = { byStation: 2_000_000, pooled: 16_000_000 } as const;
let mostCachedValues: number = MOST_CACHED_VALUES.byStation;

/** Tells the cache that many stations are in use at once, so that it keeps more. */
export function expectPooledRows(): void {
  mostCachedValues = MOST_CACHED_VALUES.pooled;
}

/** A column of this record, computed once while memory allows. Callers must not change it. */
export function cachedColumn(record: StationRecord, key: string, make: () => Float64Array): Float64Array {
  const known = caches.get(record)?.get(key);
  if (known) return known;
  const values = make();
  if (cachedValues > mostCachedValues) {
    for (const old of cachedRecords.splice(0)) caches.delete(old);
    cachedValues = 0;
  }
  if (!caches.has(record)) cachedRecords.push(record);
  caches.set(record, (caches.get(record) ?? new Map<string, Float64Array>()).set(key, values));
  cachedValues += values.length;
  return values;
}

/** Any measured or derived variable over a whole record; all NaN where the station lacks it. */
export function variable(record: StationRecord, name: string): Float64Array {
  const stored = STAND_INS.has(name) ? undefined : record.columns.get(name);
  return stored ?? cachedColumn(record, name, () => compute(record, name));
}
