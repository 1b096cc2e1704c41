import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { info, retold } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { counted, listed } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import { countPresent, type Dataset } from '../data/dataset.js';
import type { FileSystem } from '../readers/file-system.js';
import { ReadError, refusal } from '../readers/messages.js';
import type { ReadPlan } from '../readers/plan.js';
import { type ByteSource, bytesSource } from '../readers/source.js';
import type { FileOptions } from '../readers/table/options.js';
import { rowsAsText } from '../readers/workbook.js';
import { type LoadOptions, leftUnread, offering, readOnce, TRIAL_ROWS } from './read-with-trials.js';
import { givenSites } from './station-sites.js';

export type { LoadOptions };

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

function modelledNote(dataset: Dataset, canOverrule: boolean): Diagnostic[] {
  const count = dataset.reduce((sum, { modelled }) => sum + countPresent(modelled?.values), 0);
  const sources = [...new Set(dataset.flatMap(({ modelled }) => [...new Set(modelled?.sources)].filter(Boolean)))];
  const remedy = canOverrule ? say` If an instrument measured it, give ${use('measured')}.` : '';
  const text = say`Modelled radiation (${listed(sources, 4)}; ${counted(count, 'value')}) is never trained on or scored.${remedy}`;
  return count > 0 ? [info('modelled-radiation', text, { values: { count, sources } })] : [];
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
