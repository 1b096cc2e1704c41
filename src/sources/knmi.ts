import { knmiSites } from '../readers/formats/knmi.js';
import { type Download, hasWholeLastLine, textOf } from './downloader.js';
import { type Coverage, compactDate, type StationService } from './service.js';

const HEADERS = /^#\s*STN,\s*YYYYMMDD/m;
/** The station and the first value of a row. */
const DATA_ROW = /^ *(\d{3}), *\d{8}, *(\d*)/gm;

/** The last row has as many cells as the line of headers. */
function isWhole(text: string): boolean {
  return text.search(DATA_ROW) < 0 || hasWholeLastLine(/,/)(text.slice(text.search(HEADERS)));
}

function request(stns: string, start: string, end: string, vars: string): Download {
  return { path: 'klimatologie/daggegevens', form: { stns, start, end, vars }, expect: HEADERS, isWhole };
}

export const knmi: StationService = {
  name: 'KNMI',
  address: 'https://www.daggegevens.knmi.nl',
  credit: 'Source: Royal Netherlands Meteorological Institute (KNMI)',
  firstYear: 1951,
  stationId: (typed) => typed,
  // The service has no list of its own, but names every station above the data for any one day.
  async stations(downloader) {
    const source = await downloader.get(request('ALL', '20200101', '20200101', 'Q'));
    return knmiSites((await textOf(source)).split('\n'));
  },
  // Nor does it list what each station measures, so the last week of the period is taken as a sample.
  async coverage(downloader, { to }) {
    const source = await downloader.get(request('ALL', compactDate(to - 6), compactDate(to), 'Q'));
    const text = await textOf(source);
    const measuring = new Set([...text.matchAll(DATA_ROW)].flatMap(([, id, radiation]) => (radiation ? [id] : [])));
    // A week without any radiation says nothing about a single station.
    const ids = measuring.size > 0 ? [...knmiSites(text.split('\n')).keys()] : [];
    return new Map(ids.map((id): [string, Coverage] => [id, { hasRadiation: measuring.has(id) }]));
  },
  async station(downloader, id, { from, to }) {
    const source = await downloader.get(request(id, compactDate(from), compactDate(to), 'Q:SQ:TX:TN:TG:UG:RH:NG'));
    const hasRows = (await textOf(source)).search(DATA_ROW) >= 0;
    return hasRows ? [{ ...source, name: `${source.name} ${id}` }] : [];
  },
};
