import { unguarded } from '../common/csv.js';
import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import { splitHeader, variableOf } from '../readers/headers/names.js';
import { isNotData } from '../readers/messages.js';
import { headOf, openFiles } from '../readers/open-files.js';
import type { ByteSource, TextSource } from '../readers/source.js';
import { findTable } from '../readers/table/find-table.js';
import type { Layout } from '../readers/table/layout.js';
import type { ReadOptions } from '../readers/table/options.js';
import { readTable } from '../readers/table/read-table.js';
import { rowsBelowHeaders } from '../readers/table/rows.js';
import type { Series } from '../readers/table/series.js';
import { splitLine } from '../readers/text/cells.js';
import { toTidyUnits } from '../readers/units/tidy-units.js';

/** Other names for the column `estimated`, in the order of preference. */
const HEADERS = [/^estimated$/i, /^((estimate[ds]?|predicted|predictions?)(.radiation)?|pred|y.?pred|y.?hat|fitted)$/i];

/** The rows of a file of estimates for one station and split, in the file's order, with any doubles. */
export interface GivenEstimates extends Pick<Series, 'dates' | 'isMonthly'> {
  /** Where no column has it, the name of the sheet or the file. */
  readonly station: string;
  readonly hasStationColumn: boolean;
  /** Empty for rows that serve every split. */
  readonly split: string;
  /** In MJ/m²/day; NaN for an empty cell. */
  readonly values: Float64Array;
}

function estimatesHeader({ headers }: Layout): string | undefined {
  const named = HEADERS.map((pattern) => headers.find((header) => pattern.test(splitHeader(header)[0].trim())));
  const radiation = headers.filter((header) => variableOf(header) === 'radiation');
  return (
    named.find(Boolean) ?? (radiation.length === 1 && /^radiation\b/i.test(radiation[0]) ? radiation[0] : undefined)
  );
}

/** For each value in the column `split`, a layout that sees its rows alone. */
async function layoutsBySplit(text: TextSource, layout: Layout): Promise<[string, Layout][]> {
  const at = layout.headers.findIndex((header) => header.toLowerCase() === 'split');
  if (at < 0) return [['', layout]];
  const splits = new Set<string>();
  await rowsBelowHeaders(text, layout).each((cells) => void splits.add(cells.text(at)));
  const only = (split: string) => (line: string) =>
    (splitLine(line, layout.separator)[at] ?? '') === split ? line : '';
  return [...splits].map((split) => [unguarded(split), { ...layout, rewrite: only(split) }]);
}

async function estimatesIn(text: TextSource, layout: Layout, options: ReadOptions): Promise<GivenEstimates[]> {
  const found: GivenEstimates[] = [];
  for (const [split, own] of await layoutsBySplit(text, layout)) {
    const table = await readTable(text, own, options);
    const unit = table?.columns.values.find(({ name }) => name === 'radiation')?.unit;
    const hasStationColumn = table?.columns.roles.station !== undefined;
    for (const [id, series] of table?.series ?? []) {
      if (unit) toTidyUnits(series, new Map([['radiation', unit]]), { geometry: 'cooper' });
      const { dates, isMonthly, columns } = series;
      const [station, values] = [hasStationColumn ? id : (text.sheet ?? id), columns.get('radiation')];
      if (values) found.push({ station, hasStationColumn, split, dates, isMonthly, values });
    }
  }
  return found;
}

function noneIfNotData(error: unknown): [] {
  if (isNotData(error)) return [];
  throw error;
}

/** Reads `station,date,estimated` in any of the forms that data may have, but without a judgement of the values. */
export async function readGivenEstimates(source: ByteSource, options: ReadOptions): Promise<GivenEstimates[]> {
  const found: GivenEstimates[] = [];
  const seen: string[] = [];
  for (const text of (await openFiles(source, options)).flatMap(({ texts }) => texts)) {
    const layout = findTable(await headOf(text), { columns: { radiation: 'estimated' } });
    const radiation = layout && estimatesHeader(layout);
    seen.push(...(layout?.headers.filter(Boolean) ?? []));
    // Where no header names a variable, the numbers are the estimates: in one column, or in one for each station.
    const told = radiation ? { columns: { radiation } } : { variable: 'radiation' };
    if (layout && (radiation || !layout.headers.some(variableOf)))
      found.push(...(await estimatesIn(text, layout, { ...options, ...told }).catch(noneIfNotData)));
  }
  if (found.length > 0) return found;
  const has = seen.length > 0 ? ` It has the columns ${listed(seen)}.` : '';
  const text = `${source.name} holds no estimates.${has} It needs station, date and estimated, with a row for each day or month.`;
  throw new InputError(fault('no-estimates', text, { place: { file: source.name } }));
}
