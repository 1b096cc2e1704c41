import writeWorkbook, { type Row } from 'write-excel-file/universal';
import { printable } from '../../common/wording.js';
import type { Table } from '../document.js';
import { captionOf, rawCell, setCells } from './cells.js';

const LONGEST_SHEET_NAME = 31;

function sheetRows(table: Table, footnote: string): Row[] {
  const body = setCells(table).map((row) =>
    row.map(({ cell, isBest }, at): Row[number] => {
      const [value, { digits }] = [rawCell(cell), table.columns[at]];
      // The type is given, so that text which starts with = stays text.
      if (typeof value !== 'number') return value === undefined ? null : { type: String, value: printable(value) };
      const format = typeof digits === 'number' ? (0).toFixed(digits) : undefined;
      return { type: Number, value, format, fontWeight: isBest ? 'bold' : undefined };
    }),
  );
  const headers = table.columns.map(({ header }): Row[number] => ({
    type: String,
    value: printable(header),
    fontWeight: 'bold',
  }));
  return [headers, ...body, [], [{ type: String, value: printable(captionOf(table, footnote)) }]];
}

/** One sheet per table. */
export async function workbook(tables: readonly Table[], footnote: string): Promise<Uint8Array> {
  const sheets = tables.map((table, at) => ({
    sheet: table.id.length > LONGEST_SHEET_NAME ? `${table.id.slice(0, LONGEST_SHEET_NAME - 4)}-${at}` : table.id,
    data: sheetRows(table, footnote),
    columns: table.columns.map(({ header, digits }) => ({
      width: Math.max(digits === undefined ? 22 : 9, header.length + 2),
    })),
    stickyRowsCount: 1,
  }));
  return new Uint8Array(await (await writeWorkbook(sheets).toBlob()).arrayBuffer());
}
