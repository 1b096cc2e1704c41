import { unguarded } from '../common/csv.js';
import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError, messageOf } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { dateOf, PLACEHOLDER_YEAR } from '../data/calendar.js';
import type { Station } from '../data/dataset.js';
import type { MetricRow } from '../evaluation/ranking.js';
import { releasedCapabilities } from '../models/plugin.js';
import type { FileSystem } from '../readers/file-system.js';
import { eachRow } from '../readers/text/cells.js';
import { decoded } from '../readers/text/decode.js';
import { PredictionCheck } from './prediction-check.js';
import {
  CLIMATE_COLUMNS,
  type CLIMATE_VARIABLES,
  COEFFICIENT_COLUMNS,
  PREDICTION_COLUMNS,
  SHAPLEY_COLUMNS,
  scoreColumns,
  textChecksum,
} from './result-files.js';
import {
  type CoefficientRow,
  RESULTS_FORMAT,
  RESULTS_VERSION,
  type RepeatRow,
  type RunRecord,
  type ShapleyRow,
} from './run-record.js';

/** A month's means; NaN for missing. */
export type ClimateRow = { readonly station: string; readonly year: number; readonly month: number } & Readonly<
  Record<(typeof CLIMATE_VARIABLES)[number], number>
>;

export interface Prediction {
  model: string;
  split: string;
  station: string;
  date: number;
  year: number;
  month: number;
  measured: number;
  estimated: number;
  h0: number;
}

/** A results folder, read back. */
export interface Results {
  readonly record: RunRecord;
  readonly metrics: readonly MetricRow[];
  readonly coefficients: readonly CoefficientRow[];
  readonly stations: readonly Station[];
  readonly climate: readonly ClimateRow[];
  /** Empty where the run had no `repeats`, or no `explain`. */
  readonly repeats: readonly RepeatRow[];
  readonly shapley: readonly ShapleyRow[];
  /** Streams predictions.csv. The object is reused. It throws at the end if the file is not as it was written. */
  eachPrediction(visit: (prediction: Prediction) => void): Promise<void>;
}

const TEXT_COLUMNS: readonly string[] = ['model', 'split', 'fold', 'station', 'coefficient', 'name', 'date', 'input'];
/** Every release wrote at least so many columns. Later ones come last in their files, and are read as empty where they are absent. */
const FIRST_COLUMNS = { metrics: 13, coefficients: 7 } as const;
const RECORD_LISTS = ['splits', 'models', 'fits', 'problems', 'quality', 'lostRows', 'importance', 'notes'] as const;

function changed(file: string, what: string): InputError {
  const text = `${file} ${what}. Run the experiment into this folder again; its finished tasks are reused.`;
  return new InputError(fault('damaged-results', text, { place: { file } }));
}

export function readRunRecord(files: FileSystem, folder: string): RunRecord {
  const path = files.joinPath(folder, 'run.json');
  if (!files.exists(path))
    throw new InputError(
      fault('not-results', `${folder} is not a results folder: it has no run.json. Give the folder that a run wrote.`),
    );
  let record: RunRecord;
  try {
    record = JSON.parse(new TextDecoder().decode(files.readFile(path, LIMITS.wholeFileBytes)));
  } catch (error) {
    throw changed(path, `is damaged (${messageOf(error)})`);
  }
  if (record?.format !== RESULTS_FORMAT)
    throw new InputError(
      fault('not-results', `${path} was not written by heliobench. Give the folder that a run wrote.`),
    );
  if (record.version > RESULTS_VERSION) {
    throw new InputError(
      fault(
        'newer-format',
        `${path} has format version ${record.version}, and this heliobench reads up to ${RESULTS_VERSION}. Upgrade it.`,
      ),
    );
  }
  if (!record.experiment || !record.data || RECORD_LISTS.some((key) => !Array.isArray(record[key])))
    throw changed(path, 'lacks some of its keys');
  const models = record.models.map((model) => ({
    ...model,
    capabilities: model.capabilities ?? releasedCapabilities(model),
  }));
  return { ...record, models };
}

async function eachCells(
  files: FileSystem,
  path: string,
  columns: readonly string[],
  visit: Parameters<typeof eachRow>[3],
  fewest: number = columns.length,
): Promise<void> {
  if (!files.exists(path)) throw changed(path, 'is missing');
  let written = columns.length;
  await eachRow(decoded((await files.findFiles(path, '.'))[0]), ',', 1, (cells) => {
    if (cells.line === 1) {
      written = Math.min(columns.length, cells.count);
      if (columns.some((name, at) => (at < written ? cells.text(at) !== name : at < fewest)))
        throw changed(path, 'has other columns than it was written with');
    }
    if (cells.line === 1 || (cells.count === 1 && cells.isBlank(0))) return;
    if (cells.count < written) throw changed(path, `is cut short on line ${cells.line}`);
    visit(cells);
  });
}

async function readRows<Row>(
  files: FileSystem,
  path: string,
  columns: readonly string[],
  missing: null | undefined | number,
  fewest?: number,
): Promise<Row[]> {
  const rows: Row[] = [];
  await eachCells(
    files,
    path,
    columns,
    (cells) => {
      const row: Record<string, unknown> = {};
      columns.forEach((name, at) => {
        const text = at < cells.count ? cells.text(at) : '';
        row[name] = TEXT_COLUMNS.includes(name) ? unguarded(text) : text === '' ? missing : Number(text);
        if (text !== '' && Number.isNaN(row[name]))
          throw changed(path, `has "${text}" for a number on line ${cells.line}`);
      });
      rows.push(row as Row);
    },
    fewest,
  );
  return rows;
}

function eachPrediction(files: FileSystem, path: string, visit: (prediction: Prediction) => void): Promise<void> {
  const row: Prediction = {
    model: '',
    split: '',
    station: '',
    date: 0,
    year: 0,
    month: 0,
    measured: 0,
    estimated: 0,
    h0: 0,
  };
  const seen = ['', '', '', ''];
  return eachCells(files, path, PREDICTION_COLUMNS, (cells) => {
    const { source, starts, ends } = cells;
    const nameAt = (column: number, last: string): string => {
      if (cells.is(column, seen[column])) return last;
      seen[column] = source.slice(starts[column], ends[column]);
      return structuredClone(unguarded(cells.text(column)));
    };
    const numberAt = (column: number): number => Number(source.slice(starts[column], ends[column]) || 'x');
    [row.model, row.split, row.station] = [nameAt(0, row.model), nameAt(1, row.split), nameAt(3, row.station)];
    // A month with no year is written as --01.
    const date = cells.text(4).replace(/^-/, String(PLACEHOLDER_YEAR));
    [row.year, row.month] = [Number(date.slice(0, 4)), Number(date.slice(5, 7))];
    row.date = dateOf(row.year, row.month, Number(date.slice(8) || 1));
    [row.measured, row.estimated, row.h0] = [numberAt(5), numberAt(6), numberAt(7)];
    if (Number.isNaN(row.date + row.measured + row.estimated + row.h0))
      throw changed(path, `has been altered on line ${cells.line}`);
    visit(row);
  });
}

/** Reads what a run wrote. It never touches the data files, and loads no code. */
export async function readResults(files: FileSystem, folder: string): Promise<Results> {
  const record = readRunRecord(files, folder);
  const { checksums = {} } = record;
  const table = async <Row>(
    name: string,
    columns: readonly string[],
    missing?: null | number,
    fewest?: number,
  ): Promise<Row[]> => {
    const path = files.joinPath(folder, name);
    const rows = await readRows<Row>(files, path, columns, missing, fewest);
    if (
      name in checksums &&
      textChecksum(new TextDecoder().decode(files.readFile(path, LIMITS.wholeFileBytes))) !== checksums[name]
    )
      throw changed(path, 'has been cut or altered since the run');
    return rows;
  };
  const places = await table<Station & { station: string }>('stations.csv', [
    'station',
    'name',
    'latitude',
    'longitude',
    'altitude',
  ]);
  const metrics = await table<MetricRow>('metrics.csv', scoreColumns(record.scores), null, FIRST_COLUMNS.metrics);
  return {
    record,
    metrics,
    coefficients: await table('coefficients.csv', COEFFICIENT_COLUMNS, null, FIRST_COLUMNS.coefficients),
    stations: places.map(({ station, ...place }) => ({ ...place, id: station })),
    climate: await table('climate.csv', CLIMATE_COLUMNS, Number.NaN),
    repeats: 'repeats.csv' in checksums ? await table('repeats.csv', scoreColumns(record.scores, 'repeat'), null) : [],
    shapley: 'shapley.csv' in checksums ? await table('shapley.csv', SHAPLEY_COLUMNS, null) : [],
    async eachPrediction(visit) {
      const [path, check] = [files.joinPath(folder, 'predictions.csv'), new PredictionCheck(metrics)];
      await eachPrediction(files, path, (row) => {
        check.add(row);
        visit(row);
      });
      const difference = check.difference(checksums['predictions.csv']);
      if (difference) throw changed(path, `has been cut or altered since the run: ${difference}`);
    },
  };
}
