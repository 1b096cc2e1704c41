import type { Assessment } from './assessment.js';
import { SKY, WEATHER } from './patterns.js';
import type { ErrorModel } from './weights.js';

/** The levels at which the errors' quantiles are kept. */
export const LEVELS: readonly number[] = [0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.925, 0.95, 0.975, 0.99, 0.999];
/** Twilight and instrument offsets leave an error even where h0 is near 0. MJ/m²/day. */
export const TWILIGHT = 1;
/** No error is expected to be smaller than this share of the first factor. */
const LEAST_SIZE = 0.35;

/** What the size of an error depends on, for a row or for a mean of rows. */
export interface Conditions {
  readonly pattern: number;
  readonly clearness: number;
  readonly spread: number;
  readonly departure: number;
  readonly isDistant: boolean;
}

/** What the factors of an error model multiply: a parabola in clearness, and the two kinds of disagreement. */
export function sizeTerms({ clearness, spread, departure }: Conditions): number[] {
  return [1, clearness - 0.5, (clearness - 0.5) ** 2, spread, departure];
}

/** An error's expected size, as a share of h0 + TWILIGHT. */
export function expectedShare({ sizes, distantBias }: Omit<ErrorModel, 'quantiles'>, conditions: Conditions): number {
  const { pattern, clearness, isDistant } = conditions;
  const [factors, terms] = [sizes[pattern & (WEATHER | SKY)], sizeTerms(conditions)];
  const share = Math.max(
    LEAST_SIZE * factors[0],
    factors.reduce((total, factor, at) => total + factor * terms[at], 0),
  );
  return isDistant && distantBias
    ? Math.hypot(share, clearness * distantBias[pattern & SKY ? 'sky' : 'weather'])
    : share;
}

/** Between the levels, and beyond the last, quantiles are about linear in −ln(1 − level). */
function quantileAt(quantiles: readonly number[], level: number): number {
  const tail = (share: number): number => -Math.log(1 - share);
  const below = Math.min(
    LEVELS.length - 2,
    LEVELS.findLastIndex((own) => own <= level),
  );
  const share = (tail(level) - tail(LEVELS[below])) / (tail(LEVELS[below + 1]) - tail(LEVELS[below]));
  return quantiles[below] + share * (quantiles[below + 1] - quantiles[below]);
}

/** Half the width of each row's interval. It grows to twice the usual far outside the known climates. */
export function worldHalfWidths(
  errors: ErrorModel,
  { rows, patterns, spread, departure, familiarity, distant }: Assessment,
  estimated: Float64Array,
  level: number,
): Float64Array {
  const quantile = quantileAt(errors.quantiles, level);
  return rows.column('h0').map((h0, row) => {
    if (h0 === 0) return 0;
    const share = expectedShare(errors, {
      pattern: patterns[row],
      clearness: estimated[row] / h0,
      spread: spread[row],
      departure: departure[row],
      isDistant: distant[rows.stationIndex[row]],
    });
    return quantile * share * (h0 + TWILIGHT) * (2 - familiarity[row]);
  });
}
