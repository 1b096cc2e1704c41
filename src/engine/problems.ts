import { type Diagnostic, fault, info, warning } from '../common/diagnostics/diagnostic.js';
import { listed } from '../common/wording.js';
import { ALL } from '../evaluation/ranking.js';
import { mergedCautions } from '../models/cautions.js';
import type { Job } from './job.js';
import type { JobOutcome } from './run-job.js';

/** Which fit something belongs to. `station` is ALL for a pooled one. */
export interface FitPlace {
  readonly model: string;
  readonly split: string;
  readonly fold: string;
  readonly station: string;
}

export interface Problem extends FitPlace {
  readonly kind: 'skipped' | 'failed';
  /** What happened, such as `missing-input`. Older results and failures lack it. */
  readonly code?: string;
  /** The input that it is about. */
  readonly variable?: string;
  /** Lower case, without a full stop: `no sunshine`. */
  readonly reason: string;
  /** The stack trace of a failure. */
  readonly stack?: string;
}

export interface ProblemGroup extends Pick<Problem, 'kind' | 'reason'> {
  readonly models: readonly string[];
  readonly stations: readonly string[];
}

/** Problems with one cause, gathered: first the stations of each model, then the models with the same stations. */
export function groupProblems(problems: readonly Problem[]): ProblemGroup[] {
  const byModel = new Map<string, { problem: Problem; stations: Set<string> }>();
  for (const problem of problems) {
    const key = JSON.stringify([problem.kind, problem.reason, problem.model]);
    const stations = byModel.get(key)?.stations ?? new Set<string>();
    byModel.set(key, { problem, stations: stations.add(problem.station) });
  }
  const groups = new Map<string, ProblemGroup>();
  for (const { problem, stations } of byModel.values()) {
    const { kind, reason, model } = problem;
    const key = JSON.stringify([kind, reason, ...stations]);
    groups.set(key, { kind, reason, stations: [...stations], models: [...(groups.get(key)?.models ?? []), model] });
  }
  return [...groups.values()].sort((a, b) => Number(b.kind === 'failed') - Number(a.kind === 'failed'));
}

function describeGroup({ kind, models, stations, reason }: ProblemGroup): Diagnostic {
  const text = `${listed(models, 6)}${stations[0] === ALL ? '' : ` at ${listed(stations, 6)}`}: ${reason}.`;
  const facts = { place: models.length === 1 ? { model: models[0] } : {}, values: { models, stations, reason } };
  return kind === 'failed'
    ? fault('fit-failed', `Failed: ${text}`, facts)
    : warning('fit-skipped', `Skipped: ${text}`, facts);
}

const MOST_LINES = 12;

/** One diagnostic for each cause, failures first. */
export function problemNotes(problems: readonly Problem[]): Diagnostic[] {
  const notes = groupProblems(problems).map(describeGroup);
  const count = notes.length - MOST_LINES;
  const more = count > 0 ? [info('more-problems', `There are ${count} more such causes.`, { values: { count } })] : [];
  return [...notes.slice(0, MOST_LINES), ...more];
}

/** A job that has ended, in whatever way. */
export interface EndedJob {
  readonly place: FitPlace;
  readonly job: Job;
  readonly outcome: JobOutcome;
}

export function problemsOf(ended: readonly EndedJob[]): Problem[] {
  return ended.flatMap(({ place, outcome }) =>
    outcome.status === 'done'
      ? []
      : [{ ...place, kind: outcome.status, code: outcome.code, reason: outcome.reason, stack: outcome.stack }],
  );
}

const MOST_CAUTIONS = 8;

/** What the models say of their own estimates, each thing once. */
export function cautionNotes(ended: readonly EndedJob[]): Diagnostic[] {
  const all = mergedCautions(ended.flatMap(({ outcome }) => (outcome.status === 'done' && outcome.cautions) || []));
  const count = all.length - MOST_CAUTIONS;
  const more =
    count > 0 ? [warning('more-cautions', `There are ${count} more such cautions.`, { values: { count } })] : [];
  return [...all.slice(0, MOST_CAUTIONS), ...more];
}
