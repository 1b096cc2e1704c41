import type { InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import { refusal } from '../messages.js';
import type { TextSource } from '../source.js';
import { CHUNK_BYTES } from '../source.js';
import { lineTooLong } from './decode.js';

/** As a separator, a space stands for any run of spaces and tabs. */
export const SPACES = ' ';

const [TAB, LINE_FEED, SPACE, QUOTE, MINUS, ZERO] = [9, 10, 32, 34, 45, 48];
/** Up to this many digits, a whole number over a power of ten is the correctly rounded value. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN: readonly number[] = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/**
 * One row of delimited text, as positions in that text. CSV packages make a string of every cell, which for
 * millions of rows costs more than all the rest; a test holds this to csv-parse's answers.
 */
export class Cells {
  /** From 1. */
  line = 0;
  count = 0;
  /** Line ends inside quoted cells. */
  innerLines = 0;
  /** A quote opens in this line and is not closed in its own cell. The row is the line without its quotes. */
  hasStrayQuote = false;
  source = '';
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  private readonly separator: number;

  constructor(separator: string) {
    this.separator = separator.charCodeAt(0);
  }

  /** Takes the row that starts at `from`. Returns where the next starts, or −1 where a quote is never closed. */
  scan(source: string, from: number): number {
    const { separator, starts, ends } = this;
    const other = separator === SPACE ? TAB : separator;
    this.source = source;
    this.innerLines = 0;
    this.hasStrayQuote = false;
    let count = 0;
    let at = from;
    let code: number;
    do {
      code = source.charCodeAt(at);
      while (code === SPACE || (code === TAB && separator !== TAB)) code = source.charCodeAt(++at);
      if (separator === SPACE && code === LINE_FEED && count > 0) break;
      starts[count] = at;
      if (code === QUOTE) {
        at = this.closingQuote(at);
        if (at < 0) return -1;
      }
      while (code !== separator && code !== LINE_FEED && code !== other) code = source.charCodeAt(++at);
      ends[count++] = at;
      if (code !== LINE_FEED) at++;
    } while (code !== LINE_FEED && count <= LIMITS.columns);
    this.count = count;
    return at + 1;
  }

  private closingQuote(opening: number): number {
    const { source } = this;
    let at = source.indexOf('"', opening + 1);
    while (at >= 0 && source.charCodeAt(at + 1) === QUOTE) at = source.indexOf('"', at + 2);
    for (let inner = opening; inner < at; inner++) if (source.charCodeAt(inner) === LINE_FEED) this.innerLines++;
    return at;
  }

  /** Whether a quoted cell has taken in what looks like further rows of a table of this width. */
  hasSwallowedRows(width: number): boolean {
    return this.starts.slice(0, this.count).some((start, at) => {
      const raw = this.source.slice(start, this.ends[at]).trim();
      return (
        raw.includes('\n') &&
        (!/^"[^"]*"$/.test(raw.replace(/(?<=.)""(?=.)/gs, '')) ||
          raw.split(String.fromCharCode(this.separator)).length >= width)
      );
    });
  }

  /** A cell without its quotes and outer spaces; empty beyond the row's end. */
  text(column: number): string {
    if (column >= this.count) return '';
    const raw = this.source.slice(this.starts[column], this.ends[column]).trim();
    const isQuoted = raw.length > 1 && raw.charCodeAt(0) === QUOTE && raw.endsWith('"');
    return isQuoted ? raw.slice(1, -1).replaceAll('""', '"').trim() : raw;
  }

  all(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.text(column));
  }

  isBlank(column: number): boolean {
    return column >= this.count || this.starts[column] === this.ends[column];
  }

  /** Whether a cell is exactly this text. */
  is(column: number, text: string): boolean {
    const start = this.starts[column];
    return column < this.count && this.ends[column] - start === text.length && this.source.startsWith(text, start);
  }

  /** A cell of the form -12.5, with `mark` as the code of the decimal mark; NaN for any other. */
  plainNumber(column: number, mark: number): number {
    const { source } = this;
    const end = this.ends[column];
    const isNegative = source.charCodeAt(this.starts[column]) === MINUS;
    const start = this.starts[column] + (isNegative ? 1 : 0);
    let whole = 0;
    let markAt = -1;
    for (let at = start; at < end; at++) {
      const code = source.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) whole = 10 * whole + (code - ZERO);
      else if (code === mark && markAt < 0) markAt = at;
      else return Number.NaN;
    }
    const digits = end - start - (markAt < 0 ? 0 : 1);
    if (digits < 1 || digits > EXACT_DIGITS) return Number.NaN;
    return (isNegative ? 0 - whole : whole) / POWERS_OF_TEN[markAt < 0 ? 0 : end - markAt - 1];
  }
}

/** One line's cells, for looking at the top of a file. */
export function splitLine(line: string, separator: string): string[] {
  const cells = new Cells(separator);
  if (cells.scan(`${line}\n`, 0) < 0) cells.scan(`${line.replaceAll('"', '')}\n`, 0);
  return cells.all();
}

/**
 * Visits each row from the line `firstLine` on, until `visit` returns false. The Cells are reused. Given the `width` of the
 * table, a stray quote costs only its own line.
 */
export async function eachRow(
  text: TextSource,
  separator: string,
  firstLine: number,
  visit: (cells: Cells) => unknown,
  width?: number,
): Promise<void> {
  const cells = new Cells(separator);
  const { linesBefore = 0 } = text;
  let line = 1;
  let rest = '';
  const scanAll = (source: string, isWhole: boolean): boolean => {
    let at = 0;
    for (; line < firstLine && at < source.length; line++) at = source.indexOf('\n', at) + 1;
    while (at < source.length) {
      let next = cells.scan(source, at);
      if (width !== undefined && (next < 0 ? isWhole : cells.innerLines > 0 && cells.hasSwallowedRows(width))) {
        next = source.indexOf('\n', at) + 1;
        cells.scan(source.slice(at, next).replaceAll('"', ''), 0);
        cells.hasStrayQuote = true;
      }
      if (next < 0) break;
      if (cells.count > LIMITS.columns) throw tooManyColumns(`${text.name}, line ${line}`);
      if (next - at > LIMITS.lineCharacters) throw lineTooLong(text.name);
      cells.line = linesBefore + line;
      if (visit(cells) === false) return false;
      line += 1 + cells.innerLines;
      at = next;
    }
    rest = source.slice(at);
    return true;
  };
  for await (const chunk of text.chunks()) {
    if (!scanAll(rest + chunk, rest.length > CHUNK_BYTES)) return;
    if (rest.length > LIMITS.lineCharacters) break;
  }
  if (scanAll(rest, true) && rest !== '')
    throw refusal('stray-quote', `${text.name}, line ${line}: a quote is never closed. Close or remove it.`);
}

export function tooManyColumns(place: string): InputError {
  return refusal(
    'past-limit',
    `${place} is past the limit of ${LIMITS.columns} columns. Keep one row per date, and fewer columns.`,
  );
}
