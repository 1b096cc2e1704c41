import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { codeOf, InputError } from '../common/errors.js';

const TOUCH_MILLISECONDS = 10_000;
/** A process id tells nothing on another machine or after a restart. There, a lock untouched for this long is dead. */
const SILENCE_MILLISECONDS = 120_000;

const heldHere = new Set<string>();

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Who holds the lock, if anyone does. */
function holder(path: string): string | undefined {
  if (heldHere.has(path)) return 'this process';
  try {
    const { pid, host }: { pid: number; host: string } = JSON.parse(readFileSync(path, 'utf8'));
    if (Date.now() - statSync(path).mtimeMs > SILENCE_MILLISECONDS) return undefined;
    if (host === hostname() && (pid === process.pid || !isAlive(pid))) return undefined;
    return `process ${pid} on ${host}`;
  } catch {
    return undefined;
  }
}

function create(path: string): boolean {
  try {
    writeFileSync(path, JSON.stringify({ pid: process.pid, host: hostname() }), { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

/** Takes the lock file of a folder, from a dead run if need be. Returns the function that gives it back. */
export function takeLock(file: string, folder: string): () => void {
  const path = resolve(file);
  if (!create(path)) {
    const owner = holder(path);
    if (!owner) rmSync(path, { force: true });
    if (owner || !create(path)) {
      const text = say`another run is writing to ${folder} (${owner ?? 'just begun'}). Wait for it, or choose another ${use('out')}.`;
      throw new InputError(fault('folder-locked', text, { place: { file: folder } }));
    }
  }
  heldHere.add(path);
  const touch = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // The folder is gone, and the next write will say so.
    }
  }, TOUCH_MILLISECONDS).unref();
  const release = (): void => {
    clearInterval(touch);
    process.off('exit', release);
    heldHere.delete(path);
    rmSync(path, { force: true });
  };
  process.on('exit', release);
  return release;
}
