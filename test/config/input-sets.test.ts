import { expect, it } from 'vitest';
import { run } from '../../src/index.js';
import { heliobench } from '../support/command.js';
import { blank, DATA_FLAGS, dataOf, network, onDisk, withColumn, without } from '../support/simulated.js';

const [whole] = network({ stations: 1 });

it('instruments runs each learner without inputs once per set that the data allows, on the same rows', async () => {
  const data = dataOf(blank(without(whole, 'rh', 'cloud'), 'rain', (row) => row % 20 === 0));
  const models = ['linear', 'hargreaves', { model: 'knn', inputs: ['h0'] }];
  const { metrics, record } = await run({ data, input_sets: 'instruments', models });
  const sets = ['temperature', 'temperature and rain', 'sunshine', 'all'];
  expect(record.models.map(({ label }) => label)).toEqual([
    ...sets.map((set) => `linear (${set})`),
    'hargreaves',
    'knn',
  ]);
  expect(new Set(metrics.map(({ n }) => n))).toEqual(new Set([348]));
});

it('a set keeps every other variable from the model', async () => {
  const models = ['linear', 'auto', 'world'];
  const rmses = async (record, keys) =>
    (await run({ data: dataOf(record), models, ...keys })).metrics.map(({ rmse }) => rmse);
  const input_sets = [{ name: 'warm', inputs: ['tmax', 'tmin'] }];
  expect(await rmses(whole, { input_sets })).toEqual(
    await rmses(without(whole, 'sunshine', 'rh', 'rain', 'cloud'), { input_sets }),
  );
});

it('a model runs with no set that lacks what it needs, or that holds nothing for it', async () => {
  const data = dataOf(
    withColumn(whole, 'satellite', (_, row) => whole.columns.get('radiation')[row] * (1 + 0.1 * Math.sin(row))),
  );
  const input_sets = { warm: ['tmax', 'tmin'], sky: ['satellite'] };
  const { record } = await run({ data, input_sets, models: ['world', 'satellite-world'] });
  expect(record.models.map(({ label }) => label)).toEqual(['world (warm)', 'satellite-world (sky)']);
});

it('the flag takes named sets, and a wrong name gets a suggestion', async () => {
  const { folder: cwd } = onDisk([whole]);
  const runWith = (sets) =>
    heliobench(['run', ...DATA_FLAGS, '--no-report', '--models', 'linear', '--input-sets', sets], { cwd });
  expect((await runWith('warm=tmax,tmin;sunshine')).stdout).toMatch(/linear \(sunshine\)[\s\S]*linear \(warm\)/);
  expect(await runWith('warm=tmaxx')).toMatchObject({ status: 2, stderr: expect.stringMatching(/tmaxx[\s\S]*"tmax"/) });
});

it('an exact set is the same as its inputs, and any other set tells what it really holds', async () => {
  const [data, inputs, told] = [dataOf(whole), ['tmax', 'tmin'], []];
  const { metrics, record } = await run(
    {
      data,
      input_sets: { warm: inputs, bare: { inputs, exact: true } },
      models: ['linear', { model: 'linear', label: 'given', inputs }],
    },
    { onNote: (_, diagnostic) => told.push(diagnostic) },
  );
  const rmseOf = (label) => metrics.find(({ model }) => model === label).rmse;
  expect(rmseOf('linear (bare)')).toBe(rmseOf('given'));
  expect(rmseOf('linear (warm)')).toBeLessThan(rmseOf('given'));
  expect(told.filter(({ code }) => code === 'input-set').map(({ values }) => values)).toEqual([
    { set: 'warm', inputs: expect.arrayContaining(['h0', 'dt']), targets: ['clearness'] },
    { set: 'bare', inputs, targets: ['radiation'] },
  ]);
  expect(told.flatMap(({ remedies }) => remedies).filter(({ option }) => option === 'exact')).toHaveLength(1);
  expect(told.find(({ code }) => code === 'input-set').remedies).toEqual([{ option: 'exact' }]);
  expect(record.inputSets.map(({ exact }) => exact)).toEqual([undefined, true]);
});
