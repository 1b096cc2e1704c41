import { deviation, mean } from '../numeric/vector.js';
import type { MetricRow } from './ranking.js';
import { scoreIn } from './scores.js';

/** The rows of repeats.csv that belong together: one model at one station in one split, with each of its seeds. */
export function groupRepeats(repeats: readonly MetricRow[]): (row: MetricRow) => readonly MetricRow[] {
  const keyOf = ({ model, split, station }: MetricRow): string => JSON.stringify([model, split, station]);
  const groups = new Map<string, MetricRow[]>();
  for (const row of repeats) if (!groups.get(keyOf(row))?.push(row)) groups.set(keyOf(row), [row]);
  return (row) => groups.get(keyOf(row)) ?? [];
}

/** The metrics, with each score of a repeated model replaced by its mean. It is null if any repeat lacks it. */
export function meanOverRepeats(metrics: readonly MetricRow[], repeats: readonly MetricRow[]): readonly MetricRow[] {
  if (repeats.length === 0) return metrics;
  const repeatsOf = groupRepeats(repeats);
  return metrics.map((row) => {
    const own = repeatsOf(row);
    const ids = own.length > 1 ? Object.keys(row).filter((id) => id !== 'n' && scoreIn(row, id) !== null) : [];
    const means = ids.map((id) => {
      const values = own.flatMap((repeat) => scoreIn(repeat, id) ?? []);
      return [id, values.length === own.length ? mean(values) : null];
    });
    return { ...row, ...Object.fromEntries(means) };
  });
}

/** The sample standard deviation of a score over the repeats; NaN for fewer than two. */
export function spreadOverRepeats(repeats: readonly MetricRow[], id: string): number {
  const values = Float64Array.from(repeats, (row) => scoreIn(row, id) ?? Number.NaN);
  return deviation(values) * Math.sqrt(values.length / (values.length - 1));
}
