import { LIMITS } from '../../common/limits.js';
import { partOf, termsIn, variableOf } from '../headers/names.js';
import { BadRows } from '../table/bad-rows.js';
import type { ReadOptions } from '../table/options.js';
import { checkWidth, mostCells, type Sheet, sheetOf } from '../table/rows.js';
import { looksLikeValue } from '../table/values.js';
import { Cells, tooManyColumns } from '../text/cells.js';
import { isNumber } from '../text/numbers.js';
import type { Term } from '../vocabulary/variables.js';

const QUALIFIERS: readonly Term[] = ['max', 'min', 'other'];

/** The column that says which variable each row holds: by its header, or else by its cells. */
export function elementColumn({ layout, sample }: Sheet, unread: readonly number[]): number | undefined {
  const headed = unread.filter((index) => partOf(layout.headers[index]) === 'element');
  const isNaming = (index: number): boolean =>
    mostCells(sample, index, (cell) => !isNumber(cell)) &&
    [...new Set(sample.map((row) => row[index] ?? ''))].some(variableOf);
  const first = headed.find(isNaming) ?? unread.find(isNaming);
  if (first === undefined) return headed[0];
  // "Temperature" in one column may be "Daily maximum temperature" or "Soil temperature" in the next.
  const saysMore = (index: number): boolean =>
    sample.some((row) => {
      const [broad, narrow] = [termsIn(row[first] ?? ''), termsIn(row[index] ?? '')];
      const isAdded = (term: Term): boolean => narrow.includes(term) && !broad.includes(term);
      const isPlain = broad.length > 0 && !/^tm(ax|in)$/.test(variableOf(row[first] ?? '') ?? 'tmax');
      return isPlain && broad.every((term) => narrow.includes(term)) && QUALIFIERS.some(isAdded);
    });
  return unread.find(saysMore) ?? first;
}

/** A table with an element and a value in each row, as one with a column for each element. A row fills only its own. */
export async function elementsAcross(
  sheet: Sheet,
  elementAt: number,
  valueAt: number,
  options: ReadOptions,
): Promise<Sheet> {
  const { file, layout, rows } = sheet;
  const unitAt = layout.headers.findIndex((header) => partOf(header) === 'unit');
  const keyOf = (cells: Cells): string =>
    unitAt < 0 ? cells.text(elementAt) : `${cells.text(elementAt)}\n${cells.text(unitAt)}`;
  const places = new Map<string, number>();
  await rows.each((cells) => {
    const key = keyOf(cells);
    if (places.has(key) || cells.isBlank(elementAt) || !looksLikeValue(cells.text(valueAt))) return;
    if (places.size === LIMITS.columns) throw tooManyColumns(file);
    places.set(structuredClone(key), places.size);
  });
  const kept = [...layout.headers.keys()].filter((index) => ![elementAt, valueAt, unitAt].includes(index));
  const elements = [...places.keys()].map((key) => key.split('\n'));
  const each = async (visit: (cells: Cells) => unknown): Promise<void> => {
    const row = new Cells(layout.separator);
    row.count = kept.length + places.size;
    row.starts.push(...new Array<number>(row.count).fill(0));
    row.ends.push(...row.starts);
    const badRows = new BadRows(options);
    let count = 0;
    const point = (cells: Cells, at: number, index: number): void => {
      row.starts[at] = index < cells.count ? cells.starts[index] : 0;
      row.ends[at] = index < cells.count ? cells.ends[index] : 0;
    };
    await rows.each((cells) => {
      const place = places.get(keyOf(cells));
      if (place === undefined) return true;
      try {
        if (cells.count !== layout.headers.length || cells.hasStrayQuote) checkWidth(sheet, cells);
      } catch (error) {
        badRows.add(error);
        return true;
      }
      count++;
      row.source = cells.source;
      row.line = cells.line;
      for (let at = 0; at < kept.length; at++) point(cells, at, kept[at]);
      point(cells, kept.length + place, valueAt);
      const wantsMore = visit(row);
      point(cells, kept.length + place, cells.count);
      return wantsMore;
    });
    badRows.report(count);
  };
  const headers = [...kept.map((index) => layout.headers[index]), ...elements.map(([name]) => name)];
  const units = [...kept.map(() => ''), ...elements.map(([, unit = '']) => unit)];
  return sheetOf({ ...sheet, layout: { ...layout, headers, units }, rows: { each } });
}
