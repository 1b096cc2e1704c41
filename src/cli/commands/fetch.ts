import type { Command } from 'commander';
import { type Cell, csvLine } from '../../common/csv.js';
import type { FetchRequest } from '../../config/fetch-schema.js';
import { yearOf } from '../../data/calendar.js';
import { readBytes } from '../../node/files.js';
import type { ListedStation } from '../../sources/choose-station.js';
import type { Days } from '../../sources/service.js';
import type { FetchOptions } from '../../workflows/download/fetch.js';
import { addFlags, flagFor } from '../flags.js';
import { commaList, examples, numberBetween } from '../options.js';
import { note, print } from '../output.js';

const LIST_HEADERS: readonly Cell[] = [
  ...['station', 'name', 'latitude', 'longitude', 'altitude', 'km'],
  ...['first_year', 'last_year', 'radiation', 'radiation_first_year', 'radiation_last_year'],
];

/** A cell is empty where the service does not say. */
function listRow(station: ListedStation): Cell[] {
  const { id, name, latitude, longitude, altitude, kilometres, period, hasRadiation, radiationPeriod } = station;
  const years = (days?: Days): Cell[] => (days ? [yearOf(days.from), yearOf(days.to)] : ['', '']);
  const distance = kilometres === undefined ? '' : Math.round(kilometres);
  const measures = hasRadiation === undefined ? '' : hasRadiation ? 'yes' : 'no';
  return [id, name, latitude, longitude, altitude, distance, ...years(period), measures, ...years(radiationPeriod)];
}

interface Flags extends Omit<FetchOptions, 'notify' | 'readText'>, Pick<FetchRequest, 'latitude' | 'longitude'> {
  readonly fetchFrom?: string;
  readonly fetchTo?: string;
  readonly listStations?: boolean;
}

async function action(service: string, stations: string[], flags: Flags): Promise<void> {
  const { fetchToFiles, listStations, nodePlatform } = await import('../workflows.js');
  const { latitude, longitude, fetchFrom: from, fetchTo: to } = flags;
  const request = { service, stations: stations.flatMap((some) => commaList(some)), latitude, longitude, from, to };
  if (flags.listStations) {
    const rows = (await listStations(nodePlatform, request)).map(listRow);
    return print([LIST_HEADERS, ...rows].map(csvLine));
  }
  const readText = (path: string, mostBytes: number): string => new TextDecoder().decode(readBytes(path, mostBytes));
  const paths = await fetchToFiles(nodePlatform, request, { ...flags, notify: note, readText });
  return print(paths.map((path) => `${path}\n`));
}

export function register(program: Command): void {
  const command = program
    .command('fetch')
    .description('download station data as tidy files')
    .argument('<service>', 'uscrn, meteoswiss, knmi, dwd, nasa-power or open-meteo')
    .argument('[stations...]', 'their ids, or "all"; for nasa-power and open-meteo, a name for the place')
    .addOption(flagFor('listStations'))
    .option(
      '--latitude <degrees>',
      'with --longitude: the place, or the nearest station that has radiation',
      numberBetween(-90, 90),
    )
    .option('--longitude <degrees>', 'degrees east; west is negative', numberBetween(-180, 180))
    .addOption(flagFor('fetchFolder').default('data'))
    .addHelpText(
      'after',
      examples('fetch meteoswiss BAS LUG --from 2001', 'fetch nasa-power --latitude 27.7 --longitude 85.3'),
    )
    .action(action);
  addFlags(command, ['fetchFrom', 'fetchTo', 'fetchName', 'replaceFetched', 'requestTimeout']);
}
