import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fault, info, type Notify, notifier, type OnNote, warning } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { InputError, RunError } from '../../common/errors.js';
import { counted } from '../../common/wording.js';
import { type ByteSource, bytesSource } from '../../readers/source.js';
import type { Download, Downloader, DownloadRecord } from '../../sources/downloader.js';
import { sha256 } from '../code-hash.js';
import { type Kept, keep, readKept, usersCacheFolder } from './cache.js';
import { type Answer, type Attempt, attempt, isData, type Request, reasonIn } from './request.js';

const REQUESTS_AT_A_TIME = 4;
const MOST_TRIES = 4;
const TIMEOUT_SECONDS = 60;
/** With a copy in the cache, there is less reason to wait. */
const TIMEOUT_WITH_A_COPY_SECONDS = 10;
const LONGEST_WAIT_SECONDS = 120;
/** Limits on requests are counted by the minute. */
const THROTTLED_SECONDS = 61;
const HOUR = 3_600_000;
/** An answer without an ETag is used again for this long. */
const FRESH_MILLISECONDS = 24 * HOUR;

export interface DownloadProgress {
  readonly service: string;
  /** Stations that have arrived, and all of them. Both are 0 after a failure. */
  readonly done: number;
  readonly total: number;
}

/** What every function that may download accepts. */
export interface DownloadOptions {
  /** The folder where downloads are kept. The default is the user's cache folder. */
  readonly cache?: string;
  /** Downloads again what the cache holds. */
  readonly refresh?: boolean;
  /** A mirror of the service. */
  readonly address?: string;
  /** Seconds of silence after which a request is given up. */
  readonly requestTimeout?: number;
  readonly onDownload?: (progress: DownloadProgress) => void;
  readonly onNote?: OnNote;
  readonly signal?: AbortSignal;
}

function waitSeconds(answer: Answer | undefined, tries: number): number {
  const asked = answer?.headers.get('retry-after') ?? '';
  const seconds = /^\d+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / 1000;
  if (Number.isFinite(seconds)) return Math.max(0, Math.ceil(seconds));
  return answer?.status === 429 ? THROTTLED_SECONDS : 2 ** (tries - 1);
}

function describeAge(date: string): string {
  const hours = Math.floor((Date.now() - Date.parse(date)) / HOUR);
  const age = hours < 48 ? counted(hours, 'hour') : counted(Math.floor(hours / 24), 'day');
  return `${hours < 1 ? 'less than an hour' : age} old (downloaded on ${date.slice(0, 10)})`;
}

function checkedAddress(address: string): string {
  if (/^https?:\/\//i.test(address) && URL.canParse(address)) return address.replace(/\/$/, '');
  throw new InputError(
    fault('bad-address', say`${use('address')} is "${address}". Give one that starts with http:// or https://.`),
  );
}

const keyOf = ({ path, form }: Download): string => (form ? `${path}?${new URLSearchParams(form)}` : path);

/** Requests to one service, a few at a time, with a cache, a timeout and bounded retries. */
export class CachingDownloader implements Downloader {
  readonly notify: Notify;
  private readonly service: string;
  private readonly address: string;
  private readonly folder: string;
  private readonly stopper: AbortController = new AbortController();
  private readonly answers: Map<string, Promise<Kept>> = new Map();
  private readonly used: Map<string, DownloadRecord> = new Map();
  private readonly datesFromCache: string[] = [];
  private readonly waiting: (() => void)[] = [];
  private open: number = 0;
  private unfinished: number = 0;
  /** Why the cache stands in for the service. After that, what the cache holds is not asked for. */
  private outage?: string;

  constructor(
    service: { readonly name: string; readonly address: string },
    private readonly options: DownloadOptions,
  ) {
    this.service = service.name;
    this.notify = notifier(options.onNote);
    this.address = checkedAddress(options.address ?? service.address);
    this.folder = options.cache ?? usersCacheFolder();
    setMaxListeners(0, this.stopper.signal);
    options.signal?.addEventListener('abort', () => this.stopper.abort(options.signal?.reason), this.stopper);
  }

  async get(download: Download): Promise<ByteSource> {
    return (await this.sourcesOf(download, false))[0];
  }

  getIfThere(download: Download): Promise<ByteSource[]> {
    return this.sourcesOf(download, true);
  }

  showProgress(done: number, total: number): void {
    if (this.stopper.signal.aborted) return;
    this.unfinished = total - done;
    this.options.onDownload?.({ service: this.service, done, total });
  }

  close(): DownloadRecord[] {
    this.stopper.abort();
    if (this.unfinished > 0) this.options.onDownload?.({ service: this.service, done: 0, total: 0 });
    const { service, outage, datesFromCache } = this;
    if (datesFromCache.length > 0) {
      const [oldest] = datesFromCache.toSorted();
      const text = `${counted(datesFromCache.length, 'file')} came from the cache, which is ${describeAge(oldest)}.`;
      const values = { service, files: datesFromCache.length, oldest };
      this.notify(
        outage === undefined
          ? info('from-cache', `${service}: ${text}`, { values })
          : warning('from-cache-in-outage', `${service} ${outage}. ${text}`, { values }),
      );
    }
    return [...this.used.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private async sourcesOf(download: Download, isOptional: boolean): Promise<ByteSource[]> {
    const path = keyOf(download);
    const asked = this.answers.get(path) ?? this.inTurn(() => this.obtain(download, isOptional));
    this.answers.set(path, asked);
    const { bytes, url, date } = await asked;
    if (!bytes) return [];
    if (!this.used.has(path)) this.used.set(path, { service: this.service, path, url, date, sha256: sha256([bytes]) });
    return [bytesSource(this.nameOf(download), bytes)];
  }

  private nameOf({ path }: Download): string {
    return `${this.service}/${path.replace(/\?.*/, '')}`;
  }

  private async inTurn(work: () => Promise<Kept>): Promise<Kept> {
    if (this.open < REQUESTS_AT_A_TIME) this.open++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      this.stopper.signal.throwIfAborted();
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.open--;
    }
  }

  private async obtain(download: Download, isOptional: boolean): Promise<Kept> {
    const { refresh, requestTimeout = TIMEOUT_SECONDS } = this.options;
    const [key, url] = [`${this.service} ${keyOf(download)}`, `${this.address}/${download.path}`];
    const copy = refresh ? undefined : readKept(this.folder, key);
    const fromCache = (kept: Kept, outage?: string): Kept => {
      this.outage ??= outage;
      if (kept.bytes) this.datesFromCache.push(kept.date);
      return kept;
    };
    // A copy from another address, such as a mirror, serves only in an outage.
    const own = copy?.bytes && copy.url === url ? copy : undefined;
    const isFresh = own && !own.etag && Date.now() - Date.parse(own.date) < FRESH_MILLISECONDS;
    if (copy && (isFresh || this.outage !== undefined)) return fromCache(copy);

    const request = { download, url, etag: own?.etag, seconds: requestTimeout, signal: this.stopper.signal };
    const { answer, trouble }: Attempt = copy
      ? await attempt({ ...request, seconds: Math.min(requestTimeout, TIMEOUT_WITH_A_COPY_SECONDS) })
      : { answer: await this.persist(request) };
    if (trouble !== undefined) return fromCache(copy as Kept, trouble);
    if (own && answer.status === 304) return fromCache(own);
    const isMissing = answer.status === 404 || answer.status === 403;
    const isGood = isData(answer, download);
    if (isGood || (isMissing && isOptional && !own)) {
      const etag = answer.headers.get('etag') ?? undefined;
      const kept = { url, date: new Date().toISOString(), ...(isGood && { etag, bytes: answer.bytes }) };
      keep(this.folder, key, kept);
      return kept;
    }
    const refusal = `answered ${answer.status} for ${this.nameOf(download)} with ${reasonIn(answer.bytes)}`;
    if (copy) return fromCache(copy, refusal);
    const remedy = isMissing
      ? say`Check the station with "heliobench fetch" and ${use('listStations')}.`
      : 'Check the station and the dates, or try again later.';
    const values = { service: this.service, url, status: answer.status };
    throw new InputError(fault('download-refused', say`${this.service} ${refusal}. ${remedy}`, { values }));
  }

  private async persist(request: Request): Promise<Answer> {
    const { service } = this;
    for (let tries = 1; ; tries++) {
      const { answer, trouble } = await attempt(request);
      if (trouble === undefined) return answer;
      const seconds = waitSeconds(answer, tries);
      const values = { service, url: request.url, seconds };
      if (tries === MOST_TRIES || seconds > LONGEST_WAIT_SECONDS) {
        const when = seconds > LONGEST_WAIT_SECONDS ? `in ${Math.ceil(seconds / 60)} minutes, as it asks` : 'later';
        const remedy = answer ? `Try again ${when}` : `Check your connection to ${this.address}, and try again`;
        const text = `${service} ${trouble}. The cache has no copy. ${remedy}; what has arrived is kept.`;
        throw new RunError(fault('download-failed', text, { values }));
      }
      this.notify(info('download-repeated', `${service} ${trouble}; trying again in ${seconds} s.`, { values }));
      await sleep(1000 * seconds, undefined, { signal: request.signal });
    }
  }
}
