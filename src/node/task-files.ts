import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { TaskFiles } from '../engine/store.js';
import { sha256 } from './code-hash.js';
import { writing } from './files.js';

/** A file of several results. It starts with the length of its index, which lists each key with its number of bytes. */
const PACK = '.pack';
const LENGTH_BYTES = 4;

interface Stretch {
  readonly name: string;
  readonly start: number;
  readonly length: number;
}

function readStretch(folder: string, { name, start, length }: Stretch): Buffer {
  const [file, room] = [openSync(join(folder, name), 'r'), Buffer.allocUnsafe(length)];
  try {
    return room.subarray(0, readSync(file, room, 0, length, start));
  } finally {
    closeSync(file);
  }
}

function stretchesOf(name: string, indexBytes: number, index: readonly [string, number][]): [string, Stretch][] {
  let end = LENGTH_BYTES + indexBytes;
  return index.map(([key, length]) => {
    end += length;
    return [key, { name, start: end - length, length }];
  });
}

/** Nothing where the index is damaged: those tasks are done again. */
function packed(folder: string, name: string, size: number): [string, Stretch][] {
  try {
    const length = Math.min(size, readStretch(folder, { name, start: 0, length: LENGTH_BYTES }).readUInt32LE());
    const index = JSON.parse(readStretch(folder, { name, start: LENGTH_BYTES, length }).toString());
    return stretchesOf(name, length, index).filter(
      ([, own]) => Number.isInteger(own.length) && own.length >= 0 && own.start >= 0 && own.start + own.length <= size,
    );
  } catch {
    return [];
  }
}

/** A file for each task, named by its key, or one for those that ended together. None is ever seen half-written. */
export function taskFilesIn(folder: string): TaskFiles {
  mkdirSync(folder, { recursive: true });
  const names = new Set(readdirSync(folder));
  // A task that was done again is in a later pack too.
  const packs = [...names]
    .filter((name) => name.endsWith(PACK))
    .map((name) => ({ name, stats: statSync(join(folder, name)) }))
    .sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs);
  const stretches = new Map(packs.flatMap(({ name, stats }) => packed(folder, name, stats.size)));
  const save = (name: string, bytes: Uint8Array): void =>
    writing(folder, () => {
      writeFileSync(join(folder, 'draft'), bytes);
      renameSync(join(folder, 'draft'), join(folder, name));
    });
  return {
    folder,
    read(key) {
      const stretch = stretches.get(key);
      return names.has(key) ? readFileSync(join(folder, key)) : stretch && readStretch(folder, stretch);
    },
    readPart(key, start, length) {
      const whole = names.has(key) ? { name: key, start: 0 } : stretches.get(key);
      return whole && existsSync(join(folder, whole.name))
        ? readStretch(folder, { name: whole.name, start: whole.start + start, length })
        : undefined;
    },
    write(key, bytes) {
      save(key, bytes);
      names.add(key);
    },
    writeTogether(results) {
      const index = [...results].map(([key, { length }]): [string, number] => [key, length]);
      const [name, text, head] = [
        sha256(results.keys()) + PACK,
        Buffer.from(JSON.stringify(index)),
        Buffer.alloc(LENGTH_BYTES),
      ];
      head.writeUInt32LE(text.length);
      save(name, Buffer.concat([head, text, ...results.values()]));
      for (const [key, stretch] of stretchesOf(name, text.length, index)) {
        stretches.set(key, stretch);
        names.delete(key);
      }
    },
  };
}
