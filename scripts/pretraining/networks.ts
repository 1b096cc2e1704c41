import { yearOf } from '../../src/data/calendar.js';
import type { Dataset, StationRecord } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import type { PretrainingData } from '../../src/models/model.js';
import { TRAINING_DATA } from '../../src/models/world/training-data.js';
import { nodePlatform } from '../../src/node/platform.js';
import { loadData } from '../../src/workflows/load-data.js';

export interface Network {
  readonly name: string;
  readonly records: Dataset;
}

/** The title and the files of each region. Those of one region are always left out together. */
const REGIONS: Readonly<Record<string, readonly [title: string, ...files: string[]]>> = {
  switzerland: ['Switzerland', 'tidy/switzerland.csv'],
  netherlands: ['Netherlands', 'tidy/netherlands.csv'],
  ireland: ['Ireland', 'tidy/ireland.csv'],
  georgia: ['Georgia', 'tidy/georgia.csv'],
  korea: ['Korea', 'world/korea.csv.gz'],
  europe: ['Europe', 'world/europe.csv.gz'],
  india: ['India', 'world/india.csv.gz'],
  towers: ['Flux towers', 'world/towers.csv.gz'],
  usa: ['USA', 'world/usa.csv.gz'],
  brazil: ['Brazil', 'world/brazil.csv.gz', 'world/brazil-sunshine.csv.gz'],
  westafrica: ['West Africa', 'far/niger.csv', 'far/nigeria.csv'],
  southafrica: ['South Africa', 'far/southafrica.csv'],
  philippines: ['Philippines', 'far/philippines.csv'],
  china: ['China', 'far/china.csv'],
  denmark: ['Denmark', 'far/denmark.csv'],
  pennstate: ['Pennsylvania', 'far/pennstate.csv'],
};

/** The networks whose rain is counted from midnight to midnight. */
export const RAIN_FROM_MIDNIGHT: readonly string[] = ['netherlands', 'georgia', 'korea', 'towers', 'usa', 'brazil'];

export const REGION_NAMES: readonly string[] = Object.keys(REGIONS);
/** The regions with records that are long enough for trials over several years. */
export const NETWORK_NAMES: readonly string[] = REGION_NAMES.filter((name) => !REGIONS[name][1].startsWith('far/'));

export function titleOf(region: string): string {
  return REGIONS[region][0];
}

/** None for a region that serves only as a test. */
export function trainingYearsOf(region: string): PretrainingData['years'] {
  return TRAINING_DATA.find(({ network }) => network === titleOf(region))?.years ?? [];
}

/** The last year that may shape a model. The later years of data/tidy are the test years of the accuracy references. */
export function lastYearOf(network: string): number {
  return Math.max(...trainingYearsOf(network).flat());
}

export async function loadNetwork(name: string, baseDir: string): Promise<Network> {
  const [, ...files] = REGIONS[name];
  const stations = files[0].replace(/\/.*/, '/stations.csv');
  return { name, records: (await loadData(nodePlatform, { files, stations }, { baseDir })).dataset };
}

/**
 * The part of a region that pretraining may see. KNMI computes its sunshine from radiation. ECA&D allows only
 * non-commercial use, and the weights are for everyone, so its stations serve only as a test.
 */
export function forPretraining({ name, records }: Network): Network {
  const periods = trainingYearsOf(name);
  const isUsed = (year: number): boolean => periods.some(([first, last]) => year >= first && year <= last);
  const allowed = (record: StationRecord): StationRecord => {
    const columns = new Map(record.columns).set(
      'radiation',
      variable(record, 'radiation').map((value, row) => (isUsed(yearOf(record.dates[row])) ? value : Number.NaN)),
    );
    if (name === 'netherlands') columns.delete('sunshine');
    return { ...record, columns };
  };
  return { name, records: records.filter(({ station }) => !station.id.startsWith('ECA')).map(allowed) };
}
