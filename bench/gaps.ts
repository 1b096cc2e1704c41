// Takes measured radiation out of real records, and lets `fill` restore it.
import { join } from 'node:path';
import type { Dataset, StationRecord } from '../src/data/dataset.js';
import { variable } from '../src/data/derived.js';
import { writeWhole } from '../src/node/files.js';
import { nodePlatform } from '../src/node/platform.js';
import type { FilledStation } from '../src/results/fill-summary.js';
import { fillData } from '../src/workflows/fill.js';
import { loadData } from '../src/workflows/load-data.js';
import { tidyCsv } from '../src/writers/tidy.js';
import { SCRATCH } from './measure.js';

/** A file under ../shared/data, such as `tidy/ireland.csv`, with the stations of its folder. */
export function sharedData(file: string): { files: string[]; stations: string } {
  return { files: [`../shared/data/${file}`], stations: `../shared/data/${file.split('/')[0]}/stations.csv` };
}

export async function recordsOf(file: string): Promise<Dataset> {
  return (await loadData(nodePlatform, sharedData(file))).dataset;
}

/** Fills one station alone, from these variables, with radiation only on the dates that are kept. */
export async function refilled(
  record: StationRecord,
  isKept: (date: number) => boolean,
  variables: readonly string[] = [...record.columns.keys()],
): Promise<FilledStation> {
  const radiation = variable(record, 'radiation').map((value, row) => (isKept(record.dates[row]) ? value : Number.NaN));
  const columns = new Map([...record.columns].filter(([name]) => variables.includes(name))).set('radiation', radiation);
  const [file, { id, ...place }] = [join(SCRATCH, 'gaps.csv'), record.station];
  writeWhole(file, tidyCsv([{ ...record, columns }]));
  const data = { files: [file], stations: [{ station: id, ...place }] };
  return (await fillData(nodePlatform, data, { withIntervals: true, workers: 1 })).summary.stations[0];
}

export const percent = (share: number, decimals: number = 1): string => `${(100 * share).toFixed(decimals)}%`;
