import { csvCell, csvLine, numberCells } from '../common/csv.js';
import { isoDate } from '../data/calendar.js';
import type { Dataset, Station, StationRecord } from '../data/dataset.js';
import { isDerived, isVariable, VARIABLE_NAMES } from '../data/variables.js';

const ROWS_IN_A_CHUNK = 2000;

/** Our variables in their usual order, then the user's own. The sun and `wet` of monthly means are not data. */
export function tidyColumns(dataset: Dataset): string[] {
  const present = new Set(dataset.flatMap((record) => [...record.columns.keys()]));
  if (dataset.some((record) => record.modelled)) present.add('radiation');
  const own = [...present].filter((name) => !isVariable(name) && !isDerived(name));
  return [...VARIABLE_NAMES.filter((name) => present.has(name)), ...own];
}

export function radiationAt({ columns, modelled }: StationRecord, row: number): { value?: number; source?: string } {
  const measured = columns.get('radiation')?.[row];
  if (Number.isFinite(measured)) return { value: measured, source: 'measured' };
  return { value: modelled?.values[row], source: modelled?.sources[row] };
}

/** Columns of numbers or of text: by name, then one array per record of a dataset, in its order. */
export type ExtraColumns = Readonly<Record<string, readonly (Float64Array | readonly string[] | undefined)[]>>;

/** Tidy CSV, in chunks. Where any radiation is modelled, the column `radiation_source` tells the two apart. `extra` columns come last, and replace those of the same name. */
export function* tidyCsv(dataset: Dataset, { extra = {} }: { readonly extra?: ExtraColumns } = {}): Iterable<string> {
  const names = tidyColumns(dataset).filter((name) => !Object.hasOwn(extra, name));
  const labelled = dataset.some((record) => record.modelled);
  yield csvLine(['station', 'date', ...names, ...(labelled ? ['radiation_source'] : []), ...Object.keys(extra)]);
  for (const [at, record] of dataset.entries()) {
    const id = csvCell(record.station.id);
    for (let first = 0; first < record.dates.length; first += ROWS_IN_A_CHUNK) {
      const dates = record.dates.subarray(first, first + ROWS_IN_A_CHUNK);
      const cellsOf = (column?: ArrayLike<number>): string[] =>
        numberCells(new Float64Array(dates.length).map((_, row) => column?.[first + row] ?? Number.NaN));
      const columns = names.map((name) => cellsOf(record.columns.get(name)));
      if (labelled) {
        const radiation = Array.from(dates, (_, row) => radiationAt(record, first + row));
        columns[0] = radiation.map(({ value }) => csvCell(value));
        columns.push(radiation.map(({ source }) => csvCell(source)));
      }
      for (const { [at]: column } of Object.values(extra))
        columns.push(
          column === undefined || column instanceof Float64Array
            ? cellsOf(column)
            : column.slice(first, first + dates.length).map(csvCell),
        );
      let text = '';
      for (let row = 0; row < dates.length; row++) {
        text += `${id},${isoDate(dates[row], record.resolution)}`;
        for (const column of columns) text += `,${column[row]}`;
        text += '\n';
      }
      yield text;
    }
  }
}

/** The stations file that goes with tidy CSV. */
export function stationsCsv(stations: readonly Station[]): string {
  const rows = stations.map(({ id, name, latitude, longitude, altitude }) => [id, name, latitude, longitude, altitude]);
  return [['station', 'name', 'latitude', 'longitude', 'altitude'], ...rows].map(csvLine).join('');
}
