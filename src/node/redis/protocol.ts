import { Redis } from 'ioredis';
import { fault } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { InputError, messageOf, RunError } from '../../common/errors.js';
import type { StationRecord } from '../../data/dataset.js';
import type { Task } from '../../engine/task.js';

export const PREFIX = 'heliobench';
/** A hash from each worker's id to its Presence. */
export const WORKERS_KEY = `${PREFIX}:workers`;
export const BEAT_MILLISECONDS = 1000;
/** What a run or a worker has not renewed for this long is forgotten, so a dead one leaves nothing behind. */
export const EXPIRY_SECONDS = 60;
const CONNECT_MILLISECONDS = 5000;

export interface Presence {
  readonly version: string;
  readonly codes: readonly string[];
  /** Seconds on the clock of Redis. */
  readonly seen: number;
}

/** The data of a BullMQ job. */
export interface Ticket {
  readonly run: string;
  readonly key: string;
  readonly code: string;
  readonly task: Task;
  readonly records: readonly string[];
  readonly timeout?: number;
}

/** A queue per hash of code, so that a task meets only workers that would give the same result. */
export function queueName(code: string): string {
  return `tasks-${code.slice(0, 24)}`;
}

/** `records` is a hash from a record's hash to its bytes. While it exists, the run is alive. */
export function runKeys(run: string): { records: string; results: string } {
  return { records: `${PREFIX}:run:${run}:records`, results: `${PREFIX}:run:${run}:results` };
}

/** A % that starts no valid code is part of the password, as in `50%off`. */
function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (codes) => {
    try {
      return decodeURIComponent(codes);
    } catch {
      return codes;
    }
  });
}

/** A transaction that Redis refuses keeps the real reason in `previousErrors`. */
function reasonOf(error: unknown): string {
  const [first] = error instanceof Error && 'previousErrors' in error ? [error.previousErrors].flat() : [];
  return messageOf(first ?? error);
}

/** A Redis server. Its `name` has no password, and is all that may be shown. */
export class Server {
  readonly name: string;
  /** Without the user and the password. */
  private readonly address: string;
  private readonly login: { readonly username?: string; readonly password?: string };

  constructor(url: string) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    if (
      !parsed ||
      !/^rediss?:$/.test(parsed.protocol) ||
      !parsed.hostname ||
      /@/.test(parsed.pathname + parsed.search + parsed.hash)
    ) {
      const text = say`${use('redis')} is not a Redis address. Write it like redis://host:6379. Put a password with signs such as / or # in HELIOBENCH_REDIS_PASSWORD.`;
      throw new InputError(fault('bad-redis-address', text));
    }
    this.name = `Redis at ${parsed.host}`;
    const username = percentDecoded(parsed.username);
    const password = percentDecoded(parsed.password) || process.env.HELIOBENCH_REDIS_PASSWORD;
    this.login = { ...(username && { username }), ...(password && { password }) };
    // ioredis prefers what the URL says, even an empty password after a user's name.
    [parsed.username, parsed.password] = ['', ''];
    this.address = parsed.href;
  }

  /** Why Redis refused a command, and the remedy. */
  explain(error: unknown): string {
    const reason = reasonOf(error);
    return /\bOOM\b/.test(reason)
      ? `${this.name} is full: it has reached its limit on memory (maxmemory). Raise that limit, or remove other data from it.`
      : `${this.name} failed (${reason}). Check the server, and the permissions of its user.`;
  }

  /** Waits for the first command that writes. If Redis refuses it, the connections are closed. */
  async firstWrite(write: Promise<unknown>, close: () => unknown): Promise<void> {
    try {
      await write;
    } catch (error) {
      await close();
      throw new RunError(fault('redis-failed', this.explain(error)));
    }
  }

  /** Once made, a connection comes back by itself, and its commands wait until it does. */
  async connect(): Promise<Redis> {
    const retryStrategy = (tries: number): number => Math.min(100 * tries, 1000);
    const redis = new Redis(this.address, {
      ...this.login,
      maxRetriesPerRequest: null,
      retryStrategy,
      disconnectTimeout: 100,
    });
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        redis.once('ready', resolve).on('error', reject);
        timer = setTimeout(() => reject(new Error('no answer')), CONNECT_MILLISECONDS);
      });
      return redis;
    } catch (error) {
      redis.disconnect();
      const reason = messageOf(error) || 'no connection';
      const hint = /WRONGPASS/.test(reason) ? ' In a URL, write a % in the password as %25.' : '';
      const text = `${this.name} cannot be used (${reason}). Start it, or check the address and the password.${hint}`;
      throw new InputError(fault('redis-unreachable', text));
    } finally {
      clearTimeout(timer);
    }
  }
}

export function encodeRecord({ dates, columns, modelled: _, ...facts }: StationRecord): Buffer {
  const head = JSON.stringify({ ...facts, rows: dates.length, names: [...columns.keys()] });
  const arrays = [dates, ...columns.values()].map((array) =>
    Buffer.from(array.buffer, array.byteOffset, array.byteLength),
  );
  return Buffer.concat([Buffer.from(`${head}\n`), ...arrays]);
}

export function decodeRecord(bytes: Buffer): StationRecord {
  let at = bytes.indexOf('\n') + 1;
  const { rows, names, ...facts }: StationRecord & { rows: number; names: string[] } = JSON.parse(
    bytes.toString('utf8', 0, at),
  );
  const filled = <Column extends Int32Array | Float64Array>(array: Column): Column => {
    at += bytes.copy(Buffer.from(array.buffer), 0, at);
    return array;
  };
  return {
    ...facts,
    dates: filled(new Int32Array(rows)),
    columns: new Map(names.map((name) => [name, filled(new Float64Array(rows))])),
  };
}
