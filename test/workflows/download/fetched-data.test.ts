import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { run } from '../../../src/index.js';
import { heliobench, scratch } from '../../support/command.js';
import { mockService } from '../../support/mock-service.js';
import { uscrnFiles } from '../../support/uscrn.js';

const FILES = uscrnFiles();
const FETCH = { service: 'uscrn', stations: ['00101', '00102'], from: 2016, to: 2017 };
const EXPERIMENT = { split: { train: 2016, test: 2017 }, models: ['hargreaves'] };
const ALPHA = '/daily01/2017/CRND0103-2017-XX_Alpha_1_N.txt';
const AT_ONCE = { 'retry-after': '0' };

/** `fault` may answer in place of the service. */
async function setUp(fault = (..._) => undefined) {
  const service = await mockService((...seen) => fault(...seen) ?? FILES[seen[0].url.pathname]);
  const [cache, notes] = [scratch(), []];
  const options = { cache, address: service.address, workers: 1, onNote: (_, diagnostic) => notes.push(diagnostic) };
  const go = (data = {}, more = {}) => run({ ...EXPERIMENT, data: { fetch: FETCH, ...data } }, { ...options, ...more });
  const cached = () => readdirSync(cache).map((name) => readFileSync(join(cache, name), 'utf8'));
  return { ...service, cache, notes, go, cached };
}

const stationsOf = ({ metrics }) => metrics.map(({ station }) => station).sort();

it('records the address, date and hash of each file, and credits the provider', async () => {
  const { go, address } = await setUp();
  const progress = [];
  const { record } = await go({}, { onDownload: ({ done, total }) => progress.push(`${done}/${total}`) });
  expect(record.data.downloads.find(({ url }) => url === address + ALPHA)).toMatchObject({
    sha256: createHash('sha256').update(FILES[ALPHA]).digest('hex'),
    date: expect.stringMatching(new Date().toISOString().slice(0, 7)),
  });
  expect(record.data.credits).toEqual(['NOAA U.S. Climate Reference Network']);
  expect(progress).toEqual(['0/2', '1/2', '2/2']);
});

it('asks for four files at a time at most, and leaves out stations without a pyranometer from "all"', async () => {
  let [open, most] = [0, 0];
  const { go } = await setUp(async ({ url }) => {
    most = Math.max(most, ++open);
    await sleep(50);
    open--;
    return FILES[url.pathname];
  });
  expect(stationsOf(await go({ fetch: { ...FETCH, stations: 'all' } }))).toEqual(['00101', '00102', '00103', 'ALL']);
  expect(most).toBeGreaterThan(1);
  expect(most).toBeLessThanOrEqual(4);
});

it('uses an old cache where the service cannot be reached, and says its age', async () => {
  const { go, stop, cache, notes } = await setUp();
  const { metrics } = await go();
  for (const path of readdirSync(cache)
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(cache, name))) {
    const date = new Date(Date.now() - 40.5 * 86_400_000).toISOString();
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), date }));
  }
  stop();
  expect((await go()).metrics).toEqual(metrics);
  expect(notes.find(({ code }) => code === 'from-cache-in-outage').message).toMatch(
    /could not be reached.*40 days old/,
  );
});

it('asks again for a file whose copy in the cache is damaged', async () => {
  const { go, cache, cached, requests } = await setUp();
  const { metrics } = await go();
  writeFileSync(join(cache, readdirSync(cache)[cached().indexOf(FILES[ALPHA])]), FILES[ALPHA].slice(0, 9000));
  requests.length = 0;
  expect((await go()).metrics).toEqual(metrics);
  expect(requests.map(({ url }) => url.pathname)).toEqual([ALPHA]);
});

const CUT = FILES[ALPHA].slice(0, 20_011);

it.each([
  ['a cut file', [200, CUT, AT_ONCE], /only a part of daily01.*Alpha.*was cut/],
  ['a web page', '<html><title>Down for maintenance</title></html>', /a web page \("Down for maintenance"\)/],
  ['a listed file that is missing', [404, 'gone'], /answered 404 for USCRN\/daily01\/2017/],
])('%s is told and not kept, and the next run goes on from what arrived', async (_, answer, message) => {
  let isBroken = true;
  const { go, cached, requests } = await setUp(({ url }) => (isBroken && url.pathname === ALPHA ? answer : undefined));
  await expect(go()).rejects.toThrow(message);
  expect(cached().filter((text) => text === CUT || /maintenance|gone/.test(text))).toEqual([]);
  [isBroken, requests.length] = [false, 0];
  expect((await go()).metrics[0].n).toBe(365);
  expect(requests.map(({ url }) => url.pathname)).not.toContain('/stations.tsv');
});

it('asks again where the connection breaks in the middle of a file', async () => {
  let tries = 0;
  const { go, notes } = await setUp(({ url }, _, response) => {
    if (url.pathname !== ALPHA || tries++ > 0) return undefined;
    response
      .writeHead(200, { 'content-length': FILES[ALPHA].length })
      .write(CUT, () => setTimeout(() => response.destroy(), 50));
    return 'silence';
  });
  expect((await go()).metrics[0].n).toBe(365);
  expect(notes.map(({ code }) => code)).toContain('download-repeated');
});

it('names a year that the service lacks, and finds it once it is there', async () => {
  let isLate = true;
  const { go, notes } = await setUp(({ url }) => (isLate && url.pathname.includes('2017') ? [404, ''] : undefined));
  await expect(go()).rejects.toThrow(/2017/);
  expect(notes).toContainEqual(
    expect.objectContaining({ code: 'years-not-at-service', values: { years: '2017', stations: FETCH.stations } }),
  );
  isLate = false;
  expect(stationsOf(await go())).toEqual(['00101', '00102', 'ALL']);
});

it('prefers files, and downloads only the stations that they lack, without their reading options', async () => {
  const { go, requests } = await setUp();
  const { metrics } = await go();
  const days = (FILES[ALPHA.replaceAll('2017', '2016')] + FILES[ALPHA])
    .trim()
    .split('\n')
    .map((line) => line.split(/ +/));
  const own = `station,date,radiation,tmax,tmin\n${days.map((cells) => [cells[0], cells[1], 100 * cells[10], cells[5], cells[6]]).join('\n')}`;
  const dataDir = scratch({ 'own.csv': own });
  const data = { units: { radiation: 'J/cm2' }, latitude: Number(days[0][4]) };
  requests.length = 0;
  expect(stationsOf(await go({ ...data, files: ['own.csv'] }, { dataDir, refresh: true }))).toEqual(['00101', 'ALL']);
  expect(requests).toEqual([]);
  const mixed = await go({ ...data, files: ['own.csv', 'absent.csv'] }, { dataDir, refresh: true });
  expect(mixed.metrics.map(({ rmse }) => rmse)).toEqual(metrics.map(({ rmse }) => expect.closeTo(rmse, 9)));
  expect(requests.filter(({ url }) => url.pathname.includes('Alpha'))).toEqual([]);
});

it.each([
  [{ service: 'http://127.0.0.1:1' }, /data\.fetch\.service: there is no service/],
  [{ address: 'http://127.0.0.1:1' }, /address/],
  [{ stations: ['../101'] }, /has no station/],
])('an experiment cannot say where requests go: %j', async (change, message) => {
  await expect((await setUp()).go({ fetch: { ...FETCH, ...change } })).rejects.toThrow(message);
});

it('the command tells of an unreachable service and an empty cache in one sentence', async () => {
  const { address, stop } = await setUp();
  stop();
  const cwd = scratch({ 'us.yaml': JSON.stringify({ ...EXPERIMENT, data: { fetch: FETCH } }) });
  const { status, stderr } = await heliobench(['run', 'us.yaml', '--address', address, '--cache', 'cache'], { cwd });
  expect([status, readdirSync(cwd)]).toEqual([1, ['us.yaml']]);
  expect(stderr).toMatch(/\nerror: USCRN could not be reached .* The cache has no copy\. Check your connection.*\n$/);
});
