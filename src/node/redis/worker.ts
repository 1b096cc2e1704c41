import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { info, type Notify, warning } from '../../common/diagnostics/diagnostic.js';
import { VERSION } from '../../common/version.js';
import { counted } from '../../common/wording.js';
import type { StationRecord } from '../../data/dataset.js';
import { COMMAND } from '../../models/outside/spec.js';
import { loadToolbox } from '../plugins.js';
import { withPrograms } from '../programs/executor.js';
import { ThreadPool } from '../threads/thread-pool.js';
import {
  BEAT_MILLISECONDS,
  decodeRecord,
  EXPIRY_SECONDS,
  PREFIX,
  type Presence,
  queueName,
  runKeys,
  Server,
  type Ticket,
  WORKERS_KEY,
} from './protocol.js';

export interface WorkerOptions {
  readonly url: string;
  readonly threads: number;
  /** With the built-in models, these are all that it runs. */
  readonly plugins?: readonly string[];
  /** It also starts any program that a run names, in the working folder. */
  readonly allowCommands?: boolean;
  readonly notify: Notify;
  readonly signal: AbortSignal;
}

/** Fits run in other threads, so this one is always free to renew a job's lock, and the lock can be short. */
const LOCKS = { lockDuration: 10_000, stalledInterval: 3000, maxStalledCount: 2 } as const;
const MOST_KEPT_RECORDS = 12_000;

/** Records by hash. Each travels to a worker once, whatever run it belongs to. */
class RecordCache {
  private readonly records = new Map<string, Promise<StationRecord | undefined>>();

  constructor(private readonly redis: Redis) {}

  /** Undefined where Redis lacks it. */
  async get(run: string, hash: string): Promise<StationRecord | undefined> {
    const known = await this.records.get(hash);
    if (known) return known;
    if (this.records.size > MOST_KEPT_RECORDS) this.records.clear();
    const loading = this.redis
      .hgetBuffer(runKeys(run).records, hash)
      .then((bytes) => (bytes ? decodeRecord(bytes) : undefined));
    this.records.set(hash, loading);
    return loading;
  }
}

/** Does tasks for runs on other machines until `signal` stops it. */
export async function serveTasks({
  url,
  threads,
  plugins,
  allowCommands,
  notify,
  signal,
}: WorkerOptions): Promise<void> {
  const toolbox = await loadToolbox(plugins);
  const server = new Server(url);
  const redis = await server.connect();
  const [id, ownThreads, cache] = [randomUUID(), new ThreadPool(threads, toolbox.files), new RecordCache(redis)];
  const pool = allowCommands ? withPrograms(ownThreads, '.', notify) : ownThreads;
  const served = [...toolbox.registry.all().map((model) => model.id), ...(allowCommands ? [COMMAND] : [])];
  const codes = [...new Set(served.map((model) => toolbox.codeOf(model)))];
  const runs = new Set<string>();

  const work = async ({ data: { run, key, code, task, timeout, records: hashes } }: Job<Ticket>): Promise<void> => {
    if (code !== toolbox.codeOf(task.model.id)) throw new Error('this task is of another version');
    const keys = runKeys(run);
    // The tasks of a run that has ended are dropped. One that only lost its data sends them again.
    if (!(await redis.exists(keys.records))) return;
    const found = await Promise.all(hashes.map((hash) => cache.get(run, hash)));
    if (found.includes(undefined)) return;
    if (!runs.has(run)) notify(info('serving-run', `Working for the run ${run.slice(0, 8)}.`));
    runs.add(run);
    const records = (): Map<string, StationRecord> =>
      new Map(hashes.map((hash, at) => [hash, found[at] as StationRecord]));
    const bytes = await pool.execute({ key, code, task, timeout, records, seconds: 0 });
    // A task that was cut short by the stop is not a result: its lock runs out, and another worker takes it.
    if (signal.aborted) await new Promise(() => {});
    if (!(await redis.exists(keys.records))) return;
    await redis
      .multi()
      .rpush(keys.results, Buffer.concat([Buffer.from(key), bytes]))
      .expire(keys.results, EXPIRY_SECONDS)
      .exec();
  };
  const announce = async (): Promise<void> => {
    if (redis.status !== 'ready') return;
    const presence: Presence = { version: VERSION, codes, seen: Number((await redis.time())[0]) };
    await redis.multi().hset(WORKERS_KEY, id, JSON.stringify(presence)).expire(WORKERS_KEY, EXPIRY_SECONDS).exec();
  };

  await server.firstWrite(announce(), () => Promise.all([pool.close(), redis.disconnect()]));
  const workers = codes.map((code) =>
    new Worker<Ticket>(queueName(code), work, { connection: redis, prefix: PREFIX, concurrency: threads, ...LOCKS }).on(
      'error',
      () => {},
    ),
  );
  let trouble: string | undefined;
  const beat = async (): Promise<void> => {
    const found = await announce().then(
      () => undefined,
      (error) => server.explain(error),
    );
    if (found && found !== trouble && !signal.aborted) notify(warning('redis-waiting', `${found} This worker waits.`));
    trouble = found;
  };
  const timer = setInterval(beat, BEAT_MILLISECONDS);
  notify(info('serving', `Serving ${server.name} with ${counted(threads, 'thread')}. Ctrl-C stops.`));
  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
  clearInterval(timer);
  const closing = [redis.hdel(WORKERS_KEY, id), pool.close(), ...workers.map((worker) => worker.close(true))];
  await Promise.race([Promise.allSettled(closing), sleep(BEAT_MILLISECONDS)]);
  redis.disconnect();
}
