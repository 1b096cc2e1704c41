// The nodes of the tree that is being grown. ../../trees/grower.ts reads them.
import { countBits, nodes, release } from './layout';

@unmanaged
export class Node {
  estimate: f64;
  /** The index of its left child, and 0 in a leaf. */
  children: i32;
  /** Its best split lies between `bin` and `nextBin`. The column is −1 where it has none. */
  column: i32;
  bin: i32;
  nextBin: i32;
  gain: f64;
  /** The sum of its rows' cells, and the same for the left side of the split. */
  total: i64;
  mass: i64;
  leftTotal: i64;
  leftMass: i64;
  /** This thread's rows of it in the list: those that the tree learns from, and the rest. */
  from: usize;
  to: usize;
  restFrom: usize;
  restTo: usize;
  depth: i32;
  /** Those of all columns, where they are kept for its children; else 0. */
  histograms: usize;
}

export let nodeCount: i32 = 0;
/** It is added to the weight of each leaf. */
export let shrinkage: f64 = 0;

export function clearNodes(extraWeight: f64): void {
  nodeCount = 0;
  shrinkage = extraWeight;
}

export function nodeAt(index: i32): Node {
  return changetype<Node>(nodes + index * offsetof<Node>());
}

export function sizeOf(node: Node): i32 {
  return <i32>(node.mass & (((<i64>1) << countBits) - 1));
}

export function dropHistograms(node: Node): void {
  release(node.histograms);
  node.histograms = 0;
}

export function newLeaf(
  from: usize,
  to: usize,
  restFrom: usize,
  restTo: usize,
  depth: i32,
  total: i64,
  mass: i64,
): Node {
  const node = nodeAt(nodeCount++);
  node.estimate = <f64>total / (<f64>(mass >> countBits) + shrinkage);
  node.children = 0;
  node.column = -1;
  node.total = total;
  node.mass = mass;
  node.from = from;
  node.to = to;
  node.restFrom = restFrom;
  node.restTo = restTo;
  node.depth = depth;
  node.histograms = 0;
  return node;
}
