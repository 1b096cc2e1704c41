import { type Matrix, nestedRows } from '../../numeric/matrix.js';
import { BINS } from '../../numeric/trees/bins.js';
import {
  type AnyEnsemble,
  boostedTrees,
  type Ensemble,
  forest,
  forestSeconds,
  predictEnsemble,
  singleTree,
} from '../../numeric/trees/ensembles.js';
import { addTrees, plainTree, type Tree, type TreeOptions } from '../../numeric/trees/tree.js';
import { mean } from '../../numeric/vector.js';
import type { Json, Model, Parameter, Params, Settings } from '../model.js';
import { type Examples, learner, type Regressor } from './learner.js';

const MAX_DEPTH: Parameter = { type: 'integer', min: 1, max: 1000, description: 'default: no limit' };
const minLeaf = (rows: number): Parameter => ({
  type: 'integer',
  min: 1,
  default: rows,
  description: 'fewest rows in a leaf',
});
const share = (value: number, description: string): Parameter => ({
  type: 'number',
  above: 0,
  max: 1,
  default: value,
  description,
});
const TREES: Parameter = { type: 'integer', min: 1, max: 20_000, default: 100 };
/** Boosting on few rows spends its time on the bins, and is no more accurate for having many. */
const [FEWEST_BINS, ROWS_PER_BIN] = [64, 12];
/** On fewer rows, trees of 8 leaves are as accurate as those that a search chooses. */
const ROWS_FOR_LARGE_TREES = 2000;
const FEATURES = 'the share of the inputs that a split chooses from';

function regressor(ensemble: AnyEnsemble): Regressor {
  return {
    predict: (x: Matrix) => predictEnsemble(ensemble, x),
    toJSON: (): Ensemble => ({ ...ensemble, trees: ensemble.trees.map(plainTree) }),
  };
}

const restore = (state: Json): Regressor => regressor(state as Ensemble);

function treeOptions(params: Params): TreeOptions {
  const [maxDepth, maxLeaves, columnShare] = [params.max_depth, params.max_leaves, params.features].map((value) =>
    value === undefined ? undefined : Number(value),
  );
  return { maxDepth, maxLeaves, columnShare, minLeaf: Number(params.min_leaf) };
}

/** Grows the tree with ml-cart, and takes it over into our form. */
async function packageTree({ x, y }: Examples, { maxDepth = Infinity, minLeaf }: TreeOptions): Promise<Ensemble> {
  if (x.columns === 0) return { base: mean(y), factor: 1, trees: [] };
  const { DecisionTreeRegression } = await import('ml-cart');
  // It limits the rows of a node that is split, not those of a leaf.
  // Its "gain" is the error that a split leaves, so a threshold of 0 would refuse the perfect splits.
  const grown = new DecisionTreeRegression({ maxDepth, minNumSamples: 2 * minLeaf - 1, gainThreshold: -1 });
  grown.train(nestedRows(x), Array.from(y));
  // It also refuses a split that leaves the error of the node above, which for the root it takes as 0.
  if (!grown.root.left) grown.root.train(new (await import('ml-matrix')).Matrix(nestedRows(x)), Array.from(y), 0, -1);
  const tree: Tree = { columns: [], numbers: [], children: [] };
  const nodes = [grown.root];
  for (const { left, right, splitColumn, splitValue, distribution } of nodes) {
    tree.columns.push(left ? splitColumn : 0);
    // There a value equal to the cut goes right, and here left.
    tree.numbers.push(left ? splitValue - 1e-12 : distribution);
    tree.children.push(left ? nodes.length : 0);
    if (left && right) nodes.push(left, right);
  }
  return { base: 0, factor: 1, trees: [tree] };
}

export const cart: Model = learner({
  id: 'cart',
  source: 'Breiman et al. 1984',
  async fit(examples: Examples, { params }: Settings): Promise<Regressor> {
    const options = treeOptions(params);
    return regressor(
      params.engine === 'ml-cart' ? await packageTree(examples, options) : singleTree(examples.x, examples.y, options),
    );
  },
  restore,
  tuning: {
    parameters: {
      max_depth: MAX_DEPTH,
      min_leaf: minLeaf(1),
      engine: { type: 'choice', choices: ['heliobench', 'ml-cart'], default: 'heliobench' },
    },
    defaultSearch: () => ({ min_leaf: [2, 5, 10, 20, 40] }),
  },
  cost: {
    seconds: (rows, { params }) => (params.engine === 'ml-cart' ? rows ** 2 * 2e-7 : rows * 1e-6),
  },
});

export const randomForest: Model = learner({
  id: 'random-forest',
  source: 'Breiman 2001',
  fit: ({ x, y }, { params, seed }) => regressor(forest(x, y, treeOptions(params), seed, Number(params.trees))),
  restore,
  capabilities: ['random'],
  tuning: {
    parameters: { trees: TREES, max_depth: MAX_DEPTH, min_leaf: minLeaf(5), features: share(0.6, FEATURES) },
  },
  cost: {
    seconds: (rows, { params, inputs }) => forestSeconds(rows * inputs.length, Number(params.trees)),
  },
});

function boosted({ x, y }: Examples, { params, seed }: Settings, trees: number): Ensemble {
  const pace = { trees, learningRate: Number(params.learning_rate), rowShare: Number(params.subsample), seed };
  const bins = Math.min(BINS, Math.max(FEWEST_BINS, Math.ceil(x.rows / ROWS_PER_BIN)));
  return boostedTrees(x, y, { ...treeOptions(params), ...pace, bins });
}

export const gradientBoosting: Model = learner({
  id: 'gradient-boosting',
  source: 'Friedman 2001',
  fit: (examples, settings) => regressor(boosted(examples, settings, Number(settings.params.trees))),
  restore,
  capabilities: ['random'],
  tuning: {
    parameters: {
      trees: TREES,
      learning_rate: { type: 'number', above: 0, max: 1, default: 0.1 },
      max_leaves: { type: 'integer', min: 2, max: 1000, default: 31 },
      max_depth: MAX_DEPTH,
      min_leaf: minLeaf(20),
      features: share(1, FEATURES),
      subsample: share(1, 'the share of the rows that a tree sees'),
    },
    defaultSearch: (_, rows = Infinity) => ({
      max_leaves: rows < ROWS_FOR_LARGE_TREES ? [8] : [6, 16],
      trees: [30, 60, 120],
      min_leaf: [5],
    }),
    path: {
      parameters: ['trees'],
      async estimate(examples, test, path): Promise<Float64Array[]> {
        const counts = path.map(({ params }) => Number(params.trees));
        const longest = boosted(examples, path[0], Math.max(...counts));
        const estimates = new Float64Array(test.rows).fill(longest.base);
        const ascending = counts.toSorted((a, b) => a - b);
        const found = ascending.map((count, at) =>
          addTrees(estimates, longest.trees.slice(ascending[at - 1] ?? 0, count), test, longest.factor).slice(),
        );
        return counts.map((count) => found[ascending.indexOf(count)]);
      },
    },
  },
  cost: {
    seconds: (rows, { params, inputs }) =>
      (rows + 300 * Number(params.max_leaves)) * Number(params.trees) * inputs.length * 1.8e-9,
  },
});
