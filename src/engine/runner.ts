import type { Hash } from '../common/content.js';
import { fault } from '../common/diagnostics/diagnostic.js';
import { messageOf, RunError, stackOf } from '../common/errors.js';
import { Forecast } from '../common/forecast.js';
import { pause } from '../common/pause.js';
import { ownColumns } from '../config/check-entries.js';
import type { StationRecord } from '../data/dataset.js';
import type { Span } from '../evaluation/periods.js';
import { has, type Settings } from '../models/model.js';
import type { Job } from './job.js';
import { hashedRecord } from './record-hash.js';
import { type JobAction, type JobOutcome, jobSeconds, runJob, type Submit } from './run-job.js';
import type { TaskStore } from './store.js';
import {
  decodeResult,
  type Executor,
  encodeResult,
  type FitAction,
  type HashedSpan,
  joinedResults,
  type Outcome,
  type QueuedTask,
  splitResults,
} from './task.js';
import type { Toolbox } from './toolbox.js';

export interface Progress {
  /** Fits that are finished, and all of them. */
  readonly done: number;
  readonly total: number;
  /** The share of the work that is done, 0 to 1, with each task weighed by its expected length. */
  readonly share: number;
  /** The labels of the models that are being fitted now. */
  readonly running: readonly string[];
  /** Absent until enough of the work has been timed. */
  readonly secondsLeft?: number;
}

export interface RunnerOptions {
  readonly toolbox: Toolbox;
  readonly store: TaskStore;
  readonly hash: Hash;
  /** Called when the first task is found missing from the store, so that a finished run starts no threads. */
  readonly openExecutor: () => Promise<Executor>;
  /** Short fits of formulas on the same rows may travel together. It saves time, and changes no result. */
  readonly joinsTasks?: boolean;
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
}

interface HashedSpans {
  readonly spans: readonly HashedSpan[];
  readonly records: readonly [string, StationRecord][];
  readonly hash: string;
}

interface Waiting {
  readonly label: string;
  readonly queued: QueuedTask;
  /** Tasks in a row that have the same one are sent together. */
  readonly batch?: string;
  readonly resolve: (outcome: Outcome) => void;
}

/** Shorter tasks keep the order of the plan, which keeps a station's columns warm. */
const LONG_SECONDS = 0.1;

const knownHashes = new WeakMap<readonly Span[], Map<string, HashedSpans>>();

function hashedSpans(spans: readonly Span[], columns: readonly string[], hash: Hash): HashedSpans {
  const variants = knownHashes.get(spans) ?? new Map<string, HashedSpans>();
  knownHashes.set(spans, variants);
  let found = variants.get(columns.join());
  if (!found) {
    const hashed = spans.map((span) => hashedRecord(span.record, columns, hash));
    const named = spans.map(({ periods }, index) => ({ record: hashed[index].hash, periods }));
    found = {
      spans: named,
      records: hashed.map(({ hash, record }) => [hash, record]),
      hash: hash([JSON.stringify(named)]),
    };
    variants.set(columns.join(), found);
  }
  return found;
}

/** Runs jobs as tasks: answers from the store where it can, starts long tasks first, and stores each result at once. */
export class Runner {
  readonly tasks: { total: number; reused: number } = { total: 0, reused: 0 };
  /** Ascending by length. */
  private readonly long: Waiting[] = [];
  private short: Waiting[] = [];
  private nextShort = 0;
  private readonly busy = new Set<readonly Waiting[]>();
  private executor?: Promise<Executor>;
  private isStopped = false;
  private isWaking = false;
  private forecast?: Forecast;
  private tell: () => void = () => {};
  private stop: (error: unknown) => void = () => {};

  constructor(private readonly options: RunnerOptions) {}

  private async run(
    jobs: readonly Job[],
    onEnded?: (index: number, outcome: JobOutcome) => void,
  ): Promise<JobOutcome[]> {
    const { onProgress, signal } = this.options;
    signal?.throwIfAborted();
    const [forecast, start] = [new Forecast(), performance.now()];
    const lengths = jobs.map(jobSeconds);
    for (const [index, { entry }] of jobs.entries()) forecast.expect(entry.label, lengths[index]);
    let done = 0;
    this.forecast = forecast;
    this.tell = (): void =>
      onProgress?.({
        done,
        total: jobs.length,
        share: forecast.share,
        running: this.runningLabels(),
        secondsLeft: forecast.secondsLeft((performance.now() - start) / 1000),
      });
    const runOne = async (job: Job, index: number): Promise<JobOutcome> => {
      let left = lengths[index];
      const advance = (seconds: number): void => {
        forecast.strike(job.entry.label, Math.min(left, seconds));
        left -= Math.min(left, seconds);
        this.tell();
      };
      const outcome = await runJob(job, async (_, action, settings, seconds) => {
        const result = await this.submit(job, action, settings, seconds);
        advance(seconds);
        return result;
      }).catch((error): JobOutcome => ({ status: 'failed', reason: messageOf(error), stack: stackOf(error) }));
      done++;
      advance(left);
      onEnded?.(index, outcome);
      return outcome;
    };
    const onAbort = (): void => this.stop(signal?.reason);
    signal?.addEventListener('abort', onAbort);
    this.tell();
    try {
      return await new Promise((resolve, reject) => {
        this.stop = (error): void => {
          this.isStopped = true;
          reject(error);
        };
        Promise.all(jobs.map(runOne)).then(resolve, reject);
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }

  /** Runs jobs that have a place, and keeps each with its outcome. */
  async runPlaced<Placed extends { readonly job: Job }>(
    placed: readonly Placed[],
    onEnded?: (index: number, outcome: JobOutcome) => void,
  ): Promise<(Placed & { outcome: JobOutcome })[]> {
    const outcomes =
      placed.length > 0
        ? await this.run(
            placed.map(({ job }) => job),
            onEnded,
          )
        : [];
    return placed.map((one, at) => ({ ...one, outcome: outcomes[at] }));
  }

  async close(): Promise<void> {
    this.isStopped = true;
    this.stop(new Error('the runner was closed'));
    await (await this.executor?.catch(() => undefined))?.close();
  }

  private runningLabels(): string[] {
    return [...new Set([...this.busy].flat().map(({ label }) => label))];
  }

  private async submit(job: Job, action: JobAction, settings: Settings, seconds: number): ReturnType<Submit> {
    if (action.kind !== 'fit' || !action.testRanges) return this.submitTask(job, action, settings, seconds);
    const { testRanges, ...fit } = action;
    const { store, hash } = this.options;
    const shared = await Promise.all(
      testRanges.map((testRange) => this.submitTask(job, { ...fit, testRange }, settings, seconds / testRanges.length)),
    );
    const result = joinedResults(
      shared.map(({ key, outcome }) => ({
        outcome,
        estimates: outcome.status === 'done' ? store.estimates(key) : new Float64Array(),
      })),
    );
    const key = hash(shared.map((task) => task.key));
    if (result.outcome.status === 'done')
      store.write([{ key, bytes: encodeResult(result), estimates: result.estimates }]);
    return { key, outcome: result.outcome };
  }

  private async submitTask(
    job: Job,
    action: JobAction & Pick<FitAction, 'testRange'>,
    settings: Settings,
    seconds: number,
  ): ReturnType<Submit> {
    const { spec, clip, timeout, model } = job.entry;
    const { hash } = this.options;
    const columns = ownColumns({ inputs: settings.inputs, model });
    const [train, test] = [job.train, action.kind === 'fit' ? job.test : []].map((spans) =>
      hashedSpans(spans, columns, hash),
    );
    const fitAction = { test: test.spans, purpose: job.purpose, isApplied: job.isApplied, explain: job.explain };
    const task = {
      model: spec,
      settings,
      resolution: job.resolution,
      clip,
      train: train.spans,
      action: action.kind === 'fit' ? { ...action, ...fitAction } : action,
    };
    const code = this.options.toolbox.codeOf(spec.id);
    const key = hash([code, JSON.stringify({ ...task, train: train.hash })]);
    this.tasks.total++;
    const stored = this.options.toolbox.unversioned?.has(spec.id) ? undefined : this.options.store.read(key);
    if (stored) {
      this.tasks.reused++;
      return { key, outcome: stored.outcome };
    }
    const queued: QueuedTask = {
      key,
      task,
      code,
      seconds,
      timeout,
      records: () => new Map([...train.records, ...test.records]),
    };
    const isJoined = this.options.joinsTasks && has(model, 'formula') && !timeout && seconds < LONG_SECONDS;
    const result = await new Promise<Outcome>((resolve) =>
      this.enqueue({ label: job.entry.label, queued, batch: isJoined ? code + train.hash : undefined, resolve }),
    );
    return { key, outcome: result };
  }

  private enqueue(waiting: Waiting): void {
    const { seconds } = waiting.queued;
    if (seconds < LONG_SECONDS) this.short.push(waiting);
    else this.long.splice(this.long.findLastIndex(({ queued }) => queued.seconds < seconds) + 1, 0, waiting);
    this.executor ??= this.options.openExecutor();
    if (this.isWaking) return;
    this.isWaking = true;
    this.executor.then((executor) => {
      this.isWaking = false;
      this.fillSlots(executor);
    }, this.stop);
  }

  /** The next task, with those that can travel with it. */
  private next(): Waiting[] {
    if (this.long.length > 0) return this.long.splice(-1);
    const [{ short }, start] = [this, this.nextShort];
    const batch = short[start]?.batch;
    let end = start + 1;
    while (batch && short[end]?.batch === batch) end++;
    [this.short, this.nextShort] = end < short.length ? [short, end] : [[], 0];
    return short.slice(start, end);
  }

  private fillSlots(executor: Executor): void {
    while (this.busy.size < executor.slots && !this.isStopped) {
      const batch = this.next();
      if (batch.length === 0) return;
      this.busy.add(batch);
      if (batch[0].queued.seconds >= LONG_SECONDS) this.tell();
      this.execute(executor, batch).catch(this.stop);
    }
  }

  private joined([first, ...others]: readonly QueuedTask[]): QueuedTask {
    if (others.length === 0) return first;
    return {
      ...first,
      key: this.options.hash([first, ...others].map(({ key }) => key)),
      task: { ...first.task, followers: others.map(({ task }) => task) },
      records: () => new Map([first, ...others].flatMap(({ records }) => [...records()])),
    };
  }

  private async execute(executor: Executor, batch: readonly Waiting[]): Promise<void> {
    const parts = splitResults(await executor.execute(this.joined(batch.map(({ queued }) => queued))));
    if (this.isStopped) return;
    const results = batch.map(({ queued: { key } }, at) => {
      // An executor that lost a batch gives one failure for all of it.
      const bytes = parts[at] ?? parts[0];
      const result = bytes && decodeResult(bytes);
      if (!result || (at >= parts.length && result.outcome.status !== 'failed'))
        throw new RunError(fault('damaged-task', 'a result arrived damaged. Run again.'));
      return { key, bytes, ...result };
    });
    // A failure may be the machine's and not the task's, so the next run tries again.
    this.options.store.write(results.filter(({ outcome }) => outcome.status !== 'failed'));
    for (const [at, { label, queued, resolve }] of batch.entries()) {
      const { outcome } = results[at];
      if (outcome.status === 'done') this.forecast?.time(label, queued.seconds, outcome.seconds);
      resolve(outcome);
    }
    await pause();
    this.busy.delete(batch);
    this.fillSlots(executor);
  }
}
