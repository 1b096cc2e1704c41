import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { isoDate } from '../../src/data/calendar.js';
import { simulateNetwork } from '../../src/data/simulate.js';
import { compare, run } from '../../src/index.js';
import { heliobench, readCsv, scratch } from '../support/command.js';

const NETWORK = simulateNetwork({ stations: 2, firstYear: 2018, lastYear: 2020 });
const stations = NETWORK.map(({ station: { id, ...place } }) => ({ station: id, ...place }));
const rows = NETWORK.flatMap(({ station, dates, columns }) =>
  Array.from(dates, (date, row) => ({
    station: station.id,
    date: isoDate(date),
    ...Object.fromEntries([...columns].map(([name, values]) => [name, values[row]])),
  })),
);
const SUN = { label: 'mine', formula: 'K = a + b*s' };
const RUNS = {
  base: {},
  worse: { models: [{ ...SUN, formula: 'K = a + b*dt' }, 'ogelman', 'abdalla'] },
  fewer: { data: { rows: rows.filter(({ station }) => station === 'SIM1'), stations } },
  earlier: { split: { train: 2018, test: 2019 } },
};
const cwd = scratch();
const between = (first, second, options) => compare(join(cwd, first), join(cwd, second), options);
const modelIn = ({ splits }, label) => splits[0].models.find(({ model }) => model === label);

beforeAll(async () => {
  const base = { data: { rows, stations }, split: { train: 2018, test: 2020 }, models: [SUN, 'ogelman'] };
  for (const [name, change] of Object.entries(RUNS))
    await run({ ...base, ...change }, { out: join(cwd, name), report: false, workers: 1 });
});

it('tests the difference of a changed model, and names the change and the winners', async () => {
  const comparison = await between('base', 'worse', { tolerance: 0.02 });
  const [before, after] = ['base', 'worse'].map((name) =>
    Number(readCsv(cwd, name, 'metrics.csv').find(({ model, station }) => model === 'mine' && station === 'ALL').rmse),
  );
  expect(modelIn(comparison, 'mine')).toMatchObject({
    change: expect.closeTo(after / before - 1, 9),
    test: { rows: 732, value: expect.closeTo(after - before, 9), isSignificant: true },
  });
  expect(modelIn(comparison, 'ogelman')).toMatchObject({ change: 0, test: { value: 0, isSignificant: false } });
  expect(comparison.beyondTolerance).toEqual(['mine', 'abdalla']);
  expect(comparison.differences).toEqual([
    { in: 'experiment', what: 'models.mine.formula', first: 'K = a + b*s', second: 'K = a + b*dt' },
  ]);
});

it('tests only the rows that both runs scored', async () => {
  const comparison = await between('base', 'fewer');
  expect(modelIn(comparison, 'mine').test).toMatchObject({ rows: 366, value: 0 });
  expect(comparison.differences.map(({ what }) => what)).toEqual(['file rows', 'station SIM2']);
  const apart = await between('base', 'earlier');
  expect(modelIn(apart, 'mine').test).toBeUndefined();
  expect(apart.differences).toMatchObject([{ what: 'split.test', first: '2020', second: '2019' }]);
});

it('the command exits with 1 only beyond a tolerance, and with 2 for a folder without results', async () => {
  const cases = [['worse'], ['worse', '--tolerance', '0.02'], ['base', '--tolerance', '0'], ['absent']];
  const results = await Promise.all(cases.map((args) => heliobench(['compare', 'base', ...args], { cwd })));
  expect(results.map(({ status }) => status)).toEqual([0, 1, 0, 2]);
  expect(results[1].stdout).toMatch(/differs by more than 2%: mine and abdalla\./);
});
