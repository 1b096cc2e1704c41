import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { Content } from '../common/content.js';
import { fault } from '../common/diagnostics/diagnostic.js';
import { codeOf, InputError, RunError } from '../common/errors.js';

function refusal(code: string, file: string, text: string): InputError {
  return new InputError(fault(code, text, { place: { file } }));
}

/** A system error from reading `path`, in the user's terms. Any other error is returned as it is. */
export function readFault(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (code === 'ENOENT' || code === 'ENOTDIR')
    return refusal('no-such-file', path, `${path} does not exist. Check the path.`);
  if (code === 'EISDIR') return refusal('not-a-file', path, `${path} is a folder. Name a file in it.`);
  if (code === 'EACCES' || code === 'EPERM' || code === 'EBUSY') {
    const text = `${path} cannot be read. Check its permissions, and close it in other programs.`;
    return refusal('unreadable-file', path, text);
  }
  return error;
}

const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];
const REFUSED = [
  'EACCES',
  'EPERM',
  'EBUSY',
  'EROFS',
  'ENOTDIR',
  'EISDIR',
  'EEXIST',
  'ENOENT',
  'ENAMETOOLONG',
  'EINVAL',
];

/** A system error from writing to `path`, in the user's terms. Any other error is returned as it is. */
export function writeFault(error: unknown, path: string): unknown {
  const code = codeOf(error) ?? '';
  if (REFUSED.includes(code)) {
    const text = `${path} cannot be written (${code}). Close it in other programs, or choose another place.`;
    return refusal('unwritable-file', path, text);
  }
  const facts = { place: { file: path } };
  if (NO_ROOM.includes(code))
    return new RunError(
      fault('no-room', `there is no room left to write ${path}: free some space and run again.`, facts),
    );
  const isOfSystem = error instanceof Error && 'syscall' in error;
  return isOfSystem
    ? new RunError(fault('disk-failed', `writing ${path} failed (${code}): check the disk and run again.`, facts))
    : error;
}

/** Does something that writes to `path`, and tells of a system error in the user's terms. */
export function writing<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw writeFault(error, path);
  }
}

export function readBytes(path: string, mostBytes: number): Uint8Array {
  try {
    if (statSync(path).size <= mostBytes) return readFileSync(path);
  } catch (error) {
    throw readFault(error, path);
  }
  const text = `${path} is larger than the limit of ${mostBytes / 1e6} MB for such a file. Is it the right one?`;
  throw refusal('file-too-large', path, text);
}

/** Empty for a device or a pipe, whose bytes could not be read again. */
export function firstBytes(path: string, count: number): Uint8Array {
  let file: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile() && !stats.isDirectory()) return new Uint8Array();
    const room = new Uint8Array(Math.min(count, stats.size));
    file = openSync(path, 'r');
    return room.subarray(0, readSync(file, room));
  } catch (error) {
    throw readFault(error, path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function piecesOf(content: Content): Iterable<string | Uint8Array> {
  return typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
}

/** A file that is written beside its place and then renamed, so that it is never seen half-written. */
export class Draft {
  private readonly file: number;
  /** Absent for a device or a pipe, which takes the bytes itself and must not be replaced. */
  private readonly move?: { readonly from: string; readonly to: string };
  private isOpen = true;

  constructor(private readonly path: string) {
    const stats = writing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      return statSync(path, { throwIfNoEntry: false });
    });
    if (!stats || stats.isFile()) {
      const to = stats ? realpathSync(path) : path;
      this.move = { from: `${to}.${process.pid}.part`, to };
    }
    this.file = writing(path, () => openSync(this.move?.from ?? path, 'w', stats?.mode));
    process.on('exit', this.discard);
  }

  write(content: Content): void {
    for (const piece of piecesOf(content)) writing(this.path, () => writeFileSync(this.file, piece));
  }

  publish(): void {
    writing(this.path, () => {
      this.close();
      if (this.move) renameSync(this.move.from, this.move.to);
    });
  }

  /** Removes what was not published. */
  readonly discard = (): void => {
    process.off('exit', this.discard);
    this.close();
    if (this.move) rmSync(this.move.from, { force: true });
  };

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.file);
  }
}

/** Replaces a file, which is never seen half-written. */
export function writeWhole(path: string, content: Content): void {
  const draft = new Draft(path);
  try {
    draft.write(content);
    draft.publish();
  } finally {
    draft.discard();
  }
}

/** Like `writeWhole`, but it refuses to replace a file that holds something else. */
export function writeNew(path: string, text: string): void {
  const stats = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  if (stats?.isFile() && stats.size > 0 && readFileSync(path, 'utf8') !== text)
    throw refusal('file-exists', path, `${path} exists already. Remove it, or choose another name.`);
  writeWhole(path, text);
}
