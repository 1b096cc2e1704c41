import { statSync } from 'node:fs';
import { afterEach, describe, expect, it } from 'vitest';
import { recordBetween } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { rowsOf } from '../../src/data/rows.js';
import { fill, fit, predict, run } from '../../src/index.js';
import { mergedCautions } from '../../src/models/cautions.js';
import { casesOf } from '../../src/models/world/patterns.js';
import { clearnessFromWeather, clearSkyClearness } from '../../src/models/world/physics.js';
import { PRETRAINED } from '../../src/models/world/pretrained.js';
import { TRAINING_DATA } from '../../src/models/world/training-data.js';
import { usePretrained } from '../../src/models/world/weights.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { parseCsv } from '../support/command.js';
import { between, distance, estimatesOf, fitOn, meanOf, measuredIn, rmseOn } from '../support/fitting.js';
import { ROOT } from '../support/needs.js';
import { date } from '../support/records.js';
import { network, onDisk, withColumn, without } from '../support/simulated.js';

const ALL = ['sunshine', 'tmax', 'tmin', 'rh', 'rain', 'cloud'];
const WEATHER = ['tmax', 'tmin', 'rain'];
const placed = (record, place) => ({ ...record, station: { ...record.station, ...place } });
const stationAt = (latitude, options) => network({ stations: 1, latitudes: [latitude, latitude], ...options })[0];
const worldWith = (record, inputs) => fitOn('world', between(record, 0, 0), inputs);
const estimates = async (record, inputs = ALL) => estimatesOf(await worldWith(record, inputs), between(record));
const errorOf = async (id, record, inputs) => rmseOn(await fitOn(id, between(record, 0, 0), inputs), between(record));
const cautionsAt = async (record, isScored) =>
  (await worldWith(record, WEATHER)).uncertainty.cautions(rowsOf([between(record)]), isScored).map(({ code }) => code);

afterEach(() => usePretrained(undefined));

describe('world, on simulated stations', () => {
  // The level of a simulated sky is arbitrary, so it is judged apart. docs/world.md has the errors at real stations.
  it.each([50, 25, 3, -25, -45])('follows the weather better than FAO-56 at latitude %d', async (latitude) => {
    const part = between(stationAt(latitude));
    const measured = measuredIn(part);
    const errorsOf = async (id, inputs) => {
      const estimated = estimatesOf(await fitOn(id, between(part.record, 0, 0), inputs), part);
      const level = meanOf(estimated) / meanOf(measured);
      return {
        level,
        rest: distance(
          estimated.map((value) => value / level),
          measured,
        ),
      };
    };
    const [own, fao56] = [await errorsOf('world', WEATHER), await errorsOf('fao56-temperature', [])];
    expect(own.rest).toBeLessThan((Math.abs(latitude) > 30 ? 0.95 : 1) * fao56.rest);
    expect(Math.abs(own.level - 1)).toBeLessThan(0.15);
  });

  it('gives a southern station the clearness of its northern mirror image, half a year later', async () => {
    const north = stationAt(40);
    const south = { ...placed(north, { latitude: -40 }), dates: north.dates.map((day) => day + 183) };
    const clearness = async (record) =>
      (await estimates(record, WEATHER)).map((value, row) => value / variable(record, 'h0')[row]);
    expect(distance(await clearness(north), await clearness(south))).toBeLessThan(0.003);
  });

  it.each([78, -80])('stays between 0 and h0 through the polar night and day at latitude %d', async (latitude) => {
    const record = stationAt(latitude);
    const h0 = variable(record, 'h0');
    expect(h0.filter((value) => value === 0).length).toBeGreaterThan(300);
    for (const some of [record, monthlyMeans(record)]) {
      const top = variable(some, 'h0');
      expect((await estimates(some)).filter((value, row) => !(value >= 0 && value <= top[row]))).toEqual([]);
    }
    expect(await errorOf('world', record, ALL)).toBeLessThan(0.25 * meanOf(measuredIn(between(record))));
  });

  it('gains from each more telling input, and loses little from any further one', async () => {
    const records = network({ stations: 4, latitudes: [-40, 55] });
    const error = async (inputs) => meanOf(await Promise.all(records.map((one) => errorOf('world', one, inputs))));
    const chain = [[], ['rain'], WEATHER, [...WEATHER, 'rh'], [...WEATHER, 'rh', 'cloud'], ALL];
    const errors = await Promise.all(chain.map(error));
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(errors.at(-1)).toBeLessThan(1.15 * (await error(['sunshine'])));
  });

  it('estimates each row from what that row has, and from `inputs` alone', async () => {
    const record = stationAt(45);
    const holed = withColumn(record, 'sunshine', (value, row) => (row % 2 ? Number.NaN : value));
    const [mixed, fromWeather] = [await estimates(holed, ['sunshine', ...WEATHER]), await estimates(record, WEATHER)];
    expect(mixed.map((value, row) => value === fromWeather[row])).toEqual(mixed.map((_, row) => row % 2 === 1));
    expect(await estimates(without(record, 'sunshine', 'rh', 'cloud'))).toEqual(fromWeather);
  });

  it('never reads radiation', async () => {
    const record = stationAt(45);
    const halved = withColumn(record, 'radiation', (value) => value / 2);
    const fitted = await fitOn('world', between(halved), ALL);
    expect(estimatesOf(fitted, between(halved))).toEqual(await estimates(without(record, 'radiation')));
  });

  it.each(['2019-01-01', '2019-07-01'])(
    'gives a record of one month from %s about what a long one gets',
    async (start) => {
      const record = stationAt(35);
      const from = record.dates.indexOf(date(start));
      const inLong = (await estimates(record, WEATHER)).slice(from, from + 31);
      const alone = await estimates(recordBetween(record, date(start), date(start) + 31), WEATHER);
      expect(distance(alone, inLong)).toBeLessThan(0.1 * meanOf(inLong));
    },
  );

  it('gives months about the means of its days', async () => {
    const record = stationAt(-30);
    const fromDays = variable(
      monthlyMeans({ ...record, columns: new Map([['radiation', Float64Array.from(await estimates(record))]]) }),
      'radiation',
    );
    expect(distance(await estimates(monthlyMeans(record)), fromDays)).toBeLessThan(0.06 * meanOf(fromDays));
  });

  it('fills twelve monthly means that have no year', async () => {
    const months = monthlyMeans(stationAt(28, { firstYear: 2019, lastYear: 2019 }));
    const lines = Array.from(months.dates, (_, row) =>
      [row + 1, ...['sunshine', 'tmax', 'tmin'].map((name) => variable(months, name)[row].toFixed(1))].join(),
    );
    const { folder } = onDisk([], { 'means.csv': ['month,sunshine,tmax,tmin', ...lines].join('\n') });
    const rows = parseCsv(await fill({ files: [`${folder}/means.csv`], latitude: 28 }));
    const truth = variable(months, 'radiation');
    expect(rows.map((row) => row.radiation_source)).toEqual(Array(12).fill('world'));
    expect(
      distance(
        rows.map((row) => Number(row.radiation)),
        truth,
      ),
    ).toBeLessThan(0.15 * meanOf(truth));
  });

  it('tends to its physical formula in a climate that it has not seen, and says so', async () => {
    const usual = placed(stationAt(45), { longitude: 8, altitude: 300 });
    const strange = placed(stationAt(-85), { altitude: 6000 });
    const cases = casesOf(rowsOf([between(strange)]), WEATHER);
    const physical = clearnessFromWeather(cases, clearSkyClearness(cases)).map(
      (value, row) => value * variable(strange, 'h0')[row],
    );
    expect(distance(await estimates(strange, WEATHER), physical)).toBeLessThan(0.05);
    expect(await cautionsAt(strange, false)).toEqual(['unfamiliar-climate', 'unfamiliar-region']);
    expect(await cautionsAt(usual, false)).toEqual([]);
  });

  it.each([
    ['central Australia', -23.8, 133.9, true],
    ['New Zealand', -41.3, 174.8, true],
    ['Patagonia, without a longitude', -51, undefined, true],
    ['Paraguay', -25.3, -57.6, false],
    ['France', 45, 2, false],
  ])('knows whether it was trained near %s', async (_, latitude, longitude, isDistant) => {
    const cautions = await cautionsAt(placed(stationAt(latitude, { firstYear: 2020 }), { longitude }), false);
    expect(cautions.includes('unfamiliar-region')).toBe(isDistant);
  });

  it('takes a cold station without an altitude for a mountain that it does not know', async () => {
    const low = placed(stationAt(47, { firstYear: 2020 }), { longitude: 13, altitude: undefined });
    const high = ['tmax', 'tmin'].reduce((record, name) => withColumn(record, name, (value) => value - 14), low);
    expect(await cautionsAt(low, false)).toEqual(['assumed-altitude']);
    expect(await cautionsAt(high, false)).toEqual(['assumed-altitude', 'unfamiliar-climate']);
  });

  it('widens its intervals far from the stations that it was trained on', async () => {
    const record = stationAt(-25, { firstYear: 2020 });
    const widthAt = async (longitude) => {
      const [own, fitted] = [placed(record, { longitude }), await worldWith(record, WEATHER)];
      const rows = rowsOf([between(own)]);
      return meanOf(fitted.uncertainty.halfWidths(rows, fitted.predict(rows), 0.9, 'year'));
    };
    expect(await widthAt(134)).toBeGreaterThan(1.5 * (await widthAt(-52)));
  });

  it('announces that it assumes an altitude, once for all stations that lack one', async () => {
    const records = network({ stations: 3, firstYear: 2020 });
    const cautions = [];
    for (const [at, record] of records.entries()) {
      const own = placed(record, { altitude: at === 1 ? 200 : undefined });
      cautions.push(...(await worldWith(own, WEATHER)).uncertainty.cautions(rowsOf([between(own)]), false));
    }
    expect(mergedCautions(cautions).filter(({ code }) => code === 'assumed-altitude')).toMatchObject([
      { values: { stations: [records[0].station.id, records[2].station.id] }, remedies: [{}, {}] },
    ]);
  });
});

describe('the intervals of world', () => {
  const record = stationAt(45);
  async function width(inputs, level, period) {
    const [fitted, rows] = [await worldWith(record, inputs), rowsOf([between(record)])];
    return meanOf(fitted.uncertainty.halfWidths(rows, fitted.predict(rows), level, period));
  }

  it('grow with the level, and shrink with sunshine', async () => {
    const widths = [await width(ALL, 0.9, 'row'), await width(WEATHER, 0.9, 'row'), await width(WEATHER, 0.99, 'row')];
    expect(widths[1]).toBeGreaterThan(1.3 * widths[0]);
    expect(widths[2]).toBeGreaterThan(1.3 * widths[1]);
  });

  it('are narrower for means, but keep the bias of a station, which does not average out', async () => {
    const [day, month, year] = await Promise.all(['row', 'month', 'year'].map((period) => width(WEATHER, 0.9, period)));
    expect(month).toBeLessThan(0.7 * day);
    expect(year).toBeLessThan(month);
    expect(year).toBeGreaterThan((3 * day) / Math.sqrt(365));
  });
});

describe('the pretrained weights', () => {
  const [latitude, longitude, firstYear, lastYear] = PRETRAINED.stations[0];
  const seenIn = (year) =>
    placed(stationAt(latitude, { firstYear: year - 1, lastYear: year }), { latitude, longitude });

  it('hold no year that the model does not declare', () => {
    const periods = TRAINING_DATA.flatMap(({ years }) => years);
    const isDeclared = ([, , from, to]) => periods.some(([first, last]) => from >= first && to <= last);
    expect(PRETRAINED.stations.filter((station) => !isDeclared(station))).toEqual([]);
    // The benchmarks test on 2018 in the USA.
    const inNorthAmerica = PRETRAINED.stations.filter(([north, east]) => north > 18 && east < -60);
    expect(inNorthAmerica.length).toBeGreaterThan(200);
    expect(inNorthAmerica.filter(([, , from, to]) => from <= 2018 && to >= 2018)).toEqual([]);
  });

  it('take under 300 kB', () => {
    expect(statSync(`${ROOT}/src/models/world/pretrained.ts`).size).toBeLessThan(300_000);
  });

  it('know the stations and years on which a score is no fair test', async () => {
    expect(await cautionsAt(seenIn(firstYear + 1), true)).toEqual(['seen-in-pretraining']);
    expect(await cautionsAt(seenIn(firstYear + 1), false)).toEqual([]);
    expect(await cautionsAt(seenIn(lastYear + 2), true)).toEqual([]);
    expect(await cautionsAt(placed(seenIn(lastYear), { longitude: longitude + 100 }), true)).not.toContain(
      'seen-in-pretraining',
    );
  });

  it.each(['world', 'auto'])('make run say so for %s', async (model) => {
    const { record } = await run({ data: onDisk([seenIn(lastYear)]).data, models: [model] });
    expect(JSON.stringify(record.cautions)).toContain('no fair test');
  });

  it.each(['world', 'auto'])('may change without changing the estimates of a saved %s', async (model) => {
    const { data } = onDisk([without(stationAt(45, { firstYear: 2020 }), 'sunshine', 'cloud')]);
    const estimated = async (saved) => (await predict(saved, data)).map((row) => row.estimated);
    const saved = JSON.parse(JSON.stringify(await fit({ data }, { model, workers: 1 })));
    const before = await estimated(saved);
    const { weather } = PRETRAINED.daily;
    usePretrained({ ...PRETRAINED, daily: { ...PRETRAINED.daily, weather: { ...weather, nets: [] } } });
    expect(await estimated(saved)).toEqual(before);
    expect(await estimated(await fit({ data }, { model, workers: 1 }))).not.toEqual(before);
  });
});

describe('satellite-world', () => {
  it('beats both a noisy series and world alone', async () => {
    const [record, random] = [stationAt(45), seededRandom(3)];
    const seen = withColumn(record, 'satellite', (_, row) =>
      Math.max(0, variable(record, 'radiation')[row] * (1 + 0.13 * normal(random))),
    );
    const errors = await Promise.all(
      ['satellite-world', 'satellite', 'world'].map((id) => errorOf(id, seen, [...WEATHER, 'satellite'])),
    );
    expect(errors[0]).toBeLessThan(0.95 * Math.min(errors[1], errors[2]));
  });
});
