import { addScaled, difference } from '../../numeric/vector.js';
import { familiarity } from './climates.js';
import { type Cases, SKY } from './patterns.js';
import { clearnessFromSky, clearnessFromWeather, clearSkyClearness } from './physics.js';
import { skyCorrection } from './sky-stage.js';
import { weatherCorrection } from './weather-stage.js';
import type { Weights } from './weights.js';

const [LEAST_CLEARNESS, MOST_CLEARNESS] = [0.02, 0.92];

export type EstimatingWeights = Pick<Weights, 'weather' | 'sky' | 'climates'>;

/** Each row's estimate, with the signs of how sure it is. All but `familiarity` are in units of the clearness index. */
export interface WorldEstimate {
  readonly clearness: Float64Array;
  /** From 0 to 1. */
  readonly familiarity: Float64Array;
  /** The standard deviation among the nets. */
  readonly spread: Float64Array;
  /** How far the estimate lies from the physical formula, either way. */
  readonly departure: Float64Array;
}

/** A physical formula, and a pretrained correction as far as the climate is familiar. */
export function worldEstimate(weights: EstimatingWeights, cases: Cases): WorldEstimate {
  const trust = familiarity(weights.climates, cases);
  const clearSky = clearSkyClearness(cases);
  const physical = clearnessFromWeather(cases, clearSky);
  const { correction, spread } = weatherCorrection(weights.weather, cases, clearSky, physical);
  const change = correction.map((value, row) => trust[row] * value);
  const clearness = addScaled(physical, 1, change);
  if (cases.patterns.some((pattern) => pattern & SKY)) {
    const fromSky = clearnessFromSky(cases, clearSky);
    const bySky = skyCorrection(weights.sky, cases, { clearSky, weather: difference(clearness, fromSky) });
    for (let row = 0; row < cases.length; row++) {
      if (!(cases.patterns[row] & SKY)) continue;
      change[row] = trust[row] * bySky[row];
      clearness[row] = fromSky[row] + change[row];
    }
  }
  return {
    clearness: clearness.map((value) => Math.min(MOST_CLEARNESS, Math.max(LEAST_CLEARNESS, value))),
    familiarity: trust,
    spread,
    departure: change.map(Math.abs),
  };
}

export function worldClearness(weights: EstimatingWeights, cases: Cases): Float64Array {
  return worldEstimate(weights, cases).clearness;
}
