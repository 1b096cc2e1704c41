import jStat from 'jstat';
import { mean, sum } from '../numeric/vector.js';
import type { Exceedance } from '../results/fill-summary.js';

/** With fewer complete years, the variation between them is too uncertain for a P90. */
export const FEWEST_YEARS = 5;
/** The long term is the mean of so many years, about the life of a solar system. */
export const LONG_TERM_YEARS = 20;
/** P90 is the lower end of the interval of this level. */
export const P90_LEVEL = 0.8;
/** The part of a filled month's error that is new in each year, and so is missing from the filled years' variation. */
const YEARLY_PART = 0.35;

/** A year's sum, and how far its filled values may be off, each as half an interval of P90_LEVEL. */
export interface AnnualSum {
  readonly total: number;
  /** If all its filled months erred the same way. */
  readonly monthlyError: number;
  /** By the bias that all years share. */
  readonly bias: number;
}

/**
 * P50 is the mean of the n years. P90 lies below it by √((t² s² + r²)(1/m + 1/n) + b²), for the mean of m further
 * years. s is the standard deviation of the years, t Student's 90% quantile, r the variation that filling hides, and b
 * the bias of the estimates.
 */
export function exceedanceOf(years: readonly AnnualSum[]): Exceedance {
  const count = years.length;
  const p50 = mean(years.map(({ total }) => total));
  if (count < FEWEST_YEARS) return { p50 };
  const variance = sum(years.map(({ total }) => (total - p50) ** 2)) / (count - 1);
  const hidden = mean(years.map(({ monthlyError }) => (YEARLY_PART * monthlyError) ** 2));
  const spread = jStat.studentt.inv((1 + P90_LEVEL) / 2, count - 1) ** 2 * variance + hidden;
  const bias = mean(years.map((year) => year.bias));
  const p90 = (further: number): number => Math.max(0, p50 - Math.sqrt(spread * (1 / further + 1 / count) + bias ** 2));
  return { p50, p90: { oneYear: p90(1), longTerm: p90(LONG_TERM_YEARS) } };
}
