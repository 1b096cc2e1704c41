import { evaluate } from '../formula/evaluate.js';
import { type Expression, isWindow, namesIn, someNode } from '../formula/expression.js';
import { parseExpression } from '../formula/parse.js';
import { printName } from '../formula/print.js';
import type { Resolution, Station, StationRecord } from './dataset.js';
import { cachedColumn, expectPooledRows, variable } from './derived.js';

/** The rows that a model is asked to estimate, ordered by station and date. They give no access to radiation. */
export interface Rows {
  readonly length: number;
  readonly resolution: Resolution;
  readonly stations: readonly Station[];
  /** Each row's place in `stations`. */
  readonly stationIndex: Int32Array;
  /** Days since 1970-01-01. */
  readonly dates: Int32Array;
  /** A variable or an expression, such as `s` or `mean(dt, 31)`, with NaN for missing. Do not change it. */
  column(expression: string): Float64Array;
  /** Some of these rows, by ascending index. */
  subset(indices: Int32Array): Rows;
  /** Every row of the same stations' records, where these rows come from records. */
  whole?(): Rows;
}

/** The rows that a model learns from. */
export interface TrainingRows extends Rows {
  /** Measured, in MJ/m²/day, and never missing. Do not change it. */
  readonly radiation: Float64Array;
  subset(indices: Int32Array): TrainingRows;
}

/** Some rows of one record, by ascending index. */
export interface RecordRows {
  readonly record: StationRecord;
  readonly rows: Int32Array;
}

/** Each fit asks for the same few inputs again. */
const parsedInputs = new Map<string, Expression>();
const MOST_PARSED_INPUTS = 10_000;

function parseInput(text: string): Expression {
  const known = parsedInputs.get(text);
  if (known) return known;
  const expression = parseExpression(text);
  if (namesIn(expression, 'variable').includes('radiation')) throw new Error('Measured radiation is never an input.');
  if (parsedInputs.size >= MOST_PARSED_INPUTS) parsedInputs.clear();
  parsedInputs.set(text, expression);
  return expression;
}

/** Whether an input has a window, such as `lag(dt)`. */
export function usesOtherDays(input: string): boolean {
  return someNode(parseExpression(input), isWindow);
}

/** An expression over a station's whole record, so that a window sees past the edges of a split. */
export function expressionColumn(record: StationRecord, text: string): Float64Array {
  const expression = parseInput(text);
  if (expression.kind === 'variable') return variable(record, expression.name);
  return cachedColumn(record, `=${text}`, () =>
    evaluate(expression, {
      length: record.dates.length,
      dates: record.dates,
      known: (node) => (node.kind === 'variable' ? variable(record, node.name) : undefined),
    }),
  );
}

function isFiniteAt(column: Float64Array, rows: Int32Array): boolean {
  for (let at = 0; at < rows.length; at++) if (!Number.isFinite(column[rows[at]])) return false;
  return true;
}

/** The rows at which every column is a finite number: `rows` itself, where that is all of them. */
export function completeRows(rows: Int32Array, columns: readonly Float64Array[]): Int32Array {
  const incomplete = columns.filter((column) => !isFiniteAt(column, rows));
  if (incomplete.length === 0) return rows;
  const kept = rows.slice();
  let count = rows.length;
  for (const column of incomplete) {
    const candidates = count;
    count = 0;
    for (let at = 0; at < candidates; at++) if (Number.isFinite(column[kept[at]])) kept[count++] = kept[at];
  }
  return kept.subarray(0, count);
}

export function pick(values: ArrayLike<number>, indices: Int32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let at = 0; at < indices.length; at++) picked[at] = values[indices[at]];
  return picked;
}

function gather(records: readonly RecordRows[], columnOf: (record: StationRecord) => Float64Array): Float64Array {
  const values = new Float64Array(records.reduce((sum, { rows }) => sum + rows.length, 0));
  let at = 0;
  for (const { record, rows } of records) {
    const column = rows.length > 0 ? columnOf(record) : values;
    for (let row = 0; row < rows.length; row++) values[at++] = column[rows[row]];
  }
  return values;
}

/** Some of the rows of these records, by ascending index among all of them. */
export function subsetOf(records: readonly RecordRows[], indices: Int32Array): RecordRows[] {
  let start = 0;
  let next = 0;
  return records.map(({ record, rows }) => {
    const first = next;
    while (next < indices.length && indices[next] < start + rows.length) next++;
    const kept = indices.subarray(first, next).map((index) => rows[index - start]);
    start += rows.length;
    return { record, rows: kept };
  });
}

function resolutionOf(records: readonly RecordRows[]): Resolution {
  if (records.length === 0) throw new Error('Rows of no record need their resolution.');
  return records[0].record.resolution;
}

/** The records tell the resolution, so it must be given where there may be none. */
export function rowsOf(records: readonly RecordRows[], resolution: Resolution = resolutionOf(records)): Rows {
  if (records.length > 1) expectPooledRows();
  const length = records.reduce((sum, { rows }) => sum + rows.length, 0);
  const [stationIndex, dates] = [new Int32Array(length), new Int32Array(length)];
  let at = 0;
  records.forEach(({ record, rows }, index) => {
    stationIndex.fill(index, at, at + rows.length);
    for (let row = 0; row < rows.length; row++) dates[at++] = record.dates[rows[row]];
  });
  const columns = new Map<string, Float64Array>();
  const column = (text: string): Float64Array => {
    const values = columns.get(text) ?? compute(text);
    columns.set(text, values);
    return values;
  };
  // Only a window needs the rest of the record.
  const compute = (text: string): Float64Array => {
    const expression = parseInput(text);
    if (expression.kind === 'variable') return gather(records, (record) => variable(record, expression.name));
    if (someNode(expression, isWindow)) return gather(records, (record) => expressionColumn(record, text));
    return evaluate(expression, {
      length,
      known: (node) => (node.kind === 'variable' ? column(printName(node.name)) : undefined),
    });
  };
  return {
    length,
    resolution,
    stations: records.map(({ record }) => record.station),
    stationIndex,
    dates,
    column,
    subset: (indices) => rowsOf(subsetOf(records, indices), resolution),
    whole: () =>
      rowsOf(
        records.map(({ record }) => ({ record, rows: record.dates.map((_, row) => row) })),
        resolution,
      ),
  };
}

export function trainingRowsOf(
  records: readonly RecordRows[],
  resolution: Resolution = resolutionOf(records),
): TrainingRows {
  return {
    ...rowsOf(records, resolution),
    radiation: gather(records, (record) => variable(record, 'radiation')),
    subset: (indices) => trainingRowsOf(subsetOf(records, indices), resolution),
  };
}

/** The same rows with their radiation taken away, for a model that validates on part of its training rows. */
export function withoutRadiation({ radiation: _, subset, ...rows }: TrainingRows): Rows {
  return { ...rows, subset: (indices) => withoutRadiation(subset(indices)) };
}
