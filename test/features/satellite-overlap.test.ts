import { expect, it } from 'vitest';
import { variable } from '../../src/data/derived.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { fill } from '../../src/index.js';
import { filledRows, mean } from '../support/errors.js';
import { date } from '../support/records.js';
import { dataOf, network, withColumn, without } from '../support/simulated.js';

// A site that is a quarter darker than its weather suggests, with a sound series from 1984 on.
const [usual, other] = network({ firstYear: 1983, lastYear: 1985, latitudes: [40, 40] }).map((record) =>
  without(record, 'sunshine', 'cloud'),
);
const hazy = withColumn(usual, 'radiation', (value) => 0.75 * value);
const withSeries = withColumn(hazy, 'satellite', (_, row) =>
  hazy.dates[row] >= date('1984-01-01') ? variable(hazy, 'radiation')[row] : Number.NaN,
);

async function before1984(truth, ...records) {
  const csv = await fill(dataOf(...records.map((record) => without(record, 'radiation'))));
  return filledRows(csv, truth).filter((row) => row.date < '1984');
}
const biasOf = (rows) => mean(rows.map(({ radiation, truth }) => radiation - truth));

it('the overlap with a series takes half of the bias from the years before it', async () => {
  const [alone, corrected] = [await before1984(hazy, hazy), await before1984(hazy, withSeries)];
  expect([corrected.length, biasOf(alone) > 2]).toEqual([365, true]);
  expect(Math.abs(biasOf(corrected))).toBeLessThan(0.5 * biasOf(alone));
});

it('corrects monthly means too', async () => {
  const meanOf1983 = async (record) => {
    const rows = (await fill(dataOf(without(monthlyMeans(record), 'radiation'))))
      .split('\n')
      .map((line) => line.split(','));
    return mean(
      rows.filter(([, month]) => month?.startsWith('1983')).map((cells) => Number(cells[rows[0].indexOf('radiation')])),
    );
  };
  expect(await meanOf1983(withSeries)).toBeLessThan(0.92 * (await meanOf1983(hazy)));
});

it('leaves a station without a series as it is', async () => {
  const estimates = async (...records) => (await before1984(other, ...records)).map(({ radiation }) => radiation);
  expect(await estimates(withSeries, other)).toEqual(await estimates(other));
});
