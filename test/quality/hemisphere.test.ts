import { describe, expect, it } from 'vitest';
import { recordBetween } from '../../src/data/dataset.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { fill, fit, predict } from '../../src/index.js';
import { checkQuality } from '../../src/quality/check.js';
import { findingNotes } from '../../src/quality/finding.js';
import { withNotes } from '../support/notes.js';
import { date } from '../support/records.js';
import { dataOf, network, withColumn, without } from '../support/simulated.js';

const at = (latitude) => network({ stations: 1, firstYear: 2019, latitudes: [latitude, latitude] })[0];
const mirrored = (record) => ({ ...record, station: { ...record.station, latitude: -record.station.latitude } });
const only = (record, ...names) => ({
  ...record,
  columns: new Map(names.map((name) => [name, record.columns.get(name)])),
});
const blamed = (record) =>
  checkQuality([record])
    .findings.filter(({ kind }) => kind === 'wrong-hemisphere')
    .map(({ variable }) => variable);

describe.each([47, -34, 26])('without radiation, at latitude %d', (latitude) => {
  const record = at(latitude);
  const weather = only(record, 'tmax', 'tmin');
  it.each([
    ['temperatures', weather, 'tmin'],
    ['monthly temperatures', monthlyMeans(weather), 'tmin'],
    ['half a year of temperatures', recordBetween(weather, date('2019-02-01'), date('2019-08-01')), 'tmin'],
    ['sunshine', only(record, 'sunshine'), 'sunshine'],
  ])('%s show the wrong sign, and pass the right one', (_, own, variable) => {
    expect([blamed(own), blamed(mirrored(own))]).toEqual([[], [variable]]);
  });
});

it('says nothing in the tropics, where a rainy summer can be the cool season', () => {
  const coolSummer = withColumn(
    only(at(10), 'tmin'),
    'tmin',
    (_, row) => 22 + 3 * Math.cos((2 * Math.PI * (row - 10)) / 365),
  );
  expect(blamed(coolSummer)).toEqual([]);
});

it('is the one warning of its station, and offers the other latitude', () => {
  const [warning, summary] = findingNotes(checkQuality([mirrored(at(-47))]).findings);
  expect(warning).toMatchObject({ code: 'wrong-hemisphere', remedies: [{ option: 'latitude', value: -47 }] });
  expect(summary.code).toBe('quality-summary');
});

it('is told by the verbs that take a station without radiation', async () => {
  const record = at(-40);
  const data = dataOf(mirrored(without(record, 'radiation', 'sunshine')));
  const saved = await fit({ data: dataOf(record) }, { model: 'hargreaves' });
  for (const verb of [(options) => fill(data, options), (options) => predict(saved, data, options)])
    expect((await withNotes(verb)).said).toMatch(/latitude 40 may have the wrong sign/);
});
