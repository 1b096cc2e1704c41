import type { Rows } from '../data/rows.js';
import { type Answer, type Estimates, type FittedModel, has, type Model } from './model.js';

/** A model's answer, held to the contract and, unless `clip` is false, to [0, h0]. */
export function checkedEstimates(model: Model, given: Answer, rows: Rows, clip: boolean): Float64Array {
  const answer = given as Estimates;
  if (answer?.length !== rows.length) {
    const got = typeof answer?.length === 'number' ? `${answer.length} estimates` : 'no list of estimates';
    throw new Error(`predict returned ${got} for ${rows.length} rows`);
  }
  const h0 = rows.column('h0');
  const estimates = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) {
    const value = answer[row];
    if (h0[row] === 0) continue;
    if (Number.isFinite(value)) estimates[row] = clip ? Math.min(h0[row], Math.max(0, value)) : value;
    else if (has(model, 'partial')) estimates[row] = Number.NaN;
    else throw new Error(`predict returned ${String(value)} where a finite number is needed`);
  }
  return estimates;
}

/** The way to ask a fitted model for estimates: it waits for them, and holds them to the contract. */
export async function estimateRows(
  model: Model,
  fitted: FittedModel,
  rows: Rows,
  clip: boolean,
): Promise<Float64Array> {
  return checkedEstimates(model, await fitted.predict(rows), rows, clip);
}
