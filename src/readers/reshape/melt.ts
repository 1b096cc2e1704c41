import { BadRows } from '../table/bad-rows.js';
import type { Layout } from '../table/layout.js';
import type { ReadOptions } from '../table/options.js';
import { checkWidth, type Sheet, sheetOf } from '../table/rows.js';
import { looksLikeValue } from '../table/values.js';
import { Cells, SPACES } from '../text/cells.js';

/** Stands for a cell that a row in columns of spaces lacks. That is no fault only past the end of a month. */
const ABSENT = 'no cell';

/** How each row of a wide table becomes several. */
export interface Melting {
  /** The columns that every new row repeats. */
  readonly kept: readonly number[];
  /** For each new row: the cell that follows those, and the columns of its values; −1 where it has none. */
  readonly groups: readonly { readonly key: string; readonly columns: readonly number[] }[];
  /** The headers of the new rows, and whatever else changes. */
  readonly layout: Partial<Layout> & Pick<Layout, 'headers'>;
}

/** The table with a row for each group of its columns. No cell is copied: a new row points into the text of the old. */
export function melted(sheet: Sheet, { kept, groups, layout }: Melting, options: ReadOptions): Promise<Sheet> {
  const { rows } = sheet;
  const { headers, separator } = sheet.layout;
  const words = [ABSENT, ...groups.map(({ key }) => key)];
  const tail = words.join('');
  const offsets = [0];
  for (const word of words) offsets.push(offsets[offsets.length - 1] + word.length);
  const valueColumns = groups.flatMap(({ columns }) => columns).filter((index) => index >= 0);
  const isValue = (cell: string): boolean => looksLikeValue(cell) || cell === sheet.layout.nothing;
  const isData = (cells: Cells): boolean =>
    valueColumns.some((index) => isValue(cells.text(index))) &&
    !valueColumns.every((index) => cells.text(index) === headers[index]);

  const each = async (visit: (cells: Cells) => unknown): Promise<void> => {
    const row = new Cells(separator);
    row.count = layout.headers.length;
    const badRows = new BadRows(options);
    let count = 0;
    await rows.each((cells) => {
      if (!isData(cells)) return true;
      try {
        if (cells.count > headers.length || cells.hasStrayQuote) checkWidth(sheet, cells);
      } catch (error) {
        badRows.add(error);
        return true;
      }
      count++;
      const [from, to] = [cells.starts[0], cells.ends[cells.count - 1]];
      const point = (at: number, index: number): void => {
        const isThere = index >= 0 && index < cells.count;
        row.starts[at] = isThere ? cells.starts[index] - from : to - from;
        row.ends[at] = isThere
          ? cells.ends[index] - from
          : to - from + (separator === SPACES && index >= 0 ? ABSENT.length : 0);
      };
      // Joined, the text is one piece, which is faster to read than a sum of two.
      row.source = [cells.source.slice(from, to), tail].join('');
      row.line = cells.line;
      kept.forEach((index, at) => {
        point(at, index);
      });
      return groups.every(({ columns }, group) => {
        row.starts[kept.length] = to - from + offsets[group + 1];
        row.ends[kept.length] = to - from + offsets[group + 2];
        for (let at = 0; at < columns.length; at++) point(kept.length + 1 + at, columns[at]);
        return visit(row) !== false;
      });
    });
    badRows.report(count);
  };
  return sheetOf({
    ...sheet,
    layout: { ...sheet.layout, units: undefined, stationsAcross: undefined, ...layout },
    rows: { each },
  });
}
