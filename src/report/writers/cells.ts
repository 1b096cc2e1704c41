import { printable, rounded } from '../../common/wording.js';
import { withValues } from '../../formula/typeset.js';
import type { Column, Equation, Table, TableCell } from '../document.js';

export function isEquation(cell: TableCell): cell is Equation {
  return typeof cell === 'object' && cell !== null;
}

export function pValue(p: number): string {
  return p < 0.001 ? '< 0.001' : rounded(p, 3);
}

/** A cell for a file that a program reads: a number in full, or text. */
export function rawCell(cell: TableCell): string | number | undefined {
  if (isEquation(cell)) return withValues(cell.formula, cell.values);
  return typeof cell === 'string' || Number.isFinite(cell) ? (cell ?? undefined) : undefined;
}

/** All that is said of a table that stands alone. */
export function captionOf({ title, note }: Table, footnote: string): string {
  return [`${title}.`, note, footnote].filter(Boolean).join(' ');
}

/** A coefficient to four digits, or its error to two. */
export function significant(value: number, kind: 'coefficient' | 'error'): string {
  const kept = Number(value.toPrecision(kind === 'error' ? 2 : 4));
  return kept !== 0 && Math.abs(kept) < 1e-4 ? kept.toExponential() : String(kept);
}

/** A cell for people, not yet escaped. */
export function shownCell(cell: TableCell, { digits }: Column): string {
  const raw = rawCell(cell);
  if (typeof raw !== 'number') return printable(raw ?? '');
  if (digits === 'p') return pValue(raw);
  if (digits === 'coefficient' || digits === 'error') return significant(raw, digits);
  return digits === undefined ? String(raw) : rounded(raw, digits);
}

export interface SetCell {
  readonly cell: TableCell;
  readonly text: string;
  readonly isBest: boolean;
  readonly isNumber: boolean;
}

export function isNumberColumn({ rows }: Table, column: number): boolean {
  return rows.some((row) => typeof row[column] === 'number');
}

/** A table's cells as they are shown, with the best value of each compared column marked. */
export function setCells(table: Table): SetCell[][] {
  const { comparedRows = table.rows.length } = table;
  const columns = table.columns.map((column, at) => {
    const gapOf = (cell: TableCell): number =>
      typeof cell === 'number' && column.shortfall ? column.shortfall(cell) : Number.NaN;
    const gaps = table.rows
      .slice(0, comparedRows)
      .map((row) => gapOf(row[at]))
      .filter(Number.isFinite);
    const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
    const isNumber = isNumberColumn(table, at);
    return (cell: TableCell, row: number): SetCell => ({
      cell,
      text: shownCell(cell, column),
      isNumber,
      isBest: comparedRows > 1 && row < comparedRows && gapOf(cell) <= least + 1e-9,
    });
  });
  return table.rows.map((cells, row) => columns.map((set, at) => set(cells[at], row)));
}
