import { missingColumn, type StationRecord } from '../data/dataset.js';
import { madeFrom, variable } from '../data/derived.js';
import { completeRows, pick } from '../data/rows.js';
import { rowsIn, type Span } from '../evaluation/periods.js';
import { isComputed } from '../features/providers.js';
import { variablesIn } from '../models/inputs.js';
import { indicesWhere } from '../numeric/random.js';
import { sum } from '../numeric/vector.js';
import type { LostRows } from './run-record.js';

/** With no more test rows than these, as with twelve monthly means, one model's skipped folds must not cost the others any. */
const FEW_ROWS = 36;

/** One model's estimates for a test span, on all its rows. */
export interface SpanEstimates {
  readonly values: Float64Array;
  readonly inputs: readonly string[];
}

export interface TestedSpan {
  readonly fold: string;
  readonly span: Span;
  /** It belongs to the split's `pooledFolds`. */
  readonly isPooledFold: boolean;
  /** By label. A model that was skipped on this span is absent. */
  readonly estimates: ReadonlyMap<string, SpanEstimates>;
}

/** The rows of one station that are scored in one split, with every model's estimates. */
export interface StationEstimates {
  readonly record: StationRecord;
  /** Indices into the record. */
  readonly rows: Int32Array;
  /** The fold of each row. */
  readonly folds: readonly string[];
  readonly measured: Float64Array;
  readonly estimates: ReadonlyMap<string, Float64Array>;
  /** Models that gave estimates but cannot be scored here, with the reason. */
  readonly dropped: ReadonlyMap<string, string>;
  readonly lost: Pick<LostRows, 'lost' | 'causes'>;
}

/** Those of these rows, counted from `first`, on which a column has no value. */
function gapsIn(values: Float64Array, rows: Int32Array, first: number = 0): Int32Array {
  const gaps = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (Number.isNaN(values[first + rows[at]])) gaps[count++] = rows[at];
  return gaps.subarray(0, count);
}

/** For each variable of the user's files, the rows that lack it among those that a model with these inputs left open. */
function missingInputs(
  record: StationRecord,
  first: number,
  inputs: readonly string[],
  open: Int32Array,
): [string, Int32Array][] {
  const found = variablesIn(inputs)
    .filter((name) => !isComputed(name))
    .flatMap((name) => {
      const gaps = gapsIn(variable(record, name), open, first);
      const sources = record.columns.has(name) || gaps.length === 0 ? [name] : madeFrom(name);
      return sources.map((source): [string, Int32Array] => [
        source,
        source === name ? gaps : gapsIn(variable(record, source), gaps, first),
      ]);
    });
  const isExplained = new Uint8Array(open[open.length - 1] + 1);
  for (const [, rows] of found) for (let at = 0; at < rows.length; at++) isExplained[rows[at]] = 1;
  return [...found, ['no estimate', rowsWhere(open, (row) => !isExplained[row])]];
}

function rowsWhere(rows: Int32Array, test: (row: number) => boolean): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (test(rows[at])) kept[count++] = rows[at];
  return kept.subarray(0, count);
}

/** `lost` and `estimates` count from the record's row `first`, as do the lists of `owners`. */
function causesOf(
  spans: readonly TestedSpan[],
  first: number,
  lost: Int32Array,
  owners: readonly (readonly (TestedSpan | undefined)[])[],
  estimates: ReadonlyMap<string, Float64Array>,
): LostRows['causes'] {
  const causes = new Map<string, { isBlamed: Uint8Array; models: Set<string> }>();
  const blame = (label: string, input: string, rows: Int32Array): void => {
    if (rows.length === 0) return;
    const cause = causes.get(input) ?? { isBlamed: new Uint8Array(owners[0].length), models: new Set<string>() };
    causes.set(input, cause);
    cause.models.add(label);
    for (let at = 0; at < rows.length; at++) cause.isBlamed[rows[at]] = 1;
  };
  for (const [label, values] of lost.length > 0 ? estimates : []) {
    let open = gapsIn(values, lost);
    for (const tested of spans) {
      const inputs = tested.estimates.get(label)?.inputs;
      if (!inputs || open.length === 0) continue;
      const spanAt = owners[Number(tested.isPooledFold)];
      const own = spans.length === 1 ? open : rowsWhere(open, (row) => spanAt[row] === tested);
      open = own === open ? new Int32Array() : rowsWhere(open, (row) => spanAt[row] !== tested);
      if (own.length > 0)
        for (const [input, rows] of missingInputs(tested.span.record, first, inputs, own)) blame(label, input, rows);
    }
    blame(label, 'a skipped fold', open);
  }
  return [...causes]
    .map(([input, { isBlamed, models }]) => ({ input, rows: sum(isBlamed), models: [...models] }))
    .sort((a, b) => b.rows - a.rows);
}

/** One model's estimates on some rows of a station, from the folds that hold them; NaN where it has none. */
export function estimatesOnRows(spans: readonly TestedSpan[], label: string, rows: Int32Array): Float64Array {
  const found = missingColumn(rows.length);
  for (const { span, estimates } of spans) {
    const values = estimates.get(label)?.values;
    if (!values) continue;
    const own = rowsIn(span);
    for (let at = 0, next = 0; at < own.length && next < rows.length; at++) {
      while (rows[next] < own[at]) next++;
      if (rows[next] === own[at]) found[next] = values[at];
    }
  }
  return found;
}

/**
 * Joins a station's folds, and keeps the rows that have radiation and that each of these models could estimate. The
 * models of the split's `pooledFolds` come apart in `byFolds`, since their rows lie in other folds.
 */
export function stationEstimates(
  spans: readonly TestedSpan[],
  labels: readonly string[],
): StationEstimates & { readonly byFolds: readonly StationEstimates[] } {
  const { record } = spans[0].span;
  const rowsOfSpans = spans.map(({ span }) => rowsIn(span));
  const first = Math.min(...rowsOfSpans.map((rows) => rows[0]));
  const length = Math.max(...rowsOfSpans.map((rows) => rows[rows.length - 1])) + 1 - first;
  const owners = [false, true].map(() => new Array<TestedSpan | undefined>(length));
  const joined = new Map(labels.map((label) => [label, missingColumn(length)]));
  spans.forEach((tested, index) => {
    const rows = rowsOfSpans[index];
    for (const row of rows) owners[Number(tested.isPooledFold)][row - first] = tested;
    for (const [label, { values }] of tested.estimates) {
      const target = joined.get(label);
      if (target) for (let at = 0; at < rows.length; at++) target[rows[at] - first] = values[at];
    }
  });
  const radiation = variable(record, 'radiation').subarray(first, first + length);
  const measured = indicesWhere(
    length,
    (at) => !Number.isNaN(radiation[at]) && Boolean(owners[0][at] ?? owners[1][at]),
  );

  const dropped = new Map<string, string>();
  const reach = [...joined].map(([label, values]) => ({
    label,
    values,
    rows: completeRows(measured, [values]).length,
  }));
  let common = measured;
  for (const { label, values, rows } of reach.sort((a, b) => b.rows - a.rows)) {
    const shared = rows === measured.length ? common : completeRows(common, [values]);
    const lacksFold = (at: number): boolean => !owners.some((spanAt) => spanAt[at]?.estimates.has(label));
    if (measured.length <= FEW_ROWS && rows > 0 && rows < reach[0].rows && common.some(lacksFold))
      dropped.set(label, 'it could not be fitted in every fold, and there are too few rows to leave some out');
    else if (shared.length > 0) common = shared;
    else
      dropped.set(label, rows === 0 ? 'it has no estimate for any test row' : 'it shares no test row with the others');
  }
  for (const label of dropped.keys()) joined.delete(label);

  const isLost = new Uint8Array(length).fill(1);
  for (let at = 0; at < common.length; at++) isLost[common[at]] = 0;
  const lost = rowsWhere(measured, (at) => isLost[at] === 1);
  const foldsIn = (spanAt: (typeof owners)[number]): string[] =>
    spans.length === 1
      ? new Array(common.length).fill(spans[0].fold)
      : Array.from(common, (at) => spanAt[at]?.fold ?? '');
  const all: StationEstimates = {
    record,
    rows: common.map((at) => first + at),
    folds: foldsIn(owners[0]),
    measured: pick(radiation, common),
    estimates: new Map([...joined].map(([label, values]) => [label, pick(values, common)])),
    dropped,
    lost: { lost: lost.length, causes: causesOf(spans, first, lost, owners, joined) },
  };
  const pooled = new Set(spans.flatMap(({ isPooledFold, estimates }) => (isPooledFold ? [...estimates.keys()] : [])));
  const byFolds = owners.flatMap((spanAt, side) => {
    const estimates = new Map([...all.estimates].filter(([label]) => Number(pooled.has(label)) === side));
    return estimates.size > 0 ? [{ ...all, folds: side === 0 ? all.folds : foldsIn(spanAt), estimates }] : [];
  });
  return { ...all, byFolds };
}
