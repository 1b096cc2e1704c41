import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exceedanceOf } from '../../src/applying/exceedance.js';
import { fill } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { fillData } from '../../src/workflows/fill.js';
import { parseCsv, readCsv } from '../support/command.js';
import { mean } from '../support/errors.js';
import { blank, dataOf, network, onDisk } from '../support/simulated.js';

const sums = (totals, rest) => totals.map((total) => ({ total, monthlyError: 0, bias: 0, ...rest }));
const total = (rows, name) => rows.reduce((sum, row) => sum + Number(row[name]), 0);

describe('P90', () => {
  it.each([5, 20])(
    'from %d years is exceeded by nine of ten further years, and of ten further means of twenty',
    (count) => {
      const random = seededRandom(count);
      const years = (length) => Array.from({ length }, () => 1000 + 40 * normal(random));
      const trials = Array.from({ length: 3000 }, () => exceedanceOf(sums(years(count))).p90);
      expect(mean(trials.map(({ oneYear }) => Number(years(1)[0] > oneYear)))).toBeCloseTo(0.9, 1.5);
      expect(mean(trials.map(({ longTerm }) => Number(mean(years(20)) > longTerm)))).toBeCloseTo(0.9, 1.5);
    },
  );

  it('keeps the bias in the long term, and adds the variation that filling hides', () => {
    const same = new Array(5).fill(1000);
    expect(exceedanceOf(sums(same, { bias: 30 }))).toEqual({ p50: 1000, p90: { oneYear: 970, longTerm: 970 } });
    const { oneYear, longTerm } = exceedanceOf(sums(same, { monthlyError: 100 })).p90;
    expect([1000 - oneYear, 1000 - longTerm]).toEqual([expect.closeTo(35 * Math.sqrt(1.2)), expect.closeTo(17.5)]);
    expect(exceedanceOf(sums(same.slice(1)))).toEqual({ p50: 1000 });
  });
});

describe('the solar resource', () => {
  const [record] = network({ stations: 1, firstYear: 2015, latitudes: [-40, -40] });
  const solarOf = async (data, options) =>
    (await fillData(nodePlatform, data, { models: ['ogelman'], withIntervals: true, ...options })).summary.stations[0]
      .solar;

  it('has the sums of the added columns, on the page and as CSV', async () => {
    const { folder, data } = onDisk([record]);
    const rows = parseCsv(await fill(data, { add: ['diffuse', 'tilted'], tilt: 25, report: join(folder, 'a.html') }));
    const [june, table] = [rows.filter(({ date }) => date.slice(5, 7) === '06'), readCsv(folder, 'a-resource.csv')];
    expect([table.length, table[5].month, table[5].tilt, table[5].azimuth]).toEqual([12, '6', '25', '0']);
    for (const [name, header] of [
      ['radiation', 'global'],
      ['diffuse', 'diffuse'],
      ['tilted', 'tilted'],
    ])
      expect(Number(table[5][`${header}_kwh_m2`])).toBeCloseTo(total(june, name) / 6 / 3.6, 1);
    expect(Number(table[5].temperature_c)).toBeCloseTo(
      (total(june, 'tmax') + total(june, 'tmin')) / 2 / june.length,
      1,
    );
    const page = readFileSync(join(folder, 'a.html'), 'utf8');
    expect(page).toContain(
      `On the horizontal it is June, with ${(total(june, 'radiation') / june.length / 3.6).toFixed(2)} peak sun hours`,
    );
    expect(page).toMatch(/best fixed tilt is \d\d°, facing north[\s\S]*P90, long term/);
    expect(page).toContain(`<td>Horizontal</td><td class="n">${(total(rows, 'radiation') / 6 / 3.6).toFixed(0)}</td>`);
  });

  it('finds a tilt that no other beats', async () => {
    const { best } = await solarOf(dataOf(record));
    const [less, own, more] = await Promise.all(
      [-2, 0, 2].map(async (step) => (await solarOf(dataOf(record), { tilt: best.tilt + step })).sums.tilted.p50),
    );
    expect(own).toBeGreaterThan(Math.max(less, more));
    expect(own / 365.33).toBeCloseTo(best.mean, 1);
  });

  it('lowers P90 where the years are filled, whatever the level, and assumes a bias where it is unknown', async () => {
    const gappy = dataOf(blank(record, 'radiation', (row) => row >= 365));
    const [measured, filled, other] = await Promise.all([
      solarOf(dataOf(record)),
      solarOf(gappy),
      solarOf(gappy, { level: 0.5 }),
    ]);
    const modelled = await solarOf({ ...dataOf(record), modelled: true });
    const margin = ({ sums: { global } }) => 1 - global.p90.longTerm / global.p50;
    expect(margin(filled)).toBeGreaterThan(margin(measured) + 0.015);
    expect(other.sums).toEqual(filled.sums);
    expect(margin(modelled)).toBeCloseTo(Math.hypot(margin(measured), 1.2816 * 0.05), 2);
    expect([filled.hasAssumedBias, modelled.hasAssumedBias]).toEqual([false, true]);
  });

  it.each([
    ['2017', /No P90 is given.*too few \(4\)/],
    ['2020-06', /need values in all twelve months[\s\S]*too few \(0\)/],
  ])('from %s on says what it cannot give', async (from, sentence) => {
    const { folder, data } = onDisk([record]);
    await fill(data, { from, report: join(folder, 'a.html') });
    expect(readFileSync(join(folder, 'a.html'), 'utf8')).toMatch(sentence);
    expect(readFileSync(join(folder, 'a.html'), 'utf8')).not.toMatch(/P90, one year|NaN/);
  });

  it('replaces its own table, and no other file of that name', async () => {
    const { folder, data } = onDisk([record]);
    const report = () => fill(data, { from: 2020, report: join(folder, 'a.html') });
    await report();
    await report();
    writeFileSync(join(folder, 'a-resource.csv'), 'my,own\n');
    await expect(report()).rejects.toThrow(/a-resource.csv exists/);
  });
});
