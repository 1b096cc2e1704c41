import { type Cell, csvCell, csvLine, numberCells } from '../common/csv.js';
import { checksum } from '../data/checksum.js';
import type { StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { monthlyMeans } from '../data/monthly.js';
import { SCORES, type ScoreInfo } from '../evaluation/scores.js';

/** The columns of metrics.csv, or with `repeat` of repeats.csv. `added` are the scores of plugins. */
export function scoreColumns(added: readonly ScoreInfo[] = [], ...repeat: 'repeat'[]): string[] {
  return ['model', 'split', 'station', ...repeat, 'n', ...[...SCORES, ...added].map(({ id }) => id)];
}

export const SHAPLEY_COLUMNS = ['model', 'split', 'fold', 'station', 'date', 'input', 'value', 'shapley'] as const;
export const COEFFICIENT_COLUMNS = [
  'model',
  'split',
  'fold',
  'station',
  'coefficient',
  'value',
  'std_error',
  'block_std_error',
] as const;
export const CLIMATE_VARIABLES = [
  'radiation',
  'sunshine',
  'tmax',
  'tmin',
  'dt',
  'rh',
  'rain',
  'h0',
  'daylength',
] as const;
export const CLIMATE_COLUMNS = ['station', 'year', 'month', ...CLIMATE_VARIABLES] as const;
export const PREDICTION_COLUMNS = ['model', 'split', 'fold', 'station', 'date', 'measured', 'estimated', 'h0'] as const;

export function tableCsv(columns: readonly string[], rows: readonly object[]): string {
  return (
    csvLine(columns) + rows.map((row) => csvLine(columns.map((name) => (row as Record<string, Cell>)[name]))).join('')
  );
}

/** Of a file's text, whatever its line ends: version control may change those. */
export function textChecksum(text: string): number {
  return checksum(new TextEncoder().encode(text.replaceAll('\r\n', '\n')));
}

/** A station's lines of climate.csv: its monthly means, by year. */
export function climateLines(record: StationRecord): string {
  const monthly = monthlyMeans(record);
  const columns = CLIMATE_COLUMNS.slice(1).map((name) => numberCells(variable(monthly, name)));
  const id = csvCell(record.station.id);
  return columns[0].map((_, row) => `${id},${columns.map((column) => column[row]).join()}\n`).join('');
}
