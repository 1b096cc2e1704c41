import { type Member, ownRows } from '../threads/team.js';
import { sum } from '../vector.js';
import type { Address, Workspace } from '../wasm.js';
import { BINS, type BinnedRows } from './bins.js';
import type { GrownTree, TreeOptions } from './tree.js';

/** As in ../assembly/trees/nodes.ts and histograms.ts. */
const [NODE_BYTES, COLUMN_BYTES] = [88, 4096];
const MOST_HISTOGRAM_BYTES = 32 * 2 ** 20;
/** Where a split sees a smaller share of the columns, reading those is cheaper than keeping histograms of all. */
const SHARE_FOR_SUBTRACTION = 0.35;

/** Carrying histograms costs as much for a leaf as reading so many rows does. */
const ROWS_PER_CARRIED_LEAF = 2 * BINS;

interface Plan {
  /** See `canCarry`. */
  readonly carries?: boolean;
  /** Rows that a tree does not learn from are forgotten. Without it they follow the splits, for `subtractLast`. */
  readonly dropsRest?: boolean;
  /** Where threads share the rows, which needs `carries`. */
  readonly member?: Member;
}

export const histogramBytes = (columns: number): number => COLUMN_BYTES * Math.max(1, columns);

/**
 * Whether boosting on all rows without weights should make the histograms of each root from those of the last tree's
 * leaves. That needs room for them all, and pays only on many rows.
 */
export function canCarry(
  rows: number,
  columns: number,
  { maxLeaves = Infinity, columnShare = 1 }: TreeOptions,
): boolean {
  const fits = (maxLeaves + 1) * histogramBytes(columns) <= MOST_HISTOGRAM_BYTES;
  return columns > 0 && fits && columnShare >= SHARE_FOR_SUBTRACTION && rows >= ROWS_PER_CARRIED_LEAF * maxLeaves;
}

const powerOfTwoBelow = (value: number): number => 2 ** Math.floor(Math.log2(value));

/**
 * Grows least-squares trees on binned columns, in the workspace.
 *
 * Each row is a cell of two 64-bit whole numbers: its weighted target, and its weight with a count of 1 in the low
 * bits. So one vector addition puts a row into a histogram, and sums and differences of histograms have no rounding.
 */
export class TreeGrower {
  private readonly cells: Address;
  private readonly nodes: Address;
  /** What a weight of 1 and a target of 1 are in the cells. */
  private weightUnit = 1;
  private targetUnit = 1;

  constructor(
    private readonly space: Workspace,
    private readonly x: BinnedRows,
    private readonly options: TreeOptions,
    private readonly plan: Plan = {},
  ) {
    const { carries = false, member } = plan;
    const own = x.columns.map((column) => ownRows(column, member));
    const [rows, columns] = [own[0]?.length ?? x.rows, own.length];
    const leaves = Math.min(options.maxLeaves ?? Infinity, Math.ceil(x.rows / options.minLeaf));
    const setBytes = histogramBytes(columns);
    const subtracts = (options.columnShare ?? 1) >= SHARE_FOR_SUBTRACTION;
    const affordable = subtracts ? Math.min(leaves, 64, Math.floor(MOST_HISTOGRAM_BYTES / setBytes)) : 0;
    const kept = carries ? leaves + 1 : affordable;
    const [byRow, byColumn, lists, candidates] = [
      rows * columns,
      rows * columns,
      8 * rows + 4 * leaves + 16,
      4 * columns + 16,
    ].map((bytes) => space.take(bytes));
    const histograms = space.take((1 + kept) * setBytes);
    this.cells = space.take(16 * rows);
    this.nodes = space.take(2 * leaves * NODE_BYTES);
    for (const [at, column] of own.entries()) space.u8(byColumn + at * rows, rows).set(column);
    space.kernels.placeTrees(
      rows,
      x.rows,
      columns,
      x.bins,
      byRow,
      byColumn,
      this.cells,
      lists,
      this.nodes,
      candidates,
      histograms,
      kept,
      carries,
    );
    // Where histograms are carried, their first set is free.
    space.addOtherRows =
      member &&
      ((address): void => {
        for (const other of member.exchange(space.u8(address, setBytes))) {
          space.u8(histograms, setBytes).set(other);
          space.kernels.addHistograms(address, histograms, columns);
        }
      });
  }

  /** Sets what the next trees learn. Rows with a weight of 0 take no part. */
  aimAt(y: Float64Array, weights?: Float64Array): void {
    const weight = weights ? sum(weights) : y.length;
    let largest = 0;
    for (let row = 0; row < y.length; row++) largest = Math.max(largest, Math.abs(y[row]));
    const countBits = 32 - Math.clz32(y.length);
    this.weightUnit = weights ? powerOfTwoBelow(2 ** (61 - countBits) / (weight || 1)) : 1;
    // The sums stay 128 times below the limit of 2^63, which leaves room for residuals that grow.
    this.targetUnit = powerOfTwoBelow(2 ** 56 / (this.weightUnit * (weight * largest || 1)));
    const own = ownRows(y, this.plan.member);
    const pairs = this.space.f64(this.cells, 2 * own.length);
    for (let row = 0; row < own.length; row++) {
      pairs[2 * row] = this.targetUnit * own[row];
      pairs[2 * row + 1] = weights ? Math.ceil(this.weightUnit * weights[row]) : 1;
    }
    this.space.kernels.makeCells();
  }

  /** A tree on a random share of the rows. */
  grow(seed: number, rowShare: number = 1): GrownTree {
    const { maxDepth = Infinity, maxLeaves = 0, minLeaf, columnShare = 1, shrinkage = 0 } = this.options;
    const count = this.space.kernels.growTree(
      Math.min(maxDepth, 2 ** 29),
      maxLeaves,
      Math.min(minLeaf, 2 ** 29),
      Math.ceil(columnShare * this.x.columns.length),
      shrinkage * this.weightUnit,
      rowShare,
      this.plan.dropsRest ?? false,
      seed,
    );
    const floats = this.space.f64(this.nodes, (count * NODE_BYTES) / 8);
    const words = this.space.i32(this.nodes, (count * NODE_BYTES) / 4);
    const tree = { columns: new Int32Array(count), numbers: new Float64Array(count), children: new Int32Array(count) };
    const { ranges } = this.x;
    for (let node = 0, at = 0; node < count; node++, at += NODE_BYTES / 4) {
      const children = words[at + 2];
      const column = children === 0 ? 0 : words[at + 3];
      tree.children[node] = children;
      tree.columns[node] = column;
      tree.numbers[node] =
        children === 0
          ? floats[at / 2] / this.targetUnit
          : (ranges[column].highs[words[at + 4]] + ranges[column].lows[words[at + 5]]) / 2;
    }
    return tree;
  }

  /** The next trees learn what is left after `factor` times the last one. */
  subtractLast(factor: number): void {
    this.space.kernels.subtractTree(factor);
  }
}
