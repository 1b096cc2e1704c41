import { describe, expect, it } from 'vitest';
import { recordBetween } from '../../src/data/dataset.js';
import { fill, fit, predict, run } from '../../src/index.js';
import { parseCsv } from '../support/command.js';
import { filledRows, mean, rmseOfFilled } from '../support/errors.js';
import { withNotes } from '../support/notes.js';
import { date } from '../support/records.js';
import { blank, dataOf, network, region, withColumn, without } from '../support/simulated.js';

const [whole] = network({ stations: 1, latitudes: [47, 47] });
const between = (record, from, until) => recordBetween(record, date(from), date(until));
const measuredIn = (record, from, until) =>
  blank(record, 'radiation', (_, day) => day < date(from) || day >= date(until));

describe('a year and a few more days', () => {
  async function errorAndWidth(model, days) {
    const data = dataOf(recordBetween(whole, date('2018-01-01'), date('2019-01-01') + days));
    const saved = await fit({ data }, { model });
    const rows = await predict(saved, dataOf(between(whole, '2020-01-01', '2021-01-01')));
    return [saved.fits[0].validation.rmse, mean(rows.map(({ lower, upper }) => upper - lower))];
  }

  it.each(['epsilon-svr', 'ogelman', 'discover'])('give %s the error and the intervals of the year', async (model) => {
    const plain = await errorAndWidth(model, 0);
    for (const days of [1, 7, 10]) {
      const changes = (await errorAndWidth(model, days)).map((value, at) => Math.abs(value / plain[at] - 1));
      expect(Math.max(...changes), `${days} more days`).toBeLessThan(0.12);
    }
  });
});

it('a pooled fit cannot learn a test day from a station whose record is longer', async () => {
  const [one, other] = region(2, { firstYear: 2018 });
  const short = between(one, '2019-01-01', '2021-01-01');
  const rmseBeside = async (neighbour) => {
    const models = [{ model: 'knn', scope: 'pooled', inputs: ['year*366 + doy'], params: { k: 1 } }];
    const { metrics } = await run({ data: dataOf(short, neighbour), split: { kind: 'blocked-k-fold' }, models });
    return metrics.find(({ station }) => station === 'SIM2').rmse;
  };
  expect(await rmseBeside(other)).toBeGreaterThan(0.7 * (await rmseBeside(between(other, '2019-01-01', '2021-01-01'))));
});

it('a year without December is not called whole', async () => {
  const data = dataOf(between(whole, '2018-01-01', '2020-12-01'));
  expect((await run({ data, models: ['ogelman'] })).record.notes.join()).toMatch(
    /Testing on 2019, the last whole year/,
  );
});

describe('fill', () => {
  const unmeasured = async (record) => rmseOfFilled(await fill(dataOf(without(record, 'radiation'))), whole);

  it.each([
    ['its own choice', undefined],
    ['a formula', ['kaplanis', 'bahel']],
    ['a learner', ['knn']],
  ])('from thirty winter days, %s is at most slightly worse than no measurements', async (_, models) => {
    const csv = await fill(dataOf(measuredIn(whole, '2018-12-01', '2018-12-31')), { models });
    const summer = csv.replace(/^SIM1,\d{4}-(0[^678]|1).*\n/gm, '');
    expect(Math.min(...filledRows(summer, whole).map(({ radiation }) => radiation))).toBeGreaterThan(1);
    // One dark month can mislead: 6% is the worst case on short records at real stations (docs/world.md).
    expect(rmseOfFilled(csv, whole)).toBeLessThan(1.06 * (await unmeasured(whole)));
  });

  it('does not use a fit in a season that it has not seen, even where its inputs are alike', async () => {
    const winter = measuredIn(whole, '2018-11-01', '2019-02-01');
    const rows = filledRows(await fill(dataOf(winter), { models: ['angstrom-prescott'] }), whole);
    const sourcesIn = (month) =>
      new Set(rows.filter((row) => row.date.includes(`-${month}-`)).map((row) => row.radiation_source));
    expect([sourcesIn('12'), sourcesIn('07')]).toEqual([new Set(['angstrom-prescott']), new Set(['world'])]);
  });

  it('does not use a fit on inputs far outside those that it has seen', async () => {
    const dull = blank(whole, 'radiation', (row) => whole.columns.get('sunshine')[row] > 2);
    const rows = filledRows(await fill(dataOf(dull), { models: ['bahel'] }), whole);
    expect(new Set(rows.filter(({ sunshine }) => sunshine > 9).map((row) => row.radiation_source))).toEqual(
      new Set(['world']),
    );
  });

  it('gives the validated error of each model that it used, or says that there is none', async () => {
    const [long] = network({ stations: 1, firstYear: 2010 });
    const gappy = blank(long, 'radiation', (row) => row % 30 < 10);
    const { result, said } = await withNotes((options) => fill(dataOf(gappy), { ...options, models: ['ogelman'] }));
    const [, stated] = /ogelman filled .* validated RMSE is ([\d.]+)/.exec(said);
    expect(Math.abs(stated / rmseOfFilled(result, long) - 1)).toBeLessThan(0.1);
    expect((await withNotes((options) => fill(dataOf(without(whole, 'radiation')), options))).said).toMatch(
      /no validated error/,
    );
  });

  it('uses sunshine that ends where the radiation begins', async () => {
    const replaced = blank(
      measuredIn(whole, '2020-01-01', '2021-01-01'),
      'sunshine',
      (_, day) => day >= date('2020-01-01'),
    );
    const before = between(whole, '2018-01-01', '2020-01-01');
    expect(rmseOfFilled(await fill(dataOf(replaced)), whole)).toBeLessThan(1.05 * (await unmeasured(before)));
  });

  it('leaves a value that was set aside out of a monthly mean, but passes it through as a day', async () => {
    const data = dataOf(withColumn(whole, 'radiation', (value, row) => (row === 0 ? 888 : value)));
    const [january] = parseCsv(await fill(data, { resolution: 'monthly' }));
    expect(Number(january.radiation)).toBeCloseTo(mean([...whole.columns.get('radiation').subarray(1, 31)]), 9);
    expect(parseCsv(await fill(data))[0]).toMatchObject({ radiation: '888', radiation_source: 'measured' });
  });

  it('chooses on rows that the models were not fitted to', async () => {
    // In-sample, a forest is far ahead of the formula; on new days it is behind.
    const noisy = without(
      blank(whole, 'radiation', (row) => row >= 400),
      'tmax',
      'tmin',
      'rh',
      'rain',
      'cloud',
    );
    const rows = filledRows(await fill(dataOf(noisy), { models: ['random-forest', 'ogelman'] }), whole);
    expect(new Set(rows.map((row) => row.radiation_source))).toEqual(new Set(['ogelman']));
  });
});

it('a rain gauge that stops for some weeks costs the other models only those weeks', async () => {
  const year = between(whole, '2018-01-01', '2019-01-01');
  const { metrics } = await run({ data: dataOf(blank(year, 'rain', (row) => row >= 80 && row < 110)) });
  expect(new Set(metrics.map(({ n }) => n)).size).toBe(1);
  expect(metrics[0].n).toBeGreaterThan(325);
});
