import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { monthlyMeans } from '../../src/data/monthly.js';
import { TaskStore } from '../../src/engine/store.js';
import { encodeResult } from '../../src/engine/task.js';
import { scoresOf } from '../../src/evaluation/metrics.js';
import { fit, predict, run } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { taskFilesIn } from '../../src/node/task-files.js';
import { fitRecords } from '../../src/results/describe-fits.js';
import { readResults } from '../../src/results/read-results.js';
import { readCsv, scratch } from '../support/command.js';
import { dataOf, network, withColumn, without } from '../support/simulated.js';

const [first, second] = network({ firstYear: 2017 });
const elm = { model: 'elm', params: { hidden: 8 } };
const experiment = {
  data: dataOf(
    withColumn(first, 'radiation', (value, row) => ([5, 500, 501].includes(row) ? 99 : value)),
    second,
  ),
  split: { train: '2018-2019', test: 2020 },
  models: ['angstrom-prescott', elm],
};
const out = join(scratch(), 'out');
const options = { out, report: false, workers: 1 };
let result = null;
beforeAll(async () => {
  result = await run(experiment, { ...options, repeats: 3, explain: true });
});

it('repeat n is the run with the n-th seed, and the ranking has the mean', async () => {
  const third = await run({ ...experiment, seed: 3 });
  const rmses = readCsv(out, 'repeats.csv').filter(({ station }) => station === 'ALL');
  expect(rmses.map(({ model, repeat }) => model + repeat)).toEqual(['elm1', 'elm2', 'elm3']);
  const [a, b, c] = rmses.map(({ rmse }) => Number(rmse));
  expect([a, c]).toEqual([result, third].map(({ metrics }) => metrics.at(-1).rmse));
  expect(a).not.toBe(c);
  expect(result.rankings[0].ranked.find(({ model }) => model === 'elm').rmse).toBeCloseTo((a + b + c) / 3, 12);
  expect(readCsv(out, 'predictions.csv')).toHaveLength(2 * 2 * 366);
});

it('the training errors are those of an in-sample run', async () => {
  const { metrics } = await run({ ...experiment, split: { kind: 'in-sample', years: '2018-2019' } });
  for (const { model, station, training } of result.record.fits) {
    const { n, rmse } = metrics.find((row) => row.model === model && row.station === station);
    expect(scoresOf(training)).toMatchObject({ n, rmse: expect.closeTo(rmse, 12) });
  }
});

it('run.json keeps the parameters of a model that has only one', () => {
  const outcome = { status: 'done', seconds: 1, settings: { params: { k: 2 } } };
  expect(fitRecords([{ place: {}, outcome }])[0].params).toEqual({ k: 2 });
});

it('the summary covers the years that are used, without the values set aside', () => {
  const [summary] = result.record.summary;
  expect(summary).toMatchObject({ first: '2018-01-01', last: '2020-12-31', rows: 1094, setAside: 2 });
  const tmax = [...first.columns.get('tmax').slice(365)];
  const mean = tmax.reduce((sum, value) => sum + value) / 1096;
  const sd = Math.sqrt(tmax.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 1095);
  expect(summary.variables.tmax).toEqual({
    n: 1096,
    mean: expect.closeTo(mean, 9),
    sd: expect.closeTo(sd, 9),
    min: Math.min(...tmax),
    max: Math.max(...tmax),
  });
});

describe('a damaged file', () => {
  const withoutLastLine = (text) => text.replace(/[^\n]*\n$/, '');
  async function readChanged(name, change) {
    const copy = join(scratch(), 'copy');
    cpSync(out, copy, { recursive: true });
    writeFileSync(join(copy, name), change(readFileSync(join(copy, name), 'utf8')));
    return (await readResults(nodePlatform, copy)).eachPrediction(() => {});
  }

  it.each([
    ['predictions.csv', 'without its last line', withoutLastLine],
    ['predictions.csv', 'cut inside its last number', (text) => text.replace(/\.\d+\n$/, '')],
    ['predictions.csv', 'with another estimate', (text) => text.replace(/(2020-06-01,[^,]+,)/, '$11')],
    ['predictions.csv', 'with another date', (text) => text.replace('2020-06-01', '2020-06-02')],
    ...['metrics', 'coefficients', 'climate', 'stations', 'repeats', 'shapley'].map((name) => [
      `${name}.csv`,
      'without its last line',
      withoutLastLine,
    ]),
  ])('%s %s is refused', async (name, _, change) => {
    await expect(readChanged(name, change)).rejects.toMatchObject({
      name: 'InputError',
      diagnostic: { code: 'damaged-results' },
    });
  });

  it.each(['predictions.csv', 'metrics.csv'])('%s with Windows line ends is whole', async (name) => {
    await expect(readChanged(name, (text) => text.replaceAll('\n', '\r\n'))).resolves.toBeUndefined();
  });
});

it('a stored task with one changed estimate, or with the bytes of another task, is computed again', async () => {
  const own = { ...options, out: join(scratch(), 'out') };
  const { metrics } = await run(experiment, own);
  const folder = join(own.out, '.heliobench/tasks');
  const [changed, replaced, other] = readdirSync(folder).map((name) => join(folder, name));
  const bytes = readFileSync(changed);
  bytes[bytes.length - 802] ^= 0x10;
  writeFileSync(changed, bytes);
  cpSync(other, replaced);
  const again = await run(experiment, own);
  expect([again.record.tasks.total - again.record.tasks.reused, again.metrics]).toEqual([2, metrics]);
});

it('a pretrained model gives the same monthly estimates, whether or not the data has radiation', async () => {
  const monthly = monthlyMeans(without(second, 'sunshine', 'rh', 'cloud', 'rain'));
  const bare = dataOf(without(monthly, 'radiation', 'h0', 'daylength'));
  const estimates = async (data) =>
    (await predict(await fit({ data }, { model: 'world' }), bare)).map(({ estimated }) => estimated);
  expect(await estimates(bare)).toEqual(await estimates(dataOf(without(monthly, 'h0', 'daylength'))));
});

it('many short tasks travel and are stored together, with the same results, and a damaged one is done again', async () => {
  const formulas = Array.from({ length: 100 }, (_, at) => ({
    label: `f${at}`,
    formula: `K = a + b*s^${1 + at / 100}`,
  }));
  const own = { ...options, out: join(scratch(), 'out') };
  const { metrics } = await run({ ...experiment, models: formulas }, own);
  const alone = await run({ ...experiment, models: formulas.slice(-1) });
  expect(metrics.slice(-3)).toEqual(alone.metrics);
  const folder = join(own.out, '.heliobench/tasks');
  const packs = readdirSync(folder).map((name) => join(folder, name));
  expect(packs).toHaveLength(2);
  writeFileSync(packs[0], readFileSync(packs[0]).subarray(0, -1));
  const again = await run({ ...experiment, models: formulas }, own);
  expect([again.record.tasks, again.metrics]).toEqual([{ total: 200, reused: 199 }, metrics]);
});

it('estimates beyond those that the store holds are read back from their files', () => {
  const folder = scratch();
  const estimates = Float64Array.from({ length: 2_100_000 }, (_, at) => at / 7);
  const results = ['a', 'b', 'c'].map((key) => ({
    key,
    estimates,
    bytes: encodeResult({ outcome: { status: 'done', key }, estimates }),
  }));
  const store = new TaskStore(taskFilesIn(folder));
  store.write(results.slice(0, 2));
  store.write(results.slice(2));
  for (const key of ['b', 'c']) expect([...store.estimates(key, 700, 702)]).toEqual([100, 701 / 7]);
  writeFileSync(join(folder, 'c'), 'cut');
  expect(() => store.estimates('c', 700, 702)).toThrow(/damaged during the run/);
});
