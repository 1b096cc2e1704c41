import { dateOf } from '../data/calendar.js';
import { type Download, textOf } from './downloader.js';
import type { ListedSite, StationService } from './service.js';

/** A zip file ends with a record that begins with these four bytes. */
const ZIP: Omit<Download, 'path'> = { expect: /^PK/, isWhole: (text) => text.includes('PK\x05\x06') };
/** Id, first and last day, altitude, latitude, longitude, and a name that ends where the padding begins. */
const STATION_LINE = /^\s*(\d+)\s+(\d{8})\s+(\d{8})\s+(-?\d+)\s+([\d.]+)\s+([\d.]+)\s+(\S+(?: \S+)*)/gm;

const stationId = (typed: string): string => typed.padStart(5, '0');
const dateIn = (digits: string): number =>
  dateOf(Number(digits.slice(0, 4)), Number(digits.slice(4, 6)), Number(digits.slice(6)));

export const dwd: StationService = {
  name: 'DWD',
  address: 'https://opendata.dwd.de/climate_environment/CDC/observations_germany/climate/daily',
  credit: 'Source: Deutscher Wetterdienst (CC BY 4.0)',
  firstYear: 1937,
  stationId,
  async stations(downloader) {
    const source = await downloader.get({
      path: 'solar/ST_Tageswerte_Beschreibung_Stationen.txt',
      expect: /Stations_id/i,
    });
    const lines = [...(await textOf(source)).matchAll(STATION_LINE)];
    return new Map(
      lines.map(([, id, first, last, altitude, latitude, longitude, name]): [string, ListedSite] => {
        const place = { latitude: Number(latitude), longitude: Number(longitude), altitude: Number(altitude) };
        // The list is that of the solar files, so its dates are those of the radiation.
        const period = { from: dateIn(first), to: dateIn(last) };
        return [stationId(id), { name, ...place, period, hasRadiation: true, radiationPeriod: period }];
      }),
    );
  },
  async station(downloader, id) {
    // A historical file is named after its first and last day, so the listing is read.
    const listing = await textOf(await downloader.get({ path: 'kl/historical/', expect: /tageswerte_KL_/ }));
    const historical = listing
      .match(/tageswerte_KL_\d{5}_\d{8}_\d{8}_hist\.zip/g)
      ?.findLast((name) => name.includes(`KL_${id}_`));
    return [
      ...(await downloader.getIfThere({ path: `solar/tageswerte_ST_${id}_row.zip`, ...ZIP })),
      ...(historical ? [await downloader.get({ path: `kl/historical/${historical}`, ...ZIP })] : []),
      ...(await downloader.getIfThere({ path: `kl/recent/tageswerte_KL_${id}_akt.zip`, ...ZIP })),
    ];
  },
};
