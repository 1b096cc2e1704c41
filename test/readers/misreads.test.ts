import { describe, expect, it } from 'vitest';
import { dateOf, dayOfYear, isoDate } from '../../src/data/calendar.js';
import { nodePlatform } from '../../src/node/platform.js';
import { checkQuality } from '../../src/quality/check.js';
import { sunDay } from '../../src/solar/geometry.js';
import { convert } from '../../src/workflows/convert.js';
import { read } from '../support/reading.js';

/** Made-up days from 2018 on at 45° N. `cell` gets each day's radiation in MJ/m², and its date. */
function record(header, days, cell) {
  const rows = Array.from({ length: days }, (_, at) => {
    const date = dateOf(2018) + at;
    const radiation = (0.25 + 0.5 * ((at * 0.618) % 1)) * sunDay(45, dayOfYear(date)).h0;
    return `${isoDate(date)},${cell(radiation, isoDate(date))}\n`;
  });
  return `date,${header}\n${rows.join('')}`;
}
const site = { latitude: 45 };
const scaled = (factor, from, until) => (value, date) => (date >= from && date < until ? factor * value : value);

describe('a column that cannot be in its unit', () => {
  it.each([
    ['radiation (MJ/m2)', (value) => value / 3.6],
    ['radiation (MJ/m2)', (value) => value * 100],
    ['radiation (W/m2)', (value) => value],
    ['tmax (C)', (value) => 10 * value],
    ['sunshine (h)', (value) => 20 * value],
    ['sunshine', (value) => value / 35],
    ['rh (%)', (value) => value / 40],
    ['pressure (hPa)', () => 98.5],
  ])('%s stops, unless the user names that unit', async (header, cell) => {
    const [name] = header.split(' ');
    const text = record(header, 365, cell);
    await expect(read(text, site)).rejects.toThrow(`--unit ${name}=`);
    await read(text, { ...site, units: { [name]: /\((.*)\)/.exec(header)?.[1] ?? 'h' } });
  });

  it('is not one odd value, or a latitude of the wrong sign', async () => {
    const odd = record('radiation (MJ/m2)', 365, (value, date) => (date === '2018-05-05' ? 888 : value));
    expect((await read(odd, site)).column('radiation')).toContain(888);
    for (const days of [45, 730])
      await read(
        record('radiation', days, (value) => value),
        { latitude: -60 },
      );
  });
});

describe('a stretch in another unit', () => {
  it.each([0.001, 0.1, 1 / 3.6, 3.6, 100])('times %f is refused with its dates, or left out', async (factor) => {
    const text = record('radiation (MJ/m2)', 1095, scaled(factor, '2019', '2020'));
    await expect(read(text, site)).rejects.toThrow(/from 2019-01-0\d to 2019-12-\d\d.*--skip-bad-rows/);
    const { column } = await read(text, { ...site, skip_bad_rows: true });
    expect(column('radiation').filter((value) => value === null).length).toBeGreaterThan(360);
  });

  it('from a failing sensor is read, told, and set aside', async () => {
    const { dataset, said } = await read(record('radiation', 730, scaled(0.1, '2018-05-12', '2018-07-20')), site);
    expect(said).toMatch(/from 2018-05-12 to 2018-07-19/);
    expect(checkQuality(dataset).findings).toContainEqual(
      expect.objectContaining({ kind: 'too-low', action: 'set-aside', count: 69 }),
    );
  });
});

describe('modelled radiation', () => {
  const sourceOf = async (content, source) => (await read(content, source)).rows[0].radiation_source;
  const power = 'date,ALLSKY_SFC_SW_DWN\n2019-03-20,20\n';

  it('is told by its header, and the user has the last word', async () => {
    expect([
      await sourceOf(power),
      await sourceOf(power, { measured: true }),
      await sourceOf('date,Rs\n2019-03-20,20\n', { modelled: true }),
      await sourceOf('date,radiation,radiation_source\n2019-03-20,20,knn\n', { measured: true }),
    ]).toEqual(['nasa-power', undefined, 'modelled', 'knn']);
    await expect(read(power, { measured: true, modelled: true })).rejects.toThrow(/contradict/);
  });

  it('beside measurements leaves them measured', async () => {
    expect(await sourceOf({ 'nasa-power.csv': 'date,Rs,ALLSKY_SFC_SW_DWN\n2019-03-20,20,21\n' })).toBeUndefined();
    const { rows } = await read({ 'era5.csv': 'date,GHI,satellite (kWh/m2)\n2019-03-20,20,5\n' });
    expect(rows).toEqual([{ station: 'era5', date: '2019-03-20', radiation: '20', satellite: '18' }]);
  });
});

describe('bad rows', () => {
  const text = `${record('tmax', 9, () => 5)}2018-02-30,5\n2018-03-01,1O\n2018-03-02,5\n2018-03-02,6\n`;

  it('stop the reading, and the message names the way past them', () =>
    expect(read(text)).rejects.toThrow(/line 11: the calendar has no.*--skip-bad-rows/));

  it('are left out and listed, both rows of a pair among them', async () => {
    const { rows, said } = await read(text, { skip_bad_rows: true });
    expect([rows.length, said]).toEqual([9, expect.stringMatching(/line 11.*\n.*line 12.*\n.*line 13.*line 14/)]);
  });

  it('are not skipped where they are most of the file', () =>
    expect(
      read(
        record('tmax', 9, (_, date) => (date < '2018-01-03' ? 5 : 'warm')),
        { skip_bad_rows: true },
      ),
    ).rejects.toThrow(/too many rows are bad/));
});

describe('a message names the cause', () => {
  const hours = (line) => Array.from({ length: 48 }, (_, at) => line(at >> 1, at % 2)).join('\n');

  it.each([
    [
      'date,Wann,tmax\n2019-03-20,07:13,5\n2019-03-20,09:41,6\n2019-03-20,17:02,7\n2019-03-20,17:30,8\n',
      /time of day.* --column time=Wann$/,
    ],
    ['date,Mast,tmax\n2019-03-20,North,5\n2019-03-20,South,6\n', /the station.* --column station=Mast$/],
    [`time,Mast,tmax\n${hours((hour, mast) => `2019-03-20 ${hour}:00,M${mast},${mast}`)}`, /--column station=Mast$/],
    ['date,Wind speed,Glob. Einstr. 2 (MJ/m2)\n2019-03-20,3,20\n', / --column "radiation=Glob. Einstr. 2 \(MJ\/m2\)"$/],
    ['date,Wind speed\n2019-03-20,3\n', /^(?!.*radiation=Wind)/],
    ['date,T,T\n2019-03-20,3,4\n', /--column tmean=2 +or +--column tmean=3$/],
  ])('%j', (text, message) => expect(read(text)).rejects.toThrow(message));

  it('a header that comes twice is not taken at its first place', () =>
    expect(read('date,X,X\n2019-03-20,3,4\n', { columns: { tmax: 'X' } })).rejects.toThrow(/column 2.*column 3/));
});

it('the hour that comes twice in autumn counts, but a row that is there twice does not', async () => {
  const stamps = Array.from({ length: 48 }, (_, at) => `2021-10-31 ${at >> 1}:${at % 2 ? 30 : '00'}`);
  const rows = [...stamps.slice(0, 6), ...stamps.slice(4, 30), ...stamps.slice(29)].map((stamp) => `${stamp},1`);
  expect((await read(`time,rain (mm)\n${rows.join('\n')}`)).column('rain')).toEqual([50]);
});

it("a logger's code for a missing value is not summed", async () => {
  const rows = Array.from({ length: 24 }, (_, hour) => `2019-03-20 ${hour}:00,${hour === 3 ? 9999 : 10}`);
  expect((await read(`time,temp (C)\n${rows.join('\n')}`)).column('tmean')).toEqual([10]);
});

it('a date years away from all others is flagged', async () => {
  const { findings } = checkQuality((await read(`${record('tmax', 20, (value) => value)}2081-01-21,5\n`)).dataset);
  expect(findings).toMatchObject([{ kind: 'stray-date', from: '2081-01-21', count: 1 }]);
});

it('monthly means leave out impossible values, and say so', async () => {
  const rows = Array.from({ length: 30 }, (_, at) => ({
    date: isoDate(dateOf(2019, 4) + at),
    tmax: at === 5 ? 250 : at === 0 ? 25 : 24 + 2 * ((at + Number(at > 5)) % 2),
  }));
  const notes = [];
  const [months] = await convert(nodePlatform, { rows }, { resolution: 'monthly', onNote: (note) => notes.push(note) });
  expect([[...months.columns.get('tmax')], notes]).toEqual([[25], [expect.stringMatching(/set aside 1 value/)]]);
});

it('a chosen station that has only a position gets an empty record', async () => {
  const stations = ['a', 'b'].map((station) => ({ station, latitude: 10 }));
  const { dataset } = await read('date,tmax\n2019-03-20,25\n', { stations, select: ['a', 'b'] });
  expect(dataset.map(({ station, dates }) => [station.id, dates.length])).toEqual([
    ['a', 1],
    ['b', 0],
  ]);
});
