import { indices, type Random, shuffle } from '../numeric/random.js';

/** A model's inputs, a column for each, on some rows. */
type Columns = readonly Float64Array[];

export interface ShapleyProblem {
  /** The rows whose estimates are explained. */
  readonly rows: Columns;
  /** The rows whose values stand in for an absent input, with the same columns. */
  readonly background: Columns;
  /** The indices of the columns that move together. Every column is in one group. */
  readonly groups: readonly (readonly number[])[];
  /** Called once, with rows that mix the two. It must estimate each row from that row alone. */
  estimate(mixed: Columns): ArrayLike<number> | Promise<ArrayLike<number>>;
  /** How many rows `estimate` may be given. It gets more where the least sample needs more: see `leastEstimates`. */
  readonly budget: number;
  readonly random: Random;
}

export interface ShapleyValues {
  /** By group, then by row. A row's values add up to its estimate minus `baseline`. */
  readonly values: readonly Float64Array[];
  readonly estimates: Float64Array;
  /** The mean estimate on the background. */
  readonly baseline: number;
  /** Every subset of the groups was tried, so that the values have no sampling error. */
  readonly isExact: boolean;
}

/** The rows that are to be estimated. The explained rows come first, and then the background. */
class Mixtures {
  readonly columns: Float64Array[];
  length = 0;

  constructor(
    private readonly problem: ShapleyProblem,
    capacity: number,
  ) {
    this.columns = problem.rows.map(() => new Float64Array(capacity));
    for (const row of problem.rows[0].keys()) this.add(row, 0, () => true);
    for (const other of problem.background[0].keys()) this.add(0, other, () => false);
  }

  /** Takes the groups that are present from the explained row, and the others from the background row. */
  add(row: number, other: number, isPresent: (group: number) => boolean): void {
    const { rows, background, groups } = this.problem;
    groups.forEach((members, group) => {
      const [source, at] = isPresent(group) ? [rows, row] : [background, other];
      for (const column of members) this.columns[column][this.length] = source[column][at];
    });
    this.length++;
  }
}

/** How to make the mixtures of one explained row with one background row, and how to credit their estimates. */
interface Scheme {
  readonly mixtures: number;
  mix(add: (isPresent: (group: number) => boolean) => void, pair: number): void;
  /** `estimateAt(k)` is that of mixture k; `none` and `all` are those of the background row and the explained row. */
  credit(estimateAt: (mixture: number) => number, none: number, all: number, pair: number): Float64Array;
}

/** Shapley's formula: a group's gain on joining a subset of size s has the weight s!(k − s − 1)!/k!. */
function everySubset(count: number): Scheme {
  const full = 2 ** count - 1;
  const weights = [1 / count];
  for (let size = 1; size < count; size++) weights.push((weights[size - 1] * size) / (count - size));
  const sizes = Array.from({ length: full }, (_, subset) => subset.toString(2).replaceAll('0', '').length);
  return {
    mixtures: full - 1,
    mix(add) {
      for (let subset = 1; subset < full; subset++) add((group) => (subset & (1 << group)) !== 0);
    },
    credit(estimateAt, none, all) {
      const of = (subset: number): number => (subset === 0 ? none : subset === full ? all : estimateAt(subset - 1));
      const gains = new Float64Array(count);
      for (let subset = 0; subset < full; subset++)
        for (let group = 0; group < count; group++)
          if (!(subset & (1 << group)))
            gains[group] += weights[sizes[subset]] * (of(subset | (1 << group)) - of(subset));
      return gains;
    },
  };
}

/** The groups join in random orders. Each order is followed by its reverse, which cancels much of the sampling error. */
function randomOrders(count: number, orders: number, pairs: number, random: Random): Scheme {
  const places: Int32Array[] = [];
  for (let at = 0; at < pairs * orders; at++)
    places.push(at % 2 === 0 ? shuffle(indices(count), random) : places[at - 1].map((place) => count - 1 - place));
  return {
    mixtures: orders * (count - 1),
    mix(add, pair) {
      for (const place of places.slice(pair * orders, (pair + 1) * orders))
        for (let joined = 1; joined < count; joined++) add((group) => place[group] < joined);
    },
    credit(estimateAt, none, all, pair) {
      const gains = new Float64Array(count);
      for (let order = 0; order < orders; order++) {
        const of = (joined: number): number =>
          joined === 0 ? none : joined === count ? all : estimateAt(order * (count - 1) + joined - 1);
        places[pair * orders + order].forEach((place, group) => {
          gains[group] += (of(place + 1) - of(place)) / orders;
        });
      }
      return gains;
    },
  };
}

/** The fewest estimates that explain so many rows: one order of the groups for each row and background row. */
export function leastEstimates(rows: number, background: number, groups: number): number {
  return rows + background + rows * background * (groups - 1);
}

/**
 * Interventional Shapley values (Lundberg & Lee 2017): how much each group of inputs moves a row's estimate from the
 * mean estimate on the background. Every subset is tried where the budget allows it, and orders are sampled otherwise.
 * Each order leads from a background row to the explained row, so sampled values also add up exactly.
 */
export async function shapleyValues(problem: ShapleyProblem): Promise<ShapleyValues> {
  const { groups, budget, random } = problem;
  const [rows, others, count] = [problem.rows[0].length, problem.background[0].length, groups.length];
  const [pairs, start] = [rows * others, rows + others];
  const perPair = Math.max(count - 1, Math.floor((budget - start) / pairs));
  const isExact = 2 ** count - 2 <= perPair;
  const orders = Math.floor(perPair / (count - 1));
  const scheme = isExact ? everySubset(count) : randomOrders(count, orders > 1 ? orders & ~1 : 1, pairs, random);
  const mixtures = new Mixtures(problem, start + pairs * scheme.mixtures);
  const placeOf = (pair: number): [row: number, other: number] => [Math.floor(pair / others), pair % others];
  for (let pair = 0; pair < pairs; pair++) scheme.mix((isPresent) => mixtures.add(...placeOf(pair), isPresent), pair);

  const found = Float64Array.from(await problem.estimate(mixtures.columns));
  const values = groups.map(() => new Float64Array(rows));
  for (let pair = 0; pair < pairs; pair++) {
    const [row, other] = placeOf(pair);
    const [first, none] = [start + pair * scheme.mixtures, found[rows + other]];
    // A formula may be undefined on a mixture that no real day has. Such a mixture counts as the background row.
    const estimateAt = (at: number): number => (Number.isFinite(found[first + at]) ? found[first + at] : none);
    scheme.credit(estimateAt, none, found[row], pair).forEach((gain, group) => {
      values[group][row] += gain / others;
    });
  }
  const baseline = found.subarray(rows, start).reduce((a, b) => a + b) / others;
  return { values, estimates: found.slice(0, rows), baseline, isExact };
}
