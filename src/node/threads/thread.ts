import { parentPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { StationRecord } from '../../data/dataset.js';
import { executeTask } from '../../engine/execute-task.js';
import type { Task } from '../../engine/task.js';
import { findHelpersWith } from '../../numeric/threads/helpers.js';
import { loadToolbox } from '../plugins.js';
import { startHelpers } from './start-helpers.js';

export interface Assignment {
  readonly task: Task;
  readonly records: readonly (readonly [hash: string, record: StationRecord])[];
  /** Sent back when the work begins, so that a time limit does not count the start of the thread. */
  readonly announce?: string;
  /** The cores of the pool, and the count of the tasks that are sharing them now. */
  readonly cores: number;
  readonly running: Int32Array;
}

const MOST_KEPT_RECORDS = 2000;

// Standard output carries results, so what a plugin prints goes to standard error.
console.log = console.error;
const { registry } = await loadToolbox(Piscina.workerData);
/** A record arrives anew with each task. Keeping the first keeps the columns derived from it. */
const kept = new Map<string, StationRecord>();

export default function work({ task, records, announce, cores, running }: Assignment): Promise<Uint8Array> {
  if (announce) parentPort?.postMessage(announce);
  findHelpersWith((most) => startHelpers(Math.min(most, Math.floor(cores / Atomics.load(running, 0)) - 1)));
  // A batch does all the work on its station, which need not be kept.
  if (task.followers && records.length === 1) return executeTask(task, new Map(records), registry);
  if (kept.size > MOST_KEPT_RECORDS) kept.clear();
  for (const [hash, record] of records) if (!kept.has(hash)) kept.set(hash, record);
  return executeTask(task, kept, registry);
}
