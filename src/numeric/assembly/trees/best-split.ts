// The search for a node's best split, in the histograms of its columns.
import { drawInto } from '../random';
import { addToChosen, COLUMN_BYTES } from './histograms';
import { binCount, byColumn, byRow, candidates, cells, columns, countBits, passing, rowCount } from './layout';
import { Node, shrinkage, sizeOf } from './nodes';

/** A smaller node fills few of the bins, so it is cheaper to visit those than to keep and subtract them all. */
export const ROWS_FOR_ALL_BINS: i32 = 300;
/** A byte for each bin, set while the bin is in use. */
const IN_USE: usize = memory.data(256, 16);

/** The best Σ total²/weight over the two sides, in the present search for a split. */
let bestScore: f64 = 0;

/** Tries a cut before each bin in use. With `clears` it leaves the histogram empty. */
function scan(node: Node, column: i32, histogram: usize, minLeaf: i32, clears: bool): void {
  const bits = countBits;
  const fewest = <i64>minLeaf;
  const choiceOfCounts = <u64>(sizeOf(node) - 2 * minLeaf);
  const countMask = ((<i64>1) << bits) - 1;
  const wholeTotal = <f64>node.total;
  const extra = shrinkage;
  const wholeWeight = <f64>(node.mass >> bits) + 2 * extra;
  const isSmall = sizeOf(node) < ROWS_FOR_ALL_BINS && clears;
  if (isSmall) {
    const bins = byColumn + column * rowCount;
    for (let at = node.from, end = node.to; at < end; at += 4) store<u8>(IN_USE + load<u8>(bins + load<u32>(at)), 255);
  }
  let best = bestScore;
  let total: i64 = 0;
  let mass: i64 = 0;
  let last = 0;
  for (let first = 0; first < binCount; first += 64) {
    const all = <u64>-1 >> max(0, first + 64 - binCount);
    for (let used = isSmall ? inline.always(takeMarks(IN_USE + first)) : all; used !== 0; used &= used - 1) {
      const bin = first + <i32>ctz(used);
      const cell = histogram + (bin << 4);
      const ownMass = load<i64>(cell, 8);
      const left = <f64>total;
      const right = wholeTotal - left;
      const leftWeight = <f64>(mass >> bits) + extra;
      const rightWeight = wholeWeight - leftWeight;
      // The score is this fraction. It is compared without a division.
      const above = left * left * rightWeight + right * right * leftWeight;
      const below = leftWeight * rightWeight;
      if (above > best * below && ownMass !== 0 && <u64>((mass & countMask) - fewest) <= choiceOfCounts) {
        best = above / below;
        node.column = column;
        node.bin = last;
        node.nextBin = bin;
        node.leftTotal = total;
        node.leftMass = mass;
      }
      total += load<i64>(cell);
      mass += ownMass;
      last = select(bin, last, ownMass !== 0);
      if (clears) {
        store<i64>(cell, 0);
        store<i64>(cell, 0, 8);
      }
    }
  }
  bestScore = best;
}

/** 64 marks as bits. It clears them. */
function takeMarks(marks: usize): u64 {
  const low = i8x16.bitmask(v128.load(marks)) | (i8x16.bitmask(v128.load(marks, 16)) << 16);
  const high = i8x16.bitmask(v128.load(marks, 32)) | (i8x16.bitmask(v128.load(marks, 48)) << 16);
  const none = i8x16.splat(0);
  v128.store(marks, none);
  v128.store(marks, none, 16);
  v128.store(marks, none, 32);
  v128.store(marks, none, 48);
  return <u64>(<u32>low) | ((<u64>(<u32>high)) << 32);
}

/** Sets the node's best split among `choices` of the columns, and its gain. */
export function findSplit(node: Node, choices: i32, minLeaf: i32): void {
  if (choices < columns) for (let place = 0; place < choices; place++) drawInto(candidates, place, columns);
  const whole = <f64>node.total * node.estimate;
  // A split must gain more than rounding can.
  bestScore = whole * (1 + 1e-12);
  if (node.histograms === 0) addToChosen(node.from, node.to, byRow, columns, cells, passing, candidates, choices);
  for (let place = 0; place < choices; place++) {
    const column = load<i32>(candidates + 4 * place);
    if (node.histograms === 0) scan(node, column, passing + place * COLUMN_BYTES, minLeaf, true);
    else scan(node, column, node.histograms + column * COLUMN_BYTES, minLeaf, false);
  }
  node.gain = bestScore - whole;
}
