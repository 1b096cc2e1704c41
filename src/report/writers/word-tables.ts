import {
  AlignmentType,
  BorderStyle,
  Paragraph,
  TableCell,
  TableLayoutType,
  TableRow,
  TextRun,
  WidthType,
  Table as WordTable,
} from 'docx';
import { printable } from '../../common/wording.js';
import { sum } from '../../numeric/vector.js';
import type { Table } from '../document.js';
import { isEquation, type SetCell, setCells } from './cells.js';
import { equationLines } from './word-equations.js';

/** Lengths are in twentieths of a point. */
export const TEXT_WIDTH = 9638;
/** A digit is 80 wide in Times New Roman. The rest is for capitals, and for a font that stands in for it. */
const [CHARACTER, PADDING] = [96, 60];
/** Parts text from the numbers at its left. */
const INDENT = 100;
/** In characters. Longer text wraps first where room is short. */
const [LONGEST_WORD, LONGEST_LINE] = [20, 60];
const RULE = { style: BorderStyle.SINGLE, size: 6, color: '000000' };
const NO_RULE = { style: BorderStyle.NONE, size: 0, color: 'auto' };

interface Width {
  /** No word or number is broken. */
  readonly least: number;
  /** No cell wraps. */
  readonly wanted: number;
}

function indentOf(row: readonly SetCell[], at: number): number {
  return !row[at].isNumber && row[at - 1]?.isNumber ? INDENT : 0;
}

function widthOf(header: string, cells: readonly SetCell[], indent: number): Width {
  const texts = cells.map(({ text }) => text);
  const words = [...header.split(' ').map((word) => `${word} `), ...texts.flatMap((text) => text.split(/(?<!^<) /))];
  const [least, line] = [words, texts].map((some) => Math.max(...some.map(({ length }) => length)));
  const width = (characters: number): number => 2 * PADDING + indent + CHARACTER * characters;
  const narrowest = width(Math.min(least, LONGEST_WORD));
  return {
    least: narrowest,
    wanted: Math.max(narrowest, width(0.85 * Math.min(Math.max(line, header.length / 2), LONGEST_LINE))),
  };
}

/** Every column gets its least width, and the room that is left goes to those that want more. */
function fitted(widths: readonly Width[]): number[] {
  const [least, wanted] = (['least', 'wanted'] as const).map((key) => sum(widths.map((width) => width[key])));
  const share = wanted <= TEXT_WIDTH ? 1 : (TEXT_WIDTH - least) / (wanted - least);
  return widths.map((width) =>
    Math.floor(
      least > TEXT_WIDTH ? (width.least * TEXT_WIDTH) / least : width.least + share * (width.wanted - width.least),
    ),
  );
}

/** The indices of the columns in each part. Every part starts with the columns that name the row. */
function partsOf({ columns }: Table, widths: readonly Width[], naming: number): number[][] {
  const all = columns.flatMap(({ isMinor }, at) => (isMinor ? [] : [at]));
  // A coefficient and its standard errors stay together.
  const groups: number[][] = [];
  for (const at of all.slice(naming))
    if (columns[at].digits === 'error') groups[groups.length - 1].push(at);
    else groups.push([at]);
  // A name may wrap, but is given room for a short line.
  const needOf = (at: number): number =>
    Math.max(widths[at].least, Math.min(widths[at].wanted, CHARACTER * LONGEST_WORD));
  const parts = [[...all.slice(0, naming), ...(groups[0] ?? [])]];
  for (const group of groups.slice(1)) {
    const last = parts[parts.length - 1];
    if (sum([...last, ...group].map(needOf)) <= TEXT_WIDTH) last.push(...group);
    else parts.push([...all.slice(0, naming), ...group]);
  }
  return parts;
}

function cellOf(
  { cell, text, isBest, isNumber }: SetCell,
  { width, indent }: { width: number; indent: number },
  isHeader: boolean,
  keepNext: boolean,
): TableCell {
  const lines = isEquation(cell)
    ? equationLines(cell)
    : [[new TextRun({ text: typeof cell === 'number' ? text.replace('-', '−') : text, bold: isBest || isHeader })]];
  const alignment = isNumber ? AlignmentType.RIGHT : AlignmentType.LEFT;
  return new TableCell({
    width: { size: width, type: WidthType.DXA },
    borders: isHeader ? { bottom: RULE } : undefined,
    children: lines.map(
      (children) => new Paragraph({ style: 'TableText', alignment, keepNext, indent: { left: indent }, children }),
    ),
  });
}

function wordTable(rows: readonly (readonly SetCell[])[], widths: readonly Width[], hasNote: boolean): WordTable {
  const columnWidths = fitted(widths);
  // A short table stays on one page, and a long one starts with a few rows.
  const keepsNext = (row: number): boolean => (row < rows.length - 1 ? rows.length <= 22 || row < 3 : hasNote);
  return new WordTable({
    layout: TableLayoutType.FIXED,
    columnWidths,
    width: { size: sum(columnWidths), type: WidthType.DXA },
    margins: { left: PADDING, right: PADDING, top: 15, bottom: 15 },
    borders: {
      top: RULE,
      bottom: RULE,
      left: NO_RULE,
      right: NO_RULE,
      insideHorizontal: NO_RULE,
      insideVertical: NO_RULE,
    },
    rows: rows.map(
      (cells, row) =>
        new TableRow({
          tableHeader: row === 0 || undefined,
          cantSplit: true,
          children: cells.map((cell, at) =>
            cellOf(cell, { width: columnWidths[at], indent: indentOf(cells, at) }, row === 0, keepsNext(row)),
          ),
        }),
    ),
  });
}

/** A table with three rules, as journals set it; in several parts where it is wider than the page. */
export function wordTables(table: Table): WordTable[] {
  const body = setCells(table);
  const header = table.columns.map(
    ({ header: text }, at): SetCell => ({ ...body[0][at], cell: text, text: printable(text), isBest: false }),
  );
  const widths = header.map(({ text }, at) =>
    widthOf(
      text,
      body.map((row) => row[at]),
      indentOf(header, at),
    ),
  );
  const naming = header.findIndex(({ isNumber }) => !isNumber) + 1;
  return partsOf(table, widths, naming).map((columns, part) => {
    const rows = body.filter((row) => part === 0 || columns.some((at) => at >= naming && row[at].text !== ''));
    return wordTable(
      [header, ...rows].map((row) => columns.map((at) => row[at])),
      columns.map((at) => widths[at]),
      table.note !== undefined,
    );
  });
}
