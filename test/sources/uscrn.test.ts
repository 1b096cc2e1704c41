import { expect, it } from 'vitest';
import { read } from '../../src/index.js';
import { heliobench, parseCsv, readCsv, scratch } from '../support/command.js';
import { mockService } from '../support/mock-service.js';
import { SIMULATED, uscrnFiles } from '../support/uscrn.js';

const FILES = uscrnFiles();

async function fetch(...args) {
  const [{ address, requests }, cwd] = [await mockService(({ url }) => FILES[url.pathname]), scratch()];
  const result = await heliobench(['fetch', 'uscrn', ...args, '--address', address, '--cache', 'cache'], { cwd });
  return { ...result, requests, file: (name) => readCsv(cwd, 'data', name) };
}

it('finds a renamed station and one that only the files have, and converts feet', async () => {
  const { file, stderr } = await fetch('101', '00102', '00103', '--from', '2015', '--to', '2017');
  expect(file('stations.csv').map(({ station, name, altitude }) => [station, name, altitude])).toEqual([
    ['00101', 'XX Alpha 1 N', '305'],
    ['00102', 'XX Beta 2 S', ''],
    ['00103', 'XX Gamma 3 E', ''],
  ]);
  const rows = file('uscrn.csv');
  expect(rows).toHaveLength(3 * 731);
  const { columns } = SIMULATED[2];
  expect(Number(rows.at(-1).radiation)).toBe(columns.get('radiation')[730]);
  expect(Number(rows.at(-1).lst)).toBeCloseTo(columns.get('tmax')[730] - 1, 2);
  expect(stderr).toContain('USCRN has no data for 2015 at 00101, 00102 and 00103.');
});

it('downloads no other station where the list explains the file', async () => {
  const { requests } = await fetch('00101', '--from', '2017', '--to', '2017');
  expect(requests.map(({ url }) => url.pathname).filter((path) => path.endsWith('.txt'))).toHaveLength(1);
});

it('lists who has radiation, and passes over the nearest station where it has none', async () => {
  const { latitude, longitude } = SIMULATED[3].station;
  const near = ['--latitude', String(latitude), '--longitude', String(longitude)];
  const listed = parseCsv((await fetch('--list', ...near)).stdout);
  expect(listed[0]).toMatchObject({ station: '00104', radiation: 'no', first_year: '2016', last_year: '2017' });
  expect(listed.slice(1).map(({ radiation }) => radiation)).toEqual(['yes', 'yes', 'yes']);
  expect((await fetch(...near, '--from', '2016', '--to', '2017')).file('stations.csv')).toMatchObject([
    { station: listed[1].station },
  ]);
});

it('takes a dark half year in the unit of the provider', async () => {
  const path = '/daily01/2017/CRND0103-2017-XX_Alpha_1_N.txt';
  const dimmed = (_, radiation) => `${(0.25 * radiation).toFixed(2).padStart(8)} C`;
  const dark = FILES[path]
    .split('\n')
    .slice(200)
    .join('\n')
    .replace(/(.{8}) C/g, dimmed);
  const { address } = await mockService(({ url }) => (url.pathname === path ? dark : FILES[url.pathname]));
  const data = { fetch: { service: 'uscrn', stations: '00101', from: 2017, to: 2017 } };
  const { rows } = await read(data, { address, cache: scratch() });
  expect(rows[0].radiation).toBeCloseTo(0.25 * SIMULATED[0].columns.get('radiation')[566], 1);
});
