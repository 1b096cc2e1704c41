import { drawInto } from '../random';
import { keyed, moveLeastToFront } from '../select';
import { freeFrom, stackTop, take } from '../stack';
import { Dual, lowerBound, middleOf, slopeOf, upperBound } from './dual';
import { addSums, asSources, asTargets, degree, features, selfKernel, wholeBlocks } from './points';
import { solveWorkingSet } from './smo';

/** Variables taken off their bounds in a round, from each side: a share of the rows, within these limits. */
const FEWEST_NEWCOMERS: i32 = 48;
const MOST_NEWCOMERS: i32 = 192;
const ROWS_PER_NEWCOMER: i32 = 16;
/** This bounds the cache of kernel rows, at 25 MB, whatever the number of rows. */
const MOST_FREE: i32 = 2048;
const MOST_STEPS_PER_VARIABLE: i32 = 30;

/** Writes the variables with the least keys to `out`, and returns where they end. */
function appendLeast(items: usize, end: usize, wanted: i32, out: usize): usize {
  const count = <i32>(end - items) >> 3;
  moveLeastToFront(items, count, wanted);
  for (let at = 0; at < min(count, wanted); at++, out += 4) store<i32>(out, load<i32>(items + 8 * at));
  return out;
}

/** The ends hold the pair that violates most. The rest is drawn at random, since ends alone go round in circles. */
function appendSomeFree(dual: Dual, free: usize, count: i32, most: i32, out: usize): usize {
  const items = take(8 * count);
  for (let at = 0; at < count; at++) {
    const variable = load<i32>(free + 4 * at);
    store<i64>(items + 8 * at, keyed(variable, slopeOf(dual, variable)));
  }
  const end = most / 8;
  moveLeastToFront(items, count, count - end);
  moveLeastToFront(items, count - end, end);
  for (let at = 0; at < count; at++) store<i32>(free + 4 * at, load<i32>(items + 8 * at));
  for (let place = end; place < most - end; place++) drawInto(free, place, count - end);
  memory.copy(out, free, 4 * (most - end));
  memory.copy(out + 4 * (most - end), free + 4 * (count - end), 4 * end);
  return out + 4 * most;
}

/**
 * Lists a group's variables that are inside their bounds, and those on a bound that most want to leave it. It fills the
 * last block with −1, and returns the length.
 */
function chooseIn(dual: Dual, group: i32, out: usize): i32 {
  const mark = stackTop();
  const count = dual.count;
  const risers = take(16 * count + 8);
  const fallers = take(16 * count + 8);
  const free = take(8 * count + 4);
  const middle = middleOf(dual, group);
  // A variable that is further than this from wanting to move will not move in this round.
  const reach = 2 * max(dual.greatestUp - dual.leastUp, dual.greatestDown - dual.leastDown);
  let risersEnd = risers;
  let fallersEnd = fallers;
  let freeEnd = free;
  for (let half = group; half < 2; half += dual.groups) {
    const shift = (half === 0 ? dual.epsilon : -dual.epsilon) - middle;
    const lowerFactor = <f64>-half;
    const upperFactor = <f64>(1 - half);
    for (let row = 0, errors = dual.errors, costs = dual.costs, values = dual.values; row < count; row++) {
      const variable = 2 * row + half;
      const slope = load<f64>(errors + 8 * row) + shift;
      const value = load<f64>(values + 8 * variable);
      const cost = load<f64>(costs + 8 * row);
      const canRise = <usize>(value < upperFactor * cost);
      const canFall = <usize>(value > lowerFactor * cost);
      const item = inline.always(keyed(variable, slope));
      store<i64>(risersEnd, item);
      store<i64>(fallersEnd, item ^ ((<i64>-1) << 32));
      store<i32>(freeEnd, variable);
      risersEnd += (canRise & ~canFall & <usize>(slope < reach)) << 3;
      fallersEnd += (canFall & ~canRise & <usize>(slope > -reach)) << 3;
      freeEnd += (canRise & canFall) << 2;
    }
  }
  const freeCount = <i32>(freeEnd - free) >> 2;
  const most = MOST_FREE / dual.groups;
  let end = out + 4 * freeCount;
  if (freeCount > most) end = appendSomeFree(dual, free, freeCount, most, out);
  else memory.copy(out, free, 4 * freeCount);
  const newcomers = max(FEWEST_NEWCOMERS, min(MOST_NEWCOMERS, count / ROWS_PER_NEWCOMER)) / dual.groups;
  end = appendLeast(fallers, fallersEnd, newcomers, appendLeast(risers, risersEnd, newcomers, end));
  const length = <i32>(end - out) >> 2;
  const filled = wholeBlocks(max(1, length));
  memory.fill(end, 255, 4 * (filled - length));
  freeFrom(mark);
  return filled;
}

/** Optimises a few variables, with the others held, and brings the errors up to date. `targets` are the dual's rows. */
export function improve(dual: Dual, targets: usize, tolerance: f64): void {
  const mark = stackTop();
  const variables = take(4 * (MOST_FREE + 2 * MOST_NEWCOMERS + 32));
  const split = chooseIn(dual, 0, variables);
  const size = split + (dual.groups === 2 ? chooseIn(dual, 1, variables + 4 * split) : 0);
  const points = take(4 * size);
  const values = take(24 * size);
  const slopes = take(8 * size);
  // The places that fill up a block get no room to move.
  memory.fill(points, 0, stackTop() - points);
  for (let at = 0; at < size; at++) {
    const variable = load<i32>(variables + 4 * at);
    if (variable < 0) continue;
    store<i32>(points + 4 * at, load<i32>(dual.points + 4 * (variable >> 1)));
    store<f64>(values + 8 * at, load<f64>(dual.values + 8 * variable));
    store<f64>(values + 8 * (size + at), lowerBound(dual, variable));
    store<f64>(values + 8 * (2 * size + at), upperBound(dual, variable));
    // Slopes near 0 lose least in float32, and a shift of a whole group changes nothing.
    store<f32>(slopes + 4 * at, <f32>(slopeOf(dual, variable) - middleOf(dual, variable & 1)));
    store<f32>(slopes + 4 * (size + at), selfKernel(points, at));
  }
  const ownTargets = asTargets(points, size);
  const sources = asSources(points, size);
  const scratch = take(4 * size * (size + 3));
  const steps = MOST_STEPS_PER_VARIABLE * size;
  solveWorkingSet(size, split, features, degree, ownTargets, sources, values, slopes, scratch, <f32>tolerance, steps);

  // `points` and `values` become the list of changes.
  let changed = 0;
  for (let at = 0; at < size; at++) {
    const variable = load<i32>(variables + 4 * at);
    const value = load<f64>(values + 8 * at);
    if (variable < 0 || value === load<f64>(dual.values + 8 * variable)) continue;
    store<i32>(points + 4 * changed, load<i32>(points + 4 * at));
    store<f64>(values + 8 * changed++, value - load<f64>(dual.values + 8 * variable));
    store<f64>(dual.values + 8 * variable, value);
  }
  addSums(points, values, changed, targets, dual.count, dual.errors);
  freeFrom(mark);
}
