import { pause } from '../common/pause.js';
import type { StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { pick } from '../data/rows.js';
import type { PlacedJob } from '../engine/plan.js';
import type { EndedJob, Problem } from '../engine/problems.js';
import type { JobOutcome } from '../engine/run-job.js';
import type { TaskStore } from '../engine/store.js';
import { Scorer, scoreRows } from '../evaluation/metrics.js';
import { rowsIn, type Span } from '../evaluation/periods.js';
import { ALL, type MetricRow } from '../evaluation/ranking.js';
import type { Score, Scores } from '../evaluation/scores.js';
import type { Split } from '../evaluation/splits.js';
import { mean } from '../numeric/vector.js';
import type { LostRows, RepeatRow } from './run-record.js';
import {
  estimatesOnRows,
  type SpanEstimates,
  type StationEstimates,
  stationEstimates,
  type TestedSpan,
} from './station-estimates.js';

export type TestedJob = PlacedJob & EndedJob;

/** A job that may still be running. */
export interface StartedJob extends PlacedJob {
  readonly outcome: Promise<JobOutcome>;
}

export interface SplitScores {
  readonly metrics: MetricRow[];
  readonly repeats: RepeatRow[];
  readonly lostRows: LostRows[];
  readonly problems: Problem[];
}

/** Where, among a job's estimates, those of one span lie. */
interface EstimateRange<Job = TestedJob> {
  readonly job: Job;
  readonly start: number;
  readonly end: number;
}

function rangesBySpan(jobs: readonly StartedJob[]): Map<Span, EstimateRange<StartedJob>[]> {
  const ranges = new Map<Span, EstimateRange<StartedJob>[]>();
  const lengths = new Map<Span, number>();
  for (const job of jobs) {
    let start = 0;
    for (const span of job.tested) {
      const length = lengths.get(span) ?? rowsIn(span).length;
      lengths.set(span, length);
      const range = { job, start, end: start + length };
      if (!ranges.get(span)?.push(range)) ranges.set(span, [range]);
      start += length;
    }
  }
  return ranges;
}

/** A station's test spans, each with the jobs that estimated it. */
type StationSpans<Job = TestedJob> = (Omit<TestedSpan, 'estimates'> & {
  readonly ranges: readonly EstimateRange<Job>[];
})[];

function spansByStation(split: Split, jobs: readonly StartedJob[]): StationSpans<StartedJob>[] {
  const ranges = rangesBySpan(jobs);
  const spansAt = new Map<StationRecord, StationSpans<StartedJob>>();
  for (const [at, { name: fold, test }] of [...split.folds, ...(split.pooledFolds ?? [])].entries()) {
    const isPooledFold = at >= split.folds.length;
    for (const span of test) {
      const own = ranges.get(span);
      if (own)
        spansAt.set(span.record, [...(spansAt.get(span.record) ?? []), { fold, span, isPooledFold, ranges: own }]);
    }
  }
  return [...spansAt.values()];
}

async function whenEnded(spans: StationSpans<StartedJob>): Promise<StationSpans> {
  const ended: StationSpans = [];
  for (const { ranges, ...tested } of spans) {
    const outcomes = await Promise.all(ranges.map(({ job }) => job.outcome));
    ended.push({
      ...tested,
      ranges: ranges.map(({ job, start, end }, at) => ({ job: { ...job, outcome: outcomes[at] }, start, end })),
    });
  }
  return ended;
}

/** The spans with the estimates of one repeat. The first has no number. */
function withEstimates(spans: StationSpans, store: TaskStore, repeat?: number): TestedSpan[] {
  return spans.map(({ ranges, ...tested }) => {
    const estimates = new Map<string, SpanEstimates>();
    for (const { job, start, end } of ranges) {
      const { outcome, place } = job;
      if (outcome.status !== 'done' || job.repeat !== repeat) continue;
      estimates.set(place.model, {
        values: store.estimates(outcome.key, start, end),
        inputs: outcome.settings.inputs,
      });
    }
    return { ...tested, estimates };
  });
}

/** The models that have estimates at a station, and failed in none of its folds. */
function labelsToScore(spans: StationSpans, labels: readonly string[]): string[] {
  const ended = spans.flatMap(({ ranges }) => ranges.map((range) => range.job)).filter(({ repeat }) => !repeat);
  const [done, failed] = ['done', 'failed'].map(
    (status) => new Set(ended.filter(({ outcome }) => outcome.status === status).map(({ place }) => place.model)),
  );
  return labels.filter((label) => done.has(label) && !failed.has(label));
}

/** One model with one seed, and its scores at each station. */
interface Series {
  readonly model: string;
  readonly repeat?: number;
  readonly stations: Map<string, Scores>;
}

/** The rows on which a station is scored. */
interface ScoredStation {
  readonly spans: StationSpans;
  readonly rows: Int32Array;
}

export interface Scoring {
  readonly labels: readonly string[];
  readonly store: TaskStore;
  /** The scores of plugins. */
  readonly added?: readonly Score[];
  /** Sees each station's scored rows, which are then let go. */
  onStation(scored: StationEstimates): void;
}

/** Adds the scores over all stations. Willmott's d needs the mean of all of them, so their rows are visited once more. */
async function addOverallScores(
  series: readonly Series[],
  stations: readonly ScoredStation[],
  { store, added }: Scoring,
): Promise<void> {
  const complete = series.filter((one) => one.stations.size > 0 && one.stations.size === stations.length);
  if (stations.length === 1) for (const one of complete) one.stations.set(ALL, [...one.stations.values()][0]);
  if (stations.length === 1 || complete.length === 0) return;
  const measuredAt = ({ spans, rows }: ScoredStation): Float64Array =>
    pick(variable(spans[0].span.record, 'radiation'), rows);
  let [count, overallMean] = [0, 0];
  for (const station of stations) {
    count += station.rows.length;
    overallMean += ((mean(measuredAt(station)) - overallMean) * station.rows.length) / count;
  }
  const scorers = complete.map(() => new Scorer(overallMean, added));
  for (const station of stations) {
    await pause();
    const [measured, spans] = [measuredAt(station), new Map<number | undefined, TestedSpan[]>()];
    for (const [at, { model, repeat }] of complete.entries()) {
      const own = spans.get(repeat) ?? withEstimates(station.spans, store, repeat);
      spans.set(repeat, own);
      scorers[at].add(measured, estimatesOnRows(own, model, station.rows));
    }
  }
  for (const [at, one] of complete.entries()) one.stations.set(ALL, scorers[at].scores());
}

function seriesOf(labels: readonly string[], jobs: readonly PlacedJob[]): Series[] {
  const repeats = new Map<string, Set<number | undefined>>(labels.map((label) => [label, new Set([undefined])]));
  for (const { place, repeat } of jobs) repeats.get(place.model)?.add(repeat);
  return [...repeats].flatMap(([model, own]) => [...own].map((repeat) => ({ model, repeat, stations: new Map() })));
}

/** Scores one split, each station as soon as its fits have ended. Further repeats are scored on the rows of the first. */
export async function scoreSplit(split: Split, jobs: readonly StartedJob[], scoring: Scoring): Promise<SplitScores> {
  const { labels, store, added } = scoring;
  const series = seriesOf(labels, jobs);
  const [lostRows, problems, stations]: [LostRows[], Problem[], ScoredStation[]] = [[], [], []];
  for (const started of spansByStation(split, jobs)) {
    const spans = await whenEnded(started);
    await pause();
    const scored = stationEstimates(withEstimates(spans, store), labelsToScore(spans, labels));
    const [{ rows, measured, lost }, station] = [scored, scored.record.station.id];
    for (const [model, reason] of scored.dropped)
      problems.push({
        model,
        split: split.name,
        fold: spans[0].fold,
        station,
        kind: 'skipped',
        code: 'no-common-rows',
        reason,
      });
    if (scored.estimates.size === 0) continue;
    stations.push({ spans, rows });
    for (const { model, repeat, stations: scores } of series) {
      const first = scored.estimates.get(model);
      const estimates = first && repeat ? estimatesOnRows(withEstimates(spans, store, repeat), model, rows) : first;
      if (estimates && !estimates.includes(Number.NaN)) scores.set(station, scoreRows(measured, estimates, added));
    }
    if (lost.lost > 0) lostRows.push({ split: split.name, station, scored: rows.length, ...lost });
    for (const part of scored.byFolds) scoring.onStation(part);
  }
  await addOverallScores(series, stations, scoring);
  const rowsOf = ({ model, stations: scores }: Series): MetricRow[] =>
    [...scores].map(([station, own]) => ({ model, split: split.name, station, ...own }));
  const repeated = new Set(series.flatMap(({ model, repeat }) => (repeat ? [model] : [])));
  return {
    metrics: series.filter(({ repeat }) => !repeat).flatMap(rowsOf),
    repeats: series
      .filter(({ model }) => repeated.has(model))
      .flatMap((one) => rowsOf(one).map((row) => ({ ...row, repeat: one.repeat ?? 1 }))),
    lostRows,
    problems,
  };
}
