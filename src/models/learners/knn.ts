import { counted } from '../../common/wording.js';
import { KdTree, type Neighbours, querySeconds } from '../../numeric/kd-tree.js';
import { type Matrix, nestedRows } from '../../numeric/matrix.js';
import { indices } from '../../numeric/random.js';
import type { Json, Model, Params, Settings } from '../model.js';
import { tooFewRows } from '../training-rows.js';
import { type Examples, learner, type Regressor } from './learner.js';

type Finder = (queries: Matrix, k: number) => Neighbours;
type State = { readonly columns: number; readonly x: readonly number[]; readonly y: readonly number[] };

/** The usual number of estimates for each training row. */
const TEST_SHARE = 0.3;

/** ml-knn's `predict` is a majority vote, so only its tree is used, with each row's index as its label. */
async function packageFinder(x: Matrix): Promise<Finder> {
  const { default: Knn } = await import('ml-knn');
  const { kdTree } = new Knn(nestedRows(x), Array.from(indices(x.rows)));
  return (queries, k) => {
    const found = nestedRows(queries).flatMap((query) => kdTree.nearest(query, k).sort((a, b) => a[1] - b[1]));
    return {
      k,
      rows: Int32Array.from(found, ([point]) => point[x.columns]),
      squares: Float64Array.from(found, ([, distance]) => distance ** 2),
    };
  };
}

async function finderFor(x: Matrix, { engine }: Params): Promise<Finder> {
  if (engine === 'ml-knn' && x.columns > 0) return packageFinder(x);
  const tree = new KdTree(x);
  return (queries, k) => tree.nearest(queries, k);
}

function average({ k: found, rows, squares }: Neighbours, y: Float64Array, { k, weights }: Params): Float64Array {
  const estimates = new Float64Array(rows.length / found);
  const [count, isWeighted] = [Number(k), weights === 'distance'];
  for (let query = 0; query < estimates.length; query++) {
    const first = query * found;
    let total = 0;
    let mass = 0;
    for (let at = first; at < first + count; at++) {
      // Rows that match the query exactly take all the weight.
      let weight = 1;
      if (isWeighted) weight = squares[first] === 0 ? Number(squares[at] === 0) : 1 / Math.sqrt(squares[at]);
      total += weight * y[rows[at]];
      mass += weight;
    }
    estimates[query] = total / mass;
  }
  return estimates;
}

async function train({ x, y }: Examples, { params }: Settings): Promise<Regressor> {
  const k = Number(params.k);
  if (k > x.rows) throw tooFewRows(`k is ${k}, but there are only ${counted(x.rows, 'training row')}; lower k`, x.rows);
  const find = await finderFor(x, params);
  return {
    predict: (queries: Matrix) => average(find(queries, k), y, params),
    toJSON: (): State => ({ columns: x.columns, x: Array.from(x.values), y: Array.from(y) }),
  };
}

export const knn: Model = learner({
  id: 'knn',
  source: 'Cover & Hart 1967',
  fit: train,
  restore(state: Json, settings: Settings): Promise<Regressor> {
    const { columns, x, y } = state as State;
    return train({ x: { rows: y.length, columns, values: Float64Array.from(x) }, y: Float64Array.from(y) }, settings);
  },
  tuning: {
    parameters: {
      k: { type: 'integer', min: 1, max: 10_000, default: 5, description: 'neighbours' },
      weights: { type: 'choice', choices: ['uniform', 'distance'], default: 'uniform' },
      engine: { type: 'choice', choices: ['heliobench', 'ml-knn'], default: 'heliobench' },
    },
    defaultSearch: () => ({ k: [1, 2, 3, 5, 7, 10, 15, 20, 30, 50] }),
    path: {
      parameters: ['k', 'weights'],
      async estimate({ x, y }, test, path): Promise<(Float64Array | undefined)[]> {
        const most = Math.min(x.rows, Math.max(...path.map(({ params }) => Number(params.k))));
        const neighbours = (await finderFor(x, path[0].params))(test, most);
        return path.map(({ params }) => (Number(params.k) <= x.rows ? average(neighbours, y, params) : undefined));
      },
    },
  },
  cost: {
    // Our own search shares the idle cores by itself, so it is not cut into tasks that would each build the tree.
    seconds: (rows, { params, inputs }) =>
      rows *
      (params.engine === 'ml-knn' ? 5e-5 : 1.5e-6 + TEST_SHARE * querySeconds(rows, inputs.length, Number(params.k))),
    secondsPerEstimate: (rows, { params, inputs }) =>
      params.engine === 'ml-knn' ? Math.sqrt(rows * Number(params.k)) * inputs.length * 2e-6 : 0,
  },
});
