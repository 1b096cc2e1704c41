import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { recordBetween } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { fit, models, predict, read, run } from '../../src/index.js';
import { readCsv, scratch } from '../support/command.js';
import { date } from '../support/records.js';
import { network, onDisk, withColumn, without } from '../support/simulated.js';

const split = { train: '2018-2019', test: 2020 };
const AP = 'angstrom-prescott';

async function predictions(dataset, keys) {
  const out = join(scratch(), 'out');
  const result = await run({ data: onDisk(dataset).data, split, ...keys }, { out, report: false });
  return { ...result, rows: readCsv(out, 'predictions.csv') };
}

const dimmed = (record, isDimmed) =>
  withColumn(record, 'radiation', (value, row) => (isDimmed(record.dates[row]) ? 0.6 * value : value));
const estimatesOf = (rows) =>
  rows.map(({ model, station, date: day, estimated }) => `${model} ${station} ${day} ${estimated}`);

describe('every model', () => {
  const dataset = network({ stations: 1, firstYear: 2019 }).map((record) =>
    withColumn(
      record,
      'satellite',
      (_, row) => variable(record, 'h0')[row] * (0.7 - 0.05 * variable(record, 'cloud')[row]),
    ),
  );
  const keys = { split: { train: 2019, test: 2020 } };
  const ids = async () => (await models()).map(({ id }) => id).filter((id) => id !== 'nearby');
  let plain = null;
  const first = () => {
    plain ??= predictions(dataset, keys);
    return plain;
  };

  it('is blind to the radiation of the test years', async () => {
    const { rows, rankings } = await first();
    const changed = await predictions(
      dataset.map((record) => dimmed(record, (day) => day >= date('2020-01-01'))),
      keys,
    );
    expect(rankings[0].ranked.map(({ model }) => model).sort()).toEqual((await ids()).sort());
    expect(changed.rows[0].measured).not.toBe(rows[0].measured);
    expect(estimatesOf(changed.rows)).toEqual(estimatesOf(rows));
  });

  it('gives the same estimates when it is saved and loaded', async () => {
    const { rows } = await first();
    const { data, folder } = onDisk(dataset);
    const out = join(folder, 'model.json');
    for (const id of await ids()) {
      await fit({ data }, { model: id, train: 2019, out });
      const applied = (await predict(out, data)).filter((row) => row.date >= '2020').map(({ estimated }) => estimated);
      expect(applied, id).toEqual(rows.filter(({ model }) => model === id).map(({ estimated }) => Number(estimated)));
    }
  });
});

describe('splits', () => {
  const foldsOf = async (own, dataset = network()) => {
    const { rows } = await predictions(dataset, { split: own, models: [AP] });
    return Object.entries(
      rows.reduce((counts, { fold }) => Object.assign(counts, { [fold]: (counts[fold] ?? 0) + 1 }), {}),
    ).map((pair) => pair.join(':'));
  };

  it.each([
    [{ kind: 'in-sample', years: [2018, 2020] }, ['1:1462']],
    [{ kind: 'leave-one-year-out' }, ['2018:730', '2019:730', '2020:732']],
    [{ kind: 'rolling-origin' }, ['2019:730', '2020:732']],
    [{ kind: 'blocked-k-fold', folds: 2, years: 2020 }, ['1:366', '2:366']],
    [{ kind: 'leave-one-station-out', years: 2019 }, ['SIM1:365', 'SIM2:365']],
    [{ kind: 'random', test_share: 0.25, years: 2019 }, ['1:182']],
    [{ train_stations: ['SIM1'], test_stations: ['SIM2'] }, ['1:1096']],
  ])('%j tests each row once', async (own, expected) => expect(await foldsOf(own)).toEqual(expected));

  it('no radiation of a left-out station reaches its estimates', async () => {
    const dataset = network({ stations: 3, firstYear: 2020 });
    const keys = { split: { kind: 'leave-one-station-out' }, models: [AP, 'climatology', 'knn', 'discover'] };
    const [a, b] = [
      await predictions(dataset, keys),
      await predictions([dimmed(dataset[0], () => true), ...dataset.slice(1)], keys),
    ];
    const at = ({ rows }, id) => estimatesOf(rows.filter(({ station }) => station === id));
    expect(at(b, 'SIM1')).toEqual(at(a, 'SIM1'));
    expect(at(b, 'SIM2')).not.toEqual(at(a, 'SIM2'));
  });

  it('a short record is cut into blocks, and that is announced', async () => {
    const short = network().map((record) => recordBetween(record, date('2019-09-01'), date('2021-01-01')));
    const { record } = await predictions(short, { split: undefined, models: [AP] });
    expect([record.splits[0].kind, record.notes]).toEqual([
      'blocked-k-fold',
      [expect.stringMatching(/under two whole years/)],
    ]);
  });
});

describe('scoring', () => {
  const rareCloud = () => {
    const [first, second] = network();
    return [withColumn(first, 'cloud', (value, row) => (row % 4 === 0 ? value : Number.NaN)), without(second, 'cloud')];
  };

  it('uses the rows that all models share, says what that cost, and ranks a partial model apart', async () => {
    const { metrics, record, rankings } = await predictions(rareCloud(), { models: [AP, 'black'] });
    expect(metrics.map(({ model, station, n }) => `${model} ${station} ${n}`)).toEqual([
      `${AP} SIM1 91`,
      `${AP} SIM2 366`,
      `${AP} ALL 457`,
      'black SIM1 91',
    ]);
    expect(record.lostRows).toMatchObject([
      { station: 'SIM1', lost: 275, causes: [{ input: 'cloud', rows: 275, models: ['black'] }] },
    ]);
    expect(record.problems).toMatchObject([{ model: 'black', station: 'SIM2', kind: 'skipped', reason: 'no cloud' }]);
    expect(rankings[0].apart).toMatchObject([{ model: 'black', stations: ['SIM1'], rival: { model: AP } }]);
  });

  it('leaves a rare input out where no models are named', async () => {
    const dataset = rareCloud()
      .slice(0, 1)
      .map((record) => without(recordBetween(record, date('2020-01-01'), date('2020-04-01')), 'sunshine'));
    const { record, metrics } = await predictions(dataset, { split: { kind: 'in-sample' } });
    expect(record.notes.join()).toMatch(/Left out \(too little cloud\): supit-van-kappel/);
    expect(new Set(metrics.map(({ n }) => n))).toEqual(new Set([91]));
  });

  it.each(['station', 'pooled'])(
    'a learner keeps sunshine that began late in training, in the scope %s',
    async (scope) => {
      const late = network().map((record) =>
        withColumn(record, 'sunshine', (value, row) => (record.dates[row] < date('2019-01-01') ? Number.NaN : value)),
      );
      const { record } = await predictions(late, { scope, models: ['linear'] });
      expect(record.models[0].inputs).toContain('s');
    },
  );

  it('a learner that must do without sunshine says so', async () => {
    const [first, second] = network();
    const { record } = await predictions([first, without(second, 'sunshine')], { scope: 'pooled', models: ['linear'] });
    expect(record.models[0].inputs).not.toContain('s');
    expect(record.notes.join()).toMatch(/linear did without sunshine/);
  });

  it('gives 0 in polar night, and no NaN', async () => {
    const { rows, metrics } = await predictions(network({ stations: 1, latitudes: [70, 70] }), {
      models: [AP, 'garcia', 'goodin', 'knn', { model: AP, label: 'monthly', by: 'month' }],
    });
    expect(rows.filter((row) => row.date === '2020-01-15').map(({ estimated, h0 }) => [estimated, h0])).toEqual(
      new Array(5).fill(['0', '0']),
    );
    expect(metrics.filter(({ n, nse }) => !(n === 366 && nse > 0.5))).toEqual([]);
  });

  it('never trains on or scores modelled radiation', async () => {
    const [record] = network();
    const isModelled = (row) => row % 2 === 0;
    const radiation = record.columns.get('radiation');
    const measured = withColumn(record, 'radiation', (value, row) => (isModelled(row) ? Number.NaN : value));
    const rows = Array.from(radiation, (value, row) => ({
      date: new Date(86_400_000 * record.dates[row]),
      radiation: isModelled(row) ? 1 : value,
      sunshine: record.columns.get('sunshine')[row],
      radiation_source: isModelled(row) ? 'satellite' : 'measured',
    }));
    const inMemory = await run({ data: { rows, latitude: record.station.latitude }, split, models: [AP] });
    expect(inMemory.metrics[1]).toEqual((await predictions([measured], { models: [AP] })).metrics[1]);
  });
});

describe('formulas in an experiment', () => {
  it('are fitted, applied, fitted by season, or skipped with the reason', async () => {
    const [record] = network();
    const exact = withColumn(
      withColumn(record, 'haze', (_, row) => row % 7),
      'radiation',
      (_, row) => variable(record, 'h0')[row] * (0.2 + 0.5 * variable(record, 's')[row] + 0.01 * (row % 7)),
    );
    const {
      coefficients,
      metrics,
      record: run,
    } = await predictions([exact], {
      models: [
        { label: 'mine', formula: 'K = a + b*s + c*haze' },
        { label: 'curved', formula: 'H = h0*(a + b*s^d + c*haze)' },
        { label: 'given', formula: 'K = a + b*s + c*haze', coefficients: { a: 0.2, b: 0.5, c: 0.01 } },
        { label: 'seasonal', model: AP, by: 'season' },
        { label: 'flat', formula: 'K = a + b*altitude' },
      ],
    });
    const of = (label) => coefficients.filter(({ model }) => model === label);
    expect(of('curved').map(({ value }) => value)).toEqual(
      [0.2, 0.5, 0.01, 1].map((value) => expect.closeTo(value, 5)),
    );
    expect(of('given').map(({ std_error }) => std_error)).toEqual([null, null, null]);
    expect(of('seasonal').map(({ coefficient }) => coefficient)).toContain('b_summer');
    for (const label of ['mine', 'given']) expect(metrics.find(({ model }) => model === label).rmse).toBeLessThan(1e-9);
    expect(run.problems).toMatchObject([
      { model: 'flat', kind: 'skipped', reason: expect.stringMatching(/coefficient b cannot be determined/) },
    ]);
  });

  it('clip to h0 unless told not to', async () => {
    const { rows } = await predictions(network({ stations: 1 }), {
      models: [{ formula: 'K = 2' }, { label: 'free', formula: 'K = 2', clip: false }],
    });
    expect([rows[0].estimated / rows[0].h0, rows[366].estimated / rows[366].h0]).toEqual([1, 2]);
  });
});

it('a search takes ranges, and the resolved experiment runs again as it stands', async () => {
  const { record, metrics, out } = await predictions(network(), {
    models: [{ model: 'knn', inputs: ['h0', 'sqrt(s)', 'mean(dt, 5)'], tune: { k: { from: 1, to: 9, step: 4 } } }],
  });
  expect(record.fits[0].search).toMatchObject({ candidates: 3, folds: 2 });
  expect(record.importance[0].rises.map(({ instrument }) => instrument)).toEqual(['sunshine', 'temperature']);
  expect((await run(JSON.parse(readFileSync(join(out, 'run.json'), 'utf8')).experiment)).metrics).toEqual(metrics);
});

it('a fit that would take hours is announced before it starts', async () => {
  const stopper = new AbortController();
  const notes = [];
  const onNote = (note, { code }) => code === 'slow-fit' && notes.push(note) && stopper.abort();
  const models = [{ model: 'epsilon-svr', inputs: ['s'], params: { cost: 1e8, gamma: 100 } }];
  await expect(run({ data: onDisk().data, split, models }, { onNote, signal: stopper.signal })).rejects.toThrow(
    /abort/,
  );
  expect(notes).toEqual([expect.stringMatching(/may take \d+ hours.*lower cost/)]);
});

it('a random split tests all stations on the same dates, which the seed chooses', async () => {
  const datesAt = async (seed, id) => {
    const { rows } = await predictions(network(), { seed, split: { kind: 'random' }, models: [AP] });
    return rows.filter(({ station }) => station === id).map((row) => row.date);
  };
  const dates = await datesAt(1, 'SIM1');
  expect([dates.length, await datesAt(1, 'SIM2')]).toEqual([219, dates]);
  expect(await datesAt(2, 'SIM1')).not.toEqual(dates);
});

it('the rows that read gives can be run, and the predictions are those of the file', async () => {
  const { rows, stations } = await read(onDisk().data);
  const result = await run({ data: { rows, stations }, split, models: [AP] }, { predictions: true });
  const written = (await predictions(network(), { models: [AP] })).rows;
  expect(estimatesOf(result.predictions)).toEqual(estimatesOf(written));
  expect(written).toHaveLength(732);
});
