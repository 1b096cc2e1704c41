// A balanced kd-tree. Node n has the children 2n + 1 and 2n + 2, which halve its leaves, and a box around its rows.
// Boxes and leaves hold the rows rounded to 16 bits, and only rule rows out. A row that passes is measured in float64.
import { seedRandom } from './random';
import { keyed, moveLeastToFront } from './select';
import { freeFrom, take } from './stack';

/** A leaf holds its rows in blocks of 16, one pair of columns after another. */
const LEAF_ROWS: i32 = 64;
const SAMPLED_ROWS: usize = 96;

let x: usize = 0;
let rowCount: i32 = 0;
let columns: i32 = 0;
let pairs: i32 = 0;
/** Rounded values lie within ±`largest`, so that a squared distance fits into 31 bits. */
let largest: f64 = 0;
/** The centre of each column, and then the one scale of all. */
let grid: usize = 0;
/** Of a rounded row, filled up to whole vectors. A box is two such rows: its least and its greatest values. */
let rowBytes: i32 = 0;
/** The rows in the order of the leaves. */
let order: usize = 0;
let boxes: usize = 0;
let leaves: usize = 0;

// The present query, and its neighbours so far.
let query: usize = 0;
let roughQuery: usize = 0;
let k: i32 = 0;
let foundRows: usize = 0;
let foundSquares: usize = 0;
/** A row whose rounded square is above this cannot be among the neighbours. */
let bar: i32 = 0;

export function placeKdTree(
  xAt: usize,
  rows: i32,
  count: i32,
  gridAt: usize,
  orderAt: usize,
  boxesAt: usize,
  leavesAt: usize,
): void {
  x = xAt;
  rowCount = rows;
  columns = count;
  pairs = (count + 1) >> 1;
  largest = floor(sqrt(<f64>i32.MAX_VALUE / (4 * max(count, 2))));
  grid = gridAt;
  rowBytes = 2 * ((count + 7) & -8);
  order = orderAt;
  boxes = boxesAt;
  leaves = leavesAt;
}

function leafCount(): i32 {
  return (rowCount + LEAF_ROWS - 1) / LEAF_ROWS;
}

function layGrid(): void {
  let widest: f64 = 0;
  for (let column = 0; column < columns; column++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = x + 8 * column, end = at + 8 * columns * rowCount; at < end; at += 8 * columns) {
      const value = load<f64>(at);
      if (value < low) low = value;
      if (value > high) high = value;
    }
    store<f64>(grid + 8 * column, (low + high) / 2);
    widest = max(widest, high - low);
  }
  store<f64>(grid + 8 * columns, widest > 0 ? (2 * largest) / widest : 0);
}

/** A query beyond the rows is moved to their edge, which brings it no farther from any. */
function writeRough(row: usize, target: usize): void {
  const scale = load<f64>(grid + 8 * columns);
  for (let part = 0; part < rowBytes; part += 16) v128.store(target + part, i16x8.splat(0));
  for (let column = 0; column < columns; column++) {
    const steps = nearest((load<f64>(row + 8 * column) - load<f64>(grid + 8 * column)) * scale);
    store<i16>(target + 2 * column, <i32>max(-largest, min(largest, steps)));
  }
}

/** Draws the box around the rows from `from` to `to`. */
function drawBox(box: usize, table: usize, from: usize, to: usize): void {
  const step = rowBytes;
  for (let part = 0; part < step; part += 16) {
    let low = i16x8.splat(i16.MAX_VALUE);
    let high = i16x8.neg(low);
    for (let item = from; item < to; item += 8) {
      const values = v128.load(table + part + step * load<i32>(item));
      low = i16x8.min_s(low, values);
      high = i16x8.max_s(high, values);
    }
    v128.store(box + part, low);
    v128.store(box + step + part, high);
  }
}

/** The column with the greatest variance, in a sample of the rows. The range would follow a few days of heavy rain. */
function widestAxis(table: usize, from: usize, to: usize): i32 {
  const stride: usize = 8 * (1 + ((to - from) >> 3) / SAMPLED_ROWS);
  let axis = 0;
  let widest: i64 = 0;
  for (let column = 0; column < columns; column++) {
    let count: i64 = 0;
    let total: i64 = 0;
    let squares: i64 = 0;
    for (let item = from; item < to; item += stride, count++) {
      const value = <i64>load<i16>(table + 2 * column + rowBytes * load<i32>(item));
      total += value;
      squares += value * value;
    }
    if (count * squares - total * total > widest) axis = column;
    widest = max(widest, count * squares - total * total);
  }
  return axis;
}

function split(node: i32, firstLeaf: i32, endLeaf: i32, table: usize, items: usize): void {
  const from = items + 8 * LEAF_ROWS * firstLeaf;
  const to = items + 8 * min(rowCount, LEAF_ROWS * endLeaf);
  drawBox(boxes + 2 * rowBytes * node, table, from, to);
  if (endLeaf - firstLeaf === 1) return;
  const keys = table + 2 * widestAxis(table, from, to);
  for (let item = from, step = rowBytes; item < to; item += 8) {
    const row = load<i32>(item);
    store<i64>(item, inline.always(keyed(row, <f64>load<i16>(keys + step * row))));
  }
  const middle = (firstLeaf + endLeaf) >> 1;
  moveLeastToFront(from, <i32>(to - from) >> 3, LEAF_ROWS * (middle - firstLeaf));
  split(2 * node + 1, firstLeaf, middle, table, items);
  split(2 * node + 2, middle, endLeaf, table, items);
}

export function buildKdTree(free: usize): void {
  freeFrom(free);
  seedRandom(0);
  layGrid();
  const table = take(rowCount * rowBytes);
  const items = take(8 * rowCount);
  for (let row = 0; row < rowCount; row++) {
    writeRough(x + 8 * columns * row, table + rowBytes * row);
    store<i32>(items + 8 * row, row);
  }
  split(0, 0, leafCount(), table, items);
  for (let at = 0; at < rowCount; at++) {
    const row = load<i32>(items + 8 * at);
    store<i32>(order + 4 * at, row);
    const start = leaves + 4 * ((at & -16) * pairs + (at & 15));
    for (let pair = 0; pair < pairs; pair++)
      store<i32>(start + 64 * pair, load<i32>(table + rowBytes * row + 4 * pair));
  }
}

function isNearer(square: f64, row: i32, place: i32): bool {
  const other = load<f64>(foundSquares + 8 * place);
  return square < other || (square === other && row < load<i32>(foundRows + 4 * place));
}

function squareTo(row: i32): f64 {
  let square: f64 = 0;
  for (let at = 0, point = x + 8 * columns * row; at < 8 * columns; at += 8) {
    const difference = load<f64>(point + at) - load<f64>(query + at);
    square += difference * difference;
  }
  return square;
}

/** There are k rows within this squared distance. */
function lowerBar(square: f64): void {
  // Rounding moves the query and a row by half a step in each column.
  const reach = sqrt(square) * load<f64>(grid + 8 * columns) + 1.001 * sqrt(<f64>columns);
  if (reach * reach < <f64>bar) bar = <i32>(reach * reach);
}

function offer(row: i32): void {
  const square = inline.always(squareTo(row));
  let place = k - 1;
  if (!isNearer(square, row, place)) return;
  for (; place > 0 && inline.always(isNearer(square, row, place - 1)); place--) {
    store<f64>(foundSquares + 8 * place, load<f64>(foundSquares + 8 * (place - 1)));
    store<i32>(foundRows + 4 * place, load<i32>(foundRows + 4 * (place - 1)));
  }
  store<f64>(foundSquares + 8 * place, square);
  store<i32>(foundRows + 4 * place, row);
  lowerBar(load<f64>(foundSquares + 8 * (k - 1)));
}

function addSquare(sum: v128, at: usize, value: v128): v128 {
  const difference = i16x8.sub(v128.load(at), value);
  return i32x4.add(sum, i32x4.dot_i16x8_s(difference, difference));
}

/** Offers those of the 16 rows from `first` on that their rounded values do not rule out. */
function scanBlock(first: i32): void {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let block = leaves + 4 * first * pairs;
  for (let at = roughQuery, end = at + 4 * pairs; at < end; at += 4, block += 64) {
    const value = v128.load32_splat(at);
    a = inline.always(addSquare(a, block, value));
    b = inline.always(addSquare(b, block + 16, value));
    c = inline.always(addSquare(c, block + 32, value));
    d = inline.always(addSquare(d, block + 48, value));
  }
  const bars = i32x4.splat(bar);
  const low = i16x8.narrow_i32x4_s(i32x4.gt_s(a, bars), i32x4.gt_s(b, bars));
  const high = i16x8.narrow_i32x4_s(i32x4.gt_s(c, bars), i32x4.gt_s(d, bars));
  for (let near = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) ^ 0xffff; near !== 0; near &= near - 1) {
    if (first + ctz(near) < rowCount) offer(load<i32>(order + 4 * (first + ctz(near))));
  }
}

function addGap(sum: v128, box: usize, step: i32, value: v128): v128 {
  const gap = i16x8.sub(i16x8.min_s(i16x8.max_s(value, v128.load(box)), v128.load(box + step)), value);
  return i32x4.add(sum, i32x4.dot_i16x8_s(gap, gap));
}

/** The squared distances from the query to the boxes of a node's two children, in the first two lanes. */
function childGaps(node: i32): v128 {
  const step = rowBytes;
  const box = boxes + 2 * step * (2 * node + 1);
  let lefts = i32x4.splat(0);
  let rights = lefts;
  for (let part = 0; part < step; part += 16) {
    const value = v128.load(roughQuery + part);
    lefts = inline.always(addGap(lefts, box + part, step, value));
    rights = inline.always(addGap(rights, box + 2 * step + part, step, value));
  }
  const halves = i32x4.add(v128.shuffle<i32>(lefts, rights, 0, 4, 1, 5), v128.shuffle<i32>(lefts, rights, 2, 6, 3, 7));
  return i32x4.add(halves, v128.shuffle<i32>(halves, halves, 2, 3, 2, 3));
}

function visit(node: i32, firstLeaf: i32, endLeaf: i32): void {
  if (endLeaf - firstLeaf === 1) {
    for (let first = LEAF_ROWS * firstLeaf, end = first + LEAF_ROWS; first < end; first += 16)
      inline.always(scanBlock(first));
    return;
  }
  const both = inline.always(childGaps(node));
  const left = i32x4.extract_lane(both, 0);
  const right = i32x4.extract_lane(both, 1);
  const middle = (firstLeaf + endLeaf) >> 1;
  const isLeftNearer = left <= right;
  if (isLeftNearer && left <= bar) visit(2 * node + 1, firstLeaf, middle);
  if (right <= bar) visit(2 * node + 2, middle, endLeaf);
  if (!isLeftNearer && left <= bar) visit(2 * node + 1, firstLeaf, middle);
}

/** Writes leaf · count + index for each query, as float64. Sorted, these are the turns of `findNearest`. */
export function numberByLeaf(queries: usize, count: i32, turns: usize, free: usize): void {
  freeFrom(free);
  roughQuery = take(rowBytes);
  for (let index = 0; index < count; index++) {
    writeRough(queries + 8 * columns * index, roughQuery);
    let first = 0;
    for (let node = 0, end = leafCount(); end - first > 1; ) {
      const both = childGaps(node);
      const isLeft = i32x4.extract_lane(both, 0) <= i32x4.extract_lane(both, 1);
      if (isLeft) end = (first + end) >> 1;
      else first = (first + end) >> 1;
      node = 2 * node + (isLeft ? 1 : 2);
    }
    store<f64>(turns + 8 * index, <f64>first * count + index);
  }
}

/** For each query, its nearest rows and their squared distances, nearest first. */
export function findNearest(
  queries: usize,
  count: i32,
  turns: usize,
  wanted: i32,
  rows: usize,
  squares: usize,
  free: usize,
): void {
  freeFrom(free);
  roughQuery = take(rowBytes);
  k = wanted;
  for (let turn = 0; turn < count; turn++) {
    const index = <i32>(<i64>load<f64>(turns + 8 * turn) % count);
    query = queries + 8 * columns * index;
    writeRough(query, roughQuery);
    bar = i32.MAX_VALUE;
    foundRows = rows + 4 * k * index;
    foundSquares = squares + 8 * k * index;
    for (let place = 0; place < k; place++) {
      store<i32>(foundRows + 4 * place, 0);
      store<f64>(foundSquares + 8 * place, Infinity);
    }
    visit(0, 0, leafCount());
  }
}
