import type { StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { constantStretches } from './constant.js';
import { type LevelRule, rescaledStretches } from './level.js';
import { Comparison, gapsOf } from './mismatch.js';
import { skyOf } from './sky.js';
import { blanked, type Stretch } from './stretch.js';

const LEVEL: LevelRule = { expected: (sky) => sky, cushion: 0.02, least: 0.2, noise: 0.05 };
/** Under this h0, in MJ/m²/day, the clearness index says little. */
const LEAST_H0 = 3;
/** The least correlation of a sound series for a station's own position with the true clearness index. */
const CLOSENESS = 0.55;

/** NaN where the sun is too low. */
export function clearnessOf(radiation: Float64Array, record: StationRecord): Float64Array {
  const h0 = variable(record, 'h0');
  const clearness = new Float64Array(h0.length);
  for (let row = 0; row < h0.length; row++)
    clearness[row] = h0[row] >= LEAST_H0 ? radiation[row] / h0[row] : Number.NaN;
  return clearness;
}

/** Whether a station's radiation follows its weather as it does at real stations. */
export function followsWeather(record: StationRecord): boolean {
  return !new Comparison(clearnessOf(variable(record, 'radiation'), record), record, CLOSENESS).isWeak;
}

/** Where a radiation series for a station's position is stuck, is rescaled, or does not follow that station's weather. */
export function brokenRadiation(radiation: Float64Array, record: StationRecord): Stretch[] {
  const constant = constantStretches(record, 'radiation', radiation, true);
  const clearness = blanked(clearnessOf(radiation, record), constant);
  const rescaled = rescaledStretches(clearness, record, skyOf(record), LEVEL);
  if (record.resolution === 'monthly') return [...constant, ...rescaled];
  const mismatched = new Comparison(blanked(clearness, rescaled), record, CLOSENESS).stretches(gapsOf(record));
  return [...constant, ...rescaled, ...mismatched];
}
