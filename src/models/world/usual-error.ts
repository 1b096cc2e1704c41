import { INPUT_PRIORITY, USUAL_ERRORS } from '../../features/input-priority.js';
import { measuredBehind } from '../inputs.js';

/** The usual RMSE, as a share of the mean radiation, with none of the best variables. */
const OTHERWISE = 0.33;
/** The factor by which each variable lowers it. */
const GAIN = 0.98;

export function usualError(inputs: readonly string[]): number {
  const names = measuredBehind(inputs);
  const best = INPUT_PRIORITY.find((name) => names.includes(name));
  return (best ? USUAL_ERRORS[best] : OTHERWISE) * GAIN ** names.length;
}
