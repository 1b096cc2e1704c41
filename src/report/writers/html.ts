import { printable } from '../../common/wording.js';
import { type Notation, typesetInPieces } from '../../formula/typeset.js';
import {
  type Block,
  blocksOf,
  type Equation,
  type Figure,
  labelOf,
  type Report,
  type Section,
  SIMULATED_WARNING,
  sizeOf,
  type Table,
} from '../document.js';
import { isEquation, isNumberColumn, type SetCell, setCells } from './cells.js';
import { pageScript } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';

const MOST_ROWS = 600;
/** Of all tables together. It keeps the page small enough to send by mail, however many splits and stations there are. */
const MOST_CELLS = 45_000;
/** Printing leaves a longer table folded, if it is. */
const LONG_TABLE_ROWS = 70;
/** More rows than these scroll within the table's box. */
const ROWS_IN_VIEW = 16;
/** In characters. Long text always wraps, and all but short text does so in the main text. */
const [SHORT_TEXT, LONG_TEXT] = [18, 44];
/** In pixels. A wider figure takes the whole row. */
const WIDEST_IN_COLUMN = 600;
/** The page fetches nothing, whatever text it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

export function escaped(text: string): string {
  return printable(text).replace(
    /[&<>"']/g,
    (character) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' })[character] ?? '&#39;',
  );
}

const MATHML: Notation = {
  number: (digits) => `<mn>${digits}</mn>`,
  // The default italic needs a font with mathematical letters, which many machines lack.
  name: (text, isUpright) =>
    `<mi mathvariant="normal"${isUpright ? '' : ' style="font-style:italic"'}>${escaped(text)}</mi>`,
  sign: (sign) =>
    sign === '*' ? '<mspace width=".2em"></mspace>' : `<mo stretchy="false">${sign === '-' ? '−' : sign}</mo>`,
  greek: (name) => `<mi mathvariant="normal">${{ pi: 'π', phi: 'φ', Delta: 'Δ' }[name]}</mi>`,
  row: (...parts) => `<mrow>${parts.join('')}</mrow>`,
  brackets: (inside) => `<mrow><mo>(</mo>${inside}<mo>)</mo></mrow>`,
  fraction: (above, below) => `<mfrac>${above}${below}</mfrac>`,
  power: (base, exponent) => `<msup>${base}${exponent}</msup>`,
  subscript: (base, index) => `<msub>${base}${index}</msub>`,
  root: (inside) => `<msqrt>${inside}</msqrt>`,
};

function math({ formula, values }: Equation): string {
  // Browsers break no line inside one element.
  return typesetInPieces(formula, MATHML, values)
    .map((pieces) => `<div class="line">${pieces.map((piece) => `<math>${piece}</math>`).join('')}</div>`)
    .join('');
}

function cellHtml({ cell, text, isBest, isNumber }: SetCell): string {
  if (isEquation(cell)) return `<td>${math(cell)}</td>`;
  const kind = isNumber
    ? ' class="n"'
    : text.length > LONG_TEXT
      ? ' class="wrap"'
      : text.length > SHORT_TEXT && text.includes(' ')
        ? ' class="words"'
        : '';
  return `<td${kind}>${isBest ? `<b>${text}</b>` : escaped(text)}</td>`;
}

/** How many rows of a table the page shows. */
function rowLimit(tables: readonly Table[]): number {
  const cellsAt = (limit: number): number =>
    tables.reduce((count, { rows, columns }) => count + Math.min(limit, rows.length) * columns.length, 0);
  let limit = MOST_ROWS;
  while (limit > 100 && cellsAt(limit) > MOST_CELLS) limit -= 50;
  return limit;
}

function captionHtml(block: Table | Figure, title: string): string {
  return `${block.number === undefined ? '' : `<b>${labelOf(block)}.</b> `}${escaped(title)}`;
}

function tableHtml(table: Table, limit: number): string {
  const { id, title, columns, rows, isFolded, note } = table;
  const headers = columns.map(
    ({ header }, at) =>
      `<th${isNumberColumn(table, at) ? ' class="n"' : ''}><button type="button">${escaped(header)}</button></th>`,
  );
  const body = setCells({ ...table, rows: rows.slice(0, limit) }).map(
    (row) => `<tr>${row.map(cellHtml).join('')}</tr>`,
  );
  const count = rows.length > ROWS_IN_VIEW ? ` <span class="more">(${rows.length} rows)</span>` : '';
  const more =
    rows.length > limit
      ? `<p class="more">These are the first ${limit} of ${rows.length} rows. The file tables/${id}.csv has all of them.</p>`
      : '';
  return (
    `<details id="table-${id}"${isFolded ? '' : ' open'}${rows.length > LONG_TABLE_ROWS ? ' class="long"' : ''}><summary>${captionHtml(table, title)}${count}</summary>` +
    `<div class="scroll" tabindex="0"><table><thead><tr>${headers.join('')}</tr></thead><tbody>\n${body.join('\n')}</tbody></table></div>${note ? `<p class="more">${escaped(note)}</p>` : ''}${more}</details>`
  );
}

function figureHtml(figure: Figure): string {
  const { id, title, svg, picker, description = title } = figure;
  const drawing = svg.replace('<svg ', () => `<svg role="img" aria-label="${escaped(description)}" `);
  const [width, height] = sizeOf(svg);
  const shape =
    width > WIDEST_IN_COLUMN ? ` class="wide" style="--width:${width}px"` : height > width * 1.3 ? ' class="tall"' : '';
  if (!picker)
    return `<figure id="figure-${id}"${shape}><figcaption>${captionHtml(figure, title)}</figcaption>${drawing}</figure>`;
  const controls = '<label>Station <select></select></label><label>Year <select></select></label>';
  return `<figure id="figure-${id}" data-picker="${escaped(JSON.stringify(picker))}"><figcaption>${captionHtml(figure, picker.title)}</figcaption>${controls}${drawing}</figure>`;
}

function blockHtml(block: Block, at: number, all: readonly Block[], limit: number): string {
  if (block.kind === 'table') return tableHtml(block, limit);
  if (block.kind === 'heading') return `<h3 id="${block.id}">${escaped(block.text)}</h3>`;
  if (block.kind === 'list') return `<ul>${block.items.map((item) => `<li>${escaped(item)}</li>`).join('')}</ul>`;
  if (block.kind === 'paragraph')
    return `<p${block.isCaution ? ' class="caution"' : ''}>${escaped(block.text)}</p>${block.equation ? `<div class="equation">${math(block.equation)}</div>` : ''}`;
  const [isFirst, isLast] = [all[at - 1], all[at + 1]].map((neighbour) => neighbour?.kind !== 'figure');
  return `${isFirst ? '<div class="figures">' : ''}${figureHtml(block)}${isLast ? '</div>' : ''}`;
}

function sectionHtml({ id, title, blocks }: Section, limit: number): string {
  return `<section id="${id}"><h2>${escaped(title)}</h2>\n${blocks.map((block, at) => blockHtml(block, at, blocks, limit)).join('\n')}</section>`;
}

function appendixHtml(appendix: readonly Section[], limit: number): string {
  const topics = appendix.map(
    ({ id, title, blocks }) =>
      `<details class="topic" id="more-${id}"><summary>${escaped(title)}</summary>\n${blocks.map((block, at) => blockHtml(block, at, blocks, limit)).join('\n')}</details>`,
  );
  return topics.length > 0 ? `<section id="appendix"><h2>Appendix</h2>\n${topics.join('\n')}</section>` : '';
}

/** The whole report as one page that needs no other file. With `hasFiles`, its tables and figures lie beside it, so a long table may be cut. */
export function page(report: Report, hasFiles: boolean = false): string {
  const { title, subtitle, footnote, isSimulated, sections, appendix = [] } = report;
  const links = [...sections, ...(appendix.length > 0 ? [{ id: 'appendix', title: 'Appendix' }] : [])];
  const limit = hasFiles ? rowLimit(blocksOf(report, 'table')) : Infinity;
  const closing = hasFiles
    ? 'The folders "tables" and "figures", beside this page, hold each table and figure as a file.'
    : '';
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><link rel="icon" href="data:,">
<title>${escaped(title)}</title><style>${PAGE_STYLE}</style></head>
<body><header><h1>${escaped(title)}</h1><p>${escaped(subtitle)}</p>
${isSimulated ? `<p class="simulated">${SIMULATED_WARNING}</p>` : ''}
<nav>${links.map((section) => `<a href="#${section.id}">${escaped(section.title)}</a>`).join('')}</nav></header>
<main>${sections.map((section) => sectionHtml(section, limit)).join('\n')}
${appendixHtml(appendix, limit)}</main>
<footer>${escaped(footnote)} Click the header of a column to sort a table. ${escaped(closing)}</footer>
<script>(${pageScript})();</script></body></html>
`;
}
