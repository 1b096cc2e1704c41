// What the page shows as files and choices come and go.
import { expect, it } from 'vitest';
import { isoDate } from '../../src/data/calendar.js';
import { useBrowser } from '../support/browser.js';
import { parseCsv } from '../support/command.js';
import { describeWith } from '../support/needs.js';
import { tidyFiles } from '../support/records.js';
import { blank, network, withColumn, without } from '../support/simulated.js';

const [first, second] = network({ firstYear: 2019, latitudes: [45, 50] }).map((own) => without(own, 'rh', 'rain'));

/** A table that names no station. `columns` gives the variable, or the function of a row, under each header. */
function table({ dates, columns: values }, columns, rows = [...dates.keys()]) {
  const cell = (source, row) => (typeof source === 'string' ? values.get(source)[row] : source(row));
  const lines = rows.map((row) => [isoDate(dates[row]), ...Object.values(columns).map((source) => cell(source, row))]);
  return [['date', ...Object.keys(columns)], ...lines].join('\n').replaceAll('NaN', '');
}

const WEATHER = { 'Radiation (MJ/m2)': 'radiation', tmax: 'tmax', tmin: 'tmin' };
const rowsOf = (from, count) => Array.from({ length: count }, (_, at) => from + at);
const month = (record, from = 0) => table(record, WEATHER, rowsOf(from, 30));
const text = (app, words) => app.page.getByText(words).first().waitFor();
const focused = (app) =>
  app.page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.labels?.[0].textContent);

async function firstRadiation(app, station) {
  await app.read();
  if (station) await app.field('Station to look at').selectOption(station);
  return Number((await app.rows('The first rows'))[0][1]);
}

async function savedModel(app, id) {
  await app.field('Model to save').selectOption(id);
  return { 'model.json': (await app.save('Fit and save')).bytes };
}

describeWith('chromium', 'the page, as its files and choices change', () => {
  const open = useBrowser();

  it('keeps a unit and a column for their own file, until they are applied to all', async () => {
    const app = await open.emptied();
    const [ours, theirs] = [first, second].map(({ columns }) => columns.get('radiation')[0]);
    await app.choose({ 'a.csv': month(first) });
    await app.field('Unit of global radiation').selectOption('kWh/m²');
    await app.field('Variable in the column tmin').selectOption('tmean');
    await app.choose({ 'b.csv': month(second) });
    expect(await firstRadiation(app, 'b')).toBeCloseTo(theirs, 2);
    expect(await firstRadiation(app, 'a')).toBeCloseTo(ours * 3.6, 1);
    const cards = (file, header) => app.file(file).getByLabel(`Variable in the column ${header}`).inputValue();
    expect([await cards('a.csv', 'tmin'), await cards('b.csv', 'tmin'), await cards('b.csv', 'date')]).toEqual([
      'tmean',
      'tmin',
      'date',
    ]);

    await app.choose({ 'c.csv': table(second, { 'Radiation (MJ/m2)': 'radiation', Tn: 'tmin' }, rowsOf(0, 30)) });
    await app.read();
    await app.button('Apply to all files').click();
    expect(await firstRadiation(app, 'b')).toBeCloseTo(theirs * 3.6, 1);
    expect(await cards('b.csv', 'tmin')).toBe('tmean');
    for (const file of ['a.csv', 'b.csv']) await app.button(`Remove ${file}`).click();
    expect(await firstRadiation(app)).toBeCloseTo(theirs * 3.6, 1);
    await app.expectClean();
  });

  it('asks for the position of a pasted station, though a saved model has one of that name', async () => {
    const app = await open.emptied();
    await app.paste(table(first, WEATHER));
    await app.field('Latitude').fill('45');
    const model = await savedModel(app, 'hargreaves');
    await app.button('Remove pasted.txt').click();
    await app.paste(table(second, { tmax: 'tmax', tmin: 'tmin' }));
    await app.choose(model, 'Load a saved model');
    await app.read();
    await app.button('Estimate radiation').click();
    expect(await app.page.getByRole('alert').innerText()).toContain('First give the position of pasted');
    const estimates = [];
    for (const latitude of ['45', '55']) {
      await app.field('Latitude').fill(latitude);
      await app.work('Estimate radiation');
      estimates.push(Number((await app.rows('The first estimates'))[0][2]));
    }
    // On 1 January, h0 at 55° is half of that at 45°.
    expect(estimates[1] / estimates[0]).toBeCloseTo(0.47, 1);
  });

  it('keeps both files of one name, and replaces the first only on request', async () => {
    const app = await open.emptied();
    await app.choose({ 'daily.csv': month(first) });
    await app.field('Latitude').fill('45');
    await app.choose({ 'daily.csv': month(second) });
    await text(app, '2 stations read');
    expect(await app.field('Latitude').evaluateAll((fields) => fields.map(({ value }) => value))).toEqual(['45', '']);
    await app.button('Replace daily.csv with it').click();
    await text(app, '1 station read');
    expect(await firstRadiation(app)).toBeCloseTo(second.columns.get('radiation')[0], 2);
  });

  it('shows how a coordinate was understood, and those of a file once the field is empty', async () => {
    const app = await open.emptied();
    const position = () => Promise.all(['Latitude', 'Longitude'].map((label) => app.field(label).inputValue()));
    await app.choose({ 'hill.csv': month(first) });
    await app.field('Latitude').fill("6°30'S");
    await text(app, 'Read as 6.5° south');
    await app.field('Latitude').fill('27.7, 85.3');
    await text(app, 'Read as 85.3° east');
    await app.field('Latitude').press('Enter');
    expect(await position()).toEqual(['27.7', '85.3']);
    for (const label of ['Longitude', 'Latitude']) await app.field(label).fill('');
    await app.choose({ 'stations.csv': "station,latitude,longitude\nhill,55°22'N,-7.3\n" });
    await expect.poll(position, { timeout: 30_000 }).toEqual(['55.3667', '-7.3']);
  });

  it('offers the best model, also a typed formula, only while the data is the same', async () => {
    const app = await open.emptied();
    const best = app.page.locator('option', { hasText: 'the best in step 3' });
    await app.choose({
      'a.csv': table(
        blank(first, 'radiation', (row) => row < 9),
        { ...WEATHER, sunshine: 'sunshine' },
      ),
    });
    await app.field('Latitude').fill(String(first.station.latitude));
    expect((await app.rows('The first rows'))[0][0]).toBe('2019-01-10');
    await app.tickModels(['hargreaves']);
    await app.field('Your own formula').fill('K = a + b*pressure');
    await text(app, 'This formula needs pressure');
    await app.field('Your own formula').fill('K = a + b*s');
    await text(app, 'The formula is valid');
    await app.work('Compare models');
    await app.unfold('Options for filling');
    expect(await best.allTextContents()).toEqual(Array(2).fill('my-formula (the best in step 3)'));
    await app.field('Model for filling').selectOption('my-formula');
    await app.work('Fill the gaps');
    expect(parseCsv((await app.save('Save as CSV')).bytes)[0].radiation_source).toBe('my-formula');

    await app.unfold('Options for fitting');
    await app.field('Training years').last().fill('1990');
    await app.button('Fit and save').click();
    await app.page.locator('#model [role=alert]').waitFor();
    await app.field('Latitude').fill('46');
    await text(app, 'The settings have changed');
    expect([await app.page.getByRole('alert').count(), await best.count()]).toEqual([0, 0]);
    await app.choose({ 'b.csv': table(second, WEATHER) });
    await app.button('Remove a.csv').click();
    expect([await app.page.locator('iframe').count(), await best.count()]).toEqual([0, 0]);
  });

  it('says in plain sight why the chosen model filled nothing', async () => {
    const app = await open.emptied();
    await app.choose({ 'a.csv': table(first, { tmax: 'tmax', tmin: 'tmin' }, rowsOf(0, 60)) });
    await app.field('Latitude').fill('45');
    await app.unfold('Options for filling');
    await app.field('Model for filling').selectOption('fao56-temperature');
    await app.work('Fill the gaps');
    expect(await app.page.locator('#fill .notice', { hasText: 'fao56-temperature' }).first().innerText()).toContain(
      'altitude',
    );
    await app.save('Fit and save');
    expect(await app.page.locator('#model').innerText()).toMatch(/world was saved\. It needs .*temperature/);
    expect(await app.page.locator('#model').innerText()).not.toContain('cross-validation');
  });

  it('drops the use of neighbours with its box', async () => {
    const app = await open.emptied();
    await app.choose({ 'a.csv': table(first, WEATHER), 'b.csv': month(second) });
    await app.field('Latitude').first().fill(String(first.station.latitude));
    await app.tickModels(['linear']);
    await app.field('Use neighbouring stations').check();
    await app.button('Remove b.csv').click();
    await app.work('Compare models');
    expect((await app.rows('Ranking')).map((row) => row[1])).toEqual(['linear']);
  });

  it('writes values that were set aside alike in every format, and flags them', async () => {
    const app = await open.emptied();
    await app.choose(tidyFiles([withColumn(first, 'radiation', (value, row) => ({ 3: -3, 4: 35 })[row] ?? value)]));
    await app.unfold('Options for filling');
    await app.field('Model for filling').selectOption('angstrom-prescott');
    const written = async () => {
      await app.work('Fill the gaps');
      const row = parseCsv((await app.save('Save as CSV')).bytes)[4];
      const lines = String((await app.save('Save for DSSAT')).bytes).split('\n');
      const [, radiation] = lines.find((line) => /^(20)?19005 /.test(line)).split(/\s+/);
      expect(Math.abs(radiation - row.radiation)).toBeLessThan(0.06);
      return [row.radiation === '35', row.radiation_source, row.set_aside];
    };
    expect(await written()).toEqual([true, 'measured', 'radiation']);
    await app.button('Replace the values that quality control set aside').first().click();
    expect(await written()).toEqual([false, 'angstrom-prescott', 'radiation']);
  });

  it("shows a model's inputs, lets them be chosen, and uses its one fit elsewhere with one button", async () => {
    const app = await open.emptied();
    await app.choose(tidyFiles([first]));
    await app.read();
    const withCloud = await savedModel(app, 'linear');
    await text(app, /was saved\. It needs .*cloud cover/);
    await app.field('Cloud cover').uncheck();
    const withoutCloud = await savedModel(app, 'linear');
    await app.button('Remove all files').click();
    await app.choose(tidyFiles([without(second, 'cloud', 'radiation')]));
    await app.read();
    for (const model of [withCloud, withoutCloud]) {
      await app.choose(model, 'Load a saved model');
      await text(app, model === withCloud ? /is loaded.*cloud cover/ : /is loaded(?!.*cloud)/);
      await app.button('Estimate radiation').click();
      const remedies = app.page.locator('#model [role=alert] button');
      expect(await remedies.innerText()).toContain(first.station.id);
      await remedies.click();
      if (model === withCloud) expect(await app.page.getByRole('alert').innerText()).toContain('cloud');
    }
    await text(app, '731 estimates');
    await app.expectClean();
  });

  it('has a field for the latitude that relative sunshine needs', async () => {
    const app = await open.emptied();
    await app.choose({ 'a.csv': table(first, { 'Sunshine (n/N)': (row) => 0.5 + (row % 3) / 10 }, rowsOf(0, 30)) });
    await app.field('Latitude').fill('0');
    await app.field('Latitude').press('Enter');
    await expect.poll(async () => (await app.rows('The first rows'))[0]?.[1], { timeout: 30_000 }).toBe('6.00');
  });

  it('lists the columns of a table without headers', async () => {
    const app = await open.emptied();
    await app.choose({ 'a.csv': table(first, { a: 'tmax', b: 'tmin' }, rowsOf(0, 30)).replace(/.*\n/, '') });
    await app.field('Variable in the column #2').selectOption('tmax');
    expect(await firstRadiation(app)).toBeCloseTo(first.columns.get('tmax')[0], 2);
  });

  it('answers overlapping years with a control that it has', async () => {
    const app = await open.emptied();
    await app.choose(tidyFiles([first]));
    await app.tickModels(['hargreaves']);
    await app.field('Training years').fill('2019-2020');
    await app.field('Test years').fill('2020');
    await app.button('Compare models').click();
    const alert = app.page.getByRole('alert');
    expect(await alert.innerText()).not.toMatch(/kind|in-sample|split/);
    await alert.getByLabel('Training years').fill('2019');
    await app.work('Compare models');
  });

  it('lets arrow keys pass over a list without effect, and keeps the focus', async () => {
    const app = await open.emptied();
    await app.choose({ 'a.csv': month(first), 'b.csv': month(second) });
    const list = app.file('a.csv').getByLabel('Variable in the column tmax');
    for (const key of ['ArrowDown', 'ArrowDown']) await list.press(key);
    expect([await list.inputValue(), await app.page.locator('.chips').count()]).toEqual(['tmean', 0]);
    await list.press('Enter');
    await app.read();
    expect(await app.file('a.csv').getByLabel('Variable in the column tmin').inputValue()).toBe('tmin');
    expect([await list.inputValue(), await focused(app)]).toEqual(['tmean', 'Variable in the column tmax']);
    await app.button('Remove a.csv').press('Enter');
    expect(await focused(app)).toBe('Remove b.csv');
  });

  it('offers to join the years of one station, and says which files it cannot read', async () => {
    const app = await open.emptied();
    const photo = Uint8Array.from({ length: 400 }, (_, at) => [255, 216, 255, 224][at] ?? (at * 37) % 32);
    await app.choose({ 'Lumle_2019.csv': month(first), 'Lumle_2020.csv': month(first, 365), 'photo.jpg': photo });
    for (const [at, position] of ['47.5, 7.6', '46.5, 7.6'].entries())
      await app.field('Latitude').nth(at).fill(position);
    await app.button('Join them as Lumle').click();
    await text(app, '60 days: 2019-2020');
    const link = await app.page.getByRole('link', { name: /NASA POWER/ }).getAttribute('href');
    await text(app, `Read as ${new URL(link).searchParams.get('latitude')}° north`);
    expect(await app.page.locator('#check').innerText()).not.toContain('Passed over photo.jpg is');
    await app.button('Remove all files').click();
    await app.choose({ 'table.pdf': '%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\n%%EOF\n' });
    expect(await app.page.getByRole('alert').innerText()).toContain('is a PDF');
    expect(await app.page.locator('#check').innerText()).not.toContain('endobj');
  });

  it('warns of the wrong hemisphere, and links to a satellite series for the position', async () => {
    const app = await open.emptied();
    await app.choose({ 'a.csv': table(first, { tmax: 'tmax', tmin: 'tmin' }) });
    await app.field('Latitude').fill('-47.5, 7.6');
    await app.field('Latitude').press('Enter');
    await app.button('Latitude: 47.5').first().click();
    await app.read();
    const { searchParams } = new URL(await app.page.getByRole('link', { name: /NASA POWER/ }).getAttribute('href'));
    expect(['latitude', 'longitude', 'start'].map((name) => searchParams.get(name))).toEqual([
      '47.5',
      '7.6',
      '20190101',
    ]);
    await app.expectClean();
  });
});
