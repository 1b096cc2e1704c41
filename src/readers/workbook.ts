import type { CellObject, WorkBook } from '@e965/xlsx';
import { messageOf } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { suggest } from '../common/wording.js';
import { damaged } from './archives.js';
import { refusal } from './messages.js';
import { type TextSource, textSource } from './source.js';
import { tooManyColumns } from './text/cells.js';

type Library = typeof import('@e965/xlsx');

/** Days from the zero of a spreadsheet's dates to 1970, and from there to the zero that old Macs use. */
const [DAYS_TO_1970, DAYS_TO_1904] = [25_569, 1462];

function cellText(cell: unknown): string {
  if (cell instanceof Date) {
    if (Number.isNaN(cell.getTime())) return 'invalid date';
    // A spreadsheet holds times as fractions of a day, a hair off the second.
    const [day, clock] = new Date(1000 * Math.round(cell.getTime() / 1000)).toISOString().slice(0, 19).split('T');
    if (/^1899-12-3/.test(day)) return day.endsWith('1') && clock === '00:00:00' ? '24:00:00' : clock;
    return `${day} ${clock}`.replace(' 00:00:00', '');
  }
  // With an exponent, 1.234 cannot be taken for a thousand in a sheet whose text cells have decimal commas.
  if (typeof cell === 'number') return /^-?[1-9]\d{0,2}\.\d{3}$/.test(String(cell)) ? `${cell}e0` : String(cell);
  const text = String(cell ?? '').replace(/\s+/g, ' ');
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Rows of cells as tab-separated text, one line per row, so that they are read like any other table. */
export function rowsAsText(rows: readonly (readonly unknown[])[]): string {
  return rows.map((row) => `${row.map(cellText).join('\t')}\n`).join('');
}

/** Dates are made here from the stored number, so that no time zone has a say. */
function cellsOfSheet(name: string, { SSF }: Library, book: WorkBook, sheet: string): unknown[][] {
  const dateFormats = new Map<CellObject['z'], boolean>();
  const valueIn = (cell: CellObject | undefined): unknown => {
    if (cell?.t === 'e') return '#N/A';
    if (typeof cell?.v !== 'number' || cell.z === undefined) return cell?.v;
    if (!dateFormats.has(cell.z)) dateFormats.set(cell.z, SSF.is_date(cell.z));
    if (!dateFormats.get(cell.z)) return cell.v;
    const days = cell.v + (book.Workbook?.WBProps?.date1904 && cell.v > 1 ? DAYS_TO_1904 : 0);
    return new Date(86_400_000 * (days - DAYS_TO_1970));
  };
  const rows = Array.from(book.Sheets[sheet]?.['!data'] ?? [], (row = []) => Array.from(row, valueIn));
  const width = rows.reduce(
    (most, row) => Math.max(most, row.findLastIndex((cell) => cell !== undefined && cell !== '') + 1),
    0,
  );
  if (width > LIMITS.columns) throw tooManyColumns(`${name}, sheet "${sheet}"`);
  return rows.map((row) => (row.length === 0 ? row : Array.from({ length: width }, (_, at) => row[at])));
}

async function bookOf(name: string, content: Uint8Array | string): Promise<[Library, WorkBook]> {
  const library = await import('@e965/xlsx');
  const type = typeof content === 'string' ? 'string' : 'array';
  try {
    // Only the oldest Excel files hold text in a code page.
    if (content[0] === 0xd0) library.set_cptable(await import('@e965/xlsx/dist/cpexcel.full.mjs'));
    const only = { cellText: false, cellHTML: false, cellFormula: false };
    return [library, library.read(content, { type, dense: true, raw: true, cellNF: true, UTC: true, ...only })];
  } catch (error) {
    if (!/password|encrypt/i.test(messageOf(error))) throw damaged(name, error);
    throw refusal('protected-workbook', `${name} is protected by a password. Save it without one.`);
  }
}

/** The sheets of an .xlsx, .xls or .ods file as text; only the one that `wanted` names or numbers, if given. */
export async function sheetsOf(
  name: string,
  content: Uint8Array | string,
  wanted?: string | number,
): Promise<TextSource[]> {
  const [library, book] = await bookOf(name, content);
  const names = book.SheetNames;
  const named = names.findIndex((sheet) => sheet.toLowerCase() === String(wanted).toLowerCase());
  const chosen = wanted === undefined ? names : [names[named >= 0 ? named : Number(wanted) - 1]];
  if (wanted !== undefined && chosen[0] === undefined)
    throw refusal('no-such-sheet', `${name} has no sheet "${wanted}". ${suggest(String(wanted), names)}`);
  if (chosen.length === 0) throw damaged(name, 'it has no sheet');
  return chosen.map((sheet) => ({ ...textSource(name, rowsAsText(cellsOfSheet(name, library, book, sheet))), sheet }));
}
