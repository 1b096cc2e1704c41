import fc from 'fast-check';
import { afterEach, describe, expect, it } from 'vitest';
import { startHelpers } from '../../src/node/threads/start-helpers.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { findHelpersWith } from '../../src/numeric/threads/helpers.js';
import { inTeam } from '../../src/numeric/threads/team.js';
import { binned } from '../../src/numeric/trees/bins.js';
import { boost, boostedTrees, predictEnsemble, singleTree } from '../../src/numeric/trees/ensembles.js';
import { canCarry, histogramBytes } from '../../src/numeric/trees/grower.js';
import { mean } from '../../src/numeric/vector.js';

/** Inputs with at most 200 different values, so that each has a bin of its own. */
function examples(seed, rows, columns) {
  const random = seededRandom(seed);
  const values = Float64Array.from({ length: rows * columns }, () => Math.floor(200 * random()));
  const at = (row, column) => values[row * columns + (column % columns)];
  const y = Float64Array.from(
    { length: rows },
    (_, row) => Math.sin(at(row, 0) / 30) + (at(row, 1) * at(row, columns - 1)) / 2e4 + 0.3 * normal(random),
  );
  return { x: { rows, columns, values }, y, weights: y.map(() => 0.1 + random()) };
}

/** The estimates of a best-first tree on its own rows, by sorting and with no histogram. */
function plainTree({ rows, columns, values }, y, weights, { maxLeaves, minLeaf, shrinkage }) {
  const sums = (own) => own.reduce(([t, w], row) => [t + weights[row] * y[row], w + weights[row]], [0, 0]);
  const score = (total, weight) => total ** 2 / (weight + shrinkage);
  const leafOf = (own) => {
    const [total, weight] = sums(own);
    const leaf = { own, estimate: total / (weight + shrinkage), gain: 0, sides: [] };
    for (let column = 0; column < columns; column++) {
      const value = (row) => values[row * columns + column];
      const sorted = own.toSorted((a, b) => value(a) - value(b));
      let [t, w] = [0, 0];
      sorted.forEach((row, at) => {
        const gain = score(t, w) + score(total - t, weight - w) - score(total, weight);
        if (at >= minLeaf && at <= own.length - minLeaf && value(row) > value(sorted[at - 1]) && gain > leaf.gain)
          Object.assign(leaf, { gain, sides: [sorted.slice(0, at), sorted.slice(at)] });
        [t, w] = [t + weights[row] * y[row], w + weights[row]];
      });
    }
    return leaf;
  };
  const leaves = [leafOf([...Array(rows).keys()])];
  while (leaves.length < maxLeaves && leaves.sort((a, b) => b.gain - a.gain)[0].gain > 0)
    leaves.push(...leaves.shift().sides.map(leafOf));
  const estimates = new Float64Array(rows);
  for (const { own, estimate } of leaves) for (const row of own) estimates[row] = estimate;
  return estimates;
}

const largestGap = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);

describe('trees', () => {
  it('boosting with histograms gives what sorting gives', () => {
    const sizes = fc.record({
      seed: fc.nat(),
      rows: fc.constantFrom(7, 90, 1300),
      columns: fc.constantFrom(1, 3, 10, 13),
      maxLeaves: fc.constantFrom(2, 9),
      minLeaf: fc.constantFrom(3, 40),
      shrinkage: fc.constantFrom(0, 10),
    });
    fc.assert(
      fc.property(sizes, ({ seed, rows, columns, ...options }) => {
        const { x, y, weights } = examples(seed, rows, columns);
        const found = boostedTrees(x, y, { ...options, trees: 3, learningRate: 0.5, rowShare: 1, seed }, weights);
        let expected = y.map(() => found.base);
        for (let tree = 0; tree < 3; tree++) {
          const residuals = y.map((value, row) => value - expected[row]);
          expected = plainTree(x, residuals, weights, options).map((step, row) => expected[row] + 0.5 * step);
        }
        expect(largestGap(predictEnsemble(found, x), expected)).toBeLessThan(1e-8);
      }),
      { numRuns: 30, seed: 1 },
    );
  });

  it.each([
    { maxLeaves: 9, minLeaf: 20 },
    { maxLeaves: 30, minLeaf: 2500 },
    { maxLeaves: 20, minLeaf: 1, maxDepth: 3, columnShare: 0.5 },
  ])('histograms that are carried from tree to tree give the trees of fresh ones: %o', (shape) => {
    const { x, y } = examples(3, 17_001, 4);
    const options = { ...shape, trees: 12, learningRate: 0.5, rowShare: 1, seed: 1 };
    expect(canCarry(x.rows, x.columns, options)).toBe(true);
    const work = { x: binned(x), residuals: y, options };
    const trees = boost({ ...work, carries: true });
    expect(trees).toEqual(boost({ ...work, carries: false }));
    // The last tree's root is the mean of what the others leave, so each of them corrected every row.
    const left = predictEnsemble({ base: 0, factor: 0.5, trees: trees.slice(0, -1) }, x).map(
      (sum, row) => y[row] - sum,
    );
    expect(mean(predictEnsemble({ base: 0, factor: 1, trees: trees.slice(-1) }, x))).toBeCloseTo(mean(left), 9);
  });

  it('the last bin takes the values above the sample that placed the bins', () => {
    const values = Float64Array.from({ length: 200_000 }, (_, row) => row);
    expect(Math.max(...new Set(binned({ rows: values.length, columns: 1, values }, 16).columns[0]))).toBe(15);
  });

  it('rows that a tree did not see are corrected by it too', () => {
    const { x } = examples(1, 2000, 4);
    const y = Float64Array.from({ length: x.rows }, (_, row) => (x.values[4 * row + 2] < 100 ? 0 : 10));
    const options = { trees: 150, learningRate: 0.3, maxLeaves: 2, minLeaf: 1, rowShare: 0.5, columnShare: 0.5 };
    expect(largestGap(predictEnsemble(boostedTrees(x, y, { ...options, seed: 1 }), x), y)).toBeLessThan(0.05);
  });

  it.each([1e-30, 1, 1e30])('a full tree passes through targets of the size %d', (size) => {
    const { x, y } = examples(2, 700, 5);
    const scaled = y.map((value) => size * value);
    expect(largestGap(predictEnsemble(singleTree(x, scaled, { minLeaf: 1 }), x), scaled) / size).toBeLessThan(1e-9);
  });

  it('finds a step in more rows than it sorts or estimates at once', () => {
    const x = { rows: 70_001, columns: 1, values: Float64Array.from({ length: 70_001 }, (_, row) => row % 100) };
    const y = x.values.map((value) => Number(value > 41));
    const tree = singleTree(x, y, { minLeaf: 1 });
    expect(tree.trees[0].numbers).toEqual([41.5, 0, 1]);
    expect(largestGap(predictEnsemble(tree, x), y)).toBe(0);
  });

  it('refuses a saved tree that leads in a circle', () => {
    const trees = [{ columns: [0, 0, 0], numbers: [1, 1, 1], children: [1, 1, 0] }];
    expect(() => predictEnsemble({ base: 0, factor: 1, trees }, examples(1, 4, 1).x)).toThrow(/damaged/);
  });
});

describe('boosting in a team of threads', () => {
  const { x, y } = examples(4, 9001, 3);
  const options = { maxLeaves: 12, minLeaf: 5, columnShare: 0.6, trees: 8, learningRate: 0.3, rowShare: 1, seed: 1 };
  const work = { x: binned(x), residuals: y, options, carries: true };
  afterEach(() => findHelpersWith(() => []));

  /** The trees, and the size of the team in each attempt. */
  function attempts(threads) {
    const sizes = [];
    const noted = (given, member) => {
      sizes.push(member?.seat.size ?? 1);
      return boost(given, member);
    };
    return { trees: inTeam({ job: 'boosting', threads, bytes: histogramBytes(x.columns) }, () => work, noted), sizes };
  }

  it.each([2, 3])('gives the same trees on %d', (threads) => {
    findHelpersWith(startHelpers);
    // On a busy machine the team may be given up, so it has three chances.
    let found = attempts(threads);
    for (let chance = 1; chance < 3 && found.sizes.length > 1; chance++) found = attempts(threads);
    expect(found).toEqual({ trees: boost(work), sizes: [threads] });
  });

  it('goes on alone when a helper does not answer', () => {
    let dismissed = 0;
    findHelpersWith(() => [{ send() {}, dismiss: () => dismissed++ }]);
    expect({ ...attempts(2), dismissed }).toEqual({ trees: boost(work), sizes: [2, 1], dismissed: 1 });
  });
});
