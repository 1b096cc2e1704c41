import { LIMITS } from '../../common/limits.js';
import { unitsRow, withHeaderRows } from '../headers/header-rows.js';
import { partOf, roleOf, variableOf } from '../headers/names.js';
import { runsAcross } from '../reshape/across.js';
import { SPACES, splitLine, tooManyColumns } from '../text/cells.js';
import { siteIn } from '../text/coordinates.js';
import { parseDay, splitStamp } from '../text/dates.js';
import { isMissingWord, isNumber, UNIT_AFTER } from '../text/numbers.js';
import { monthNamed } from '../vocabulary/months.js';
import { compact } from '../vocabulary/words.js';
import type { Head, Layout } from './layout.js';
import type { ReadOptions } from './options.js';

const SEPARATORS: readonly string[] = [',', ';', '\t', '|', SPACES];
const MOST_LINES_ABOVE = 200;

/** A date that cannot be a mere number. */
export function looksLikeDate(cell: string): boolean {
  return (
    (!isNumber(cell) || /^(19|20)\d{6}(\d{2,6})?$/.test(cell)) &&
    Number.isFinite(parseDay(splitStamp(cell)[0])?.date ?? parseDay(splitStamp(cell)[0], 'mdy')?.date)
  );
}

/** Days, months or years across, with nothing but names before them. */
function isHeadersAcross(cells: readonly string[]): boolean {
  if (isNumber(cells[0]) || looksLikeDate(cells[0]) || monthNamed(cells[0]) > 1) return false;
  const [run] = runsAcross(cells);
  return (
    run !== undefined && !cells.slice(0, run.columns[0].index).some((cell) => isNumber(cell) || looksLikeDate(cell))
  );
}

function hasNumbers(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => !isMissingWord(cell));
  const numbers = filled.filter(
    (cell) => isNumber(cell.replace(/[*#]$/, '').replace(UNIT_AFTER, '')) || looksLikeDate(cell),
  ).length;
  const isDated = (cell: string): boolean => looksLikeDate(cell) || (filled.length === 2 && monthNamed(cell) > 0);
  return numbers >= Math.max(1, filled.length / 4) && (numbers >= 2 || filled.length === 1 || filled.some(isDated));
}

/** The layout of a table whose headers are on the line with this index. */
export function layoutAt({ name, lines }: Head, index: number, separator: string): Layout {
  const headers = splitLine(lines[index].replace(/^[#%]+\s*/, ''), separator);
  if (headers.length > LIMITS.columns) throw tooManyColumns(`${name}, line ${index + 1}`);
  const next = splitLine(lines[index + 1] ?? '', separator);
  const hasUnits =
    next.filter(Boolean).length > 0 &&
    next.length > 1 &&
    !next.some((cell) => looksLikeDate(cell) || (isNumber(cell) && cell !== '1'));
  const above = lines.slice(0, index);
  return {
    separator,
    headers,
    units: hasUnits
      ? unitsRow(
          lines[index].replace(/^[#%]+/, (marks) => ' '.repeat(marks.length)),
          lines[index + 1],
          headers,
          separator,
        )
      : undefined,
    preamble: above,
    firstLine: index + (hasUnits ? 3 : 2),
    site: siteIn(
      above.map((line) => splitLine(line, separator)),
      above,
    ),
  };
}

/** The layout whose headers are on the first line that matches, with the separator that splits that line most. */
export function layoutWith(
  head: Head,
  pattern: RegExp,
  separators: readonly string[] = SEPARATORS.slice(0, 3),
): Layout | undefined {
  const index = head.lines.slice(0, 3 * MOST_LINES_ABOVE).findIndex((line) => pattern.test(line));
  if (index < 0) return undefined;
  const widths = separators.map((separator) => splitLine(head.lines[index], separator).length);
  return layoutAt(head, index, separators[widths.indexOf(Math.max(...widths))]);
}

/** What follows a label and its colon in the lines above a table. */
export function factIn(lines: readonly string[], label: RegExp): string | undefined {
  const pattern = new RegExp(`^[\\s,;"]*${label.source}[\\s,;"]*:[\\s,;"]*([^,;"\\t]+)`, 'i');
  return lines.map((line) => pattern.exec(line)?.[1].trim()).find(Boolean);
}

interface Candidate {
  readonly index: number;
  readonly separator: string;
  readonly score: number;
  readonly hasValues: boolean;
}

/** A table with weather in it comes before a smaller one above it, which may have more columns about time. */
function isBetter(one: Candidate, other: Candidate | undefined): boolean {
  const worth = ({ score, hasValues }: Candidate): number => score + (hasValues && score >= 2 ? 2 : 0);
  return !other || worth(one) > worth(other);
}

/** The likeliest line of headers above the first run of data, with this separator. */
function candidateFor({ lines }: Head, separator: string, named: ReadonlySet<string>): Candidate | undefined {
  const rows: string[][] = [];
  let best: Candidate | undefined;
  let run = 0;
  // Below such headers, a row of data may count from 1 to 12 by chance.
  let acrossAt = -1;
  const isData = (cells: readonly string[], at: number): boolean => at !== acrossAt && hasNumbers(cells);
  for (const [index, line] of lines.slice(0, MOST_LINES_ABOVE).entries()) {
    const cells = splitLine(line.replace(/^[#%]+\s*/, ''), separator).slice(0, 400);
    rows.push(cells);
    if (cells.length < 2) continue;
    if (acrossAt < 0 && isHeadersAcross(cells)) acrossAt = index;
    if (!isData(cells, index)) {
      if (cells.some(Boolean)) run = 0;
      continue;
    }
    // Up to three lines may stand between the headers and the first row: units, and the like.
    const above =
      run++ > 0
        ? []
        : rows
            .slice(0, -1)
            .map((row, at) => ({ row, at }))
            .filter(({ row }) => row.some(Boolean))
            .slice(-4);
    for (const { row, at } of above.filter(({ row, at }) => row.length > 1 && !isData(row, at))) {
      // In a sheet, a title is as wide as the table, but fills one cell of its row.
      const filled = (some: readonly string[]): number => some.filter(Boolean).length;
      if (filled(row) === 1 && above.some((other) => other.at > at && filled(other.row) > 1)) continue;
      const values = new Set(
        row.map((cell) =>
          named.has(compact(cell)) ? cell : (variableOf(cell) ?? (partOf(cell) === 'value' ? 'value' : undefined)),
        ),
      );
      const kinds = new Set([...values, ...row.map(roleOf)]);
      kinds.delete(undefined);
      const isAcross = at === acrossAt;
      const fits = Math.abs(row.length - cells.length) <= (separator === SPACES ? 0 : 1);
      // Words of a title are not headers, unless there is one for each column.
      if (
        separator === SPACES &&
        !fits &&
        !isAcross &&
        above.some((other) => other.at > at && other.row.length === cells.length)
      )
        continue;
      const score = kinds.size + (isAcross ? 2 : 0) + (cells.some(looksLikeDate) ? 0.25 : 0) + (fits ? 0.5 : 0);
      const hasValues = isAcross || [...values].some(Boolean);
      if (score >= 0.75 && isBetter({ index: at, separator, score, hasValues }, best))
        best = { index: at, separator, score, hasValues };
    }
    if (best?.hasValues && best.score >= 2 && run >= Math.min(5, lines.length - index)) break;
  }
  return best;
}

/** A second tab after a short header only lines it up with its column, where the rows have no cell for the gap. */
function withoutPadding(layout: Layout, { lines }: Head): Layout {
  const { headers, units, separator, firstLine } = layout;
  const isNamed = (_: string, at: number): boolean => headers[at] !== '';
  const width = headers.filter(isNamed).length;
  const hasGap = headers.slice(1, headers.findLastIndex(Boolean)).includes('');
  if (separator !== '\t' || !hasGap) return layout;
  const rows = lines
    .slice(firstLine - 1, firstLine + 20)
    .filter(Boolean)
    .map((line) => splitLine(line, separator));
  const isNarrow = rows.every(({ length }) => length <= width) && rows.some(({ length }) => length === width);
  return isNarrow ? { ...layout, headers: headers.filter(isNamed), units: units?.filter(isNamed) } : layout;
}

/** R's write.table starts each row with its number, and gives that no header. */
function withRowNumbers(layout: Layout, { lines }: Head): Layout {
  const { headers, separator, firstLine } = layout;
  const rows = lines.slice(firstLine - 1, firstLine + 20).filter(Boolean);
  const isNumbered = rows.every(
    (line) =>
      /^"\d+"/.test(line) && splitLine(line, separator).length === headers.length + 1 && !line.endsWith(separator),
  );
  return isNumbered && rows.length > 0 ? { ...layout, headers: ['', ...headers] } : layout;
}

/** The separator of a text that starts with rows of numbers. */
function separatorOfBareRows({ lines }: Head): string | undefined {
  const isRow = (cells: readonly string[]): boolean => cells.length > 1 && hasNumbers(cells);
  return ['\t', ';', ',', SPACES].find((one) => lines.slice(0, 2).every((line) => isRow(splitLine(line, one))));
}

/** A table with no headers. Its columns are known by their values, or named by their numbers. */
function headerless(head: Head): Layout | undefined {
  const separator = separatorOfBareRows(head);
  if (separator === undefined) return undefined;
  const headers = splitLine(head.lines[0], separator).map((_, at) => `#${at + 1}`);
  return { separator, headers, firstLine: 1, known: {}, hasCommonNames: true };
}

/** Finds the table in anyone's file: its separator, its headers, its units, and any coordinates above it. */
export function findTable(head: Head, { columns = {} }: Pick<ReadOptions, 'columns'>): Layout | undefined {
  const named = new Set(Object.values(columns).map((header) => compact(String(header))));
  const [, declared] = /^"?sep=(.)/i.exec(head.lines[0] ?? '') ?? [];
  const top = head.lines.slice(0, MOST_LINES_ABOVE).join('\n');
  let best: Candidate | undefined;
  for (const separator of declared ? [declared] : SEPARATORS.filter((one) => top.includes(one))) {
    // Spaces also split the names in a title or in a header, so they are the last resort.
    if (separator === SPACES && best && best.score >= 1.75) break;
    const candidate = candidateFor(head, separator, named);
    if (candidate && isBetter(candidate, best)) best = candidate;
  }
  if (!best) return headerless(head);
  return withHeaderRows(withRowNumbers(withoutPadding(layoutAt(head, best.index, best.separator), head), head));
}
