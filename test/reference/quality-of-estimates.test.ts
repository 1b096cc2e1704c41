import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { isoDate } from '../../src/data/calendar.js';
import { fill, fit, models, predict, run } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { seededRandom } from '../../src/numeric/random.js';
import { loadData } from '../../src/workflows/load-data.js';
import { parseCsv } from '../support/command.js';
import { describeWith, ROOT, shared } from '../support/needs.js';
import { onDisk, withColumn } from '../support/simulated.js';

const SWISS = { files: [shared('data/tidy/switzerland.csv')], stations: shared('data/tidy/stations.csv') };
/** The years set apart for development. 2019-2020 are kept as a fair test, so no test may depend on them. */
const SPLIT = { train: '2011-2014', test: '2015-2016' };
const MEASURED = ['sunshine', 'tmax', 'tmin', 'rh', 'rain'];
const rmseOf = ({ rankings }, label) => rankings[0].ranked.find(({ model }) => model === label).rmse;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describeWith('shared', 'estimates on real stations', () => {
  it('elm, named alone, beats the k-NN of learners-monthly over five seeds', async () => {
    const experiment = parse(readFileSync(shared('reference/learners-monthly/experiment.yaml'), 'utf8'));
    const knn = experiment.models.find(({ label }) => label === 'knn');
    const dataDir = shared('reference/learners-monthly');
    const results = [];
    for (const seed of [1, 2, 3, 4, 5])
      results.push(
        await run({ ...experiment, seed, models: [knn, { model: 'elm', inputs: knn.inputs }] }, { dataDir }),
      );
    expect(mean(results.map((result) => rmseOf(result, 'elm')))).toBeLessThan(rmseOf(results[0], 'knn'));
  });

  it('auto beats the best blend of scikit-learn in Switzerland', async () => {
    const auto = { model: 'auto', scope: 'pooled', inputs: [...MEASURED, 'tmean'] };
    const result = await run({ data: SWISS, split: SPLIT, models: [auto] });
    expect(rmseOf(result, 'auto')).toBeLessThan(1.044);
  });

  it('discover beats every formula of the catalogue, and every non-linear fit converges', async () => {
    const formulas = (await models()).filter(
      ({ capabilities, inputs }) =>
        capabilities.includes('formula') && !inputs.includes('cloud') && !inputs.includes('satellite'),
    );
    const { rankings, record } = await run({
      data: SWISS,
      split: SPLIT,
      models: [...formulas.map(({ id }) => id), { model: 'discover', inputs: MEASURED }],
    });
    expect(record.problems).toEqual([]);
    expect(rankings[0].ranked[0].model).toBe('discover');
  });

  it.each([
    ['angstrom-prescott', undefined],
    ['auto', ['BER', 'GVE', 'SMA']],
  ])('the intervals of %s cover 90% of later days, in every season', async (model, select) => {
    const data = { ...SWISS, select };
    const predictions = await predict(await fit({ data }, { model, train: SPLIT.train }), data);
    const measured = (await loadData(nodePlatform, data)).dataset.flatMap(({ columns }) => [
      ...columns.get('radiation'),
    ]);
    const days = predictions
      .map((row, at) => ({ ...row, measured: measured[at] }))
      .filter(
        (row) => row.date >= '2015' && row.date < '2017' && row.estimated !== null && !Number.isNaN(row.measured),
      );
    const coverage = (some) => mean(some.map((day) => Number(day.measured >= day.lower && day.measured <= day.upper)));
    expect(Math.abs(coverage(days) - 0.9)).toBeLessThanOrEqual(0.03);
    for (const season of [0, 1, 2, 3]) {
      expect(
        coverage(days.filter(({ date }) => Math.floor((date.slice(5, 7) % 12) / 3) === season)),
      ).toBeGreaterThanOrEqual(0.84);
    }
  });

  it('fill restores a missing fifth better than angstrom-prescott, and changes no measured value', async () => {
    const [whole] = (await loadData(nodePlatform, { ...SWISS, select: 'BER' })).dataset;
    const random = seededRandom(5);
    const holed = withColumn(whole, 'radiation', (value) => (random() < 0.2 ? Number.NaN : value));
    const { data } = onDisk([holed]);
    const recorded = new Set(Array.from(whole.dates, (date) => isoDate(date)));
    const everyDay = parseCsv(await fill(data));
    expect(everyDay).toHaveLength(7305);
    const rows = everyDay.filter(({ date }) => recorded.has(date));
    const classic = await predict(await fit({ data }, { model: 'angstrom-prescott' }), data);
    const [truth, left] = [whole, holed].map(({ columns }) => columns.get('radiation'));
    expect(rows.map((row) => (row.radiation_source === 'measured' ? Number(row.radiation) : Number.NaN))).toEqual([
      ...left,
    ]);
    const holes = rows.flatMap((_, at) =>
      Number.isNaN(left[at]) && truth[at] >= 0 && classic[at].estimated !== null ? [at] : [],
    );
    const rmse = (estimate) => Math.sqrt(mean(holes.map((at) => (estimate(at) - truth[at]) ** 2)));
    expect(rmse((at) => Number(rows[at].radiation))).toBeLessThan(0.8 * rmse((at) => classic[at].estimated));
  });

  it.each(['das-2014-kathmandu', 'limbu-2023-biratnagar', 'joshi-2021-lumle', 'bolat-sahin-turkey'])(
    'the study %s runs',
    async (name) => {
      const { rankings, record } = await run(`${ROOT}/experiments/${name}.yaml`, { dataDir: shared('data/tidy') });
      expect(record.problems.filter(({ kind }) => kind === 'failed')).toEqual([]);
      for (const { ranked } of rankings) expect(ranked).toHaveLength(record.models.length);
    },
  );
});
