import { seedRandom } from '../random';
import { freeFrom, stackTop, take } from '../stack';
import { biasOf, Dual, measureGap, middleOf, newDual, partOf } from './dual';
import { addSums, asTargets, usePoints } from './points';
import { improve } from './working-set';

/** A guard against a problem that float32 cannot settle. Real ones take a few hundred rounds. */
const MOST_ROUNDS: i32 = 20_000;
const FEWEST_ROWS_TO_SHRINK: i32 = 500;
/** Shrinking pays once no more than this share of the rows is open. */
const SHARE_TO_SHRINK: f64 = 0.8;
// Shares of the present gap, which set the pace but not the answer: how far a settled row is from moving, and how
// far one round, and one spell on the open rows, narrow the gap.
const MARGIN: f64 = 0.25;
const ROUND_GOAL: f64 = 0.3;
const SHRUNK_GOAL: f64 = 0.1;

let roundsLeft: i32 = 0;

/**
 * Lists first the rows that may still move, and returns their number. From the end of the list come those whose
 * variables press on their bounds by more than `margin`.
 */
function listOpenFirst(dual: Dual, margin: f64, list: usize): i32 {
  const upLevel = middleOf(dual, 0) - dual.epsilon;
  const downLevel = middleOf(dual, 1) + dual.epsilon;
  let open = 0;
  for (let row = 0, count = dual.count; row < count; row++) {
    const up = load<f64>(dual.errors + 8 * row) - upLevel;
    const down = load<f64>(dual.errors + 8 * row) - downLevel;
    const cost = load<f64>(dual.costs + 8 * row);
    const rise = load<f64>(dual.values + 16 * row);
    const fall = load<f64>(dual.values + 16 * row, 8);
    const upMoves = (<i32>(up <= margin) & <i32>(rise < cost)) | (<i32>(up >= -margin) & <i32>(rise > 0));
    const downMoves = (<i32>(down <= margin) & <i32>(fall < 0)) | (<i32>(down >= -margin) & <i32>(fall > -cost));
    store<i32>(list + 4 * open, row);
    store<i32>(list + 4 * (count - 1 - row + open), row);
    open += upMoves | downMoves;
  }
  return open;
}

function weightOf(dual: Dual, row: i32): f64 {
  return load<f64>(dual.values + 16 * row) + load<f64>(dual.values + 16 * row, 8);
}

/** Goes on with the open rows alone (shrinking). The settled ones then get the net change in one update. */
function descendOpen(dual: Dual, list: usize, open: i32, tolerance: f64): bool {
  const part = partOf(dual, list, open);
  if (!descend(part, tolerance)) return false;
  const moved = take(4 * open);
  const changes = take(8 * open);
  let count = 0;
  for (let at = 0; at < open; at++) {
    const row = load<i32>(list + 4 * at);
    const change = weightOf(part, at) - weightOf(dual, row);
    store<i32>(moved + 4 * count, load<i32>(part.points + 4 * at));
    store<f64>(changes + 8 * count, change);
    count += <i32>(change !== 0);
    v128.store(dual.values + 16 * row, v128.load(part.values + 16 * at));
    store<f64>(dual.errors + 8 * row, load<f64>(part.errors + 8 * at));
  }
  const settled = list + 4 * open;
  const rest = partOf(dual, settled, dual.count - open);
  addSums(moved, changes, count, asTargets(rest.points, rest.count), rest.count, rest.errors);
  for (let at = 0; at < rest.count; at++)
    store<f64>(dual.errors + 8 * load<i32>(settled + 4 * at), load<f64>(rest.errors + 8 * at));
  return true;
}

/** Decomposition: each round solves a working set and updates the errors. False where it does not converge. */
function descend(dual: Dual, tolerance: f64): bool {
  const targets = asTargets(dual.points, dual.count);
  const list = take(4 * dual.count);
  const mark = stackTop();
  let gapAtNextLook = Infinity;
  for (let gap = measureGap(dual); !(gap < tolerance); gap = measureGap(dual)) {
    if (roundsLeft-- === 0 || !Number.isFinite(gap)) return false;
    const isWorthALook = dual.count >= FEWEST_ROWS_TO_SHRINK && gap < gapAtNextLook;
    const open = isWorthALook ? listOpenFirst(dual, MARGIN * gap, list) : dual.count;
    const shrinks = open <= SHARE_TO_SHRINK * dual.count;
    if (isWorthALook) gapAtNextLook = shrinks ? Infinity : 0.8 * gap;
    if (!shrinks) improve(dual, targets, max(0.5 * tolerance, ROUND_GOAL * gap));
    else if (!descendOpen(dual, list, open, max(tolerance, SHRUNK_GOAL * gap))) return false;
    freeFrom(mark);
  }
  return true;
}

/** Brings `values` and `errors` to the optimum, and returns the bias: NaN where it does not converge. */
export function solveSvr(
  points: usize,
  features: i32,
  degree: i32,
  count: i32,
  costs: usize,
  values: usize,
  errors: usize,
  epsilon: f64,
  groups: i32,
  tolerance: f64,
  free: usize,
): f64 {
  usePoints(points, features, degree);
  freeFrom(free);
  seedRandom(0);
  roundsLeft = MOST_ROUNDS + count;
  const dual = newDual(count, epsilon, groups);
  for (let row = 0; row < count; row++) store<i32>(dual.points + 4 * row, row);
  dual.costs = costs;
  dual.values = values;
  dual.errors = errors;
  return descend(dual, tolerance) ? biasOf(dual) : NaN;
}
