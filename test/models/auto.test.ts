import { describe, expect, it } from 'vitest';
import { variable } from '../../src/data/derived.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { trainingRowsOf } from '../../src/data/rows.js';
import { auto } from '../../src/models/auto/auto.js';
import { shrunkRegression } from '../../src/models/auto/shrunk-regression.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { between, distance, estimatesOf, fitOn, meanOf, rmseOn, settingsWith } from '../support/fitting.js';
import { network, withColumn } from '../support/simulated.js';

const WEATHER = ['tmax', 'tmin', 'rain'];
const [usual] = network({ stations: 1, latitudes: [28, 28] });
/** A station under haze, of which `world` knows nothing. */
const hazy = withColumn(usual, 'radiation', (value) => 0.8 * value);
const lastYear = (record) => between(record, 730);

describe('auto, on a simulated station', () => {
  it('moves from world to the station as the measured days grow', async () => {
    const errors = [rmseOn(await fitOn('world', between(hazy, 0, 0), WEATHER), lastYear(hazy))];
    for (const days of [7, 21, 60, 730])
      errors.push(rmseOn(await fitOn('auto', between(hazy, 0, days), WEATHER), lastYear(hazy)));
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(errors[1]).toBeGreaterThan(0.85 * errors[0]);
    expect(errors[3]).toBeLessThan(0.75 * errors[0]);
  });

  it('does not jump with one more day, also where its learners join in', async () => {
    const steps = [];
    let before = null;
    for (let days = 25; days <= 70; days++) {
      const estimates = estimatesOf(await fitOn('auto', between(hazy, 100, 100 + days), WEATHER), lastYear(hazy));
      if (before) steps.push(distance(estimates, before) / meanOf(estimates));
      before = estimates;
    }
    // The haze is 20%, so a switch from one model to another would move the estimate far more.
    expect(Math.max(...steps)).toBeLessThan(0.025);
  });

  it.each([0, 90, 180, 270])('beats a calibrated formula all year, on 200 days from day %d', async (from) => {
    const error = async (id) => rmseOn(await fitOn(id, between(usual, from, from + 200), WEATHER), lastYear(usual));
    expect(await error('auto')).toBeLessThan(await error('hargreaves'));
  });

  it('learns the level from a few months', async () => {
    const months = monthlyMeans(hazy);
    const error = async (id) => rmseOn(await fitOn(id, between(months, 0, 6), WEATHER), between(months, 24));
    expect(await error('auto')).toBeLessThan(0.5 * (await error('world')));
  });

  it('follows a good satellite series, and learns to ignore a useless one', async () => {
    const [random, radiation, h0] = [seededRandom(2), variable(usual, 'radiation'), variable(usual, 'h0')];
    const errorWith = async (series) => {
      const record = withColumn(usual, 'satellite', (_, row) => series(row));
      return rmseOn(await fitOn('auto', between(record, 0, 365), [...WEATHER, 'satellite']), lastYear(record));
    };
    const alone = rmseOn(await fitOn('auto', between(usual, 0, 365), WEATHER), lastYear(usual));
    expect(await errorWith((row) => 0.9 * radiation[row] + 0.5 * normal(random))).toBeLessThan(0.4 * alone);
    expect(await errorWith((row) => h0[row] * (0.2 + 0.6 * random()))).toBeLessThan(1.08 * alone);
  });

  it('gains on a long record, where its trees learn the whole clearness', async () => {
    const [long] = network({ stations: 1, firstYear: 1990, latitudes: [45, 45] });
    const last = long.dates.length - 730;
    const [whole, short] = [
      await fitOn('auto', between(long, 0, last), WEATHER),
      await fitOn('auto', between(long, last - 1000, last), WEATHER),
    ];
    expect(whole.details.weights.boosting).toBeGreaterThan(0.1);
    expect(rmseOn(whole, between(long, last))).toBeLessThan(rmseOn(short, between(long, last)));
  });

  it('follows a pyranometer that reads low for some months, into the gaps of those months', async () => {
    const isDirty = (row) => row % 400 >= 100 && row % 400 < 190;
    const record = withColumn(usual, 'radiation', (value, row) => (isDirty(row) ? 0.88 * value : value));
    const rowsWhere = (test) => ({ record, rows: between(record).rows.filter(test) });
    const isGap = (row) => row % 25 < 5;
    const fitted = await fitOn(
      'auto',
      rowsWhere((row) => !isGap(row)),
      ['sunshine', ...WEATHER],
    );
    const { drift, ...withoutDrift } = fitted.toJSON();
    const steady = await auto.restore(withoutDrift, settingsWith(['sunshine', ...WEATHER]));
    const gaps = rowsWhere((row) => isGap(row) && isDirty(row));
    expect(rmseOn(fitted, gaps)).toBeLessThan(0.85 * rmseOn(steady, gaps));
    const elsewhere = { ...gaps, record: { ...record, station: { ...record.station, id: 'another' } } };
    expect(estimatesOf(fitted, elsewhere)).toEqual(estimatesOf(steady, elsewhere));
  });

  it('gives the same fit from its pieces as in one go', async () => {
    const [rows, settings] = [trainingRowsOf([between(hazy, 0, 200)]), settingsWith(WEATHER)];
    const answers = [];
    for (const { piece } of auto.cost.pieces.list(rows.length, settings))
      answers.push(JSON.parse(JSON.stringify(await auto.cost.pieces.work(piece, rows, settings))));
    const [joined, whole] = [await auto.cost.pieces.join(answers, rows, settings), await auto.fit(rows, settings)];
    expect(estimatesOf(joined, lastYear(hazy))).toEqual(estimatesOf(whole, lastYear(hazy)));
  });
});

describe('the shrunk regression', () => {
  const levelOf = (count, spellOf) => {
    const ones = new Float64Array(count).fill(1);
    const y = ones.map((_, row) => 0.05 + (row % 2 ? 0.1 : -0.1));
    return shrunkRegression({
      columns: [ones],
      spreads: [0.03],
      y,
      weights: ones,
      spells: ones.map((_, row) => spellOf(row)),
      noise: 0.1,
    })[0];
  };

  it('gives the posterior mean of a normal level', () => {
    // n/(n + σ²/τ²) of the sample mean, with σ = 0.1 and τ = 0.03.
    for (const count of [4, 20, 2000])
      expect(levelOf(count, (row) => row) / ((0.05 * count) / (count + (0.1 / 0.03) ** 2))).toBeCloseTo(1, 0.7);
  });

  it('trusts the days of one spell less than as many separate days', () => {
    expect(levelOf(20, () => 0)).toBeLessThan(0.85 * levelOf(20, (row) => row));
  });
});
