import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rankModels } from '../../src/evaluation/ranking.js';
import { run } from '../../src/index.js';
import { readCsv } from '../support/command.js';
import { network, onDisk } from '../support/simulated.js';

const row = (model, scores) => ({
  ...{
    model,
    split: 's',
    station: 'ALL',
    n: 9,
    mbe: 0,
    rmse: 1,
    mae: 1,
    mape: 1,
    rrmse: 1,
    u95: 1,
    t: 1,
    r2: 1,
    kge: 1,
  },
  ...scores,
});
const rows = [
  row('A', { rmse: 1, mbe: -0.5, r2: 0.9, kge: null, t: null }),
  row('B', { rmse: 2, mbe: 0.1, r2: 0.8, kge: 0.7, t: 9 }),
  row('C', { rmse: 5, mbe: 0.2, r2: 0.4, kge: 0.9 }),
];
const order = (score) => rankModels(rows, 's', score).ranked.map(({ model }) => model);

it('the performance index sums the scaled distances from the median', () => {
  // Scaled, RMSE is 0, 0.25, 1; |MBE| is 1, 0, 0.25; R² is 1, 0.8, 0. One model has no t, and the other scores are equal.
  const expected = { A: 0.25 - 0.75 + 0.2, B: 0.25, C: -0.75 - 0.8 };
  for (const { model, gpi } of rankModels(rows, 's').ranked) expect(gpi).toBeCloseTo(expected[model], 12);
});

it('ranks by the chosen score, in its own direction', () => {
  expect([undefined, 'mbe', 'kge', 'gpi'].map((score) => order(score).join(''))).toEqual(['ABC', 'BCA', 'CBA', 'BAC']);
});

it('the further scores of all stations together are those of the predictions, and rank_by ranks the run', async () => {
  const { data, folder } = onDisk(network({ stations: 3, latitudes: [0, 65] }));
  const out = join(folder, 'out');
  const models = ['hargreaves', 'fao56-sunshine'];
  const { rankings } = await run({ data, models, rank_by: 'mbe' }, { out, report: false });
  expect(rankings[0].ranked.map(({ model }) => model)).toEqual(models);

  const own = readCsv(out, 'predictions.csv').filter(({ model }) => model === 'hargreaves');
  const mean = (of) => own.reduce((sum, one) => sum + of(Number(one.measured), Number(one.estimated)), 0) / own.length;
  const [m, p, mse] = [mean((o) => o), mean((_, e) => e), mean((o, e) => (e - o) ** 2)];
  const [sm, sp] = [mean((o) => (o - m) ** 2), mean((_, e) => (e - p) ** 2)].map(Math.sqrt);
  const expected = {
    mape: mean((o, e) => (100 * Math.abs(e - o)) / o),
    d: 1 - mse / mean((o, e) => (Math.abs(e - m) + Math.abs(o - m)) ** 2),
    kge: 1 - Math.hypot(mean((o, e) => (o - m) * (e - p)) / sm / sp - 1, sp / sm - 1, p / m - 1),
    u95: 1.96 * Math.sqrt(mean((o, e) => (e - o - (p - m)) ** 2) + mse),
  };
  const found = readCsv(out, 'metrics.csv').find(({ model, station }) => model === 'hargreaves' && station === 'ALL');
  expect(Object.keys(found).slice(-5)).toEqual(['rrmse', ...Object.keys(expected)]);
  for (const [name, value] of Object.entries(expected)) expect(Number(found[name]), name).toBeCloseTo(value, 10);
});

it('pools the RMSE of stations by their numbers of rows', () => {
  const at = (model, station, n, rmse) => row(model, { station, n, rmse });
  // The plain mean of the two stations would put `partial` first.
  const metrics = [
    ...[at('partial', 'long', 900, 3), at('partial', 'short', 100, 1)],
    ...[at('whole', 'long', 900, 2), at('whole', 'short', 100, 5), at('whole', 'other', 9, 1), row('whole')],
  ];
  expect(rankModels(metrics, 's').apart).toMatchObject([
    { n: 1000, rank: 2, rmse: expect.closeTo(Math.sqrt(8.2), 12), rival: { rmse: expect.closeTo(Math.sqrt(6.1), 12) } },
  ]);
});
