import type { Resolution, StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { completeRows, expressionColumn } from '../data/rows.js';
import { type Job, makeJob } from '../engine/job.js';
import type { EndedJob, FitPlace } from '../engine/problems.js';
import type { TaskStore } from '../engine/store.js';
import { type HeldOut, heldOutErrors } from '../engine/validation.js';
import { measuredRowsIn, type Span, spanOfRows, wholeSpan } from '../evaluation/periods.js';
import { ALL } from '../evaluation/ranking.js';
import { isComputed } from '../features/providers.js';
import { requiredInputs, variablesIn } from '../models/inputs.js';
import { has } from '../models/model.js';
import { type Candidate, type FillChoices, usualError } from './choose-fill-models.js';
import { suitsAnyRow, type TrainingCoverage, trainingCoverage, withinCoverage } from './training-coverage.js';
import type { Training, TrainingGroup } from './training-groups.js';

export const SEED = 1;
/** A fit without a prior needs so many training rows. */
const FEWEST_ROWS = { daily: 30, monthly: 10 } as const;
/** The usual error of a model's inputs counts as so many validated rows. */
const PRIOR_ROWS = { daily: 30, monthly: 4 } as const;

/** A candidate of a group, with the job that validates it. */
export interface Trial {
  readonly group: TrainingGroup;
  readonly candidate: Candidate;
  readonly place: FitPlace;
  readonly job: Job;
}

export interface Ranked extends Trial, EndedJob {
  readonly heldOut?: HeldOut;
  readonly coverage: Required<TrainingCoverage>;
  /** Its RMSE as a share of the mean radiation. */
  readonly expected: number;
}

/** Those of these rows that have what the candidate asks of a row. */
function rowsFor(
  { group, candidate }: Pick<Trial, 'group' | 'candidate'>,
  record: StationRecord,
  rows: Int32Array,
): Int32Array {
  const { needs, providers, leastStrength } = candidate;
  const strengths = providers.flatMap((provider) => group.whole.surroundings.strength(provider, record) ?? []);
  const columns = needs.map((name) => variable(record, name));
  return completeRows(rows, columns).filter((row) => strengths.every((strength) => strength[row] >= leastStrength));
}

/** The inputs that a row must have itself: a provider's columns are there on every row. */
function ownInputs({ entry, settings }: Job): string[] {
  return requiredInputs(entry.model, settings.inputs).filter((input) => !variablesIn([input]).some(isComputed));
}

export const resolutionOf = ({ fillings }: TrainingGroup): Resolution => fillings[0].record.resolution;
export const stationOf = ({ fillings }: TrainingGroup): string =>
  fillings.length > 1 ? ALL : fillings[0].record.station.id;

export function trialOf(group: TrainingGroup, candidate: Candidate): Trial {
  const { entry } = candidate;
  const { fillings, kept, whole, heldOut } = group;
  const station = stationOf(group);
  const usable = (span: Span): Span =>
    spanOfRows(span.record, rowsFor({ group, candidate }, span.record, measuredRowsIn(span)));
  // A model that learns nothing can be validated on every measurement.
  const [train, test, surroundings]: [readonly Span[], readonly Span[], Training['surroundings']] = has(
    entry.model,
    'fixed',
  )
    ? [[], fillings.map(({ record }) => wholeSpan(record)), whole.surroundings]
    : [kept.spans, heldOut, kept.surroundings];
  const foreseen = fillings.map(({ record, gaps }) => spanOfRows(record, gaps));
  const job = makeJob({
    entry,
    station,
    resolution: resolutionOf(group),
    train,
    test: test.map(usable),
    foreseen,
    surroundings,
    seed: SEED,
  });
  return { group, candidate, job, place: { model: entry.label, split: 'fill', fold: 'validation', station } };
}

export function rank(trial: Trial & EndedJob, store: TaskStore, { registry }: FillChoices): Ranked {
  const { group, job } = trial;
  const heldOut = heldOutErrors([trial], store);
  const [rows, prior] = [heldOut?.validation.rows ?? 0, PRIOR_ROWS[resolutionOf(group)]];
  const usual = usualError(trial.candidate, job.settings.inputs, registry);
  const expected = (rows * (heldOut?.relativeError ?? 0) + prior * usual) / (rows + prior);
  const seen = has(job.entry.model, 'fixed') ? job.test : group.whole.spans;
  return { ...trial, heldOut, expected, coverage: trainingCoverage(seen, ownInputs(job)) };
}

function rowsWithInputs(trial: Trial, record: StationRecord, rows: Int32Array): Int32Array {
  const columns = ownInputs(trial.job).map((input) => expressionColumn(record, input));
  return completeRows(rowsFor(trial, record, rows), columns);
}

/** Those of these gaps that have a candidate's inputs, and are like its training rows. */
export function fillableBy(ranked: Ranked, record: StationRecord, gaps: Int32Array): Int32Array {
  const [{ job, coverage }, rows] = [ranked, rowsWithInputs(ranked, record, gaps)];
  if (suitsAnyRow(job.entry.model)) return rows;
  return coverage.rows >= FEWEST_ROWS[record.resolution]
    ? rows.filter(withinCoverage(coverage, record))
    : new Int32Array();
}

/** Why a model that nothing rules out did not fill these rows. `candidates` are its own. */
export function whyUnfilled(
  candidates: readonly Ranked[],
  canFit: boolean,
  record: StationRecord,
  rows: Int32Array,
): string {
  if (!canFit) return 'there is no measured radiation to fit it to';
  if (candidates.some((one) => fillableBy(one, record, rows).length > 0))
    return 'another model has a lower validated error, or it is undefined there';
  const complete = candidates.filter((one) => rowsWithInputs(one, record, rows).length > 0);
  if (complete.length === 0) return 'its inputs are missing there';
  return complete.some(({ coverage }) => coverage.rows >= FEWEST_ROWS[record.resolution])
    ? 'its training rows lack those seasons, or inputs of that size'
    : `it needs ${FEWEST_ROWS[record.resolution]} rows with both radiation and its inputs`;
}
