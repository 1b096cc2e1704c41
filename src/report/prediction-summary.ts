import type { Prediction } from '../results/read-results.js';

/** A scatter plot draws between half and all of so many rows, at even steps. */
const MOST_POINTS = 6000;
/** By measured clearness. */
export const SKIES: readonly { readonly name: string; readonly below: number }[] = [
  { name: 'overcast', below: 0.35 },
  { name: 'mixed', below: 0.6 },
  { name: 'clear', below: Infinity },
];
/** Errors are counted in steps of so many MJ/m²/day, which is finer than a figure shows. */
const ERROR_STEP = 0.01;

/** Sums over some predictions. */
export class Tally {
  rows = 0;
  measured = 0;
  estimated = 0;
  measuredSquares = 0;
  estimatedSquares = 0;
  errorSquares = 0;
  products = 0;

  add({ measured, estimated }: Prediction): void {
    this.rows++;
    this.measured += measured;
    this.estimated += estimated;
    this.measuredSquares += measured ** 2;
    this.estimatedSquares += estimated ** 2;
    this.errorSquares += (estimated - measured) ** 2;
    this.products += measured * estimated;
  }

  get rmse(): number {
    return Math.sqrt(this.errorSquares / this.rows);
  }

  get mbe(): number {
    return (this.estimated - this.measured) / this.rows;
  }

  /** The least-squares line of the estimates on the measurements, and the ratio of their standard deviations. */
  regression(): { intercept: number; slope: number; r2: number; deviationRatio: number } {
    const { rows, measured, estimated } = this;
    const [xx, yy] = [this.measuredSquares - measured ** 2 / rows, this.estimatedSquares - estimated ** 2 / rows];
    const slope = (this.products - (measured * estimated) / rows) / xx;
    return {
      intercept: (estimated - slope * measured) / rows,
      slope,
      r2: (slope ** 2 * xx) / yy,
      deviationRatio: Math.sqrt(yy / xx),
    };
  }
}

function tallyAt<Key>(tallies: Map<Key, Tally>, key: Key): Tally {
  if (!tallies.has(key)) tallies.set(key, new Tally());
  return tallies.get(key) as Tally;
}

/** What the report needs of one model's predictions in one split. Its size does not grow with their number. */
export class PredictionSummary {
  readonly total = new Tally();
  readonly byMonth = new Map<number, Tally>();
  /** By the index of the season at each row's own station. */
  readonly bySeason = new Map<number, Tally>();
  readonly bySky = new Map<number, Tally>();
  /** By station, then by 12·year + month − 1. */
  readonly byStationMonth = new Map<string, Map<number, Tally>>();
  points: [measured: number, estimated: number][] = [];
  private stride = 1;
  /** All rows of the one station that figures show. */
  readonly shownRows: Pick<Prediction, 'date' | 'measured' | 'estimated'>[] = [];
  private readonly errorCounts = new Map<number, number>();

  constructor(
    private readonly shownStation: string,
    private readonly seasonsOf: (station: string, month: number) => readonly number[],
  ) {}

  add(row: Prediction): void {
    const { date, year, measured, estimated } = row;
    const month = 12 * year + row.month - 1;
    if (this.total.rows % this.stride === 0 && this.points.push([measured, estimated]) === MOST_POINTS) {
      this.points = this.points.filter((_, at) => at % 2 === 0);
      this.stride *= 2;
    }
    this.total.add(row);
    for (const season of this.seasonsOf(row.station, row.month)) tallyAt(this.bySeason, season).add(row);
    tallyAt(this.byMonth, row.month).add(row);
    const sky = SKIES.findIndex(({ below }) => measured / row.h0 < below);
    if (row.h0 > 0) tallyAt(this.bySky, sky).add(row);
    const months = this.byStationMonth.get(row.station) ?? new Map<number, Tally>();
    this.byStationMonth.set(row.station, months);
    tallyAt(months, month).add(row);
    if (row.station === this.shownStation) this.shownRows.push({ date, measured, estimated });
    const step = Math.round((estimated - measured) / ERROR_STEP);
    this.errorCounts.set(step, (this.errorCounts.get(step) ?? 0) + 1);
  }

  /** The errors below which these shares of the rows lie, interpolated between rows. */
  errorQuantiles(shares: readonly number[]): number[] {
    const counts = [...this.errorCounts].sort(([a], [b]) => a - b);
    const errorAt = (position: number): number => {
      let passed = 0;
      for (const [step, count] of counts) {
        passed += count;
        if (passed > position) return step * ERROR_STEP;
      }
      return Number.NaN;
    };
    return shares.map((share) => {
      const position = share * (this.total.rows - 1);
      const [below, above] = [errorAt(Math.floor(position)), errorAt(Math.ceil(position))];
      return below + (position % 1) * (above - below);
    });
  }
}
