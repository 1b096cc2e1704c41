import { fault } from '../../common/diagnostics/diagnostic.js';
import { InputError } from '../../common/errors.js';
import { isoDate } from '../../data/calendar.js';
import { recordBetween, type Station, type StationRecord } from '../../data/dataset.js';
import type { FileSystem } from '../../readers/file-system.js';
import type { ByteSource } from '../../readers/source.js';
import type { Downloader, DownloadRecord, Network } from '../../sources/downloader.js';
import { decadesOf } from '../../sources/period.js';
import type { Days, Service } from '../../sources/service.js';
import { loadData } from '../load-data.js';

export interface Downloaded {
  readonly records: readonly StationRecord[];
  /** The providers, as a report names them. */
  readonly credits: readonly string[];
  readonly downloads: readonly DownloadRecord[];
}

/** One station to download. */
export interface Order {
  readonly station: Station;
  readonly days: Days;
}

/** The work with one service. */
export class Connection {
  readonly downloader: Downloader;
  private readonly credits: Set<string> = new Set();

  constructor(
    private readonly platform: FileSystem & Network,
    readonly service: Service,
  ) {
    if (!platform.openDownloader)
      throw new InputError(
        fault('no-network', `the page cannot download from ${service.name}. Add the data as files.`),
      );
    this.downloader = platform.openDownloader(service);
  }

  /** Undefined where the service has no day in the period. */
  async load({ station, days }: Order): Promise<StationRecord | undefined> {
    const { id, name, latitude, longitude, altitude } = station;
    const sources = await this.sourcesOf(station, days);
    if (sources.length === 0) return undefined;
    const data = { station_id: id, stations: [{ station: id, name, latitude, longitude, altitude }] };
    const { dataset, credits } = await loadData(this.platform, data, { sources, anyLatitude: true });
    for (const credit of credits) this.credits.add(credit);
    const record = recordBetween(dataset[0], days.from, days.to + 1);
    return record.dates.length > 0 ? record : undefined;
  }

  loadAll(orders: readonly Order[]): Promise<(StationRecord | undefined)[]> {
    let done = 0;
    const report = (): void => this.downloader.showProgress(done, orders.length);
    report();
    return Promise.all(
      orders.map(async (order) => {
        const record = await this.load(order);
        done++;
        report();
        return record;
      }),
    );
  }

  /** Waits for the records, and then ends the connection, also after a failure. */
  async finish(work: Promise<readonly StationRecord[]>): Promise<Downloaded> {
    const records = await work.catch((error) => {
      this.downloader.close();
      throw error;
    });
    return { records, credits: [...this.credits], downloads: this.downloader.close() };
  }

  private async sourcesOf({ id, latitude, longitude = Number.NaN }: Station, days: Days): Promise<ByteSource[]> {
    const { service } = this;
    if ('stations' in service) return service.station(this.downloader, id, days);
    const sources: ByteSource[] = [];
    for (const decade of decadesOf(days)) {
      const source = await this.downloader.get(service.request(latitude, longitude, decade));
      sources.push({ ...source, name: `${source.name} ${isoDate(decade.from)}` });
    }
    return sources;
  }
}
