import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import type { Dataset, Resolution } from '../data/dataset.js';
import { monthlyMeans } from '../data/monthly.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { shiftWarning } from '../features/satellite/shift.js';
import { checkQuality } from '../quality/check.js';
import type { Finding } from '../quality/finding.js';
import type { FileSystem } from '../readers/file-system.js';
import { type LoadedData, type LoadOptions, loadData } from './load-data.js';

export interface CheckedData {
  /** With every value as it was read. */
  readonly loaded: LoadedData;
  /** After quality control, at the resolution asked for. */
  readonly dataset: Dataset;
  readonly findings: readonly Finding[];
}

/** The dataset at one resolution: the one asked for, or else the one that it has. */
export function atResolution(dataset: Dataset, wanted?: Resolution): Dataset {
  if (wanted === 'monthly') return dataset.map(monthlyMeans);
  const stations = dataset.filter(({ resolution }) => resolution === 'monthly').map(({ station }) => station.id);
  if (stations.length === 0 || (!wanted && stations.length === dataset.length)) return dataset;
  throw new InputError(
    fault(
      'data-is-monthly',
      say`the data of ${listed(stations)} is monthly, and days cannot be made from it. Work on months, with ${use('resolution', 'monthly')}.`,
      { values: { stations } },
    ),
  );
}

type Pairs = DataSource['columns'];

/** The entries of `columns` or `units` for these variables. */
function only(pairs: Pairs, isWanted: (name: string) => boolean): Pairs {
  const entries = Object.entries(pairs ?? {}).filter(([name]) => isWanted(name));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

async function withSeries(
  files: FileSystem,
  source: DataSource,
  { baseDir, geometry }: LoadOptions,
  ground: LoadedData,
  provider: (typeof SERIES_PROVIDERS)[number],
): Promise<LoadedData> {
  const [columns, units] = [source.columns, source.units].map((pairs) => only(pairs, (name) => name === provider.id));
  const knownSites = new Map(ground.dataset.map(({ station: { id, ...site } }) => [id, site]));
  const series = await loadData(
    files,
    { files: source[provider.id], columns, units, stations: source.stations },
    { baseDir, geometry, knownSites, anyLatitude: true },
  );
  const notes = [...ground.notes, ...series.notes.filter((note) => !note.startsWith('Modelled radiation'))];
  const chosen = series.dataset.filter(({ station }) => knownSites.has(station.id));
  // The series of stations that `select` left out must not move to the nearest of the others.
  const points = source.select !== undefined && chosen.length > 0 ? chosen : series.dataset;
  return {
    ...ground,
    dataset: provider.join(ground.dataset, points, (note) => notes.push(note.message)),
    notes,
    credits: [...new Set([...ground.credits, ...series.credits])],
    files: [...new Map([...series.files, ...ground.files].map((file) => [file.source.name, file])).values()],
  };
}

/** The data files, with each series that the source names joined to its stations. */
export async function loadWithSeries(
  files: FileSystem,
  source: DataSource,
  options: LoadOptions = {},
): Promise<LoadedData> {
  const providers = SERIES_PROVIDERS.filter(({ id }) => source[id] !== undefined);
  const isOwn = (name: string): boolean => !providers.some(({ id }) => id === name);
  const own = { ...source, columns: only(source.columns, isOwn), units: only(source.units, isOwn) };
  let loaded = await loadData(files, own, options);
  for (const provider of providers) loaded = await withSeries(files, source, options, loaded, provider);
  return loaded;
}

/** @deprecated Use `loadWithSeries`. */
export const loadWithSatellite = loadWithSeries;

/** The one way from files to the records that models see: read, check, and bring to one resolution. */
export async function checkedData(
  files: FileSystem,
  source: DataSource,
  options: LoadOptions & { readonly qc?: boolean; readonly resolution?: Resolution },
): Promise<CheckedData> {
  const read = await loadWithSeries(files, source, options);
  for (const provider of SERIES_PROVIDERS) read.dataset.forEach(provider.refuseLeak);
  const loaded = { ...read, notes: [...read.notes, ...read.dataset.flatMap(shiftWarning)] };
  const { dataset, findings } = options.qc === false ? { ...loaded, findings: [] } : checkQuality(loaded.dataset);
  return { loaded, findings, dataset: atResolution(dataset, options.resolution) };
}
