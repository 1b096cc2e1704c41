import { type Matrix, rowBlock } from '../matrix.js';
import { seededRandom, seedFrom } from '../random.js';
import type { HelperJob } from '../threads/helpers.js';
import { PartedJob } from '../threads/parts.js';
import { inTeam, Member, type Seat } from '../threads/team.js';
import { concatenated, dot, mean, sum } from '../vector.js';
import { withWorkspace } from '../wasm.js';
import { type BinnedRows, binned } from './bins.js';
import { canCarry, histogramBytes, TreeGrower } from './grower.js';
import { addTrees, type GrownTree, plainTree, type Tree, type TreeOptions } from './tree.js';

/** The estimate is base + factor · Σ trees. */
export type Ensemble<Own = Tree> = { readonly base: number; readonly factor: number; readonly trees: readonly Own[] };
export type AnyEnsemble = Ensemble<Tree | GrownTree>;

export interface BoostingOptions extends TreeOptions {
  readonly trees: number;
  readonly learningRate: number;
  /** The share of the rows that each tree sees. */
  readonly rowShare: number;
  readonly seed: number;
}

/** What each thread of a boosting fit is given. */
export interface BoostingWork {
  readonly x: BinnedRows;
  readonly residuals: Float64Array;
  readonly weights?: Float64Array;
  readonly options: BoostingOptions;
  readonly carries: boolean;
}

/** A thread is worth its start and its waits where it gets this many rows for each leaf, and this many cells in all. */
const [ROWS_PER_LEAF, CELLS_PER_THREAD] = [1500, 2e8];

/** Rows for each part of a prediction, and the time of one row's walk through a small tree. */
const [ESTIMATED_ROWS, SECONDS_PER_WALK] = [6144, 1.5e-8];
/** Larger trees take longer to hand to another thread than it would save. */
const MOST_SHARED_NODES = 500_000;

export const TREE_ESTIMATES: PartedJob<{ ensemble: AnyEnsemble; x: Matrix; blockRows: number }, Float64Array> =
  new PartedJob('tree-estimates', ({ ensemble: { base, factor, trees }, x, blockRows }) => (index) => {
    const own = rowBlock(x, index, blockRows);
    return addTrees(new Float64Array(own.rows).fill(base), trees, own, factor);
  });

export function predictEnsemble(ensemble: AnyEnsemble, x: Matrix): Float64Array {
  const nodes = sum(ensemble.trees.map(({ numbers }) => numbers.length));
  const blockRows = nodes > MOST_SHARED_NODES ? Math.max(1, x.rows) : ESTIMATED_ROWS;
  const seconds = x.rows * ensemble.trees.length * SECONDS_PER_WALK;
  return concatenated(TREE_ESTIMATES.run({ ensemble, x, blockRows }, Math.ceil(x.rows / blockRows), seconds));
}

export function singleTree(x: Matrix, y: Float64Array, options: TreeOptions): Ensemble {
  return withWorkspace((space) => {
    const grower = new TreeGrower(space, binned(x, options.bins), options);
    grower.aimAt(y);
    return { base: 0, factor: 1, trees: [plainTree(grower.grow(0))] };
  });
}

type ForestWork = { x: BinnedRows; y: Float64Array; options: TreeOptions; seed: number };

/** Each tree has its own seed, so they can be grown apart. */
export const FOREST: PartedJob<ForestWork, GrownTree> = new PartedJob('forest', ({ x, y, options, seed }, space) => {
  const grower = new TreeGrower(space, x, options, { dropsRest: true });
  const draws = new Float64Array(x.rows);
  return (number) => {
    const random = seededRandom(seedFrom(seed, number));
    draws.fill(0);
    for (let draw = 0; draw < x.rows; draw++) draws[Math.floor(random() * x.rows)]++;
    grower.aimAt(y, draws);
    return grower.grow(2 ** 32 * random());
  };
});

/** A rough guess, on one core. */
export const forestSeconds = (cells: number, trees: number): number => cells * trees * 3.5e-8;

/** A random forest (Breiman 2001). */
export function forest(x: Matrix, y: Float64Array, options: TreeOptions, seed: number, count: number): AnyEnsemble {
  const trees = FOREST.run(
    { x: binned(x, options.bins), y, options, seed },
    count,
    forestSeconds(x.values.length, count),
  );
  return { base: 0, factor: 1 / count, trees };
}

export function boost({ x, residuals, weights, options, carries }: BoostingWork, member?: Member): Tree[] {
  const random = seededRandom(options.seed);
  return withWorkspace((space) => {
    const grower = new TreeGrower(space, x, options, { carries, member });
    grower.aimAt(residuals, weights);
    return Array.from({ length: options.trees }, () => {
      const tree = grower.grow(2 ** 32 * random(), options.rowShare);
      grower.subtractLast(options.learningRate);
      return plainTree(tree);
    });
  });
}

export const BOOSTING: HelperJob = {
  id: 'boosting',
  help(given) {
    const [work, seat] = given as [BoostingWork, Seat];
    boost(work, new Member(seat));
  },
};

/** Gradient boosting on squared error (Friedman 2002). Idle cores may share a large fit, which changes no number. */
export function boostedTrees(x: Matrix, y: Float64Array, options: BoostingOptions, weights?: Float64Array): Ensemble {
  const { trees, maxLeaves = Infinity, rowShare, learningRate } = options;
  const base = weights ? dot(y, weights) / sum(weights) : mean(y);
  const carries = !weights && rowShare === 1 && canCarry(x.rows, x.columns, options);
  const threads = Math.min(x.rows / maxLeaves / ROWS_PER_LEAF, (x.values.length * trees) / CELLS_PER_THREAD);
  const prepare = (): BoostingWork => ({
    x: binned(x, options.bins),
    residuals: y.map((value) => value - base),
    weights,
    options,
    carries,
  });
  const needs = { job: BOOSTING.id, threads: carries ? Math.floor(threads) : 1, bytes: histogramBytes(x.columns) };
  return { base, factor: learningRate, trees: inTeam(needs, prepare, boost) };
}
