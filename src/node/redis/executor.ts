import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { fault, info, type Notify, warning } from '../../common/diagnostics/diagnostic.js';
import { say, use, worded } from '../../common/diagnostics/phrase.js';
import { RunError } from '../../common/errors.js';
import { VERSION } from '../../common/version.js';
import { counted, listed } from '../../common/wording.js';
import { type Executor, failure, type QueuedTask } from '../../engine/task.js';
import { commandLine, isCommand } from '../../models/outside/spec.js';
import { productHash } from '../code-hash.js';
import {
  BEAT_MILLISECONDS,
  EXPIRY_SECONDS,
  encodeRecord,
  PREFIX,
  type Presence,
  queueName,
  runKeys,
  Server,
  type Ticket,
  WORKERS_KEY,
} from './protocol.js';

export interface RedisOptions {
  readonly url: string;
  /** Seconds to go on without Redis, or without a worker. */
  readonly patience: number;
  readonly notify: Notify;
}

interface Pending {
  readonly queued: QueuedTask;
  readonly waiting: { resolve(bytes: Uint8Array): void; reject(error: unknown): void }[];
  isQueued: boolean;
  /** Checks in a row at which its job was gone without a result. */
  misses: number;
  losses: number;
}

const KEY_LENGTH = 64;
const PRESENT_SECONDS = 5;
/** A job is lost when it has outlived several workers. After this many such jobs the task is to blame. */
const MOST_LOSSES = 2;
/** How long the tasks of commands wait for a worker that allows them, while others are there. */
const REFUSAL_MILLISECONDS = 5000;
const CLEAN_UP_MILLISECONDS = 1000;
const RESUME = 'Finished tasks are kept, so the same command will continue the run.';

/**
 * Hands tasks to workers through BullMQ. Redis is trusted with nothing: whatever it forgets, by a restart or an
 * eviction, is sent again, and of two results for one task the second is dropped.
 */
export class RedisExecutor implements Executor {
  readonly slots: number = 500;
  private readonly run = randomUUID();
  private readonly keys = runKeys(this.run);
  private readonly queues = new Map<string, Queue<Ticket>>();
  private readonly pending = new Map<string, Pending>();
  private uploads = new Map<string, Promise<unknown>>();
  private readonly timer: NodeJS.Timeout;
  private fault?: RunError;
  private isClosed = false;
  private isChecking = false;
  private lastAnswer = Date.now();
  private readonly commands = new Set<string>();
  private refusedSince?: number;
  private lackOfWorkers?: string;
  private trouble?: { since: number; isTold: boolean };

  private readonly fail = (error: unknown): void => {
    this.fault ??=
      error instanceof RunError
        ? error
        : new RunError(fault('redis-failed', `${this.server.explain(error)} ${RESUME}`));
    if (!this.isClosed)
      for (const { waiting } of this.pending.values()) for (const { reject } of waiting) reject(this.fault);
  };

  private constructor(
    private readonly server: Server,
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly options: RedisOptions,
  ) {
    this.timer = setInterval(() => this.beat(), BEAT_MILLISECONDS);
    this.listen().catch(this.fail);
  }

  static async open(options: RedisOptions): Promise<RedisExecutor> {
    const server = new Server(options.url);
    const redis = await server.connect();
    const executor = new RedisExecutor(server, redis, await server.connect(), options);
    await server.firstWrite(executor.announce(), () => executor.close());
    return executor;
  }

  execute(queued: QueuedTask): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const known = this.pending.get(queued.key);
      if (this.fault) throw this.fault;
      if (known?.waiting.push({ resolve, reject })) return;
      this.tellOfCommand(queued);
      const entry: Pending = { queued, waiting: [{ resolve, reject }], isQueued: false, misses: 0, losses: 0 };
      this.pending.set(queued.key, entry);
      this.send(entry);
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    const removals = [...this.pending.values()].map(({ queued }) =>
      this.queueFor(queued.code).remove(this.jobId(queued)),
    );
    const cleaned = Promise.allSettled([this.redis.del(this.keys.records, this.keys.results), ...removals]);
    await Promise.race([cleaned, sleep(CLEAN_UP_MILLISECONDS, undefined, { ref: false })]);
    for (const queue of this.queues.values()) queue.close().catch(() => {});
    this.listener.disconnect();
    this.redis.disconnect();
  }

  private tellOfCommand({ task: { model } }: QueuedTask): void {
    if (!isCommand(model.outside) || this.commands.has(commandLine(model.outside))) return;
    const [line, values] = [commandLine(model.outside), { command: model.outside.command }];
    this.commands.add(line);
    this.options.notify(info('command-started', `Asking the workers to start: ${line}`, { values }));
  }

  /** Fails the tasks of commands that no worker allows, so that the rest of the run can end. */
  private giveUpCommands(refused: readonly Pending[]): void {
    if (refused.length === 0) return;
    this.refusedSince ??= Date.now();
    if (Date.now() - this.refusedSince < REFUSAL_MILLISECONDS) return;
    const reason = worded(say`the workers refuse commands. Start one with ${use('allowCommands')}`);
    for (const { queued } of refused) {
      this.queueFor(queued.code).remove(this.jobId(queued)).catch(this.fail);
      this.settle(queued.key, failure(reason));
    }
  }

  private jobId({ key }: QueuedTask): string {
    return `${this.run}-${key.slice(0, 24)}`;
  }

  private queueFor(code: string): Queue<Ticket> {
    let queue = this.queues.get(code);
    if (!queue) {
      queue = new Queue<Ticket>(queueName(code), {
        connection: this.redis,
        prefix: PREFIX,
        streams: { events: { maxLen: 1 } },
      });
      this.queues.set(
        code,
        queue.on('error', () => {}),
      );
    }
    return queue;
  }

  private async announce(): Promise<void> {
    await this.redis.multi().hset(this.keys.records, 'alive', 1).expire(this.keys.records, EXPIRY_SECONDS).exec();
  }

  private send(entry: Pending): void {
    const { key, code, task, timeout } = entry.queued;
    const records = entry.queued.records();
    [entry.isQueued, entry.misses] = [false, 0];
    const uploads = [...records].map(([hash, record]) => {
      const upload = this.uploads.get(hash) ?? this.redis.hset(this.keys.records, hash, encodeRecord(record));
      this.uploads.set(hash, upload);
      return upload;
    });
    const ticket: Ticket = { run: this.run, key, code, task, timeout, records: [...records.keys()] };
    const settings = { jobId: this.jobId(entry.queued), removeOnComplete: true, removeOnFail: true };
    Promise.all(uploads)
      .then(async () => {
        if (!this.isClosed) await this.queueFor(code).add('task', ticket, settings);
        entry.isQueued = true;
      })
      .catch(this.fail);
  }

  private settle(key: string, bytes: Uint8Array): void {
    for (const { resolve } of this.pending.get(key)?.waiting ?? []) resolve(bytes);
    this.pending.delete(key);
  }

  private async listen(): Promise<void> {
    while (!this.isClosed) {
      const [, message] = (await this.listener.blpopBuffer(this.keys.results, 5)) ?? [];
      if (message) this.settle(message.toString('latin1', 0, KEY_LENGTH), message.subarray(KEY_LENGTH));
    }
  }

  private beat(): void {
    const { notify, patience } = this.options;
    const isSilent = Date.now() - this.lastAnswer > 3 * BEAT_MILLISECONDS && this.isChecking;
    const problem = isSilent ? `${this.server.name} does not answer` : this.lackOfWorkers;
    this.trouble = problem ? (this.trouble ?? { since: Date.now(), isTold: false }) : undefined;
    if (this.trouble && Date.now() - this.trouble.since > 1000 * patience) {
      this.fail(new RunError(fault('redis-gave-up', `${problem}. Gave up after ${patience} s. ${RESUME}`)));
    } else if (this.trouble && !this.trouble.isTold) {
      this.trouble.isTold = true;
      notify(warning('redis-waiting', `${problem}. Waiting up to ${patience} s.`));
    }
    if (this.isChecking) return;
    this.isChecking = true;
    this.check().then(() => {
      [this.isChecking, this.lastAnswer] = [false, Date.now()];
    }, this.fail);
  }

  private async check(): Promise<void> {
    const uploaded = this.uploads.size;
    const [isKnown, stored] = await Promise.all([
      this.redis.expire(this.keys.records, EXPIRY_SECONDS),
      this.redis.hlen(this.keys.records),
    ]);
    if (this.isClosed) return;
    // Writing each time also finds a Redis that has become full, to which workers cannot send their results.
    await this.announce();
    if (!isKnown || stored < uploaded + 1) {
      this.uploads = new Map();
      for (const entry of this.pending.values()) this.send(entry);
    }
    await Promise.all([this.lookForWorkers(), ...[...this.pending.values()].map((entry) => this.lookFor(entry))]);
  }

  private async lookFor(entry: Pending): Promise<void> {
    const { queued } = entry;
    const isGone = entry.isQueued && (await this.queueFor(queued.code).getJobState(this.jobId(queued))) === 'unknown';
    entry.misses = isGone ? entry.misses + 1 : 0;
    if (entry.misses < 3 || !this.pending.has(queued.key)) return;
    if (entry.losses++ < MOST_LOSSES) this.send(entry);
    else this.settle(queued.key, failure('every worker that took it died'));
  }

  private async lookForWorkers(): Promise<void> {
    const [[now], all] = await Promise.all([this.redis.time(), this.redis.hvals(WORKERS_KEY)]);
    const workers = all
      .map((text): Presence => JSON.parse(text))
      .filter(({ seen }) => Number(now) - seen <= PRESENT_SECONDS);
    const waiting = [...this.pending.values()].filter(
      ({ queued }) => !workers.some(({ codes }) => codes.includes(queued.code)),
    );
    const isRefused = ({ queued }: Pending): boolean =>
      isCommand(queued.task.model.outside) && workers.some(({ codes }) => codes.includes(productHash()));
    this.giveUpCommands(waiting.filter(isRefused));
    const unserved = waiting.filter((entry) => !isRefused(entry));
    const models = listed([...new Set(unserved.map(({ queued }) => queued.task.model.id))], 3);
    const versions = listed([...new Set(workers.map(({ version }) => version))]);
    const remedy =
      workers.length === 0
        ? 'start one with "heliobench worker --redis URL"'
        : `${counted(workers.length, 'worker')} of version ${versions} refuse ${models}, for other code or plugins than this run's ${VERSION}`;
    this.lackOfWorkers = unserved.length > 0 ? `No worker serves ${this.server.name} (${remedy})` : undefined;
  }
}
