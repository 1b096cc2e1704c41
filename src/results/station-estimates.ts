import { missingColumn, type StationRecord } from '../data/dataset.js';
import { madeFrom, variable } from '../data/derived.js';
import { completeRows, pick } from '../data/rows.js';
import { rowsIn, type Span } from '../evaluation/periods.js';
import { isComputed } from '../features/providers.js';
import { variablesIn } from '../models/inputs.js';
import { indicesWhere } from '../numeric/random.js';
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

/** The columns whose gaps can keep a model from a row, each with those that the user knows behind it. */
function gapSources(
  record: StationRecord,
  inputs: readonly string[],
): { values: Float64Array; behind: [string, Float64Array][] }[] {
  return variablesIn(inputs)
    .filter((name) => !isComputed(name))
    .map((name) => ({
      values: variable(record, name),
      behind: (record.columns.has(name) ? [name] : madeFrom(name)).map((source) => [source, variable(record, source)]),
    }));
}

/** `lost` and `estimates` count from the record's row `first`, as do the lists of `owners`. */
function causesOf(
  record: StationRecord,
  first: number,
  lost: Int32Array,
  owners: readonly (readonly (TestedSpan | undefined)[])[],
  estimates: ReadonlyMap<string, Float64Array>,
): LostRows['causes'] {
  const causes = new Map<string, { rows: number; last: number; models: Set<string> }>();
  const blame = (input: string, at: number, label: string): void => {
    const cause = causes.get(input) ?? { rows: 0, last: -1, models: new Set<string>() };
    if (cause.rows === 0) causes.set(input, cause);
    if (cause.last !== at) cause.rows++;
    cause.last = at;
    cause.models.add(label);
  };
  const sources = new Map<SpanEstimates, ReturnType<typeof gapSources>>();
  const models = [...estimates].map(([label, values]) => ({ label, values }));
  for (const at of lost) {
    for (const { label, values } of models) {
      if (!Number.isNaN(values[at])) continue;
      const own = owners[0][at]?.estimates.get(label) ?? owners[1][at]?.estimates.get(label);
      if (own && !sources.has(own)) sources.set(own, gapSources(record, own.inputs));
      let isExplained = false;
      for (const { values: column, behind } of (own && sources.get(own)) ?? []) {
        if (!Number.isNaN(column[first + at])) continue;
        for (const source of behind) {
          if (!Number.isNaN(source[1][first + at])) continue;
          blame(source[0], at, label);
          isExplained = true;
        }
      }
      if (!isExplained) blame(own ? 'no estimate' : 'a skipped fold', at, label);
    }
  }
  return [...causes]
    .map(([input, { rows, models: labels }]) => ({ input, rows, models: [...labels] }))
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
  const lost = measured.filter((at) => isLost[at]);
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
    lost: { lost: lost.length, causes: causesOf(record, first, lost, owners, joined) },
  };
  const pooled = new Set(spans.flatMap(({ isPooledFold, estimates }) => (isPooledFold ? [...estimates.keys()] : [])));
  const byFolds = owners.flatMap((spanAt, side) => {
    const estimates = new Map([...all.estimates].filter(([label]) => Number(pooled.has(label)) === side));
    return estimates.size > 0 ? [{ ...all, folds: side === 0 ? all.folds : foldsIn(spanAt), estimates }] : [];
  });
  return { ...all, byFolds };
}
