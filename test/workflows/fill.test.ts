import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { monthlyMeans } from '../../src/data/monthly.js';
import { fill, fit, predict } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { fillData, filledCsv } from '../../src/workflows/fill.js';
import { cropFiles } from '../../src/writers/crop/crop-files.js';
import { heliobench, parseCsv } from '../support/command.js';
import { filledRows, mean } from '../support/errors.js';
import { withNotes } from '../support/notes.js';
import { read } from '../support/reading.js';
import { blank, DATA_FLAGS, dataOf, network, onDisk, withColumn, without } from '../support/simulated.js';

const [first, second] = network({ firstYear: 2019 });

describe('fill', () => {
  const models = ['ogelman', 'hargreaves'];
  const gappy = blank(
    blank(first, 'radiation', (row) => row >= 100 && row < 104),
    'sunshine',
    (row) => row === 101,
  );

  it('gives each day the best model that its inputs allow, and adds absent days', async () => {
    const { folder, data } = onDisk([gappy]);
    writeFileSync(data.files[0], readFileSync(data.files[0], 'utf8').replace(/SIM1,2019-04-13.*\n/, ''));
    const text = await fill(data, { models });
    expect(
      parseCsv(text)
        .slice(99, 105)
        .map((row) => row.radiation_source),
    ).toEqual(['measured', 'ogelman', 'hargreaves', 'climatology', 'ogelman', 'measured']);
    writeFileSync(join(folder, 'filled.csv'), text);
    expect(await fill({ ...data, files: [join(folder, 'filled.csv')] })).toBe(text);
  });

  it('uses a saved model, the other stations, or else the pretrained model', async () => {
    const sources = async (data, options) => [
      ...new Set(parseCsv(await fill(data, { models, ...options })).map((row) => row.radiation_source)),
    ];
    const model = await fit({ data: dataOf(first) }, { model: 'bahel' });
    expect(await sources(dataOf(gappy), { model })).toEqual(['measured', 'bahel', 'hargreaves']);
    expect(await sources(dataOf(first, without(second, 'radiation')))).toEqual(['measured', 'ogelman']);
    expect(await sources(dataOf(without(gappy, 'radiation')))).toEqual(['world']);
  });

  it.each(['dssat', 'apsim'])('writes a file for %s that reads back', async (format) => {
    const { stdout } = await heliobench(['fill', ...DATA_FLAGS, '--format', format, '--models', 'ogelman'], {
      cwd: onDisk([gappy]).folder,
    });
    const { column, station, formats } = await read(stdout);
    expect([[...formats.values()], station.latitude]).toEqual([[format.toUpperCase()], first.station.latitude]);
    expect(column('radiation').filter((value) => value > 0)).toHaveLength(731);
    expect(Math.abs(column('tmax')[5] - first.columns.get('tmax')[5])).toBeLessThan(0.051);
  });

  it('writes estimates with three decimals, and only the dates that were asked for', async () => {
    const data = dataOf(blank(first, 'radiation', (row) => row >= 400));
    const [all, cut] = await Promise.all(
      [{}, { from: '2020-03', to: '2020-04-10' }].map(async (dates) =>
        parseCsv(await fill(data, { models, ...dates })),
      ),
    );
    expect(cut).toEqual(all.filter(({ date }) => date >= '2020-03' && date <= '2020-04-10'));
    expect(Math.max(...cut.map(({ radiation }) => radiation.split('.')[1]?.length ?? 0))).toBe(3);
    await expect(fill(data, { from: 2021 })).rejects.toThrow(/no date between --from and --to/);
    await expect(fill(data, { from: '2020-13' })).rejects.toThrow(/no year or date/);
  });

  it.each([0.6, 0.9])('its intervals hold %d of the filled days, and measured days have none', async (level) => {
    const [whole] = network({ firstYear: 2013 });
    const csv = await fill(dataOf(blank(whole, 'radiation', (row) => row % 40 < 16)), { models, level });
    const covered = filledRows(csv, whole).map(({ lower, upper, truth }) => Number(truth >= lower && truth <= upper));
    expect(Math.abs(mean(covered) - level)).toBeLessThan(0.05);
    expect(parseCsv(csv)[20]).toMatchObject({ radiation_source: 'measured', lower: '', upper: '' });
  });

  it('writes a page, but never over a file that is no page', async () => {
    const { folder, data } = onDisk([gappy]);
    await fill(data, { models, report: join(folder, 'filled.html') });
    expect(readFileSync(join(folder, 'filled.html'), 'utf8')).toMatch(/ogelman[\s\S]*kWh|kWh[\s\S]*ogelman/);
    await expect(fill(data, { models, report: data.files[0] })).rejects.toThrow(/is not an HTML page/);
    expect(readFileSync(data.files[0], 'utf8')).toMatch(/^station,date/);
  });

  it.each([
    ['fao56-temperature', { altitude: undefined }, [], 'no altitude'],
    ['ogelman', {}, ['sunshine'], 'no sunshine'],
    ['ogelman', {}, ['radiation'], 'there is no measured radiation to fit it to'],
  ])('says why %s is not used', async (model, place, lacking, reason) => {
    const record = { ...without(gappy, ...lacking), station: { ...first.station, ...place } };
    const { said } = await withNotes((options) => fill(dataOf(record), { ...options, models: [model] }));
    expect(said).toMatch(
      new RegExp(`${model} was asked for, but is not used for the \\d+ days to fill at SIM1: ${reason}`),
    );
  });

  it('says where a model that was asked for lost, or filled only some gaps', async () => {
    const saidOf = async (record, request) =>
      (await withNotes((options) => fill(dataOf(record), { ...options, ...request }))).said;
    expect(await saidOf(gappy, { models })).not.toMatch(/asked for|could not/);
    expect(await saidOf(gappy, { models: ['ogelman'] })).toMatch(/ogelman could not fill 1 day at SIM1: no sunshine/);
    expect(
      await saidOf(
        blank(first, 'radiation', (row) => row === 9),
        { models },
      ),
    ).toMatch(/hargreaves was asked for.*lower validated error/);
    expect(
      await saidOf(
        blank(first, 'radiation', (row) => (row > 60 && row < 400) || row > 420),
        { models: ['ogelman'] },
      ),
    ).toMatch(/could not fill.*lack those seasons/);
    const model = await fit({ data: dataOf(first) }, { model: 'bahel' });
    expect(await saidOf(without(gappy, 'sunshine'), { model })).toMatch(/bahel was asked for.*needs sunshine/);
  });

  it('gives monthly means without any radiation the monthly weights of the pretrained model', async () => {
    const months = monthlyMeans(without(first, 'sunshine', 'rh', 'rain'));
    const data = dataOf(without(months, 'radiation'));
    const rows = parseCsv(await fill(data, { level: 0.9 }));
    const expected = await predict(await fit({ data: dataOf(months) }, { model: 'world' }), data);
    expect(rows.map((row) => Number(row.radiation))).toEqual(expected.map((row) => expect.closeTo(row.estimated, 2)));
    const ratio = mean(rows.map((row) => Number(row.radiation))) / mean(months.columns.get('radiation'));
    expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
  });

  it("takes a formula of the user's own", async () => {
    const rows = parseCsv(await fill(dataOf(gappy), { models: [{ label: 'mine', formula: 'K = a + b*s' }] }));
    expect(rows[100].radiation_source).toBe('mine');
  });

  it.each([false, true])(
    'flags what was set aside, and the crop files agree with the CSV (replaced: %s)',
    async (replaceSetAside) => {
      const data = dataOf(withColumn(first, 'radiation', (value, row) => (row === 10 ? 35 : value)));
      const filled = await fillData(nodePlatform, data, { models, replaceSetAside, add: ['tilted'] });
      const rows = parseCsv([...filledCsv(filled, false)].join(''));
      expect(rows.filter((row) => row.set_aside !== '')).toEqual([
        expect.objectContaining({ date: '2019-01-11', set_aside: 'radiation' }),
      ]);
      expect([rows[10].radiation === '35', rows[10].tilted === '']).toEqual([!replaceSetAside, !replaceSetAside]);
      for (const format of ['dssat', 'apsim']) {
        const [{ text }] = await cropFiles(format, filled, { data });
        expect((await read(text)).column('radiation')[10]).toBeCloseTo(Number(rows[10].radiation), 0.9);
        expect(text.includes('set aside radiation on 2019-01-11')).toBe(!replaceSetAside);
      }
    },
  );

  it('keeps every value without quality control', async () => {
    const cwd = onDisk([withColumn(first, 'radiation', (value, row) => (row === 10 ? 35 : value))]).folder;
    const { stdout } = await heliobench(['fill', ...DATA_FLAGS, '--no-qc', '--replace-set-aside'], { cwd });
    expect(parseCsv(stdout)[10]).toMatchObject({ radiation: '35', radiation_source: 'measured' });
  });

  it('names no crop file after a device of Windows', async () => {
    const data = dataOf(...['CON', 'aux'].map((id) => ({ ...first, station: { ...first.station, id } })));
    const filled = await fillData(nodePlatform, data);
    const files = (await Promise.all(['dssat', 'apsim'].map((format) => cropFiles(format, filled, { data })))).flat();
    expect(files).toHaveLength(4);
    for (const { name, nameAfterId } of files) expect(`${name} ${nameAfterId}`).not.toMatch(/\b(con|aux)\./i);
  });

  it('suggests a satellite series once, and only where there is no sunshine', async () => {
    const saidOf = async (...names) =>
      (await withNotes((options) => fill(dataOf(...[first, second].map((one) => without(one, ...names))), options)))
        .said;
    expect((await saidOf('radiation', 'sunshine')).match(/--satellite nasa-power/g)).toHaveLength(1);
    expect(await saidOf('radiation')).not.toMatch(/satellite/);
  });

  it('is suggested by a run on a file without radiation', async () => {
    const { status, stderr } = await heliobench(['run', ...DATA_FLAGS], {
      cwd: onDisk([without(first, 'radiation')]).folder,
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/heliobench fill/)]);
  });
});
