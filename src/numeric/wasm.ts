import { KERNELS } from './kernels.generated.js';

/** A byte offset into the kernels' memory. */
export type Address = number;

/** The exports of assembly/, which says what each does. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  solveSvr(
    points: Address,
    features: number,
    degree: number,
    count: number,
    costs: Address,
    values: Address,
    errors: Address,
    epsilon: number,
    groups: number,
    tolerance: number,
    free: Address,
  ): number;
  estimateSvr(
    points: Address,
    features: number,
    degree: number,
    weights: Address,
    count: number,
    targetCount: number,
    totals: Address,
    free: Address,
  ): void;
  /** C = A·B, with A[row, term] at a[row·rowStep + term·termStep]. Rows come in fours, columns in eights. */
  multiplyF32(
    a: Address,
    rowStep: number,
    termStep: number,
    b: Address,
    c: Address,
    rows: number,
    columns: number,
    terms: number,
  ): void;
  /** C += A·B in the same way, with columns in fours. `lowerOnly` skips the tiles above the diagonal. */
  multiplyF64(
    a: Address,
    rowStep: number,
    termStep: number,
    b: Address,
    c: Address,
    rows: number,
    columns: number,
    terms: number,
    lowerOnly: boolean,
  ): void;
  sigmoid(values: Address, count: number): void;
  activate(values: Address, slopes: Address, rows: number, width: number, neurons: number, kind: number): void;
  outputSums(hidden: Address, weights: Address, rows: number, width: number, outputs: Address): void;
  blameOutputs(
    errors: Address,
    hidden: Address,
    slopes: Address,
    weights: Address,
    gradient: Address,
    rows: number,
    width: number,
  ): void;
  transpose(source: Address, target: Address, rows: number, columns: number): void;
  gatherRows(table: Address, list: Address, rows: number, width: number, target: Address): void;
  scaleBy(values: Address, factors: Address, count: number): void;
  adamStep(weights: Address, count: number, rate: number, keep: number): void;
  rowSums(values: Address, width: number, weights: Address, count: number, rows: number, totals: Address): void;
  solveCholesky(matrix: Address, b: Address, size: number, tolerance: number): number;
  scoreAdditions(
    folds: Address,
    foldCount: number,
    width: number,
    base: Address,
    baseSize: number,
    scores: Address,
    free: Address,
  ): void;
  placeKdTree(
    x: Address,
    rows: number,
    columns: number,
    grid: Address,
    order: Address,
    boxes: Address,
    leaves: Address,
  ): void;
  buildKdTree(free: Address): void;
  numberByLeaf(queries: Address, count: number, turns: Address, free: Address): void;
  findNearest(
    queries: Address,
    count: number,
    turns: Address,
    k: number,
    rows: Address,
    squares: Address,
    free: Address,
  ): void;
  roundSigmoids(sums: Address, count: number, largest: number, target: Address): void;
  addWholeGram(vectors: Address, count: number, step: number, length: number, gram: Address): void;
  binColumn(values: Address, rows: number, edges: Address, ranges: Address, byColumn: Address): void;
  placeTrees(
    rows: number,
    allRows: number,
    columns: number,
    bins: number,
    byRow: Address,
    byColumn: Address,
    cells: Address,
    lists: Address,
    nodes: Address,
    candidates: Address,
    histograms: Address,
    kept: number,
    carriesRoot: boolean,
  ): void;
  addHistograms(whole: Address, part: Address, columns: number): void;
  makeCells(): void;
  growTree(
    maxDepth: number,
    maxLeaves: number,
    minLeaf: number,
    choices: number,
    shrinkage: number,
    rowShare: number,
    dropsRest: boolean,
    seed: number,
  ): number;
  subtractTree(factor: number): void;
  walkTree(root: Address, x: Address, rows: number, columns: number, totals: Address): void;
}

const PAGE = 65_536;
const MOST_BYTES = 2 ** 31 - PAGE;

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

/** The SIMD kernels and their memory, which is handed out like a stack. */
export class Workspace {
  readonly kernels: Kernels;
  /** Called by assembly/trees/layout.ts. */
  addOtherRows?: (histograms: Address) => void;
  /** The first page holds the kernels' constants. */
  private top: Address = PAGE;

  constructor() {
    const binary = Uint8Array.from(atob(KERNELS), (character) => character.charCodeAt(0));
    const layout = { addOtherRows: (histograms: Address): void => this.addOtherRows?.(histograms) };
    this.kernels = new WebAssembly.Instance(new WebAssembly.Module(binary), { layout }).exports as unknown as Kernels;
  }

  /** Room that may hold old values. Taking it can empty the views made earlier, so make views afterwards. */
  take(bytes: number): Address {
    const address = this.top;
    this.top += roundUp(bytes, 64);
    if (this.top > MOST_BYTES) throw new Error('it needs more than 2 GB of working memory; use fewer rows or inputs');
    const { memory } = this.kernels;
    if (this.top > memory.buffer.byteLength) memory.grow(Math.ceil((this.top - memory.buffer.byteLength) / PAGE));
    return address;
  }

  /** Takes room, and copies these values there. */
  put(values: Float64Array | Uint8Array): Address {
    const address = this.take(values.byteLength);
    this.u8(address, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return address;
  }

  /** Where a kernel may begin to take room of its own. That too can empty earlier views. */
  get free(): Address {
    return this.top;
  }

  u8(address: Address, length: number): Uint8Array {
    return new Uint8Array(this.kernels.memory.buffer, address, length);
  }

  i16(address: Address, length: number): Int16Array {
    return new Int16Array(this.kernels.memory.buffer, address, length);
  }

  i32(address: Address, length: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, address, length);
  }

  f32(address: Address, length: number): Float32Array {
    return new Float32Array(this.kernels.memory.buffer, address, length);
  }

  f64(address: Address, length: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address, length);
  }

  within<Result>(work: (space: Workspace) => Result): Result {
    const { top } = this;
    try {
      return work(this);
    } finally {
      this.top = top;
    }
  }
}

let shared: Workspace | undefined;

/** Runs synchronous `work` in this thread's workspace, and frees what it took. */
export function withWorkspace<Result>(work: (space: Workspace) => Result): Result {
  shared ??= new Workspace();
  return shared.within(work);
}
