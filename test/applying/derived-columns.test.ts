import { describe, expect, it } from 'vitest';
import { monthlyMeans } from '../../src/data/monthly.js';
import { fill } from '../../src/index.js';
import { parseCsv, readCsv } from '../support/command.js';
import { mean } from '../support/errors.js';
import { describeWith, shared } from '../support/needs.js';
import { blank, dataOf, network, withColumn, without } from '../support/simulated.js';

const [station] = network({ stations: 1, firstYear: 2019, lastYear: 2019, latitudes: [45, 45] });
const column = (rows, name) => rows.map((row) => Number.parseFloat(row[name]));

async function filled(data, options) {
  const notes = [];
  const rows = parseCsv(await fill(data, { models: ['ogelman'], ...options, onNote: (_, note) => notes.push(note) }));
  return { rows, notes, codes: notes.map(({ code }) => code) };
}

describe('et0', () => {
  const et0 = async (rows, place) => {
    const result = await filled({ rows, ...place }, { add: ['et0'] });
    return { ...result, values: column(result.rows, 'et0') };
  };
  const brussels = { date: '2001-07-06', radiation: 22.07, tmax: 21.5, tmin: 12.3, vpd: 0.589, wind: 2.78 };

  it("matches FAO-56's example 18, of a day with wind at 10 m", async () => {
    const { values, codes } = await et0([brussels], { latitude: 50.8, altitude: 100, wind_height: 10 });
    expect(values[0]).toBeCloseTo(3.88, 2);
    expect(codes).toEqual(['no-gaps']);
  });

  it('matches its example 17, of a month that is 1 °C warmer than the one before', async () => {
    const april = { date: '2001-04', radiation: 22.65, tmax: 34.8, tmin: 25.6, vpd: 1.57, wind: 2 };
    const { values } = await et0([{ ...april, date: '2001-03', tmax: 33.8, tmin: 24.6 }, april], {
      latitude: 13.733,
      altitude: 2,
    });
    expect(Math.abs(values[1] - 5.72)).toBeLessThan(0.02);
  });

  it('matches its example 20, with the substitutes for wind and humidity, and says so', async () => {
    const { values, codes } = await et0([{ date: '2001-07-15', radiation: 22.29, tmax: 26.6, tmin: 14.8 }], {
      latitude: 45.717,
      altitude: 200,
    });
    expect(Math.abs(values[0] - 4.56)).toBeLessThan(0.02);
    expect(codes).toEqual(['et0-without-wind', 'et0-without-humidity', 'no-gaps']);
  });

  it('takes a wind speed that cannot be as missing', async () => {
    const winds = [2, -1, 80, 2, 2, 2].map((wind, at) => ({ ...brussels, date: `2001-07-0${at + 1}`, wind }));
    const { values, notes } = await et0(winds, { latitude: 50.8, altitude: 100, units: { wind: 'm/s' } });
    expect(Math.max(...values) - Math.min(...values)).toBeLessThan(0.05);
    expect(notes.find(({ code }) => code === 'et0-without-wind').values.rows).toBe(2);
  });

  it('says what else it assumes, and is empty without temperatures', async () => {
    const { values, notes } = await et0([brussels, { ...brussels, date: '2001-07-07', tmin: null }], {
      latitude: 50.8,
    });
    expect(values.map(Number.isNaN)).toEqual([false, true]);
    expect(notes.slice(0, 3).map(({ code, values }) => [code, values.rows])).toEqual([
      ['et0-empty', 1],
      ['wind-height-assumed', 1],
      ['et0-without-altitude', 1],
    ]);
  });
});

describe('diffuse', () => {
  it('is the measured value where that is possible, and says which it is', async () => {
    const global = station.columns.get('radiation');
    const measured = withColumn(station, 'diffuse', (_, row) =>
      row === 1 ? Number.NaN : Number((global[row] * (row === 2 ? 3 : 0.5)).toFixed(2)),
    );
    const [own, estimated] = await Promise.all(
      [measured, station].map((one) => filled(dataOf(one), { add: ['diffuse', 'tilted'] })),
    );
    expect(own.rows.slice(0, 3).map((row) => row.diffuse_source)).toEqual(['measured', 'erbs', 'erbs']);
    expect(column(own.rows, 'diffuse').slice(0, 3)).toEqual([
      measured.columns.get('diffuse')[0],
      ...column(estimated.rows, 'diffuse').slice(1, 3),
    ]);
    expect(column(own.rows, 'tilted')[0]).not.toBe(column(estimated.rows, 'tilted')[0]);
    expect(own.codes.filter((code) => code === 'impossible-diffuse')).toHaveLength(1);
    expect(estimated.rows[0]).not.toHaveProperty('diffuse_source');
  });
});

describe('tilted', () => {
  const gainOf = async (record, options) => {
    const { rows, codes } = await filled(dataOf(record), { add: ['tilted'], ...options });
    return { gain: mean(column(rows, 'tilted')) / mean(column(rows, 'radiation')), codes };
  };

  it.each([40, -40])(
    'faces the equator by default at latitude %d, and warns of a plane towards the pole',
    async (latitude) => {
      const [record] = network({ stations: 1, firstYear: 2019, lastYear: 2019, latitudes: [latitude, latitude] });
      const [usual, stated, away] = await Promise.all(
        [{}, { tilt: 40, azimuth: latitude > 0 ? 180 : 0, albedo: 0.2 }, { azimuth: latitude > 0 ? 0 : 180 }].map(
          (options) => gainOf(record, options),
        ),
      );
      expect(usual).toEqual(stated);
      expect([usual.gain > 1.1, away.gain < 0.7]).toEqual([true, true]);
      expect([usual, away].map(({ codes }) => codes.includes('plane-faces-pole'))).toEqual([false, true]);
    },
  );

  it('from monthly means is near that from the days, and is the radiation itself at a tilt of 0', async () => {
    const months = monthlyMeans(without(station, 'rain'));
    const [daily, monthly, flat] = await Promise.all([gainOf(station), gainOf(months), gainOf(months, { tilt: 0 })]);
    expect(Math.abs(monthly.gain / daily.gain - 1)).toBeLessThan(0.025);
    expect(flat.gain).toBeCloseTo(1, 4);
  });
});

it('carries the interval of the radiation through, on filled days only', async () => {
  const add = ['et0', 'diffuse', 'tilted'];
  const { rows } = await filled(dataOf(blank(station, 'radiation', (row) => row % 10 === 5)), { add, level: 0.9 });
  const gaps = rows.filter((row) => row.lower !== '');
  expect(gaps).toHaveLength(36);
  for (const name of add) {
    expect(gaps.filter((row) => !(+row[`${name}_lower`] <= +row[name] && +row[name] <= +row[`${name}_upper`]))).toEqual(
      [],
    );
    expect([rows[0][name] > 0, rows[0][`${name}_lower`], rows[0][`${name}_upper`]]).toEqual([true, '', '']);
  }
  const atUpper = withColumn(station, 'radiation', (value, row) => (row === 185 ? Number(rows[row].upper) : value));
  const { et0, tilted } = (await filled(dataOf(atUpper), { add })).rows[185];
  expect([rows[185].et0_upper, rows[185].tilted_upper]).toEqual([et0, tilted]);
});

it.each([
  [{ add: ['tilted'], tilt: 120 }, /tilt is 120.*--tilt a number from 0 to 90/],
  [{ add: ['tilted'], albedo: 20 }, /from 0 to 1/],
  [{ add: ['eto'] }, /no column "eto".*et0, diffuse and tilted/],
  [{ add: ['et0'] }, /et0 needs tmax and tmin/],
])('refuses %j', async (options, message) => {
  await expect(fill(dataOf(without(station, 'tmin')), options)).rejects.toThrow(message);
});

it('says that a tilt alone has no effect', async () => {
  expect((await filled(dataOf(station), { tilt: 30 })).codes).toContain('option-unused');
});

describeWith('shared', 'the derived columns against other programs', () => {
  it('et0 is within 0.03 mm of RefET on every day', async () => {
    const file = shared('reference/derived/de-bilt.csv');
    const { rows } = await filled({ files: [file], latitude: 52.1, altitude: 2, wind_height: 10 }, { add: ['et0'] });
    const expected = column(readCsv(file), 'expected_et0');
    expect(Math.max(...column(rows, 'et0').map((value, row) => Math.abs(value - expected[row])))).toBeLessThan(0.03);
  });

  it.each([
    ['amsterdam', 52.3],
    ['greensboro', 36.1],
  ])('the year at %s is within 2 per cent of pvlib, or 5 facing east', async (name, latitude) => {
    const file = shared(`reference/derived/${name}.csv`);
    for (const [tilt, azimuth] of [
      [30, 180],
      [60, 180],
      [90, 180],
      [30, 90],
    ]) {
      const { rows } = await filled({ files: [file], latitude }, { add: ['tilted'], tilt, azimuth });
      const ratio = mean(column(rows, 'tilted')) / mean(column(readCsv(file), `expected_${tilt}_${azimuth}`));
      expect(Math.abs(ratio - 1)).toBeLessThan(azimuth === 90 ? 0.05 : 0.02);
    }
  });
});
