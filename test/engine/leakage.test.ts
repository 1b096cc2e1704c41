import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isoDate } from '../../src/data/calendar.js';
import { recordBetween } from '../../src/data/dataset.js';
import { SPLIT_KINDS } from '../../src/evaluation/splits.js';
import { fill, fit, run } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { blank, dataOf, region, withColumn } from '../support/simulated.js';

/**
 * A model that fails when it must estimate a row that it was trained on, or with `dates` that date at any station. The run
 * also asks it for its training errors, and does without them.
 */
const SPY = `
function keysOf(rows, dates) {
  const [year, doy, longitude] = ['year', 'doy', 'longitude'].map((name) => rows.column(name));
  return Array.from(year, (_, row) => [year[row], doy[row], dates || longitude[row]].join());
}
export default {
  id: 'spy', family: 'baseline', source: 'test', inputs: ['h0'], restore() {},
  parameters: { dates: { type: 'boolean', default: false }, k: { type: 'number', default: 0.5 } },
  fit(rows, { params: { dates, k } }) {
    const seen = new Set(keysOf(rows, dates));
    return {
      toJSON: () => null,
      predict(test) {
        if (keysOf(test, dates).some((key) => seen.has(key))) throw new Error('it has seen this row');
        return test.column('h0').map((h0) => k * h0);
      },
    };
  },
};`;
const plugins = [join(scratch({ 'spy.mjs': SPY }), 'spy.mjs')];
const STATIONS = region(4, { firstYear: 2017 });

const SPLITS = [
  { kind: 'train-test', train: '2017-2018', test: '2019-2020' },
  { kind: 'train-test', train: [2018, 2020], test: 2019 },
  { kind: 'train-test', test_stations: ['SIM2', 'SIM3'] },
  { kind: 'blocked-k-fold', folds: 3 },
  { kind: 'leave-one-year-out' },
  // One year of months is too few for a regression on the neighbours.
  { kind: 'rolling-origin', min_train_years: 2 },
  { kind: 'leave-one-station-out' },
  { kind: 'leave-one-month-out' },
  { kind: 'random' },
];
const isByStation = (split) => split.kind === 'leave-one-station-out' || 'test_stations' in split;

/** Late starts, early ends and a long gap at each station. The first always reaches into every year. */
const unevenRecords = fc
  .array(fc.record({ late: fc.nat(600), early: fc.nat(500), gap: fc.nat(900), days: fc.nat(150) }), {
    minLength: 4,
    maxLength: 4,
  })
  .map((cuts) =>
    STATIONS.map((record, at) => {
      const { late, early, gap, days } = cuts[at];
      const share = at === 0 ? 0.2 : 1;
      const cut = recordBetween(record, record.dates[0] + share * late, record.dates.at(-1) - share * early);
      return blank(cut, 'radiation', (row) => row >= gap && row < gap + days);
    }),
  );

const designs = SPLITS.flatMap((split) =>
  ['station', 'pooled'].flatMap((scope) => ['daily', 'monthly'].map((resolution) => ({ split, scope, resolution }))),
);
const failures = (problems) => problems.filter(({ kind }) => kind === 'failed').map(({ reason }) => reason);

it('the designs below cover every kind of split, and the spy notices a leak', async () => {
  expect(new Set([...SPLITS.map(({ kind }) => kind), 'in-sample'])).toEqual(new Set(SPLIT_KINDS));
  const { record } = await run({ data: dataOf(STATIONS[0]), plugins, split: { kind: 'in-sample' }, models: ['spy'] });
  expect(failures(record.problems)).toEqual(['it has seen this row']);
});

describe.each(designs)('on uneven records, with %j', (design) => {
  const runOn = (records, keys) =>
    run({ data: dataOf(...records), qc: false, ...design, ...keys }, { predictions: true, workers: 1 });

  it('no fit or inner fold is trained on a date that it estimates, and no row is scored twice', () =>
    fc.assert(
      fc.asyncProperty(unevenRecords, async (records) => {
        const spy = { model: 'spy', params: { dates: !isByStation(design.split) }, tune: { k: [0.4, 0.5] } };
        const { record, predictions } = await runOn(records, { plugins, models: [spy] });
        expect(failures(record.problems)).toEqual([]);
        expect(predictions.length).toBeGreaterThan(0);
        expect(new Set(predictions.map(({ station, date }) => station + date)).size).toBe(predictions.length);
      }),
      { numRuns: 2, endOnFailure: true },
    ));

  it("a fold's estimates do not depend on the radiation that they are scored on, not even through neighbours", () =>
    fc.assert(
      fc.asyncProperty(unevenRecords, fc.nat(), async (records, choice) => {
        const models = ['ogelman', 'climatology', 'nearby', { model: 'linear', neighbours: true }];
        const { predictions } = await runOn(records, { models });
        const scored = predictions.filter((row) => row.station === 'SIM2' && row.model === 'linear');
        const { fold } = scored[choice % scored.length];
        const isKept = (row) => row.fold === fold && (isByStation(design.split) || row.station === 'SIM2');
        const keyOf = (row) => `${row.model} ${row.station} ${row.date}`;
        const hidden = new Set(scored.filter((row) => row.fold === fold).map(({ date }) => date));
        const dimmed = withColumn(records[0], 'radiation', (value, row) =>
          hidden.has(isoDate(records[0].dates[row], design.resolution)) ? 0.6 * value : value,
        );
        const changed = (await runOn([dimmed, ...records.slice(1)], { models })).predictions;
        // Models that join stations may be cut at other dates than the others.
        const areCutAlike = design.split.kind !== 'blocked-k-fold' || design.scope === 'pooled';
        const isChecked = (row) => isKept(row) && (areCutAlike || ['nearby', 'linear'].includes(row.model));
        const [before, after] = [predictions, changed].map((rows) => rows.filter(isChecked));
        expect(after.map(({ measured }) => measured)).not.toEqual(before.map(({ measured }) => measured));
        expect(after.map((row) => `${keyOf(row)} ${row.estimated}`)).toEqual(
          before.map((row) => `${keyOf(row)} ${row.estimated}`),
        );
      }),
      { numRuns: 1, endOnFailure: true },
    ));
});

it.each(['station', 'pooled'])('fit validates and calibrates on rows that it held out, in the scope %s', (scope) =>
  fc.assert(
    fc.asyncProperty(unevenRecords, fc.constantFrom('daily', 'monthly'), async (records, resolution) => {
      const problems = [];
      const experiment = {
        data: dataOf(...records),
        plugins,
        scope,
        resolution,
        models: [{ model: 'spy', params: { dates: true } }],
      };
      const { fits } = await fit(experiment, {
        model: 'spy',
        workers: 1,
        onProblems: (some) => problems.push(...some),
      });
      expect(problems).toEqual([]);
      for (const { validation, training } of fits) expect(validation.rows).toBe(training.rows);
    }),
    { numRuns: 4, endOnFailure: true },
  ),
);

it('fill validates on rows that it held out, also at a station that learns from the others', () =>
  fc.assert(
    fc.asyncProperty(unevenRecords, async (records) => {
      const [problems, notes] = [[], []];
      const gappy = [
        blank(records[0], 'radiation', (row) => row % 50 < 5),
        records[1],
        blank(records[2], 'radiation', () => true),
      ];
      const options = { onProblems: (some) => problems.push(...some), onNote: (note) => notes.push(note) };
      await fill(dataOf(...gappy), { ...options, plugins, models: ['spy'], workers: 1 });
      expect(problems).toEqual([]);
      expect(notes.filter((note) => /spy filled .* validated RMSE/.test(note)).length).toBeGreaterThanOrEqual(2);
    }),
    { numRuns: 4, endOnFailure: true },
  ));
