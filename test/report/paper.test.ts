// The shape of the report, and the tables that a reviewer asks for. Expected values are worked out from the stored files.
import { describe, expect, it } from 'vitest';
import { variable } from '../../src/data/derived.js';
import { buildReport } from '../../src/report/build-report.js';
import { blocksOf } from '../../src/report/document.js';
import { reportOf, resultsOf } from '../support/reporting.js';
import { network, without } from '../support/simulated.js';

const close = (value) => expect.closeTo(value, 9);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const rms = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)));
const withModel = (results, label, change) => ({
  ...results,
  record: {
    ...results.record,
    models: results.record.models.map((model) => (model.label === label ? { ...model, ...change } : model)),
  },
});
const rmseOf = ({ metrics }, label) => metrics.find(({ model, station }) => model === label && station === 'ALL').rmse;

async function predictionsOf(results, label) {
  const rows = [];
  await results.eachPrediction((row) => row.model === label && rows.push({ ...row }));
  return rows;
}

describe('six stations on both sides of the equator, where ten sunshine models lead', async () => {
  const dataset = network({ stations: 6, firstYear: 2019, latitudes: [-40, 50] });
  const sunshine = Array.from({ length: 10 }, (_, at) => ({
    label: `power-${at}`,
    formula: `K = a + b*s^${0.5 + at / 20}`,
  }));
  const results = await resultsOf(
    {
      split: { train: 2019, test: 2020 },
      models: [
        ...sunshine,
        'hargreaves',
        {
          label: 'capped',
          formula: 'K = a + b*sqrt(dt) + c*0.001*tmax',
          coefficients: { c: 1 },
          bounds: { b: [0, 0.01] },
        },
        { model: 'linear', label: 'linear-dt', inputs: ['dt', 'h0'] },
        { model: 'knn', label: 'knn-s', inputs: ['s', 'h0'], tune: { k: [3, 12, 40] } },
        { model: 'knn', label: 'memory', params: { weights: 'distance' } },
      ],
    },
    dataset,
  );
  const report = await reportOf(results);
  const idsIn = (sections, kind) => blocksOf({ sections }, kind).map(({ id }) => id);

  it('has the parts of a paper, few tables and figures, and the main question first', () => {
    const { sections, appendix } = report.whole;
    expect(sections.map(({ id }) => id)).toEqual(['answer', 'data', 'methods', 'results', 'limits', 'references']);
    expect(idsIn(sections, 'table')).toEqual([
      'like-for-like',
      'data-summary',
      'hyperparameters',
      'leading-models',
      'train-test',
      'station-coefficients',
    ]);
    expect(idsIn(sections, 'figure')[0]).toBe('like-for-like');
    expect(idsIn(sections, 'figure').length).toBeLessThanOrEqual(8);
    expect(JSON.stringify(sections)).not.toMatch(/GPI|Stone|polynomial/);
    expect(idsIn(appendix, 'table')).toEqual(
      expect.arrayContaining(['ranking', 'stone-t', 'by-season', 'by-sky', 'climate-years']),
    );
    expect(report.text('errors')).toMatch(/\(Tables S\d+ and S\d+; Figure 3\)/);
  });

  it('compares the best formula and the best learner with the same instruments, and says where they differ', () => {
    const best = sunshine.map(({ label }) => label).sort((a, b) => rmseOf(results, a) - rmseOf(results, b))[0];
    const [warm, sunny, all] = report.table('like-for-like');
    const gap = rmseOf(results, 'linear-dt') - rmseOf(results, 'hargreaves');
    expect(warm).toMatchObject({
      Instruments: 'temperature only',
      'Best formula': 'hargreaves',
      'Best learner': 'linear-dt',
      Difference: close(gap),
      'Like for like': 'yes',
    });
    expect(warm['Difference (%)']).toEqual(close((100 * gap) / rmseOf(results, 'hargreaves')));
    expect((warm['95% from'] + warm['95% to']) / 2).toEqual(close(gap));
    expect(sunny).toMatchObject({ 'Best formula': best, 'Best learner': 'knn-s', 'Like for like': 'yes' });
    expect(all).toMatchObject({ 'Best formula': best, 'Best learner': 'memory', 'Like for like': 'no' });
    expect(report.text('answer')).toMatch(/memory, has an RMSE[^\n]*not like for like: the formula uses sunshine only/);
  });

  it('keeps the temperature models in the tests', () => {
    for (const id of ['differences', 'wilcoxon'])
      expect(report.table(id).map(({ Model }) => Model)).toEqual(expect.arrayContaining(['hargreaves', 'linear-dt']));
  });

  it("says that Holm's correction cannot reach 5%, and uses it where it can", async () => {
    expect(report.text('limits')).toMatch(/6 stations and 10 models.*can never reach 5%.*need 9 stations/);
    expect(report.table('wilcoxon')[1]).not.toHaveProperty('Holm p');
    const two = await reportOf(results, { models: ['power-0', 'hargreaves'] });
    expect(two.table('wilcoxon')[1]['Holm p']).toEqual(close(2 / 2 ** 6));
    expect(two.text()).not.toContain('never reach');
  });

  it("breaks the errors down by the season of each station's hemisphere, and by sky", async () => {
    const rows = await predictionsOf(results, 'hargreaves');
    const isSouthern = (id) => results.stations.find((station) => station.id === id).latitude < 0;
    const errors = (isIn) => rows.filter(isIn).map(({ estimated, measured }) => estimated - measured);
    const winter = errors(({ station, month }) => (isSouthern(station) ? [6, 7, 8] : [12, 1, 2]).includes(month));
    const overcast = errors(({ measured, h0 }) => measured / h0 < 0.35);
    const rowOf = (id) => report.table(id).find(({ Model }) => Model === 'hargreaves');
    expect(rowOf('by-season')).toMatchObject({
      'RMSE winter': close(rms(winter)),
      'MBE winter': close(mean(winter)),
      'n winter': winter.length,
    });
    expect(rowOf('by-sky')).toMatchObject({ 'RMSE overcast': close(rms(overcast)), 'n overcast': overcast.length });
  });

  it('describes the data of each station', () => {
    const values = [...variable(dataset[2], 'tmax')];
    expect(report.table('data-summary')[2]).toMatchObject({
      ...{
        'Latitude (°N)': expect.closeTo(dataset[2].station.latitude, 4),
        Years: '2019-2020',
        'Days used': 731,
        'Set aside': 0,
      },
      ...{ 'tmax (°C) mean': expect.closeTo(mean(values), 4), 'tmax (°C) max': expect.closeTo(Math.max(...values), 4) },
    });
  });

  it('shows overfitting, the search, and what turned tuning off or changed the target', () => {
    expect(report.table('train-test').find(({ Model }) => Model === 'memory')).toMatchObject({
      'Training RMSE': close(0),
      'Test RMSE': rmseOf(results, 'memory'),
    });
    const chosen = [
      ...new Set(results.record.fits.filter(({ model }) => model === 'knn-s').map(({ params }) => params.k)),
    ].sort((a, b) => a - b);
    expect(report.table('hyperparameters').slice(1)).toMatchObject([
      {
        Model: 'knn-s',
        Inputs: 's, h0',
        Target: 'radiation',
        Searched: 'k 3, 12, 40',
        Chosen: `k ${chosen.join(', ')}`,
      },
      { Model: 'memory', Target: 'K', Searched: 'tuning was off', Fixed: expect.stringContaining('weights distance') },
    ]);
    expect(report.text('methods')).toMatch(
      /Tuning was off for memory.*inputs of linear-dt and knn-s were given, the target was radiation, not K/,
    );
  });

  it('has the coefficients at every station, and marks one on a bound but not one that was given', async () => {
    const stored = results.coefficients.filter(
      ({ model, coefficient }) => model === 'hargreaves' && coefficient === 'b',
    );
    expect(report.table('station-coefficients').filter(({ Model }) => Model === 'hargreaves')).toMatchObject(
      stored.map(({ station, value, std_error }) => ({
        Station: station,
        b: value,
        'SE b': std_error,
        'On a bound': '',
      })),
    );
    const capped = await reportOf(results, { models: 'capped' });
    expect(capped.table('station-coefficients')[0]).toMatchObject({ b: 0.01, c: 1, 'On a bound': 'b' });
    expect(
      blocksOf(capped.whole, 'table')
        .find(({ id }) => id === 'station-coefficients')
        .rows[0].slice(-2),
    ).toEqual(['0.01*', '1']);
  });

  it('gives a model the same colour in every figure', () => {
    const colour = /class="points" [^>]*stroke="(#\w+)"|stroke="(#\w+)"[^>]*class="points"/
      .exec(report.figure('scatter'))
      .slice(1)
      .join('');
    const firstBar = /aria-label="bar".*?fill="(#\w+)"/.exec(report.figure('score-rmse'))[1];
    expect(firstBar).toBe(colour);
    for (const id of ['like-for-like', 'rmse-by-month', 'taylor', 'error-boxes', 'daily'])
      expect(report.figure(id), id).toContain(colour);
    expect(
      new Set(
        report
          .figure('score-rmse')
          .match(/<rect[^>]*fill="#\w+"/g)
          .map((bar) => bar.slice(-8)),
      ).size,
    ).toBe(10);
  });

  it('follows the settings, and names a choice that does not exist', async () => {
    const chosen = await reportOf(results, {
      models: 'power-0, hargreaves',
      scores: ['t', 'gpi'],
      sections: ['climate'],
      station_model: 'hargreaves',
    });
    expect(chosen.table('leading-models').map(Object.keys)).toEqual(
      new Array(2).fill(['Rank', 'Model', 't', 'GPI', 'Instruments']),
    );
    expect(idsIn(chosen.whole.sections, 'figure')).toEqual(expect.arrayContaining(['like-for-like', 'climate-trend']));
    expect(chosen.text('answer')).toContain('shows 2 of the 15 models');
    expect(chosen.table('stations')[0].RMSE).toBe(results.metrics.find(({ model }) => model === 'hargreaves').rmse);
    const { sections, appendix } = await buildReport(results, { models: 'hargreaves', sections: 'data' });
    expect([sections.map(({ id }) => id), appendix[0].id]).toEqual([['data'], 'answer']);
    await expect(reportOf(results, { sections: 'climat' })).rejects.toThrow('Did you mean "climate"');
    await expect(reportOf(results, { models: ['hargreave'] })).rejects.toThrow('Did you mean "hargreaves"');
    await expect(reportOf(results, { scores: 'rsme' })).rejects.toThrow('Did you mean "rmse"');
  });

  it('shows a model that was pretrained on test rows apart', async () => {
    const [{ Model: best }] = report.table('ranking');
    const apart = await reportOf(
      withModel(results, best, { seenInPretraining: [{ split: 'test', stations: ['SIM2'] }] }),
    );
    expect(apart.table('ranking').map(({ Model }) => Model)).not.toContain(best);
    expect(apart.table('pretrained-apart')).toMatchObject([
      { Model: best, RMSE: rmseOf(results, best), 'Test stations in its pretraining': 'SIM2' },
    ]);
    expect(apart.table('leading-models').at(-1)).toMatchObject({ Rank: undefined, Model: best });
    expect(apart.text('answer')).toContain(`${best} is shown apart`);
  });

  it('says which program made a result, and doubts estimates from a file only where they are too close', async () => {
    const origin = { command: ['python3', 'my model.py'], sha256: 'ab'.repeat(32) };
    const outside = withModel(
      withModel(results, 'knn-s', { origin, capabilities: [], givenParams: { depth: 4 } }),
      'power-0',
      {
        ...{ origin: { file: 'lstm.csv' }, capabilities: ['trained-outside'], formula: undefined, measures: [] },
      },
    );
    const honest = await reportOf(outside);
    expect(honest.text('methods')).toMatch(
      /power-0 were read from lstm.csv.*knn-s is the program "python3 "my model.py"" \(SHA-256 abab.*depth 4/,
    );
    expect(honest.text('answer')).toContain('could not check how they were trained');
    expect(honest.text('answer')).not.toContain('too close');
    expect(JSON.stringify(honest.table('like-for-like'))).toMatch(/^(?!.*power-0).*knn-s/);
    const leaked = (change) =>
      outside.metrics.map((row) => (row.model === 'power-0' && row.station === 'SIM3' ? { ...row, ...change } : row));
    for (const change of [{ rrmse: 1 }, { r2: 0.9999 }])
      expect((await reportOf({ ...outside, metrics: leaked(change) }, { models: 'power-0' })).text('answer')).toContain(
        'too close to the measurements to be true at SIM3 ',
      );
  });

  it('ranks a repeated model by its mean, and widens its test by the spread', async () => {
    const repeats = [1, 3, 5].flatMap((factor, at) =>
      results.metrics
        .filter(({ model }) => model === 'knn-s')
        .map((row) => ({ ...row, repeat: at + 1, rmse: factor * row.rmse })),
    );
    const [once, repeated] = [rmseOf(results, 'knn-s'), await reportOf({ ...results, repeats })];
    const row = repeated.table('leading-models').find(({ Model }) => Model === 'knn-s');
    expect(row).toMatchObject({ RMSE: close(3 * once), 'SD of RMSE': close(2 * once) });
    expect(row.Rank).toBeGreaterThan(report.table('leading-models').find(({ Model }) => Model === 'knn-s').Rank);
    const sunny = repeated.table('like-for-like').find((own) => own['Best learner'] === 'knn-s');
    expect((sunny['95% to'] - sunny['95% from']) / 2).toBeCloseTo((4.303 * 2 * once) / Math.sqrt(3), 1);
  });

  it('draws the Shapley values of the best learner, within eight figures', async () => {
    const shapley = [-1, 0, 2].flatMap((value, day) =>
      [
        ['s', 3],
        ['h0', -1],
      ].map(([input, weight]) => ({
        model: 'knn-s',
        split: 'test',
        fold: '1',
        station: 'SIM1',
        date: `2020-01-0${day + 1}`,
        input,
        value,
        shapley: weight * value,
      })),
    );
    const explanations = [{ model: 'knn-s', split: 'test', background: 12, shownAs: { h0: 'daylength' } }];
    const explained = await reportOf({ ...results, shapley, record: { ...results.record, explanations } });
    expect(explained.figure('shapley-dependence')).toMatch(/Relative sunshine.*Day length \(h\)/);
    expect(explained.table('shapley-importance').map(Object.values)).toEqual([
      ['knn-s', 's', 3, 3],
      ['knn-s', 'h0', 1, 3],
    ]);
    const figures = idsIn(explained.whole.sections, 'figure');
    expect([figures.length, figures.slice(-3)]).toEqual([
      8,
      ['shapley-importance', 'shapley-beeswarm', 'shapley-dependence'],
    ]);
  });
});

it('on an uneven network, a formula and a learner are compared at the stations that both have', async () => {
  const dataset = network({ stations: 3 }).map((record, at) => (at === 0 ? without(record, 'sunshine') : record));
  const results = await resultsOf(
    { models: ['hargreaves', 'linear'], input_sets: { warm: ['tmax', 'tmin'], both: ['tmax', 'tmin', 'sunshine'] } },
    dataset,
  );
  const report = await reportOf(results);
  const shared = (await predictionsOf(results, 'hargreaves')).filter(({ station }) => station !== 'SIM1');
  const [warm, both] = report.table('like-for-like');
  expect(warm).toMatchObject({ Stations: 3, 'RMSE of the formula': close(rmseOf(results, 'hargreaves')) });
  expect(both).toMatchObject({
    Stations: 2,
    'RMSE of the formula': close(rms(shared.map((row) => row.estimated - row.measured))),
  });
  expect((both['95% from'] + both['95% to']) / 2).toEqual(close(both.Difference));
  for (const topic of ['answer', 'methods', 'ranking', 'input-sets'])
    expect(report.text(topic), topic).toContain(
      'With the set "warm", linear estimated K from dt, tmax, h0 and sin(2*pi*doy/365).',
    );
});
