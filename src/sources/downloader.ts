import type { Notify } from '../common/diagnostics/diagnostic.js';
import type { ByteSource } from '../readers/source.js';
import { decoded, wholeText } from '../readers/text/decode.js';

export interface Download {
  /** From the service's address on. */
  readonly path: string;
  /** Sent by POST. */
  readonly form?: Readonly<Record<string, string>>;
  /** What the start of a right answer holds. Services send error pages with the status 200. */
  readonly expect: RegExp;
  /** How an answer with the status 200 ends when the service failed while sending it. The request is then repeated. */
  readonly brokenOff?: RegExp;
  /** Tells a whole answer from one that was cut. Not every server states the length. */
  readonly isWhole?: (text: string) => boolean;
}

/** One file that a run used, for run.json. */
export interface DownloadRecord {
  readonly service: string;
  /** The same at the service and at a mirror. */
  readonly path: string;
  readonly url: string;
  /** When it was downloaded, in ISO form. */
  readonly date: string;
  readonly sha256: string;
}

/** Requests to one service. The platform adds the cache, the timeout and the retries. */
export interface Downloader {
  get(download: Download): Promise<ByteSource>;
  /** Empty where the service has no such file. */
  getIfThere(download: Download): Promise<ByteSource[]>;
  /** Tells the user at once, since a download may be long. */
  readonly notify: Notify;
  /** So many stations have arrived. */
  showProgress(done: number, total: number): void;
  /** Drops the open requests, says how much came from the cache and how old it is, and returns all files used. */
  close(): DownloadRecord[];
}

/** A platform's way to the services. The page has none. */
export interface Network {
  openDownloader?(service: { readonly name: string; readonly address: string }): Downloader;
}

export function textOf(source: ByteSource): Promise<string> {
  return wholeText(decoded(source));
}

/** A table is whole where its last line has as many cells as its first. */
export function hasWholeLastLine(separator: RegExp): (text: string) => boolean {
  return (text) => {
    const trimmed = text.replace(/[\r\n]+$/, '');
    const cellsIn = (line: string): number => line.split(separator).length;
    return cellsIn(trimmed.slice(trimmed.lastIndexOf('\n') + 1)) >= cellsIn(trimmed.split(/\r?\n/, 1)[0]);
  };
}

export const isWholeJson = (text: string): boolean => text.trimEnd().endsWith('}');
