import { variable } from '../data/derived.js';
import { pick, type RecordRows, type Rows, rowsOf, subsetOf } from '../data/rows.js';
import { rowsIn, type Span } from '../evaluation/periods.js';
import { shapleyValues } from '../evaluation/shapley.js';
import { evaluate } from '../formula/evaluate.js';
import { type Expression, isWindow, namesIn } from '../formula/expression.js';
import { parseExpression } from '../formula/parse.js';
import { printExpression } from '../formula/print.js';
import { estimateRows } from '../models/estimate.js';
import { requiredInputs } from '../models/inputs.js';
import { indices, sampleIndices, seededRandom } from '../numeric/random.js';
import { sum } from '../numeric/vector.js';
import { type InputGroup, inputGroups, seasonGroup } from './input-groups.js';
import type { Explanation, FitAction, Task } from './task.js';
import { type Estimator, trainableRows } from './usable-rows.js';

export const BACKGROUND_ROWS = 12;
/** In MJ/m²/day. A model whose estimate moves more when the row is asked for again does not estimate it from that row alone. */
const MOST_DISCREPANCY = 0.05;

const countOf = (parts: readonly RecordRows[]): number => sum(parts.map(({ rows }) => rows.length));

/** Rows at even steps of measured radiation, so that few of them have nearly the mean of all. */
function backgroundOf(parts: readonly RecordRows[]): RecordRows[] {
  const radiation = parts.flatMap(({ record, rows }) => [...pick(variable(record, 'radiation'), rows)]);
  const order = indices(radiation.length).sort((a, b) => radiation[a] - radiation[b]);
  const count = Math.min(BACKGROUND_ROWS, order.length);
  return subsetOf(
    parts,
    indices(count)
      .map((at) => order[Math.floor(((at + 0.5) * order.length) / count)])
      .sort(),
  );
}

/** The rows of these parts in their order, with each station listed once. */
function joinedRows(parts: readonly RecordRows[]): Rows {
  const records = [...new Set(parts.map(({ record }) => record))];
  const [rows, { stations, whole }] = [
    rowsOf(parts),
    rowsOf(records.map((record) => ({ record, rows: new Int32Array() }))),
  ];
  const stationIndex = rows.stationIndex.map((part) => records.indexOf(parts[part].record));
  const renumbered = (some: Rows, index: Int32Array): Rows => ({
    ...some,
    stations,
    whole,
    stationIndex: index,
    subset: (kept) =>
      renumbered(
        some.subset(kept),
        kept.map((at) => index[at]),
      ),
  });
  return renumbered(rows, stationIndex);
}

/** Rows in which each group of inputs comes from its own row of `real`: the one that `sources[group]` names. */
function mixedRows(real: Rows, groups: readonly InputGroup[], sources: readonly Int32Array[]): Rows {
  const season = seasonGroup(groups);
  const { length } = sources[season];
  const groupOf = (name: string): number => groups.findIndex(({ members }) => members.includes(name));
  const taken = (text: string, group: number): Float64Array =>
    pick(real.column(text), sources[group < 0 ? season : group]);
  const known = (node: Expression): Float64Array | undefined => {
    if (node.kind === 'variable') return taken(printExpression(node), groupOf(node.name));
    if (!isWindow(node)) return undefined;
    // The days beside a mixed row do not exist, so a window goes whole with its weather.
    const weather = namesIn(node, 'variable')
      .map(groupOf)
      .find((group) => group >= 0 && group !== season);
    return taken(printExpression(node), weather ?? season);
  };
  const columns = new Map<string, Float64Array>();
  return {
    ...real,
    length,
    stationIndex: sources[season].map((row) => real.stationIndex[row]),
    dates: sources[season].map((row) => real.dates[row]),
    column(text) {
      const group = groupOf(text);
      const values =
        columns.get(text) ?? (group >= 0 ? taken(text, group) : evaluate(parseExpression(text), { length, known }));
      columns.set(text, values);
      return values;
    },
    subset: (kept) =>
      mixedRows(
        real,
        groups,
        sources.map((rows) => kept.map((at) => rows[at])),
      ),
  };
}

async function columnsRead({ fitted, inputs }: Estimator, rows: Rows, { model, settings }: Task): Promise<string[]> {
  // A program fits anew for each call, and is known to get its inputs alone.
  if (model.outside) return [...inputs, ...(settings.target === 'clearness' ? ['h0'] : [])];
  const read = new Set<string>();
  const watched = (some: Rows): Rows => ({
    ...some,
    column(text) {
      read.add(text);
      return some.column(text);
    },
    subset: (kept) => watched(some.subset(kept)),
  });
  await fitted.predict(watched(rows));
  return [...read];
}

/** The estimates of some rows, from those of all rows of the spans. */
function estimatesAt(parts: readonly RecordRows[], spans: readonly Span[], all: Float64Array): number[] {
  let start = 0;
  return spans.flatMap((span) => {
    const own = rowsIn(span);
    start += own.length;
    const { rows = [] } = parts.find(({ record }) => record === span.record) ?? {};
    return Array.from(rows, (row) => all[start - own.length + own.indexOf(row)]);
  });
}

/**
 * Shapley values of a seeded sample of the test rows. `estimates` are those of all test rows, where the task made all.
 * Undefined where there is nothing to explain, or the model does not estimate each row from that row alone.
 */
export async function explain(
  estimator: Estimator,
  task: Task,
  size: NonNullable<FitAction['explain']>,
  {
    train,
    test,
    estimates,
  }: { readonly train: readonly Span[]; readonly test: readonly Span[]; readonly estimates?: Float64Array },
): Promise<Explanation | undefined> {
  const { model, fitted, inputs, clip } = estimator;
  const random = seededRandom(task.settings.seed);
  const [trained, tested] = [train, test].map((spans) => trainableRows(spans, requiredInputs(model, inputs)));
  if (tested.length === 0) return undefined;
  const sample = subsetOf(tested, sampleIndices(countOf(tested), size.rows, random));
  const background = backgroundOf(trained.length > 0 ? trained : tested);
  const real = joinedRows([...sample, ...background].filter(({ rows }) => rows.length > 0));
  const groups = inputGroups(inputs, await columnsRead(estimator, real, task), real.stations.length > 1);
  const [count, places] = [countOf(sample), Float64Array.from(indices(real.length))];
  const found = await shapleyValues({
    rows: groups.map(() => places.subarray(0, count)),
    background: groups.map(() => places.subarray(count)),
    groups: groups.map((_, at) => [at]),
    budget: real.length + count * (real.length - count) * size.mixtures,
    random,
    // Mixed rows are not clipped: a linear model then gets its known values. Its answer may be undefined on them.
    estimate: (mixed) =>
      estimateRows(
        { ...model, capabilities: ['partial'] },
        fitted,
        mixedRows(
          real,
          groups,
          mixed.map((rows) => Int32Array.from(rows)),
        ),
        false,
      ),
  });
  const h0 = real.column('h0');
  const clipped = found.estimates.map((value, row) =>
    clip || h0[row] === 0 ? Math.min(h0[row], Math.max(0, value)) : value,
  );
  const scored = estimates ? estimatesAt(sample, test, estimates) : clipped;
  const rows = [...indices(count)].filter((row) =>
    found.values.every((own) => Number.isFinite(own[row] + scored[row])),
  );
  if (rows.length === 0 || rows.some((row) => Math.abs(scored[row] - clipped[row]) > MOST_DISCREPANCY))
    return undefined;
  // What clipping took from an estimate is shared among the inputs, by the size of their values.
  const shapleyOf = (own: Float64Array, row: number): number => {
    const total = sum(found.values.map((values) => Math.abs(values[row])));
    return (
      own[row] + (scored[row] - found.estimates[row]) * (total > 0 ? Math.abs(own[row]) / total : 1 / groups.length)
    );
  };
  return {
    baseline: found.baseline,
    background: real.length - count,
    isExact: found.isExact,
    rows: rows.map((row) => [real.stations[real.stationIndex[row]].id, real.dates[row]]),
    inputs: groups.map(({ name, members }, at) => ({
      name,
      shown: members[0],
      values: rows.map((row) => real.column(members[0])[row]),
      shapley: rows.map((row) => shapleyOf(found.values[at], row)),
    })),
  };
}
