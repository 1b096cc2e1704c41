import { counted } from '../../common/wording.js';
import type { SettingChoices } from '../plan.js';
import type { TextSource } from '../source.js';
import { type Cells, eachRow, SPACES } from '../text/cells.js';
import { isMissingCode, isMissingWord, parseNumber } from '../text/numbers.js';
import { RowError } from './bad-rows.js';
import type { Layout } from './layout.js';

export const SAMPLE_ROWS = 300;

/** The rows below the headers: a file's own, or those of a wide or long table as if it had one column per variable. */
export interface Rows {
  /** Visits each row until `visit` returns false. The Cells are reused. May be called more than once. */
  each(visit: (cells: Cells) => unknown): Promise<void>;
}

/** The cells of the first rows that are not blank. */
export type Sample = readonly (readonly string[])[];

/** A table on its way to being read. */
export interface Sheet {
  readonly file: string;
  /** In its workbook. */
  readonly name?: string;
  readonly layout: Layout;
  /** The choices that have been made so far. */
  readonly settings: SettingChoices;
  readonly rows: Rows;
  readonly sample: Sample;
}

export async function sheetOf(sheet: Omit<Sheet, 'sample'>): Promise<Sheet> {
  const sample: string[][] = [];
  await sheet.rows.each((cells) => {
    const row = cells.all();
    return !row.some(Boolean) || sample.push(row) < SAMPLE_ROWS;
  });
  return { ...sheet, sample };
}

/**
 * In columns of spaces an empty cell leaves no trace. Where the full rows are aligned, the cells of a short row are put
 * back into the columns whose left or right edge they share.
 */
function realigner(width: number): (cells: Cells) => void {
  let edges: { lefts: number[]; rights: number[] } | undefined;
  return (cells) => {
    const { starts, ends, count, source } = cells;
    if (count > width || count < 2 || (edges && count === width && cells.line > SAMPLE_ROWS)) return;
    const margin = source.lastIndexOf('\n', starts[0]) + 1;
    const [lefts, rights] = [starts, ends].map((all) => all.slice(0, count).map((at) => at - margin));
    if (count === width) {
      // An edge counts only where it is the same in every row, and where padding shows that it is no chance.
      const isPadded = lefts.some((left, at) => left - rights[at - 1] > 1);
      const kept = (own: number[], known = own): number[] =>
        own.map((at, index) => (isPadded && at === known[index] ? at : -1));
      edges = { lefts: kept(lefts, edges?.lefts), rights: kept(rights, edges?.rights) };
      return;
    }
    const places = rights.map((right, at) =>
      Math.max(edges?.rights.indexOf(right) ?? -1, edges?.lefts.indexOf(lefts[at]) ?? -1),
    );
    if (places[0] !== 0 || places.some((place, at) => at > 0 && place <= places[at - 1])) return;
    for (let index = 0; index < width; index++) {
      const at = places.indexOf(index);
      [starts[index], ends[index]] =
        at < 0 ? [margin + rights[count - 1], margin + rights[count - 1]] : [margin + lefts[at], margin + rights[at]];
    }
    cells.count = width;
  };
}

export function rowsBelowHeaders(source: TextSource, layout: Layout, mostRows: number = Infinity): Rows {
  const { rewrite, separator, firstLine, headers } = layout;
  async function* chunks(): AsyncIterable<string> {
    for await (const chunk of source.chunks()) yield chunk.replace(/^.+$/gm, rewrite as (line: string) => string);
  }
  const text = rewrite ? { ...source, chunks } : source;
  const each: Rows['each'] = (visit) => {
    const realign = separator === SPACES ? realigner(headers.length) : undefined;
    let count = 0;
    const prepared = (cells: Cells): unknown => {
      realign?.(cells);
      return count++ < mostRows && visit(cells);
    };
    return eachRow(text, separator, firstLine, realign || mostRows < Infinity ? prepared : visit, headers.length);
  };
  return { each };
}

/** Throws where a row's cells cannot be matched with the headers. */
export function checkWidth({ file, layout: { headers, separator } }: Sheet, cells: Cells): void {
  const place = { file, line: cells.line };
  if (cells.hasStrayQuote)
    throw new RowError('stray-quote', place, ': a quote opens here and is not closed', 'Close or remove it');
  const [extra] = cells.count > headers.length ? cells.all().slice(headers.length).filter(Boolean) : [];
  // A word such as "Provisional" may follow the last of the columns of spaces.
  const isLonger = extra !== undefined && !(separator === SPACES && /^\(?\p{L}{3}/u.test(extra));
  if (!isLonger && (separator !== SPACES || cells.count >= headers.length)) return;
  const advice = isLonger
    ? 'Put a cell that holds the separator, or a decimal comma, in quotes'
    : 'Write NA for a missing value';
  throw new RowError(
    'row-width',
    place,
    ` has ${counted(cells.count, 'cell')}, but there are ${headers.length} headers`,
    advice,
  );
}

/** The numbers among a column's first cells; none where many of its cells are text. */
export function numbersIn(sample: Sample, index: number): number[] {
  const cells = sample.map((row) => row[index] ?? '').filter((cell) => !isMissingWord(cell));
  const numbers = cells.map((cell) => parseNumber(cell, 'point') as number).filter(Number.isFinite);
  return numbers.length >= 0.7 * cells.length ? numbers.filter((value) => !isMissingCode(value)) : [];
}

/** Whether a column has cells in the sample, and at least this share of them pass the test. */
export function mostCells(
  sample: Sample,
  index: number,
  test: (cell: string) => unknown,
  share: number = 0.7,
): boolean {
  const cells = sample.map((row) => row[index] ?? '').filter(Boolean);
  return cells.length > 0 && cells.filter((cell) => test(cell)).length >= share * cells.length;
}
