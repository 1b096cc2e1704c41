import { dayOfYear } from '../../data/calendar.js';
import { mean } from '../../numeric/vector.js';
import { sunDay } from '../../solar/geometry.js';
import type { Series } from '../table/series.js';
import { HIGH_CODES } from '../text/numbers.js';

const MOST_SAMPLED = 700;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** One file's values, with the latitude of each station where it is known. */
export interface TableValues {
  readonly file: string;
  readonly stations: readonly { readonly series: Series; readonly latitude?: number }[];
  /** The seconds between a logger's rows. Its days were made as if its amounts were in tidy units. */
  readonly step?: number;
}

export interface Spread {
  readonly count: number;
  readonly low: number;
  readonly median: number;
  /** The 95th percentile, which a few wrong values do not move. */
  readonly high: number;
  /** The same of h0 on those days, for radiation; NaN without a latitude. */
  readonly highH0: number;
  readonly meanAboveZero: number;
  readonly mean: number;
  /** No value has decimals. */
  readonly isWhole: boolean;
  /** Whether its days reach through most of a year. */
  readonly isYearRound: boolean;
}

export function isRadiation(name: string): boolean {
  return name === 'radiation' || name === 'satellite' || name === 'diffuse';
}

function quantiles(values: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return [0.05, 0.5, 0.95].map((share) => sorted[Math.floor(share * sorted.length)]);
}

/** How the values of a column lie, from a sample of them that leaves out this `code`. */
export function spreadOf({ stations }: TableValues, name: string, code?: number): Spread {
  const stride = Math.ceil(stations.reduce((sum, { series }) => sum + series.dates.length, 0) / MOST_SAMPLED);
  const [values, h0]: number[][] = [[], []];
  const months = new Set<number>();
  for (const { series, latitude = Number.NaN } of stations) {
    const column = series.columns.get(name) ?? [];
    // Uneven steps, since an even one could meet only every second row, or one day of the week.
    for (
      let row = 0, taken = 0;
      row < column.length;
      row += 1 + Math.floor((2 * stride - 1) * ((GOLDEN_RATIO * ++taken) % 1))
    ) {
      // In a long table a variable fills only some of the rows, which the steps could all miss.
      while (Number.isNaN(column[row])) row++;
      if (row === column.length || column[row] === code || (column[row] >= 999 && HIGH_CODES.includes(column[row])))
        continue;
      values.push(column[row]);
      if (!isRadiation(name)) continue;
      const doy = dayOfYear(series.dates[row]) + (series.isMonthly ? 14 : 0);
      h0.push(sunDay(latitude, doy).h0);
      months.add(Math.floor(doy / 30.6));
    }
  }
  const [low, median, high] = quantiles(values);
  const meanAboveZero = mean(values.filter((value) => value > 0));
  return {
    count: values.length,
    low,
    median,
    high,
    highH0: quantiles(h0)[2],
    meanAboveZero,
    mean: mean(values),
    isWhole: values.every(Number.isInteger),
    isYearRound: months.size >= 10,
  };
}
