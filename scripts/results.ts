// Runs the shipped benchmarks through the mirror in ../shared, stores their scores, and writes their pages in results/.
// Usage: npm run make -- results [page …]
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';
import { type Experiment, run } from '../src/index.js';
import { createNodePlatform } from '../src/node/platform.js';
import { buildReport } from '../src/report/build-report.js';
import { blocksOf, type Report, type Table, topicBlocks } from '../src/report/document.js';
import { markdownTable, markdownText } from '../src/report/writers/markdown.js';
import { readResults } from '../src/results/read-results.js';
import { BENCHMARKS } from '../src/workflows/reproduce.js';
import { startMirror } from './mirror.js';
import { storeScores } from './stored-scores.js';
import { PAGES, type Site } from './study-pages.js';

const SHARED = '../shared';
/** Of a longer table of stations, the page shows only the extremes, as the study does. */
const MOST_STATIONS = 30;
/** Times differ from run to run. */
const LEFT_OUT: readonly string[] = ['Family', 'Fit (s)', 'Predict (s)'];

const experimentIn = (file: string): Experiment => parse(readFileSync(`experiments/${file}.yaml`, 'utf8'));

function partOf<Part extends { id: string }>(parts: readonly Part[], id: string): Part {
  const part = parts.find((own) => own.id === id);
  if (!part) throw new Error(`The report has no "${id}".`);
  return part;
}

function extremesOf(table: Table): Table {
  const extremes = ['RMSE', 'MBE'].flatMap((score) => {
    const column = table.columns.findIndex(({ header }) => header === score);
    const sorted = table.rows.toSorted((a, b) => Math.abs(Number(a[column])) - Math.abs(Number(b[column])));
    return [sorted[0], sorted[sorted.length - 1]];
  });
  const title = `${table.title}. Of ${table.rows.length} stations, these have the least and the greatest RMSE, and the least and the greatest bias`;
  return { ...table, title, rows: extremes };
}

function tableText(report: Report, id: string): string {
  const tables = blocksOf(report, 'table');
  // Where a model is missing at some stations, the ranking on the stations that all share takes its place.
  const { columns, rows, ...table } = tables.find((own) => own.id === `common-${id}`) ?? partOf(tables, id);
  const isKept = (_: unknown, at: number): boolean => !LEFT_OUT.includes(columns[at].header);
  const kept = { ...table, columns: columns.filter(isKept), rows: rows.map((row) => row.filter(isKept)) };
  return markdownTable(id === 'stations' && rows.length > MOST_STATIONS ? extremesOf(kept) : kept);
}

/** A section's sentences, without its formulas and the definitions that follow them. */
function sectionText(report: Report, id: string): string[] {
  return topicBlocks(report, id).flatMap((block) => {
    if (block.kind === 'table') return id === 'answer' && !block.isFolded ? [tableText(report, block.id)] : [];
    if (block.kind === 'list') return [block.items.map((item) => `- ${markdownText(item)}\n`).join('')];
    const isProse = block.kind === 'paragraph' && !block.equation && !block.text.startsWith('Here ');
    // This page has other tables than the report, so their numbers would mislead.
    return isProse
      ? [`${markdownText(block.about ? block.text.replace(/ \((Table|Figure) [^)]*\)/, '') : block.text)}\n`]
      : [];
  });
}

const CANNOT_BE_DOWNLOADED = 'No service offers this data, so this part can be run only with your own copy of it.';

async function siteText(name: string, site: Site, isFirst: boolean, out: string, address: string): Promise<string[]> {
  const { report: settings = {} } = experimentIn(name);
  // The station that the study's file chooses for its figures is a Swiss one.
  const report = site.benchmark === name ? settings : { ...settings, station: site.station };
  if (site.benchmark) await storeScores(site.benchmark, address, out);
  else await run({ ...experimentIn(name), ...site.changes, report }, { out, dataDir: resolve(SHARED, 'data/world') });
  const built = await buildReport(await readResults(createNodePlatform(), out), report);
  const figure = (id: string): string => {
    const { title } = partOf(blocksOf(built, 'figure'), id);
    mkdirSync(join('results', name, site.id), { recursive: true });
    copyFileSync(join(out, 'figures', `${id}.svg`), join('results', name, site.id, `${id}.svg`));
    return `${markdownText(title)}.\n\n![${markdownText(title)}](${site.id}/${id}.svg)\n`;
  };
  const published = (isFirst ? (settings.published ?? []) : []).flatMap(({ beside }, at) => [
    ...(beside ? [beside] : []),
    `published-${at + 1}`,
  ]);
  const file = BENCHMARKS[site.benchmark ?? name].file;
  const changed = site.changes
    ? `, with other ${Object.keys(site.changes).join(' and another ')}. ${CANNOT_BE_DOWNLOADED}`
    : '.';
  return [
    `## ${site.title}\n`,
    `${`${built.footnote} This is [${file}](../../experiments/${file})${changed} ${site.remark ?? ''}`.trim()}\n`,
    ...sectionText(built, 'answer'),
    ...[...(settings.claims ? ['conclusions'] : []), ...published, ...site.tables].map((id) => tableText(built, id)),
    ...Object.entries(site.figures).flatMap(([heading, ids]) => [`### ${heading}\n`, ...ids.map(figure)]),
    ...(isFirst ? ['### Methods\n', ...sectionText(built, 'methods')] : []),
    '### Limits\n',
    ...sectionText(built, 'limits'),
  ];
}

function introduction(name: string, sites: readonly Site[]): string[] {
  const commands = sites.flatMap(({ benchmark }) => (benchmark ? [`heliobench reproduce ${benchmark}\n`] : []));
  const others = sites.filter(({ benchmark }) => !benchmark).map(({ title }) => `"${title}"`);
  const sentences = [
    'This downloads the data, computes the tables and figures below, and compares the scores with ours.',
    ...(experimentIn(name).report?.published
      ? ['We do not have the records of the study, so its protocol is carried out on other stations.']
      : []),
    ...(others.length > 0 ? [`The parts ${others.join(' and ')} need data that no service offers.`] : []),
    `\`npm run make -- results ${name}\` writes this page.`,
  ];
  return [`# ${name}\n`, `\`\`\`sh\n${commands.join('')}\`\`\`\n`, `${sentences.join(' ')}\n`];
}

const scratch = mkdtempSync(join(tmpdir(), 'heliobench-results-'));
const mirror = await startMirror(SHARED);
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PAGES)) {
    const [sites, folder] = [PAGES[name], join('results', name)];
    const page = introduction(name, sites);
    rmSync(folder, { recursive: true, force: true });
    for (const site of sites)
      page.push(...(await siteText(name, site, site === sites[0], join(scratch, name, site.id), mirror.address)));
    writeFileSync(join(folder, 'README.md'), page.join('\n'));
    console.log(join(folder, 'README.md'));
  }
} finally {
  mirror.stop();
  rmSync(scratch, { recursive: true });
}
