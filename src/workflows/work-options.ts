import { fault, notifier, type OnNote } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import type { Job } from '../engine/job.js';
import { type Problem, problemNotes } from '../engine/problems.js';
import { jobSeconds } from '../engine/run-job.js';
import { type Progress, Runner } from '../engine/runner.js';
import type { TaskStore } from '../engine/store.js';
import type { Executor } from '../engine/task.js';
import type { Toolbox } from '../engine/toolbox.js';
import { sum } from '../numeric/vector.js';
import type { Platform, RemoteOptions } from './platform.js';

/** What every function that fits models accepts. */
export interface WorkOptions {
  /** Threads to use. The default is one per core. */
  readonly workers?: number;
  /** Is told, in plain sentences and as data, what was inferred, chosen or limited. */
  readonly onNote?: OnNote;
  /** Is given the fits that failed or were skipped. Without it, they are described to `onNote`. */
  readonly onProblems?: (problems: readonly Problem[]) => void;
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the work. What is finished stays in the results folder. */
  readonly signal?: AbortSignal;
}

/** With fewer jobs, sending and storing each task alone costs nothing that one would notice. */
const JOBS_TO_JOIN = 200;

/** A runner for these jobs, on this machine or through Redis. The caller closes it. */
export function runnerFor(
  platform: Platform,
  jobs: readonly Job[],
  toolbox: Toolbox,
  store: TaskStore,
  options: WorkOptions & RemoteOptions,
): Runner {
  const { workers = platform.cores, onProgress, signal } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(fault('bad-value', `workers is ${workers}. Give a whole number from 1.`));
  const hasTimeouts = jobs.some(({ entry }) => entry.timeout !== undefined);
  const isOneTask = jobs.length === 1 && !jobs[0].search;
  const openExecutor = (): Promise<Executor> =>
    platform.openExecutor(toolbox, { ...options, workers, hasTimeouts, isOneTask, seconds: sum(jobs.map(jobSeconds)) });
  const joinsTasks = jobs.length >= JOBS_TO_JOIN && options.redis === undefined;
  return new Runner({ joinsTasks, toolbox, store, hash: platform.hash, openExecutor, onProgress, signal });
}

/** The one way in which failed and skipped fits reach the caller. */
export function reportProblems(problems: readonly Problem[], { onProblems, onNote }: WorkOptions): void {
  if (onProblems) onProblems(problems);
  else problemNotes(problems).forEach(notifier(onNote));
}
