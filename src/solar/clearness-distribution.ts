const DARKEST_DAY = 0.05;

/**
 * The clearness indices of so many typical days of a month, ascending, with the month's mean K̄ as their mean. Their
 * density is proportional to exp(γ K) between 0.05 and Kmax = 0.6313 + 0.267 K̄ − 11.9 (K̄ − 0.75)⁸ (Bendt,
 * Collares-Pereira and Rabl 1981; Hollands and Huget 1983).
 */
export function dailyClearnesses(mean: number, count: number): number[] {
  const range = 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8 - DARKEST_DAY;
  if (!(mean > DARKEST_DAY && mean < DARKEST_DAY + range)) return new Array<number>(count).fill(mean);
  const daysAt = (slope: number): number[] =>
    Array.from(
      { length: count },
      (_, at) => DARKEST_DAY + (range * Math.log1p(((at + 0.5) / count) * Math.expm1(slope))) / slope,
    );
  const meanOf = (days: readonly number[]): number => days.reduce((sum, day) => sum + day) / count;
  // Bisection for γ times the range. The uneven ends keep it from exactly 0.
  let [low, high] = [-30, 301];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (meanOf(daysAt(middle)) < mean) low = middle;
    else high = middle;
  }
  const days = daysAt(high);
  return days.map((day) => (day * mean) / meanOf(days));
}
