import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { variable } from '../../src/data/derived.js';
import { fill, fit, read, run } from '../../src/index.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { parseCsv, scratch } from '../support/command.js';
import { filledRows, mean, rmseOfFilled } from '../support/errors.js';
import { withNotes } from '../support/notes.js';
import { tidyFiles } from '../support/records.js';
import { blank, dataOf, network, withColumn, without } from '../support/simulated.js';

const [first, second] = network({ firstYear: 2019 }).map((record) => without(record, 'sunshine', 'cloud'));
const split = { train: 2019, test: 2020 };

/** The station's radiation with noise, and `gain` times as high. */
function seriesAt(record, gain = 1, shift = 0) {
  const [random, radiation] = [seededRandom(4), variable(record, 'radiation')];
  return radiation.map((value, row) =>
    Number((gain * (radiation[row - shift] ?? value) * (1 + 0.08 * normal(random))).toFixed(2)),
  );
}

const withSeries = (record, gain) =>
  withColumn(
    record,
    'satellite',
    (
      (series) => (_, row) =>
        series[row]
    )(seriesAt(record, gain)),
  );

/** A file that has only this series, under this header. */
function seriesFile(record, values, { header = 'radiation', id = record.station.id, place } = {}) {
  const columns = [
    [header, values],
    ...Object.entries(place ?? {}).map(([name, value]) => [name, values.map(() => value)]),
  ];
  const point = { ...record, station: { ...record.station, id }, columns: new Map(columns) };
  return join(scratch({ 'series.csv': tidyFiles([point])['data.csv'] }), 'series.csv');
}

const readWith = (file, keys) =>
  withNotes((options) => read({ ...dataOf(first, second), satellite: [file], ...keys }, options));
const fitWith = (file) =>
  withNotes((options) =>
    fit({ data: { ...dataOf(first, second), satellite: [file] } }, { ...options, model: 'satellite-linear' }),
  );
const seriesOf = ({ rows }, id) =>
  rows.filter(({ station }) => station === id).map(({ satellite }) => satellite ?? null);

describe('a satellite file', () => {
  const series = seriesAt(second);

  it.each(['radiation', 'satellite'])('gives its column %s to the station of the same id', async (header) => {
    const { result } = await readWith(seriesFile(second, series, { header }));
    expect(seriesOf(result, 'SIM2')).toEqual([...series]);
    expect(new Set(seriesOf(result, 'SIM1'))).toEqual(new Set([null]));
    expect(result.rows.at(-1).radiation).toBe(variable(second, 'radiation').at(-1));
  });

  it('of another id goes to the nearest station, and the distance is told', async () => {
    const { latitude, longitude } = second.station;
    const { result, said } = await readWith(
      seriesFile(second, series, { id: 'cell', place: { latitude: latitude + 0.1, longitude } }),
    );
    expect(seriesOf(result, 'SIM2')).toEqual([...series]);
    expect(said).toMatch(/cell is joined to SIM2, 11 km away/);
  });

  it('with no id and no position is refused where there are several stations', () =>
    expect(readWith(seriesFile(second, series, { id: 'cell' }))).rejects.toThrow(/cannot be matched to a station/));

  it.each([
    [1, /one day late/],
    [-1, /one day early/],
  ])('that is shifted by %d day is set aside, and the shift is told', async (shift, message) => {
    const saidOf = async (values) => {
      const data = { ...dataOf(first, second), satellite: [seriesFile(second, values)] };
      return (await withNotes((options) => fit({ data }, { ...options, model: 'hargreaves' }))).said;
    };
    expect(await saidOf(seriesAt(second, 1, shift))).toMatch(message);
    expect(await saidOf(series)).not.toMatch(/Set aside/);
  });

  it('that equals the measurements is refused', () =>
    expect(fitWith(seriesFile(second, variable(second, 'radiation')))).rejects.toThrow(
      /equals its measured radiation/,
    ));
});

it('site adaptation removes the bias of a series, and models with default inputs use it', async () => {
  const record = withSeries(first, 0.8);
  const models = ['satellite', 'satellite-linear', 'satellite-quantiles', 'linear', 'discover', 'auto'];
  const { metrics } = await run({ data: dataOf(record), split, models: [...models, 'hunt-rain'] });
  const [plain, ...adapted] = models.map((label) => metrics.find(({ model }) => model === label));
  const errors = [...variable(record, 'satellite').map((value, row) => value - variable(record, 'radiation')[row])];
  expect(plain.mbe).toBeCloseTo(mean(errors.slice(365)), 9);
  const weatherAlone = metrics.find(({ model }) => model === 'hunt-rain').rmse;
  for (const { model, mbe, rmse } of adapted) {
    expect(Math.abs(mbe), model).toBeLessThan(0.1 * Math.abs(plain.mbe));
    expect(rmse, model).toBeLessThan(0.65 * weatherAlone);
  }
});

describe('fill', () => {
  it('with no pyranometer blends the series with the pretrained model, and labels it as modelled', async () => {
    const [blended, alone] = await Promise.all(
      [withSeries(first), first].map((record) => fill(dataOf(without(record, 'radiation')))),
    );
    expect(new Set(parseCsv(blended).map((row) => row.radiation_source))).toEqual(new Set(['satellite-world']));
    expect(rmseOfFilled(blended, first)).toBeLessThan(0.6 * rmseOfFilled(alone, first));
  });

  it('learns the bias of the series from every third month', async () => {
    const record = withSeries(first, 0.8);
    const csv = await fill(dataOf(blank(record, 'radiation', (row) => row % 90 >= 30)));
    expect(Math.abs(mean(filledRows(csv, first).map(({ radiation, truth }) => radiation - truth)))).toBeLessThan(0.4);
  });
});
