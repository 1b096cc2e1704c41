import { csvLine } from '../common/csv.js';
import type { ReportSettings } from '../config/report-schema.js';
import type { Results } from '../results/read-results.js';
import { buildReport } from './build-report.js';
import { blocksOf, type Figure, type Report, sizeOf, type Table } from './document.js';
import { FONTS } from './figures/plot.js';
import { rawCell } from './writers/cells.js';
import { escaped, page } from './writers/html.js';
import { latexTable } from './writers/latex.js';
import { markdownTable } from './writers/markdown.js';
import { workbook } from './writers/workbook.js';

/** A longer table is for a program, not for a paper, and is written as CSV only. */
const MOST_TYPESET_ROWS = 1000;
/** Over 300 dots per inch across a page. */
const PNG_WIDTH = 2100;
const FOOTNOTE_HEIGHT = 16;

/** A figure that stands alone: with its title, and a line on where the data came from. */
function standalone({ svg, title }: Figure, footnote: string): string {
  const [width, height] = sizeOf(svg);
  const full = height + (footnote ? FOOTNOTE_HEIGHT : 0);
  const note =
    footnote &&
    `<text x="4" y="${full - 4}" font-family="${FONTS}" font-size="9" fill="#555">${escaped(footnote)}</text>`;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${full}" viewBox="0 0 ${width} ${full}">` +
    `<title>${escaped(title)}</title><rect width="100%" height="100%" fill="#fff"/>${svg}${note}</svg>\n`
  );
}

const forWorkbook = (table: Table): Table =>
  (table.full?.rows.length ?? 0) > MOST_TYPESET_ROWS ? table : { ...table, ...table.full };

type RenderPng = (svg: string, width: number) => Promise<Uint8Array>;

/** The Word writer and its package are loaded only when they are needed. */
async function wordOf(report: Report, renderPng: RenderPng, part: 'report' | 'supplement'): Promise<Uint8Array> {
  const { wordFile } = await import('./writers/word.js');
  const supplement = { ...report, subtitle: 'Supplement to the report', sections: report.appendix ?? [] };
  // The credit is at the foot of each page, and not in each figure.
  return wordFile(part === 'report' ? report : supplement, (figure) => renderPng(standalone(figure, ''), PNG_WIDTH));
}

export async function reportAsWord(
  results: Results,
  settings: ReportSettings,
  renderPng: RenderPng,
  part: 'report' | 'supplement',
): Promise<Uint8Array> {
  return wordOf(await buildReport(results, settings), renderPng, part);
}

/** Every file of the report, by its path in the results folder. */
export async function* reportFiles(
  results: Results,
  settings: ReportSettings,
  renderPng: RenderPng,
): AsyncIterable<[path: string, content: string | Uint8Array]> {
  const report = await buildReport(results, settings);
  const { footnote } = report;
  yield ['report.html', page(report, true)];
  if (settings.docx) yield ['report.docx', await wordOf(report, renderPng, 'report')];
  if (settings.docx && report.appendix?.length)
    yield ['supplement.docx', await wordOf(report, renderPng, 'supplement')];
  const tables = blocksOf(report, 'table');
  const typeset = tables.filter(({ rows }) => rows.length <= MOST_TYPESET_ROWS);
  for (const table of tables) {
    const { id, columns, rows } = { ...table, ...table.full };
    yield [
      `tables/${id}.csv`,
      [columns.map(({ header }) => header), ...rows.map((row) => columns.map((_, at) => rawCell(row[at])))]
        .map(csvLine)
        .join(''),
    ];
    if (!typeset.includes(table)) continue;
    yield [`tables/${id}.md`, markdownTable(table, footnote)];
    yield [`tables/${id}.tex`, latexTable(table, footnote)];
  }
  if (typeset.length > 0) yield ['tables/tables.xlsx', await workbook(typeset.map(forWorkbook), footnote)];
  for (const figure of blocksOf(report, 'figure')) {
    const svg = standalone(figure, footnote);
    yield [`figures/${figure.id}.svg`, svg];
    if (settings.png) yield [`figures/${figure.id}.png`, await renderPng(svg, PNG_WIDTH)];
  }
}
