import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import nodePath, { dirname, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { type ByteSource, bytesSource, CHUNK_BYTES, pastLimit } from '../readers/source.js';
import { readFault } from './files.js';

/** Hidden files, and the lock files of open workbooks. */
const NOT_DATA = /^(\.|~\$|Thumbs\.db$|desktop\.ini$)/;

function* chunksOf(path: string, name: string, room?: Uint8Array): Iterable<Uint8Array> {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (;;) {
      const chunk = room ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const size = readSync(file, chunk);
      if (size === 0) return;
      yield chunk.subarray(0, size);
    }
  } catch (error) {
    throw readFault(error, name);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function gunzipped(path: string, mostBytes: number): Uint8Array | undefined {
  try {
    return gunzipSync(readFileSync(path), { maxOutputLength: mostBytes, chunkSize: 1 << 20 });
  } catch {
    // The streaming reader takes over, and tells any fault.
    return undefined;
  }
}

function fileSource(path: string, name: string): ByteSource {
  const stats = statSync(path);
  if (stats.size > LIMITS.fileBytes) throw pastLimit(name, 'file size', LIMITS.fileBytes);
  // A pipe can be read only once.
  if (stats.isFIFO() || stats.isSocket()) return bytesSource(name, readFileSync(path));
  return {
    name,
    chunks: (room) => chunksOf(path, name, room),
    // Tables pack to a third or less.
    gunzip: (mostBytes) => (3 * stats.size < mostBytes ? gunzipped(path, mostBytes) : undefined),
    beside: (pattern) =>
      readdirSync(dirname(path))
        .filter((other) => pattern.test(other))
        .map((other) => fileSource(join(dirname(path), other), join(dirname(name), other))),
  };
}

function sourcesAt(path: string, name: string): ByteSource[] {
  if (!statSync(path).isDirectory()) return [fileSource(path, name)];
  const entries = readdirSync(path, { withFileTypes: true }).filter((entry) => !NOT_DATA.test(entry.name));
  const isResults = (folder: string): boolean => existsSync(join(path, folder, 'run.json'));
  return entries
    .filter((entry) => (entry.isDirectory() ? !isResults(entry.name) : statSync(join(path, entry.name)).isFile()))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => sourcesAt(join(path, entry.name), join(name, entry.name)));
}

/**
 * A pattern as the longest start of it that exists, and the glob that follows, if any. What exists is never a glob, though
 * its name may hold brackets. Either kind of slash works, on any system.
 */
export function splitPattern(
  pattern: string,
  exists: (path: string) => boolean,
  { parse, sep }: Pick<typeof nodePath, 'parse' | 'sep'> = nodePath,
): { start: string; glob?: string } {
  if (exists(pattern)) return { start: pattern };
  const spelt = sep === '/' ? pattern.replaceAll('\\', '/') : pattern;
  const { root } = parse(spelt);
  const parts = spelt.slice(root.length).split(/[/\\]/);
  const startOf = (count: number): string => root + parts.slice(0, count).join(sep);
  const count = parts.findLastIndex((_, at) => exists(startOf(at + 1))) + 1;
  // Copies are named like "data (1).csv", and to a glob parentheses are a group.
  const glob = parts
    .slice(count)
    .join('/')
    .replace(/(?<![?*+@!])\(([^()|]*)\)/g, '\\($1\\)');
  return { start: startOf(count), ...(glob && { glob }) };
}

async function namesMatching(pattern: string, baseDir: string): Promise<string[]> {
  const { start, glob } = splitPattern(pattern, (path) => existsSync(resolve(baseDir, path)));
  if (glob === undefined) return [start];
  if (!/[*?[{]/.test(glob)) {
    const hint =
      baseDir === '.' ? 'Check the path.' : say`It was looked for from ${baseDir}; ${use('dataDir')} changes that.`;
    throw new InputError(fault('no-file', say`${pattern} does not exist. ${hint}`, { place: { file: pattern } }));
  }
  const library = await import('tinyglobby');
  const names = await library.glob(glob, { cwd: resolve(baseDir, start), expandDirectories: false });
  return names.sort().map((name) => join(start, name));
}

/** The files that a path, a folder or a glob names. */
export async function localFiles(pattern: string, baseDir: string): Promise<ByteSource[]> {
  const names = await namesMatching(pattern, baseDir);
  try {
    const sources = names.flatMap((name) => sourcesAt(resolve(baseDir, name), name));
    if (sources.length > 0) return sources;
  } catch (error) {
    throw readFault(error, pattern);
  }
  throw new InputError(
    fault('no-file', `there is no file in ${pattern}. Check the path.`, { place: { file: pattern } }),
  );
}
