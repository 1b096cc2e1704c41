import { measuredBehind } from '../inputs.js';

/** The usual RMSE, as a share of the mean radiation, by the best variable that there is. */
const BY_BEST_VARIABLE: readonly (readonly [string, number])[] = [
  ['sunshine', 0.125],
  ['satellite', 0.16],
  ['cloud', 0.19],
  ['tmax', 0.23],
];
const OTHERWISE = 0.33;
/** The factor by which each variable lowers it. */
const GAIN = 0.98;

export function usualError(inputs: readonly string[]): number {
  const names = measuredBehind(inputs);
  const [, error = OTHERWISE] = BY_BEST_VARIABLE.find(([name]) => names.includes(name)) ?? [];
  return error * GAIN ** names.length;
}
