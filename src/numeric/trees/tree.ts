import type { Matrix } from '../matrix.js';
import { toList } from '../vector.js';
import { roundUp, withWorkspace } from '../wasm.js';

/**
 * A regression tree, one entry per node. A node with `children` 0 is a leaf, and its number is the estimate. From any
 * other, a row goes to `children` where its value in that column is at most the number, and else to `children` + 1.
 */
export type Tree = { readonly columns: number[]; readonly numbers: number[]; readonly children: number[] };

/** The same in typed arrays, which a forest's millions of nodes need. */
export type GrownTree = { readonly columns: Int32Array; readonly numbers: Float64Array; readonly children: Int32Array };

export function plainTree({ columns, numbers, children }: Tree | GrownTree): Tree {
  return { columns: toList(columns), numbers: toList(numbers), children: toList(children) };
}

export interface TreeOptions {
  readonly maxDepth?: number;
  /** With this, the most useful split is always made first. */
  readonly maxLeaves?: number;
  readonly minLeaf: number;
  /** The share of the columns that each split may choose from. */
  readonly columnShare?: number;
  /** Added to a leaf's weight, it draws the leaf's estimate towards 0. */
  readonly shrinkage?: number;
  /** The most bins for a column, up to 256. On few rows, the time grows with the bins more than with the rows. */
  readonly bins?: number;
}

const NODE_BYTES = 24;
/** So many values stay in the cache while all trees read them. */
const BLOCK_VALUES = 65_536;

/** Writes the tree as ../assembly/trees/walk.ts reads it. */
function writeNodes(
  tree: Tree | GrownTree,
  factor: number,
  width: number,
  floats: Float64Array,
  words: Int32Array,
): void {
  const { columns, numbers, children } = tree;
  for (let node = 0; node < numbers.length; node++) {
    const child = children[node];
    const isLeaf = child === 0;
    // A walk through a damaged saved model might never end.
    if (!isLeaf && !(child > node && child + 1 < numbers.length && columns[node] >= 0 && columns[node] < width))
      throw new Error('a tree of the model is damaged; fit the model again');
    floats[3 * node] = isLeaf ? Infinity : numbers[node];
    words[6 * node + 2] = isLeaf ? 0 : 8 * columns[node];
    words[6 * node + 3] = words.byteOffset + NODE_BYTES * (isLeaf ? node : child);
    floats[3 * node + 2] = factor * numbers[node];
  }
}

/** estimates += factor · Σ trees(x), in place. */
export function addTrees(
  estimates: Float64Array,
  trees: readonly (Tree | GrownTree)[],
  x: Matrix,
  factor: number,
): Float64Array {
  const mostNodes = trees.reduce((most, { numbers }) => Math.max(most, numbers.length), 0);
  // Each block writes the trees anew, so it has no fewer rows than a tree has nodes.
  const block = roundUp(Math.min(x.rows, Math.max(mostNodes, BLOCK_VALUES / (x.columns + 1))), 8);
  return withWorkspace((space) => {
    const [root, xAt, totalsAt] = [NODE_BYTES * mostNodes, 8 * block * x.columns, 8 * block].map((bytes) =>
      space.take(bytes),
    );
    const [floats, words] = [space.f64(root, 3 * mostNodes), space.i32(root, 6 * mostNodes)];
    for (let first = 0; first < x.rows; first += block) {
      const rows = Math.min(block, x.rows - first);
      space.f64(xAt, rows * x.columns).set(x.values.subarray(first * x.columns, (first + rows) * x.columns));
      const totals = space.f64(totalsAt, rows);
      totals.set(estimates.subarray(first, first + rows));
      for (const tree of trees) {
        writeNodes(tree, factor, x.columns, floats, words);
        space.kernels.walkTree(root, xAt, rows, x.columns, totalsAt);
      }
      estimates.set(totals, first);
    }
    return estimates;
  });
}
