import { trainingCoverage } from '../applying/training-coverage.js';
import { fault, notifier, retold } from '../common/diagnostics/diagnostic.js';
import { byAudience, joined, say, use } from '../common/diagnostics/phrase.js';
import { diagnosticOf, InputError, RunError } from '../common/errors.js';
import { flagOf } from '../common/options/table.js';
import { VERSION } from '../common/version.js';
import { suggest } from '../common/wording.js';
import type { CheckedEntry } from '../config/entries.js';
import type { Experiment, Scope } from '../config/schema.js';
import { parseYears } from '../config/split-specs.js';
import { describeYears } from '../data/calendar.js';
import { trainingYears } from '../engine/job.js';
import { type Plan, planFits } from '../engine/plan.js';
import { cautionNotes, type EndedJob, type Problem, problemNotes, problemsOf } from '../engine/problems.js';
import { TaskStore } from '../engine/store.js';
import { foldJobs, heldOutErrors } from '../engine/validation.js';
import { rowsIn } from '../evaluation/periods.js';
import { requireYears, spansOf, yearsWithRadiation } from '../evaluation/splits.js';
import { inputInfo } from '../features/providers.js';
import { type SavedFeatureIndices, type SavedFeatureStates, saveFeatures } from '../features/stored.js';
import { requiredInputs, variablesIn } from '../models/inputs.js';
import { has } from '../models/model.js';
import { findingNotes } from '../quality/finding.js';
import { edgeNotes, planNotes } from '../results/fit-notes.js';
import {
  checkModelPath,
  MODEL_FORMAT,
  MODEL_VERSION,
  modelFile,
  type SavedFit,
  type SavedModel,
} from '../results/saved-model.js';
import { withExperiment } from './experiment-file.js';
import type { Platform } from './platform.js';
import { measuredYears, type Prepared, prepare } from './prepare.js';
import { reportProblems, runnerFor, type WorkOptions } from './work-options.js';

export interface FitOptions extends WorkOptions {
  /** One of the experiment's labels; or a model's id, where the experiment lists no models. */
  readonly model: string;
  /** Years, as in a split. The default is all. */
  readonly train?: string | number | (string | number)[];
  /** These take the place of the experiment's keys. */
  readonly scope?: Scope;
  readonly seed?: number;
  /** The model file to write. */
  readonly out?: string;
  readonly dataDir?: string;
}

/** Fewer rows after the training years do not show which instruments go on. */
const FEWEST_LATER_ROWS = { daily: 30, monthly: 2 } as const;

function chosenEntry({ entries }: Prepared, { model: label, scope }: FitOptions): CheckedEntry {
  const entry = entries.find((one) => one.label === label);
  if (entry && has(entry.model, 'unsaveable')) {
    const text = `${label} cannot be saved: a program, a file of estimates and a plugin without "restore" can only be compared with other models. Choose another model.`;
    throw new InputError(fault('unsaveable-model', text, { place: { model: label } }));
  }
  if (entry) return { ...entry, scope: scope ?? entry.scope };
  const labels = entries.map((one) => one.label);
  throw new InputError(
    fault('unknown-model', `the experiment has no model labelled "${label}". ${suggest(label, labels)}`),
  );
}

/** They are no key of the experiment, so a fault in them names the flag. */
function chosenYears(train: NonNullable<FitOptions['train']>): number[] {
  try {
    return parseYears(train);
  } catch (error) {
    const inner = diagnosticOf(error);
    throw new InputError(retold(inner, say`${byAudience({ command: `${flagOf('train')}: `, page: '' })}${inner}`));
  }
}

function plan(prepared: Prepared, entry: CheckedEntry, seed: number, { train }: FitOptions): Plan {
  const { dataset } = prepared;
  const present = has(entry.model, 'fixed') ? yearsWithRadiation(dataset) : measuredYears(prepared);
  const years = train === undefined ? present : chosenYears(train);
  if (present.length > 0) requireYears('train', years, present);
  const later = spansOf(dataset, [(years.at(-1) ?? 0) + 1]).filter(
    (span) => rowsIn(span).length >= FEWEST_LATER_ROWS[span.record.resolution],
  );
  return planFits(dataset, entry, spansOf(dataset, years), later, seed);
}

/** A model is saved only where some fit succeeded, and none failed. */
function requireFits(ended: readonly EndedJob[], problems: readonly Problem[]): void {
  const failure = problems.find(({ kind }) => kind === 'failed');
  if (failure) {
    const { model, station, reason } = failure;
    const text = say`${model} at ${station}: ${reason}. Nothing was saved; ${use('select')} can leave a station out.`;
    throw new RunError(fault('fit-failed', text, { place: { model, station } }), { cause: failure.stack });
  }
  if (ended.some(({ outcome }) => outcome.status === 'done')) return;
  throw new InputError(
    fault(
      'model-not-fitted',
      say`the model cannot be fitted. ${joined(problemNotes(problems))} Choose another model, or give it more data.`,
    ),
  );
}

/** `folds` are its validation jobs. */
function savedFit(
  { job, outcome }: EndedJob,
  folds: readonly EndedJob[],
  store: TaskStore,
  indices: SavedFeatureIndices,
): SavedFit[] {
  if (outcome.status !== 'done') return [];
  const { settings, coefficients, details, trainingRows = 0, state = null } = outcome;
  const { model } = job.entry;
  const { ranges, months, periods } = trainingCoverage(job.train, requiredInputs(model, settings.inputs));
  const heldOut = heldOutErrors(folds, store);
  // Where most folds could not be fitted, the others do not speak for the record.
  const trusted = heldOut && heldOut.validation.rows >= trainingRows / 2 ? heldOut : undefined;
  return [
    {
      ...{ station: job.station, settings, coefficients, details },
      training: {
        years: describeYears(trainingYears(job.train)),
        rows: trainingRows,
        ranges: has(model, 'fixed') ? {} : ranges,
        months,
        periods,
      },
      validation: trusted?.validation,
      calibration: trusted?.calibration,
      ...indices,
      state,
    },
  ];
}

async function fitAndValidate(
  platform: Platform,
  { toolbox }: Prepared,
  { jobs: placed, problems }: Plan,
  seed: number,
  options: FitOptions,
): Promise<Pick<SavedModel, 'fits'> & SavedFeatureStates> {
  const [jobs, store] = [placed.map(({ job }) => job), new TaskStore()];
  const runner = runnerFor(platform, jobs, toolbox, store, options);
  try {
    const ended = await runner.runPlaced(placed);
    requireFits(ended, [...problems, ...problemsOf(ended)]);
    const folds = await runner.runPlaced(
      ended.flatMap(({ place, job, outcome }) =>
        (outcome.status === 'done' ? foldJobs(job, outcome, seed) : []).map((fold) => ({ place, job: fold })),
      ),
    );
    [...edgeNotes(ended), ...cautionNotes(folds)].forEach(notifier(options.onNote));
    const failedFolds = problemsOf(folds).filter(({ kind }) => kind === 'failed');
    const inValidation = failedFolds.map((problem) => ({
      ...problem,
      reason: `in a validation fold, ${problem.reason}`,
    }));
    reportProblems([...problems, ...problemsOf(ended), ...inValidation], options);
    const { states, indicesOf } = saveFeatures(jobs.map(({ features }) => features));
    return {
      ...states,
      fits: ended.flatMap((one) =>
        savedFit(
          one,
          folds.filter(({ place }) => place === one.place),
          store,
          indicesOf(one.job.features),
        ),
      ),
    };
  } finally {
    await runner.close();
  }
}

/** Fits one model, validates it on its training years, and returns it as plain data for `predict` and `fill`. */
export function fit(platform: Platform, source: string | Experiment, options: FitOptions): Promise<SavedModel> {
  return withExperiment(platform, source, async (experiment, folder) => {
    if (options.out !== undefined) checkModelPath(platform, options.out);
    const models = experiment.models ?? [options.model];
    const prepared = await prepare(platform, { ...experiment, models }, folder, options.dataDir);
    const [seed, { qc = true }, notify] = [options.seed ?? experiment.seed ?? 1, experiment, notifier(options.onNote)];
    const entry = chosenEntry(prepared, options);
    [...prepared.loaded.diagnostics, ...findingNotes(prepared.findings)].forEach(notify);
    const planned = plan(prepared, entry, seed, options);
    planNotes(planned).forEach(notify);
    const { fits, ...states } = await fitAndValidate(platform, prepared, planned, seed, options);
    const [{ resolution, geometry }] = prepared.dataset;
    const variables = ['radiation', ...variablesIn(fits.flatMap(({ settings }) => settings.inputs))];
    const saved: SavedModel = {
      ...{ format: MODEL_FORMAT, version: MODEL_VERSION, heliobench: VERSION, label: entry.label, model: entry.spec },
      ...{ resolution, geometry, qc, clip: entry.clip, simulated: prepared.loaded.simulated },
      units: Object.fromEntries(variables.map((name) => [name, inputInfo(name)?.unit ?? ''])),
      stations: prepared.dataset.map(({ station }) => station),
      ...states,
      fits,
    };
    if (options.out !== undefined) platform.writeFile(options.out, modelFile(saved));
    return saved;
  });
}
