import type { StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { pick } from '../../data/rows.js';
import { indicesWhere } from '../../numeric/random.js';
import { mean, sum } from '../../numeric/vector.js';
import { constantStretches } from './constant.js';
import { type LevelRule, rescaledStretches } from './level.js';
import { Comparison, gapsOf } from './mismatch.js';
import { skyOf } from './sky.js';
import { blanked, merged, type Stretch } from './stretch.js';

const LEVEL: LevelRule = { expected: (sky) => sky, cushion: 0.02, least: 0.2, noise: 0.05 };
/** Under this h0, in MJ/m²/day, the clearness index says little. */
const LEAST_H0 = 3;
/** The least correlation of a sound series for a station's own position with the true clearness index. */
const CLOSENESS = 0.55;
/** A clear day in kWh/m² stays under this clearness index. So many rows must, of which so many had a fair sky. */
const DIM = { clearness: 0.25, rows: 10, fairRows: 4, fairSky: 0.45 } as const;

/** NaN where the sun is too low. */
export function clearnessOf(radiation: Float64Array, record: StationRecord): Float64Array {
  const h0 = variable(record, 'h0');
  const clearness = new Float64Array(h0.length);
  for (let row = 0; row < h0.length; row++)
    clearness[row] = h0[row] >= LEAST_H0 ? radiation[row] / h0[row] : Number.NaN;
  return clearness;
}

/** Runs of dark values while the weather was fair on many days. They may be too short to move a half-month's level. */
function dimRuns(clearness: Float64Array, sky: Float64Array, h0: Float64Array): Stretch[] {
  const runs: Stretch[] = [];
  for (let from = 0, to = 0; from < clearness.length; from = ++to) {
    while (to < clearness.length && !(clearness[to] > DIM.clearness)) to++;
    if (to - from < DIM.rows) continue;
    const rows = indicesWhere(to - from, (at) => clearness[from + at] > 0).map((at) => from + at);
    const [own, expected] = [pick(clearness, rows), pick(sky, rows).map((value) => value || DIM.fairSky)];
    // Without weather, one day in five is taken as fair outside the winter.
    const fairDays = sum(
      Array.from(rows, (row) => (Number.isNaN(sky[row]) ? 0.2 * Number(h0[row] > 15) : Number(sky[row] > DIM.fairSky))),
    );
    if (rows.length >= DIM.rows && fairDays >= DIM.fairRows && mean(own) < 0.45 * mean(expected))
      runs.push({ from: rows[0], to: rows[rows.length - 1] + 1, kind: 'rescaled', factor: mean(own) / mean(expected) });
  }
  return runs;
}

/** Whether a station's radiation follows its weather as it does at real stations. */
export function followsWeather(record: StationRecord): boolean {
  return !new Comparison(clearnessOf(variable(record, 'radiation'), record), record, CLOSENESS).isWeak;
}

/** Where a radiation series for a station's position is stuck, is rescaled, or does not follow that station's weather. */
export function brokenRadiation(radiation: Float64Array, record: StationRecord): Stretch[] {
  const constant = constantStretches(record, 'radiation', radiation, true);
  const clearness = blanked(clearnessOf(radiation, record), constant);
  const sky = skyOf(record);
  const rescaled = merged([
    ...rescaledStretches(clearness, record, sky, LEVEL),
    ...dimRuns(clearness, sky, variable(record, 'h0')),
  ]);
  if (record.resolution === 'monthly') return [...constant, ...rescaled];
  const mismatched = new Comparison(blanked(clearness, rescaled), record, CLOSENESS).stretches(gapsOf(record));
  return [...constant, ...rescaled, ...mismatched];
}
