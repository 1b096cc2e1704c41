import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { codeOf, messageOf } from '../../common/errors.js';
import type { StationRecord } from '../../data/dataset.js';
import { type Executor, failure, type QueuedTask } from '../../engine/task.js';
import { BUILT } from '../code-hash.js';
import type { Assignment } from './thread.js';

/** Beyond this a thread is stopped and its task fails, while the process lives on. Columns are not counted. */
const THREAD_HEAP_MB = Number(process.env.HELIOBENCH_THREAD_MB) || 4096;

const sharedRecords = new WeakMap<StationRecord, StationRecord>();

/** The record in one block of memory. Its columns may be views of much larger arrays, which a message would copy whole. */
function packed(record: StationRecord, Memory: new (bytes: number) => ArrayBufferLike): StationRecord {
  const { length } = record.dates;
  const memory = new Memory(length * (8 * record.columns.size + 4));
  const columns = [...record.columns].map(([name, values], index): [string, Float64Array] => {
    const column = new Float64Array(memory, 8 * length * index, length);
    column.set(values);
    return [name, column];
  });
  const dates = new Int32Array(memory, 8 * length * columns.length, length);
  dates.set(record.dates);
  return { ...record, dates, columns: new Map(columns) };
}

/** The record in memory that threads share, so that handing it to one copies no column. */
function shared(record: StationRecord): StationRecord {
  const copy = sharedRecords.get(record) ?? packed(record, SharedArrayBuffer);
  sharedRecords.set(record, copy);
  return copy;
}

/** Worker threads. One that dies, runs out of memory or passes its time limit fails its task, and is replaced. */
export class ThreadPool implements Executor {
  private readonly pool: Piscina<Assignment, Uint8Array>;
  /** Starts the clock of a task, by its key. */
  private readonly clocks = new Map<string, () => void>();
  /** How many tasks are running, where the threads can read it. */
  private readonly running = new Int32Array(new SharedArrayBuffer(4));

  constructor(
    readonly slots: number,
    plugins: readonly string[],
  ) {
    this.pool = new Piscina({
      filename: new URL('node/threads/thread.js', BUILT).href,
      minThreads: 0,
      maxThreads: slots,
      idleTimeout: Number.POSITIVE_INFINITY,
      workerData: plugins,
      recordTiming: false,
      // Flags such as --input-type belong to the caller's program, and would stop a thread from starting.
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: THREAD_HEAP_MB },
    });
    this.pool.on('message', (key: string) => this.clocks.get(key)?.());
    // A thread that dies between tasks has nothing to fail.
    this.pool.on('error', () => {});
  }

  async execute({ key, task, records, timeout }: QueuedTask): Promise<Uint8Array> {
    const limit = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    if (timeout) {
      this.clocks.set(key, () => {
        timer = setTimeout(() => limit.abort(), Math.min(1000 * timeout, 2 ** 31 - 1));
      });
    }
    const needed = [...records()];
    // A batch does all the work on its station at once, so a large network need not be in memory twice.
    const isUsedOnce = task.followers && needed.length === 1;
    const assignment: Assignment = {
      task,
      records: needed.map(([hash, record]) => [hash, isUsedOnce ? packed(record, ArrayBuffer) : shared(record)]),
      announce: timeout ? key : undefined,
      cores: Math.min(this.slots, availableParallelism()),
      running: this.running,
    };
    Atomics.add(this.running, 0, 1);
    try {
      return await this.pool.run(assignment, { signal: timeout ? limit.signal : undefined });
    } catch (error) {
      if (limit.signal.aborted) return failure(`it passed its timeout of ${timeout} s`);
      if (codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY') return failure(`it ran out of memory (${THREAD_HEAP_MB} MB)`);
      return failure(`its thread died: ${messageOf(error)}`);
    } finally {
      Atomics.sub(this.running, 0, 1);
      clearTimeout(timer);
      this.clocks.delete(key);
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
