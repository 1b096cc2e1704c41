import { describe, expect, it } from 'vitest';
import { recordBetween } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { fill, fit } from '../../src/index.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { checkQuality } from '../../src/quality/check.js';
import { rmseOfFilled } from '../support/errors.js';
import { withNotes } from '../support/notes.js';
import { blank, dataOf, network, withColumn, without } from '../support/simulated.js';

const at = (latitude, firstYear = 2017) => network({ stations: 1, firstYear, latitudes: [latitude, latitude] })[0];
const random = seededRandom(2);
const plain = at(47);
const noisy = (name, valueAt) => (record) => withColumn(record, name, (_, row) => valueAt(row, normal(random)));
const record = [
  noisy('satellite', (row, noise) => variable(plain, 'radiation')[row] * (1 + 0.08 * noise)),
  noisy('pressure', (_, noise) => 960 + 7 * noise),
  noisy('wind', (_, noise) => 3 * Math.exp(0.4 * noise)),
].reduce((own, add) => add(own), plain);

const [FROM, TO] = [500, 865];
const isInside = (row) => row >= FROM && row < TO;
const broken = (own, name, change, isBroken = isInside) =>
  withColumn(own, name, (value, row) => (isBroken(row) ? change(value, row) : value));
const stretchesOf = (own) =>
  checkQuality([own]).findings.filter(({ action, grave }) => action === 'set-aside' && grave);
const lostRows = (own, name) =>
  [...checkQuality([own]).dataset[0].columns.get(name)].flatMap((value, row) => (Number.isNaN(value) ? [row] : []));
const late = (days) => (_, row) => variable(record, 'satellite')[row - days];

describe('a broken year', () => {
  it.each([
    ['sunshine', 'dead', () => 0],
    ['sunshine', 'stuck', () => 4.2],
    ['sunshine', 'rescaled', (hours) => hours / 10],
    ['sunshine', 'rescaled', (hours) => hours / 2],
    ['rain', 'dead', () => 0],
    ['rain', 'rescaled', (mm) => mm / 25.4],
    ['rh', 'stuck', () => 100],
    ['rh', 'rescaled', (rh) => rh / 100],
    ['cloud', 'dead', () => 0],
    ['tmin', 'offset', (tmin) => tmin - 17.8],
    ['pressure', 'rescaled', (hPa) => 0.75 * hPa],
    ['wind', 'rescaled', (speed) => 3.6 * speed],
    ['satellite', 'dead', () => 0],
    ['satellite', 'rescaled', (value) => value / 3.6],
    ['satellite', 'mismatched', late(1)],
    ['satellite', 'mismatched', late(365)],
  ])('of %s is set aside as %s, with little else', (name, kind, change) => {
    const faulty = broken(record, name, change);
    expect(stretchesOf(faulty)).toMatchObject([{ variable: name, kind }]);
    const lost = lostRows(faulty, name);
    expect(lost.filter(isInside).length).toBeGreaterThan(350);
    expect(lost.length).toBeLessThan(400);
  });

  it('is found in monthly means', () =>
    expect(stretchesOf(monthlyMeans(broken(record, 'sunshine', () => 0)))).toMatchObject([
      { variable: 'sunshine', kind: 'dead' },
    ]));

  it('is found where it is two thirds of the record, and the sound third stays', () => {
    const lost = lostRows(
      broken(
        at(47, 2018),
        'sunshine',
        (hours) => hours / 10,
        (row) => row >= 365,
      ),
      'sunshine',
    );
    expect([lost[0] > 350, lost.length > 720]).toEqual([true, true]);
  });

  it('is found in the southern hemisphere, and without other inputs', () => {
    const alone = without(at(-35), 'radiation', 'tmax', 'tmin', 'rh', 'rain', 'cloud');
    expect(stretchesOf(broken(alone, 'sunshine', () => 0))).toMatchObject([{ kind: 'dead' }]);
  });

  it('is judged without the measured radiation', () => {
    const faulty = broken(record, 'sunshine', (hours) => hours / 2);
    expect(
      lostRows(
        broken(faulty, 'radiation', (value) => value / 2),
        'sunshine',
      ),
    ).toEqual(lostRows(faulty, 'sunshine'));
  });
});

describe('no fault is seen in', () => {
  const weather = (own, values, isIn) =>
    Object.entries(values).reduce(
      (changed, [name, change]) => broken(changed, name, change, isIn),
      without(own, 'radiation'),
    );
  const jitter = (value, size) => () => value + size * random();

  it('sound data', () => expect(stretchesOf(record)).toEqual([]));

  it('a sound series beside weather that is dated a day late', () => {
    const shifted = ['sunshine', 'cloud', 'tmax', 'tmin', 'rh', 'rain'].reduce(
      (own, name) => withColumn(own, name, (_, row) => variable(record, name)[row - 1] ?? Number.NaN),
      record,
    );
    expect(stretchesOf(shifted)).toEqual([]);
  });

  it('a foggy winter with a few clear days, in a record of two years', () => {
    const foggy = broken(
      at(47, 2019),
      'sunshine',
      (hours, row) => (row % 9 === 0 ? 7.5 : hours / 8),
      (row) => row >= 330 && row < 405,
    );
    expect(stretchesOf(foggy)).toEqual([]);
  });

  it('twelve monthly means with a monsoon', () => {
    const year = without(monthlyMeans(at(28, 2020)), 'radiation');
    expect(
      stretchesOf(
        broken(
          year,
          'sunshine',
          (hours) => 0.3 * hours,
          (month) => month >= 5 && month < 9,
        ),
      ),
    ).toEqual([]);
  });

  it('clear days around the solstice', () =>
    expect(
      stretchesOf(
        broken(
          plain,
          'sunshine',
          () => 14.8,
          (row) => row >= 165 && row < 178,
        ),
      ),
    ).toEqual([]));

  it('polar night', () => {
    const polar = at(78);
    const dark = withColumn(polar, 'satellite', (_, row) => variable(polar, 'radiation')[row]);
    expect(stretchesOf(dark)).toEqual([]);
  });

  it("a valley's winters without sun", () =>
    expect(
      stretchesOf(
        broken(
          plain,
          'sunshine',
          () => 0,
          (row) => (row + 40) % 365 < 75,
        ),
      ),
    ).toEqual([]));

  it("a desert's dry year", () => {
    const desert = weather(
      at(24),
      {
        rh: jitter(15, 20),
        sunshine: jitter(8, 2),
        cloud: jitter(0, 2),
        rain: (_, row) => (row % 97 === 0 && !isInside(row) ? 4 : 0),
      },
      () => true,
    );
    expect(stretchesOf(desert)).toEqual([]);
  });

  it("a monsoon's six dark weeks, also in a single year", () => {
    const monsoon = weather(
      at(18),
      {
        sunshine: () => 0,
        rain: jitter(10, 60),
        rh: jitter(95, 4),
        cloud: () => 8,
        tmax: jitter(24, 2),
        tmin: jitter(21, 1),
      },
      (row) => row >= 180 && row < 222,
    );
    expect([monsoon, recordBetween(monsoon, 0, monsoon.dates[365])].flatMap(stretchesOf)).toEqual([]);
  });
});

it('fill says what it set aside, and has the error that it has with empty cells', async () => {
  const whole = without(at(47, 2018), 'cloud');
  const gappy = blank(whole, 'radiation', isInside);
  const options = { models: ['angstrom-prescott', 'hargreaves'] };
  const { result, said } = await withNotes((own) =>
    fill(dataOf(broken(gappy, 'sunshine', () => 0)), { ...own, ...options }),
  );
  const empty = rmseOfFilled(await fill(dataOf(blank(gappy, 'sunshine', isInside)), options), whole);
  expect(rmseOfFilled(result, whole) / empty).toBeCloseTo(1, 1);
  expect(said).toMatch(/SIM1: Set aside 36\d sunshine values from 2019-05-1\d to 2020-05-1\d: sunshine stays at 0/);
});

it('a month of sunshine in minutes does not stop a fill, unless every value is to be kept', async () => {
  const isInMinutes = (row) => row >= 516 && row < 546;
  const minutes = blank(
    broken(without(at(47, 2018), 'cloud'), 'sunshine', (hours) => 60 * hours, isInMinutes),
    'radiation',
    isInside,
  );
  const { said } = await withNotes((own) => fill(dataOf(minutes), { ...own, models: ['hargreaves'] }));
  expect(said).toMatch(/values of sunshine are far too high.*set aside/);
  await expect(fit({ data: dataOf(minutes), qc: false }, { model: 'hargreaves' })).rejects.toThrow(/another unit/);
});
