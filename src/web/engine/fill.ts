import { slug } from '../../common/wording.js';
import type { DataSource } from '../../config/data-schema.js';
import type { Resolution } from '../../data/dataset.js';
import { fillPage, resourceCsv } from '../../report/fill-page.js';
import type { FilledStation } from '../../results/fill-summary.js';
import { type FillOptions, fillData, filledCsv } from '../../workflows/fill.js';
import { type CropFormat, checkCropData, cropFiles } from '../../writers/crop/crop-files.js';
import { wordedForPage } from '../controls/labels.js';
import { type Context, fileOf, zipOf } from './context.js';

export interface GapRequest extends FillOptions {
  readonly name: string;
  readonly data: DataSource;
  /** The path of a saved model. */
  readonly model?: string;
}

interface StationFacts extends Pick<FilledStation, 'station' | 'annual'> {
  /** How many days or months have each kind of value. */
  readonly measured: number;
  readonly filled: number;
  readonly empty: number;
}

export interface FilledGaps {
  readonly resolution: Resolution;
  readonly isSimulated: boolean;
  readonly stations: readonly StationFacts[];
  /** The text of the page that `fill --report` writes. */
  readonly page: string;
  readonly csv: File;
  /** The monthly table of the solar resource. */
  readonly resource: File;
}

function factsOf({ station, annual, radiation, sources }: FilledStation): StationFacts {
  const known = sources.filter((_, row) => !Number.isNaN(radiation[row]));
  const measured = known.filter((source) => source === 'measured').length;
  return { station, annual, measured, filled: known.length - measured, empty: sources.length - known.length };
}

export async function fillGaps(
  { platform, work }: Context,
  { name, data, ...options }: GapRequest,
): Promise<FilledGaps> {
  const filled = await fillData(platform, data, { ...work, ...options, withIntervals: true });
  const { summary } = filled;
  return {
    resolution: summary.resolution,
    isSimulated: summary.simulated,
    stations: summary.stations.map(factsOf),
    page: fillPage(summary, wordedForPage),
    resource: fileOf(`${slug(name)}-resource.csv`, resourceCsv(summary)),
    csv: fileOf(`${slug(name)}-filled.csv`, filledCsv(filled, true)),
  };
}

/** One station's weather file, or a zip of several. The gaps are filled anew, with the same options. */
export async function cropWeather(
  { platform, work }: Context,
  { format, name, data, ...options }: GapRequest & { readonly format: CropFormat },
): Promise<File> {
  const { onNote, onProgress } = work;
  const filled = await fillData(platform, data, { ...options, onProgress, check: checkCropData });
  const weather = await cropFiles(format, filled, { data, from: options.from, onNote });
  if (weather.length === 1) return fileOf(weather[0].name, weather[0].text);
  return zipOf(
    `${slug(name)}-${format}.zip`,
    weather.map((file) => [file.name, new TextEncoder().encode(file.text)]),
  );
}
