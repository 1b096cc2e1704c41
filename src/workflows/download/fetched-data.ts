import { InputError } from '../../common/errors.js';
import { type DataSource, pathsOf } from '../../config/data-schema.js';
import type { FetchRequest } from '../../config/fetch-schema.js';
import { atKey } from '../../config/key-error.js';
import type { FileSystem } from '../../readers/file-system.js';
import { type ByteSource, bytesSource } from '../../readers/source.js';
import type { DownloadRecord, Network } from '../../sources/downloader.js';
import { daysOf } from '../../sources/period.js';
import { serviceNamed } from '../../sources/services.js';
import { tidyCsv } from '../../writers/tidy.js';
import { type LoadedData, type LoadOptions, loadData } from '../load-data.js';
import type { Downloaded } from './connection.js';
import { download } from './download.js';

/** What was read, and the files that were downloaded for it. */
export type FetchedData = LoadedData & { readonly downloads?: readonly DownloadRecord[] };

function checkRequests(fetch: FetchRequest | FetchRequest[]): FetchRequest[] {
  return [fetch].flat().map((request, at) => {
    const key = ['data', 'fetch', ...(Array.isArray(fetch) ? [at] : [])];
    const service = atKey([...key, 'service'], () => serviceNamed(request.service));
    atKey(key, () => daysOf(request, service));
    return request;
  });
}

async function isThere(files: FileSystem, pattern: string, baseDir: string): Promise<boolean> {
  return files.findFiles(pattern, baseDir).then(
    () => true,
    (error) => (error instanceof InputError ? false : Promise.reject(error)),
  );
}

/** Downloads are read as tidy files, and so they get the same checks and hashes as files. */
function asTidyFile({ service }: FetchRequest, { records }: Downloaded, at: number): ByteSource[] {
  const name = `download-${at + 1}-${service}.csv`;
  return records.length > 0 ? [bytesSource(name, new TextEncoder().encode([...tidyCsv(records)].join('')))] : [];
}

function joinedData(own: LoadedData, fetched: LoadedData): LoadedData {
  return {
    ...own,
    dataset: [...own.dataset, ...fetched.dataset].sort((a, b) => (a.station.id < b.station.id ? -1 : 1)),
    credits: [...new Set([...own.credits, ...fetched.credits])],
    files: [...own.files, ...fetched.files],
  };
}

/** Reads the data's files. Where some are missing and it has `fetch`, the stations that the others lack are downloaded. */
export async function loadOrFetch(
  platform: FileSystem & Network,
  source: DataSource,
  options: LoadOptions = {},
): Promise<FetchedData> {
  const { fetch, select, credit = [] } = source;
  if (fetch === undefined) return loadData(platform, source, options);
  const requests = checkRequests(fetch);
  const { baseDir = '.' } = options;
  const named = [source.files ?? []].flat();
  const found = await Promise.all(named.map((entry) => isThere(platform, pathsOf([entry])[0], baseDir)));
  if (named.length > 0 && found.every(Boolean)) return loadData(platform, source, options);

  const files = named.filter((_, at) => found[at]);
  const hasOwn = files.length > 0 || source.rows !== undefined;
  const own = hasOwn ? await loadData(platform, { ...source, files, select: undefined }, options) : undefined;
  const ownIds = new Set(own?.dataset.map(({ station }) => station.id));
  const downloaded: Downloaded[] = [];
  for (const request of requests) downloaded.push(await download(platform, request, ownIds));
  const sources = requests.flatMap((request, at) => asTidyFile(request, downloaded[at], at));
  const chosen = select === undefined ? undefined : [select].flat().map(String);
  const fetchedIds = chosen?.filter((id) => !ownIds.has(id));
  const kept = own && { ...own, dataset: own.dataset.filter(({ station }) => chosen?.includes(station.id) ?? true) };
  if (kept && (sources.length === 0 || fetchedIds?.length === 0)) return kept;

  // The keys that say how the user's files are read do not hold for downloads.
  const data = {
    select: fetchedIds,
    units: { radiation: 'MJ/m2/day' },
    stations: downloaded.flatMap(({ records }) =>
      records.map(({ station: { id, ...place } }) => ({ station: id, ...place })),
    ),
    credit: [...[credit].flat(), ...downloaded.flatMap(({ credits }) => credits)],
  };
  const fetched = await loadData(platform, data, { ...options, sources });
  return {
    ...(kept ? joinedData(kept, fetched) : fetched),
    downloads: downloaded.flatMap(({ downloads }) => downloads),
  };
}
