import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isoDate } from '../../src/data/calendar.js';
import { recordBetween } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { weightsFor } from '../../src/features/neighbours/agreement.js';
import { fill, fit, predict, run } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { suitableModels } from '../../src/workflows/design.js';
import { heliobench, parseCsv } from '../support/command.js';
import { filledRows, mean, rmseOfFilled } from '../support/errors.js';
import { withNotes } from '../support/notes.js';
import { date } from '../support/records.js';
import { blank, DATA_FLAGS, dataOf, onDisk, region, without } from '../support/simulated.js';

const stations = region(4).map((record) => without(record, 'sunshine', 'cloud', 'rh'));
const [first, second, third, fourth] = stations;
const split = { train: 2019, test: 2020 };
const WITH_AND_WITHOUT = [
  { model: 'linear', label: 'with', neighbours: true },
  { model: 'linear', label: 'without' },
  'nearby',
];
const moved = (record, change) => ({ ...record, station: { ...record.station, ...change } });

async function scores(records, keys = {}) {
  const { metrics, record } = await run({ data: dataOf(...records), split, models: WITH_AND_WITHOUT, ...keys });
  const own = metrics.filter(({ station }) => station === first.station.id);
  return { ...Object.fromEntries(own.map(({ model, rmse }) => [model, rmse])), n: own[0]?.n, record };
}

it('optimal weights solve a worked example, and two stations at one place count as one', () => {
  // With the ridge of 0.03: [1.03 0.5; 0.5 1.03] w = [0.8, 0.6].
  expect([
    ...weightsFor(
      [0, 1],
      [0.8, 0.6],
      [
        [1, 0.5],
        [0.5, 1],
      ],
    ).optimal,
  ]).toEqual([0.524 / 0.8109, 0.218 / 0.8109].map((value) => expect.closeTo(value, 9)));
  const [a, b, c] = weightsFor(
    [0, 1, 2],
    [0.7, 0.7, 0.7],
    [
      [1, 0.98, 0.3],
      [0.98, 1, 0.3],
      [0.3, 0.3, 1],
    ],
  ).optimal;
  expect(a + b).toBeCloseTo(c, 1);
});

describe('neighbours', () => {
  it.each([
    ['later years', {}],
    ['a pooled fit', { scope: 'pooled' }],
    ['a station that was left out', { split: { kind: 'leave-one-station-out' } }],
    ['monthly means', { resolution: 'monthly', scope: 'pooled' }],
  ])('lower the error on %s', async (_, keys) => {
    const found = await scores(stations, keys);
    expect(Math.max(found.with, found.nearby)).toBeLessThan(0.6 * found.without);
  });

  it('that come and go cost no rows, and days without any fall back on the weather', async () => {
    const ragged = [
      first,
      recordBetween(second, date('2019-03-01'), date('2020-05-01')),
      blank(third, 'radiation', (row) => row % 3 === 0 || row > 600),
    ];
    const found = await scores(ragged);
    expect([found.n, found.with < 0.85 * found.without]).toEqual([366, true]);
  });

  it('count by how well they have agreed, not only by distance', async () => {
    const stranger = { ...region(1, { seed: 9 })[0], station: { ...second.station, longitude: 8.01 } };
    const [mixed, alone] = [await scores([first, stranger, third]), await scores([first, third])];
    expect(mixed.nearby).toBeLessThan(1.1 * alone.nearby);
  });

  it('leave out the same record under another id', async () => {
    const twin = moved(first, { id: 'TWIN', longitude: 8.01 });
    for (const keys of [{}, { split: { kind: 'leave-one-station-out' } }]) {
      const [withTwin, plain] = [await scores([...stations, twin], keys), await scores(stations, keys)];
      expect(withTwin.nearby).toBeCloseTo(plain.nearby, 1);
      expect(withTwin.with).toBeGreaterThan(0.9 * plain.with);
      expect(withTwin.record.notes.join()).toMatch(/same radiation record has two ids \(SIM2 = TWIN\)/);
    }
  });

  it('need longitudes, and say so', async () => {
    const { record } = await scores(stations.map((one) => moved(one, { longitude: undefined })));
    expect(new Set(record.problems.map(({ reason }) => reason))).toEqual(
      new Set(['neighbours need the longitude of each station']),
    );
  });

  it('join a run only with --neighbours', async () => {
    const { folder: cwd, data } = onDisk([first, second]);
    const joins = async (neighbours) => (await suitableModels(nodePlatform, { data, neighbours })).includes('nearby');
    expect([await joins(undefined), await joins(true)]).toEqual([false, true]);
    await heliobench(['run', ...DATA_FLAGS, '--models', 'linear', '--neighbours', '--out', 'out', '--no-report'], {
      cwd,
    });
    expect(readFileSync(join(cwd, 'out/run.json'), 'utf8')).toMatch(/nearby_clearness/);
  });
});

describe('a saved model with neighbours', () => {
  const experiment = { data: dataOf(...stations), split, scope: 'pooled', models: WITH_AND_WITHOUT.slice(0, 1) };
  const saved = async () => JSON.parse(JSON.stringify(await fit(experiment, { model: 'with', train: 2019 })));
  const estimates = (rows) =>
    rows.filter(({ station, date }) => station === 'SIM2' && date >= '2020').map((row) => row.estimated);

  it("gives the estimates of the run, and never looks at the station's own radiation", async () => {
    const { predictions } = await run(experiment, { predictions: true });
    const rows = await predict(await saved(), dataOf(without(first, 'radiation'), second, third, fourth));
    const differences = estimates(rows).map((value, at) => Math.abs(value - estimates(predictions)[at]));
    expect([differences.length, mean(differences)]).toEqual([366, expect.closeTo(0, 6)]);
  });

  it('warns where the files lack the neighbours', async () => {
    const model = await saved();
    const { said } = await withNotes((options) => predict(model, dataOf(first), options));
    expect(said).toMatch(/SIM2: the data lacks its neighbours SIM3.*\n.*no neighbour has radiation on 731 rows/);
  });
});

describe('fill', () => {
  const gappy = blank(first, 'radiation', (row) => row >= 120 && row < 240);

  it('uses neighbours unless told not to, and validates on stretches', async () => {
    const data = dataOf(gappy, second, third);
    const { result, said } = await withNotes((options) => fill(data, options));
    expect(rmseOfFilled(result, first)).toBeLessThan(
      0.6 * rmseOfFilled(await fill(data, { neighbours: false }), first),
    );
    expect(said).toMatch(/neighbours.*held-out stretches of 40 days/);
  });

  it('fills a station that has only a position', async () => {
    const { data } = onDisk([recordBetween(first, 0, 0), second, third, fourth]);
    const csv = await fill({ ...data, select: stations.map(({ station }) => station.id) });
    expect(filledRows(csv, first).map((row) => row.date)).toEqual(Array.from(first.dates, (day) => isoDate(day)));
    expect(rmseOfFilled(csv, first)).toBeLessThan(0.12 * mean([...variable(first, 'radiation')]));
  });

  it('does without a neighbour that has the same gap', async () => {
    const hidden = blank(second, 'radiation', (row) => row >= 120 && row < 240);
    const [informed, alone] = await Promise.all(
      [true, false].map((neighbours) => fill(dataOf(gappy, hidden), { neighbours, models: ['linear'] })),
    );
    expect(parseCsv(informed)).toEqual(parseCsv(alone));
  });
});
