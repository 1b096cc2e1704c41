import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import puppeteer from 'puppeteer-core';
import { expect, it, onTestFinished } from 'vitest';
import { fill, run } from '../../src/index.js';
import { parseCsv, scratch } from '../support/command.js';
import { describeWith, findProgram, ROOT } from '../support/needs.js';
import { blank, network, onDisk, without } from '../support/simulated.js';

const PAGE = join(ROOT, 'dist/heliobench.html');
const MODELS = ['angstrom-prescott', 'random-forest'];

it('uses neither :has nor the aria properties, which Firefox 115 lacks', () => {
  const sources = ['src/web', 'src/report'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)),
  );
  const using = sources.filter(
    (path) => /\.(tsx?|css)$/.test(path) && /:has\(|\.aria[A-Z]/.test(readFileSync(path, 'utf8')),
  );
  expect(using).toEqual([]);
});

/** The page, with what a user does to it. Downloads go to a folder of their own. */
async function openInFirefox() {
  const downloads = scratch({});
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findProgram('firefox-esr'),
    extraPrefsFirefox: {
      'browser.download.dir': downloads,
      'browser.download.folderList': 2,
      'browser.download.alwaysOpenPanel': false,
      'network.dns.disabled': true,
    },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  const complaints = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  await page.goto(pathToFileURL(PAGE).href);
  const find = (path) => page.waitForSelector(`xpath/${path}`);
  // A locator waits until its control stands still. The report's frame moves the controls below it as it loads.
  const click = (words) =>
    page
      .locator(
        `xpath///*[self::button or self::summary or self::label][normalize-space(text()[1])="${words}" or normalize-space()="${words}"]`,
      )
      .click();
  const field = (label) => find(`//*[@id=//label[.="${label}"]/@for]`);
  return {
    ...{ complaints, click, field, find },
    choose: async (label, ...paths) => (await find(`//label[.="${label}"]/input`)).uploadFile(...paths),
    async save(words, name) {
      await click(words);
      const isSaved = () =>
        readdirSync(downloads).includes(name) &&
        !readdirSync(downloads).join().includes('.part') &&
        readFileSync(join(downloads, name)).length > 0;
      await expect.poll(isSaved, { timeout: 60_000 }).toBe(true);
      return join(downloads, name);
    },
  };
}

describeWith('firefox-esr', 'the page in Firefox', () => {
  it("compares, fills, saves and applies a model, with the library's results", { retry: 2 }, async () => {
    const [whole] = network({ stations: 1, firstYear: 2019 });
    const { data } = onDisk([blank(without(whole, 'rh', 'cloud'), 'radiation', (row) => row < 20)]);
    const app = await openInFirefox();
    await app.choose('Choose files', ...data.files, data.stations);
    await app.field('Latitude');

    await app.click('Options');
    await (await app.field('Models')).select('some');
    for (const id of MODELS) await app.click(id);
    await app.click('Compare models');
    const folder = unzipSync(readFileSync(await app.save('Download results', 'results-data.zip')));
    const { metrics } = await run({ data, models: MODELS }, { workers: 1 });
    for (const { model, rmse } of parseCsv(strFromU8(folder['metrics.csv'])))
      expect(rmse / metrics.find((row) => row.model === model).rmse).toBeCloseTo(1, 2);
    const word = unzipSync(readFileSync(await app.save('Save the Word file', 'report-data.docx')));
    expect(Object.keys(word).join()).toContain('.png');

    await app.click('Options for filling');
    await (await app.field('Model for filling')).select(MODELS[0]);
    await app.click('Fill the gaps');
    const [filled] = parseCsv(readFileSync(await app.save('Save as CSV', 'data-filled.csv')));
    expect(filled).toMatchObject(parseCsv(await fill(data, { models: [MODELS[0]], workers: 1 }))[0]);

    await (await app.field('Model to save')).select(MODELS[0]);
    await app.choose('Load a saved model', await app.save('Fit and save', `data-${MODELS[0]}.json`));
    await app.click('Estimate radiation');
    await app.find('//*[contains(text(), "731 estimates")]');

    const list = await app.field('Variable in the column tmax');
    await list.press('ArrowDown');
    await app.find('//small[.="Press Enter to use it."]');
    expect(app.complaints).toEqual([]);
  });
});
