import type { InputError } from '../common/errors.js';
import { refusal } from './messages.js';

/** Text of this size is recycled in the young heap. Larger pieces each cost fresh pages from the system. */
export const CHUNK_BYTES = 1 << 16;

/** A file, a member of an archive, or a download. */
export interface ByteSource {
  /** For messages. Its last part, without the extension, names a station that has no other name. */
  readonly name: string;
  /** May be called more than once. A caller that keeps no chunk can lend `room`, for each to overwrite the last. */
  chunks(room?: Uint8Array): Iterable<Uint8Array>;
  /** A .gz unpacked by the platform, which is faster. Undefined where it is damaged, or unpacks to more than this. */
  gunzip?(mostBytes: number): Uint8Array | undefined;
  /** Files with such a name in the same folder. */
  beside?(pattern: RegExp): ByteSource[];
}

export interface TextSource {
  readonly name: string;
  /** In a workbook. */
  readonly sheet?: string;
  /** The lines of the file above this text, where it is one of several tables in that file. */
  readonly linesBefore?: number;
  /** Whole lines, each ended by \n. May be called more than once. */
  chunks(): AsyncIterable<string>;
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    *chunks(): Iterable<Uint8Array> {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
    },
  };
}

export function textSource(name: string, text: string): TextSource {
  return {
    name,
    async *chunks(): AsyncIterable<string> {
      yield text.endsWith('\n') ? text : `${text}\n`;
    },
  };
}

export function joined(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const all = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

export function pastLimit(name: string, what: string, bytes: number): InputError {
  return refusal('past-limit', `${name} is past the limit on ${what}, ${bytes / 1e6} MB. Split it into smaller files.`);
}

export function allBytes(source: ByteSource, mostBytes: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  for (const chunk of source.chunks()) {
    size += chunk.length;
    if (size > mostBytes) throw pastLimit(source.name, 'the size of such a file', mostBytes);
    parts.push(chunk);
  }
  return joined(parts);
}

/** `BAS` for `data/BAS.csv.gz`. */
export function stemOf(name: string): string {
  const last = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  return last.replace(/\.gz$/i, '').replace(/(?<=.)\.\w{1,5}$/, '');
}
