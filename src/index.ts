import type { DataSource } from './config/data-schema.js';
import type { Experiment } from './config/schema.js';
import { CachingDownloader, type DownloadOptions } from './node/download/downloader.js';
import { createNodePlatform } from './node/platform.js';
import type { SavedModel } from './results/saved-model.js';
import type { Network } from './sources/downloader.js';
import { type CompareOptions, type Comparison, compare as compareOn } from './workflows/compare.js';
import { type ReadOptions, read as readOn, type TidyData } from './workflows/convert.js';
import { type ExportedFold, type ExportOptions, exportFolds as exportFoldsOn } from './workflows/export.js';
import { type FillOptions, fill as fillOn } from './workflows/fill.js';
import { type FitOptions, fit as fitOn } from './workflows/fit.js';
import { type Inspection, inspect as inspectOn } from './workflows/inspect.js';
import { type ModelInfo, models as modelsOn } from './workflows/models.js';
import type { Platform } from './workflows/platform.js';
import { type Prediction, type PredictOptions, predict as predictOn } from './workflows/predict.js';
import { type ReportOptions, report as reportOn } from './workflows/report.js';
import { type RunOptions, type RunResult, run as runOn } from './workflows/run.js';

export type { Diagnostic } from './common/diagnostics/diagnostic.js';
export { InputError, SkipError } from './common/errors.js';
export type { Rows, TrainingRows } from './data/rows.js';
export type { Score } from './evaluation/scores.js';
export { type CheckFailure, checkModel } from './models/checks.js';
export { type LearnerDefinition, learner } from './models/learners/learner.js';
export type { Json, Settings } from './models/model.js';
export type { PluginFittedModel as FittedModel, PluginModel as Model } from './models/plugin.js';
export type {
  CompareOptions,
  Comparison,
  DataSource,
  Experiment,
  ExportOptions,
  FillOptions,
  FitOptions,
  Inspection,
  ModelInfo,
  Prediction,
  PredictOptions,
  ReadOptions,
  ReportOptions,
  RunOptions,
  RunResult,
  SavedModel,
  TidyData,
};

/** Each call has its own, which knows the files that the call has read. */
function platformFor(options: DownloadOptions = {}): Platform & Network {
  return { ...createNodePlatform(), openDownloader: (service) => new CachingDownloader(service, options) };
}

/**
 * Runs an experiment, given as the path of its file or as the same keys in an object. A fit that fails or is skipped
 * does not throw: it is in `record.problems`, and `onNote` is told of it.
 * @throws InputError for a fault in the experiment or its data; an Error where the disk or Redis fails.
 * @example
 * const { rankings } = await run({ data: { files: ['station.csv'], latitude: 47.5 }, models: ['ogelman', 'knn'] });
 */
export function run(source: string | Experiment, options: RunOptions & DownloadOptions = {}): Promise<RunResult> {
  return runOn(platformFor(options), source, options);
}

/**
 * Fits one model, validates it on its training years, and returns it as plain data for `predict` and `fill`.
 * @throws InputError for bad input, or data that cannot support the model; an Error where the fit fails.
 * @example
 * const model = await fit({ data: { files: ['station.csv'], latitude: 47.5 } }, { model: 'auto', out: 'model.json' });
 */
export function fit(source: string | Experiment, options: FitOptions & DownloadOptions): Promise<SavedModel> {
  return fitOn(platformFor(options), source, options);
}

/**
 * Applies a saved model, given as its file or as `fit` returned it. The data needs no radiation.
 * @throws InputError for bad data, a damaged model, or a station that the model has no fit for.
 * @example
 * const rows = await predict('model.json', { files: ['station.csv'] });
 */
export function predict(
  model: string | SavedModel,
  data: DataSource,
  options: PredictOptions & DownloadOptions = {},
): Promise<Prediction[]> {
  return predictOn(platformFor(options), model, data, options);
}

/**
 * Completes the radiation of each station, and returns tidy CSV whose `radiation_source` says how. A fit that fails
 * does not throw: `onNote` is told of it.
 * @throws InputError for bad data or options.
 * @example
 * writeFileSync('filled.csv', await fill({ files: ['station.csv'], latitude: 47.5 }));
 */
export function fill(data: DataSource, options: FillOptions & DownloadOptions = {}): Promise<string> {
  return fillOn(platformFor(options), data, options);
}

/**
 * Reads data files of any supported format into tidy rows and their stations. Every value is kept as it was read.
 * @throws InputError where a file cannot be read.
 * @example
 * const { rows, stations } = await read({ files: ['dly2375.csv'] });
 * await run({ data: { rows: rows.filter(({ date }) => date >= '2010'), stations } });
 */
export function read(data: DataSource, options: ReadOptions & DownloadOptions = {}): Promise<TidyData> {
  return readOn(platformFor(options), data, options);
}

/**
 * How data files are read, what they cover, and what looks wrong in them.
 * @throws InputError where a file cannot be read.
 * @example
 * const { findings } = await inspect({ files: ['station.csv'], latitude: 47.5 });
 */
export function inspect(data: DataSource, options: DownloadOptions = {}): Promise<Inspection> {
  return inspectOn(platformFor(options), data);
}

/**
 * Rebuilds a results folder's page, tables and figures from what it holds. Returns the path of the page.
 * @throws InputError where the folder holds no whole results, or another run is writing to it.
 * @example
 * await report('results-basel', { png: true });
 */
export function report(folder: string, options: ReportOptions = {}): Promise<string> {
  return reportOn(platformFor(), folder, options);
}

/**
 * Writes train.csv and test.csv for each fold of an experiment, after quality control and with the derived inputs.
 * @throws InputError for a fault in the experiment or its data.
 * @example
 * await exportFolds('experiment.yaml', { out: 'folds' });
 */
export function exportFolds(
  source: string | Experiment,
  options: ExportOptions & DownloadOptions,
): Promise<ExportedFold[]> {
  return exportFoldsOn(platformFor(options), source, options);
}

/**
 * Puts two results folders side by side: their scores and ranks, the paired test, and what differs between them.
 * @throws InputError where a folder holds no whole results.
 * @example
 * const { beyondTolerance } = await compare('results-old', 'results-new', { tolerance: 0.02 });
 */
export function compare(first: string, second: string, options: CompareOptions = {}): Promise<Comparison> {
  return compareOn(platformFor(), first, second, options);
}

/**
 * The registered models, with those of any plugins.
 * @throws InputError where a plugin cannot be loaded.
 * @example
 * const ids = (await models()).map(({ id }) => id);
 */
export function models(options: { readonly plugins?: readonly string[] } = {}): Promise<ModelInfo[]> {
  return modelsOn(platformFor(), options);
}
