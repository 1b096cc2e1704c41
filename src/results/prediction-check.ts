import { counted } from '../common/wording.js';
import { variable } from '../data/derived.js';
import { ALL, type MetricRow } from '../evaluation/ranking.js';
import type { Prediction } from './read-results.js';
import type { StationEstimates } from './station-estimates.js';

/** Sums in another order differ by rounding. */
const TOLERANCE = 1e-9;

/** A row's share of the checksum of predictions.csv. It covers what metrics.csv cannot vouch for, in any order. */
function rowChecksum(date: number, h0: number): number {
  return (Math.imul(date ^ Math.round(h0 * 1e7), 0x9e3779b1) >>> 12) + 1;
}

interface Totals {
  rows: number;
  errors: number;
  squares: number;
}

const keyOf = ({ model, split, station }: MetricRow | Prediction): string => JSON.stringify([model, split, station]);

/** Compares predictions.csv, as it streams by, with the counts and scores in metrics.csv. */
export class PredictionCheck {
  private readonly totals = new Map<string, Totals>();
  private last?: Pick<Prediction, 'model' | 'split' | 'station'> & { readonly totals: Totals };
  private checksum = 0;

  constructor(private readonly metrics: readonly MetricRow[]) {}

  add(row: Prediction): void {
    const { model, split, station } = row;
    if (this.last?.model !== model || this.last.station !== station || this.last.split !== split) {
      const totals = this.totals.get(keyOf(row)) ?? { rows: 0, errors: 0, squares: 0 };
      this.totals.set(keyOf(row), totals);
      this.last = { model, split, station, totals };
    }
    const { totals } = this.last;
    const error = row.estimated - row.measured;
    totals.rows++;
    totals.errors += error;
    totals.squares += error * error;
    this.checksum += rowChecksum(row.date, row.h0);
  }

  /** The first difference, as a clause; undefined where there is none. Older results have no checksum. */
  difference(checksum?: number): string | undefined {
    const scored = this.metrics.filter(({ station }) => station !== ALL);
    for (const row of scored) {
      const { rows = 0, errors = 0, squares = 0 } = this.totals.get(keyOf(row)) ?? {};
      const where = `${row.model} at ${row.station}`;
      if (rows !== row.n) return `it has ${counted(rows, 'row')} for ${where}, and metrics.csv counts ${row.n}`;
      const differs = (found: number, stored: number | null): boolean =>
        stored !== null && Math.abs(found - stored) > TOLERANCE * (1 + (row.rmse ?? 0));
      if (differs(Math.sqrt(squares / rows), row.rmse) || differs(errors / rows, row.mbe))
        return `its errors for ${where} are not those of metrics.csv`;
    }
    if (this.totals.size > scored.length) return 'it has models or stations that metrics.csv lacks';
    return checksum === undefined || checksum === this.checksum ? undefined : 'its dates or its h0 have changed';
  }
}

/** A station's share of the checksum of predictions.csv. */
export function stationChecksum({ record, rows, estimates }: StationEstimates): number {
  const h0 = variable(record, 'h0');
  let total = 0;
  for (let at = 0; at < rows.length; at++) total += rowChecksum(record.dates[rows[at]], h0[rows[at]]);
  return total * estimates.size;
}
