import writeWorkbook, { type Row } from 'write-excel-file/universal';
import { unguarded } from '../../common/csv.js';
import { fault } from '../../common/diagnostics/diagnostic.js';
import { InputError } from '../../common/errors.js';
import { eachRow } from '../../readers/text/cells.js';
import { decoded } from '../../readers/text/decode.js';
import { type Context, fileOf } from './context.js';

/** A sheet holds a little over a million rows, but a browser runs out of memory before that. */
const MOST_ROWS = 400_000;
/** Excel has no earlier dates, or counts them wrongly. */
const FIRST_EXCEL_DATE = '1900-03-01';

function cellOf(header: string, text: string): Row[number] {
  if (text === '') return null;
  if (header === 'date' && /^\d{4}-\d\d-\d\d$/.test(text) && text >= FIRST_EXCEL_DATE)
    return { type: Date, value: new Date(text), format: 'yyyy-mm-dd' };
  // The type is given, so that an id keeps its zero and a name that starts with = stays text.
  const isText = header === 'station' || header === 'date' || Number.isNaN(Number(text));
  return isText ? { type: String, value: unguarded(text) } : { type: Number, value: Number(text) };
}

/** The tidy CSV file at `path` as a workbook, which opens alike whatever the decimal mark of the user's language. */
export async function tidyWorkbook({ platform }: Context, path: string): Promise<File> {
  const [source] = await platform.findFiles(path, '.');
  const rows: Row[] = [];
  let headers: string[] = [];
  await eachRow(decoded(source), ',', 1, (cells) => {
    if (rows.length > MOST_ROWS)
      throw new InputError(
        fault('too-many-rows', `a workbook is limited to ${MOST_ROWS} rows here. Save as CSV, or choose fewer years.`),
      );
    if (rows.length > 0) rows.push(headers.map((header, at) => cellOf(header, cells.text(at))));
    else {
      headers = cells.all().map(unguarded);
      rows.push(headers.map((value) => ({ type: String, value, fontWeight: 'bold' })));
    }
  });
  const columns = headers.map((header) => ({ width: Math.max(12, header.length + 2) }));
  const blob = await writeWorkbook([{ sheet: 'data', data: rows, columns, stickyRowsCount: 1 }]).toBlob();
  return fileOf(path.replace(/\.csv$/, '.xlsx'), new Uint8Array(await blob.arrayBuffer()));
}
