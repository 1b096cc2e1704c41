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
const [PADDING, SLACK] = [50, 30];
/** Parts text from the numbers at its left. */
const INDENT = 100;
/** Text wraps within a word that is longer than the first, is given the second before a table is cut, and wants at most the third. */
const [LONGEST_WORD, SHORT_LINE, LONGEST_LINE] = [1500, 1350, 4600];
/** Of bold characters in the widest font that may stand in for Times New Roman, so that no number is ever broken. */
const CHARACTERS: readonly [RegExp, number][] = [
  [/[\s.,:;ijl()[\]/²]/, 64],
  [/[ftrI]/, 78],
  [/[MWmw%]/, 174],
  [/[A-Z−±<]/, 134],
];
const [OTHER_CHARACTER, PLAIN] = [114, 0.92];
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

function lengthOf(text: string): number {
  return sum([...text].map((character) => CHARACTERS.find(([kind]) => kind.test(character))?.[1] ?? OTHER_CHARACTER));
}

const shownText = ({ cell, text }: SetCell): string => (typeof cell === 'number' ? text.replace('-', '−') : text);

function widthOf(header: string, cells: readonly SetCell[], indent: number): Width {
  const longestWord = (text: string): number => Math.max(...text.split(/(?<!^<) |(?<=[a-z]-)/).map(lengthOf));
  const weight = ({ isBest }: SetCell): number => (isBest ? 1 : PLAIN);
  const word = Math.max(longestWord(header), ...cells.map((cell) => weight(cell) * longestWord(shownText(cell))));
  const line = Math.max(lengthOf(header) / 2, ...cells.map((cell) => PLAIN * lengthOf(shownText(cell))));
  const least = 2 * PADDING + SLACK + indent + Math.ceil(Math.min(word, LONGEST_WORD));
  return { least, wanted: Math.max(least, 2 * PADDING + indent + Math.ceil(Math.min(line, LONGEST_LINE))) };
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
  const needOf = (at: number): number => Math.max(widths[at].least, Math.min(widths[at].wanted, SHORT_LINE));
  const parts = [[...all.slice(0, naming), ...(groups[0] ?? [])]];
  for (const group of groups.slice(1)) {
    const last = parts[parts.length - 1];
    const isCut = columns[group[0]].startsPart && sum(all.map(needOf)) > TEXT_WIDTH;
    if (!isCut && sum([...last, ...group].map(needOf)) <= TEXT_WIDTH) last.push(...group);
    else parts.push([...all.slice(0, naming), ...group]);
  }
  return parts;
}

function cellOf(
  own: SetCell,
  { width, indent }: { width: number; indent: number },
  isHeader: boolean,
  keepNext: boolean,
): TableCell {
  const { cell, isBest, isNumber } = own;
  const lines = isEquation(cell)
    ? equationLines(cell)
    : [[new TextRun({ text: shownText(own), bold: isBest || isHeader })]];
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
  const keepsNext = (row: number): boolean => (row < rows.length - 1 ? rows.length <= 16 || row < 3 : hasNote);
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
  const naming = table.namingColumns ?? header.findIndex(({ isNumber }) => !isNumber) + 1;
  return partsOf(table, widths, naming).map((columns, part, parts) => {
    const rows = body.filter((row) => part === 0 || columns.some((at) => at >= naming && row[at].text !== ''));
    return wordTable(
      [header, ...rows].map((row) => columns.map((at) => row[at])),
      columns.map((at) => widths[at]),
      table.note !== undefined && part === parts.length - 1,
    );
  });
}
