import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import { FORMATS } from './formats/index.js';
import { partOf, variableOf } from './headers/names.js';
import { variableInTitle } from './headers/title.js';
import { areParts, isNameless, joinedByName } from './join-files.js';
import { headOf, type OpenFile, openFiles } from './open-files.js';
import { type Block, blocksOf } from './reshape/blocks.js';
import { type ByteSource, NotDataError, type TextSource, textSource } from './source.js';
import { readStations, stationsLayout } from './stations-table.js';
import { checkNamed } from './table/columns.js';
import { separatorOfBareRows } from './table/find-table.js';
import type { Format, Head, Layout, ReadOptions } from './table/layout.js';
import { readTable, type Table } from './table/read-table.js';
import type { Site } from './text/coordinates.js';
import { wholeText } from './text/decode.js';
import { monthNamed } from './vocabulary/months.js';
import { severalSheets } from './workbook.js';

export interface FormatTable extends Table {
  readonly format: Format;
  readonly source: ByteSource;
}

/** All that some files hold. `sites` come from tables of stations and providers' metadata among them or beside them. */
export interface FileContents {
  readonly tables: readonly FormatTable[];
  readonly sites: ReadonlyMap<string, Site>;
}

export type FileOptions = Omit<ReadOptions, 'onNote'> & Site;

const MOST_METADATA_LINES = 100_000;

type Content = { table: Table; format: Format } | { sites: Map<string, Site> } | { fault: InputError };

/** The stations in a provider's file of metadata, if that is what it is. */
async function providedSites(text: TextSource, head: Head): Promise<Map<string, Site> | undefined> {
  const companions = FORMATS.find((format) => format.companions?.is(head))?.companions;
  return companions?.sites(await headOf(text, MOST_METADATA_LINES));
}

function isOfWeather(header: string): boolean {
  return variableOf(header) !== undefined || partOf(header) === 'value';
}

async function tableContent(text: TextSource, layout: Layout, format: Format, options: ReadOptions): Promise<Content> {
  const table = await readTable(text, layout, options);
  if (table && table.sites.size > 0) return { table, format };
  const fault = table
    ? ' has headers but no row with a date. Check that it was saved whole.'
    : `: none of the columns ${listed(layout.headers.filter(Boolean))} holds dates. Name it with --column date=…, or give year, month and day.`;
  return { fault: new InputError(text.name + fault) };
}

/** Reads tables that stand below each other. A note that differs only in its numbers is given once. */
async function blockContents(blocks: readonly Block[], format: Format, options: ReadOptions): Promise<Content[]> {
  const told = new Set<string>();
  const onNote = (note: string): void => {
    const key = note.replace(/\b(19|20)\d\d(-\d+)?\b/g, '');
    if (!told.has(key)) options.onNote(note);
    told.add(key);
  };
  onNote(`${blocks[0].text.name}: it is read as ${blocks.length} tables, each by its own title.`);
  const contents: Content[] = [];
  for (const { text, linesBefore, station } of blocks) {
    const layout = format.layout(await headOf(text), options);
    if (!layout) continue;
    try {
      contents.push(await tableContent(text, { ...layout, linesBefore, station }, format, { ...options, onNote }));
    } catch (error) {
      if (!(error instanceof NotDataError)) throw error;
      contents.push({ fault: error });
      onNote(
        `${text.name}: passed over the table at line ${linesBefore + layout.firstLine}, with no variable or date that is known.`,
      );
    }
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
    text = { ...textSource(name, reshape.table(await wholeText(text), name)), sheet: text.sheet };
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
    const blocks = isAnyTable && layout.preamble ? await blocksOf(text, head, layout) : undefined;
    return blocks ? blockContents(blocks, format, options) : [await tableContent(text, layout, format, options)];
  }
  const isEmpty = head.lines.every((line) => line.trim() === '');
  const remedy = separatorOfBareRows(head)
    ? 'It has no headers. Add them, or name its columns by number, as in --column date=1 --column tmax=2.'
    : 'It needs a row of headers, such as date,radiation,tmax,tmin, and rows of data below it.';
  return [{ fault: new InputError(`${name} ${isEmpty ? 'is empty' : 'holds no table of weather data'}. ${remedy}`) }];
}

async function contentsOf({ texts }: OpenFile, options: ReadOptions): Promise<Content[]> {
  const byText: Content[][] = [];
  for (const text of texts) {
    const own = await contentsOfText(text, options).catch((error): Content[] => {
      if (error instanceof InputError && texts.length > 1)
        error.message = error.message.replace(text.name, `${text.name}, sheet "${text.sheet}"`);
      if (error instanceof NotDataError) return [{ fault: error }];
      throw error;
    });
    byText.push(own);
  }
  const contents = byText.flat();
  const nameless = contents.flatMap((content) =>
    'table' in content && isNameless(content.table) ? [content.table] : [],
  );
  const sheets = [...new Set(nameless.map(({ layout }) => `"${layout.sheet}"`))];
  if (sheets.length > 1 && options.station_id === undefined) {
    // Sheets named after places may be stations that were open in different years.
    const isPartsName = ({ layout }: Table): boolean =>
      /\d/.test(layout.sheet ?? '') ||
      monthNamed(layout.sheet ?? '') > 0 ||
      layout.isOneVariable === true ||
      variableInTitle(layout.sheet ?? '') !== undefined;
    if (!nameless.every(isPartsName) || !areParts(nameless)) throw severalSheets(texts[0].name, sheets);
    options.onNote(`${texts[0].name}: the sheets ${listed(sheets, 4)} are joined as one station.`);
  }
  // Sheets of notes beside a sheet of data are no fault.
  const useful = contents.filter((content) => !('fault' in content));
  if (useful.length === 0)
    return [contents.find((one) => 'fault' in one && one.fault instanceof NotDataError) ?? contents[0]];
  const others = texts.filter((_, at) => byText[at].every((one) => 'fault' in one)).map(({ sheet }) => `"${sheet}"`);
  if (others.length > 0)
    options.onNote(`${texts[0].name}: passed over ${listed(others)}, with no table of weather data.`);
  return useful;
}

/** The stations in a table of them, or in a provider's metadata. */
export async function readSites(source: ByteSource, options: ReadOptions): Promise<Map<string, Site>> {
  const sites = new Map<string, Site>();
  for (const { texts } of await openFiles(source, { ...options, sheet: undefined })) {
    for (const text of texts) {
      const head = await headOf(text);
      const layout = stationsLayout(head);
      const provided = await providedSites(text, head);
      for (const [id, site] of provided ?? (layout ? await readStations(text, layout) : [])) sites.set(id, site);
    }
  }
  return sites;
}

/** A file's own choices come before those for all files. */
function optionsOfFile(general: ReadOptions, own: FileOptions = {}): ReadOptions {
  return {
    ...general,
    ...((own.measured || own.modelled) && { measured: false, modelled: false }),
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    columns: { ...general.columns, ...own.columns },
    units: { ...general.units, ...own.units },
    ownUnits: own.units,
  };
}

/** Reads each file in whatever format it has. One that holds no table is passed over, and named, if others do. */
export async function readFiles(
  sources: readonly ByteSource[],
  general: ReadOptions,
  own: ReadonlyMap<ByteSource, FileOptions> = new Map(),
): Promise<FileContents> {
  const tables: FormatTable[] = [];
  const sites = new Map<string, Site>();
  const faults: { name: string; fault: InputError }[] = [];
  for (const source of sources) {
    const options = optionsOfFile(general, own.get(source));
    checkNamed(options, []);
    if (options.measured && options.modelled)
      throw new InputError('--measured and --modelled contradict each other. Give one of them.');
    // How a file was decoded is worth a word only where its data is used.
    const decodingNotes: string[] = [];
    for (const file of await openFiles(source, { ...options, onNote: (note) => decodingNotes.push(note) })) {
      for (const content of await contentsOf(file, options)) {
        for (const note of decodingNotes.splice(0)) if ('table' in content) options.onNote(note);
        if ('table' in content) tables.push({ ...content.table, format: content.format, source });
        else if ('sites' in content) for (const [id, site] of content.sites) sites.set(id, site);
        else faults.push({ name: file.source.name, fault: content.fault });
      }
    }
  }
  if (tables.length === 0)
    throw (
      (faults.find(({ fault }) => fault instanceof NotDataError && /--/.test(fault.message)) ?? faults[0])?.fault ??
      new InputError(
        `${listed(sources.map(({ name }) => name))} describes stations, but has no weather data. Add the data files.`,
      )
    );
  for (const { name, fault } of faults)
    general.onNote(
      `Passed over ${fault instanceof NotDataError ? fault.message : `${name}: it holds no table of weather data.`}`,
    );
  const headersIn = (some: readonly Table[]): string[][] => some.map(({ layout }) => [...layout.headers]);
  checkNamed(general, headersIn(tables));
  for (const options of new Set(own.values()))
    checkNamed(options, headersIn(tables.filter(({ source }) => own.get(source) === options)));
  for (const { format, source, sites: stations } of tables) {
    const names = format.companions?.names;
    if (!names || [...stations.keys()].every((id) => sites.has(id))) continue;
    for (const beside of source.beside?.(names) ?? []) {
      for (const [id, site] of await readSites(beside, { ...general, onNote: () => {} })) sites.set(id, site);
    }
  }
  return { tables: joinedByName(tables, general.onNote), sites };
}
