import { describe, expect, it } from 'vitest';
import { VARIABLE_NAMES } from '../../src/data/variables.js';
import { unitLabels } from '../../src/readers/units/units.js';
import { read } from '../support/reading.js';

/** A value in each unit, and the same in tidy units, from the definitions of the units. */
const CASES = {
  radiation: {
    'MJ/m²': [20, 20],
    'J/cm²': [2000, 20],
    'kWh/m²': [5, 18],
    'W/m²': [250, 21.6],
    langley: [500, 20.934],
    'kJ/m²': [20_000, 20],
    'Wh/m²': [5000, 18],
    'J/m²': [2e7, 20],
    'kW/m²': [0.25, 21.6],
  },
  // At the equator each day has twelve hours.
  sunshine: { h: [6, 6], min: [90, 1.5], s: [5400, 1.5], 'n/N': [0.5, 6], 'n/N%': [25, 3] },
  tmax: { '°C': [20, 20], '°F': [77, 25], K: [300, 26.85] },
  rh: { '%': [60, 60], fraction: [0.6, 60] },
  rain: {
    mm: [5, 5],
    inch: [2, 50.8],
    cm: [2, 20],
    m: [0.02, 20],
    'mm/h': [0.5, 12],
    'mm/min': [0.01, 14.4],
    'mm/s': [0.0001, 8.64],
  },
  cloud: { oktas: [4, 4], '%': [50, 4], tenths: [5, 4], fraction: [0.5, 4] },
  pressure: { hPa: [990, 990], kPa: [99, 990], Pa: [99_000, 990], mmHg: [760, 1013.25], inHg: [29.92126, 1013.25] },
  vpd: { hPa: [12, 1.2], kPa: [1.2, 1.2], Pa: [1200, 1.2], mmHg: [7.6, 1.01325], inHg: [0.2992126, 1.01325] },
  wind: { 'm/s': [3, 3], 'km/h': [18, 5], knots: [9, 4.63], mph: [10, 4.4704], 'km/day': [172.8, 2] },
  wind_height: { m: [10, 10] },
};

describe('the factor of each unit', () => {
  const cases = Object.entries(CASES).flatMap(([name, units]) =>
    Object.entries(units).map(([unit, [value, tidy]]) => [name, unit, value, tidy]),
  );

  it.each(cases)('%s in %s', async (name, unit, value, tidy) => {
    const { column } = await read(`date,${name} (${unit}),tmin\n2019-03-01,${value},5\n`, { latitude: 0 });
    expect(column(name)[0] / tidy).toBeCloseTo(1, 5);
  });

  it('has a case for every unit', () => {
    const covered = Object.values(CASES).map((units) => Object.keys(units));
    for (const name of VARIABLE_NAMES) expect(covered).toContainEqual(unitLabels(name));
  });

  it.each([
    ['cloud', [0, 5, 10], [0, 4, 8]],
    ['cloud', [0, 5, 8], [0, 5, 8]],
    ['cloud', [0, 50, 100], [0, 4, 8]],
    ['rain (0.1 mm)', [0, 5, 123], [0, 0.5, 12.3]],
  ])('%s with the values %j', async (header, values, tidy) => {
    const { column } = await read(
      `date,${header}\n${values.map((value, at) => `2019-03-0${at + 1},${value}\n`).join('')}`,
    );
    expect(column(header.split(' ')[0])).toEqual(tidy);
  });
});

describe('wind and diffuse radiation', () => {
  it('takes the height from the user, the header or the provider', async () => {
    const table = 'date,tmax,Wind speed at 10 m (km/h),Wind direction,Max wind (km/h)\n2019-03-01,9,18,200,50\n';
    expect((await read(table)).rows[0]).toMatchObject({ wind: '5', wind_height: '10' });
    expect((await read(table, { wind_height: 3 })).column('wind_height')).toEqual([3]);
    expect((await read('# STN,YYYYMMDD,FG,TX\n260,20190301,42,90\n')).rows[0]).toMatchObject({
      wind: '4.2',
      wind_height: '10',
    });
  });

  it('gives diffuse radiation the unit of the global, and leaves out estimates', async () => {
    const table =
      'date,radiation (J/cm2),diffuse,diffuse_source\n2019-03-01,900,400,measured\n2019-03-02,900,300,erbs\n';
    expect((await read(table)).column('diffuse')).toEqual([4, null]);
  });

  it('never stops at a fault in a column that nobody asked for', async () => {
    const rows = (cells) => cells.map((cell, at) => `2019-03-0${at + 1},9,${cell}\n`).join('');
    expect((await read(`date,tmax,wind\n${rows([2, 'calm', 3, 4])}`)).column('wind')).toEqual([2, null, 3, 4]);
    expect((await read(`date,tmax,wind\n${rows([200, 310, 90])}`)).rows[0].wind).toBeUndefined();
    expect((await read(`date,tmax,wind (Beaufort)\n${rows([2, 3, 4])}`)).rows[0].wind).toBeUndefined();
  });
});
