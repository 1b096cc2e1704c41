import { expect, it } from 'vitest';
import { isoDate } from '../../src/data/calendar.js';
import { variable } from '../../src/data/derived.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import { satellite } from '../../src/features/satellite/provider.js';
import { read, run } from '../../src/index.js';
import { heliobench, parseCsv } from '../support/command.js';
import { mockService } from '../support/mock-service.js';
import { withNotes } from '../support/notes.js';
import { tidyFiles } from '../support/records.js';
import { DATA_FLAGS, network, onDisk, without } from '../support/simulated.js';

const stations = network({ firstYear: 1983, lastYear: 1985 }).map((record) => without(record, 'sunshine', 'cloud'));
const [first, second] = stations;
const seriesOf = (record, row) =>
  Number((variable(record, 'radiation')[row] * (0.85 + 0.02 * ((row * 7) % 11))).toFixed(2));

/** Answers as NASA POWER or Open-Meteo does, with the simulated series of the station at the place that is asked for. */
function answer({ url: { searchParams: query } }) {
  const record = stations.find(({ station }) => station.latitude === Number(query.get('latitude')));
  const { latitude, longitude } = record.station;
  const days = Array.from(record.dates, (date, row) => [isoDate(date), seriesOf(record, row)]);
  if (query.has('start_date')) {
    const daily = { time: days.map(([day]) => day), shortwave_radiation_sum: days.map(([, value]) => value) };
    return JSON.stringify({
      latitude,
      longitude,
      daily_units: { time: 'iso8601', shortwave_radiation_sum: 'MJ/m²' },
      daily,
    });
  }
  const values = days
    .map(([day, value]) => [day.replaceAll('-', ''), value])
    .filter(([day]) => day >= query.get('start'));
  return JSON.stringify({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [longitude, latitude, 100] },
    properties: { parameter: { ALLSKY_SFC_SW_DWN: Object.fromEntries(values) } },
    header: { fill_value: -999 },
    parameters: { ALLSKY_SFC_SW_DWN: { units: 'MJ/m^2/day' } },
  });
}

async function setUp(records = stations, files = {}) {
  const [{ address, requests }, { folder, data }] = [await mockService(answer), onDisk(records, files)];
  const options = { address, cache: `${folder}/cache` };
  const command = (...args) => heliobench([...args, '--address', address, '--cache', 'cache'], { cwd: folder });
  const readWith = (name) => withNotes((own) => read({ ...data, satellite: name }, { ...own, ...options }));
  return { requests, data, options, command, readWith };
}
const asked = (requests, ...keys) =>
  requests.map(({ url }) => keys.map((key) => url.searchParams.get(key)).join()).sort();

it("downloads each station's position and period, as far as the service reaches", async () => {
  const { requests, readWith } = await setUp();
  const { rows } = (await readWith('nasa-power')).result;
  expect(asked(requests, 'latitude', 'longitude', 'start', 'end')).toEqual(
    stations.map(({ station }) => `${station.latitude},${station.longitude},19840101,19851231`).sort(),
  );
  expect(rows.filter(({ station }) => station === 'SIM2').map((row) => row.satellite)).toEqual(
    Array.from(second.dates, (_, row) => (row < 365 ? null : seriesOf(second, row))),
  );
});

it('Open-Meteo reaches further back, and monthly data gets whole months', async () => {
  const { requests, readWith } = await setUp([monthlyMeans(first)]);
  const { rows } = (await readWith('open-meteo')).result;
  expect(asked(requests, 'start_date', 'end_date')).toEqual(['1983-01-01,1985-12-31']);
  expect(rows.map((row) => row.satellite > 0)).toEqual(new Array(36).fill(true));
});

it('an experiment can name the service, and the run credits it', async () => {
  const { data, options } = await setUp([first]);
  const experiment = {
    data: { ...data, satellite: 'nasa-power' },
    split: { train: 1984, test: 1985 },
    models: ['satellite-linear'],
  };
  const { metrics, record } = await run(experiment, options);
  expect([metrics[0].n, metrics[0].r > 0.95]).toEqual([365, true]);
  expect(JSON.stringify(record)).toMatch(/NASA POWER/);
});

it('the command sends nothing unless it is asked to, nor where a file has the name of the service', async () => {
  const own = tidyFiles([{ ...first, columns: new Map([['satellite', variable(first, 'h0').map((h0) => h0 / 2)]]) }]);
  const { requests, command } = await setUp([first], { 'nasa-power': own['data.csv'] });
  const firstValue = async (...flags) =>
    parseCsv((await command('convert', ...DATA_FLAGS, ...flags)).stdout)[0].satellite;
  expect(await firstValue()).toBeUndefined();
  expect(await firstValue('--satellite', 'nasa-power')).toBeCloseTo(variable(first, 'h0')[0] / 2, 1);
  expect(requests).toEqual([]);
  expect(Number(await firstValue('--satellite', 'open-meteo'))).toBe(seriesOf(first, 0));
});

it('a station without a longitude is named, and alone it is refused', async () => {
  const unplaced = { ...second, station: { ...second.station, longitude: undefined } };
  expect((await (await setUp([first, unplaced])).readWith('nasa-power')).said).toMatch(/needs the position of SIM2/);
  const { requests, readWith } = await setUp([unplaced]);
  await expect(readWith('nasa-power')).rejects.toMatchObject({ diagnostic: { code: 'series-needs-position' } });
  expect(requests).toEqual([]);
});

it('the link asks for the position and the years of a station, from 1984 on', () => {
  const western = { ...monthlyMeans(first), station: { ...first.station, latitude: -3.5, longitude: 300 } };
  expect(Object.fromEntries(new URL(satellite.link(western).url).searchParams)).toMatchObject({
    ...{ latitude: '-3.5', longitude: '-60', start: '19840101', end: '19851231', parameters: 'ALLSKY_SFC_SW_DWN' },
  });
  expect(satellite.link({ ...first, dates: first.dates.subarray(0, 365) })).toBeUndefined();
});
