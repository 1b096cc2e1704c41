import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exportFolds, run } from '../../src/index.js';
import { heliobench, readCsv, scratch } from '../support/command.js';
import { dataOf, network, onDisk, region, withColumn } from '../support/simulated.js';

it('a line that is fitted to the exported folds ties with linear', async () => {
  const [first, second] = network();
  const data = dataOf(
    withColumn(first, 'radiation', (value, row) => (row % 100 === 0 ? 99 : value)),
    second,
  );
  const file = join(scratch(), 'mine.csv');
  const models = [
    { model: 'linear', inputs: ['s*h0'] },
    { label: 'mine', predictions: file },
  ];
  const experiment = { data, scope: 'pooled', split: { kind: 'leave-one-year-out' }, models };
  const folds = await exportFolds(experiment, { out: scratch() });
  expect(folds.map(({ fold, testRows }) => [fold, testRows])).toEqual([
    ['2018', 726],
    ['2019', 726],
    ['2020', 729],
  ]);
  const lines = folds.flatMap(({ train, test }) => {
    const [learnt, asked] = [readCsv(train), readCsv(test)];
    expect(Object.keys(asked[0])).toEqual(Object.keys(learnt[0]).filter((name) => name !== 'radiation'));
    const mean = (value) => learnt.reduce((sum, row) => sum + value(row), 0) / learnt.length;
    const [x, y] = [mean((row) => +row['s*h0']), mean((row) => +row.radiation)];
    const slope = mean((row) => (row['s*h0'] - x) * (row.radiation - y)) / mean((row) => (row['s*h0'] - x) ** 2);
    return asked.map((row) => `${row.station},${row.date},${y + slope * (row.s * row.h0 - x)}`);
  });
  writeFileSync(file, ['station,date,estimated', ...lines].join('\n'));
  const [linear, mine] = (await run(experiment)).metrics.filter(({ station }) => station === 'ALL');
  expect(mine).toMatchObject({ n: linear.n, rmse: expect.closeTo(linear.rmse, 6) });
});

it("a station's test rows do not depend on its test radiation, not even through neighbours", async () => {
  const [own, ...others] = region(3);
  const testRows = async (record) => {
    const experiment = { data: dataOf(record, ...others), neighbours: true, split: { train: 2019, test: 2020 } };
    const [{ test }] = await exportFolds(experiment, { out: scratch() });
    return readCsv(test).filter(({ station }) => station === own.station.id);
  };
  const rows = await testRows(own);
  expect(rows[0]).toHaveProperty('nearby_clearness');
  expect(await testRows(withColumn(own, 'radiation', (value, row) => (row >= 365 ? 0.9 * value : value)))).toEqual(
    rows,
  );
});

it('splits whose names would share a folder, or leave it, get one each inside it', async () => {
  const out = scratch();
  const split = ['../a', 'A'].map((name) => ({ name, kind: 'in-sample' }));
  await exportFolds({ data: dataOf(...network({ stations: 1 })), split }, { out });
  expect(readCsv(out, 'folds.csv').map(({ train }) => train)).toEqual(['a/1/train.csv', 'A-2/1/train.csv']);
});

it('the command takes the seed and the repeats beside an experiment file, and refuses other keys there', async () => {
  const { folder: cwd } = onDisk(network({ stations: 1 }), {
    'e.json': JSON.stringify({
      data: { files: ['data.csv'], stations: 'stations.csv' },
      split: { kind: 'random' },
      models: [{ model: 'elm', params: { hidden: 5 } }],
    }),
  });
  const ran = await heliobench(['run', 'e.json', '--seed', '7', '--repeats', '2', '--no-report', '--out', 'out'], {
    cwd,
  });
  expect(ran.stdout).toMatch(/sd of rmse/);
  expect((await heliobench(['export', 'e.json', '--seed', '7', '--out', 'folds'], { cwd })).status).toBe(0);
  const datesIn = (path) => readCsv(cwd, path).map(({ date }) => date);
  expect(datesIn('folds/random/1/test.csv')).toEqual(datesIn('out/predictions.csv'));
  expect(await heliobench(['run', 'e.json', '--scope', 'pooled'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--scope'),
  });
});

it("replaces an earlier export, and never the user's own stations file", async () => {
  const [experiment, out] = [{ data: dataOf(...network({ stations: 1 })) }, scratch()];
  await exportFolds(experiment, { out });
  await expect(exportFolds(experiment, { out })).resolves.toHaveLength(1);
  await expect(exportFolds(experiment, { out: scratch({ 'stations.csv': 'mine' }) })).rejects.toMatchObject({
    diagnostic: { code: 'file-exists' },
  });
});
