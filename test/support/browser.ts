import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findProgram, ROOT } from './needs.js';

function launchChromium() {
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND',
  ];
  return chromium.launch({ executablePath: findProgram('chromium'), args });
}

/** The page at `path`, opened offline from the disk, with what a user does to it. */
async function openApp(browser, { path = join(ROOT, 'dist/heliobench.html'), width = 1280 } = {}) {
  const context = await browser.newContext({ offline: true, viewport: { width, height: 800 } });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const url = pathToFileURL(path).href;
  const complaints = [];
  context.on('console', (message) => complaints.push(message.text()));
  context.on('weberror', (fault) => complaints.push(fault.error().message));
  context.on('dialog', (dialog) => complaints.push(`dialog: ${dialog.message()}`));
  // A blob is the page's own memory.
  context.on('request', (sent) => sent.url() === url || sent.url().startsWith('blob:') || complaints.push(sent.url()));
  await page.goto(url);
  const button = (name) => page.getByRole('button', { name, exact: true });
  return {
    page,
    complaints,
    button,
    field: (label) => page.getByLabel(label, { exact: true }),
    /** The texts of a table's cells, row by row, without its header. */
    rows: (label) =>
      page
        .getByRole('region', { name: label, exact: true })
        .locator('tbody tr')
        .evaluateAll((rows) =>
          rows.map(({ cells }) => [...cells].map((cell) => (cell.querySelector('strong') ?? cell).textContent)),
        ),
    report: (title) => page.frameLocator(`iframe[title="${title}"]`).locator('body'),
    unfold: (title) =>
      page
        .locator('summary', { hasText: new RegExp(`^${title}`) })
        .first()
        .click(),
    /** One file's part of step 2. */
    file: (name) => page.getByRole('region', { name, exact: true }),
    /** Waits until the files are read with the present choices. */
    read: () => page.locator('#check [role=status]', { hasText: /stations? read/ }).waitFor(),
    async paste(text) {
      await context.grantPermissions(['clipboard-read', 'clipboard-write']);
      await page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
      await page.getByLabel('Or paste cells').press('ControlOrMeta+v');
      await page.getByText('pasted.txt', { exact: true }).first().waitFor();
    },
    async tickModels(ids) {
      await this.unfold('Options');
      await this.field('Models').selectOption('some');
      for (const id of ids) await this.field(id).check();
    },
    /** Chooses files, given as their contents by their names. */
    async choose(files, label = 'Choose files') {
      const list = page.locator('.files li');
      const before = await list.count();
      const given = Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(content),
      }));
      await page.getByLabel(label).first().setInputFiles(given);
      if (label !== 'Load a saved model') await list.nth(before).waitFor();
    },
    /** Presses a step's button, and waits for its work to succeed. */
    async work(name) {
      await button(name).click();
      const work = page.locator('.work', { has: button(name) });
      await work.getByText('Done.', { exact: true }).or(work.getByRole('alert')).waitFor({ timeout: 240_000 });
      expect(await work.getByRole('alert').allTextContents()).toEqual([]);
    },
    async save(name) {
      const saving = page.waitForEvent('download').catch(async (cause) => {
        throw new Error(`nothing was saved: ${await page.getByRole('alert').allTextContents()}`, { cause });
      });
      const [download] = await Promise.all([saving, button(name).click()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
    /** No console error, no request, no flag of the command, and nothing wider than the window. */
    async expectClean() {
      expect(complaints).toEqual([]);
      expect(await page.locator('main').innerText()).not.toMatch(/\s--[a-z]/);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    },
  };
}

/** Starts one browser for a suite, and gives the function that opens the page in it. */
export function useBrowser() {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  const open = async (options) => {
    const app = await openApp(browser, options);
    onTestFinished(() => app.page.context().close());
    return app;
  };
  let kept = null;
  /** A page that an earlier test used, with its files removed. Its engine need not start again. */
  open.emptied = async () => {
    kept ??= await openApp(browser);
    const removers = kept.page.locator('.files').getByRole('button', { name: /^Remove / });
    while ((await removers.count()) > 0) await removers.first().click();
    return kept;
  };
  return open;
}
