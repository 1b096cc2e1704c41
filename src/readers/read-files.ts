import type { Diagnostic, Notify } from '../common/diagnostics/diagnostic.js';
import { retold } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { listed } from '../common/wording.js';
import { FORMATS } from './formats/index.js';
import { partOf, variableOf } from './headers/names.js';
import { variableInTitle } from './headers/title.js';
import { areParts, isNameless, joinedByName } from './join-files.js';
import type { Fix } from './messages.js';
import { amended, forFile, isNotData, notData, type ReadError, refusal, remark, withHeaders } from './messages.js';
import type { OpenFile } from './open-files.js';
import { headOf, openFiles } from './open-files.js';
import { firstChoice } from './plan.js';
import type { StackedTable } from './reshape/blocks.js';
import { stackedTables } from './reshape/blocks.js';
import type { ByteSource, TextSource } from './source.js';
import { stemOf, textSource } from './source.js';
import { readStations, stationsLayout } from './stations-table.js';
import { checkNamed } from './table/columns.js';
import type { Format, Head, Layout } from './table/layout.js';
import type { FileOptions, ReadOptions } from './table/options.js';
import { optionsOfFile } from './table/options.js';
import type { Table } from './table/read-table.js';
import { readTable } from './table/read-table.js';
import type { Site } from './text/coordinates.js';
import { wholeText } from './text/decode.js';
import { monthNamed } from './vocabulary/months.js';

export interface FormatTable extends Table {
  readonly format: Format;
  readonly source: ByteSource;
}

/** All that some files hold. `sites` come from tables of stations and providers' metadata among them or beside them. */
export interface FileContents {
  readonly tables: readonly FormatTable[];
  readonly sites: ReadonlyMap<string, Site>;
  /** Why files were passed over. */
  readonly passedOver: readonly ReadError[];
}

const MOST_METADATA_LINES = 100_000;

type Content = { table: Table; format: Format } | { sites: Map<string, Site> } | { fault: ReadError };

/** The stations in a provider's file of metadata, if that is what it is. */
async function providedSites(text: TextSource, head: Head): Promise<Map<string, Site> | undefined> {
  const companions = FORMATS.find((format) => format.companions?.is(head))?.companions;
  return companions?.sites(await headOf(text, MOST_METADATA_LINES));
}

function isOfWeather(header: string): boolean {
  return variableOf(header) !== undefined || partOf(header) === 'value';
}

/** Something else than data is no reason to stop yet. */
function asContent(error: unknown): Content[] {
  if (isNotData(error)) return [{ fault: error }];
  throw error;
}

async function tableContent(
  text: TextSource,
  layout: Layout,
  format: Format,
  options: ReadOptions,
): Promise<Content[]> {
  const table = await readTable(text, layout, options);
  if (table && table.sites.size > 0) return [{ table, format }];
  if (!table && layout.headers[0] === '#1') {
    const sentence = say`${text.name} has no headers, and no dates were found in it. Add headers, or name its columns by their numbers with ${use('columns')}.`;
    throw withHeaders(notData('no-headers', sentence), layout.headers);
  }
  const error = table
    ? notData('no-rows', `${text.name} has headers but no row with a date. Check that it was saved whole.`)
    : notData(
        'no-dates',
        `${text.name}: none of the columns ${listed(layout.headers.filter(Boolean))} holds dates. Add a column of dates like 2019-07-04, or columns for the year, month and day.`,
      );
  throw withHeaders(error, layout.headers);
}

/** Reads tables that stand below each other. */
async function stackedContents(
  stack: readonly StackedTable[],
  format: Format,
  options: ReadOptions,
): Promise<Content[]> {
  const told = new Set<string>();
  const notify: Notify = (diagnostic) => {
    if (diagnostic.code !== 'period-from-title' || !told.has(diagnostic.code)) options.notify?.(diagnostic);
    told.add(diagnostic.code);
  };
  notify(remark('stacked-tables', stack[0].text.name, `it is read as ${stack.length} tables, each by its own title`));
  const contents: Content[] = [];
  for (const { text, station } of stack) {
    const layout = format.layout(await headOf(text), options);
    if (!layout) continue;
    const [content] = await tableContent(text, { ...layout, station }, format, { ...options, notify }).catch(asContent);
    const line = (text.linesBefore ?? 0) + layout.firstLine;
    if ('fault' in content)
      notify(
        remark(
          'passed-over',
          text.name,
          `passed over the table at line ${line}, with no variable or date that is known`,
        ),
      );
    contents.push(content);
  }
  const tables = contents.filter((content) => 'table' in content);
  return tables.length > 0 ? tables : contents.slice(0, 1);
}

async function contentsOfText(original: TextSource, options: ReadOptions): Promise<Content[]> {
  const { name } = original;
  let text = original;
  let head = await headOf(text);
  const provided = await providedSites(text, head);
  if (provided) return [{ sites: provided }];
  const reshape = FORMATS.find((format) => format.reshape?.applies(head))?.reshape;
  if (reshape) {
    text = { ...textSource(name, reshape.table(await wholeText(text))), sheet: text.sheet };
    head = await headOf(text);
  }
  for (const format of FORMATS) {
    const layout = format.layout(head, options);
    const isAnyTable = format === FORMATS.at(-1);
    const stations = isAnyTable ? stationsLayout(head) : undefined;
    // Two lines about the station may stand above its weather.
    const isFacts = stations && layout && layout.firstLine > stations.firstLine + 1 && layout.headers.some(isOfWeather);
    if (stations && !isFacts) return [{ sites: await readStations(text, stations) }];
    if (!layout) continue;
    const stack = isAnyTable && layout.preamble ? await stackedTables(text, head, layout) : undefined;
    return stack ? stackedContents(stack, format, options) : tableContent(text, layout, format, options);
  }
  const isEmpty = head.lines.every((line) => line.trim() === '');
  const advice = 'It needs a row of headers, such as date,radiation,tmax,tmin, and rows of data below it.';
  throw notData('no-table', `${name} ${isEmpty ? 'is empty' : 'holds no table of weather data'}. ${advice}`);
}

/** The fault that tells most: one that an option may mend, or else one in a table. */
function mostHelpful(faults: readonly ReadError[]): ReadError | undefined {
  return (
    faults.find(({ fixes }) => fixes.length > 0) ??
    faults.find(({ diagnostic }) => diagnostic.code === 'no-variables') ??
    faults[0]
  );
}

/** Sheets that name no station are joined only where they are plainly parts of one record. */
function checkSheets(file: string, nameless: readonly Table[], options: ReadOptions): void {
  const sheets = [...new Set(nameless.map(({ sheet = '' }) => sheet))];
  if (sheets.length < 2 || options.station_id !== undefined) return;
  const names = sheets.map((sheet) => `"${sheet}"`);
  // Sheets named after places may be stations that were open in different years.
  const isPartsName = ({ sheet = '', settings }: Table): boolean =>
    /\d/.test(sheet) ||
    monthNamed(sheet) > 0 ||
    settings.variable !== undefined ||
    variableInTitle(sheet) !== undefined;
  if (!nameless.every(isPartsName) || !areParts(nameless)) {
    const fixes = sheets.slice(0, 3).map((value): Fix => [{ option: 'sheet', value }]);
    const text = `${file} has tables without a station column on the sheets ${listed(names)}. They may be several stations, or one.`;
    throw refusal('several-sheets', text, [[{ option: 'station_id', value: stemOf(file) }], ...fixes]);
  }
  options.notify?.(remark('sheets-joined', file, `the sheets ${listed(names, 4)} are joined as one station`));
}

async function contentsOf({ texts }: OpenFile, options: ReadOptions): Promise<Content[]> {
  const byText: Content[][] = [];
  for (const text of texts) {
    const inSheet = (inner: Diagnostic): Diagnostic =>
      texts.length > 1 ? retold(inner, say`sheet "${text.sheet ?? ''}" of ${inner}`) : inner;
    byText.push(await contentsOfText(text, options).catch((error) => asContent(amended(error, inSheet))));
  }
  const contents = byText.flat();
  checkSheets(
    texts[0].name,
    contents.flatMap((one) => ('table' in one && isNameless(one.table) ? [one.table] : [])),
    options,
  );
  // Sheets of notes beside a sheet of data are no fault.
  const useful = contents.filter((content) => !('fault' in content));
  const fault = mostHelpful(contents.flatMap((one) => ('fault' in one ? [one.fault] : [])));
  const named = (inner: Diagnostic): Diagnostic => ({ ...inner, values: { ...inner.values, name: texts[0].name } });
  if (useful.length === 0 && fault) return [{ fault: amended(fault, named) as ReadError }];
  const others = texts.filter((_, at) => byText[at].every((one) => 'fault' in one)).map(({ sheet }) => `"${sheet}"`);
  if (others.length > 0)
    options.notify?.(
      remark('passed-over', texts[0].name, `passed over ${listed(others)}, with no table of weather data`),
    );
  return useful;
}

/** All that one file, workbook or archive holds. */
async function contentsOfSource(source: ByteSource, options: ReadOptions): Promise<Content[]> {
  checkNamed(options, []);
  if (options.measured && options.modelled)
    throw refusal(
      'contradicting-options',
      say`${use('measured')} and ${use('modelled')} contradict each other. Give one of them.`,
    );
  // How a file was decoded is worth a word only where its data is used.
  const held: Diagnostic[] = [];
  const contents: Content[] = [];
  for (const file of await openFiles(source, { ...options, notify: (diagnostic) => held.push(diagnostic) })) {
    const own = await contentsOf(file, options);
    const said = held.splice(0).filter(({ code }) => code !== 'encoding-guessed' || own.some((one) => 'table' in one));
    for (const diagnostic of said) options.notify?.(diagnostic);
    const encoding = firstChoice({
      given: options.encoding,
      inferred: said.find(({ values }) => values.encoding)?.values.encoding as string | undefined,
    });
    contents.push(
      ...own.map((one) =>
        'table' in one ? { ...one, table: { ...one.table, settings: { ...one.table.settings, encoding } } } : one,
      ),
    );
  }
  return contents;
}

/** The stations in a table of them, or in a provider's metadata. */
export async function readSites(source: ByteSource, { encoding }: ReadOptions = {}): Promise<Map<string, Site>> {
  const sites = new Map<string, Site>();
  for (const { texts } of await openFiles(source, { encoding })) {
    for (const text of texts) {
      const head = await headOf(text);
      const layout = stationsLayout(head);
      const provided = await providedSites(text, head);
      for (const [id, site] of provided ?? (layout ? await readStations(text, layout) : [])) sites.set(id, site);
    }
  }
  return sites;
}

/** Reads each file in whatever format it has, with any options of its own. One that holds no table is passed over if others do. */
export async function readFiles(
  sources: readonly ByteSource[],
  general: ReadOptions,
  own: ReadonlyMap<ByteSource, FileOptions> = new Map(),
): Promise<FileContents> {
  const tables: FormatTable[] = [];
  const sites = new Map<string, Site>();
  const passedOver: ReadError[] = [];
  for (const source of sources) {
    const placed = (diagnostic: Diagnostic): Diagnostic => forFile(diagnostic, source.name);
    const options = optionsOfFile(
      { ...general, notify: (diagnostic) => general.notify?.(placed(diagnostic)) },
      own.get(source),
    );
    for (const content of await contentsOfSource(source, options).catch((error) => asContent(amended(error, placed)))) {
      if ('table' in content) tables.push({ ...content.table, format: content.format, source });
      else if ('sites' in content) for (const [id, site] of content.sites) sites.set(id, site);
      else passedOver.push(amended(content.fault, placed) as ReadError);
    }
  }
  const names = listed(sources.map(({ name }) => name));
  if (tables.length === 0)
    throw (
      mostHelpful(passedOver) ??
      refusal('only-stations', `${names} describes stations, but has no weather data. Add the data files.`)
    );
  const headersIn = (some: readonly Table[]): string[][] => some.map(({ layout }) => [...layout.headers]);
  if (!general.doubted) checkNamed(general, headersIn(tables));
  for (const options of new Set(own.values()))
    checkNamed(options, headersIn(tables.filter(({ source }) => own.get(source) === options)));
  for (const { format, source, sites: stations } of tables) {
    const companions = format.companions?.names;
    if (!companions || [...stations.keys()].every((id) => sites.has(id))) continue;
    for (const beside of source.beside?.(companions) ?? [])
      for (const [id, site] of await readSites(beside, general)) sites.set(id, site);
  }
  return { tables: joinedByName(tables, general.notify), sites, passedOver };
}
