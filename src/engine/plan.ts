import { type Diagnostic, info, warning } from '../common/diagnostics/diagnostic.js';
import { messageOf, stackOf } from '../common/errors.js';
import { listed } from '../common/wording.js';
import { type CheckedEntry, providersOf } from '../config/entries.js';
import type { Dataset, StationRecord } from '../data/dataset.js';
import { expectPooledRows } from '../data/derived.js';
import { hasRadiation, type Span } from '../evaluation/periods.js';
import { ALL } from '../evaluation/ranking.js';
import type { Fold, Split } from '../evaluation/splits.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { Surroundings } from '../features/surroundings.js';
import { has } from '../models/model.js';
import { sum } from '../numeric/vector.js';
import { shortage } from './availability.js';
import { withExplanations } from './explanation-sizes.js';
import { type Job, type JobRequest, makeJob } from './job.js';
import { NO_RADIATION, obstacle, tooFlexible, trainingObstacle } from './obstacles.js';
import type { FitPlace, Problem } from './problems.js';

export interface PlacedJob {
  readonly place: FitPlace;
  readonly job: Job;
  /** The spans of the fold that `job.test` stands for, in its order. */
  readonly tested: readonly Span[];
  /** From 2, for the same fit with a further seed. */
  readonly repeat?: number;
}

export interface Plan {
  readonly entries: readonly CheckedEntry[];
  /** Station by station, so that a station's derived columns are made once. */
  readonly jobs: readonly PlacedJob[];
  readonly problems: readonly Problem[];
  readonly notes: readonly Diagnostic[];
}

export interface PlanOptions {
  readonly seed: number;
  /** How many seeds a model that uses random numbers gets. They count up from `seed`. */
  readonly repeats?: number;
  /** The fits also find Shapley values. */
  readonly explain?: boolean;
  /** The user named no models, so those that the data does not suit are left out. */
  readonly everyModel: boolean;
}

class Planner {
  readonly jobs: PlacedJob[] = [];
  readonly problems: Problem[] = [];
  /** For the test span of a fold, what its whole split tests at that station. */
  private readonly wholeTests = new Map<Span, Span>();
  private readonly providerObstacles = new Map<string, Diagnostic | undefined>();

  constructor(
    private readonly dataset: Dataset,
    private readonly options: PlanOptions,
  ) {}

  /** Whether an input is too rare is judged over the whole split, since a skipped fold is lost to all models. */
  joinTests(folds: readonly Fold[]): void {
    const spansAt = new Map<StationRecord, Span[]>();
    for (const span of folds.flatMap(({ test }) => test))
      spansAt.set(span.record, [...(spansAt.get(span.record) ?? []), span]);
    for (const [record, spans] of spansAt) {
      const whole = { record, periods: spans.flatMap(({ periods }) => periods).sort(([a], [b]) => a - b) };
      for (const span of spans) this.wholeTests.set(span, spans.length > 1 ? whole : span);
    }
  }

  private wholeTestOf(span: Span): Span {
    return this.wholeTests.get(span) ?? span;
  }

  /** Why the model cannot be used at this station; undefined where it can. */
  private unsuited(entry: CheckedEntry, span: Span, needsMost: boolean): Diagnostic | undefined {
    const isPooled = entry.scope === 'pooled';
    for (const provider of providersOf(entry)) {
      const key = JSON.stringify([provider.id, span.record.station.id, isPooled]);
      if (!this.providerObstacles.has(key))
        this.providerObstacles.set(key, provider.obstacle?.(span.record, this.dataset, isPooled));
      if (this.providerObstacles.get(key)) return this.providerObstacles.get(key);
    }
    return obstacle(entry, span, needsMost);
  }

  private skip(place: FitPlace, cause: Diagnostic | undefined): boolean {
    if (cause)
      this.problems.push({
        ...place,
        kind: 'skipped',
        code: cause.code,
        variable: cause.place.variable,
        reason: cause.message,
      });
    return Boolean(cause);
  }

  /** The test spans that have the inputs which a pooled model chose. The other models there must not lose rows to it. */
  private spansWithInputs(
    place: FitPlace,
    { entry, settings: { inputs } }: Job,
    test: readonly Span[],
  ): readonly Span[] {
    if (place.station !== ALL || entry.inputs || has(entry.model, 'tolerates-gaps')) return test;
    return test.filter((span) => {
      const lack = shortage(this.wholeTestOf(span), inputs, true) ?? shortage(span, inputs, false);
      return !this.skip({ ...place, station: span.record.station.id }, lack);
    });
  }

  private push(place: FitPlace, request: Omit<JobRequest, 'seed' | 'station' | 'resolution'>): void {
    if (request.train.length > 1) expectPooledRows();
    const { seed, repeats = 1, everyModel } = this.options;
    if (this.skip(place, tooFlexible(request.entry, request.train, !everyModel))) return;
    try {
      const whole = { ...request, station: place.station, resolution: this.dataset[0].resolution, seed };
      const first = makeJob(whole);
      const tested = this.spansWithInputs(place, first, request.test);
      const test =
        tested.length === first.test.length
          ? first.test
          : first.test.filter((_, at) => tested.includes(request.test[at]));
      this.jobs.push({ place, job: { ...first, test }, tested });
      for (let repeat = 2; repeat <= repeats && has(request.entry.model, 'random'); repeat++) {
        const job = makeJob({ ...whole, seed: seed + repeat - 1, purpose: undefined });
        this.jobs.push({ place, job: { ...job, test }, tested, repeat });
      }
    } catch (error) {
      this.problems.push({ ...place, kind: 'failed', reason: messageOf(error), stack: stackOf(error) });
    }
  }

  /** Plans the tests of these entries on one fold. */
  addTests(entries: readonly CheckedEntry[], split: Split, fold: Fold): void {
    const [trained, tested] = [fold.train.filter(hasRadiation), fold.test.filter(hasRadiation)];
    const unseen = split.acrossStations ? fold.test.map(({ record }) => record) : undefined;
    const surroundings = new Surroundings(this.dataset, trained, unseen);
    const placeOf = (entry: CheckedEntry, station: string): FitPlace => ({
      model: entry.label,
      split: split.name,
      fold: fold.name,
      station,
    });
    const isSuited = (entry: CheckedEntry, span: Span): boolean =>
      !this.skip(
        placeOf(entry, span.record.station.id),
        this.unsuited(entry, this.wholeTestOf(span), this.options.everyModel) ?? obstacle(entry, span),
      );
    const isPooled = (entry: CheckedEntry): boolean => split.acrossStations || entry.scope === 'pooled';
    for (const entry of entries.filter(isPooled)) {
      const test = tested.filter((span) => isSuited(entry, span));
      if (test.length > 0)
        this.push(placeOf(entry, ALL), { entry, train: trained, test, surroundings, purpose: 'report' });
    }
    const trainingAt = new Map(fold.train.map((span) => [span.record, span]));
    for (const span of tested) {
      // All models share these lists, and with them what is cached for a list.
      const [train, test] = [[trainingAt.get(span.record) ?? { record: span.record, periods: [] }], [span]];
      for (const entry of entries.filter((one) => !isPooled(one) && isSuited(one, span))) {
        const place = placeOf(entry, span.record.station.id);
        if (!this.skip(place, trainingObstacle(entry, train[0])))
          this.push(place, { entry, train, test, surroundings, purpose: 'report' });
      }
    }
  }

  /** Plans the fits to be saved. `later` has, for each training span, the rows that follow it. */
  addFits(entry: CheckedEntry, spans: readonly Span[], later: readonly Span[]): void {
    const placeOf = (station: string): FitPlace => ({ model: entry.label, split: 'fit', fold: '1', station });
    const [surroundings, isFixed] = [new Surroundings(this.dataset, spans), has(entry.model, 'fixed')];
    const isUsable = (span: Span): boolean => {
      const reason = hasRadiation(span) ? this.unsuited(entry, span, false) : NO_RADIATION;
      return isFixed ? !reason : !this.skip(placeOf(span.record.station.id), reason);
    };
    const usable = spans.filter(isUsable);
    const isPooled = entry.scope === 'pooled' || isFixed;
    for (const train of isPooled ? [usable] : usable.map((span) => [span])) {
      if (train.length === 0 && !isFixed) continue;
      const foreseen = isFixed ? [] : later.filter(({ record }) => train.some((span) => span.record === record));
      const station = isPooled ? ALL : train[0].record.station.id;
      this.push(placeOf(station), { entry, train, test: [], foreseen, surroundings, purpose: 'model-file' });
    }
  }
}

function leftOutNotes(problems: readonly Problem[]): Diagnostic[] {
  // Few users have such a series, and those who have none need no reminder in every run.
  const lacksSeries = ({ code, variable }: Problem): boolean =>
    code === 'missing-input' && SERIES_PROVIDERS.some(({ id }) => id === variable);
  const labels = new Map<string, string[]>();
  for (const problem of new Map(problems.map((one) => [one.model, one])).values())
    if (!lacksSeries(problem)) labels.set(problem.reason, [...(labels.get(problem.reason) ?? []), problem.model]);
  return [...labels].map(([reason, models]) =>
    info('models-left-out', `Left out (${reason}): ${listed(models, 6)}.`, { values: { models, reason } }),
  );
}

function untestedNotes(dataset: Dataset, splits: readonly Split[]): Diagnostic[] {
  return splits.flatMap(({ name, folds }) => {
    const spans = folds.flatMap((fold) => fold.test);
    const [named, tested] = [spans, spans.filter(hasRadiation)].map(
      (some) => new Set(some.map(({ record }) => record)),
    );
    const ids = dataset.filter((record) => named.has(record) && !tested.has(record)).map(({ station }) => station.id);
    const where = splits.length > 1 ? ` of the split "${name}"` : '';
    return ids.length > 0
      ? [
          warning(
            'stations-not-tested',
            `These stations are not tested, because they have no measured radiation in the test years${where}: ${listed(ids)}.`,
            { values: { stations: ids } },
          ),
        ]
      : [];
  });
}

/** What the providers of these entries say before so many folds are fitted. They may refuse. */
function providerNotes(dataset: Dataset, entries: readonly CheckedEntry[], folds: number): Diagnostic[] {
  return [...new Set(entries.flatMap(providersOf))].flatMap((provider) => provider.review?.(dataset, folds) ?? []);
}

/** Every fit of an experiment, and those that cannot be made. */
export function makePlan(
  dataset: Dataset,
  entries: readonly CheckedEntry[],
  splits: readonly Split[],
  options: PlanOptions,
): Plan {
  const fromProviders = providerNotes(dataset, entries, sum(splits.map(({ folds }) => folds.length)));
  const planner = new Planner(dataset, options);
  for (const split of splits) {
    const joinsStations = (entry: CheckedEntry): boolean =>
      Boolean(split.pooledFolds) && (entry.scope === 'pooled' || providersOf(entry).length > 0);
    const own = entries.map((entry) => {
      const inputs = entry.inputsBySplit?.get(split.name);
      return inputs ? { ...entry, inputs } : entry;
    });
    const [joining, separate] = [own.filter(joinsStations), own.filter((entry) => !joinsStations(entry))];
    for (const folds of [split.folds, split.pooledFolds ?? []]) planner.joinTests(folds);
    for (const fold of split.folds) planner.addTests(separate, split, fold);
    for (const fold of joining.length > 0 ? (split.pooledFolds ?? []) : []) planner.addTests(joining, split, fold);
  }
  const { jobs, problems } = planner;
  const failed = problems.filter(({ kind }) => kind === 'failed');
  const running = new Set([...jobs.map(({ place }) => place), ...failed].map(({ model }) => model));
  const isKept = (label: string): boolean => !options.everyModel || running.has(label);
  return {
    entries: entries.filter(({ label }) => isKept(label)),
    jobs: options.explain ? withExplanations(jobs) : jobs,
    problems: problems.filter(({ model }) => isKept(model)),
    notes: [
      ...untestedNotes(dataset, splits),
      ...leftOutNotes(problems.filter(({ model }) => !isKept(model))),
      ...fromProviders,
    ],
  };
}

/** The fits of one model that are to be saved: one for each station, or one for all. */
export function planFits(
  dataset: Dataset,
  entry: CheckedEntry,
  spans: readonly Span[],
  later: readonly Span[],
  seed: number,
): Plan {
  const planner = new Planner(dataset, { seed, everyModel: false });
  planner.addFits(entry, spans, later);
  return {
    entries: [entry],
    jobs: planner.jobs,
    problems: planner.problems,
    notes: providerNotes(dataset, [entry], 1),
  };
}
