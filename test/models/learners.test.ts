import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowsOf, trainingRowsOf } from '../../src/data/rows.js';
import { run } from '../../src/index.js';
import { withDefaults } from '../../src/models/parameters.js';
import { Registry } from '../../src/models/registry.js';
import { indices, normal, seededRandom } from '../../src/numeric/random.js';
import { makeRecord } from '../support/records.js';
import { network, onDisk, withColumn, without } from '../support/simulated.js';

const registry = new Registry();
const partsOf = (columns) => [{ record: makeRecord(columns), rows: indices(Object.values(columns)[0].length) }];

function problemOf(id, params, { radiation, ...inputs }, test) {
  const model = registry.get({ id });
  const settings = { inputs: Object.keys(inputs), target: 'radiation', params: withDefaults(model, params), seed: 1 };
  return { model, settings, train: trainingRowsOf(partsOf({ radiation, ...inputs })), test: rowsOf(partsOf(test)) };
}

async function estimates(...args) {
  const { model, settings, train, test } = problemOf(...args);
  return Array.from((await model.fit(train, settings)).predict(test));
}

function noisyWave(seed, rows) {
  const random = seededRandom(seed);
  const draw = (length) =>
    Object.fromEntries(['u', 'v', 'w'].map((name) => [name, Array.from({ length }, () => normal(random))]));
  const x = draw(rows);
  return [
    { ...x, radiation: x.u.map((u, at) => 10 + 3 * Math.sin(u) + x.v[at] * x.w[at] + 0.3 * normal(random)) },
    draw(15),
  ];
}

const largestGap = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));
const problems = fc.record({ seed: fc.nat(), rows: fc.integer({ min: 30, max: 200 }) });

describe('worked examples', () => {
  it.each(['epsilon-svr', 'nu-svr'])('%s rises with an input of any scale', async (id) => {
    const x = Array.from({ length: 10 }, (_, at) => 1000 * at);
    const found = await estimates(id, { cost: 10 }, { x, radiation: x.map((value) => value / 500) }, { x });
    expect(found.slice(1).every((value, at) => value > found[at])).toBe(true);
  });

  it.each(['heliobench', 'ml-cart'])('a stump on %s', async (engine) => {
    expect(
      await estimates(
        'cart',
        { max_depth: 1, engine },
        { x: [1, 2, 3, 4], radiation: [1, 1, 9, 9] },
        { x: [1.5, 3.5] },
      ),
    ).toEqual([1, 9]);
  });

  it.each(['heliobench', 'ml-knn'])('k-NN on %s is a mean, and refuses too large a k', async (engine) => {
    const train = { x: [0, 1, 10], radiation: [0, 2, 20] };
    expect(await estimates('knn', { k: 2, engine }, train, { x: [0.4] })).toEqual([1]);
    expect(await estimates('knn', { k: 2, engine, weights: 'distance' }, train, { x: [0.25, 1] })).toEqual([
      expect.closeTo(0.5),
      2,
    ]);
    await expect(estimates('knn', { k: 5, engine }, train, { x: [0.4] })).rejects.toThrow(
      /k is 5, but there are only 3/,
    );
  });

  it.each(['linear', 'knn', 'epsilon-svr', 'elm', 'gradient-boosting', 'mlp'])(
    '%s ignores a constant input',
    async (id) => {
      const [train, test] = noisyWave(1, 60);
      const found = await estimates(
        id,
        {},
        { ...train, z: train.u.map(() => 400) },
        { ...test, z: test.u.map(() => 900) },
      );
      expect(found).toEqual(await estimates(id, {}, train, test));
    },
  );

  it.each(['random-forest', 'gradient-boosting', 'mlp', 'elm'])('%s learns what a plane cannot', async (id) => {
    const [train, test] = noisyWave(2, 1500);
    const truth = test.u.map((u, at) => 10 + 3 * Math.sin(u) + test.v[at] * test.w[at]);
    const error = async (model) =>
      Math.hypot(...(await estimates(model, {}, train, test)).map((value, at) => value - truth[at]));
    expect(await error(id)).toBeLessThan(0.75 * (await error('linear')));
  });

  it('a linear regression shares an effect among inputs that repeat each other', async () => {
    const train = { a: [1, 2, 3, 5], b: [2, 4, 6, 10], c: [1, 0, 0, 1], radiation: [5, 4, 6, 13] };
    const found = await estimates('linear', {}, train, { a: [4, 4], b: [8, 0], c: [0, 0] });
    expect(found).toEqual([expect.closeTo(8, 9), expect.closeTo(4, 9)]);
  });

  it('says how to get the native TensorFlow engine', async () => {
    await expect(estimates('mlp', { engine: 'tfjs-node' }, ...noisyWave(1, 30))).rejects.toThrow(
      /npm install @tensorflow\/tfjs-node/,
    );
  });
});

describe('our engines give the answers of the packages', () => {
  const agree = (id, engine, params, tolerance, numRuns = 15) =>
    fc.assert(
      fc.asyncProperty(problems, params, async ({ seed, rows }, own) => {
        const data = noisyWave(seed, rows);
        expect(
          largestGap(await estimates(id, own, ...data), await estimates(id, { ...own, engine }, ...data)),
        ).toBeLessThan(tolerance);
      }),
      { numRuns },
    );
  const one = fc.constantFrom;
  const kernels = {
    kernel: one('linear', 'polynomial', 'rbf'),
    cost: one(0.1, 1, 10),
    gamma: one(0.1, 0.5),
    coef0: one(0, 1),
    degree: one(1, 2, 3),
  };

  it('ε-SVR', () => agree('epsilon-svr', 'libsvm', fc.record({ ...kernels, epsilon: one(0, 0.1, 1, 50) }), 0.03, 40));
  it('ν-SVR', () => agree('nu-svr', 'libsvm', fc.record({ ...kernels, nu: one(0.1, 0.5, 1) }), 0.03, 40));
  it('k-NN', () =>
    agree(
      'knn',
      'ml-knn',
      fc.record({ k: fc.integer({ min: 1, max: 30 }), weights: one('uniform', 'distance') }),
      1e-9,
    ));
  it('ELM', () =>
    agree(
      'elm',
      'ml-matrix',
      fc.record({ hidden: one(5, 13), ridge: one(0, 0.01), activation: one('sigmoid', 'tanh', 'sine') }),
      1e-4,
    ));

  it('a neural network', () =>
    agree(
      'mlp',
      'tfjs-wasm',
      fc.record({
        hidden: one(3, 8),
        layers: one(1, 3),
        activation: one('tanh', 'sigmoid'),
        epochs: one(5),
        batch_size: one(30, 256),
      }),
      0.02,
      8,
    ));

  it('a tree, on its training rows', () =>
    fc.assert(
      fc.asyncProperty(problems, one(1, 2, 4), async ({ seed, rows }, depth) => {
        const [train] = noisyWave(seed, rows);
        const [ours, theirs] = await Promise.all(
          ['heliobench', 'ml-cart'].map((engine) => estimates('cart', { max_depth: depth, engine }, train, train)),
        );
        expect(largestGap(ours, theirs)).toBeLessThan(1e-9);
      }),
      { numRuns: 10 },
    ));

  it('SVR on enough rows to shrink, without a listener left on the process', async () => {
    const listeners = process.listenerCount('uncaughtException');
    for (const id of ['epsilon-svr', 'nu-svr']) {
      const [ours, theirs] = await Promise.all(
        ['heliobench', 'libsvm'].map((engine) => estimates(id, { cost: 10, engine }, ...noisyWave(3, 2500))),
      );
      expect(largestGap(ours, theirs)).toBeLessThan(0.01);
    }
    expect(process.listenerCount('uncaughtException')).toBe(listeners);
  });

  it('ELM with more neurons than rows passes through them, by the pseudo-inverse', async () => {
    const [train] = noisyWave(4, 20);
    expect(
      largestGap(await estimates('elm', { hidden: 60, ridge: 0, activation: 'tanh' }, train, train), train.radiation),
    ).toBeLessThan(1e-3);
  });

  it.each([
    ['epsilon-svr', 'cost', [10, 0.1, 1], 0.01],
    ['nu-svr', 'cost', [0.1, 1, 10], 0.01],
    ['knn', 'k', [1, 9, 4], 1e-12],
    ['elm', 'ridge', [0.01, 1], 1e-12],
    ['gradient-boosting', 'trees', [3, 20], 1e-12],
  ])('a search of %s along %s gives what single fits give', async (id, name, values, tolerance) => {
    const data = noisyWave(5, 150);
    const { model, settings, train, test } = problemOf(id, {}, ...data);
    const path = await model.tuning.path.estimate(
      train,
      test,
      values.map((value) => ({ ...settings, params: { ...settings.params, [name]: value } })),
    );
    for (const [at, value] of values.entries())
      expect(largestGap([...path[at]], await estimates(id, { [name]: value }, ...data))).toBeLessThan(tolerance);
  });
});

describe('auto and discover, on simulated stations', () => {
  const split = { train: '2018-2019', test: 2020 };
  const rmses = ({ rankings }) => Object.fromEntries(rankings[0].ranked.map(({ model, rmse }) => [model, rmse]));

  function following(clearness) {
    const [record] = network({ stations: 1 });
    const rows = rowsOf([{ record, rows: indices(record.dates.length) }]);
    const random = seededRandom(9);
    return onDisk([
      withColumn(
        record,
        'radiation',
        (_, row) => rows.column('h0')[row] * (rows.column(clearness)[row] + 0.02 * normal(random)),
      ),
    ]).data;
  }

  it('discover recovers a known formula from noise, and its text gives the same estimates', async () => {
    const data = following('0.35 + 0.45*sqrt(s) - 0.002*rh');
    const { record, coefficients, metrics } = await run({ data, split, models: ['discover'] });
    const { formula, sizes } = record.fits[0].details;
    expect(formula).toBe('H = h0*(a + b*sqrt(s) + c*rh)');
    expect(coefficients.map(({ value }) => value)).toEqual([
      expect.closeTo(0.35, 1),
      expect.closeTo(0.45, 1),
      expect.closeTo(-0.002, 3),
    ]);
    expect(sizes.map(({ size }) => size)).toEqual([1, 2, 3, 4, 5, 6]);
    expect((await run({ data, split, models: [{ formula }] })).metrics[0].rmse).toBe(metrics[0].rmse);
  });

  it('auto is as good as the true formula where there is nothing more to learn', async () => {
    const found = rmses(await run({ data: following('0.2 + 0.55*s'), split, models: ['auto', 'angstrom-prescott'] }));
    expect(found.auto).toBeLessThan(1.03 * found['angstrom-prescott']);
  });

  it.each([
    ['in the south, on one year', { latitudes: [-40, -30] }, { split: { train: 2019, test: 2020 } }],
    ['in the tropics', { latitudes: [-5, 5] }, { split }],
    ['at stations that it has not seen', { stations: 3 }, { split: { kind: 'leave-one-station-out', years: 2020 } }],
  ])('auto beats the classic %s', async (_, options, keys) => {
    const { data } = onDisk(network(options).map((record) => without(record, 'sunshine', 'cloud')));
    const found = rmses(await run({ data, scope: 'pooled', ...keys, models: ['auto', 'hargreaves'] }));
    expect(found.auto).toBeLessThan(0.9 * found.hargreaves);
  });

  it('auto loses little on a few months where the classic is nearly the truth', async () => {
    const models = ['auto', 'angstrom-prescott'];
    let ratios = 0;
    // With 24 months to test on, one network alone is mostly luck.
    for (const seed of [1, 2, 3, 4, 5, 6]) {
      const found = rmses(await run({ data: onDisk(network({ seed })).data, resolution: 'monthly', split, models }));
      ratios += found.auto / found['angstrom-prescott'];
    }
    expect(ratios / 6).toBeLessThan(1.15);
  });
});
