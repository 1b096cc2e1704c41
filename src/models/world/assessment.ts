import type { Rows } from '../../data/rows.js';
import { type WorldEstimate, worldEstimate } from './clearness.js';
import { isDistant } from './distance.js';
import { casesOf } from './patterns.js';
import type { Weights } from './weights.js';

/** The estimates for some rows, with all that their intervals and cautions depend on. */
export interface Assessment extends WorldEstimate {
  readonly rows: Rows;
  readonly patterns: Uint8Array;
  /** For each station, whether it is far from the training stations. */
  readonly distant: readonly boolean[];
}

export function assess(weights: Weights, rows: Rows, inputs: readonly string[]): Assessment {
  const cases = casesOf(rows, inputs);
  const distant = rows.stations.map((station) => isDistant(station, weights.stations));
  return { ...worldEstimate(weights, cases), rows, patterns: cases.patterns, distant };
}
