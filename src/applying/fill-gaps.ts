import type { StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { completeRows, expressionColumn, pick, rowsOf, trainingRowsOf } from '../data/rows.js';
import { type Job, makeJob } from '../engine/job.js';
import { obstacle } from '../engine/plan.js';
import { cautionsOf, type EndedJob, type FitPlace, type Problem, problemsOf } from '../engine/problems.js';
import type { Runner } from '../engine/runner.js';
import type { TaskStore } from '../engine/store.js';
import { type EstimatedRows, estimatesOf, type HeldOut, heldOutErrors } from '../engine/validation.js';
import { measuredRowsIn, type Span, spanOfRows, wholeSpan } from '../evaluation/periods.js';
import { ALL } from '../evaluation/ranking.js';
import { isComputed } from '../features/providers.js';
import { measuredBehind, requiredInputs, variablesIn } from '../models/inputs.js';
import { has } from '../models/model.js';
import { withDefaults } from '../models/parameters.js';
import { indicesWhere } from '../numeric/random.js';
import type { FillModel } from '../results/fill-summary.js';
import { type Candidate, candidatesFor, type FillChoices, usualError } from './choose-fill-models.js';
import { yearsAway } from './drift.js';
import { distanceFacts, type UnfilledRows } from './fill-notes.js';
import type { Filling } from './filling.js';
import { type HalfWidths, ownWidths, validatedWidths } from './intervals.js';
import {
  inSeenSeason,
  suitsAnyRow,
  type TrainingCoverage,
  trainingCoverage,
  withinCoverage,
} from './training-coverage.js';
import { type Training, type TrainingGroup, trainingGroups } from './training-groups.js';

const SEED = 1;
const ROWS_IN_A_YEAR = { daily: 365, monthly: 12 } as const;
/** A fit without a prior needs so many training rows. */
const FEWEST_ROWS = { daily: 30, monthly: 10 } as const;
/** The usual error of a model's inputs counts as so many validated rows. */
const PRIOR_ROWS = { daily: 30, monthly: 4 } as const;

/** A candidate of a group, with the job that validates it. */
interface Trial {
  readonly group: TrainingGroup;
  readonly candidate: Candidate;
  readonly place: FitPlace;
  readonly job: Job;
}

interface Ranked extends Trial, EndedJob {
  readonly heldOut?: HeldOut;
  readonly coverage: Required<TrainingCoverage>;
  /** Its RMSE as a share of the mean radiation. */
  readonly expected: number;
}

/** The fit of a candidate on all rows, and the gaps of each of the group's stations that it is to fill. */
interface Assignment extends Pick<EndedJob, 'place' | 'job'> {
  readonly ranked: Ranked;
}

export interface FillReport {
  readonly problems: readonly Problem[];
  readonly cautions: readonly string[];
  readonly unfilled: readonly UnfilledRows[];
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

const stationOf = ({ fillings }: TrainingGroup): string => (fillings.length > 1 ? ALL : fillings[0].record.station.id);
const isFailure = ({ kind }: Problem): boolean => kind === 'failed';

function trialOf(group: TrainingGroup, candidate: Candidate): Trial {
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
  const job = makeJob({ entry, station, train, test: test.map(usable), foreseen, surroundings, seed: SEED });
  return { group, candidate, job, place: { model: entry.label, split: 'fill', fold: 'validation', station } };
}

function rank(trial: Trial & EndedJob, store: TaskStore, { registry }: FillChoices): Ranked {
  const { group, job } = trial;
  const heldOut = heldOutErrors([trial], store);
  const [rows, prior] = [heldOut?.validation.rows ?? 0, PRIOR_ROWS[group.fillings[0].record.resolution]];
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
function fillableBy(ranked: Ranked, record: StationRecord, gaps: Int32Array): Int32Array {
  const [{ job, coverage }, rows] = [ranked, rowsWithInputs(ranked, record, gaps)];
  if (suitsAnyRow(job.entry.model)) return rows;
  return coverage.rows >= FEWEST_ROWS[record.resolution]
    ? rows.filter(withinCoverage(coverage, record))
    : new Int32Array();
}

/** Gives each open gap of a group to the best of these candidates that can fill it. */
function assign(group: TrainingGroup, candidates: readonly Ranked[]): Assignment[] {
  const open = group.fillings.map(({ gaps }) => gaps);
  return candidates.flatMap((ranked) => {
    const rows = group.fillings.map(({ record }, at) => fillableBy(ranked, record, open[at]));
    if (rows.every(({ length }) => length === 0)) return [];
    for (const [at, taken] of rows.map((some) => new Set(some)).entries())
      open[at] = open[at].filter((row) => !taken.has(row));
    const { entry, station, settings } = ranked.job;
    const job = makeJob({
      ...{ entry: { ...entry, inputs: settings.inputs }, station, seed: SEED, isApplied: true },
      train: has(entry.model, 'fixed') ? [] : group.whole.spans,
      test: group.fillings.map(({ record }, at) => spanOfRows(record, rows[at])),
      surroundings: group.whole.surroundings,
    });
    return [{ ranked, job, place: { ...ranked.place, fold: 'final' } }];
  });
}

function describeModel(
  { group, candidate, job, heldOut, coverage }: Ranked,
  filled: EstimatedRows,
  years: Float64Array,
): Omit<FillModel, 'rows'> {
  const [{ entry, settings }, { record, rows }] = [job, filled];
  const hasValues = (name: string): boolean => rows.some((row) => !Number.isNaN(variable(record, name)[row]));
  const inputs = [...measuredBehind(settings.inputs).filter(hasValues), ...candidate.providers.map(({ id }) => id)];
  const where = has(entry.model, 'fixed') ? 'the measured rows' : group.validatedOn;
  const seasons = rows.every(inSeenSeason(coverage, record)) ? '' : ', which lack some of the filled seasons';
  const validation = heldOut && { ...heldOut.validation, on: where + seasons };
  return { label: entry.label, inputs, validation, distant: distanceFacts(validation, filled.estimated, years) };
}

/** Why a model that nothing rules out did not fill these rows. `candidates` are its own. */
function whyUnfilled(candidates: readonly Ranked[], canFit: boolean, record: StationRecord, rows: Int32Array): string {
  if (!canFit) return 'there is no measured radiation to fit it to';
  if (candidates.some((one) => fillableBy(one, record, rows).length > 0))
    return 'another model has a lower validated error, or it is undefined there';
  const complete = candidates.filter((one) => rowsWithInputs(one, record, rows).length > 0);
  if (complete.length === 0) return 'its inputs are missing there';
  return complete.some(({ coverage }) => coverage.rows >= FEWEST_ROWS[record.resolution])
    ? 'its training rows lack those seasons, or inputs of that size'
    : `it needs ${FEWEST_ROWS[record.resolution]} rows with both radiation and its inputs`;
}

/** Validates the candidates of each station, and lets the best fill each gap. */
export class GapFiller {
  private readonly groups: readonly TrainingGroup[];
  private readonly trials: readonly Trial[];

  constructor(
    fillings: readonly Filling[],
    private readonly choices: FillChoices,
  ) {
    const { registry, named } = choices;
    const models = named?.map(({ model }) => model) ?? [registry.filler('default')];
    this.groups = trainingGroups(
      fillings,
      models.some((model) => has(model, 'has-prior')),
    );
    this.trials = this.groups.flatMap((group) => candidatesFor(group, choices).map((one) => trialOf(group, one)));
  }

  /** The first jobs, by which the amount of work can be judged. */
  get jobs(): Job[] {
    return this.trials.map(({ job }) => job);
  }

  async fill(runner: Runner, store: TaskStore): Promise<FillReport> {
    const tried = await runner.runPlaced(this.trials);
    const waiting = new Map<TrainingGroup, Ranked[]>();
    for (const trial of tried.filter(({ outcome }) => outcome.status !== 'failed'))
      waiting.set(trial.group, [...(waiting.get(trial.group) ?? []), rank(trial, store, this.choices)]);
    for (const candidates of waiting.values())
      candidates.sort((a, b) => a.candidate.tier - b.candidate.tier || a.expected - b.expected);
    const finished: (Assignment & EndedJob)[] = [];
    // A fit may be skipped, or a formula undefined on some rows. The next candidates then get another turn.
    for (let isOpen = true; isOpen; ) {
      const used = new Set(finished.map(({ ranked }) => ranked));
      const unused = (candidates: readonly Ranked[]): Ranked[] => candidates.filter((one) => !used.has(one));
      const ended = await runner.runPlaced(
        [...waiting].flatMap(([group, candidates]) => assign(group, unused(candidates))),
      );
      for (const one of ended) await this.apply(one, store);
      finished.push(...ended);
      isOpen = ended.length > 0;
    }
    const problems = [...problemsOf(tried).filter(isFailure), ...problemsOf(finished)];
    return {
      problems: problems.filter(
        (problem) => isFailure(problem) || this.choices.named?.some(({ label }) => label === problem.model),
      ),
      cautions: cautionsOf([...finished, ...finished.map(({ ranked }) => ranked)]),
      unfilled: this.unfilledByNamed([...waiting.values()].flat(), problems),
    };
  }

  private async apply(ended: Assignment & EndedJob, store: TaskStore): Promise<void> {
    const { ranked, job } = ended;
    const { group, heldOut, coverage } = ranked;
    const isFixed = has(job.entry.model, 'fixed');
    const isValidated = heldOut && (isFixed ? group.fillings.length === 1 : group.hasErrorsLikeGaps);
    const isFittedHere = !isFixed && group.whole.spans.length === 1;
    for (const [at, { record, rows, estimated }] of estimatesOf(ended, store).entries()) {
      const known = indicesWhere(rows.length, (index) => !Number.isNaN(estimated[index]));
      if (known.length === 0) continue;
      const filled = { record, rows: known.map((index) => rows[index]), estimated: pick(estimated, known) };
      const [years, fallback] = [yearsAway(coverage.periods, filled), await this.pretrainedWidths(job, filled)];
      const fittedYears = isFittedHere ? coverage.rows / ROWS_IN_A_YEAR[record.resolution] : 0;
      const validated = { isSeen: inSeenSeason(coverage, record), yearsAway: years, fittedYears };
      const widths = isValidated ? validatedWidths({ heldOut, ...validated }, filled, fallback) : fallback;
      group.fillings[at].take(filled.rows, filled.estimated, describeModel(ranked, filled, years), widths);
    }
  }

  /** The intervals of the pretrained model with the same inputs, for where validation gives none. */
  private async pretrainedWidths({ entry, settings }: Job, filled: EstimatedRows): Promise<HalfWidths> {
    const isOwn = has(entry.model, 'pretrained');
    const model = isOwn ? entry.model : this.choices.registry.filler('general');
    const inputs = isOwn ? settings.inputs : measuredBehind(settings.inputs);
    const noRows = trainingRowsOf([{ record: filled.record, rows: new Int32Array() }]);
    const fitted = await model.fit(noRows, { ...settings, inputs, params: withDefaults(model, {}) });
    return (level, averaging) => ownWidths(fitted, rowsOf([filled]), filled.estimated)(level, averaging);
  }

  /** For each model that the user named: the gaps that none of those filled, or all gaps where it filled none. */
  private unfilledByNamed(ranked: readonly Ranked[], problems: readonly Problem[]): UnfilledRows[] {
    const { named = [] } = this.choices;
    const labels = named.map(({ label }) => label);
    return named.flatMap((entry) =>
      this.groups.flatMap((group) => {
        const own = ranked.filter((one) => one.group === group && one.job.entry.label === entry.label);
        const isOwn = ({ model, station }: Problem): boolean => model === entry.label && station === stationOf(group);
        return group.fillings.flatMap((filling) => {
          const isUnused = !filling.models.some(({ label }) => label === entry.label);
          const others = filling.rowsFilledBy((label) => isUnused || !labels.includes(label));
          const [{ record }, rows] = [filling, Int32Array.from([...others, ...filling.gaps]).sort()];
          if (rows.length === 0) return [];
          const reason =
            obstacle(entry, spanOfRows(record, rows)) ??
            problems.find(isOwn)?.reason ??
            whyUnfilled(own, group.whole.spans.length > 0 || has(entry.model, 'fixed'), record, rows);
          return [{ model: entry.label, record, rows: rows.length, isUnused, reason }];
        });
      }),
    );
  }
}
