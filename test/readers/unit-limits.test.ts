// Each rule that finds or doubts a unit, on both sides of its limit.
import { describe, expect, it } from 'vitest';
import { dayOfYear, isoDate } from '../../src/data/calendar.js';
import { dimRows } from '../../src/readers/units/stretches.js';
import { sunDay } from '../../src/solar/geometry.js';
import { read } from '../support/reading.js';
import { date, makeRecord } from '../support/records.js';

const FIRST = date('2001-01-01');

/** A table of days or months whose columns are functions of the row. */
function table(length, columns, isMonthly = false) {
  const dateAt = (row) =>
    isMonthly ? `${2001 + Math.floor(row / 12)}-${String((row % 12) + 1).padStart(2, '0')}` : isoDate(FIRST + row);
  const rows = Array.from({ length }, (_, row) => [
    dateAt(row),
    ...Object.values(columns).map((at) => Number(at(row).toFixed(4))),
  ]);
  return [['date', ...Object.keys(columns)], ...rows].map((cells) => `${cells}\n`).join('');
}

/** Values that start at `most`, and lie up to a tenth below it. */
const upTo = (most) => (row) => most * (1 - (row % 7) / 60);
const radiationAt = (latitude, clearness) => (row) =>
  upTo(clearness)(row) * sunDay(latitude, dayOfYear(FIRST + row)).h0;
/** The same, changed on `length` rows from 1 May. */
const changed = (usual, length, other) => (row) => (row >= 120 && row < 120 + length ? other(row) : usual(row));

describe('a column without a unit', () => {
  it.each([
    ['tmax', { tmax: 50 }, 50],
    ['tmax', { tmax: 86 }, 30],
    ['tmax', { tmax: 303.15 }, 30],
    ['tmax', { tmax: 150 }, 15],
    ['vpd', { tmax: 30, vpd: 4 }, 4],
    ['vpd', { tmax: 30, vpd: 4.5 }, 0.45],
    ['vpd', { tmean: 22, vpd: 4 }, 4],
    ['vpd', { tmean: 22, vpd: 4.5 }, 0.45],
    ['vpd', { tmax: 30, vpd: 90 }, 0.09],
    ['rain', { tmax: 86, rain: 1 }, 25.4],
    ['rain', { tmax: 86, rain: 2 }, 2],
    ['rain', { tmax: 300, rain: 0.002 }, 2],
    ['rain', { tmax: 300, rain: 0.0001 }, 8.64],
    ['cloud', { cloud: 8 }, 8],
    ['cloud', { cloud: 10 }, 8],
    ['cloud', { cloud: 20 }, 1.6],
    ['rh', { rh: 0.9 }, 90],
    ['pressure', { pressure: 70 }, 700],
    ['pressure', { pressure: 30 }, 1015.92],
    ['pressure', { pressure: 99_000 }, 990],
    ['sunshine', { sunshine: 120 }, 12],
    ['sunshine', { sunshine: 300 }, 5],
    ['sunshine', { sunshine: 36_000 }, 10],
  ])('%s in %j is %d in tidy units', async (name, highest, expected) => {
    const { column, diagnostics } = await read(
      table(70, Object.fromEntries(Object.entries(highest).map(([own, most]) => [own, upTo(most)]))),
    );
    expect(column(name)[0]).toBeCloseTo(expected, 2);
    // Only a change is announced.
    expect(diagnostics.some(({ message }) => message.includes(`${name} in `))).toBe(expected !== highest[name]);
  });

  it('of monthly rain beside °F may be millimetres or inches, so it is refused', async () => {
    await expect(read(table(24, { tmax: upTo(86), rain: upTo(4) }, true))).rejects.toThrow(/--unit rain=/);
  });

  it.each([
    ['sunshine', 8, 8],
    ['sunshine', 248, 8],
    ['sunshine (h)', 31, 1],
    ['tmax (°C)', 31, 31],
    ['radiation (MJ/m2)', 620, 20],
  ])('in months, a %s of %d is %d a day', async (header, most, expected) => {
    const { column } = await read(table(24, { [header]: upTo(most) }, true), { latitude: 0 });
    expect(column(header.split(' ')[0])[0]).toBeCloseTo(expected, 6);
  });
});

describe('a stated unit of radiation', () => {
  const reading = (latitude, clearness, stated = latitude) =>
    read(table(365, { 'radiation (MJ/m2)': radiationAt(latitude, clearness) }), { latitude: stated });

  it('is refused where the best days are too dull, or the usual day is above h0', async () => {
    await expect(reading(0, 0.27)).rejects.toThrow(/too low/);
    await expect(reading(0, 1.4)).rejects.toThrow(/too high/);
    for (const clearness of [0.35, 0.9]) expect((await reading(0, clearness)).rows).toHaveLength(365);
  });

  it('is not blamed for a latitude with the wrong sign', async () => {
    const winter = table(60, { 'radiation (MJ/m2)': radiationAt(50, 0.5) });
    expect((await read(winter, { latitude: -50 })).rows).toHaveLength(60);
  });
});

describe('a stretch in another unit', () => {
  const usual = radiationAt(0, 0.6);

  it.each([
    ['radiation (MJ/m2)', usual, radiationAt(0, 6), 7],
    ['radiation (MJ/m2)', usual, radiationAt(0, 1.6), 20],
    ['radiation (MJ/m2)', usual, radiationAt(0, 0.008), 7],
    ['tmax (°C)', upTo(25), upTo(77), 14],
    ['sunshine (h)', upTo(8), upTo(40), 14],
  ])('of %s is refused from its least length on (case %#)', async (header, own, other, fewest) => {
    const reading = (length) => read(table(365, { [header]: changed(own, length, other) }), { latitude: 0 });
    await expect(reading(fewest)).rejects.toThrow(`from 2001-05-01 to ${isoDate(FIRST + 119 + fewest)}`);
    expect((await reading(fewest - 1)).rows).toHaveLength(365);
  });

  it.each([
    [0.09, 28],
    [0.22, 120],
  ])('at a clearness of %d for %d days is a failed sensor, whose rows are named', async (clearness, length) => {
    const rowsOf = (count) => {
      const radiation = Array.from({ length: 365 }, (_, row) => changed(usual, count, radiationAt(0, clearness))(row));
      return dimRows(makeRecord({ radiation }, { start: '2001-01-01', station: { latitude: 0 } }));
    };
    expect(rowsOf(length)).toEqual(Array.from({ length }, (_, at) => 120 + at));
    expect(rowsOf(length - 1)).toEqual([]);
    const dim = table(365, { 'radiation (MJ/m2)': changed(usual, length + 10, radiationAt(0, clearness)) });
    expect((await read(dim, { latitude: 0 })).diagnostics.map(({ message }) => message).join()).toMatch(
      /failed sensor/,
    );
  });
});

it("China's code for a trace of rain is 0", async () => {
  expect((await read(table(3, { 'rain (mm)': (row) => [32_700, 1, 2][row] }))).column('rain')).toEqual([0, 1, 2]);
});
