import jStat from 'jstat';
import { mean, sum } from '../numeric/vector.js';

const MOST_PAIRS_FOR_EXACT = 60;
/** Formulas that are the same model in other words differ only by rounding. */
const TIE = 1e-9;

/** From 1; equal values share the mean of their ranks. */
function ranksOf(values: readonly number[]): number[] {
  return values.map((value) => {
    const below = values.filter((other) => other < value - TIE).length;
    return below + (values.filter((other) => Math.abs(other - value) <= TIE).length + 1) / 2;
  });
}

/** Friedman's test that models rank alike, from `errors[station][model]`, corrected for ties. */
export function friedman(errors: readonly (readonly number[])[]): { meanRanks: number[]; chi2: number; p: number } {
  const ranks = errors.map(ranksOf);
  const [n, k] = [ranks.length, ranks[0].length];
  const meanRanks = ranks[0].map((_, model) => mean(ranks.map((own) => own[model])));
  const spread = (some: readonly number[]): number => sum(some.map((rank) => (rank - (k + 1) / 2) ** 2));
  const chi2 = ((k - 1) * n * n * spread(meanRanks)) / spread(ranks.flat()) || 0;
  return { meanRanks, chi2, p: 1 - jStat.chisquare.cdf(chi2, k - 1) };
}

/** The chance that the range of k standard normal numbers is below `width`. */
function rangeShare(width: number, k: number): number {
  const STEP = 0.2;
  const below = (z: number): number => jStat.normal.cdf(z, 0, 1);
  const heights = Array.from({ length: 81 }, (_, at) => -8 + STEP * at).map(
    (z) => jStat.normal.pdf(z, 0, 1) * (below(z) - below(z - width)) ** (k - 1),
  );
  return k * STEP * sum(heights);
}

/** The difference in mean rank that is significant at 5% among k models on n stations (Nemenyi; Demšar 2006). */
export function criticalDifference(k: number, n: number): number {
  let [low, high] = [0, 10];
  while (high - low > 1e-10) {
    if (rangeShare((low + high) / 2, k) < 0.95) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return (low / Math.SQRT2) * Math.sqrt((k * (k + 1)) / (6 * n));
}

/** Wilcoxon's two-sided signed-rank test. Differences of 0 are dropped. */
export function wilcoxon(all: readonly number[]): { statistic: number; p: number } {
  const differences = all.filter((difference) => Math.abs(difference) > TIE);
  const ranks = ranksOf(differences.map(Math.abs));
  const positive = sum(ranks.filter((_, at) => differences[at] > 0));
  const statistic = Math.min(positive, sum(ranks) - positive);
  if (ranks.length > MOST_PAIRS_FOR_EXACT) {
    return {
      statistic,
      p: 2 * jStat.normal.cdf(statistic, sum(ranks) / 2, Math.sqrt(sum(ranks.map((rank) => rank * rank))) / 2),
    };
  }
  // The chance of each sum of doubled ranks, up to the one found, when every sign is a coin toss.
  const chances = new Float64Array(2 * statistic + 1);
  chances[0] = 1;
  for (const rank of ranks) {
    for (let total = chances.length - 1; total >= 0; total--)
      chances[total] = (chances[total] + (chances[total - 2 * rank] ?? 0)) / 2;
  }
  return { statistic, p: Math.min(1, 2 * sum(chances)) };
}

/** Holm's correction of several p values. */
export function holm(ps: readonly number[]): number[] {
  const scaled = ps.toSorted((a, b) => a - b).map((p, at) => ({ p, adjusted: Math.min(1, (ps.length - at) * p) }));
  return ps.map((own) => Math.max(...scaled.filter(({ p }) => p <= own).map(({ adjusted }) => adjusted)));
}

/** The two-sided 5% point of Student's t. */
export function criticalT(freedom: number): number {
  return freedom >= 1 ? jStat.studentt.inv(0.975, freedom) : Number.NaN;
}

/**
 * The fewest pairs with which Wilcoxon's test can reach 5% after Holm's correction for so many comparisons. Its least
 * p on n pairs is 2/2ⁿ, where one model wins every time.
 */
export function fewestForWilcoxon(comparisons: number): number {
  return Math.ceil(Math.log2((2 * comparisons) / 0.05));
}
