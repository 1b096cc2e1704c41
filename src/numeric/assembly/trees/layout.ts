// Where the arrays of a tree's fit lie. ../../trees/grower.ts lays them out.
import { turnBins } from './bins';
import { addHistograms, addToAll, COLUMN_BYTES, clearHistograms } from './histograms';

/** Where threads share the rows, it adds their histograms of the same node to these. */
declare function addOtherRows(histograms: usize): void;

export let rowCount: i32 = 0;
export let columns: i32 = 0;
export let binCount: i32 = 0;
export let byRow: usize = 0;
export let byColumn: usize = 0;
export let cells: usize = 0;
export let rows: usize = 0;
export let nodes: usize = 0;
export let open: usize = 0;
export let candidates: usize = 0;
export let passing: usize = 0;
export let countBits: i64 = 0;
/** Every leaf keeps its histograms, and those of the next root are made from them, without reading the rows. */
export let carries = false;
let nextRoot: usize = 0;
let spare: usize = 0;

/** The histograms that are not in use form a list: each begins with the address of the next. */
export function release(histograms: usize): void {
  if (histograms === 0) return;
  store<usize>(histograms, spare);
  spare = histograms;
}

/** 0 where no room is left. */
export function allHistograms(from: usize, to: usize): usize {
  const histograms = spare;
  if (histograms === 0) return 0;
  spare = load<usize>(histograms);
  clearHistograms(histograms, columns, binCount);
  addToAll(from, to, byRow, columns, cells, histograms);
  if (carries) addOtherRows(histograms);
  return histograms;
}

/** Adds a leaf's histograms to those of the next root, and takes them over. */
export function addToNextRoot(histograms: usize): void {
  if (nextRoot === 0) nextRoot = histograms;
  else {
    addHistograms(nextRoot, histograms, columns);
    release(histograms);
  }
}

export function takeNextRoot(): usize {
  const histograms = nextRoot === 0 ? allHistograms(rows, rows + 4 * rowCount) : nextRoot;
  nextRoot = 0;
  return histograms;
}

/**
 * This thread has `count` of `allRows` rows. `lists` has room for twice `count`, and then for the leaves. `histograms`
 * has room for 1 + `kept` sets of all columns. With `carriesRoot`, every row has a weight of 1, a tree learns from
 * all of them, `kept` is above the number of leaves, and `subtractTree` follows each tree.
 */
export function placeTrees(
  count: i32,
  allRows: i32,
  columnCount: i32,
  bins: i32,
  byRowAt: usize,
  byColumnAt: usize,
  cellsAt: usize,
  lists: usize,
  nodesAt: usize,
  candidatesAt: usize,
  histograms: usize,
  kept: i32,
  carriesRoot: bool,
): void {
  rowCount = count;
  columns = columnCount;
  byRow = byRowAt;
  byColumn = byColumnAt;
  cells = cellsAt;
  rows = lists;
  open = lists + 8 * count;
  nodes = nodesAt;
  candidates = candidatesAt;
  binCount = bins;
  countBits = 32 - clz(allRows);
  carries = carriesRoot;
  nextRoot = 0;
  turnBins(byColumn, byRow, count, columns);
  passing = histograms;
  memory.fill(passing, 0, columns * COLUMN_BYTES);
  spare = 0;
  for (let set = kept; set > 0; set--) release(histograms + set * columns * COLUMN_BYTES);
}

/** Makes the cells from pairs of float64 in their place: a target, and a weight that is a whole number. */
export function makeCells(): void {
  for (let cell = cells, end = cells + 16 * rowCount; cell < end; cell += 16) {
    const weight = load<f64>(cell, 8);
    store<i64>(cell, <i64>(weight * load<f64>(cell)));
    store<i64>(cell, weight > 0 ? ((<i64>weight) << countBits) + 1 : 0, 8);
  }
}
