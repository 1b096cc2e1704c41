import { fault } from '../common/diagnostics/diagnostic.js';
import { diagnosticOf, messageOf, SkipError, stackOf } from '../common/errors.js';
import type { StationRecord } from '../data/dataset.js';
import {
  completeRows,
  pick,
  type Rows,
  rowsOf,
  type TrainingRows,
  trainingRowsOf,
  withoutRadiation,
} from '../data/rows.js';
import { errorSums, rootMeanSquareError } from '../evaluation/metrics.js';
import type { Span } from '../evaluation/periods.js';
import { checkedEstimates, estimateRows } from '../models/estimate.js';
import { requiredInputs } from '../models/inputs.js';
import { has, type Model, type Settings } from '../models/model.js';
import type { Registry } from '../models/registry.js';
import { holdOut } from '../models/training-rows.js';
import { indices, sampleIndices, seededRandom } from '../numeric/random.js';
import { explain } from './explain.js';
import { shuffledErrors } from './importance.js';
import {
  concatenated,
  type Done,
  encodeResult,
  type FitAction,
  type HashedSpan,
  type SearchAction,
  type Task,
  type TaskResult,
} from './task.js';
import { type Estimator, estimableRows, estimatesIn, trainableRows } from './usable-rows.js';

type Found = Omit<Done, 'status' | 'seconds'> & Pick<TaskResult, 'estimates'>;

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** By name, since a plugin may hold its own copy of the class. */
function isSkip(error: unknown): boolean {
  return error instanceof Error && error.name === 'SkipError';
}

/** Undefined where the rows cannot support the work. */
async function unlessSkipped<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (isSkip(error)) return undefined;
    throw error;
  }
}

async function alongPath(
  model: Model,
  train: TrainingRows,
  test: Rows,
  path: readonly Settings[],
): Promise<(ArrayLike<number> | undefined)[]> {
  const shortcut = model.tuning?.path;
  if (shortcut) return (await unlessSkipped(() => shortcut.estimate(train, test, path))) ?? [];
  const answers: (ArrayLike<number> | undefined)[] = [];
  for (const settings of path)
    answers.push(await unlessSkipped(async () => (await (await model.fit(train, settings)).predict(test)) ?? []));
  return answers;
}

async function search(model: Model, all: TrainingRows, { settings, clip }: Task, action: SearchAction): Promise<Found> {
  const rows = action.sample ? all.subset(sampleIndices(all.length, action.sample, seededRandom(settings.seed))) : all;
  const errors: (number | null)[][] = [];
  for (const period of action.folds) {
    const { train, heldOut } = holdOut(rows, period);
    const test = withoutRadiation(heldOut);
    const own: (number | null)[] = [];
    for (const candidates of action.paths) {
      const path = candidates.map((params) => ({ ...settings, params: { ...settings.params, ...params } }));
      const answers = heldOut.length > 0 && train.length > 0 ? await alongPath(model, train, test, path) : [];
      for (const at of path.keys()) {
        const answer = answers[at];
        const error = answer && rootMeanSquareError(heldOut.radiation, checkedEstimates(model, answer, test, clip));
        own.push(Number.isFinite(error) ? Number(error) : null);
      }
    }
    errors.push(own);
  }
  return { errors };
}

/** Estimates can take as long as a fit, so only a formula is scored on all its training rows. */
const TRAINING_SAMPLE = 2000;

/** What a report tells of a fit beyond its test scores. It takes further estimates. */
async function assess(estimator: Estimator, train: TrainingRows, test: readonly Span[], task: Task): Promise<Found> {
  const { model, fitted, inputs, clip } = estimator;
  const estimate = (rows: Rows): Promise<Float64Array> => estimateRows(model, fitted, rows, clip);
  const scored = has(model, 'learner') ? trainableRows(test, requiredInputs(model, inputs)) : [];
  const importance =
    scored.length > 0 ? await shuffledErrors(estimate, trainingRowsOf(scored), task.settings) : undefined;
  if (has(model, 'fixed')) return { importance };
  const isWhole = has(model, 'formula') || train.length <= TRAINING_SAMPLE;
  const rows = isWhole
    ? train
    : train.subset(sampleIndices(train.length, TRAINING_SAMPLE, seededRandom(task.settings.seed)));
  const estimated = await estimate(withoutRadiation(rows));
  if (!estimated.includes(Number.NaN)) return { importance, training: errorSums(rows.radiation, estimated) };
  const known = completeRows(indices(rows.length), [estimated]);
  return {
    importance,
    training: known.length > 0 ? errorSums(pick(rows.radiation, known), pick(estimated, known)) : undefined,
  };
}

async function fit(
  model: Model,
  rows: TrainingRows,
  task: Task,
  action: FitAction,
  [train, test]: readonly (readonly Span[])[],
): Promise<Found> {
  const { settings, clip } = task;
  const pieces = model.cost?.pieces;
  const fitted = await (action.answers && pieces
    ? pieces.join(action.answers, rows, settings)
    : model.fit(rows, settings));
  if (typeof fitted?.predict !== 'function') throw new Error('fit returned no object with a predict function');
  const estimator = { model, fitted, inputs: settings.inputs, clip };
  const start = performance.now();
  const [from, to] = action.testRange ?? [0, test.length];
  const estimates = await estimatesIn(estimator, test.slice(from, to));
  const predictSeconds = secondsSince(start);
  if (from > 0) return { estimates, predictSeconds };
  const { coefficients, details, uncertainty } = fitted;
  const required = requiredInputs(model, settings.inputs);
  const judged = uncertainty?.cautions ? (action.isApplied ? estimableRows : trainableRows)(test, required) : [];
  const assessing = performance.now();
  // A model that refuses further rows loses these parts of the report, and keeps its scores.
  const isAssessed = action.purpose === 'report' && !task.model.outside;
  const assessed = isAssessed ? await assess(estimator, rows, test, task).catch(() => undefined) : undefined;
  const spans = { train, test, estimates: action.testRange ? undefined : estimates };
  const explanation = action.explain && (await explain(estimator, task, action.explain, spans).catch(() => undefined));
  return {
    ...assessed,
    explanation,
    estimates,
    predictSeconds,
    assessSeconds: secondsSince(assessing),
    trainingRows: rows.length,
    coefficients,
    details,
    cautions: judged.length > 0 ? uncertainty?.cautions?.(rowsOf(judged), !action.isApplied) : undefined,
    state: action.purpose === 'model-file' ? fitted.toJSON() : undefined,
  };
}

/** Whatever goes wrong in a task is its result. */
async function encodedResult(
  task: Task,
  records: ReadonlyMap<string, StationRecord>,
  registry: Registry,
): Promise<Uint8Array> {
  const start = performance.now();
  const spansOf = (spans: readonly HashedSpan[]): Span[] =>
    spans.map(({ record, periods }) => ({ record: records.get(record) as StationRecord, periods }));
  try {
    const { action, settings } = task;
    const model = registry.get(task.model);
    const rows = trainingRowsOf(
      trainableRows(spansOf(task.train), requiredInputs(model, settings.inputs)),
      task.resolution,
    );
    if (rows.length === 0 && !has(model, 'fixed'))
      throw new SkipError(fault('too-few-rows', 'too few rows: none has radiation and every input'));
    const { estimates, ...found }: Found =
      action.kind === 'piece'
        ? { answer: await model.cost?.pieces?.work(action.piece, rows, settings) }
        : await (action.kind === 'search'
            ? search(model, rows, task, action)
            : fit(model, rows, task, action, [task.train, action.test].map(spansOf)));
    return encodeResult({ outcome: { status: 'done', seconds: secondsSince(start), ...found }, estimates });
  } catch (error) {
    const reason = messageOf(error);
    return encodeResult({
      outcome: isSkip(error)
        ? { status: 'skipped', code: diagnosticOf(error).code, reason }
        : { status: 'failed', reason, stack: stackOf(error) },
    });
  }
}

/** Does a task and its followers, and encodes their results. */
export async function executeTask(
  task: Task,
  records: ReadonlyMap<string, StationRecord>,
  registry: Registry,
): Promise<Uint8Array> {
  const results: Uint8Array[] = [];
  for (const one of [task, ...(task.followers ?? [])]) results.push(await encodedResult(one, records, registry));
  return results.length === 1 ? results[0] : concatenated(results);
}
