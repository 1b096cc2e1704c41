import { type Diagnostic, info, notifier } from '../common/diagnostics/diagnostic.js';
import { VERSION } from '../common/version.js';
import { listed } from '../common/wording.js';
import { type Experiment, experimentSchema } from '../config/schema.js';
import { validated } from '../config/validate.js';
import { cautionNotes, problemsOf } from '../engine/problems.js';
import { type MetricRow, type Ranking, type RankingScore, rankModels } from '../evaluation/ranking.js';
import { meanOverRepeats } from '../evaluation/repeats.js';
import { scoreInfo } from '../evaluation/scores.js';
import { measuredBehind } from '../models/inputs.js';
import { CHUNK_BYTES } from '../readers/source.js';
import { closenessWarnings } from '../report/remarks.js';
import { dataSummary } from '../results/data-summary.js';
import { coefficientRows, explanationRecords, fitRecords, importances, modelRecord } from '../results/describe-fits.js';
import { edgeNotes, missingModelNotes, planNotes, unexplainedNotes } from '../results/fit-notes.js';
import type { TestPrediction } from '../results/prediction-rows.js';
import { COEFFICIENT_COLUMNS, SHAPLEY_COLUMNS, scoreColumns, tableCsv, textChecksum } from '../results/result-files.js';
import type { ResultsFolder } from '../results/results-folder.js';
import {
  type CoefficientRow,
  RESULTS_FORMAT,
  RESULTS_VERSION,
  type RepeatRow,
  type RunRecord,
  type ShapleyRow,
} from '../results/run-record.js';
import type { TestedJob } from '../results/scoring.js';
import { stationsCsv } from '../writers/tidy.js';
import { type Design, design } from './design.js';
import { withExperiment } from './experiment-file.js';
import { fitAndScore } from './fit-and-score.js';
import type { Platform, RemoteOptions } from './platform.js';
import { writeReport } from './report.js';
import { reportProblems, type WorkOptions } from './work-options.js';

export interface RunOptions extends WorkOptions, RemoteOptions {
  /** The results folder, or a function that makes it from the experiment's name. Without it nothing is written. */
  readonly out?: string | ((name: string) => string);
  /** Where the experiment's data paths start. The default is beside its file. */
  readonly dataDir?: string;
  /** False leaves out report.html, tables/ and figures/. */
  readonly report?: boolean;
  /** Also writes each figure as PNG. */
  readonly png?: boolean;
  /** Also writes report.docx. */
  readonly docx?: boolean;
  /** The score that ranks the models, in place of the experiment's `rank_by`. */
  readonly rankBy?: RankingScore;
  /** These take the place of the experiment's keys. */
  readonly seed?: number;
  readonly repeats?: number;
  readonly explain?: boolean;
  /** Forgets the finished tasks in the folder. */
  readonly fresh?: boolean;
  /** Also returns the rows of predictions.csv. They take much memory on a large network. */
  readonly predictions?: boolean;
}

export interface RunResult {
  /** One per split, best model first. */
  readonly rankings: readonly Ranking[];
  /** The rows of metrics.csv. */
  readonly metrics: readonly MetricRow[];
  /** The rows of repeats.csv, with `repeats`. The rankings then hold the means over the repeats. */
  readonly repeats?: readonly RepeatRow[];
  /** The rows of shapley.csv, with `explain`. */
  readonly shapley?: readonly ShapleyRow[];
  /** The rows of coefficients.csv. */
  readonly coefficients: readonly CoefficientRow[];
  /** The rows of predictions.csv, where the option `predictions` asks for them. */
  readonly predictions?: readonly TestPrediction[];
  /** The content of run.json. */
  readonly record: RunRecord;
  /** The results folder, where one was written. */
  readonly out?: string;
}

function unversionedNotes({ plan, toolbox }: Design): Diagnostic[] {
  const models = [...new Set(plan.entries.map(({ spec }) => spec.id))].filter((id) => toolbox.unversioned?.has(id));
  const text = `Stored results of ${listed(models)} are never reused, because the plugin states no "version".`;
  return models.length > 0 ? [info('plugin-without-version', text, { values: { models } })] : [];
}

/** Hashed before the fits, during which a file may be changed or moved. */
function dataRecord(platform: Platform, { loaded }: Design): RunRecord['data'] {
  const files = loaded.files.map(({ source, format }) => ({
    path: source.name,
    sha256: platform.hash(source.chunks(new Uint8Array(CHUNK_BYTES))),
    format,
  }));
  return {
    files,
    downloads: loaded.downloads?.length ? loaded.downloads : undefined,
    credits: loaded.credits,
    simulated: loaded.simulated,
  };
}

/** What run.json tells of the design and the fits. `firsts` are the jobs without their further repeats. */
function recordOf(
  { experiment, loaded, splits, plan, findings, inputSets, toolbox }: Design,
  firsts: readonly TestedJob[],
): Omit<RunRecord, 'versions' | 'data' | 'problems' | 'lostRows' | 'notes' | 'tasks' | 'seconds'> {
  const jobs = firsts.map(({ job }) => job);
  const models = plan.entries.map((entry) => modelRecord(entry, jobs, firsts));
  return {
    format: RESULTS_FORMAT,
    version: RESULTS_VERSION,
    experiment,
    splits: splits.map(({ name, kind, description, acrossStations, folds }) => ({
      ...{ name, kind, description, acrossStations },
      folds: folds.map((fold) => fold.name),
    })),
    models,
    inputSets:
      inputSets.length > 0 ? inputSets.map(({ name, variables, exact }) => ({ name, variables, exact })) : undefined,
    scores: toolbox.scores?.length ? toolbox.scores.map(scoreInfo) : undefined,
    summary: dataSummary(splits, measuredBehind(models.flatMap(({ inputs }) => inputs)), loaded.dataset, findings),
    fits: fitRecords(firsts),
    quality: findings,
    importance: importances(firsts),
    explanations: experiment.explain ? explanationRecords(firsts) : undefined,
    cautions: cautionNotes(firsts).map(({ message }) => message),
  };
}

/** Drafts the files beside predictions.csv and run.json, and returns their checksums. */
function draftTables(
  folder: ResultsFolder,
  { dataset, toolbox }: Design,
  result: Omit<RunResult, 'record'>,
  climate: string,
): Record<string, number> {
  const { metrics, coefficients, repeats, shapley } = result;
  const texts = {
    'metrics.csv': tableCsv(scoreColumns(toolbox.scores), metrics),
    'coefficients.csv': tableCsv(COEFFICIENT_COLUMNS, coefficients),
    'stations.csv': stationsCsv(dataset.map(({ station }) => station)),
    'climate.csv': climate,
    ...(repeats && { 'repeats.csv': tableCsv(scoreColumns(toolbox.scores, 'repeat'), repeats) }),
    ...(shapley && { 'shapley.csv': tableCsv(SHAPLEY_COLUMNS, shapley) }),
  };
  for (const [name, text] of Object.entries(texts)) folder.append(name, text);
  return Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, textChecksum(text)]));
}

async function carryOut(
  platform: Platform,
  planned: Design,
  options: RunOptions,
  start: number,
  folder?: ResultsFolder,
): Promise<RunResult> {
  const { plan, splits, toolbox, experiment } = planned;
  const notify = notifier(options.onNote);
  const before = [...planned.notes, ...planNotes(plan), ...(folder ? unversionedNotes(planned) : [])];
  before.forEach(notify);
  const data = dataRecord(platform, planned);
  const scored = await fitAndScore(platform, planned, options, folder);
  const { ended } = scored;
  const firsts = ended.filter(({ repeat }) => !repeat);
  const after = [...edgeNotes(firsts), ...(experiment.explain ? unexplainedNotes(firsts) : [])];
  after.forEach(notify);
  const means = meanOverRepeats(scored.metrics, scored.repeats);
  const tables = {
    rankings: splits.map(({ name }) => rankModels(means, name, experiment.rank_by, toolbox.scores)),
    metrics: scored.metrics,
    repeats: experiment.repeats ? scored.repeats : undefined,
    shapley: experiment.explain ? scored.shapley : undefined,
    coefficients: coefficientRows(firsts),
    predictions: options.predictions ? scored.predictions : undefined,
    out: folder?.path,
  };
  const record: RunRecord = {
    ...recordOf(planned, firsts),
    versions: { heliobench: VERSION, node: platform.runtime },
    data,
    problems: [...plan.problems, ...problemsOf(ended), ...scored.problems],
    lostRows: scored.lostRows,
    notes: [...before, ...after].map(({ message }) => message),
    checksums: folder && {
      ...draftTables(folder, planned, tables, scored.climate),
      'predictions.csv': scored.checksum,
    },
    tasks: scored.tasks,
    seconds: (performance.now() - start) / 1000,
  };
  folder?.append('run.json', `${JSON.stringify(record, undefined, 1)}\n`);
  folder?.publish();
  return { ...tables, record };
}

/** The experiment with the options that take the place of its keys. */
function overridden(experiment: Experiment, { seed, repeats, explain, rankBy }: RunOptions): Experiment {
  const given = Object.entries({ seed, repeats, explain, rank_by: rankBy }).filter(([, value]) => value !== undefined);
  const { data: _, ...checked } = validated(experimentSchema, { data: {}, ...Object.fromEntries(given) });
  return { ...experiment, ...checked };
}

/** Runs an experiment, given as the path of its file or as the same keys in an object. */
export function run(platform: Platform, source: string | Experiment, options: RunOptions = {}): Promise<RunResult> {
  const [start, notify] = [performance.now(), notifier(options.onNote)];
  return withExperiment(platform, source, async (experiment, baseDir) => {
    const out = typeof options.out === 'function' ? options.out(String(experiment.name ?? 'experiment')) : options.out;
    if (out !== undefined) platform.checkResultsFolder(out);
    const planned = await design(platform, overridden(experiment, options), baseDir, options.dataDir);
    const folder = out === undefined ? undefined : platform.openResultsFolder(out, notify);
    try {
      const result = await carryOut(platform, planned, options, start, folder);
      if (folder && options.report !== false)
        await writeReport(platform, folder, { png: options.png, docx: options.docx });
      const { models, problems } = result.record;
      reportProblems(problems, options);
      [
        ...missingModelNotes(models, problems, result.metrics),
        ...closenessWarnings(result.record, result.metrics),
      ].forEach(notify);
      return result;
    } finally {
      folder?.close();
    }
  });
}
