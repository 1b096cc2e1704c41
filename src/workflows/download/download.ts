import { type Diagnostic, fault, warning } from '../../common/diagnostics/diagnostic.js';
import { byAudience, type Phrase, say, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import { listed, suggest } from '../../common/wording.js';
import type { FetchRequest } from '../../config/fetch-schema.js';
import { describeYears, yearOf } from '../../data/calendar.js';
import type { Station, StationRecord } from '../../data/dataset.js';
import type { FileSystem } from '../../readers/file-system.js';
import { chooseStation, type ListedStation, mayHaveRadiation, nearestFirst } from '../../sources/choose-station.js';
import type { Downloader, Network } from '../../sources/downloader.js';
import { daysOf, describeDays, today, yearsIn } from '../../sources/period.js';
import type { Days, GridService, ListedSite, Service, StationService } from '../../sources/service.js';
import { serviceNamed } from '../../sources/services.js';
import { Connection, type Downloaded, type Order } from './connection.js';

/** Without a first day, a station is chosen for its radiation in the last ten years of the period. */
const RECENT_DAYS = 3652;
/** In place of ids: every station that may have radiation in the period. */
const EVERY_STATION = 'all';

const A_PLACE: Phrase = byAudience({
  command: say`${use('latitude')} and ${use('longitude')}`,
  experiment: 'a latitude and a longitude',
});

export function asStations(sites: ReadonlyMap<string, ListedSite>): ListedStation[] {
  return [...sites].map(([id, site]) => ({
    ...site,
    id,
    name: site.name ?? id,
    latitude: site.latitude ?? Number.NaN,
  }));
}

async function describedStations(
  service: StationService,
  downloader: Downloader,
  request: FetchRequest,
): Promise<ListedStation[]> {
  const days = daysOf(request, service);
  const stations = asStations(await service.stations(downloader, days));
  const coverage = await service.coverage?.(downloader, days, today());
  const described = stations.map((station) => ({ ...station, ...coverage?.get(station.id) }));
  const present = described.filter(({ isAbsent }) => !isAbsent);
  const { latitude, longitude } = request;
  return latitude === undefined || longitude === undefined ? present : nearestFirst(present, { latitude, longitude });
}

function noData(names: readonly string[], days: Days): InputError {
  const text = `${listed(names, 5)} ${names.length > 1 ? 'have' : 'has'} no data ${describeDays(days)}.`;
  return new InputError(
    fault(
      'nothing-to-download',
      say`${text} Choose other dates with ${use('fetchFrom')} and ${use('fetchTo')}, or another station or place.`,
    ),
  );
}

/** One warning for each set of years that some stations lack. An open end of the period asks for no year. */
function missingYears(service: Service, request: FetchRequest, records: readonly StationRecord[]): Diagnostic[] {
  const days = daysOf(request, service);
  const byYears = new Map<string, string[]>();
  for (const { station, dates } of records) {
    const from = request.from === undefined ? dates[0] : days.from;
    const to = request.to === undefined ? dates[dates.length - 1] : days.to;
    const present = new Set(Array.from(dates, yearOf));
    const lacking = yearsIn({ from, to }).filter((year) => !present.has(year));
    if (lacking.length > 0)
      byYears.set(describeYears(lacking), [...(byYears.get(describeYears(lacking)) ?? []), station.id]);
  }
  return [...byYears].map(([years, stations]) =>
    warning('years-not-at-service', `${service.name} has no data for ${years} at ${listed(stations, 6)}.`, {
      values: { years, stations },
    }),
  );
}

async function nearestRecord(
  service: StationService,
  connection: Connection,
  request: FetchRequest,
): Promise<StationRecord> {
  const { downloader } = connection;
  if (request.latitude === undefined || request.longitude === undefined) {
    const text = say`name the stations of ${service.name}, or give ${A_PLACE} for the nearest. "heliobench fetch ${request.service} ${use('listStations')}" shows them.`;
    throw new InputError(fault('no-station-named', text));
  }
  const days = daysOf(request, service);
  const wanted = request.from === undefined ? { ...days, from: Math.max(days.from, days.to - RECENT_DAYS) } : days;
  const stations = await describedStations(service, downloader, request);
  const record = await chooseStation(
    stations,
    wanted,
    (station) => connection.load({ station, days }),
    downloader.notify,
  );
  if (!record) throw noData([`${service.name}, near this place,`], days);
  return record;
}

async function stationRecords(
  service: StationService,
  connection: Connection,
  request: FetchRequest,
  leftOut: ReadonlySet<string>,
): Promise<StationRecord[]> {
  const { downloader } = connection;
  const days = daysOf(request, service);
  const typed = [request.stations ?? []].flat().map(String);
  if (typed.length === 0)
    return [await nearestRecord(service, connection, request)].filter(({ station }) => !leftOut.has(station.id));
  const load = (stations: readonly Station[]): ReturnType<Connection['loadAll']> =>
    connection.loadAll(stations.map((station) => ({ station, days })));
  if (typed.includes(EVERY_STATION)) {
    const stations = (await describedStations(service, downloader, request)).filter((own) =>
      mayHaveRadiation(own, days),
    );
    if (stations.length === 0) throw noData([service.name], days);
    return (await load(stations.filter(({ id }) => !leftOut.has(id)))).filter((record) => record !== undefined);
  }
  const ids = [...new Set(typed.map(service.stationId))].filter((id) => !leftOut.has(id));
  if (ids.length === 0) return [];
  const known = new Map(asStations(await service.stations(downloader, days, ids)).map((own) => [own.id, own]));
  const records = await load(
    ids.map((id) => {
      const station = known.get(id);
      if (station) return station;
      const text = `${service.name} has no station "${id}". ${suggest(id, [...known.keys()])}`;
      throw new InputError(fault('unknown-service-station', text, { place: { station: id } }));
    }),
  );
  const empty = ids.filter((_, at) => !records[at]);
  if (empty.length > 0) throw noData(empty, days);
  return records.filter((record) => record !== undefined);
}

async function placeRecords(connection: Connection, request: FetchRequest): Promise<StationRecord[]> {
  const { latitude, longitude } = request;
  const typed = [request.stations ?? []].flat().map(String);
  const days = daysOf(request, connection.service);
  if (latitude === undefined || longitude === undefined || typed.length > 1) {
    const text = say`${connection.service.name} has no stations. Give ${A_PLACE}, and at most a name for the place.`;
    throw new InputError(fault('no-place-named', text));
  }
  const name =
    typed[0] ?? `${Math.abs(latitude)}${latitude < 0 ? 'S' : 'N'}_${Math.abs(longitude)}${longitude < 0 ? 'W' : 'E'}`;
  const [record] = await connection.loadAll([{ station: { id: name, name, latitude, longitude }, days }]);
  if (!record) throw noData([name], days);
  return [record];
}

/** The records that a request names, save those of the stations in `leftOut`. */
export async function download(
  platform: FileSystem & Network,
  request: FetchRequest,
  leftOut: ReadonlySet<string> = new Set(),
): Promise<Downloaded> {
  const service = serviceNamed(request.service);
  const connection = new Connection(platform, service);
  const downloaded = await connection.finish(
    'stations' in service ? stationRecords(service, connection, request, leftOut) : placeRecords(connection, request),
  );
  for (const lack of missingYears(service, request, downloaded.records)) connection.downloader.notify(lack);
  return downloaded;
}

/** A global service's series at each station's place, with the station's id. A place without data is left out. */
export function downloadAt(
  platform: FileSystem & Network,
  service: GridService,
  orders: readonly Order[],
): Promise<Downloaded> {
  const connection = new Connection(platform, service);
  return connection.finish(connection.loadAll(orders).then((records) => records.filter((own) => own !== undefined)));
}

/** A service's stations; the nearest first, where the request has a place. */
export function listStations(platform: FileSystem & Network, request: FetchRequest): Promise<ListedStation[]> {
  const service = serviceNamed(request.service);
  if (!('stations' in service)) {
    const text = say`${service.name} has no stations: it covers the globe. Give ${use('latitude')} and ${use('longitude')}, without ${use('listStations')}.`;
    throw new InputError(fault('service-without-stations', text));
  }
  const { downloader } = new Connection(platform, service);
  return describedStations(service, downloader, request).finally(() => downloader.close());
}
