import { meteoswissSites } from '../readers/formats/meteoswiss.js';
import { splitLine } from '../readers/text/cells.js';
import { parseDay } from '../readers/text/dates.js';
import { hasWholeLastLine, textOf } from './downloader.js';
import type { Coverage, Days, StationService } from './service.js';

const TABLE = /^\W*station_abbr;/;

const DAILY_RADIATION = 'gre000d0';
/** The seventh letter of a parameter's code is its time step. */
const DAILY_PARAMETER = /^\w{6}d\w$/;

function spanning(known: Days | undefined, added: Days): Days {
  return known ? { from: Math.min(known.from, added.from), to: Math.max(known.to, added.to) } : added;
}

/** The inventory has a row for each station and parameter. `data_till` is empty while it is still measured. */
function coverageIn(inventory: string, today: number): Map<string, Coverage> {
  const [headers, ...rows] = inventory.split('\n').map((line) => splitLine(line, ';'));
  const places = ['station_abbr', 'parameter_shortname', 'data_since', 'data_till'].map((name) =>
    headers.indexOf(name),
  );
  const coverage = new Map<string, Coverage>();
  for (const row of rows) {
    const [id, parameter, since, till] = places.map((place) => row[place] ?? '');
    const [from, to = today] = [since, till].map((text) => parseDay(text.slice(0, 10), 'dmy')?.date);
    if (from === undefined || !DAILY_PARAMETER.test(parameter)) continue;
    const known = coverage.get(id);
    const radiationPeriod =
      parameter === DAILY_RADIATION ? spanning(known?.radiationPeriod, { from, to }) : known?.radiationPeriod;
    const period = spanning(known?.period, { from, to });
    coverage.set(id, { period, hasRadiation: radiationPeriod !== undefined, radiationPeriod });
  }
  return coverage;
}

export const meteoswiss: StationService = {
  name: 'MeteoSwiss',
  address: 'https://data.geo.admin.ch/ch.meteoschweiz.ogd-smn',
  credit: 'Source: MeteoSwiss (CC BY 4.0)',
  firstYear: 1864,
  stationId: (typed) => typed.toUpperCase(),
  async stations(downloader) {
    const source = await downloader.get({ path: 'ogd-smn_meta_stations.csv', expect: TABLE });
    const text = await textOf(source);
    return meteoswissSites({ name: source.name, lines: text.split('\n') });
  },
  async coverage(downloader, _, today) {
    const [source] = await downloader.getIfThere({ path: 'ogd-smn_meta_datainventory.csv', expect: TABLE });
    return source ? coverageIn(await textOf(source), today) : new Map();
  },
  async station(downloader, id) {
    const [historical, recent] = ['historical', 'recent'].map((part) => ({
      path: `${id.toLowerCase()}/ogd-smn_${id.toLowerCase()}_d_${part}.csv`,
      expect: TABLE,
      isWhole: hasWholeLastLine(/;/),
    }));
    return [...(await downloader.getIfThere(historical)), ...(await downloader.getIfThere(recent))];
  },
};
