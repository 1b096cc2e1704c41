import { distance } from 'fastest-levenshtein';
import type { Diagnostic, Notify } from '../common/diagnostics/diagnostic.js';
import { fault, info, retold, warning } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { counted, listed, suggest } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import { countPresent, type Dataset } from '../data/dataset.js';
import { assemble } from '../readers/assemble.js';
import type { FileSystem } from '../readers/file-system.js';
import type { Fix } from '../readers/messages.js';
import { columnFix, ReadError, refusal } from '../readers/messages.js';
import type { ReadPlan } from '../readers/plan.js';
import { type FileContents, readFiles, readSites } from '../readers/read-files.js';
import { type ByteSource, bytesSource } from '../readers/source.js';
import { headerOrNumber } from '../readers/table/columns.js';
import type { FileOptions, ReadOptions } from '../readers/table/options.js';
import { mergeSites, plainId, type Site } from '../readers/text/coordinates.js';
import type { Trial } from '../readers/try-fixes.js';
import { dropsColumn, withFix, withOffer, workingFixes } from '../readers/try-fixes.js';
import { rowsAsText } from '../readers/workbook.js';
import type { Geometry } from '../solar/geometry.js';

/** A suggestion is tried on the top of a table, and only the first few are, so that reading stays fast. */
const [TRIAL_ROWS, MOST_OFFERS] = [5000, 6];

const OTHER_CONTENT: Readonly<Record<string, string>> = {
  pdf: 'it is a PDF, which cannot be read',
  'not-text': 'it is not a text file or a workbook',
  'no-table': 'it holds no table of weather data',
  'no-dates': 'it holds no table with dates',
};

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
  /** Quality control follows, so a stretch in another unit is set aside where the work can do without it. */
  readonly isChecked?: boolean;
}

export interface LoadedData {
  readonly dataset: Dataset;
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
  for (const entry of [files].flat()) {
    const { file, ...own } = typeof entry === 'string' ? { file: entry } : entry;
    for (const source of await fileSystem.findFiles(file, baseDir))
      if (typeof entry !== 'string' || !byName.has(source.name)) byName.set(source.name, [source, own]);
  }
  const sources = new Map(byName.values());
  if (rows) sources.set(rowsSource(rows), {});
  if (sources.size === 0) throw refusal('no-data', 'there is no data. Give "files" under "data".');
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
  throw refusal(
    'no-stations',
    `${file.name} lists no stations. It needs the columns station and latitude, and may have name, longitude and altitude.`,
  );
}

/** The place of each chosen station: from its file's entry, then the stations file, then the flags, then the files' own words. */
function sitesOf(
  source: DataSource,
  contents: FileContents,
  given: ReadonlyMap<string, Site>,
  ofFiles: ReadonlyMap<ByteSource, FileOptions> | undefined,
  notify: Notify,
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
    throw refusal(
      'no-such-station',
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
    const text = say`${listed(borrowing, 4)} are taken as separate stations at one latitude; ${use('station_id')} joins files, and ${use('stations')} gives each its own place.`;
    notify(info('shared-latitude', text, { values: { stations: borrowing } }));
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
  const near = unused.find((id) => distance(id.toLowerCase(), lacking[0].toLowerCase()) <= 2);
  const remedy = file
    ? `Add it to ${file.name}.${near === undefined ? '' : ` Did you mean "${near}"?`}`
    : say`Give ${use('latitude')}, or ${use('stations')} with a table of station,latitude,longitude,altitude.`;
  const facts = { place: { station: lacking[0] }, values: { stations: lacking } };
  throw new InputError(
    fault('no-latitude', say`there is no latitude for the station ${listed(lacking, 5)}. ${remedy}`, facts),
  );
}

function modelledNote(dataset: Dataset, canOverrule: boolean): Diagnostic[] {
  const count = dataset.reduce((sum, { modelled }) => sum + countPresent(modelled?.values), 0);
  const sources = [...new Set(dataset.flatMap(({ modelled }) => [...new Set(modelled?.sources)].filter(Boolean)))];
  const remedy = canOverrule ? say` If an instrument measured it, give ${use('measured')}.` : '';
  const text = say`Modelled radiation (${listed(sources, 4)}; ${counted(count, 'value')}) is never trained on or scored.${remedy}`;
  return count > 0 ? [info('modelled-radiation', text, { values: { count, sources } })] : [];
}

/** The files, with all that is known before they are read. */
interface Reading {
  readonly source: DataSource;
  readonly files: ReadonlyMap<ByteSource, FileOptions>;
  readonly stationsFile?: ByteSource;
  readonly given: ReadonlyMap<string, Site>;
  readonly options: LoadOptions & Pick<ReadOptions, 'doubted' | 'mostRows'>;
}

async function readOnce(
  { source, files, stationsFile, given, options }: Reading,
  notify: Notify,
): Promise<FileContents & ReturnType<typeof assemble> & { unplaced: string[] }> {
  const { geometry = 'cooper', extraColumns, doubted, mostRows, knownSites } = options;
  const readOptions = {
    ...source,
    extraColumns,
    doubted,
    mostRows,
    notify,
    sites: new Map([...(knownSites ?? []), ...given]),
  };
  const contents = await readFiles([...files.keys()], readOptions, files);
  const sites = sitesOf(source, contents, given, files, notify);
  const unplaced = [...sites].filter(([, { latitude }]) => latitude === undefined).map(([id]) => id);
  for (const [id, site] of sites) sites.set(id, mergeSites(site, knownSites?.get(id)));
  if (!options.anyLatitude) requireLatitudes(sites, given, stationsFile);
  return {
    ...contents,
    ...assemble(contents.tables, sites, { ...readOptions, geometry, isChecked: options.isChecked }),
    unplaced,
  };
}

/** Reads again with a fix: one file with it as its own, or else all files with it as a flag would set it. */
function trialOf(reading: Reading, only?: ByteSource, mostRows?: number): Trial {
  return (fix) => {
    const doubted = fix.flatMap(({ option, subject, value }) =>
      option === 'units' || option === 'columns' ? [subject ?? ''] : option === 'variable' ? [String(value)] : [],
    );
    const changed = only
      ? {
          source: { ...reading.source, select: undefined },
          files: new Map([[only, withFix(reading.files.get(only) ?? {}, fix)]]),
        }
      : { source: withFix(reading.source, fix) };
    const options = { ...reading.options, anyLatitude: true, doubted, mostRows };
    return readOnce({ ...reading, ...changed, options }, ({ code, place }) => {
      if (
        code === 'unit-overruled' &&
        reading.files.size > 1 &&
        place.file !== undefined &&
        doubted.includes(place.variable ?? '') &&
        !only
      )
        throw new InputError();
    });
  };
}

/** The diagnostic with those of these fixes that were seen to work. Undefined where none was. */
async function offering(
  reading: Reading,
  diagnostic: Diagnostic,
  fixes: readonly Fix[],
  mostRows?: number,
): Promise<Diagnostic | undefined> {
  const only = [...reading.files.keys()].find(({ name }) => name === diagnostic.place.file);
  const working = await workingFixes(fixes, trialOf(reading, only, mostRows));
  if (working.length === 0) return undefined;
  if (!only || reading.files.size === 1) return withOffer(diagnostic, working, false);
  // One file's fix must not leave out a column that is sound in the others.
  const harmless = working.filter((fix) => !dropsColumn(fix));
  const forAll = await workingFixes(harmless, trialOf(reading, undefined, mostRows));
  return forAll.length > 0 ? withOffer(diagnostic, forAll, false) : withOffer(diagnostic, working, true);
}

/** What was left unread and may be wanted: whole files, and columns that look like a variable which their station lacks. */
async function leftUnread(
  reading: Reading,
  { tables, passedOver }: FileContents,
  dataset: Dataset,
): Promise<Diagnostic[]> {
  const told: Diagnostic[] = [];
  let offers = 0;
  const tried = async (diagnostic: Diagnostic, fixes: readonly Fix[]): Promise<Diagnostic | undefined> =>
    fixes.length > 0 && offers++ < MOST_OFFERS ? offering(reading, diagnostic, fixes, TRIAL_ROWS) : undefined;
  for (const { diagnostic, fixes } of passedOver) {
    const { code, values, place } = diagnostic;
    const text =
      code in OTHER_CONTENT
        ? `Passed over ${values.name ?? place.file}: ${OTHER_CONTENT[code]}.`
        : say`Passed over ${String(values.name ?? place.file)}. ${diagnostic}`;
    const note = warning('passed-over', text, diagnostic);
    told.push((await tried(note, fixes)) ?? note);
  }
  const asked = new Set<string>();
  for (const { doubtful, layout, sites, file, source } of tables) {
    for (const [name, indices] of doubtful) {
      const isHeld = dataset.some(({ station, columns }) => sites.has(station.id) && columns.has(name));
      const headers = listed(indices.map((index) => `"${layout.headers[index]}"`));
      if (isHeld || asked.has(name + headers)) continue;
      asked.add(name + headers);
      const facts = { place: { file: source.name, variable: name } };
      const note =
        name === 'radiation'
          ? warning('radiation-unread', `${file}: no radiation is read, though it may be in ${headers}.`, facts)
          : info('column-suggested', `${file}: by the values, ${name} may be in ${headers}.`, facts);
      const fixes = indices.slice(0, 3).map((index) => columnFix(name, headerOrNumber(layout.headers, index)));
      const offer = await tried(note, fixes);
      if (offer || name === 'radiation') told.push(offer ?? note);
    }
  }
  return told;
}

/** Reads the files or rows of an experiment's `data` into one record per station. */
export async function loadData(
  fileSystem: FileSystem,
  source: DataSource,
  options: LoadOptions = {},
): Promise<LoadedData> {
  const { baseDir = '.', sources } = options;
  const files = sources ? new Map(sources.map((one) => [one, {}])) : await sourcesOf(fileSystem, source, baseDir);
  const [stationsFile] =
    typeof source.stations === 'string' ? await fileSystem.findFiles(source.stations, baseDir) : [];
  const reading = { source, files, stationsFile, given: await givenSites(source, stationsFile, source), options };
  const heard = new Map<string, Diagnostic>();
  const read = await readOnce(reading, (diagnostic) => heard.set(diagnostic.message, diagnostic)).catch(
    async (error) => {
      if (!(error instanceof ReadError)) throw error;
      const offer = await offering(
        reading,
        error.diagnostic,
        error.fixes,
        error.fixes[0]?.[0].option === 'units' ? 20 * TRIAL_ROWS : undefined,
      );
      const verdict =
        error.fixes.length > 0 ? ' No option gives a plausible reading, so it cannot be read as it is.' : '';
      throw new InputError(offer ?? retold(error.diagnostic, say`${error.diagnostic}${verdict}`), {
        cause: error.stack,
      });
    },
  );
  const { tables, records, plans } = read;
  const diagnostics = [
    ...heard.values(),
    ...(await leftUnread(reading, read, records)),
    ...modelledNote(
      records,
      tables.some(({ layout, options: own }) => !own.modelled && (layout.modelled ?? layout.filled)),
    ),
  ];
  const formats = new Map(tables.map(({ source: own, format }) => [own.name, format.name]));
  const isPlaced = (id: string): boolean => options.knownSites?.get(id)?.latitude !== undefined;
  return {
    dataset: records,
    plans,
    placedByGuess: read.unplaced.filter(
      (id) => isPlaced(id) && plans.some((plan) => plan.isIdMadeUp && plan.stations.includes(id)),
    ),
    diagnostics,
    notes: diagnostics.map(({ message }) => message),
    credits: [...new Set([...tables.flatMap(({ format }) => format.credit ?? []), ...[source.credit ?? []].flat()])],
    simulated:
      source.simulated ??
      tables.some(({ layout }) => layout.preamble?.some((line) => /^#\s*simulated data\b/i.test(line))),
    otherColumns: [...new Set(tables.flatMap(({ otherColumns }) => otherColumns))],
    formats: new Map(tables.map(({ file, format }) => [file, format.name])),
    files: [...files.keys(), ...(stationsFile ? [stationsFile] : [])].map((file) => ({
      source: file,
      format: formats.get(file.name) ?? 'metadata',
    })),
  };
}
