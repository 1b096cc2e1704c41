import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import type { Dataset, Resolution } from '../data/dataset.js';
import { monthlyMeans } from '../data/monthly.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { checkQuality } from '../quality/check.js';
import type { Finding } from '../quality/finding.js';
import type { FileSystem } from '../readers/file-system.js';
import type { Network } from '../sources/downloader.js';
import type { FetchedData } from './download/fetched-data.js';
import type { LoadOptions } from './load-data.js';
import { loadWithSeries } from './load-series.js';

export interface CheckedData {
  /** With every value as it was read. */
  readonly loaded: FetchedData;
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

/** The one way from files to the records that models see: read, check, and bring to one resolution. */
export async function checkedData(
  platform: FileSystem & Network,
  source: DataSource,
  options: LoadOptions & { readonly qc?: boolean; readonly resolution?: Resolution },
): Promise<CheckedData> {
  const loaded = await loadWithSeries(platform, source, { ...options, isChecked: options.qc !== false });
  for (const provider of SERIES_PROVIDERS) loaded.dataset.forEach(provider.refuseLeak);
  const { dataset, findings } = options.qc === false ? { ...loaded, findings: [] } : checkQuality(loaded.dataset);
  return { loaded, findings, dataset: atResolution(dataset, options.resolution) };
}
