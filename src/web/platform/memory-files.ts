import type { Content } from '../../common/content.js';
import { fault } from '../../common/diagnostics/diagnostic.js';
import { InputError } from '../../common/errors.js';
import type { FileSystem } from '../../readers/file-system.js';
import { type ByteSource, bytesSource, joined, pastLimit } from '../../readers/source.js';
import type { ResultsFolder } from '../../results/results-folder.js';

/** Files by their path, with / between folders. */
export type FileMap = Map<string, Uint8Array>;

const joinPath = (folder: string, name: string): string => (folder === '.' ? name : `${folder}/${name}`);
const folderOf = (path: string): string => (path.includes('/') ? path.slice(0, path.lastIndexOf('/')) : '.');

export function partsOf(content: Content): Uint8Array[] {
  if (content instanceof Uint8Array) return [content];
  const encoder = new TextEncoder();
  return Array.from(typeof content === 'string' ? [content] : content, (text) => encoder.encode(text));
}

/** A path names one file here. There are no globs, so a file may have any name. */
export function memoryFileSystem(files: FileMap): FileSystem {
  const bytesAt = (path: string): Uint8Array => {
    const bytes = files.get(path);
    if (!bytes) throw new InputError(fault('no-file', `there is no file ${path}. Add it.`));
    return bytes;
  };
  const sourceAt = (path: string): ByteSource => ({
    ...bytesSource(path, bytesAt(path)),
    beside: (pattern) =>
      [...files.keys()]
        .filter((other) => folderOf(other) === folderOf(path) && pattern.test(other.slice(other.lastIndexOf('/') + 1)))
        .map(sourceAt),
  });
  return {
    findFiles: async (path, baseDir) => [sourceAt(joinPath(baseDir, path))],
    readFile(path, mostBytes): Uint8Array {
      if (bytesAt(path).length > mostBytes) throw pastLimit(path, 'file size', mostBytes);
      return bytesAt(path);
    },
    exists: (path) => files.has(path),
    joinPath,
    folderOf,
  };
}

/** A results folder among `files`. Its finished tasks last only as long as the run. */
export function memoryFolder(files: FileMap, path: string): ResultsFolder {
  const drafts = new Map<string, Uint8Array[]>();
  const tasks: FileMap = new Map();
  return {
    path,
    taskFiles: () => ({ folder: path, read: (key) => tasks.get(key), write: (key, bytes) => tasks.set(key, bytes) }),
    append(name, content): void {
      const draft = drafts.get(name) ?? [];
      drafts.set(name, draft);
      // The writer may use its buffer again.
      for (const part of partsOf(content)) draft.push(part === content ? part.slice() : part);
    },
    publish(): void {
      for (const [name, parts] of drafts) files.set(joinPath(path, name), joined(parts));
      drafts.clear();
    },
    close: () => tasks.clear(),
  };
}
