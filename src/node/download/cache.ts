import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { sha256 } from '../code-hash.js';
import { writeWhole } from '../files.js';

/** Where and when an answer came from. */
interface Origin {
  readonly url: string;
  readonly date: string;
  readonly etag?: string;
}

/** An answer that was seen to be good. Without bytes, the service had no such file. */
export interface Kept extends Origin {
  readonly bytes?: Uint8Array;
}

export function usersCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? join(homedir(), '.cache'), 'heliobench');
}

const pathOf = (folder: string, key: string): string => join(folder, sha256([Buffer.from(key)]));

/** Undefined where the cache lacks the answer, or its copy is damaged. */
export function readKept(folder: string, key: string): Kept | undefined {
  const path = pathOf(folder, key);
  try {
    const { hash, ...origin }: Origin & { hash?: string } = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
    if (hash === undefined) return origin;
    const bytes = readFileSync(path);
    return sha256([bytes]) === hash ? { ...origin, bytes } : undefined;
  } catch {
    return undefined;
  }
}

export function keep(folder: string, key: string, { bytes, ...origin }: Kept): void {
  const path = pathOf(folder, key);
  if (bytes) writeWhole(path, bytes);
  writeWhole(`${path}.json`, JSON.stringify({ ...origin, hash: bytes && sha256([bytes]) }));
}
