import { dateOf } from '../data/calendar.js';
import { type Download, type Downloader, hasWholeLastLine, textOf } from './downloader.js';
import { yearsIn } from './period.js';
import type { Coverage, Days, ListedSite, StationService } from './service.js';

const FIRST_YEAR = 2000;
const METRES_IN_A_FOOT = 0.3048;
const STATION_ID = /^\d{5}$/;
/** The regional networks, whose files lie among the others, measure only temperature and rain. */
const NETWORK_WITH_PYRANOMETERS = 'USCRN';

/** A station. `stem` is how the names of its files end, such as `TX_Monahans_6_ENE`. */
interface Entry {
  readonly id: string;
  readonly stem: string;
  readonly site: ListedSite;
}

const numberIn = (cell: string): number | undefined => (/\d/.test(cell) ? Number(cell) : undefined);

/** The rows of stations.tsv. Some have the id `UN`, for unknown. */
async function tableOf(downloader: Downloader): Promise<Entry[]> {
  const table = await downloader.get({ path: 'stations.tsv', expect: /^\W*WBAN\t/, isWhole: hasWholeLastLine(/\t/) });
  const [headers, ...rows] = (await textOf(table))
    .trim()
    .split('\n')
    .map((line) => line.split('\t').map((cell) => cell.trim()));
  return rows.map((row) => {
    const cell = (header: string): string => row[headers.indexOf(header)] ?? '';
    const name = ['STATE', 'LOCATION', 'VECTOR'].map(cell).join(' ');
    const [latitude, longitude, feet] = ['LATITUDE', 'LONGITUDE', 'ELEVATION'].map(cell).map(numberIn);
    const altitude = feet === undefined ? undefined : Math.round(feet * METRES_IN_A_FOOT);
    const hasRadiation = cell('NETWORK') === NETWORK_WITH_PYRANOMETERS;
    const site = { name, latitude, longitude, altitude, hasRadiation };
    return { id: cell('WBAN'), stem: name.replaceAll(' ', '_'), site };
  });
}

/** The stems of each year's files. A year that the service lacks has none. */
async function listingsOf(downloader: Downloader, days: Days): Promise<{ year: number; stems: Set<string> }[]> {
  const listingOf = async (year: number): Promise<{ year: number; stems: Set<string> }> => {
    const isWhole = (text: string): boolean => !/<html/i.test(text) || /<\/html>/i.test(text);
    const [page] = await downloader.getIfThere({ path: `daily01/${year}/`, expect: /CRND0103-\d{4}-/, isWhole });
    const links = page ? [...(await textOf(page)).matchAll(/href="CRND0103-\d{4}-([\w.'()-]+)\.txt"/g)] : [];
    return { year, stems: new Set(links.map(([, stem]) => stem)) };
  };
  return Promise.all(
    yearsIn(days)
      .filter((year) => year >= FIRST_YEAR)
      .map(listingOf),
  );
}

function fileOf(year: number, stem: string): Download {
  // Every line has the same width.
  const isWhole = (text: string): boolean => {
    const lines = text.trimEnd().split('\n');
    return lines[0].trimEnd().length === lines[lines.length - 1].length && (lines.length > 1 || text.endsWith('\n'));
  };
  return { path: `daily01/${year}/CRND0103-${year}-${stem}.txt`, expect: /^\d{5} \d{8} /, isWhole };
}

/** The stations whose files the table does not explain: renamed or new ones. A file's first row has its id and place. */
async function unlistedOf(downloader: Downloader, days: Days, table: readonly Entry[]): Promise<Entry[]> {
  const listed = new Set(table.filter(({ id }) => STATION_ID.test(id)).map(({ stem }) => stem));
  const lastYears = new Map<string, number>();
  for (const { year, stems } of await listingsOf(downloader, days))
    for (const stem of stems) if (!listed.has(stem)) lastYears.set(stem, year);
  return Promise.all(
    [...lastYears].map(async ([stem, year]): Promise<Entry> => {
      const [id, , , longitude, latitude] = (await textOf(await downloader.get(fileOf(year, stem)))).split(/\s+/, 5);
      const known = table.find((entry) => entry.id === id) ?? table.find((entry) => entry.stem === stem);
      const place = { latitude: Number(latitude), longitude: Number(longitude) };
      return { id, stem, site: known?.site ?? { name: stem.replaceAll('_', ' '), ...place, hasRadiation: true } };
    }),
  );
}

async function entriesOf(downloader: Downloader, days: Days): Promise<Entry[]> {
  const table = await tableOf(downloader);
  return [...table.filter(({ id }) => STATION_ID.test(id)), ...(await unlistedOf(downloader, days, table))];
}

/** The daily files of the US Climate Reference Network: one for each station and year, named after the place. */
export const uscrn: StationService = {
  name: 'USCRN',
  address: 'https://www.ncei.noaa.gov/pub/data/uscrn/products',
  credit: 'Source: NOAA U.S. Climate Reference Network',
  firstYear: FIRST_YEAR,
  stationId: (typed) => typed.padStart(5, '0'),
  async stations(downloader, days, wanted) {
    const table = (await tableOf(downloader)).filter(({ id }) => STATION_ID.test(id));
    const isEnough = wanted?.every((id) => table.some((entry) => entry.id === id));
    return new Map((isEnough ? table : await entriesOf(downloader, days)).map(({ id, site }) => [id, site]));
  },
  async coverage(downloader, days, today) {
    const [entries, listings] = [await entriesOf(downloader, days), await listingsOf(downloader, days)];
    return new Map(
      entries.map(({ id, site }): [string, Coverage] => {
        const own = entries.filter((entry) => entry.id === id);
        const years = listings.filter(({ stems }) => own.some(({ stem }) => stems.has(stem))).map(({ year }) => year);
        if (years.length === 0) return [id, { hasRadiation: false, isAbsent: true }];
        const period = { from: dateOf(years[0]), to: Math.min(today, dateOf(years[years.length - 1], 12, 31)) };
        return [id, { period, radiationPeriod: site.hasRadiation ? period : undefined }];
      }),
    );
  },
  async station(downloader, id, days) {
    const [table, listings] = await Promise.all([tableOf(downloader), listingsOf(downloader, days)]);
    const own = table.filter((entry) => entry.id === id);
    const isExplained = listings.every(({ stems }) => stems.size === 0 || own.some(({ stem }) => stems.has(stem)));
    if (!isExplained) own.push(...(await unlistedOf(downloader, days, table)).filter((entry) => entry.id === id));
    const files = listings.flatMap(({ year, stems }) =>
      own.filter(({ stem }) => stems.has(stem)).map(({ stem }) => fileOf(year, stem)),
    );
    return Promise.all(files.map((file) => downloader.get(file)));
  },
};
