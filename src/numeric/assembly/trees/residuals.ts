// Takes a boosted tree's estimates from the targets, for the next tree.
import { lowerHistograms } from './histograms';
import { addToNextRoot, carries, cells, columns, countBits, rowCount } from './layout';
import { Node, nodeAt, nodeCount } from './nodes';

/** The cells of so many rows stay in the cache while each leaf corrects its own. */
const ROWS_AT_ONCE: u32 = 16_384;

/** Lowers the targets of the listed rows that come before `limit`, and returns the rest of the list. */
function lowerTargets(from: usize, to: usize, limit: u32, amount: f64): usize {
  const bits = countBits;
  const all = cells;
  let at = from;
  if (carries) {
    for (const whole = <i64>amount; at < to && load<u32>(at) < limit; at += 4) {
      const cell = all + (load<u32>(at) << 4);
      store<i64>(cell, load<i64>(cell) - whole);
    }
  }
  for (; at < to && load<u32>(at) < limit; at += 4) {
    const cell = all + (load<u32>(at) << 4);
    store<i64>(cell, load<i64>(cell) - <i64>(amount * <f64>(load<i64>(cell, 8) >> bits)));
  }
  return at;
}

function carryOver(leaf: Node, amount: f64): void {
  lowerHistograms(leaf.histograms, columns, <i64>amount, countBits);
  addToNextRoot(leaf.histograms);
}

/** Takes `factor` times the last tree's estimate from the target of each row. */
export function subtractTree(factor: f64): void {
  for (let first: u32 = 0; first < <u32>rowCount; first += ROWS_AT_ONCE) {
    for (let index = 0; index < nodeCount; index++) {
      const node = nodeAt(index);
      if (node.children !== 0) continue;
      const amount = factor * node.estimate;
      node.from = lowerTargets(node.from, node.to, first + ROWS_AT_ONCE, amount);
      node.restFrom = lowerTargets(node.restFrom, node.restTo, first + ROWS_AT_ONCE, amount);
      if (carries && first === 0) carryOver(node, amount);
    }
  }
}
