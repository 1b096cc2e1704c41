// Runs the studies in experiments/ and writes a page for each into results/. Usage: npm run studies [-- data folder]
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';
import { type Experiment, run } from '../src/index.js';
import { nodePlatform } from '../src/node/platform.js';
import { buildReport } from '../src/report/build-report.js';
import { blocksOf, type Report, type Table } from '../src/report/document.js';
import { markdownTable, markdownText } from '../src/report/writers/markdown.js';
import { readResults } from '../src/results/read-results.js';
import { type Site, STUDIES } from './study-pages.js';

const DATA = process.argv[2] ?? '../shared/data';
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
function sectionText({ sections }: Report, id: string): string[] {
  const blocks = sections.find((section) => section.id === id)?.blocks ?? [];
  return blocks.flatMap((block) => {
    if (block.kind === 'list') return [block.items.map((item) => `- ${markdownText(item)}\n`).join('')];
    const isProse = block.kind === 'paragraph' && !block.equation && !block.text.startsWith('Here ');
    return isProse ? [`${markdownText(block.text)}\n`] : [];
  });
}

async function siteText(name: string, site: Site, isFirst: boolean, out: string): Promise<string[]> {
  const { report: settings = {} } = experimentIn(name);
  const file = site.file ?? name;
  // The station that the study's file chooses for its figures is a Swiss one.
  const report = site.dataDir === 'tidy' ? settings : { ...settings, station: site.station };
  const { record } = await run(
    { ...experimentIn(file), ...site.changes, report },
    { out, dataDir: resolve(DATA, site.dataDir) },
  );
  const built = await buildReport(await readResults(nodePlatform, out), report);
  const figure = (id: string): string => {
    mkdirSync(join('results', name, site.id), { recursive: true });
    copyFileSync(join(out, 'figures', `${id}.svg`), join('results', name, site.id, `${id}.svg`));
    const title = markdownText(partOf(blocksOf(built, 'figure'), id).title);
    return `${title}.\n\n![${title}](${site.id}/${id}.svg)\n`;
  };
  const published = (isFirst ? (settings.published ?? []) : []).flatMap(({ beside }, at) => [
    ...(beside ? [beside] : []),
    `published-${at + 1}`,
  ]);
  const changed = site.changes ? `, with other ${Object.keys(site.changes).join(' and another ')}` : '';
  return [
    `## ${site.title}\n`,
    `${built.footnote} This is [${file}.yaml](../../experiments/${file}.yaml)${changed}. ${site.remark ?? ''}`
      .trim()
      .concat('\n'),
    ...sectionText(built, 'answer'),
    ...sectionText(built, 'stations'),
    ...record.notes.filter((note) => /\bedge\b/.test(note)).map((note) => `${markdownText(note)}\n`),
    ...['conclusions', ...published, ...site.tables].map((id) => tableText(built, id)),
    ...Object.entries(site.figures).flatMap(([heading, ids]) => [`### ${heading}\n`, ...ids.map(figure)]),
    ...(isFirst ? ['### Methods\n', ...sectionText(built, 'methods')] : []),
  ];
}

const scratch = mkdtempSync(join(tmpdir(), 'heliobench-studies-'));
for (const [name, sites] of Object.entries(STUDIES)) {
  const folder = join('results', name);
  rmSync(folder, { recursive: true, force: true });
  const contents = sites.map(
    ({ title }) => `- [${title}](#${title.toLowerCase().replaceAll(',', '').replaceAll(' ', '-')})\n`,
  );
  const page = [
    `# ${name}\n`,
    'We do not have the records of this study, so its protocol is carried out on other stations. `npm run studies` writes this page.\n',
    contents.join(''),
  ];
  for (const site of sites) page.push(...(await siteText(name, site, site === sites[0], join(scratch, name, site.id))));
  writeFileSync(join(folder, 'README.md'), page.join('\n'));
  console.log(join(folder, 'README.md'));
}
rmSync(scratch, { recursive: true });
