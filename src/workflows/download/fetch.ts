import { type Diagnostic, fault, info, type Notify, warning } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import { counted, slug } from '../../common/wording.js';
import type { FetchRequest } from '../../config/fetch-schema.js';
import { countPresent, type Station, type StationRecord } from '../../data/dataset.js';
import { readSites } from '../../readers/read-files.js';
import { bytesSource } from '../../readers/source.js';
import type { Network } from '../../sources/downloader.js';
import { describeDays } from '../../sources/period.js';
import { serviceNamed } from '../../sources/services.js';
import { stationsCsv, tidyCsv } from '../../writers/tidy.js';
import type { Platform } from '../platform.js';
import { asStations, download } from './download.js';

export interface FetchOptions {
  readonly fetchFolder: string;
  /** Of the data file, without .csv. */
  readonly fetchName?: string;
  readonly replaceFetched?: boolean;
  readonly notify: Notify;
  /** Reads a file that is about to be replaced, which the platform would not allow. */
  readonly readText: (path: string, mostBytes: number) => string;
}

/** Says what arrived, and warns where that includes no radiation. */
function describe({ station: { id }, dates, columns, modelled }: StationRecord): Diagnostic[] {
  const withRadiation = countPresent(columns.get('radiation')) + countPresent(modelled?.values);
  const period = describeDays({ from: dates[0], to: dates[dates.length - 1] });
  const facts = { place: { station: id }, values: { days: dates.length, withRadiation } };
  const summary = `${id}: ${counted(dates.length, 'day')} ${period}, with radiation on ${counted(withRadiation, 'day')}.`;
  const lack = say`Warning: ${id} has no radiation in this period, so no model can be trained or tested there. "heliobench fill" can estimate it, and ${use('listStations')} shows which stations measure it.`;
  return [
    info('downloaded', summary, facts),
    ...(withRadiation > 0 ? [] : [warning('downloaded-no-radiation', lack, facts)]),
  ];
}

/** The stations of an earlier download into the same folder. */
async function stationsIn(file: string, text: string): Promise<Station[]> {
  const stations = asStations(await readSites(bytesSource(file, new TextEncoder().encode(text))));
  if (stationsCsv(stations) === text) return stations;
  const refusal = say`${file} holds more than heliobench would write back. Choose another ${use('fetchFolder')}.`;
  throw new InputError(fault('foreign-stations-file', refusal, { place: { file } }));
}

/** Downloads stations into a tidy file, and adds them to the stations file beside it. Returns both paths. */
export async function fetchToFiles(
  platform: Platform & Network,
  request: FetchRequest,
  options: FetchOptions,
): Promise<string[]> {
  const { fetchFolder, fetchName = request.service, replaceFetched, notify, readText } = options;
  const { records } = await download(platform, request);
  for (const diagnostic of records.flatMap(describe)) notify(diagnostic);
  const [dataFile, stationsFile] = [slug(fetchName), 'stations'].map((name) =>
    platform.joinPath(fetchFolder, `${name}.csv`),
  );
  const earlier = (path: string): string | undefined =>
    platform.exists(path) ? readText(path, LIMITS.wholeFileBytes) : undefined;
  const text = [...tidyCsv(records)].join('');
  if (dataFile === stationsFile || (!replaceFetched && (earlier(dataFile) ?? text) !== text)) {
    const refusal = say`${dataFile} exists already. Choose another ${use('fetchName')}, or replace it with ${use('replaceFetched')}.`;
    throw new InputError(fault('file-exists', refusal, { place: { file: dataFile } }));
  }
  const listed = earlier(stationsFile);
  const stations = [
    ...(listed === undefined ? [] : await stationsIn(stationsFile, listed)),
    ...records.map(({ station }) => station),
  ];
  platform.writeFile(dataFile, text);
  platform.writeFile(
    stationsFile,
    stationsCsv([...new Map(stations.map((station) => [station.id, station])).values()]),
  );
  notify(info('credit', `${serviceNamed(request.service).credit}.`));
  return [dataFile, stationsFile];
}
