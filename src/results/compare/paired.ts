import { PairedTest } from '../../evaluation/bootstrap.js';
import type { Prediction, Results } from '../read-results.js';

/** A model in a split of one run. */
interface Side {
  readonly split: string;
  readonly model: string;
}

export interface Pair {
  readonly first: Side;
  readonly second: Side;
}

/** The second RMSE less the first, in MJ/m²/day, with its 95% interval from resampled blocks of days. */
export interface PairedDifference {
  /** The rows that both scored, with the same measurement. */
  readonly rows: number;
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly isSignificant: boolean;
}

/** A value for each key of two parts, without a joined string for each row. */
class Grid<Value> {
  private readonly rows: Map<string, Map<string, Value>> = new Map();

  constructor(private readonly empty: () => Value) {}

  at(outer: string, inner: string): Value {
    const row = this.rows.get(outer) ?? new Map<string, Value>();
    if (row.size === 0) this.rows.set(outer, row);
    const value = row.get(inner) ?? this.empty();
    row.set(inner, value);
    return value;
  }
}

/** At a station, all models of a split are scored on the same rows, so those are kept once. */
async function scoredRows(results: Results): Promise<(side: Side, row: Prediction) => boolean> {
  const measurements = new Grid(() => new Map<number, number>());
  const stations = new Grid(() => new Set<string>());
  await results.eachPrediction(({ split, model, station, date, measured }) => {
    measurements.at(split, station).set(date, measured);
    stations.at(split, model).add(station);
  });
  return ({ split, model }, { station, date, measured }) =>
    stations.at(split, model).has(station) && measurements.at(split, station).get(date) === measured;
}

/** For each pair, the paired test on the rows that both scored. Undefined where those are too few. */
export async function pairedDifferences(
  first: Results,
  second: Results,
  pairs: readonly Pair[],
): Promise<(PairedDifference | undefined)[]> {
  const { resolution } = first.record.experiment;
  if (resolution !== second.record.experiment.resolution) return pairs.map(() => undefined);
  const tests = pairs.map((pair) => ({ ...pair, test: new PairedTest(resolution), rows: 0 }));
  const runs = { first, second };
  for (const [own, other] of [
    ['first', 'second'],
    ['second', 'first'],
  ] as const) {
    const isScored = await scoredRows(runs[other]);
    const testsOf = new Grid((): typeof tests => []);
    for (const one of tests) testsOf.at(one[own].split, one[own].model).push(one);
    await runs[own].eachPrediction((row) => {
      for (const one of testsOf.at(row.split, row.model)) {
        if (!isScored(one[other], row)) continue;
        // The test subtracts its second model from its first.
        one.test.add(other, row.date, row.estimated - row.measured);
        if (own === 'first') one.rows++;
      }
    });
  }
  return tests.map(({ test, rows }) => {
    const found = rows > 0 ? test.difference() : undefined;
    return found && { rows, value: found.value, low: found.low, high: found.high, isSignificant: found.isSignificant };
  });
}
