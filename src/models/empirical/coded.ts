import type { Rows } from '../../data/rows.js';
import { saturationVapourPressure } from '../../solar/evapotranspiration.js';
import { declination, radians, sunsetHourAngle } from '../../solar/geometry.js';
import type { FittedModel, Model } from '../model.js';

type Declared = Pick<Model, 'id' | 'source' | 'inputs' | 'capabilities'>;

/** A published model that the formula language cannot express. `estimate` takes the inputs of one row, in order. */
function codedModel(declared: Declared, estimate: (...inputs: number[]) => number): Model {
  const fitted: FittedModel = {
    toJSON: () => null,
    predict(rows: Rows): Float64Array {
      const columns = declared.inputs.map((input) => rows.column(input));
      return columns[0].map((_, row) => estimate(...columns.map((column) => column[row])));
    },
  };
  const capabilities = ['formula', 'partial', 'fixed', ...(declared.capabilities ?? [])] as const;
  return { ...declared, family: 'empirical', capabilities, fit: () => fitted, restore: () => fitted };
}

const HOUR_ANGLE_STEPS = 48;

/** The day's mean of 0.87^(air mass · p/p0), weighted by extraterrestrial radiation. */
function dryTransmittance(phi: number, doy: number, altitude: number): number {
  const delta = declination(doy, 'cooper');
  const step = sunsetHourAngle(phi, delta) / HOUR_ANGLE_STEPS;
  const [level, swing] = [Math.sin(phi) * Math.sin(delta), Math.cos(phi) * Math.cos(delta)];
  // The standard atmosphere of FAO-56, equation 7.
  const depth = Math.log(0.87) * ((293 - 0.0065 * altitude) / 293) ** 5.26;
  let [transmitted, total] = [0, 0];
  for (let index = 0.5; index < HOUR_ANGLE_STEPS; index++) {
    const cosZenith = level + swing * Math.cos(index * step);
    if (cosZenith <= 0) continue;
    transmitted += cosZenith * Math.exp(depth / cosZenith);
    total += cosZenith;
  }
  return total > 0 ? transmitted / total : 0;
}

export const thorntonRunning: Model = codedModel(
  {
    id: 'thornton-running',
    source: 'Thornton & Running 1999',
    inputs: ['h0', 'phi', 'doy', 'altitude', 'tmin', 'dt', 'mean(dt, 30)', 'wet'],
    capabilities: ['daily-only'],
  },
  (h0, phi, doy, altitude, tmin, dt, usualDt, wet) => {
    const vapourPascals = 1000 * saturationVapourPressure(tmin);
    const clear = dryTransmittance(phi, doy, altitude) - 6.1e-5 * vapourPascals;
    const steepness = 0.031 + 0.201 * Math.exp(-0.185 * usualDt);
    return h0 * clear * (1 - 0.9 * Math.exp(-steepness * dt ** 1.5)) * (1 - 0.25 * wet);
  },
);

export const mahmoodHubbard: Model = codedModel(
  { id: 'mahmood-hubbard', source: 'Mahmood & Hubbard 2002', inputs: ['phi', 'doy', 'dt'] },
  (phi, doy, dt) => {
    const [sin, cos] = [Math.sin(phi), Math.cos(phi)];
    const longestDay = (0.267 * Math.asin(Math.sqrt(0.5 + 0.007895 / cos + 0.2168875 * Math.tan(phi)))) / radians(1);
    const arc = cos * Math.sin((Math.PI * longestDay) / 24);
    const clear = 0.29 * cos + 0.52;
    const level = clear * (sin * (46.355 * longestDay - 574.3885) + 816.41 * arc);
    const swing = clear * (sin * (574.355 - 1.509 * longestDay) - 26.59 * arc);
    const clearSky = 0.04188 * (level + swing * Math.sin((2 * Math.PI * (doy + 10.5)) / 365 - Math.PI / 2));
    const transmissivity = 0.8 + 0.12 * (Math.abs(182 - doy) / 183) ** 1.5;
    return (0.182 * dt ** 0.69 * (transmissivity * clearSky) ** 0.91 - 2.4999) / 0.8023;
  },
);
