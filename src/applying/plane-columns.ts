// Diffuse radiation and radiation on a plane, for the days or the months of a record.
import { civilDate, dayOfYear, daysInMonth } from '../data/calendar.js';
import type { StationRecord } from '../data/dataset.js';
import { sunTable, variable } from '../data/derived.js';
import { sum } from '../numeric/vector.js';
import { dailyClearnesses } from '../solar/clearness-distribution.js';
import { dailyDiffuseFraction, monthlyDiffuseFraction } from '../solar/diffuse.js';
import { type Plane, type SunPath, sunPath, tiltedRadiation } from '../solar/tilted.js';
import type { FromRadiation } from './et0-column.js';

/** Two pyranometers differ, so on a dull day the diffuse one may read higher: by this share, and so many MJ/m²/day. */
const TOLERANCE = { share: 0.1, offset: 0.3 } as const;
/** A month is computed from so many of its dates, each with so many kinds of sky. */
const TYPICAL = { dates: 3, skies: 8 } as const;

const sunsetAngle = (daylength: number): number => (Math.PI * daylength) / 24;

/** The measured diffuse radiation, without the values that are negative or exceed the global radiation or h0. */
export function possibleDiffuse(record: StationRecord): Float64Array {
  const [global, h0] = ['radiation', 'h0'].map((name) => variable(record, name));
  return variable(record, 'diffuse').map((value, row) => {
    const most = (1 + TOLERANCE.share) * (Number.isNaN(global[row]) ? h0[row] : global[row]) + TOLERANCE.offset;
    return value >= 0 && value <= most ? value : Number.NaN;
  });
}

/** In MJ/m²/day: as measured, or else by Erbs's correlation. */
export function diffuseOf(record: StationRecord): FromRadiation {
  const [measured, h0, daylength] = [possibleDiffuse(record), variable(record, 'h0'), variable(record, 'daylength')];
  const fraction = record.resolution === 'daily' ? dailyDiffuseFraction : monthlyDiffuseFraction;
  return (row, radiation) => {
    if (!Number.isNaN(measured[row])) return measured[row];
    return h0[row] > 0 ? radiation * fraction(radiation / h0[row], sunsetAngle(daylength[row])) : radiation;
  };
}

/** In MJ/m²/day, on any plane. */
export function tiltedOf(record: StationRecord): (plane: Plane) => FromRadiation {
  const [diffuseAt, doy, sun] = [diffuseOf(record), variable(record, 'doy'), sunTable(record)];
  const paths: SunPath[] = [];
  const pathOn = (day: number): SunPath => {
    paths[day] ??= sunPath(record.station.latitude, day);
    return paths[day];
  };
  // Most of a month's beam comes on its clear days, so its mean day would not do.
  const ofMonth = (row: number, global: number, diffuse: number, plane: Plane): number => {
    const { year, month } = civilDate(record.dates[row]);
    const step = daysInMonth(year, month) / TYPICAL.dates;
    const dates = Array.from(
      { length: TYPICAL.dates },
      (_, at) => dayOfYear(record.dates[row]) + Math.floor((at + 0.5) * step),
    );
    const h0 = sum(dates.map((day) => sun[day].h0)) / TYPICAL.dates;
    if (h0 === 0 || global === 0) return tiltedRadiation([], global, diffuse, plane);
    const days = dailyClearnesses(global / h0, TYPICAL.skies).flatMap((clearness) =>
      dates.map((day) => {
        const own = clearness * sun[day].h0;
        return { day, own, beam: own * (1 - dailyDiffuseFraction(clearness, sunsetAngle(sun[day].daylength))) };
      }),
    );
    const beamScale = ((global - diffuse) * days.length) / (sum(days.map(({ beam }) => beam)) || 1);
    const onPlane = days.map(({ day, own, beam }) =>
      tiltedRadiation(pathOn(day), own, Math.max(0, own - beamScale * beam), plane),
    );
    return sum(onPlane) / days.length;
  };
  return (plane) => (row, global) => {
    if (Number.isNaN(global)) return global;
    // A pyranometer can read slightly below zero.
    if (global < 0) return tiltedRadiation([], global, global, plane);
    const diffuse = Math.min(global, diffuseAt(row, global));
    return record.resolution === 'daily'
      ? tiltedRadiation(pathOn(doy[row]), global, diffuse, plane)
      : ofMonth(row, global, diffuse, plane);
  };
}
