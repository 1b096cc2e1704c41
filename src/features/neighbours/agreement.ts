import type { Station } from '../../data/dataset.js';
import { kilometresBetween } from '../../data/distance.js';
import { solveSymmetric } from '../../numeric/cholesky.js';
import { dot, indexOfLeast, sum } from '../../numeric/vector.js';

/** How well a series agreed at two stations, on so many rows. */
export type Agreement = readonly [correlation: number, rows: number];

/** The correlation at a distance d is `near` · exp(−d / `kilometres`). */
export interface Decay {
  readonly near: number;
  readonly kilometres: number;
}

/** 100 m of height part two stations as much as 10 km do. */
const KILOMETRES_PER_METRE = 0.1;
/** A measured correlation counts as much as the decay curve when it rests on so many rows. */
const PRIOR_ROWS = 50;
/** On the diagonal: correlations that were measured on different days need not fit together. */
const RIDGE = 0.03;
const MOST_CORRELATION = 0.98;

/** In kilometres, with the difference in height added. NaN where a longitude is not known. */
export function separation(a: Station, b: Station): number {
  const height = a.altitude === undefined || b.altitude === undefined ? 0 : a.altitude - b.altitude;
  return Math.hypot(kilometresBetween(a, b), KILOMETRES_PER_METRE * height);
}

/** Of two series on the same rows, whose means are 0 by construction. */
export function agreementOf(a: Float64Array, b: Float64Array): Agreement {
  let [products, squaresA, squaresB, rows] = [0, 0, 0, 0];
  for (let row = 0; row < a.length; row++) {
    if (Number.isNaN(a[row] + b[row])) continue;
    products += a[row] * b[row];
    squaresA += a[row] ** 2;
    squaresB += b[row] ** 2;
    rows++;
  }
  return squaresA * squaresB > 0 ? [Number((products / Math.sqrt(squaresA * squaresB)).toFixed(4)), rows] : [0, 0];
}

const atDistance = ({ near, kilometres }: Decay, distance: number): number => near * Math.exp(-distance / kilometres);

/** The curve that fits the measured pairs best. Where they are few, it stays near `usual`. */
export function fitDecay(pairs: readonly { distance: number; agreement: Agreement }[], usual: Decay): Decay {
  const points = [
    ...pairs.map(({ distance, agreement: [correlation, rows] }) => [distance, correlation, rows / (rows + PRIOR_ROWS)]),
    ...[20, 150].map((distance) => [distance, atDistance(usual, distance), 0.3]),
  ];
  const curves = [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4].flatMap((reach) =>
    [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95].map((near) => ({ near, kilometres: reach * usual.kilometres })),
  );
  const misfit = (curve: Decay): number =>
    sum(points.map(([distance, correlation, weight]) => weight * (atDistance(curve, distance) - correlation) ** 2));
  return curves[indexOfLeast(curves.map(misfit))];
}

/** The measured correlation, shrunk towards what the distance suggests. */
export function correlationOf(decay: Decay, distance: number, [measured, rows]: Agreement = [0, 0]): number {
  return Math.min(MOST_CORRELATION, (rows * measured + PRIOR_ROWS * atDistance(decay, distance)) / (rows + PRIOR_ROWS));
}

/** Weights for the neighbours that report on a day. */
export interface Weights {
  /** Their places among all neighbours. */
  readonly present: readonly number[];
  /** Of optimal interpolation (Gandin 1965), which allows for neighbours that repeat each other. */
  readonly optimal: Float64Array;
  /** Positive, with a sum of 1. */
  readonly shares: Float64Array;
  /** The share of the station's variance that they explain. */
  readonly explained: number;
}

/** `toStation` has each neighbour's correlation with the station; `between` those among the neighbours. */
export function weightsFor(
  present: readonly number[],
  toStation: readonly number[],
  between: readonly (readonly number[])[],
): Weights {
  const right = Float64Array.from(present, (at) => toStation[at]);
  const matrix = Float64Array.from(present.flatMap((i) => present.map((j) => (i === j ? 1 : between[i][j]))));
  let optimal: Float64Array | undefined;
  for (let ridge = RIDGE; !optimal; ridge *= 3) optimal = solveSymmetric(matrix, right, ridge, RIDGE);
  const closeness = right.map((correlation) => (1 - correlation) ** -3);
  const total = sum(closeness);
  const explained = Math.min(1, Math.max(0, dot(optimal, right)));
  return { present, optimal, shares: closeness.map((value) => value / total), explained };
}
