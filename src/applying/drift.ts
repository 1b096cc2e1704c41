// Instruments age and are replaced, and the air becomes cleaner or hazier. So a fit is less sure far from its years.
import { civilDate, dateOf } from '../data/calendar.js';
import type { RecordRows } from '../data/rows.js';
import type { Period } from '../evaluation/periods.js';

/**
 * The standard deviation of a fit's bias, as a share of the radiation, is `afterOneYear` times years^`power`.
 * bench/drift.ts finds both from long records.
 */
const DRIFT = { afterOneYear: 0.031, power: 0.19 } as const;
/** A few stray measurements do not show the level of their time. */
const FEWEST_ROWS_IN_A_MONTH = { daily: 5, monthly: 1 } as const;
const DAYS_IN_A_YEAR = 365.25;

/** The runs of calendar months that these rows cover, ascending. */
export function coveredPeriods(parts: readonly RecordRows[]): Period[] {
  const counts = new Map<number, number>();
  for (const { record, rows } of parts) {
    for (const row of rows) {
      const { year, month } = civilDate(record.dates[row]);
      counts.set(12 * year + month - 1, (counts.get(12 * year + month - 1) ?? 0) + 1);
    }
  }
  const enough = FEWEST_ROWS_IN_A_MONTH[parts[0]?.record.resolution ?? 'daily'];
  const fewest = [...counts.values()].some((count) => count >= enough) ? enough : 1;
  const months = [...counts].flatMap(([month, count]) => (count >= fewest ? [month] : [])).sort((a, b) => a - b);
  const startOf = (month: number): number => dateOf(Math.floor(month / 12), (month % 12) + 1);
  const ends = months.filter((month, at) => months[at + 1] !== month + 1);
  return months
    .filter((month, at) => months[at - 1] !== month - 1)
    .map((month, at) => [startOf(month), startOf(ends[at] + 1)]);
}

/** For each of these rows, the years to the nearest of the periods; 0 where there is no period. */
export function yearsAway(periods: readonly Period[], { record, rows }: RecordRows): Float64Array {
  return Float64Array.from(rows, (row) => {
    const date = record.dates[row];
    let days = periods.length > 0 ? Number.POSITIVE_INFINITY : 0;
    for (const [from, until] of periods) days = Math.min(days, Math.max(0, from - date, date + 1 - until));
    return days / DAYS_IN_A_YEAR;
  });
}

/** How far some rows lie from the measurements, and the standard deviation of their bias, as a share of the radiation. */
export interface Drift {
  readonly years: Float64Array;
  readonly shares: Float64Array;
}

/**
 * The drift that validation did not see. It held out stretches of `heldOutYears`, whose rows lay a quarter of that from
 * the training rows on average, so its errors include the drift over that distance.
 */
export function driftOver(years: Float64Array, heldOutYears: number): Drift {
  const variance = (distance: number): number => (DRIFT.afterOneYear * distance ** DRIFT.power) ** 2;
  return { years, shares: years.map((own) => Math.sqrt(Math.max(0, variance(own) - variance(heldOutYears / 4)))) };
}
