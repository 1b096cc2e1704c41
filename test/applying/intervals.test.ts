import { describe, expect, it } from 'vitest';
import { coveredPeriods, driftOver, yearsAway } from '../../src/applying/drift.js';
import { distanceWarnings } from '../../src/applying/fill-notes.js';
import { Filling } from '../../src/applying/filling.js';
import { validatedWidths } from '../../src/applying/intervals.js';
import { filledSeries, summariseStation } from '../../src/applying/station-summary.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { nodePlatform } from '../../src/node/platform.js';
import { indices } from '../../src/numeric/random.js';
import { sunDay } from '../../src/solar/geometry.js';
import { fillData } from '../../src/workflows/fill.js';
import { mean } from '../support/errors.js';
import { date, makeRecord } from '../support/records.js';
import { blank, dataOf, network, without } from '../support/simulated.js';

const constant = (length, value) => new Float64Array(length).fill(value);
const summaryOf = async (record, options) =>
  (await fillData(nodePlatform, dataOf(record), { models: ['ogelman'], withIntervals: true, ...options })).summary;

describe('validated intervals', () => {
  // 19 held-out months, whose means are off by 1%, 2% … 19%.
  const record = monthlyMeans(makeRecord({ radiation: constant(19 * 30, 10) }, { start: '2001-01-01' }));
  const months = { record, rows: indices(19), estimated: constant(19, 10) };
  const heldOut = {
    validation: { rows: 20 },
    calibration: { factors: [0.1], floor: 0, scores: Array.from({ length: 19 }, (_, at) => at + 1) },
    stations: [
      { ...months, measured: months.estimated.map((value, at) => value * (1 + ((-1) ** at * (at + 1)) / 100)) },
    ],
  };
  const filled = { record, rows: indices(2), estimated: constant(2, 20) };
  const widthsWith = (changes) =>
    validatedWidths(
      { heldOut, isSeen: () => true, drift: driftOver(constant(2, 0), 0), fittedYears: 3, ...changes },
      filled,
      () => constant(2, 7),
    );

  it.each([
    [0.9, 18],
    [0.5, 10],
  ])('of months and years at level %d are the %dth of those errors', (level, rank) => {
    const [month, year, whole] = ['month', 'year', 'record'].map((averaging) => widthsWith()(level, averaging)[0]);
    expect([month, year, 2 * whole]).toEqual(new Array(3).fill(expect.closeTo(0.2 * rank, 9)));
  });

  it('grow by 3.1% of the estimate after one year, and more after ten', () => {
    const [one, ten] = widthsWith({ drift: driftOver(Float64Array.of(1, 10), 0) })(0.9, 'month');
    expect(Math.sqrt(one ** 2 - 3.6 ** 2) / 1.645 / 20).toBeCloseTo(0.031, 4);
    expect(Math.sqrt(ten ** 2 - 3.6 ** 2) / 1.645 / 20).toBeCloseTo(0.048, 3);
  });

  it('do not count again the drift that the held-out stretches had', () => {
    const { shares } = driftOver(Float64Array.of(0.5, 1, 10), 4);
    expect([...shares]).toEqual([0, 0, expect.closeTo(Math.sqrt(0.048 ** 2 - 0.031 ** 2), 3)]);
  });

  it('give way to the pretrained ones in an unseen season, after few rows, and at a level that the rows cannot show', () => {
    expect([...widthsWith({ isSeen: (row) => row === 0 })(0.9, 'month')]).toEqual([expect.closeTo(3.6), 7]);
    expect(widthsWith({ heldOut: { ...heldOut, validation: { rows: 19 } } })(0.9, 'row')[0]).toBe(7);
    expect(widthsWith()(0.99, 'row')[0]).toBe(7);
  });
});

it('the interval of a mean joins the shared error of the filled days with their scatter', () => {
  const record = makeRecord({ radiation: constant(365, 4).fill(Number.NaN, 0, 10) }, { start: '2001-01-01' });
  const filling = new Filling(record, record, [-Infinity, Infinity]);
  const widths = (level, averaging) => constant(10, level * { row: 5, month: 3, year: 4 }[averaging]);
  filling.take(indices(10), constant(10, 7.1), { label: 'm', inputs: [] }, widths);
  const { months, years, annual, lower, upper } = summariseStation(filling, filledSeries(filling), 0.5);
  expect([lower[0], upper[0], upper[10]]).toEqual([4.6, expect.closeTo(sunDay(47, 1).h0, 2), Number.NaN]);
  const january = Math.hypot(10 * 1.5, Math.sqrt(10) * 2) / 31;
  expect(months[0]).toEqual({
    month: 1,
    ...Object.fromEntries(
      Object.entries({ mean: 5, filledShare: 10 / 31, lower: 5 - january, upper: 5 + january }).map(([key, value]) => [
        key,
        expect.closeTo(value, 9),
      ]),
    ),
  });
  for (const own of [years[0], annual])
    expect(own.upper - own.mean).toBeCloseTo(Math.hypot(10 * 2, Math.sqrt(10) * 1.5) / 365, 9);
});

it('the monthly and annual intervals of fill have the level that was asked for', async () => {
  const level = 0.9;
  // Each calendar month is filled in some years, so the record's own months give the answer.
  const [whole] = network({ stations: 1, firstYear: 2001, lastYear: 2020 });
  const months = monthlyMeans(without(whole, 'rain'));
  const [{ years, months: means, radiation, upper }] = (
    await summaryOf(
      blank(months, 'radiation', (row) => row % 5 < 2),
      { level },
    )
  ).stations;
  const errors = Array.from(radiation, (value, row) =>
    Math.abs(1 - months.columns.get('radiation')[row] / value),
  ).filter((_, row) => upper[row] > 0);
  for (const periods of [years, means]) {
    const share = mean(periods.map((own) => (own.upper - own.mean) / own.mean / own.filledShare));
    expect(Math.abs(mean(errors.map((error) => Number(error <= share))) - level)).toBeLessThan(0.08);
  }
});

describe('the distance from the measurements', () => {
  it('is counted from whole months, and a stray day is no measurement', () => {
    const record = makeRecord({ radiation: constant(1200, 9) }, { start: '2001-01-01' });
    const periods = coveredPeriods([
      { record, rows: Int32Array.of(...indices(40), 500, 1000, 1001, 1002, 1003, 1004, 1005, 1006, 1007) },
    ]);
    expect(periods).toEqual(
      [
        ['2001-01-01', '2001-03-01'],
        ['2003-10-01', '2003-11-01'],
      ].map((ends) => ends.map(date)),
    );
    expect(
      [...yearsAway(periods, { record, rows: Int32Array.of(58, 59, 500, 1002) })].map((years) =>
        Math.round(365.25 * years),
      ),
    ).toEqual([0, 1, 442, 1]);
  });

  it('is told of the model that filled most of the distant rows', () => {
    const models = [undefined, 5, 900, 40].map((rows, at) => ({
      label: `m${at}`,
      distant: rows && { rows, mostYears: 3, rmse: 2 },
    }));
    expect(distanceWarnings([{ record: makeRecord({ tmax: [1] }), models }]).map(({ place }) => place.model)).toEqual([
      'm2',
    ]);
  });

  it('widens the intervals of fill, which says that its validated error holds nearby only', async () => {
    const [whole] = network({ stations: 1, firstYear: 2009 });
    const {
      stations: [{ radiation, lower, upper, models }],
      diagnostics,
    } = await summaryOf(blank(whole, 'radiation', (row) => row >= 730));
    const [near, far] = [[730, 1095], [-365]].map(
      (ends) => mean(upper.map((value, row) => value - lower[row]).slice(...ends)) / mean(radiation.slice(...ends)),
    );
    expect(far / near).toBeGreaterThan(1.04);
    expect(models[0].distant.rmse).toBeGreaterThan(1.04 * models[0].validation.rmse);
    expect(diagnostics.find(({ code }) => code === 'far-from-measured-years').message).toMatch(
      /near the measured years only.*3,288 days, up to 11 years/,
    );
    expect((await summaryOf(blank(whole, 'radiation', (row) => row % 400 < 90))).diagnostics).toEqual([]);
  });
});
