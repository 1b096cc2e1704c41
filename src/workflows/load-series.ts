// Reads or downloads the series of the series providers, and joins them to the stations.
import { type Diagnostic, fault, info, warning } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { counted, listed } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import { isoDate } from '../data/calendar.js';
import type { Dataset } from '../data/dataset.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { daysSpanned } from '../features/series-period.js';
import type { FileSystem } from '../readers/file-system.js';
import type { Network } from '../sources/downloader.js';
import { daysOf } from '../sources/period.js';
import type { GridService } from '../sources/service.js';
import { serviceNamed } from '../sources/services.js';
import { downloadAt } from './download/download.js';
import { type FetchedData, loadOrFetch } from './download/fetched-data.js';
import { type LoadOptions, loadData } from './load-data.js';

type Provider = (typeof SERIES_PROVIDERS)[number];
type Platform = FileSystem & Network;
type Pairs = DataSource['columns'];

/** Series that are still to be joined, and where they came from. */
type Points = Pick<FetchedData, 'dataset' | 'diagnostics' | 'credits' | 'files' | 'downloads'>;

/** The entries of `columns` or `units` for these variables. */
function only(pairs: Pairs, isWanted: (name: string) => boolean): Pairs {
  const entries = Object.entries(pairs ?? {}).filter(([name]) => isWanted(name));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

async function readPoints(
  platform: Platform,
  source: DataSource,
  { baseDir, geometry, isChecked }: LoadOptions,
  stations: Dataset,
  { id }: Provider,
): Promise<Points> {
  const [columns, units] = [source.columns, source.units].map((pairs) => only(pairs, (name) => name === id));
  const knownSites = new Map(stations.map(({ station: { id, ...site } }) => [id, site]));
  const points = await loadData(
    platform,
    { files: source[id], columns, units, stations: source.stations },
    { baseDir, geometry, isChecked, knownSites, anyLatitude: true },
  );
  const chosen = points.dataset.filter(({ station }) => knownSites.has(station.id));
  return {
    ...points,
    // The series of stations that `select` left out must not move to the nearest of the others.
    dataset: source.select !== undefined && chosen.length > 0 ? chosen : points.dataset,
    diagnostics: points.diagnostics.filter(({ code }) => code !== 'modelled-radiation'),
  };
}

async function downloadPoints(
  platform: Platform,
  stations: Dataset,
  provider: Provider,
  name: string,
): Promise<Points> {
  const service = serviceNamed(name) as GridService;
  const idsOf = (records: Dataset): string[] => records.map(({ station }) => station.id);
  const unplaced = stations.filter(({ station }) => station.longitude === undefined || Number.isNaN(station.latitude));
  const position = say`Give ${use('latitude')} and ${use('longitude')}, or ${use('stations')}.`;
  const needsPosition = say`${use(provider.id, name)} needs the position of ${listed(idsOf(unplaced), 5)}. ${position}`;
  if (unplaced.length === stations.length) throw new InputError(fault('series-needs-position', needsPosition));

  const offered = daysOf({ from: provider.services[name].firstYear }, service);
  // A station that has only a position is estimated on the dates of the others.
  const spans = stations.flatMap((record) => daysSpanned(record) ?? []);
  const whole = { from: Math.min(...spans.map(({ from }) => from)), to: Math.max(...spans.map(({ to }) => to)) };
  const placed = stations.filter((record) => !unplaced.includes(record));
  const orders = placed.flatMap((record) => {
    const { from, to } = (record.dates.length > 0 ? daysSpanned(record) : whole) ?? { from: 1, to: 0 };
    const days = { from: Math.max(from, offered.from), to: Math.min(to, offered.to) };
    const longitude = record.station.longitude as number;
    const station = { ...record.station, longitude: longitude > 180 ? longitude - 360 : longitude };
    return days.from <= days.to ? [{ station, days }] : [];
  });
  const { records, credits, downloads } =
    orders.length > 0 ? await downloadAt(platform, service, orders) : { records: [], credits: [], downloads: [] };
  const dataset = records.filter(({ modelled }) => modelled?.values.some(Number.isFinite));
  const lacking = idsOf(placed).filter((id) => !idsOf(dataset).includes(id));
  const diagnostics = [
    dataset.length > 0 &&
      info(
        'series-downloaded',
        `The ${provider.noun} of ${counted(dataset.length, 'station')} is from ${service.name}.`,
      ),
    unplaced.length > 0 && warning('series-needs-position', needsPosition, { values: { stations: idsOf(unplaced) } }),
    lacking.length > 0 &&
      warning(
        'series-not-at-service',
        `${service.name} has no ${provider.noun} for the dates of ${listed(lacking, 5)}. It begins on ${isoDate(offered.from)}.`,
        { values: { stations: lacking } },
      ),
  ].filter((diagnostic) => diagnostic !== false);
  return { dataset, diagnostics, credits, files: [], downloads };
}

function withPoints(data: FetchedData, points: Points, provider: Provider): FetchedData {
  const diagnostics: Diagnostic[] = [...data.diagnostics, ...points.diagnostics];
  const downloads = [...(data.downloads ?? []), ...(points.downloads ?? [])];
  return {
    ...data,
    dataset: provider.join(data.dataset, points.dataset, (diagnostic) => diagnostics.push(diagnostic)),
    diagnostics,
    notes: diagnostics.map(({ message }) => message),
    credits: [...new Set([...data.credits, ...points.credits])],
    files: [...new Map([...points.files, ...data.files].map((file) => [file.source.name, file])).values()],
    ...(downloads.length > 0 && { downloads }),
  };
}

/** The data, with each series that the source names. A service's name is a download, unless a file has that name. */
export async function loadWithSeries(
  platform: Platform,
  source: DataSource,
  options: LoadOptions = {},
): Promise<FetchedData> {
  const providers = SERIES_PROVIDERS.filter(({ id }) => source[id] !== undefined);
  const isOwn = (name: string): boolean => !providers.some(({ id }) => id === name);
  const own = { ...source, columns: only(source.columns, isOwn), units: only(source.units, isOwn) };
  let data = await loadOrFetch(platform, own, options);
  for (const provider of providers) {
    const entries = [source[provider.id] ?? []].flat();
    const services = entries.filter(
      (entry) =>
        typeof entry === 'string' &&
        Object.hasOwn(provider.services, entry.toLowerCase()) &&
        !platform.exists(platform.joinPath(options.baseDir ?? '.', entry)),
    ) as string[];
    const files = entries.filter((entry) => !services.includes(entry as string));
    // Each source fills only the days that those before it have left empty.
    if (files.length > 0) {
      const points = await readPoints(platform, { ...source, [provider.id]: files }, options, data.dataset, provider);
      data = withPoints(data, points, provider);
    }
    for (const name of services)
      data = withPoints(data, await downloadPoints(platform, data.dataset, provider, name.toLowerCase()), provider);
  }
  return data;
}
