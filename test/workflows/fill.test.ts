import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fill, fit } from '../../src/index.js';
import { heliobench, parseCsv } from '../support/command.js';
import { filledRows, mean } from '../support/errors.js';
import { withNotes } from '../support/notes.js';
import { read } from '../support/reading.js';
import { blank, DATA_FLAGS, dataOf, network, onDisk, without } from '../support/simulated.js';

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
