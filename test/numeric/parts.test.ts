import { afterEach, expect, it } from 'vitest';
import { startHelpers } from '../../src/node/threads/start-helpers.js';
import { KdTree } from '../../src/numeric/kd-tree.js';
import { estimatesOf, normalEquations } from '../../src/numeric/neurons/layer-blocks.js';
import { layerGram } from '../../src/numeric/neurons/random-layer.js';
import { seededRandom } from '../../src/numeric/random.js';
import { findHelpersWith } from '../../src/numeric/threads/helpers.js';
import { PartedJob } from '../../src/numeric/threads/parts.js';
import { forest, predictEnsemble } from '../../src/numeric/trees/ensembles.js';

const random = seededRandom(3);
const numbers = (length) => new Float64Array(length).map(() => 2 * random() - 1);
const x = { rows: 40_000, columns: 8, values: numbers(320_000) };
const line = { ...x, values: x.values.map((_, at) => x.values[at - (at % 8)]) };
const y = numbers(x.rows);
const layer = { size: 900, activation: 'sigmoid', weights: [...numbers(9 * 900)] };
const small = { size: 280, activation: 'sigmoid', weights: [...numbers(9 * 280)] };
const stump = { columns: [0, 0, 0], numbers: [0, 1, 2], children: [1, 0, 0] };
const bytesOf = (...arrays) => Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer)));

afterEach(() => findHelpersWith(() => []));

/** Helpers that have taken a part before the leader begins, however busy the machine is. */
function earlyHelpers(most, replies) {
  return startHelpers(Math.min(most, 1)).map((helper) => ({
    ...helper,
    send(errand) {
      helper.send(errand);
      Atomics.wait(errand.work.counts, 1, 0, 60_000);
    },
    receive: () => replies[replies.push(helper.receive()) - 1],
  }));
}

it.each([
  ['a forest', () => bytesOf(...forest(x, y, { minLeaf: 200 }, 1, 20).trees.map(({ numbers: own }) => own))],
  ['the estimates of trees', () => bytesOf(predictEnsemble({ base: 0, factor: 1, trees: Array(400).fill(stump) }, x))],
  ['a Gram matrix', () => bytesOf(normalEquations(small, x, y).gram)],
  ['the estimates of a layer', () => bytesOf(estimatesOf(layer, x, new Float64Array(901).fill(1)))],
  ['the nearest rows', () => bytesOf(new KdTree(line).nearest(line, 30).rows)],
])('%s: a helper changes no bit', (_, work) => {
  const [alone, replies] = [work(), []];
  findHelpersWith((most) => earlyHelpers(most, replies));
  expect(work().equals(alone)).toBe(true);
  expect(replies.filter(Boolean).length).toBeGreaterThan(0);
});

it('the blocks of a Gram matrix add up to the whole', () => {
  const [blocks, whole] = [normalEquations(small, x, y), layerGram(small, x, y)];
  for (const part of ['gram', 'moments'])
    expect(whole[part].reduce((most, value, at) => Math.max(most, Math.abs(value - blocks[part][at])), 0)).toBeLessThan(
      1e-7,
    );
});

it('the leader does the part of a helper that took it and died', () => {
  const dead = { send: ({ work }) => Atomics.add(work.counts, 0, 1), receive() {}, dismiss() {} };
  findHelpersWith(() => [dead]);
  expect(new PartedJob('squares', () => (index) => index ** 2).run({}, 4, 10)).toEqual([0, 1, 4, 9]);
});
