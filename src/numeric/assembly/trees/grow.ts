// Grows one least-squares tree on binned columns.
import { randomBits, seedRandom } from '../random';
import { findSplit, ROWS_FOR_ALL_BINS } from './best-split';
import { divideRows, subtractHistograms } from './histograms';
import {
  allHistograms,
  binCount,
  byColumn,
  candidates,
  carries,
  cells,
  columns,
  open,
  rowCount,
  rows,
  takeNextRoot,
} from './layout';
import { clearNodes, dropHistograms, Node, newLeaf, nodeCount, sizeOf } from './nodes';

let maxDepth: i32 = 0;
let maxLeaves: i32 = 0;
let minLeaf: i32 = 0;
let choices: i32 = 0;
let openCount: i32 = 0;

function maySplit(node: Node): bool {
  return node.depth < maxDepth && sizeOf(node) >= 2 * minLeaf;
}

/** Finds the node's best split and, if it has one, puts it among the open nodes. */
function consider(node: Node): void {
  if (maySplit(node)) findSplit(node, choices, minLeaf);
  if (node.column >= 0) store<usize>(open + 4 * openCount++, changetype<usize>(node));
  else if (!carries) dropHistograms(node);
}

/** The most useful open node where the leaves are limited, and else the latest. */
function takeOpen(): Node {
  const last = open + 4 * --openCount;
  let best = last;
  for (let at = maxLeaves > 0 ? open : last; at < last; at += 4) {
    if (changetype<Node>(load<usize>(at)).gain > changetype<Node>(load<usize>(best)).gain) best = at;
  }
  const node = changetype<Node>(load<usize>(best));
  store<usize>(best, load<usize>(last));
  return node;
}

function split(node: Node, isLast: bool): void {
  const bins = byColumn + node.column * rowCount;
  const scratch = rows + 4 * rowCount;
  const middle = divideRows(node.from, node.to, bins, node.bin, scratch);
  // The rest may lie in bins that the node has no row in. They go to the nearer side.
  const rest = divideRows(node.restFrom, node.restTo, bins, (node.bin + node.nextBin) >> 1, scratch);
  const depth = node.depth + 1;
  node.children = nodeCount;
  const left = newLeaf(node.from, middle, node.restFrom, rest, depth, node.leftTotal, node.leftMass);
  const right = newLeaf(middle, node.to, rest, node.restTo, depth, node.total - left.total, node.mass - left.mass);
  const smaller = sizeOf(left) < sizeOf(right) ? left : right;
  const larger = sizeOf(left) < sizeOf(right) ? right : left;
  if (carries || (!isLast && node.histograms !== 0 && maySplit(larger) && sizeOf(larger) >= ROWS_FOR_ALL_BINS)) {
    smaller.histograms = allHistograms(smaller.from, smaller.to);
    if (smaller.histograms !== 0) {
      // The larger child has what the smaller leaves of its parent's, and its rows need not be read.
      subtractHistograms(node.histograms, smaller.histograms, columns, binCount);
      larger.histograms = node.histograms;
      node.histograms = 0;
    }
  }
  dropHistograms(node);
  if (isLast) return;
  consider(left);
  consider(right);
}

/** Lists the rows to learn from, and the rest behind them. A row without weight is among the rest. */
function newRoot(rowShare: f64): Node {
  const scratch = rows + 4 * rowCount;
  const limit = <u64>(rowShare * 4294967296.0);
  let drawn = rows;
  let rest = scratch;
  let sums = i64x2.splat(0);
  for (let row = 0, count = rowCount, cell = cells; row < count; row++, cell += 16) {
    let isDrawn = <i32>(load<i64>(cell, 8) !== 0);
    if (rowShare < 1) isDrawn &= <i32>(<u64>inline.always(randomBits()) < limit);
    store<i32>(drawn, row);
    store<i32>(rest, row);
    drawn += isDrawn << 2;
    rest += (isDrawn ^ 1) << 2;
    sums = i64x2.add(sums, v128.and(v128.load(cell), i32x4.splat(-isDrawn)));
  }
  if (drawn === rows && rowShare < 1) return newRoot(1);
  memory.copy(drawn, scratch, rest - scratch);
  return newLeaf(rows, drawn, drawn, scratch, 0, i64x2.extract_lane(sums, 0), i64x2.extract_lane(sums, 1));
}

/** A root of all rows, whose sums come from its histograms. */
function carriedRoot(): Node {
  const end = rows + 4 * rowCount;
  const four = i32x4.splat(4);
  for (let at = rows, numbers = i32x4(0, 1, 2, 3); at < end; at += 16, numbers = i32x4.add(numbers, four))
    v128.store(at, numbers);
  const histograms = takeNextRoot();
  let sums = i64x2.splat(0);
  for (let bin = 0; bin < binCount; bin++) sums = i64x2.add(sums, v128.load(histograms + 16 * bin));
  const root = newLeaf(rows, end, end, end, 0, i64x2.extract_lane(sums, 0), i64x2.extract_lane(sums, 1));
  root.histograms = histograms;
  return root;
}

/** Grows one tree and returns the number of its nodes. A `leafLimit` of 0 is no limit. */
export function growTree(
  depthLimit: i32,
  leafLimit: i32,
  fewestRows: i32,
  columnChoices: i32,
  extraWeight: f64,
  rowShare: f64,
  dropsRest: bool,
  seed: u32,
): i32 {
  maxDepth = depthLimit;
  maxLeaves = leafLimit;
  minLeaf = fewestRows;
  choices = columnChoices;
  seedRandom(seed);
  clearNodes(extraWeight);
  for (let column = 0; column < columns; column++) store<i32>(candidates + 4 * column, column);
  const root = carries ? carriedRoot() : newRoot(rowShare);
  if (dropsRest) root.restTo = root.restFrom;
  if (!carries && sizeOf(root) >= ROWS_FOR_ALL_BINS) root.histograms = allHistograms(root.from, root.to);
  consider(root);
  for (let leaves = 2; openCount > 0 && (maxLeaves === 0 || leaves <= maxLeaves); leaves++) {
    split(takeOpen(), leaves === maxLeaves);
  }
  if (carries) openCount = 0;
  while (openCount > 0) dropHistograms(changetype<Node>(load<usize>(open + 4 * --openCount)));
  return nodeCount;
}
