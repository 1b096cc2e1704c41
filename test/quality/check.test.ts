import { expect, it } from 'vitest';
import { checkQuality } from '../../src/quality/check.js';
import { date, makeRecord } from '../support/records.js';
import { network, withColumn } from '../support/simulated.js';

const [record] = network({ stations: 1, firstYear: 2012, latitudes: [47, 47] });
const findings = (own) => checkQuality([own]).findings;
const rowOf = (iso) => date(iso) - record.dates[0];

it('finds nothing in sound data', () => expect(findings(record)).toEqual([]));

it('sets impossible values aside one by one, and leaves the original alone', () => {
  const columns = {
    radiation: [50, 20, 20],
    sunshine: [5, 20, 5],
    tmax: [20, 20, 1.2],
    tmin: [10, 10, 2.5],
    rh: [101, 150, 50],
  };
  const original = makeRecord(columns, { start: '2019-07-01' });
  const { dataset, findings: found } = checkQuality([original]);
  const gone = [...dataset[0].columns].map(([name, values]) => `${name} ${values.findIndex(Number.isNaN)}`);
  expect(gone).toEqual(['radiation 0', 'sunshine 1', 'tmax 2', 'tmin 2', 'rh 1']);
  expect(found.map(({ action, count }) => [action, count])).toEqual(new Array(5).fill(['set-aside', 1]));
  expect(original.columns.get('radiation')[0]).toBe(50);
});

it('leaves room for twilight in polar night', () => {
  expect(
    findings(makeRecord({ radiation: [0.1, 0], sunshine: [0, 0] }, { start: '2019-01-15', station: { latitude: 70 } })),
  ).toEqual([]);
});

it.each([
  [
    'swapped columns',
    {
      ...record,
      columns: new Map(record.columns).set('tmax', record.columns.get('tmin')).set('tmin', record.columns.get('tmax')),
    },
    /the columns look swapped/,
  ],
  ['a latitude with the wrong sign', { ...record, station: { ...record.station, latitude: -47 } }, /runs against h0/],
  [
    'a sensor that may be stuck',
    withColumn(record, 'tmin', (value, row) => (row >= 100 && row < 106 ? -4.5 : value)),
    /tmin stays at -4.5 °C for 6 rows from 2012-04-10/,
  ],
  [
    'a spike',
    withColumn(record, 'tmax', (value, row) => (row === 100 ? value + 35 : value)),
    /tmax value more than 18 °C.*2012-04-10/,
  ],
  ['drift', withColumn(record, 'radiation', (value, row) => value * (1 - row / 22_000)), /falls by 1\d%.*may drift/],
])('tells of %s', (_, changed, message) => expect(findings(changed)[0].message).toMatch(message));

it('dates a step of 10%', () => {
  const found = findings(
    withColumn(record, 'radiation', (value, row) => (row >= rowOf('2016-06-01') ? 0.9 * value : value)),
  );
  expect(found).toMatchObject([{ kind: 'step', action: 'flagged' }]);
  expect(Math.abs(date(found[0].from) - date('2016-06-01'))).toBeLessThan(45);
});
