import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bestSubsets } from '../../src/numeric/best-subsets.js';
import { KdTree } from '../../src/numeric/kd-tree.js';
import { leastSquares } from '../../src/numeric/least-squares.js';
import { layerGram } from '../../src/numeric/neurons/random-layer.js';
import { roundedGram, roundingFor } from '../../src/numeric/neurons/rounded-gram.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { combined, normalEquations } from '../../src/numeric/ridge.js';
import { difference, dot } from '../../src/numeric/vector.js';

const matrixOf = (rows, columns, draw) => ({
  rows,
  columns,
  values: Float64Array.from({ length: rows * columns }, draw),
});
const largestGap = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);

describe('the kd-tree', () => {
  const draws = {
    spread: (random) => normal(random),
    tied: (random) => Math.floor(3 * random()) / 10,
    'closer than a step of 16 bits, beside far ones': (random) => (random() < 0.02 ? 2e4 : 1) * normal(random),
    'too close for float32': (random) => 7 + 1e-6 * random(),
  };

  it.each(Object.keys(draws))('finds what a full search finds, in rows that are %s', (kind) =>
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 700 }), fc.nat(11), fc.nat(20), (seed, rows, columns, more) => {
        const random = seededRandom(seed);
        const [x, queries] = [rows, 5].map((count) => matrixOf(count, columns, () => draws[kind](random)));
        const k = Math.min(rows, 1 + more);
        const rowOf = (matrix, row) => matrix.values.subarray(row * columns, (row + 1) * columns);
        const expected = [0, 1, 2, 3, 4].flatMap((query) => {
          const gaps = Array.from({ length: rows }, (_, row) => difference(rowOf(x, row), rowOf(queries, query)));
          const squares = gaps.map((gap) => dot(gap, gap));
          return [...squares.keys()].sort((a, b) => squares[a] - squares[b]).slice(0, k);
        });
        expect([...new KdTree(x).nearest(queries, k).rows]).toEqual(expected);
      }),
      { numRuns: 40 },
    ),
  );
});

describe('the Gram matrix of rounded neurons', () => {
  it.each([
    ['sigmoid', 4095, 13],
    ['tanh', 8191, 6],
    ['sigmoid', 16_383, 8],
  ])('is that of the exact ones, for %s and whole numbers up to %d', (activation, largest, size) => {
    const random = seededRandom(size);
    const x = matrixOf(1301, 3, () => normal(random));
    const y = Float64Array.from({ length: x.rows }, () => 15 + 8 * normal(random));
    // The first neuron is always at its limit, where the sums are greatest.
    const weights = Array.from({ length: 4 * size }, (_, at) => (at === 3 * size ? 100 : normal(random)));
    const layer = { size, activation, weights };
    const [exact, rounded] = [layerGram(layer, x, y), roundedGram(layer, x, y, { largest, variance: 0 })];
    expect(largestGap(rounded.gram, exact.gram)).toBeLessThan(40 / largest);
    expect(largestGap(rounded.moments, exact.moments)).toBeLessThan(600 / largest);
  });

  it('is used only where the ridge can make up for the rounding', () => {
    const layer = { size: 500, activation: 'sigmoid' };
    const found = [1e-3, 2e-4, 5e-5, 1e-6, 0].map((ridge) => roundingFor(layer, 335_000, ridge)?.largest);
    expect(found).toEqual([4095, 8191, 16_383, undefined, undefined]);
  });
});

it('the best pair of columns is the one that refitting on every fold finds', () => {
  const random = seededRandom(3);
  const columns = Array.from({ length: 7 }, (_, at) => matrixOf(210, 1, () => (at ? normal(random) : 1)).values);
  const y = combined(columns, [1, 0, 0.3, 0, 0.35, 0.2, 0]).map((value) => value + normal(random));
  const part = (values, fold, isInside) => values.filter((_, row) => (row % 3 === fold) === isInside);
  const refitted = (chosen) =>
    [0, 1, 2].reduce((total, fold) => {
      const own = (isInside) => chosen.map((at) => part(columns[at], fold, isInside));
      const { solution } = leastSquares(own(false), part(y, fold, false));
      const errors = difference(combined(own(true), [...solution]), part(y, fold, true));
      return total + dot(errors, errors);
    }, 0);
  const triples = [1, 2, 3, 4, 5].flatMap((a) => [2, 3, 4, 5, 6].filter((b) => b > a).map((b) => [0, a, b]));
  const [best] = triples.sort((a, b) => refitted(a) - refitted(b));
  const folds = [0, 1, 2].map((fold) => {
    const [target, ...own] = [y, ...columns].map((values) => part(values, fold, true));
    return { ...normalEquations(own, target, new Float64Array(70).fill(1)), squares: dot(target, target) };
  });
  expect(bestSubsets(folds, 3)[2]).toEqual({ columns: best, squares: expect.closeTo(refitted(best), 8) });
});
