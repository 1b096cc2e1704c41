// The correlations of Erbs, Klein and Duffie (1982). K is the clearness index, and ω the sunset hour angle in radians.

import { radians } from './geometry.js';

/** Days with a smaller ω, which is less than 10.9 hours of daylight, have the winter curves. */
const WINTER_SUNSET = radians(81.4);
/** The range of K from which the monthly curves were made. */
const MONTHLY_CLEARNESS = { least: 0.3, most: 0.8 } as const;

function polynomial(x: number, factors: readonly number[]): number {
  return factors.reduceRight((value, factor) => value * x + factor, 0);
}

/**
 * The share of a day's global radiation that is diffuse.
 * In winter: 1 − 0.2727 K + 2.4495 K² − 11.9514 K³ + 9.3879 K⁴, or 0.143 from K = 0.715.
 * Otherwise: 1 + 0.2832 K − 2.5557 K² + 0.8448 K³, or 0.175 from K = 0.722.
 */
export function dailyDiffuseFraction(clearness: number, sunset: number): number {
  if (sunset <= WINTER_SUNSET)
    return clearness >= 0.715 ? 0.143 : polynomial(clearness, [1, -0.2727, 2.4495, -11.9514, 9.3879]);
  return clearness >= 0.722 ? 0.175 : Math.min(1, polynomial(clearness, [1, 0.2832, -2.5557, 0.8448]));
}

/**
 * The same for a month's mean. In winter: 1.391 − 3.560 K + 4.189 K² − 2.137 K³. Otherwise:
 * 1.311 − 3.022 K + 3.427 K² − 1.821 K³. Below K = 0.3 it rises in a straight line to 1 at K = 0.
 */
export function monthlyDiffuseFraction(clearness: number, sunset: number): number {
  const { least, most } = MONTHLY_CLEARNESS;
  const factors = sunset <= WINTER_SUNSET ? [1.391, -3.56, 4.189, -2.137] : [1.311, -3.022, 3.427, -1.821];
  if (clearness >= least) return polynomial(Math.min(most, clearness), factors);
  return 1 - ((1 - polynomial(least, factors)) * clearness) / least;
}
