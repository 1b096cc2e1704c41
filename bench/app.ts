// One station's default run, in the page and by the command: the time of each, and how far their RMSEs differ.
// npm run bench -- app [turns]
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { type Browser, chromium } from 'playwright-core';
import type { RunRecord } from '../src/results/run-record.js';
import { COMMAND, heliobench, printRow, SCRATCH } from './measure.js';

const REPEATS = Number(process.argv[2] ?? 3);
const TIDY = resolve('../shared/data/tidy');
const [DATA, STATIONS, OUT] = [join(SCRATCH, 'BAS.csv'), join(TIDY, 'stations.csv'), join(SCRATCH, 'results')];

/** The seconds from the click to the report, and the metrics.csv of the download. */
async function inPage(browser: Browser): Promise<{ seconds: number; metrics: string }> {
  const page = await browser.newPage({ offline: true });
  page.setDefaultTimeout(600_000);
  await page.goto(pathToFileURL('dist/heliobench.html').href);
  await page.getByLabel('Choose files').setInputFiles([DATA, STATIONS]);
  await page.getByLabel('Latitude').waitFor();
  const start = performance.now();
  await page.getByRole('button', { name: 'Compare models' }).click();
  await page.locator('iframe').waitFor();
  const seconds = (performance.now() - start) / 1000;
  const saving = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download results' }).click();
  const metrics = strFromU8(unzipSync(readFileSync(await (await saving).path()))['metrics.csv']);
  await page.close();
  return { seconds, metrics };
}

function rmseByModel(metrics: string): Map<string, number> {
  const rows: Record<string, string>[] = parse(metrics, { columns: true });
  return new Map(rows.map(({ model, rmse }) => [model, Number(rmse)]));
}

function printAgreement(pageMetrics: string): void {
  const [page, command] = [pageMetrics, readFileSync(join(OUT, 'metrics.csv'), 'utf8')].map(rmseByModel);
  if ([...page.keys()].join() !== [...command.keys()].join()) throw new Error('the two ran different models');
  const { models }: RunRecord = JSON.parse(readFileSync(join(OUT, 'run.json'), 'utf8'));
  printRow('Family', 'Models', 'Largest relative difference in RMSE');
  for (const family of new Set(models.map((model) => model.family))) {
    const labels = models.filter((model) => model.family === family && page.has(model.label)).map(({ label }) => label);
    const differences = labels.map((label) => Math.abs(Number(page.get(label)) / Number(command.get(label)) - 1));
    printRow(family, String(labels.length), Math.max(...differences).toExponential(1));
  }
}

writeFileSync(
  DATA,
  execFileSync(process.execPath, [COMMAND, 'convert', join(TIDY, 'switzerland.csv'), '--select', 'BAS']),
);
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  args: ['--disable-background-networking', '--disable-component-update', '--host-resolver-rules=MAP * ~NOTFOUND'],
});
try {
  let metrics = '';
  printRow('Command', 'Page', 'Ratio');
  // In turns, so that a change in the machine's load meets both.
  for (let turn = 0; turn < REPEATS; turn++) {
    const command = heliobench('run', DATA, '--stations', STATIONS, '--out', OUT, '--fresh');
    const page = await inPage(browser);
    printRow(
      `${command.seconds.toFixed(1)} s`,
      `${page.seconds.toFixed(1)} s`,
      (page.seconds / command.seconds).toFixed(2),
    );
    metrics = page.metrics;
  }
  printAgreement(metrics);
} finally {
  await browser.close();
}
