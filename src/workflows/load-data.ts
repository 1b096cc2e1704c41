import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { info } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { counted, listed, suggest } from '../common/wording.js';
import type { DataSource, FileEntry } from '../config/data-schema.js';
import { countPresent, type Dataset } from '../data/dataset.js';
import { assemble, type ColumnReading } from '../readers/assemble.js';
import type { FileSystem } from '../readers/file-system.js';
import type { ReadPlan } from '../readers/plan.js';
import type { FileOptions } from '../readers/read-files.js';
import { type FileContents, readFiles, readSites } from '../readers/read-files.js';
import { type ByteSource, bytesSource } from '../readers/source.js';
import type { ReadOptions } from '../readers/table/layout.js';
import { mergeSites, plainId, type Site } from '../readers/text/coordinates.js';
import { rowsAsText } from '../readers/workbook.js';
import type { Geometry } from '../solar/geometry.js';

export interface LoadOptions {
  /** Where relative paths start. */
  readonly baseDir?: string;
  readonly geometry?: Geometry;
  /** Columns, beyond our variables, that a model names. */
  readonly extraColumns?: readonly string[];
  /** Places to fall back on, for stations that the files and flags do not place. */
  readonly knownSites?: ReadonlyMap<string, Site>;
  /** Downloads, in place of files. */
  readonly sources?: readonly ByteSource[];
  /** Lets a station have no latitude, which is then NaN: for work that needs no sun. */
  readonly anyLatitude?: boolean;
}

export interface LoadedData {
  readonly dataset: Dataset;
  readonly readings: readonly ColumnReading[];
  /** The stations whose id was made from a file's name, and whose latitude came only from `knownSites`. */
  readonly placedByGuess: readonly string[];
  /** How each table was read. */
  readonly plans: readonly ReadPlan[];
  readonly diagnostics: readonly Diagnostic[];
  /** The sentences of `diagnostics`. */
  readonly notes: readonly string[];
  readonly credits: readonly string[];
  /** By the key `simulated`, or by a line "# Simulated data" above a table. */
  readonly simulated: boolean;
  /** The headers of the columns that were not read. */
  readonly otherColumns: readonly string[];
  /** For a variable that the data lacks: the flag for an unread column that may hold it, ready to be pasted. */
  readonly suggestions: ReadonlyMap<string, string>;
  readonly formats: ReadonlyMap<string, string>;
  /** Every file that was read. */
  readonly files: readonly { readonly source: ByteSource; readonly format: string }[];
}

function rowsSource(rows: NonNullable<DataSource['rows']>): ByteSource {
  const headers = [...new Set(rows.flatMap(Object.keys))];
  const text = rowsAsText([headers, ...rows.map((row) => headers.map((header) => row[header]))]);
  return bytesSource('rows', new TextEncoder().encode(text));
}

/** Each file once, with the options of its entry. An entry with options holds over a folder or a glob that has the file too. */
async function sourcesOf(
  fileSystem: FileSystem,
  { files = [], rows }: DataSource,
  baseDir: string,
): Promise<Map<ByteSource, FileOptions>> {
  const byName = new Map<string, [ByteSource, FileOptions]>();
  for (const entry of [files].flat() as FileEntry[]) {
    const { file, ...own } = typeof entry === 'string' ? { file: entry } : entry;
    for (const source of await fileSystem.findFiles(file, baseDir))
      if (typeof entry !== 'string' || !byName.has(source.name)) byName.set(source.name, [source, own]);
  }
  const sources = new Map(byName.values());
  if (rows) sources.set(rowsSource(rows), {});
  if (sources.size === 0) throw new InputError('there is no data. Give "files" under "data".');
  return sources;
}

async function givenSites(
  source: DataSource,
  file: ByteSource | undefined,
  options: ReadOptions,
): Promise<Map<string, Site>> {
  if (Array.isArray(source.stations)) {
    return new Map(
      source.stations.map(({ station, name, ...place }) => [
        plainId(String(station)),
        { name: name?.toString(), ...place },
      ]),
    );
  }
  const sites = file ? await readSites(file, options) : new Map<string, Site>();
  if (!file || sites.size > 0) return sites;
  throw new InputError(
    `${file.name} lists no stations. It needs the columns station and latitude, and may have name, longitude and altitude.`,
  );
}

/** The place of each chosen station: from its file's entry, then the stations file, then the flags, then the files' own words. */
function sitesOf(
  source: DataSource,
  contents: FileContents,
  given: ReadonlyMap<string, Site>,
  ofFiles: ReadonlyMap<ByteSource, FileOptions> | undefined,
  onNote: (note: string) => void,
): Map<string, Site> {
  const own = new Map<string, Site>();
  for (const table of contents.tables) for (const [id, site] of table.sites) own.set(id, mergeSites(site, own.get(id)));
  const ids =
    source.select === undefined
      ? [...own.keys()]
      : [...new Set([source.select].flat().map((id) => plainId(String(id))))];
  // A station that is only in the table of stations gets an empty record, to be estimated from its neighbours.
  const stranger = ids.find((id) => !own.has(id) && !given.has(id));
  if (stranger !== undefined)
    throw new InputError(
      `select names the station "${stranger}", which the data lacks. ${suggest(stranger, [...new Set([...own.keys(), ...given.keys()])])}`,
    );
  const { latitude, longitude, altitude } = source;
  const flags = { latitude, longitude, altitude };
  const entries = new Map<string, Site>();
  for (const table of contents.tables)
    for (const id of table.sites.keys()) entries.set(id, mergeSites(entries.get(id), ofFiles?.get(table.source)));
  const found = (id: string): Site => mergeSites(entries.get(id), given.get(id), contents.sites.get(id), own.get(id));
  const borrowing = ids.filter((id) => latitude !== undefined && found(id).latitude === undefined);
  if (borrowing.length > 1) {
    onNote(
      `${listed(borrowing, 4)} are taken as separate stations at one latitude; --station-id joins files, and --stations gives each its own place.`,
    );
  }
  return new Map(
    ids
      .sort()
      .map((id) => [
        id,
        ids.length === 1 ? mergeSites(entries.get(id), flags, found(id)) : mergeSites(found(id), flags),
      ]),
  );
}

function requireLatitudes(sites: ReadonlyMap<string, Site>, given: ReadonlyMap<string, Site>, file?: ByteSource): void {
  const lacking = [...sites].filter(([, site]) => site.latitude === undefined).map(([id]) => id);
  if (lacking.length === 0) return;
  const unused = [...given.keys()].filter((id) => !sites.has(id));
  const hint = unused.length > 0 ? suggest(lacking[0], unused).replace(/^The nearest.*/, '') : '';
  const remedy = file
    ? `Add it to ${file.name}. ${hint}`
    : 'Give --latitude, or --stations with a table of station,latitude,longitude,altitude (in an experiment: latitude or stations under data).';
  throw new InputError(`there is no latitude for the station ${listed(lacking, 5)}. ${remedy}`.trim());
}

function suggestionsOf(tables: FileContents['tables'], dataset: Dataset): Map<string, string> {
  const all = tables.flatMap(({ suggestions }) => [...suggestions]);
  return new Map(all.filter(([name]) => !dataset.some(({ columns }) => columns.has(name))));
}

function modelledNotes(dataset: Dataset, canOverrule: boolean): string[] {
  const count = dataset.reduce((sum, { modelled }) => sum + countPresent(modelled?.values), 0);
  const sources = new Set(dataset.flatMap(({ modelled }) => [...new Set(modelled?.sources)].filter(Boolean)));
  return count > 0
    ? [
        `Modelled radiation (${listed([...sources], 4)}; ${counted(count, 'value')}) is never trained on or scored.${canOverrule ? ' If an instrument measured it, give --measured.' : ''}`,
      ]
    : [];
}

/** Reads the files or rows of an experiment's `data` into one record per station. */
export async function loadData(
  fileSystem: FileSystem,
  source: DataSource,
  options: LoadOptions = {},
): Promise<LoadedData> {
  const { baseDir = '.', geometry = 'cooper', extraColumns } = options;
  const notes = new Set<string>();
  const onNote = (note: string): void => void notes.add(note);
  const readOptions: ReadOptions = { ...source, extraColumns, onNote };
  const own = options.sources ? undefined : await sourcesOf(fileSystem, source, baseDir);
  const sources = options.sources ?? [...(own?.keys() ?? [])];
  const [stationsFile] =
    typeof source.stations === 'string' ? await fileSystem.findFiles(source.stations, baseDir) : [];
  const given = await givenSites(source, stationsFile, readOptions);
  const contents = await readFiles(sources, readOptions, own);
  const sites = sitesOf(source, contents, given, own, onNote);
  const unplaced = [...sites].filter(([, { latitude }]) => latitude === undefined).map(([id]) => id);
  for (const [id, site] of sites) sites.set(id, mergeSites(site, options.knownSites?.get(id)));
  if (!options.anyLatitude) requireLatitudes(sites, given, stationsFile);
  const { tables } = contents;
  const { records, readings, plans } = assemble(tables, sites, { ...readOptions, geometry });
  const formats = new Map(tables.map(({ source: own, format }) => [own.name, format.name]));
  const told = [
    ...notes,
    ...modelledNotes(records, !source.modelled && tables.some(({ layout }) => layout.modelled ?? layout.filled)),
  ];
  return {
    dataset: records,
    readings,
    plans,
    placedByGuess: unplaced.filter(
      (id) =>
        sites.get(id)?.latitude !== undefined && plans.some((plan) => plan.isIdMadeUp && plan.stations.includes(id)),
    ),
    notes: told,
    diagnostics: told.map((note) => info(note.startsWith('Modelled') ? 'modelled-radiation' : 'reading', note)),
    credits: [...new Set([...tables.flatMap(({ format }) => format.credit ?? []), ...[source.credit ?? []].flat()])],
    simulated:
      source.simulated ??
      tables.some(({ layout }) => layout.preamble?.some((line) => /^#\s*simulated data\b/i.test(line))),
    otherColumns: [...new Set(tables.flatMap(({ otherColumns }) => otherColumns))],
    suggestions: suggestionsOf(tables, records),
    formats: new Map(tables.map(({ file, format }) => [file, format.name])),
    files: [...sources, ...(stationsFile ? [stationsFile] : [])].map((file) => ({
      source: file,
      format: formats.get(file.name) ?? 'metadata',
    })),
  };
}
