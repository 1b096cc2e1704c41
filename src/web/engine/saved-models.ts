import { slug } from '../../common/wording.js';
import type { DataSource } from '../../config/data-schema.js';
import type { Experiment } from '../../config/schema.js';
import { checkedModel, inputsOf, modelFile, type SavedFit, type SavedModel } from '../../results/saved-model.js';
import { type FitOptions, fit } from '../../workflows/fit.js';
import { type Prediction, type PredictOptions, predict, predictionsCsv } from '../../workflows/predict.js';
import { type Context, fileOf } from './context.js';

const FIRST_ROWS = 6;

/** What the page shows of a saved model. */
export interface ModelFacts extends Pick<SavedModel, 'label' | 'resolution' | 'simulated'> {
  readonly fits: readonly Pick<SavedFit, 'station' | 'training' | 'validation'>[];
  /** The measured variables that it needs. */
  readonly inputs: readonly string[];
  /** The ids of the stations whose positions it knows. */
  readonly stations: readonly string[];
}

function factsOf(saved: SavedModel): ModelFacts {
  const { label, resolution, simulated } = saved;
  const fits = saved.fits.map(({ station, training, validation }) => ({ station, training, validation }));
  return { label, resolution, simulated, fits, inputs: inputsOf(saved), stations: saved.stations.map(({ id }) => id) };
}

export interface FitRequest extends Pick<FitOptions, 'model' | 'train'> {
  readonly experiment: Experiment;
}

export async function fitModel(
  { platform, work }: Context,
  { experiment, ...options }: FitRequest,
): Promise<{ facts: ModelFacts; file: File }> {
  const saved = await fit(platform, experiment, { ...work, ...options });
  const name = `${slug(String(experiment.name))}-${slug(saved.label)}.json`;
  return { facts: factsOf(saved), file: fileOf(name, modelFile(saved)) };
}

export function describeModel({ platform }: Context, path: string): ModelFacts {
  return factsOf(checkedModel(platform, path));
}

export interface EstimateRequest extends Pick<PredictOptions, 'level' | 'useStation'> {
  readonly name: string;
  /** The path of the saved model. */
  readonly model: string;
  readonly data: DataSource;
}

export interface Estimates {
  /** The rows that have an estimate: how many, and the first few. */
  readonly count: number;
  readonly first: readonly Prediction[];
  readonly file: File;
}

export async function estimate(
  { platform, work }: Context,
  { name, model, data, ...options }: EstimateRequest,
): Promise<Estimates> {
  const rows = await predict(platform, model, data, { ...work, ...options });
  const known = rows.filter(({ estimated }) => estimated !== null);
  return {
    count: known.length,
    first: known.slice(0, FIRST_ROWS),
    file: fileOf(`${slug(name)}-estimates.csv`, predictionsCsv(rows)),
  };
}
