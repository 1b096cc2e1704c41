import { civilDate, daysInMonth } from '../data/calendar.js';
import { firstRowFrom, type StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { sum } from '../numeric/vector.js';
import type { FilledStation, MeanRadiation } from '../results/fill-summary.js';
import { type Filling, roundedEstimate } from './filling.js';

/** As for monthly means everywhere. */
const FEWEST_ROWS_IN_A_MONTH = { daily: 20, monthly: 1 } as const;
/** Any year of 365 days. */
export const COMMON_YEAR = 2001;

/** Some rows, with weights that add up to 1. */
export interface WeightedRows {
  readonly rows: readonly number[];
  readonly weights: readonly number[];
}

/** A station's radiation after filling. Every row is one of its whole checked record. */
export interface FilledSeries {
  readonly record: StationRecord;
  /** Those of the period that is written. */
  readonly rows: Int32Array;
  readonly radiation: Float64Array;
  readonly isMeasured: readonly boolean[];
  /** The calendar months over all years, and the years, that have enough values for a mean. */
  readonly months: readonly (WeightedRows & { readonly month: number })[];
  readonly years: readonly (WeightedRows & { readonly year: number })[];
  /** The twelve `months`, weighted by their days. */
  readonly annual?: WeightedRows;
}

export function weightedMean({ rows, weights }: WeightedRows, valueAt: (row: number) => number): number {
  return rows.reduce((total, row, at) => total + weights[at] * valueAt(row), 0);
}

function weighted(rows: readonly number[], weights: readonly number[] = rows.map(() => 1)): WeightedRows {
  const total = sum(weights);
  return { rows, weights: weights.map((weight) => weight / total) };
}

/** Twelve calendar months, each weighted by its days. Undefined where one has no rows. */
function wholeYear(months: readonly (readonly number[])[], year: number): WeightedRows | undefined {
  if (months.some(({ length }) => length === 0)) return undefined;
  return weighted(
    months.flat(),
    months.flatMap((rows, at) => rows.map(() => daysInMonth(year, at + 1) / rows.length)),
  );
}

export function filledSeries({ record, filled: { dates, modelled } }: Filling): FilledSeries {
  const start = firstRowFrom(record.dates, dates[0]);
  const rows = dates.map((_, at) => start + at);
  const measured = variable(record, 'radiation');
  const isMeasured = Array.from(measured, (value) => !Number.isNaN(value));
  const radiation = measured.map((value, row) => (isMeasured[row] ? value : (modelled?.values[row - start] ?? value)));
  const twelve = (): number[][] => Array.from({ length: 12 }, () => []);
  const byYear = new Map<number, number[][]>();
  for (const row of rows) {
    const { year, month } = civilDate(record.dates[row]);
    const months = byYear.get(year) ?? twelve();
    byYear.set(year, months);
    if (!Number.isNaN(radiation[row])) months[month - 1].push(row);
  }
  const years = [...byYear].map(([year, months]) => ({
    year,
    months: months.map((own) => (own.length >= FEWEST_ROWS_IN_A_MONTH[record.resolution] ? own : [])),
  }));
  const overYears = twelve().map((_, at) => years.flatMap(({ months }) => months[at]));
  return {
    ...{ record, rows, radiation, isMeasured },
    months: overYears.flatMap((own, at) => (own.length > 0 ? [{ month: at + 1, ...weighted(own) }] : [])),
    years: years.flatMap(({ year, months }) => {
      const whole = wholeYear(months, year);
      return whole ? [{ year, ...whole }] : [];
    }),
    annual: wholeYear(overYears, COMMON_YEAR),
  };
}

/** The mean of some rows. Its interval joins the error that the filled rows share with their own scatter. */
function meanOf(
  { radiation, isMeasured }: FilledSeries,
  part: WeightedRows,
  ofRows: Float64Array,
  ofMeans: Float64Array,
): MeanRadiation {
  const mean = weightedMean(part, (row) => radiation[row]);
  const shared = weightedMean(part, (row) => (isMeasured[row] ? 0 : ofMeans[row]));
  const scatter = weightedMean({ ...part, weights: part.weights.map((weight) => weight ** 2) }, (row) =>
    isMeasured[row] ? 0 : Math.max(0, ofRows[row] ** 2 - ofMeans[row] ** 2),
  );
  const width = Math.sqrt(shared ** 2 + scatter);
  return {
    mean,
    filledShare: Math.min(
      1,
      weightedMean(part, (row) => Number(!isMeasured[row])),
    ),
    ...(width >= 0 && { lower: Math.max(0, mean - width), upper: mean + width }),
  };
}

/** A station's series after filling, with its monthly and annual means. Without a level it has no intervals. */
export function summariseStation(filling: Filling, series: FilledSeries, level?: number): FilledStation {
  const { station, dates, modelled } = filling.filled;
  const { record, rows, radiation, isMeasured, months, years, annual } = series;
  const [ofRows, ofMonths, ofYears] = (['row', 'month', 'year'] as const).map((averaging) =>
    level === undefined ? radiation.map(() => Number.NaN) : filling.halfWidths(level, averaging),
  );
  const h0 = variable(record, 'h0');
  const bound = (side: number): Float64Array =>
    Float64Array.from(rows, (row) =>
      roundedEstimate(Math.min(h0[row], Math.max(0, radiation[row] + side * ofRows[row]))),
    );
  return {
    ...{ station, dates, lower: bound(-1), upper: bound(1), models: filling.models },
    radiation: Float64Array.from(rows, (row) => radiation[row]),
    sources: Array.from(rows, (row, at) => (isMeasured[row] ? 'measured' : (modelled?.sources[at] ?? ''))),
    months: months.map((own) => ({ month: own.month, ...meanOf(series, own, ofRows, ofMonths) })),
    years: years.map((own) => ({ year: own.year, ...meanOf(series, own, ofRows, ofYears) })),
    annual: annual && meanOf(series, annual, ofRows, ofYears),
  };
}
