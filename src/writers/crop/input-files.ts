import { apsimConstants } from '../../readers/formats/apsim.js';
import { dssatConstants } from '../../readers/formats/dssat.js';
import { openFiles } from '../../readers/open-files.js';
import { type FormatTable, readFiles } from '../../readers/read-files.js';
import type { ByteSource } from '../../readers/source.js';
import type { ReadOptions } from '../../readers/table/options.js';
import { splitLine } from '../../readers/text/cells.js';
import { wholeText } from '../../readers/text/decode.js';
import { isMissingCode, isMissingWord } from '../../readers/text/numbers.js';

/** A column of an input file, as text. */
interface InputColumn {
  readonly header: string;
  readonly unit?: string;
  /** The variable as which the column was read, if any. */
  readonly variable?: string;
  /** By date. A missing value has no entry. */
  readonly cells: Map<number, string>;
}

/**
 * What a station's DSSAT or APSIM files hold beside dates, radiation, temperature and rain. It is read apart from the
 * dataset, so it can never become an input of a model.
 */
export interface CropInput {
  /** By name in upper case, in the order of the file. */
  readonly columns: Map<string, InputColumn>;
  readonly constants: Map<string, string>;
  /** The constants whose value differs between files. That of the latest file is kept. */
  readonly differing: Set<string>;
  readonly comments: Set<string>;
}

/** By the name of the format, then by station. */
export type CropInputs = ReadonlyMap<string, ReadonlyMap<string, CropInput>>;

const CONSTANTS_OF: ReadonlyMap<string, (lines: readonly string[]) => Map<string, string>> = new Map([
  ['DSSAT', dssatConstants],
  ['APSIM', apsimConstants],
]);
export const MAIN_VARIABLES: readonly string[] = ['radiation', 'tmax', 'tmin', 'rain'];
const MOST_COMMENTS = 60;

async function linesOf({ source, file }: FormatTable, options: ReadOptions): Promise<string[]> {
  const texts = (await openFiles(source, options)).flatMap((opened) => opened.texts);
  return (await wholeText(texts.find(({ name }) => name === file) ?? texts[0])).split('\n');
}

function addHead(input: CropInput, { format, layout }: FormatTable, lines: readonly string[]): void {
  const head = lines.slice(0, layout.firstLine - 1);
  for (const [name, value] of CONSTANTS_OF.get(format.name)?.(head) ?? []) {
    const known = input.constants.get(name) ?? value;
    if (known !== value && Number(known) !== Number(value)) input.differing.add(name);
    input.constants.set(name, value);
  }
  for (const line of head) {
    const comment = /^\s*!+\s*(\S.*)/.exec(line)?.[1].trim();
    if (comment && input.comments.size < MOST_COMMENTS) input.comments.add(comment);
  }
}

function addColumns(
  input: CropInput,
  { layout, columns, series }: FormatTable,
  id: string,
  lines: readonly string[],
): void {
  const { headers, units, separator, rewrite = (line: string): string => line } = layout;
  const { date, year, month, day, doy } = columns.roles;
  const { dates = [], lines: numbers = [] } = series.get(id) ?? {};
  const rows = Array.from(numbers, (number) => splitLine(rewrite(lines[number - 1]), separator));
  for (const [index, header] of headers.entries()) {
    const variable = columns.values.find((column) => column.index === index)?.name;
    if (header === '' || [date, year, month, day, doy].includes(index) || MAIN_VARIABLES.includes(variable ?? ''))
      continue;
    const key = header.toUpperCase();
    const column = input.columns.get(key) ?? { header, unit: units?.[index], variable, cells: new Map() };
    input.columns.set(key, column);
    rows.forEach(({ [index]: cell = '' }, row) => {
      if (!isMissingWord(cell) && !isMissingCode(Number(cell))) column.cells.set(dates[row], cell);
    });
  }
}

/** Reads the crop-model files among these sources again, for all that the dataset leaves out. */
export async function readCropInputs(
  sources: readonly ByteSource[],
  formats: Iterable<string>,
  options: Omit<ReadOptions, 'notify'>,
): Promise<CropInputs> {
  const inputs = new Map([...CONSTANTS_OF.keys()].map((name) => [name, new Map<string, CropInput>()]));
  if (![...formats].some((name) => inputs.has(name))) return inputs;
  const { tables } = await readFiles(sources, options);
  const firstDate = ({ series }: FormatTable): number => [...series.values()][0]?.dates[0] ?? 0;
  for (const table of tables.toSorted((a, b) => firstDate(a) - firstDate(b))) {
    const stations = inputs.get(table.format.name);
    if (!stations) continue;
    const lines = await linesOf(table, options);
    for (const id of table.series.keys()) {
      const input = stations.get(id) ?? {
        columns: new Map(),
        constants: new Map(),
        differing: new Set(),
        comments: new Set(),
      };
      stations.set(id, input);
      addHead(input, table, lines);
      addColumns(input, table, id, lines);
    }
  }
  return inputs;
}
