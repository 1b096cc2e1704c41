import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { heliobench, parseCsv, readCsv, scratch } from '../support/command.js';
import { mockService } from '../support/mock-service.js';
import { PROVIDER_FILES } from '../support/provider-files.js';

async function mock(answer) {
  const [{ address, requests }, cwd] = [await mockService(answer), scratch()];
  const fetch = (...args) => heliobench(['fetch', ...args, '--address', address, '--cache', 'cache'], { cwd });
  return { fetch, requests, cwd, file: (name) => readCsv(cwd, 'data', name) };
}

const YEAR = ['--from', '2019', '--to', '2019'];
const PLACE = ['--latitude', '10.5', '--longitude', '20.5', ...YEAR];
const SWISS_STATIONS =
  'station_abbr;station_name;station_height_masl;station_coordinates_wgs84_lat;station_coordinates_wgs84_lon\nFAR;Far;1;46;6\nXYZ;N\xe4he;400;47;8\n';

it('MeteoSwiss: the nearest station, and a cache that honours ETag', async () => {
  const { fetch, file, requests } = await mock(({ url, headers }) => {
    const body = {
      '/ogd-smn_meta_stations.csv': Buffer.from(SWISS_STATIONS, 'latin1'),
      '/xyz/ogd-smn_xyz_d_historical.csv': PROVIDER_FILES.MeteoSwiss,
    }[url.pathname];
    return body && (headers['if-none-match'] === '"1"' ? [304] : [200, body, { etag: '"1"' }]);
  });
  const args = ['meteoswiss', '--latitude', '47.1', '--longitude', '8'];
  expect((await fetch(...args)).stderr).toMatch(
    /nearest station is XYZ \(Nähe\), 11 km[\s\S]*MeteoSwiss \(CC BY 4.0\)/,
  );
  expect([file('meteoswiss.csv'), file('stations.csv')]).toMatchObject([
    [{ station: 'XYZ', radiation: '20' }],
    [{ name: 'Nähe', latitude: '47' }],
  ]);
  expect(await fetch(...args)).toMatchObject({ status: 0, stderr: expect.stringMatching(/from the cache/) });
  expect(requests.at(-2).headers['if-none-match']).toBe('"1"');
  expect((await fetch(...args, '--list')).stdout).toMatch(/^station,name.*\nXYZ.*\nFAR/);
  expect(await fetch('meteoswiss', 'XYY')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Did you mean "XYZ"/),
  });
});

it('MeteoSwiss: the inventory says which stations measure radiation, and when', async () => {
  const days = (id, radiation) =>
    `station_abbr;reference_timestamp;gre000d0;tre200dx\n${id};13.07.1995 00:00;${radiation};25\n${id};13.07.2019 00:00;${id === 'OLD' ? '' : radiation};25\n`;
  const files = {
    '/ogd-smn_meta_stations.csv': `${SWISS_STATIONS}OLD;Old;400;46.9;8\n`,
    '/ogd-smn_meta_datainventory.csv': [
      'station_abbr;parameter_shortname;meas_cat_nr;data_since;data_till;owner',
      'XYZ;tre200dx;1;01.01.1950 00:00;31.12.2021 00:00;A',
      'OLD;gre000d0;1;01.01.1981 00:00;31.12.1999 00:00;A',
      'OLD;tre200dx;1;01.01.1960 00:00;31.12.2020 00:00;A',
      'FAR;gre000d0;1;01.02.1990 00:00;;A',
    ].join('\r\n'),
    '/xyz/ogd-smn_xyz_d_historical.csv': days('XYZ', ''),
    '/old/ogd-smn_old_d_historical.csv': days('OLD', 200),
    '/far/ogd-smn_far_d_historical.csv': days('FAR', 200),
  };
  const { fetch, file } = await mock(({ url }) => files[url.pathname]);
  const near = ['meteoswiss', '--latitude', '47.1', '--longitude', '8', '--force'];
  const now = new Date().getUTCFullYear();
  expect((await fetch(...near, '--list')).stdout.split('\n').map((line) => line.split(',').slice(6).join())).toEqual([
    'first_year,last_year,radiation,radiation_first_year,radiation_last_year',
    '1950,2021,no,,',
    '1960,2020,yes,1981,1999',
    `1990,${now},yes,1990,${now}`,
    '',
  ]);
  expect((await fetch(...near, ...YEAR)).stderr).toMatch(/Chose FAR.*nearest station is XYZ.*no radiation in 2019\./);
  await fetch(...near, '--from', '1992', '--to', '1998');
  expect(file('meteoswiss.csv')).toMatchObject([{ station: 'OLD', radiation: '17.28' }]);
  expect(await fetch('meteoswiss', 'XYZ', '--force')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Warning: XYZ has no radiation/),
  });
});

it('DWD: a closed station is listed with its years, and is not chosen for later ones', async () => {
  const solar = 'STATIONS_ID;MESS_DATUM;FG_STRAHL;eor\n2;20190713;2000;eor';
  const files = {
    '/solar/ST_Tageswerte_Beschreibung_Stationen.txt':
      'Stations_id\n00001 19790101 19991231   50   50.0000   9.0000 Zu      Hessen\n00002 19810101 20231130   50   51.0000   9.0000 Offen      Hessen\n',
    '/solar/tageswerte_ST_00002_row.zip': zipSync({ 'produkt.txt': Buffer.from(solar) }),
    '/kl/historical/': 'tageswerte_KL_',
  };
  const { fetch, file, requests } = await mock(({ url }) => files[url.pathname]);
  expect((await fetch('dwd', '--list')).stdout).toContain('00001,Zu,50,9,50,,1979,1999,yes,1979,1999\n');
  await fetch('dwd', '--latitude', '50', '--longitude', '9', ...YEAR);
  expect(file('dwd.csv')).toMatchObject([{ station: '00002', radiation: '20' }]);
  expect(requests.filter(({ url }) => url.pathname.includes('00001'))).toEqual([]);
});

it('KNMI: the data shows which stations measure radiation', async () => {
  const sites = ['901', '902', '903'].map((id, at) => `# ${id}   5.000  52.${at}00  1.00  Place ${id}\n`).join('');
  // 901 is closed, and 902 has no pyranometer.
  const radiation = { 902: '     ', 903: ' 2000' };
  const { fetch, file } = await mock(({ body }) => {
    const { stns, end } = Object.fromEntries(new URLSearchParams(body));
    const rows = Object.entries(radiation).filter(([id]) => stns === 'ALL' || stns === id);
    return `${sites}# STN,YYYYMMDD,    Q,   TX\n${rows.map(([id, q]) => `  ${id},${end},${q},  250\n`).join('')}`;
  });
  const near = ['knmi', '--latitude', '52', '--longitude', '5', ...YEAR];
  expect(parseCsv((await fetch(...near, '--list')).stdout).map((row) => row.radiation)).toEqual(['no', 'no', 'yes']);
  await fetch(...near);
  expect(file('knmi.csv')).toMatchObject([{ station: '903', radiation: '20' }]);
  expect(await fetch('knmi', '901', ...YEAR)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/901 has no data from 2019-01-01 to 2019-12-31/),
  });
});

it('KNMI: a posted form', async () => {
  const { fetch, file, requests } = await mock(({ method, url }) =>
    method === 'POST' && url.pathname === '/klimatologie/daggegevens' ? PROVIDER_FILES.KNMI : undefined,
  );
  expect((await fetch('knmi', '999', ...YEAR, '--name', 'dutch')).status).toBe(0);
  expect(Object.fromEntries(new URLSearchParams(requests[1].body))).toMatchObject({
    stns: '999',
    start: '20190101',
    end: '20191231',
    vars: expect.stringMatching(/^Q:SQ:/),
  });
  expect(file('dutch.csv')).toMatchObject([{ station: '999', radiation: '20', tmin: '-0.1' }]);
});

it('DWD: solar, historical and recent files join, and the checked values win', async () => {
  const zip = (header, ...rows) =>
    zipSync({
      'produkt.txt': Buffer.from(
        [`STATIONS_ID;MESS_DATUM;${header};eor`, ...rows.map((row) => `99;${row};eor`)].join('\n'),
      ),
    });
  const files = {
    '/solar/ST_Tageswerte_Beschreibung_Stationen.txt':
      'Stations_id von_datum\n-----\n00099 19790101 20200101   50   50.0000   9.0000 Bad Nirgends      Hessen\n',
    '/solar/tageswerte_ST_00099_row.zip': zip('FG_STRAHL;SD_STRAHL', '20190713;2000;9'),
    '/kl/historical/': '<html><a href="tageswerte_KL_00099_19500101_20190713_hist.zip">',
    '/kl/historical/tageswerte_KL_00099_19500101_20190713_hist.zip': zip('SDK;TXK', '20190712;1;20', '20190713;8.9;25'),
    '/kl/recent/tageswerte_KL_00099_akt.zip': zip('SDK;TXK', '20190713;8;24.9', '20190714;-999;26'),
  };
  const { fetch, file } = await mock(({ url }) => files[url.pathname]);
  expect((await fetch('dwd', '99')).status).toBe(0);
  expect(file('dwd.csv').map((row) => Object.values(row).join())).toEqual([
    '00099,2019-07-12,,1,20',
    '00099,2019-07-13,20,9,25',
    '00099,2019-07-14,,,26',
  ]);
  expect(file('stations.csv')[0].name).toBe('Bad Nirgends');
});

it('NASA POWER: labelled as modelled, after waiting as it asks', async () => {
  const json = {
    geometry: { coordinates: [20.5, 10.5, 300] },
    header: { fill_value: -999 },
    parameters: { ALLSKY_SFC_SW_DWN: { units: 'MJ/m^2/day' } },
    properties: { parameter: { ALLSKY_SFC_SW_DWN: { 20190713: 20, 20190714: -999 } } },
  };
  const { fetch, file, requests } = await mock((_, count) =>
    count === 1 ? [429, '', { 'retry-after': '2' }] : JSON.stringify(json),
  );
  expect((await fetch('nasa-power', ...PLACE)).stderr).toMatch(/answered 429.*again in 2 s/);
  expect(Object.fromEntries(requests[1].url.searchParams)).toMatchObject({
    community: 'ag',
    start: '20190101',
    'time-standard': 'LST',
    latitude: '10.5',
  });
  expect(file('nasa-power.csv')).toMatchObject([
    { station: '10.5N_20.5E', radiation: '20', radiation_source: 'nasa-power' },
    { radiation: '' },
  ]);
  expect(file('stations.csv')[0].altitude).toBe('300');
});

it('Open-Meteo: a second place joins the stations, and replaces no data unasked', async () => {
  const { fetch, file, requests } = await mock(() => PROVIDER_FILES['Open-Meteo']);
  await fetch('open-meteo', 'home', ...PLACE);
  expect(await fetch('open-meteo', 'farm', ...PLACE)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/exists already/),
  });
  await fetch('open-meteo', 'farm', ...PLACE, '--name', 'farm');
  expect(requests.map(({ url }) => [url.pathname, url.searchParams.get('timezone')])).toEqual([
    ['/v1/archive', 'auto'],
  ]);
  expect([file('open-meteo.csv'), file('stations.csv')]).toMatchObject([
    [{ station: 'home', tmax: '25', radiation_source: 'open-meteo' }],
    [{ station: 'home' }, { station: 'farm' }],
  ]);
});

it('Open-Meteo: an answer that breaks off is asked for again, and never cached', async () => {
  const error = 'Unexpected error while streaming data: timeoutReached';
  const broken = [200, `{"daily":{"time":[${'"2019-07-13",'.repeat(10_000)}${error}`, { 'retry-after': '0' }];
  const { fetch, file, requests, cwd } = await mock((_, count) => {
    if (count <= 4) return broken;
    return count === 5 ? [200, error, broken[2]] : PROVIDER_FILES['Open-Meteo'];
  });
  expect(await fetch('open-meteo', ...PLACE)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`error: Open-Meteo answered 200 with "${error}"`),
  });
  expect(readdirSync(cwd)).toEqual([]);
  expect((await fetch('open-meteo', ...PLACE)).status).toBe(0);
  expect([requests.length, file('open-meteo.csv')[0].radiation]).toEqual([6, '20']);
});

it.each([
  ['a web page', '<html><title>Maintenance</title></html>', 2, 1, /NASA POWER answered 200.*Maintenance/],
  ['a refusal', [422, '{"messages":["Too early."]}'], 2, 1, /NASA POWER answered 422.*Too early/],
  ['a lasting fault', [503, 'busy', { 'retry-after': '0' }], 1, 4, /error: NASA POWER answered 503 with busy/],
  ['a long wait', [429, '', { 'retry-after': '3600' }], 1, 1, /in 60 minutes/],
  ['silence', 'silence', 1, 4, /no answer for 1 s/],
])('%s is told, and nothing is kept', async (_, answer, status, tries, message) => {
  const { fetch, requests, cwd } = await mock(() => answer);
  expect(await fetch('nasa-power', ...PLACE, '--timeout', answer === 'silence' ? '1' : '30')).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
  expect([requests.length, readdirSync(cwd), existsSync(join(cwd, 'cache'))]).toEqual([tries, [], false]);
});
