import { type Diagnostic, fault, info, warning } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { counted, listed } from '../common/wording.js';
import { civilDate, hasNoYear } from '../data/calendar.js';
import type { Dataset, StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { sum } from '../numeric/vector.js';
import {
  meanSaturation,
  monthlySoilHeat,
  referenceEvapotranspiration,
  saturationVapourPressure,
  windAtTwoMetres,
} from '../solar/evapotranspiration.js';
import { rowNoun } from './fill-notes.js';

/** A quantity on a row of a record, for a given global radiation in MJ/m²/day. NaN where an input is missing. */
export type FromRadiation = (row: number, radiation: number) => number;

/** FAO-56's substitute for the wind, in m/s, and its standard height in metres. */
const USUAL_WIND = 2;
const STANDARD_HEIGHT = 2;
/** No day has had a higher mean, in m/s. */
const HIGHEST_WIND = 60;

function windOf(record: StationRecord): Float64Array {
  const heights = variable(record, 'wind_height');
  return variable(record, 'wind').map((speed, row) =>
    speed >= 0 && speed <= HIGHEST_WIND ? windAtTwoMetres(speed, heights[row] || STANDARD_HEIGHT) : Number.NaN,
  );
}

function soilHeatOf(record: StationRecord, temperatures: Float64Array): Float64Array {
  if (record.resolution === 'daily') return new Float64Array(temperatures.length);
  // Twelve means of no particular year form a circle.
  const place = (date: number, step: number): number => {
    const { year, month } = civilDate(date);
    return hasNoYear(date) ? (month + step + 12) % 12 : 12 * year + month + step;
  };
  const byMonth = new Map(Array.from(record.dates, (date, row) => [place(date, 0), temperatures[row]]));
  const beside = (row: number, step: number): number => byMonth.get(place(record.dates[row], step)) ?? Number.NaN;
  return temperatures.map((own, row) => monthlySoilHeat(beside(row, -1), own, beside(row, 1)));
}

/** FAO-56's reference evapotranspiration in mm/day, with its own sun and its substitutes for wind and humidity. */
export function et0Of(record: StationRecord): FromRadiation {
  const [tmax, tmin, vpd] = ['tmax', 'tmin', 'vpd'].map((name) => variable(record, name));
  const h0 = variable({ ...record, geometry: 'fao56', columns: new Map() }, 'h0');
  const [wind, soilHeat] = [
    windOf(record),
    soilHeatOf(
      record,
      tmax.map((high, row) => (high + tmin[row]) / 2),
    ),
  ];
  const { altitude = 0 } = record.station;
  return (row, radiation) =>
    referenceEvapotranspiration({
      radiation,
      h0: h0[row],
      tmax: tmax[row],
      tmin: tmin[row],
      vapourPressure: Number.isNaN(vpd[row])
        ? saturationVapourPressure(tmin[row])
        : Math.max(0, meanSaturation(tmax[row], tmin[row]) - vpd[row]),
      wind: Number.isNaN(wind[row]) ? USUAL_WIND : wind[row],
      altitude,
      soilHeat: soilHeat[row],
    });
}

/** Refuses data from which no value can be computed. */
export function requireTemperatures(dataset: Dataset): void {
  if (dataset.some((record) => variable(record, 'dt').some(Number.isFinite))) return;
  const [tmax, tmin] = ['tmax', 'tmin'].map((subject) => use('columns', undefined, { subject }));
  const text = say`et0 needs tmax and tmin, and no row of this period has both. Name their columns with ${tmax} and ${tmin}, or remove et0 from ${use('add')}.`;
  throw new InputError(fault('et0-without-temperatures', text));
}

/** Which inputs of these records were missing, and what was taken in their place. */
export function et0Notes(dataset: Dataset): Diagnostic[] {
  const noteOn = (
    isConcerned: (record: StationRecord) => (row: number) => boolean,
    make: (where: string, facts: Pick<Diagnostic, 'values'>) => Diagnostic,
    hasTemperatures: boolean = true,
  ): Diagnostic[] => {
    const counts = dataset.map((record) => {
      const test = isConcerned(record);
      return variable(record, 'dt').filter((range, row) => Number.isFinite(range) === hasTemperatures && test(row))
        .length;
    });
    const [rows, stations] = [sum(counts), dataset.filter((_, at) => counts[at] > 0).map(({ station }) => station.id)];
    const where = `${counted(rows, rowNoun(dataset[0]))} at ${listed(stations, 4)}`;
    return rows > 0 ? [make(where, { values: { rows, stations } })] : [];
  };
  const lacks =
    (values: Float64Array) =>
    (row: number): boolean =>
      Number.isNaN(values[row]);
  return [
    ...noteOn(
      () => () => true,
      (where, facts) => warning('et0-empty', `et0 is empty on ${where}, which lack tmax or tmin.`, facts),
      false,
    ),
    ...noteOn(
      (record) => lacks(windOf(record)),
      (where, facts) =>
        warning(
          'et0-without-wind',
          `There is no wind speed on ${where}. For et0, FAO-56's substitute of ${USUAL_WIND} m/s is used.`,
          facts,
        ),
    ),
    ...noteOn(
      (record) => lacks(variable(record, 'vpd')),
      (where, facts) =>
        warning(
          'et0-without-humidity',
          `There is no humidity on ${where}. For et0, the dew point is taken as tmin, as FAO-56 advises. In a dry climate this makes et0 too low.`,
          facts,
        ),
    ),
    ...noteOn(
      (record) => {
        const [hasNoWind, hasNoHeight] = ['wind', 'wind_height'].map((name) => lacks(variable(record, name)));
        return (row) => hasNoHeight(row) && !hasNoWind(row);
      },
      (where, facts) =>
        info(
          'wind-height-assumed',
          say`For et0, the wind is taken as measured at ${STANDARD_HEIGHT} m on ${where}. For a mast of 10 m, give ${use('wind_height', 10)}.`,
          facts,
        ),
    ),
    ...noteOn(
      (record) => lacks(variable(record, 'altitude')),
      (_, facts) =>
        warning(
          'et0-without-altitude',
          say`For et0, a station without an altitude is taken to lie at sea level. Give ${use('altitude')}.`,
          facts,
        ),
    ),
  ];
}
