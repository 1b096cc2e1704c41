// A balanced kd-tree. Node n has the children 2n + 1 and 2n + 2, which halve its leaves, and a box around its rows.
// Boxes and leaves are float32, and only rule rows out. A row that passes is measured in float64.
import { seedRandom } from './random';
import { keyed, moveLeastToFront } from './select';
import { freeFrom, take } from './stack';

/** A leaf holds its rows in two blocks of 16, column after column. */
const LEAF_ROWS: i32 = 32;

let x: usize = 0;
let rowCount: i32 = 0;
let columns: i32 = 0;
/** Of a row as float32, filled up to whole vectors. A box is two such rows: its least and its greatest values. */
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
/** How far float32 can misplace the query and a row near it. */
let slack: f64 = 0;
/** A row whose float32 square is above this cannot be among the neighbours. */
let bar: f32 = 0;

export function placeKdTree(xAt: usize, rows: i32, count: i32, orderAt: usize, boxesAt: usize, leavesAt: usize): void {
  x = xAt;
  rowCount = rows;
  columns = count;
  rowBytes = 4 * ((count + 3) & -4);
  order = orderAt;
  boxes = boxesAt;
  leaves = leavesAt;
}

function leafCount(): i32 {
  return (rowCount + LEAF_ROWS - 1) / LEAF_ROWS;
}

function writeRough(row: usize, target: usize): void {
  for (let column = 0; column < rowBytes >> 2; column++)
    store<f32>(target + 4 * column, column < columns ? <f32>load<f64>(row + 8 * column) : 0);
}

/** Draws the box around the rows from `from` to `to`, and returns its widest axis. */
function drawBox(box: usize, table: usize, from: usize, to: usize): i32 {
  const step = rowBytes;
  for (let part = 0; part < step; part += 16) {
    let low = f32x4.splat(Infinity);
    let high = f32x4.neg(low);
    for (let item = from; item < to; item += 8) {
      const values = v128.load(table + part + step * load<i32>(item));
      low = f32x4.pmin(low, values);
      high = f32x4.pmax(high, values);
    }
    v128.store(box + part, low);
    v128.store(box + step + part, high);
  }
  let axis = 0;
  let widest: f32 = 0;
  for (let column = 0; column < columns; column++) {
    const width = load<f32>(box + step + 4 * column) - load<f32>(box + 4 * column);
    if (width > widest) axis = column;
    widest = max(widest, width);
  }
  return axis;
}

function split(node: i32, firstLeaf: i32, endLeaf: i32, table: usize, items: usize): void {
  const from = items + 8 * LEAF_ROWS * firstLeaf;
  const to = items + 8 * min(rowCount, LEAF_ROWS * endLeaf);
  const keys = table + 4 * drawBox(boxes + 2 * rowBytes * node, table, from, to);
  if (endLeaf - firstLeaf === 1) return;
  for (let item = from, step = rowBytes; item < to; item += 8) {
    const row = load<i32>(item);
    store<i64>(item, inline.always(keyed(row, load<f32>(keys + step * row))));
  }
  const middle = (firstLeaf + endLeaf) >> 1;
  moveLeastToFront(from, <i32>(to - from) >> 3, LEAF_ROWS * (middle - firstLeaf));
  split(2 * node + 1, firstLeaf, middle, table, items);
  split(2 * node + 2, middle, endLeaf, table, items);
}

export function buildKdTree(free: usize): void {
  freeFrom(free);
  seedRandom(0);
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
    const start = leaves + 4 * ((at & -16) * columns + (at & 15));
    for (let column = 0; column < columns; column++)
      store<f32>(start + 64 * column, load<f32>(table + rowBytes * row + 4 * column));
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
  const reach = sqrt(square) + slack;
  bar = min(bar, <f32>(reach * reach * (1 + 2e-7 * (columns + 8))));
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
  const difference = f32x4.sub(v128.load(at), value);
  return f32x4.add(sum, f32x4.mul(difference, difference));
}

/** Offers those of the 16 rows from `first` on that float32 cannot rule out. */
function scanBlock(first: i32): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let block = leaves + 4 * first * columns;
  for (let at = roughQuery, end = at + 4 * columns; at < end; at += 4, block += 64) {
    const value = v128.load32_splat(at);
    a = inline.always(addSquare(a, block, value));
    b = inline.always(addSquare(b, block + 16, value));
    c = inline.always(addSquare(c, block + 32, value));
    d = inline.always(addSquare(d, block + 48, value));
  }
  const bars = f32x4.splat(bar);
  const low = i16x8.narrow_i32x4_s(f32x4.gt(a, bars), f32x4.gt(b, bars));
  const high = i16x8.narrow_i32x4_s(f32x4.gt(c, bars), f32x4.gt(d, bars));
  for (let near = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) ^ 0xffff; near !== 0; near &= near - 1) {
    if (first + ctz(near) < rowCount) offer(load<i32>(order + 4 * (first + ctz(near))));
  }
}

function addGap(sum: v128, box: usize, step: i32, value: v128): v128 {
  const gap = f32x4.sub(f32x4.pmin(f32x4.pmax(value, v128.load(box)), v128.load(box + step)), value);
  return f32x4.add(sum, f32x4.mul(gap, gap));
}

/** The squared distances from the query to the boxes of a node's two children, in the first two lanes. */
function childGaps(node: i32): v128 {
  const step = rowBytes;
  const box = boxes + 2 * step * (2 * node + 1);
  let lefts = f32x4.splat(0);
  let rights = lefts;
  for (let part = 0; part < step; part += 16) {
    const value = v128.load(roughQuery + part);
    lefts = inline.always(addGap(lefts, box + part, step, value));
    rights = inline.always(addGap(rights, box + 2 * step + part, step, value));
  }
  const pairs = f32x4.add(v128.shuffle<f32>(lefts, rights, 0, 4, 1, 5), v128.shuffle<f32>(lefts, rights, 2, 6, 3, 7));
  return f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 2, 3, 2, 3));
}

function visit(node: i32, firstLeaf: i32, endLeaf: i32): void {
  if (endLeaf - firstLeaf === 1) {
    for (let first = 0; first < LEAF_ROWS; first += 16) inline.always(scanBlock(LEAF_ROWS * firstLeaf + first));
    return;
  }
  const both = inline.always(childGaps(node));
  const left = f32x4.extract_lane(both, 0);
  const right = f32x4.extract_lane(both, 1);
  const middle = (firstLeaf + endLeaf) >> 1;
  const isLeftNearer = left <= right;
  if (isLeftNearer && !(left > bar)) visit(2 * node + 1, firstLeaf, middle);
  if (!(right > bar)) visit(2 * node + 2, middle, endLeaf);
  if (!isLeftNearer && !(left > bar)) visit(2 * node + 1, firstLeaf, middle);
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
      const isLeft = f32x4.extract_lane(both, 0) <= f32x4.extract_lane(both, 1);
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
    slack = 1e-18;
    for (let column = 0; column < columns; column++) slack += 2e-7 * abs(load<f64>(query + 8 * column));
    bar = Infinity;
    foundRows = rows + 4 * k * index;
    foundSquares = squares + 8 * k * index;
    for (let place = 0; place < k; place++) {
      store<i32>(foundRows + 4 * place, 0);
      store<f64>(foundSquares + 8 * place, Infinity);
    }
    visit(0, 0, leafCount());
  }
}
