import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import type { Dataset, Resolution } from '../data/dataset.js';
import { monthlyMeans } from '../data/monthly.js';
import { checkSatellite, joinSatellite } from '../features/satellite/join.js';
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
  const monthly = dataset.filter(({ resolution }) => resolution === 'monthly');
  if (monthly.length === 0 || (!wanted && monthly.length === dataset.length)) return dataset;
  throw new InputError(
    `the data of ${listed(monthly.map(({ station }) => station.id))} is monthly, and days cannot be made from it. ` +
      'Work on months, with --resolution monthly or "resolution: monthly".',
  );
}

/** `columns` or `units`, parted into what is meant for the satellite files and the rest. */
function parted(given: DataSource['columns'] = {}): [satellite: DataSource['columns'], rest: DataSource['columns']] {
  const { satellite, ...rest } = given;
  return [satellite === undefined ? undefined : { satellite }, rest];
}

/** The data files, with the series of any satellite files joined to their stations. */
export async function loadWithSatellite(
  files: FileSystem,
  source: DataSource,
  options: LoadOptions = {},
): Promise<LoadedData> {
  if (source.satellite === undefined) return loadData(files, source, options);
  const [[columns, ownColumns], [units, ownUnits]] = [parted(source.columns), parted(source.units)];
  const ground = await loadData(files, { ...source, columns: ownColumns, units: ownUnits }, options);
  const knownSites = new Map(ground.dataset.map(({ station: { id, ...site } }) => [id, site]));
  const { baseDir, geometry } = options;
  const above = await loadData(
    files,
    { files: source.satellite, columns, units, stations: source.stations },
    { baseDir, geometry, knownSites, anyLatitude: true },
  );
  const notes = [...ground.notes, ...above.notes.filter((note) => !note.startsWith('Modelled radiation'))];
  const chosen = ({ station }: Dataset[number]): boolean => knownSites.has(station.id);
  // The series of stations that `select` left out must not move to the nearest of the others.
  const points =
    source.select !== undefined && above.dataset.some(chosen) ? above.dataset.filter(chosen) : above.dataset;
  return {
    ...ground,
    dataset: joinSatellite(ground.dataset, points, (note) => notes.push(note)),
    notes,
    credits: [...new Set([...ground.credits, ...above.credits])],
    files: [...new Map([...above.files, ...ground.files].map((file) => [file.source.name, file])).values()],
  };
}

/** The one way from files to the records that models see: read, check, and bring to one resolution. */
export async function checkedData(
  files: FileSystem,
  source: DataSource,
  options: LoadOptions & { readonly qc?: boolean; readonly resolution?: Resolution },
): Promise<CheckedData> {
  const read = await loadWithSatellite(files, source, options);
  const loaded = { ...read, notes: [...read.notes, ...read.dataset.flatMap(checkSatellite)] };
  const { dataset, findings } = options.qc === false ? { ...loaded, findings: [] } : checkQuality(loaded.dataset);
  return { loaded, findings, dataset: atResolution(dataset, options.resolution) };
}
