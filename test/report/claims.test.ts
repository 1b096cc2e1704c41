import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { dateOf, PLACEHOLDER_YEAR } from '../../src/data/calendar.js';
import { variable } from '../../src/data/derived.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { reportOf, resultsOf } from '../support/reporting.js';
import { network, withColumn, without } from '../support/simulated.js';

const changed = (results, change) => ({ ...results, record: { ...results.record, ...change } });

it('makes no test of significance on in-sample scores', async () => {
  const models = [{ model: 'knn', params: { k: 1 } }, 'angstrom-prescott', 'hargreaves'];
  const report = await reportOf(
    await resultsOf({ split: { kind: 'in-sample' }, models }, network({ stations: 6, firstYear: 2020 })),
  );
  expect(report.text('answer')).toMatch(/is knn.*in-sample.*better than they would on new data/s);
  expect(report.text()).not.toMatch(/significan|noise|% below|Friedman's|95% interval /);
  expect(['differences', 'wilcoxon', 'stone-t'].map(report.table)).toEqual([undefined, undefined, undefined]);
});

it('says which estimates were limited, also for results that record it only in their experiment', async () => {
  const methods = async (...clips) => {
    const results = await resultsOf({ models: ['ogelman', 'hunt'].map((model, at) => ({ model, clip: clips[at] })) });
    const older = changed(results, { models: results.record.models.map(({ clip, ...model }) => model) });
    const [text, olderText] = [(await reportOf(results)).text('methods'), (await reportOf(older)).text('methods')];
    expect(olderText).toBe(text);
    return text;
  };
  expect(await methods(false, false)).not.toMatch(/limited to|clipped/);
  expect(await methods(true, false)).toContain('limited to between 0 and H₀, except those of hunt.');
});

describe('on a held-out year', async () => {
  // The second formula is the first with a term that carries no information.
  const models = [
    'angstrom-prescott',
    { label: 'padded', formula: 'K = a + b*s + c*sin(1.9*doy)' },
    'hargreaves',
    'linear',
  ];
  const results = await resultsOf({ models });
  const report = await reportOf(results);

  it('gives each interval its unit, and tells a significant difference from one that is not', async () => {
    const formulas = await reportOf({ ...results, metrics: results.metrics.filter(({ model }) => model !== 'linear') });
    expect(formulas.text('answer')).toMatch(/ is not significant \(95% interval −[\d.]+ to [\d.]+ MJ\/m²\/day\)/);
    expect(formulas.table('differences').map((row) => row['Significant at 5%'])).toEqual(['no', 'yes']);
    expect(report.text('answer')).toMatch(/ is significant at 5% \(95% interval [\d.]+ to [\d.]+ MJ\/m²\/day\)/);
  });

  it('shows the block error beside the usual one', () => {
    const stored = results.coefficients.find((row) => row.model === 'hargreaves' && row.coefficient === 'b');
    expect(stored.block_std_error).toBeGreaterThan(0);
    expect(report.table('coefficients').find(({ Model }) => Model === 'hargreaves')).toMatchObject({
      'SE b': stored.std_error,
      'Block SE b': stored.block_std_error,
    });
  });

  it('says that no learner was tried with temperature only', () => {
    expect(report.table('instruments')).toContainEqual(
      expect.objectContaining({ Instruments: 'temperature only', 'Best model': 'hargreaves', Learners: 'not tried' }),
    );
    expect(report.text('instruments')).toContain('--input-sets instruments');
  });

  it('defines its symbols, names the inputs of each learner, and lists only the works that it cites', () => {
    expect(report.text('answer')).toMatch(/K is the clearness index.*s is the relative sunshine/);
    expect(report.table('hyperparameters')).toMatchObject([
      { Model: 'linear', Target: 'K', Inputs: expect.stringContaining('s, dt, tmax, rh, ln(1 + rain)') },
    ]);
    expect(report.text('references')).toMatch(
      /^Ångström, A[^\n]*\n(Cooper[^\n]*\n)Hargreaves, G. L.*Despotovic.*Gupta.*Taylor.*Willmott/s,
    );
    expect(report.text('references')).not.toMatch(/Breiman|Demšar|least squares/);
  });

  it('ranks by the chosen score, and refuses one that the results lack', async () => {
    const byBias = await reportOf(results, { rank_by: 'mbe' });
    const biases = byBias.table('ranking').map(({ MBE }) => Math.abs(MBE));
    expect(biases).toEqual(biases.toSorted((a, b) => a - b));
    expect(biases).not.toEqual(report.table('ranking').map(({ MBE }) => Math.abs(MBE)));
    expect(byBias.text('answer')).toContain(`ranked by MBE, is ${byBias.table('ranking')[0].Model}, with MBE`);
    const older = { ...results, metrics: results.metrics.map((row) => ({ ...row, kge: null })) };
    await expect(reportOf(older, { rank_by: 'kge' })).rejects.toThrow(
      /cannot be ranked by kge.*run the experiment again/,
    );
  });

  it('marks a model with neighbours, and shows cautions next to the answer', async () => {
    const marked = await reportOf(
      changed(results, {
        models: results.record.models.map((model) => ({ ...model, neighbours: model.label === 'linear' })),
        splits: results.record.splits.map((split) => ({ ...split, kind: 'random' })),
        cautions: ['Take care at SIM1 and SIM2, please.'],
      }),
    );
    expect(marked.text('answer').split('\n').slice(1, 4)).toEqual([
      expect.stringContaining('favours flexible models'),
      'Take care at SIM1 and SIM2, please.',
      expect.stringMatching(
        /neighbouring stations, the best model is linear .*Without them, it is (padded|angstrom).*No learner was tried without them/,
      ),
    ]);
    expect(marked.table('ranking').map((row) => row['Uses neighbours'])).toEqual(['yes', 'no', 'no', 'no']);
    expect(marked.text('answer')).toContain('is linear, which uses neighbouring stations,');
    expect(marked.table('wins').map((row) => row['Uses neighbours'] === 'yes')).toEqual(
      marked.table('wins').map(({ Model }) => Model === 'linear'),
    );
    expect(marked.text('errors')).toContain('Estimated against measured radiation: linear †. † marks');
    expect(marked.figure('score-rmse')).toContain('linear †');
  });
});

describe('on a network where one station lacks sunshine', async () => {
  const dataset = network({ stations: 4 }).map((record, at) => (at === 3 ? without(record, 'sunshine') : record));
  const models = ['hargreaves', 'climatology', 'ogelman', 'fao56-sunshine'];
  const results = await resultsOf({ models }, dataset);

  it('the answer names the best model where sunshine exists, with wins and mean ranks', async () => {
    const report = await reportOf(results);
    const rmse = (model) => {
      const own = results.metrics.filter((row) => row.model === model && /SIM[123]/.test(row.station));
      return Math.sqrt(own.reduce((sum, row) => sum + row.rmse ** 2, 0) / 3).toFixed(3);
    };
    expect(report.text('answer')).toMatch(
      /^The best of 4 models is ogelman.* at 3 of 4 stations.*at all 4 stations, the best is hargreaves/s,
    );
    expect(report.table('ranking').map(({ Model }) => Model)).toEqual(['hargreaves', 'climatology']);
    expect(report.table('like-for-like')[1]).toEqual({
      Instruments: 'sunshine only',
      Stations: 3,
      'Best formula': 'ogelman',
      'RMSE of the formula': expect.closeTo(Number(rmse('ogelman')), 2),
    });
    expect(report.table('wins').slice(0, 2)).toEqual([
      { Model: 'ogelman', Wins: 3, 'Mean rank': 1, Stations: 3 },
      { Model: 'hargreaves', Wins: 1, 'Mean rank': (3 + 3 + 3 + 1) / 4, Stations: 4 },
    ]);
  });

  it('the ranking on the shared stations has the scores of a run on them alone', async () => {
    const scoresIn = async (own, id) =>
      (await reportOf(own)).table(id).map(({ 'Fit (s)': _, 'Predict (s)': __, ...row }) => row);
    const alone = await scoresIn(await resultsOf({ models }, dataset.slice(0, 3)), 'ranking');
    const close = (row) =>
      Object.fromEntries(
        Object.entries(row).map(([key, cell]) => [key, typeof cell === 'number' ? expect.closeTo(cell, 9) : cell]),
      );
    expect(await scoresIn(results, 'common-ranking')).toEqual(alone.map(close));
  });

  it('the answer names a better model that ran at only one station', async () => {
    const metrics = results.metrics.filter(
      ({ model, station }) => model === 'hargreaves' || (model === 'ogelman' && station === 'SIM2'),
    );
    const rmse = (label) => metrics.find(({ model, station }) => model === label && station === 'SIM2').rmse.toFixed(3);
    expect((await reportOf({ ...results, metrics })).text('answer')).toContain(
      `has sunshine, the best model is ogelman. At 1 of the 4 stations it has an RMSE of ${rmse('ogelman')} MJ/m²/day, against ${rmse('hargreaves')}`,
    );
  });

  it('the map of the best models also has the station that the winner lacks', async () => {
    const map = (await reportOf(results)).figure('map');
    expect(parseHTML(map).document.querySelectorAll('g[aria-label=dot] > *')).toHaveLength(3 + 4);
  });

  it('models that are ranked apart also meet each other', async () => {
    expect((await reportOf(results)).table('ranked-apart').map((row) => [row.Model, row['Rank there']])).toEqual([
      ['ogelman', 1],
      ['fao56-sunshine', 2],
    ]);
  });

  it('the answer names them too where no model ran everywhere', async () => {
    const metrics = results.metrics.filter(
      ({ model, station }) => model === 'ogelman' || (model === 'hargreaves' && station === 'SIM4'),
    );
    const report = await reportOf({ ...results, metrics });
    expect(report.text('answer')).toMatch(/^ogelman has.*No model ran at all 4/s);
    expect(report.table('like-for-like').map((row) => row['Best formula'])).toEqual(['hargreaves', 'ogelman']);
  });
});

it('the results describe a split in words, and hold none of its rows', async () => {
  const uneven = network().map((record, at) =>
    withColumn(record, 'radiation', (value, row) => (row < 400 * at ? Number.NaN : value)),
  );
  const { record } = await resultsOf(
    { split: { kind: 'blocked-k-fold' }, scope: 'pooled', models: ['hargreaves'] },
    uneven,
  );
  expect(JSON.stringify(record.splits).length).toBeLessThan(300);
});

it('under a split by station, says that the fits were made at the other stations', async () => {
  const split = [{ kind: 'leave-one-station-out', train: 2019, test: 2020 }, { kind: 'in-sample' }];
  const report = await reportOf(await resultsOf({ split, models: ['hargreaves'] }, network({ stations: 3 })));
  expect(report.text('answer')).toContain('hargreaves, fitted to the training stations in fold SIM1');
  expect(report.text('methods')).toContain('every model was fitted to the training stations together');
});

it("the methods describe heliobench's own learner once, however many sets it ran with", async () => {
  const results = await resultsOf({ models: ['discover'], input_sets: { warm: ['tmax', 'tmin'], sun: ['sunshine'] } });
  expect((await reportOf(results)).text('methods')).toMatch(
    /Among the learners, discover \(a search [^()]*\) is heliobench's own\./,
  );
});

it('the table of instruments has rows for a satellite series', async () => {
  const dataset = network().map((record) =>
    withColumn(record, 'satellite', (_, row) => record.columns.get('radiation')[row] * (1 + 0.1 * Math.sin(row))),
  );
  const models = [
    'hargreaves',
    { label: 'scaled', formula: 'H = a*satellite' },
    { model: 'linear', inputs: ['satellite', 'dt'] },
  ];
  const rows = (await reportOf(await resultsOf({ models }, dataset))).table('instruments');
  expect(rows.map(({ Instruments }) => Instruments)).toEqual([
    'temperature only',
    'satellite only',
    'satellite and temperature',
  ]);
});

it('shows each learner by set of inputs, with the formulas that each set allows', async () => {
  const results = await resultsOf({
    models: ['linear', 'hargreaves', 'hunt-rain', 'ogelman'],
    input_sets: 'instruments',
  });
  const report = await reportOf(results);
  const rmse = (label) => results.metrics.find(({ model, station }) => model === label && station === 'ALL').rmse;
  const cells = (label) => {
    const row = report.table('input-sets').find(({ Model }) => Model === label);
    return [row.temperature, row['temperature and rain'], row.sunshine];
  };
  const close = (...labels) => labels.map((label) => (label ? expect.closeTo(rmse(label), 9) : Number.NaN));
  expect(cells('linear')).toEqual(close('linear (temperature)', 'linear (temperature and rain)', 'linear (sunshine)'));
  expect(cells('hargreaves')).toEqual(close('hargreaves', 'hargreaves', ''));
  expect(cells('hunt-rain')).toEqual(close('', 'hunt-rain', ''));
  expect(report.figure('input-sets')).toContain(rmse('linear (sunshine)').toFixed(2));
  expect(report.table('instruments').find((row) => row.Instruments === 'temperature only').Learners).toBe('tried');
});

it('counts the values that quality control excluded, and names a formula that has no checked source', async () => {
  const dataset = network().map((record) => withColumn(record, 'radiation', (value, row) => (row === 5 ? 70 : value)));
  const report = await reportOf(await resultsOf({ models: ['newland', 'hargreaves'] }, dataset));
  expect(report.text('data')).toContain('Quality control excluded 2 values');
  for (const section of ['answer', 'models'])
    expect(report.text(section)).toContain('The formula newland could not be compared with any publication.');
});

describe('on twelve monthly means without a year', async () => {
  const [record] = network({ stations: 1, firstYear: 2020 }).map((daily) => monthlyMeans(daily));
  const dates = record.dates.map((_, month) => dateOf(PLACEHOLDER_YEAR, month + 1));
  const columns = new Map(['radiation', 'sunshine'].map((name) => [name, record.columns.get(name)]));
  // Without December, the last term is always 0.
  const december = { label: 'december', formula: 'K = a + b*s + c*max(month - 11, 0)' };
  const models = ['angstrom-prescott', 'world', 'fao56-sunshine', december];
  const results = await resultsOf({ models }, [{ ...record, dates, columns }]);
  const report = await reportOf(results);

  it('names no year', () => {
    expect(report.text('methods')).toContain('The pretrained model world was trained beforehand');
    expect(report.table('climate-years')[0].Year).toBe('average year');
    expect(report.text()).not.toContain(String(PLACEHOLDER_YEAR));
  });

  it('a model that is skipped in one fold costs the others no month', () => {
    expect(report.text('answer')).toMatch(/best of 3 models.*on 12 months at 1 station/);
    expect(report.table('problems')).toContainEqual(
      expect.objectContaining({ Models: 'december', Why: expect.stringContaining('in every fold') }),
    );
  });

  it('warns of chance, and gives the formula as fitted to all months', () => {
    expect(report.text('answer')).toContain('With only 12 months, the order of the models is uncertain.');
    expect(report.text('answer')).toMatch(
      /The best formula is angstrom-prescott, fitted at [^\n]*\(SIM1\) in the split "in-sample":/,
    );
  });

  it('a power of s keeps moderate coefficients where the best curve is a logarithm', async () => {
    const curved = withColumn({ ...record, dates, columns }, 'radiation', (_, row) => {
      const [h0, daylength] = ['h0', 'daylength'].map((name) => variable(record, name)[row]);
      return h0 * (0.7 + 0.2 * Math.log(columns.get('sunshine')[row] / daylength));
    });
    const { record: run, coefficients } = await resultsOf({ models: ['elagib-mansell-power'] }, [curved]);
    expect(run.problems).toEqual([]);
    expect(Math.max(...coefficients.map(({ value }) => Math.abs(value)))).toBeLessThan(5);
  });
});
