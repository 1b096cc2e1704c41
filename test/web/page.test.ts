import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/universal';
import { OPTIONS } from '../../src/common/options/table.js';
import { isoDate } from '../../src/data/calendar.js';
import { fill } from '../../src/index.js';
import { useBrowser } from '../support/browser.js';
import { heliobench, parseCsv, readCsv, scratch } from '../support/command.js';
import { describeWith } from '../support/needs.js';
import { tidyFiles } from '../support/records.js';
import { network, onDisk, withColumn, without } from '../support/simulated.js';

const GAP_DAYS = 20;
const withGap = (record) =>
  withColumn(record, 'radiation', (value, row) => (row >= 100 && row < 100 + GAP_DAYS ? Number.NaN : value));
const [whole] = network({ stations: 1, firstYear: 2019 });
const record = withGap(without(whole, 'rh', 'cloud'));
const latitude = String(record.station.latitude);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const savedRows = async (app, name = 'Save as CSV') => parseCsv((await app.save(name)).bytes);
const estimated = (rows) => rows.filter((row) => row.radiation_source !== 'measured');

/** Presses both buttons, and gives the filled rows. */
async function compareAndFill(app, filling) {
  if (filling) {
    await app.unfold('Options for filling');
    await app.field('Model for filling').selectOption(filling);
  }
  await app.work('Compare models');
  expect(await app.report('Report of the comparison').innerText()).toMatch(/The best of \d+ models/);
  await app.work('Fill the gaps');
  expect(await app.report('Report of the filled record').innerText()).toContain('The annual mean');
  const rows = await savedRows(app);
  await app.expectClean();
  return rows;
}

describeWith('chromium', 'the page, opened offline from the disk', () => {
  const open = useBrowser();

  it("gives the command's scores and filled values for a CSV file, and files that the command opens", async () => {
    const files = { 'data.csv': tidyFiles([record])['data.csv'] };
    const [app, cwd] = [await open(), scratch(files)];
    const command = async (...args) => {
      const { status, stdout, stderr } = await heliobench(args, { cwd });
      expect(status, stderr).toBe(0);
      return stdout;
    };
    await app.choose(files);
    await app.field('Latitude').fill(latitude);
    const filled = await compareAndFill(app);
    const expected = parseCsv(await command('fill', 'data.csv', '--latitude', latitude, '--level', '0.9'));
    expect(estimated(filled)).toHaveLength(GAP_DAYS);
    expect(filled.map((row) => row.radiation_source)).toEqual(expected.map((row) => row.radiation_source));
    for (const [at, row] of filled.entries()) expect(Number(row.radiation)).toBeCloseTo(expected[at].radiation, 1);

    const folder = scratch(unzipSync((await app.save('Download results')).bytes));
    await command('run', 'data.csv', '--latitude', latitude, '--out', 'own');
    const [theirs, ours] = [readCsv(cwd, 'own/metrics.csv'), readCsv(folder, 'metrics.csv')];
    expect(ours.map(({ model }) => model)).toEqual(theirs.map(({ model }) => model));
    const { models } = JSON.parse(readFileSync(join(cwd, 'own/run.json'), 'utf8'));
    for (const [at, { model, rmse }] of theirs.entries()) {
      const isFormula = models.find(({ label }) => label === model).family === 'empirical';
      expect(Math.abs(ours[at].rmse - rmse), model).toBeLessThanOrEqual(isFormula ? 1e-6 : 0.002 * rmse);
    }
    writeFileSync(join(folder, 'report.html'), '');
    await command('report', folder);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('The best of');

    writeFileSync(join(cwd, 'saved.yaml'), (await app.save('Save the experiment file')).bytes);
    await command('run', 'saved.yaml', '--out', 'own');
    expect(readCsv(cwd, 'own/metrics.csv').map(({ rmse }) => rmse)).toEqual(theirs.map(({ rmse }) => rmse));

    for (const name of ['Save as Excel (xlsx)', 'Save for DSSAT', 'Save for APSIM']) {
      const saved = await app.save(name);
      writeFileSync(join(cwd, saved.name), saved.bytes);
      const rows = parseCsv(await command('convert', saved.name, '--latitude', latitude));
      expect([rows.length, rows[110].date], name).toEqual([filled.length, filled[110].date]);
      expect(Math.abs(rows[110].radiation - filled[110].radiation), name).toBeLessThan(0.06);
    }
    await app.expectClean();
  });

  it('reads a workbook on a narrow screen, ranks a formula that was typed, and saves the Word file', async () => {
    const names = ['radiation', 'sunshine'];
    const rows = Array.from(record.dates, (date, row) => [
      isoDate(date),
      ...names.map((name) => record.columns.get(name)[row] || null),
    ]);
    const data = [['Fecha', 'Radiación global (MJ/m2)', 'Horas de sol'], ...rows];
    const workbook = await writeWorkbook([{ sheet: 'Datos', data }]).toBlob();
    const app = await open({ width: 390 });
    await app.choose({ 'estación.xlsx': await workbook.arrayBuffer() });
    await app.field('Latitude').fill(latitude.replace('.', ','));
    await app.tickModels(['angstrom-prescott']);
    await app.field('Your own formula').fill('K = a + b*sunshin');
    await app.page.getByText('Did you mean "sunshine"?').waitFor();
    await app.field('Your own formula').fill('K = a + b*s');
    await app.page.getByText('The formula is valid').waitFor();
    expect(estimated(await compareAndFill(app, 'my-formula'))).toHaveLength(GAP_DAYS);
    const ranking = await app.rows('Ranking');
    expect(ranking.map((row) => row[1]).sort()).toEqual(['angstrom-prescott', 'my-formula']);
    expect(ranking[0][2]).toBe(ranking[1][2]);
    const word = unzipSync((await app.save('Save the Word file')).bytes);
    expect(strFromU8(word['word/document.xml'])).toContain('my-formula');
    const supplement = unzipSync((await app.save('Save its supplement')).bytes);
    for (const file of [word, supplement])
      expect(Object.keys(file).filter((name) => name.endsWith('.png')).length).toBeGreaterThan(1);
    await app.expectClean();
  });

  it('asks what a wide table holds, with the control beside the question', async () => {
    const means = [11.2, 13.9, 17.1, 20.4, 22.8, 23.5, 22.9, 21.3, 18.6, 15.2, 12.1, 10.4];
    const years = [2016, 2017, 2018, 2019].map((year, at) => [
      year,
      ...means.map((mean, month) => (at === 1 && month === 4 ? '' : (mean + Math.sin(7 * at + month)).toFixed(1))),
    ]);
    const app = await open.emptied();
    await app.choose({ 'table.csv': [['Year', ...MONTHS], ...years].join('\n') });
    const question = app.page.getByRole('alert');
    expect(await question.innerText()).not.toContain('--');
    await question.getByRole('button', { name: 'Variable in the table: Global radiation' }).click();
    await app.field('Latitude').fill('30');
    const rows = await compareAndFill(app);
    expect(rows).toHaveLength(48);
    expect(estimated(rows).map(({ date }) => date)).toEqual(['2017-05']);
    expect(Math.abs(estimated(rows)[0].radiation - means[4])).toBeLessThan(1.5);
  });

  it('takes twelve monthly means that are pasted', async () => {
    const sunshine = [7.1, 7.6, 7.9, 8.4, 7.7, 5.6, 4.3, 4.8, 5.4, 7.3, 8.1, 7.5];
    const radiation = [14.1, 17.0, 19.9, 22.8, 22.9, 19.8, 17.7, 17.6, 16.8, 17.1, 15.6, 13.5];
    const lines = MONTHS.map((month, at) => `${month}\t${radiation[at]}\t${sunshine[at]}`);
    const app = await open.emptied();
    await app.paste(['Month\tRadiation (MJ/m2/day)\tSunshine (h)', ...lines].join('\n'));
    await app.field('Latitude').fill('27.7');
    expect((await compareAndFill(app)).map((row) => Number(row.radiation))).toEqual(radiation);
  });

  it('keeps a station name that is made of markup as text', async () => {
    const name = '</script><img src=x onerror=alert(1)><b id="injected">&amp;';
    const app = await open.emptied();
    await app.choose(
      tidyFiles([{ ...without(record, 'tmax', 'tmin'), station: { ...record.station, id: name, name } }]),
    );
    await app.tickModels(['angstrom-prescott', 'linear']);
    expect((await compareAndFill(app, 'linear'))[0].station).toBe(name);
    expect(await app.page.locator('.station strong').innerText()).toBe(name);
    for (const title of ['Report of the comparison', 'Report of the filled record'])
      expect(await app.report(title).innerText()).toContain(name);
    for (const frame of app.page.frames()) expect(await frame.locator('#injected, img[src=x]').count()).toBe(0);
  });

  it('fills a station that has no radiation, and does better with a satellite file', async () => {
    const truth = whole.columns.get('radiation');
    const errorOf = (rows) => Math.hypot(...rows.map((row, at) => row.radiation - truth[at])) / Math.sqrt(rows.length);
    const app = await open();
    await app.choose(tidyFiles([without(whole, 'radiation', 'sunshine', 'cloud')]));
    await app.page.getByText('The data has no measured radiation').waitFor();
    await app.work('Fill the gaps');
    const alone = await savedRows(app);
    expect(new Set(alone.map((row) => row.radiation_source))).toEqual(new Set(['world']));
    expect(await app.report('Report of the filled record').innerText()).not.toMatch(/--[a-z]/);
    const series = Array.from(whole.dates, (date, row) => [isoDate(date), truth[row] * (1 + 0.1 * Math.sin(row))]);
    await app.choose({ 'sky.csv': ['date,satellite', ...series].join('\n') }, 'Add a satellite file');
    await app.page.getByText('The satellite series sky is joined').waitFor();
    await app.work('Fill the gaps');
    expect(errorOf(await savedRows(app))).toBeLessThan(0.8 * errorOf(alone));
    await app.expectClean();
  });

  it('compares with neighbours, input sets and years that were chosen', async () => {
    const dataset = network({ stations: 3 }).map((own, at) => ({
      ...without(own, 'rh', 'cloud'),
      station: { ...own.station, latitude: 30 + at / 5, longitude: 20 },
    }));
    const app = await open.emptied();
    await app.choose(tidyFiles(dataset));
    await app.tickModels(['linear']);
    await app.field('Test years').fill('2019');
    await app.field('Training years').fill('2018');
    await app.field('Use neighbouring stations').check();
    await app.page.getByLabel('Compare input sets').check();
    await app.work('Compare models');
    await app.page.getByText('Trained on 2018, tested on 2019.').waitFor();
    const { models } = JSON.parse(strFromU8(unzipSync((await app.save('Download results')).bytes)['run.json']));
    expect(models.some(({ neighbours }) => neighbours)).toBe(true);
    expect(models.filter(({ id }) => id === 'linear').length).toBeGreaterThan(2);
    await app.field('Resolution').selectOption('monthly');
    await app.page.getByText('The settings have changed').waitFor();
    await app.expectClean();
  });

  it('ranks estimates from outside, with repeats and Shapley values', async () => {
    const truth = whole.columns.get('radiation');
    const lines = Array.from(whole.dates, (date, row) => [
      whole.station.id,
      isoDate(date),
      truth[row] + (row % 2 ? 0.5 : -0.5),
    ]);
    const app = await open.emptied();
    await app.choose(tidyFiles([without(record, 'tmax', 'tmin', 'rain')]));
    await app.tickModels(['elm']);
    await app.choose({ 'lstm.csv': ['station,date,estimated', ...lines].join('\n') }, 'Add your own estimates');
    await app.field(OPTIONS.repeats.label).fill('2');
    await app.field(OPTIONS.explain.label).check();
    await app.work('Compare models');
    const [best] = await app.rows('Ranking');
    expect([best[1], Number(best[2])]).toEqual(['lstm', expect.closeTo(0.5, 1)]);
    const folder = unzipSync((await app.save('Download results')).bytes);
    const [repeats, shapley] = ['repeats.csv', 'shapley.csv'].map((name) => parseCsv(strFromU8(folder[name])));
    expect(new Set(repeats.filter(({ model }) => model === 'elm').map(({ rmse }) => rmse)).size).toBe(2);
    expect(shapley.some(({ model }) => model === 'elm')).toBe(true);
    await app.expectClean();
  });

  it('derives further columns and the solar resource as the library does', async () => {
    const options = { models: ['angstrom-prescott'], add: ['et0', 'tilted'], tilt: 40, level: 0.9, workers: 1 };
    const app = await open.emptied();
    await app.choose(tidyFiles([record]));
    await app.unfold('Options for filling');
    await app.field('Model for filling').selectOption(options.models[0]);
    await app.field(OPTIONS.tilt.label).fill('40');
    for (const label of ['Evapotranspiration (et0)', 'Radiation on the panel']) await app.field(label).check();
    await app.work('Fill the gaps');
    expect((await savedRows(app))[110]).toEqual(parseCsv(await fill(onDisk([record]).data, options))[110]);
    expect((await savedRows(app, 'Save the solar resource')).length).toBeGreaterThanOrEqual(12);
    expect(await app.report('Report of the filled record').innerText()).toContain('40°');
    await app.expectClean();
  });

  it('saves a model, and estimates with it on another day as the command does', async () => {
    const first = await open();
    await first.choose(tidyFiles([record]));
    await first.field('Model to save').selectOption('hargreaves');
    const { bytes } = await first.save('Fit and save');
    const files = { 'later.csv': tidyFiles([without(record, 'radiation')])['data.csv'] };
    const app = await open();
    await app.choose(files);
    await app.choose({ 'model.json': bytes }, 'Load a saved model');
    await app.work('Estimate radiation');
    const cwd = scratch({ ...files, 'model.json': bytes });
    const { stdout } = await heliobench(['predict', 'model.json', 'later.csv'], { cwd });
    const [rows, expected] = [await savedRows(app, 'Save the estimates'), parseCsv(stdout)];
    expect(rows).toHaveLength(record.dates.length);
    for (const [at, row] of rows.entries())
      for (const name of ['estimated', 'lower', 'upper']) expect(Number(row[name])).toBeCloseTo(expected[at][name], 9);
    await app.expectClean();
  });

  it('is used by keyboard, and a run that is cancelled leaves no worker behind', async () => {
    const app = await open();
    const { page } = app;
    const press = async (name) => {
      await app.button(name).waitFor();
      for (let tabs = 0; !(await app.button(name).evaluate((own) => own === document.activeElement)); tabs++) {
        expect(tabs).toBeLessThan(80);
        await page.keyboard.press('Tab');
      }
      await page.keyboard.press('Enter');
    };
    await press('Try a simulated sample');
    await page.getByText('simulated data', { exact: true }).waitFor();
    await app.field('Latitude').waitFor();
    await press('Compare models');
    await page.getByText('% done').waitFor();
    await press('Cancel');
    await page.getByText('Cancelled.').waitFor();
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
    expect(await page.locator('iframe').count()).toBe(0);
    const unlabelled = (fields) => fields.filter(({ labels }) => !labels[0]?.textContent).length;
    expect(await page.locator('input, select, textarea').evaluateAll(unlabelled)).toBe(0);
    await app.expectClean();
  });

  it('takes a click on a button that the arriving data pushes away', async () => {
    const app = await open();
    await app.choose(tidyFiles([record]));
    await app.read();
    await app.button('Compare models').hover();
    await app.page.mouse.down();
    await app.button('Compare models').evaluate((button) => Object.assign(button.style, { marginTop: '200px' }));
    await app.page.mouse.up();
    await expect.poll(() => app.button('Cancel').count()).toBe(1);
  });

  it('points to the command for a file that is too large', async () => {
    const { page } = await open();
    await page.getByLabel('Choose files').waitFor();
    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(new Array(201).fill(new Blob([new Uint8Array(1e6)])), 'huge.csv'));
      const input = document.querySelector('input[type=file]');
      input.files = dataTransfer.files;
      input.dispatchEvent(new Event('change'));
    });
    expect(await page.getByRole('alert').innerText()).toMatch(/^huge.csv: 201.0 MB .* too large .* heliobench run/);
  });

  it('has a policy that forbids a request', async () => {
    const { page } = await open();
    const violated = await page.evaluate(
      () =>
        new Promise((resolve) => {
          document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
          fetch('data:,').then(
            () => resolve('allowed'),
            () => {},
          );
        }),
    );
    expect(violated).toBe('connect-src');
  });
});
