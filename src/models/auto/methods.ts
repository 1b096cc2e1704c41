import { pick } from '../../data/rows.js';
import { type Matrix, pickRows } from '../../numeric/matrix.js';
import { BATCH, type Network, predictNetwork, trainNetwork } from '../../numeric/network.js';
import { sampleIndices, seededRandom } from '../../numeric/random.js';
import { predictSvr, type SvrSolution, solveSvr } from '../../numeric/svr/solver.js';
import { boostedTrees, type Ensemble, predictEnsemble } from '../../numeric/trees/ensembles.js';
import { dot } from '../../numeric/vector.js';
import type { Json } from '../model.js';

/** A way to learn a target whose weighted variance is 1. Its size follows from the number of rows, so it needs no search. */
interface Method {
  train(x: Matrix, y: Float64Array, weights: Float64Array, seed: number): Json;
  predict(state: Json, x: Matrix): Float64Array;
  seconds(rows: number): number;
  /** The share of the adapted prior that it learns anew, so that its errors differ more from the others'. */
  relearns?(rows: number, isDated: boolean): number;
}

/** From `few` for one station's years to `many` for a pooled network, where more work still lowers the error. */
function bySize(rows: number, few: number, many: number): number {
  return few + (many - few) * Math.min(1, Math.max(0, (rows - 3000) / 6000));
}

/** From 0 for a year, whose prior knows more than its rows, to 1 for three years or more. */
const relearntShare = (rows: number): number => Math.min(1, Math.max(0, (rows - 400) / 500));

const clamp = (value: number, low: number, high: number): number => Math.round(Math.min(high, Math.max(low, value)));
const netSteps = (rows: number): number => clamp((30 * rows) / BATCH, 600, 40_000);
const treeCount = (rows: number): number => clamp(bySize(rows, 2, 4) * Math.sqrt(rows), 20, 600);
const svrRows = (rows: number): number => Math.round(Math.min(rows, bySize(rows, 2000, 10_000)));

const nets: Method = {
  train: (x, y, weights, seed) =>
    trainNetwork(x, y, weights, {
      first: 64,
      second: 32,
      steps: netSteps(x.rows),
      learningRate: 0.005,
      decay: bySize(x.rows, 19, 15) / Math.sqrt(x.rows),
      seed,
    }),
  predict: (state, x) => predictNetwork(state as Network, x),
  seconds: (rows) => netSteps(rows) * 3e-5,
  relearns: (rows, isDated) => (isDated ? relearntShare(rows) : 0),
};

const boosting: Method = {
  train(x, y, weights, seed) {
    const size = {
      trees: treeCount(x.rows),
      maxLeaves: clamp(Math.sqrt(x.rows) / 4, 4, 64),
      minLeaf: clamp(x.rows / 30, 3, 20),
      bins: clamp(x.rows / 10, 16, bySize(x.rows, 64, 255)),
      learningRate: bySize(x.rows, 0.055, 0.035),
    };
    return boostedTrees(x, y, { ...size, columnShare: 0.2, rowShare: 0.6, shrinkage: 10, seed }, weights);
  },
  predict: (state, x) => predictEnsemble(state as Ensemble, x),
  seconds: (rows) => treeCount(rows) * rows * 1e-7,
  relearns: relearntShare,
};

const svr: Method = {
  train(x, y, weights, seed) {
    const rows = sampleIndices(x.rows, svrRows(x.rows), seededRandom(seed));
    const kernel = { type: 'rbf', gamma: 0.7 / (dot(x.values, x.values) / x.rows || 1), degree: 1, coef0: 0 } as const;
    // Its loss is linear, so it takes the root of weights that were made for squares.
    const sample = { x: pickRows(x, rows), y: pick(y, rows), weights: pick(weights, rows).map(Math.sqrt) };
    return solveSvr({ ...sample, kernel, tube: { epsilon: 0.4 }, tolerance: 0.02 }, [1])[0];
  },
  predict: (state, x) => predictSvr(state as SvrSolution, x),
  seconds: (rows) => svrRows(rows) ** 2 * 1e-8,
};

/** Their errors differ, and partly cancel. */
export const METHODS: Readonly<Record<string, Method>> = { nets, boosting, svr };
