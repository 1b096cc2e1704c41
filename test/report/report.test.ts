import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import { chromium } from 'playwright-core';
import readWorkbook from 'read-excel-file/node';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { report, run } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { wordReport } from '../../src/workflows/report.js';
import { readCsv, scratch, start } from '../support/command.js';
import { describeWith, findProgram } from '../support/needs.js';
import { network, onDisk } from '../support/simulated.js';

const IDS = ['<b>A&B_1%', '=1+1', '../x', '[Łódź] 東京 $\\{', '</script>', 'a|b"c'];
const { data, folder } = onDisk(
  network({ stations: 6, firstYear: 2019 }).map((record, at) => ({
    ...record,
    station: { ...record.station, id: IDS[at], name: IDS[at] },
  })),
);
const out = join(folder, 'out');
const text = (name) => readFileSync(join(out, name), 'utf8');
const models = [
  'angstrom-prescott',
  'bristow-campbell',
  'tiwari-sangeeta',
  { label: '<i>=mine_%', formula: 'K = a + b*sqrt(s)' },
  'knn',
  'discover',
];
const split = [{ name: '../<u>', train: 2019, test: 2020 }, { kind: 'in-sample' }];

beforeAll(() => run({ name: '<h1>&', data: { ...data, simulated: true }, split, models }, { out }));

it("users' names stay text in every file, and shape no path", async () => {
  expect(readdirSync(folder).sort()).toEqual(['data.csv', 'out', 'stations.csv']);
  const files = [
    'report.html',
    ...['figures', 'tables'].flatMap((name) => readdirSync(join(out, name)).map((file) => `${name}/${file}`)),
  ];
  for (const name of files.filter((file) => /\.(html|svg|md)$/.test(file)))
    expect(text(name), name).not.toMatch(/<b>A&|<i>=|<u>|<h1>&(?!lt)/);
  expect(text('report.html').match(/<\/script>/g)).toHaveLength(1);
  expect(text('figures/heat-map.svg')).toMatch(/&lt;b&gt;A&amp;B_1%[\s\S]*Simulated data/);
  for (const name of ['metrics.csv', 'predictions.csv', 'tables/stations.csv'])
    expect(text(name)).toMatch(/(^|,)'=1\+1,/m);
  const sheets = await readWorkbook(join(out, 'tables/tables.xlsx'));
  expect(sheets.find(({ sheet }) => sheet === 'stations').data.map(([id]) => id)).toEqual(expect.arrayContaining(IDS));
});

it('leads with the answer, and its tables hold the stored numbers', () => {
  const [best] = readCsv(out, 'metrics.csv')
    .filter((row) => row.station === 'ALL' && row.split === '../<u>')
    .sort((a, b) => a.rmse - b.rmse);
  expect(readCsv(out, 'tables/ranking-u.csv')[0]).toMatchObject({ Model: best.model, RMSE: best.rmse });
  expect(text('report.html')).toMatch(
    new RegExp(
      `The best of 6 models is ${best.model}, with an RMSE of ${Number(best.rmse).toFixed(3)}.*of the best formula.*is significant at 5%`,
      's',
    ),
  );
  expect(text('tables/ranking-in-sample.md')).toMatch(/\(in-sample\)/);
});

it('is rebuilt the same from the stored results, and a run without one removes only its own files', async () => {
  const again = join(onDisk().folder, 'out');
  const experiment = { data: { ...data, select: IDS[1] }, models: ['ogelman'] };
  await run(experiment, { out: again });
  const page = readFileSync(join(again, 'report.html'), 'utf8');
  expect(readFileSync(await report(again, { png: true }), 'utf8').replace(/plot-(clip|marker)-\d+/g, '')).toBe(
    page.replace(/plot-(clip|marker)-\d+/g, ''),
  );
  expect(readFileSync(join(again, 'figures/scatter.png')).subarray(1, 4).toString()).toBe('PNG');
  writeFileSync(join(again, 'figures/mine.svg'), '');
  await run(experiment, { out: again, report: false });
  expect([existsSync(join(again, 'report.html')), readdirSync(join(again, 'figures'))]).toEqual([false, ['mine.svg']]);
});

/** Drawing some thirty figures at print resolution is slow, so they are drawn small, and the width is only noted. */
async function wordFile(widths = [], part = 'report') {
  const small = await nodePlatform.renderPng('<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"/>', 2);
  return wordReport({ ...nodePlatform, renderPng: async (_, width) => widths.push(width) && small }, out, {}, part);
}

it("the Word files have the shape of a paper, real tables, equations and numbered figures, and users' names as text", async () => {
  const widths = [];
  const bodyOf = async (part) => strFromU8(unzipSync(await wordFile(widths, part))['word/document.xml']);
  const bodies = [await bodyOf('report'), await bodyOf('supplement')];
  const xml = bodies.join('');
  const words = xml.replace(/<[^>]*>/g, '');
  expect(words).toMatch(
    /Simulated data: no instrument.*The answer.*Data.*Methods.*Results.*Limits.*References.*Prescott, J. A..*Supplement/s,
  );
  const numbers = (kind) =>
    [...words.matchAll(new RegExp(`${kind}(\\d+)\\. `, 'g'))].map(([, number]) => Number(number));
  const counting = (length) => Array.from({ length }, (_, at) => at + 1);
  expect([numbers('Figure '), numbers('Table ')]).toEqual([counting(6), counting(6)]);
  expect(numbers('Figure S')).toEqual(counting(readdirSync(join(out, 'figures')).length - 6));
  for (const body of bodies) {
    const pictures = [...body.matchAll(/<wp:docPr id="(\d+)"[^>]* descr="[^"]{9}/g)].map(([, id]) => Number(id));
    expect(pictures).toEqual(counting(body.match(/<w:drawing>/g).length));
  }
  // At most 17 cm wide, at 300 dots per inch.
  expect(Math.min(...widths)).toBeGreaterThan((17 / 2.54) * 300);
  expect(xml).toMatch(/<w:tc>(?:(?!<\/w:tc>).)*>&lt;b&gt;A&amp;B_1%</);
  expect(words).toContain('K = a×(1 − exp(−b·Dc))D = max(Tmax − (Tmin + lead(Tmin))/2, 0)');
  expect(xml).toMatch(/"superscript"\/><\/w:rPr><w:t[^>]*>c</);
  expect(words).not.toContain('Predict (s)');
  const headers = [...xml.matchAll(/<w:tblHeader\/>(.*?)<\/w:tr>/g)].map(([, row]) => row.replace(/<[^>]*>/g, ''));
  const withErrors = headers.filter((header) => header.includes('SE c'));
  expect(withErrors).toContainEqual(expect.stringContaining('cSE cBlock SE c'));
  expect(xml).not.toMatch(/<b>|<i>|<u>|<h1>|<undefined/);
});

describeWith(['soffice', 'pdftotext'], 'the Word file', () => {
  it('opens in LibreOffice', async () => {
    const cwd = scratch({ 'report.docx': await wordFile() });
    const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, 'profile'))}`;
    await start('soffice', [profile, '--headless', '--convert-to', 'pdf', 'report.docx'], { cwd }).done;
    const { stdout } = await start('pdftotext', ['report.pdf', '-'], { cwd }).done;
    expect(stdout).toMatch(/The best of 6 models.*Table 1\. The best formula.*Figure 1\..*<i>=mine_%/s);
  });
});

describeWith('pdflatex', 'the LaTeX tables', () => {
  it('compile', async () => {
    const inputs = readdirSync(join(out, 'tables'))
      .filter((name) => name.endsWith('.tex'))
      .map((name) => `\\input{${name}}\\clearpage`);
    expect(inputs.length).toBeGreaterThan(15);
    const document = `\\documentclass{article}\\usepackage{booktabs}\\begin{document}${inputs.join('')}\\end{document}`;
    const { status, stdout } = await start(
      'pdflatex',
      ['-halt-on-error', '-interaction=nonstopmode', '-draftmode', document],
      { cwd: join(out, 'tables') },
    ).done;
    expect(status, stdout.slice(-1500)).toBe(0);
  });
});

describeWith('chromium', 'the page in a browser', () => {
  it('sorts a table and picks a station, with no error, no request and nothing wider than a phone', async () => {
    const args = [
      '--no-sandbox',
      '--disable-background-networking',
      '--disable-component-update',
      '--host-resolver-rules=MAP * ~NOTFOUND',
    ];
    const browser = await chromium.launch({ executablePath: findProgram('chromium'), args });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 390, height: 800 } });
    const [errors, requests] = [[], []];
    page.on('console', (message) => errors.push(message.text())).on('pageerror', (error) => errors.push(error.message));
    page.on('request', (request) => requests.push(request.url()));
    const url = pathToFileURL(join(out, 'report.html')).href;
    await page.goto(url);

    const ranking = page.locator('#table-ranking-u');
    expect(await ranking.isVisible()).toBe(false);
    await page.locator('#more-ranking > summary').click();
    await ranking.getByRole('button', { name: 'MBE' }).click();
    const biases = (await ranking.locator('td:nth-child(4)').allTextContents()).map(Number);
    expect([biases.length, biases]).toEqual([6, biases.toSorted((a, b) => a - b)]);

    const figure = page.locator('#figure-monthly-u');
    const line = () => figure.locator('g.series-0 path').getAttribute('d');
    const before = await line();
    await figure.locator('select').first().selectOption({ label: IDS[0] });
    expect(await line()).toMatch(/^M[\d.,]+(L[\d.,]+){11}$/);
    expect(await line()).not.toBe(before);
    expect([errors, requests, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
      [],
      [url],
      390,
    ]);
  });
});
