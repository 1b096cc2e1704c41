// A random layer on many rows, in blocks that idle cores can share.
import { type Matrix, rowBlock } from '../matrix.js';
import type { NormalEquations } from '../ridge.js';
import { PartedJob } from '../threads/parts.js';
import { addScaled, concatenated } from '../vector.js';
import { layerEstimates, layerGram, type RandomLayer } from './random-layer.js';
import { type Rounding, roundedGram } from './rounded-gram.js';

/** In the Gram matrices of all blocks together. */
const MOST_KEPT_NUMBERS = 8e6;
const BLOCK_SECONDS = 0.08;
const ESTIMATED_ROWS = 4096;
const SECONDS_PER_OUTPUT = 6e-9;

interface GramWork {
  readonly layer: RandomLayer;
  readonly x: Matrix;
  readonly y: Float64Array;
  readonly rounding?: Rounding;
  readonly blockRows: number;
}

export const GRAM_BLOCKS: PartedJob<GramWork, NormalEquations> = new PartedJob(
  'gram-blocks',
  ({ layer, x, y, rounding, blockRows }) =>
    (index) => {
      const [own, targets] = [rowBlock(x, index, blockRows), y.subarray(index * blockRows, (index + 1) * blockRows)];
      return rounding ? roundedGram(layer, own, targets, rounding) : layerGram(layer, own, targets);
    },
);

export const LAYER_ESTIMATES: PartedJob<{ layer: RandomLayer; x: Matrix; output: Float64Array }, Float64Array> =
  new PartedJob(
    'layer-estimates',
    ({ layer, x, output }) =>
      (index) =>
        layerEstimates(layer, rowBlock(x, index, ESTIMATED_ROWS), output),
  );

/** A rough guess, on one core. */
export function gramSeconds(rows: number, size: number, rounding?: Rounding): number {
  return rows * (size + 50) ** 2 * (rounding ? 1.6e-11 : 5e-11);
}

/** HᵀH and Hᵀy. The blocks follow from the sizes alone, and add up in their order. */
export function normalEquations(layer: RandomLayer, x: Matrix, y: Float64Array, rounding?: Rounding): NormalEquations {
  const seconds = gramSeconds(x.rows, layer.size, rounding);
  const wanted = Math.max(1, Math.floor(Math.min(seconds / BLOCK_SECONDS, MOST_KEPT_NUMBERS / layer.size ** 2)));
  const blockRows = Math.ceil(x.rows / wanted);
  const blocks = GRAM_BLOCKS.run({ layer, x, y, rounding, blockRows }, Math.ceil(x.rows / blockRows), seconds);
  return blocks.reduce((sums, { gram, moments }) => ({
    gram: addScaled(sums.gram, 1, gram),
    moments: addScaled(sums.moments, 1, moments),
  }));
}

/** H·output. */
export function estimatesOf(layer: RandomLayer, x: Matrix, output: Float64Array): Float64Array {
  const seconds = x.rows * layer.size * SECONDS_PER_OUTPUT;
  return concatenated(LAYER_ESTIMATES.run({ layer, x, output }, Math.ceil(x.rows / ESTIMATED_ROWS), seconds));
}
