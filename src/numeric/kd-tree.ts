import { type Matrix, rowBlock } from './matrix.js';
import { PartedJob } from './threads/parts.js';
import { type Address, roundUp, type Workspace, withWorkspace } from './wasm.js';

/** As in assembly/kd-tree.ts. */
const LEAF_ROWS = 64;
/** Neighbours that are found at a time, which bounds the workspace. */
const MOST_FOUND = 2 ** 16;

/** For each query, its k nearest rows and their squared distances, nearest first. */
export interface Neighbours {
  readonly k: number;
  readonly rows: Int32Array;
  readonly squares: Float64Array;
}

interface Search {
  readonly x: Matrix;
  /** The tree's bytes, since the workspace keeps nothing between calls. */
  readonly image: Uint8Array;
  readonly queries: Matrix;
  readonly k: number;
}

/** Puts the rows into the workspace and takes room for the tree, whose address it returns. */
function place(space: Workspace, { rows, columns, values }: Matrix): Address {
  const leafCount = Math.ceil(rows / LEAF_ROWS);
  const nodes = 2 ** (33 - Math.clz32(leafCount - 1));
  const xAt = space.put(values);
  const [grid, order, boxes, leaves] = [
    8 * columns + 8,
    4 * rows,
    4 * nodes * roundUp(columns, 8),
    2 * LEAF_ROWS * leafCount * roundUp(columns, 2),
  ].map((bytes) => space.take(bytes));
  space.kernels.placeKdTree(xAt, rows, columns, grid, order, boxes, leaves);
  return grid;
}

const blockRowsOf = ({ queries, k }: Search): number => Math.min(queries.rows, Math.ceil(MOST_FOUND / k));

export const NEAREST_ROWS: PartedJob<Search, Neighbours> = new PartedJob('nearest-rows', (search, space) => {
  const { x, image, queries, k } = search;
  const block = blockRowsOf(search);
  space.u8(place(space, x), image.length).set(image);
  const [queriesAt, turnsAt, rowsAt, squaresAt] = [8 * x.columns, 8, 4 * k, 8 * k].map((bytes) =>
    space.take(block * bytes),
  );
  return (index) => {
    const { rows: count, values } = rowBlock(queries, index, block);
    space.f64(queriesAt, values.length).set(values);
    // Queries of one leaf follow each other, and so find their part of the tree in the cache.
    space.kernels.numberByLeaf(queriesAt, count, turnsAt, space.free);
    space.f64(turnsAt, count).sort();
    space.kernels.findNearest(queriesAt, count, turnsAt, k, rowsAt, squaresAt, space.free);
    return { k, rows: space.i32(rowsAt, count * k).slice(), squares: space.f64(squaresAt, count * k).slice() };
  };
});

/** A rough guess for one query, on one core. */
export function querySeconds(rows: number, columns: number, k: number): number {
  return Math.sqrt(rows * k) * columns * 6e-10;
}

/** A kd-tree over at least one row. It is built and searched by assembly/kd-tree.ts. */
export class KdTree {
  private readonly image: Uint8Array;

  constructor(private readonly x: Matrix) {
    this.image = withWorkspace((space) => {
      const start = place(space, x);
      space.kernels.buildKdTree(space.free);
      return space.u8(start, space.free - start).slice();
    });
  }

  /** Of rows at the same distance, the earlier is nearer, so the first k of a longer answer are the answer for k. */
  nearest(queries: Matrix, k: number): Neighbours {
    const { x, image } = this;
    const [rows, squares] = [new Int32Array(queries.rows * k), new Float64Array(queries.rows * k)];
    const search = { x, image, queries, k };
    const block = Math.max(1, blockRowsOf(search));
    const seconds = queries.rows * querySeconds(x.rows, x.columns, k);
    for (const [index, part] of NEAREST_ROWS.run(search, Math.ceil(queries.rows / block), seconds).entries()) {
      rows.set(part.rows, index * block * k);
      squares.set(part.squares, index * block * k);
    }
    return { k, rows, squares };
  }
}
