import type { Diagnostic, Notify } from '../common/diagnostics/diagnostic.js';
import { info, warning } from '../common/diagnostics/diagnostic.js';
import { say } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import type { Dataset } from '../data/dataset.js';
import { assemble } from '../readers/assemble.js';
import type { Fix } from '../readers/messages.js';
import { columnFix } from '../readers/messages.js';
import { type FileContents, readFiles } from '../readers/read-files.js';
import type { ByteSource } from '../readers/source.js';
import { headerOrNumber } from '../readers/table/columns.js';
import type { FileOptions, ReadOptions } from '../readers/table/options.js';
import { mergeSites, type Site } from '../readers/text/coordinates.js';
import type { Trial } from '../readers/try-fixes.js';
import { dropsColumn, withFix, withOffer, workingFixes } from '../readers/try-fixes.js';
import type { Geometry } from '../solar/geometry.js';
import { requireLatitudes, sitesOf } from './station-sites.js';

/** A suggestion is tried on the top of a table, and only the first few are, so that reading stays fast. */
export const TRIAL_ROWS = 5000;
const MOST_OFFERS = 6;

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

/** The files, with all that is known before they are read. */
interface Reading {
  readonly source: DataSource;
  readonly files: ReadonlyMap<ByteSource, FileOptions>;
  readonly stationsFile?: ByteSource;
  readonly given: ReadonlyMap<string, Site>;
  readonly options: LoadOptions & Pick<ReadOptions, 'doubted' | 'mostRows'>;
}

export async function readOnce(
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
export async function offering(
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
export async function leftUnread(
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
