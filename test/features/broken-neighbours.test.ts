import { describe, expect, it } from 'vitest';
import { variable } from '../../src/data/derived.js';
import { spanOfRows } from '../../src/evaluation/periods.js';
import { faultNotes } from '../../src/features/neighbours/fault-notes.js';
import { neighbours } from '../../src/features/neighbours/provider.js';
import { fill, fit, predict } from '../../src/index.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { rmseOfFilled } from '../support/errors.js';
import { withNotes } from '../support/notes.js';
import { blank, dataOf, network, withColumn, without } from '../support/simulated.js';

// Simulated stations 20 km apart, whose weather and radiation follow one sky.
const sky = without(network({ stations: 1, latitudes: [47, 47] })[0], 'sunshine', 'cloud');
const random = seededRandom(3);
const [target, ...others] = ['A', 'B', 'C'].map((id, at) => ({
  ...withColumn(sky, 'radiation', (value) => Number((value * (1 + 0.05 * normal(random))).toFixed(2))),
  station: { ...sky.station, id, longitude: 8 + 0.26 * at },
}));
const isInGap = (row) => row >= 470 && row < 570;
const gappy = blank(target, 'radiation', isInGap);

const broken = (record, change, isBroken = isInGap, names = ['radiation']) =>
  names.reduce(
    (own, name) => withColumn(own, name, (value, row) => (isBroken(row) ? change(variable(record, name), row) : value)),
    record,
  );
const late = (record, isBroken) =>
  broken(record, (values, row) => values[row - 1], isBroken, [...record.columns.keys()]);
const options = { models: ['linear'] };

describe('neighbours that are broken during the gap', () => {
  it.each([
    [/B and C are not used as neighbours of A from 2019-04.*one day late/, (record) => late(record)],
    [/C is not used as a neighbour from 2019-04-16 to 2019-07-24.*stuck/, (record) => broken(record, () => 14.5)],
    [
      /B is not used as a neighbour from 2019-04.*about 0.[45]\d? times/,
      (record) => broken(record, (values, row) => values[row] / 2),
    ],
    [/B.*not used.*does not follow/, (record) => broken(record, (values, row) => values[row - 365])],
  ])('cost no more than having none, and are named: %s', async (message, spoil) => {
    const alone = rmseOfFilled(await fill(dataOf(gappy), options), target);
    const { result, said } = await withNotes((own) =>
      fill(dataOf(gappy, ...others.map(spoil)), { ...own, ...options }),
    );
    expect(rmseOfFilled(result, target)).toBeLessThan(1.08 * alone);
    expect(said).toMatch(message);
  });

  it('leave a sound neighbour in use, and only the broken one is blamed', async () => {
    const records = [gappy, late(others[0]), others[1]];
    const [both, alone] = await Promise.all([records, [gappy]].map((own) => fill(dataOf(...own), options)));
    expect(rmseOfFilled(both, target)).toBeLessThan(0.7 * rmseOfFilled(alone, target));
    const whole = [target, ...records.slice(1)];
    expect(faultNotes(whole, whole).map(({ values }) => values.neighbours)).toEqual([['B']]);
  });

  it('are named by a saved model too', async () => {
    const saved = await fit({ data: dataOf(target, ...others), neighbours: true }, { model: 'linear' });
    const { said } = await withNotes((own) => predict(saved, dataOf(gappy, late(others[0]), others[1]), own));
    expect(said).toMatch(/B is not used as a neighbour of A/);
  });
});

it('two weeks in kWh are found and dated', () => {
  const spoilt = broken(
    others[0],
    (values, row) => values[row] / 3.6,
    (row) => row >= 520 && row < 534,
  );
  const [{ values }] = faultNotes([gappy], [gappy, spoilt]);
  expect(values).toMatchObject({
    kind: 'rescaled',
    from: expect.stringMatching(/2019-06-0[345]/),
    to: expect.stringMatching(/2019-06-(18|19|20)/),
  });
});

it('sound neighbours get no note', () => expect(faultNotes([gappy], [gappy, ...others])).toEqual([]));

it('a fault in the test days changes no input on the training days', () => {
  const rows = Int32Array.from({ length: 730 }, (_, row) => row);
  const inputsWith = (first) => {
    const dataset = [target, first, others[1]];
    const fitted = neighbours.fit({ dataset, train: dataset.map((record) => spanOfRows(record, rows)) }, [
      'tmax',
      'tmin',
    ]);
    return variable(fitted.extend(target), 'nearby_estimate');
  };
  const [sound, spoilt] = [
    others[0],
    broken(
      others[0],
      (values, row) => values[row] / 3.6,
      (row) => row >= 730,
    ),
  ].map(inputsWith);
  expect(spoilt.subarray(0, 730)).toEqual(sound.subarray(0, 730));
  expect(spoilt.subarray(730)).not.toEqual(sound.subarray(730));
});
