import { type Cell, csvCell, csvLine, numberCells } from '../common/csv.js';
import { isoDate } from '../data/calendar.js';
import { checksum } from '../data/checksum.js';
import type { Dataset } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { monthlyMeans } from '../data/monthly.js';
import { pick } from '../data/rows.js';
import { SCORES, type ScoreInfo } from '../evaluation/scores.js';
import type { StationEstimates } from './station-estimates.js';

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

/** The lines of predictions.csv for one station. What all models share in a row is put into words once. */
export function* predictionLines(
  split: string,
  { record, rows, folds, measured, estimates }: StationEstimates,
): Iterable<string> {
  const places = new Map(
    [...new Set(folds)].map((fold) => [fold, [split, fold, record.station.id].map(csvCell).join()]),
  );
  const [radiation, h0] = [measured, pick(variable(record, 'h0'), rows)].map(numberCells);
  // Four pieces a line, of which the model and its estimate change.
  const pieces = new Array<string>(4 * rows.length).fill('');
  for (let at = 0; at < rows.length; at++) {
    const date = isoDate(record.dates[rows[at]], record.resolution);
    pieces[4 * at + 1] = ['', places.get(folds[at]), date, radiation[at], ''].join();
    pieces[4 * at + 3] = [',', h0[at], '\n'].join('');
  }
  for (const [label, values] of estimates) {
    const [model, estimated] = [csvCell(label), numberCells(values)];
    for (let at = 0; at < rows.length; at++) {
      pieces[4 * at] = model;
      pieces[4 * at + 2] = estimated[at];
    }
    yield pieces.join('');
  }
}

/** Each station's monthly means, by year, a station at a time. */
export function* climateCsv(dataset: Dataset): Iterable<string> {
  yield csvLine(['station', 'year', 'month', ...CLIMATE_VARIABLES]);
  for (const record of dataset) {
    const monthly = monthlyMeans(record);
    const columns = ['year', 'month', ...CLIMATE_VARIABLES].map((name) => numberCells(variable(monthly, name)));
    const id = csvCell(record.station.id);
    yield columns[0].map((_, row) => `${id},${columns.map((column) => column[row]).join()}\n`).join('');
  }
}
