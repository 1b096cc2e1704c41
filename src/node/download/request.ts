import { InputError, messageOf } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import { VERSION } from '../../common/version.js';
import { joined, pastLimit } from '../../readers/source.js';
import type { Download } from '../../sources/downloader.js';

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly bytes: Uint8Array;
}

/** One try. `trouble` says why another try may do better; then there may be no answer. */
export type Attempt =
  { readonly answer: Answer; readonly trouble?: undefined } | { readonly answer?: Answer; readonly trouble: string };

export interface Request {
  readonly download: Download;
  readonly url: string;
  readonly etag?: string;
  /** Of silence. */
  readonly seconds: number;
  readonly signal: AbortSignal;
}

const latin1 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');

/** What a service says in an answer that holds no data. */
export function reasonIn(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes.subarray(0, 20_000)).trim();
  try {
    const { reason, messages, detail, error } = JSON.parse(text);
    const said = [reason ?? messages ?? detail ?? error ?? text].flat();
    return said
      .map((part) => (typeof part === 'string' ? part : JSON.stringify(part)))
      .join('; ')
      .slice(0, 400);
  } catch {
    if (!text.startsWith('<')) return text.slice(0, 200) || 'an empty answer';
    const words = /<title>([^<]*)/i.exec(text)?.[1] ?? text.replace(/<[^<>]*>/g, ' ');
    return `a web page ("${words.replace(/\s+/g, ' ').trim().slice(0, 200)}")`;
  }
}

export function isData({ status, bytes }: Answer, { expect }: Download): boolean {
  return status === 200 && expect.test(latin1(bytes.subarray(0, 100_000)));
}

function troubleIn(answer: Answer, download: Download): string | undefined {
  const { status, bytes } = answer;
  const lastWords = download.brokenOff?.exec(latin1(bytes.subarray(-20_000)))?.[0];
  if (lastWords !== undefined) return `answered ${status} with "${lastWords}"`;
  if (status === 429 || status >= 500) return `answered ${status} with ${reasonIn(bytes)}`;
  return isData(answer, download) && download.isWhole?.(latin1(bytes)) === false ? cutShort(download) : undefined;
}

const cutShort = ({ path }: Download): string =>
  `sent only a part of ${path.replace(/\?.*/, '')}: the download was cut`;

export async function attempt({ download, url, etag, seconds, signal }: Request): Promise<Attempt> {
  const stopper = new AbortController();
  const stop = (): void => stopper.abort(signal.reason);
  const timer = setTimeout(() => stopper.abort(new Error(`no answer for ${seconds} s`)), 1000 * seconds);
  signal.addEventListener('abort', stop);
  let size = 0;
  try {
    const body = download.form && new URLSearchParams(download.form);
    const headers = { 'user-agent': `heliobench/${VERSION}`, ...(etag && { 'if-none-match': etag }) };
    const response = await fetch(url, { method: body ? 'POST' : 'GET', body, headers, signal: stopper.signal });
    const parts: Uint8Array[] = [];
    for await (const part of response.body ?? []) {
      timer.refresh();
      parts.push(part);
      size += part.length;
      if (size > LIMITS.wholeFileBytes) throw pastLimit(url, 'a download', LIMITS.wholeFileBytes);
    }
    const answer = { status: response.status, headers: response.headers, bytes: joined(parts) };
    const trouble = troubleIn(answer, download);
    return trouble === undefined ? { answer } : { answer, trouble };
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof InputError) throw error;
    if (size > 0) return { trouble: cutShort(download) };
    const cause = (error as Error).cause ?? error;
    return { trouble: `could not be reached (${messageOf(cause) || messageOf(error)})` };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
  }
}
