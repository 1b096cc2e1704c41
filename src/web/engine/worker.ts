// The script of every Web Worker: one answers the page's calls, and the others do its tasks.
import { fault } from '../../common/diagnostics/diagnostic.js';
import { RunError } from '../../common/errors.js';
import type { StationRecord } from '../../data/dataset.js';
import { executeTask } from '../../engine/execute-task.js';
import type { Progress } from '../../engine/runner.js';
import { Registry } from '../../models/registry.js';
import type { Host } from '../platform/platform.js';
import { FinishedTasks, type TaskMessage, WorkerPool } from '../platform/worker-pool.js';
import type { CallMessage, Reply } from './messages.js';

/** Each worker holds its own copy of the engine and of the records. */
const MOST_WORKERS = 8;
const MILLISECONDS_BETWEEN_PROGRESS = 120;

const registry = new Registry();
const finished = new FinishedTasks();
/** Keeping a record keeps the columns derived from it. */
let held = new Map<string, StationRecord>();
let lastProgress = 0;

const reply = (message: Reply, transfer: Transferable[] = []): void => self.postMessage(message, { transfer });

async function doTask({ task, records }: TaskMessage): Promise<void> {
  held = new Map(records.map(([hash, record]) => [hash, record ?? (held.get(hash) as StationRecord)]));
  const bytes = await executeTask(task, held, registry);
  self.postMessage(bytes, { transfer: [bytes.buffer] });
}

function renderPng(svg: string, width: number): Promise<Uint8Array> {
  const { port1, port2 } = new MessageChannel();
  reply({ kind: 'png', svg, width }, [port2]);
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<Uint8Array | string>): void =>
      typeof data === 'string'
        ? reject(new RunError(fault('figure-not-drawn', `a figure could not be drawn: ${data}`)))
        : resolve(data);
  });
}

function onProgress(progress: Progress): void {
  if (progress.done < progress.total && performance.now() - lastProgress < MILLISECONDS_BETWEEN_PROGRESS) return;
  lastProgress = performance.now();
  reply({ kind: 'progress', progress });
}

async function answer({ call, script }: CallMessage): Promise<void> {
  const url = URL.createObjectURL(script);
  const { outcomeOf } = await import('./calls.js');
  const host: Host = {
    cores: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 1),
    openExecutor: async (_, { workers }) => new WorkerPool(workers, url, finished),
    renderPng,
  };
  reply({ kind: 'end', outcome: await outcomeOf(call, host, onProgress) });
  URL.revokeObjectURL(url);
}

self.onmessage = ({ data }: MessageEvent<CallMessage | TaskMessage>): Promise<void> =>
  data.kind === 'task' ? doTask(data) : answer(data);
