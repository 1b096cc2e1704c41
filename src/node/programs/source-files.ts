import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { ProgramFiles, Programs } from '../../models/outside/spec.js';
import { sha256 } from '../code-hash.js';

/** A larger file is an interpreter or data, and counts by its size. */
const MOST_BYTES = 20e6;

function sizeOf(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** The files beside a script, and in its language, whose names it mentions: its own modules. */
function modulesBeside(script: string, text: string, folder: string): string[] {
  const [ending, words] = [extname(script), new Set(text.split(/[^\w-]+/))];
  return readdirSync(resolve(folder, dirname(script)))
    .filter((name) => ending !== '' && extname(name) === ending && words.has(basename(name, ending)))
    .sort()
    .map((name) => join(dirname(script), name).replaceAll('\\', '/'));
}

/** The files that a command names, and the modules beside them. Installed packages are not among them. */
export function programFiles(command: readonly string[], folder: string): ProgramFiles {
  const [program, ...words] = command;
  // An interpreter, as in .venv/bin/python, differs between machines. A log is written by the program itself.
  const named = words.flatMap((word, at) => (words[at - 1] === '-m' ? `${word.replaceAll('.', '/')}.py` : word));
  const isFile = (path: string): boolean => !path.endsWith('.log') && sizeOf(resolve(folder, path)) !== undefined;
  const isInterpreter = named.some(isFile) && extname(program).replace(/^\.(exe|\d+)$/, '') === '';
  const paths = new Set([...(isInterpreter ? [] : [program]), ...named].filter(isFile));
  const texts: string[] = [];
  for (const path of paths) {
    const size = sizeOf(resolve(folder, path)) ?? Infinity;
    const text = size > MOST_BYTES ? String(size) : readFileSync(resolve(folder, path), 'latin1');
    texts.push(text.replaceAll('\r\n', '\n'));
    for (const other of modulesBeside(path, text, folder)) paths.add(other);
  }
  return { paths: [...paths], sha256: sha256(texts.map((text) => Buffer.from(text, 'latin1'))) };
}

/** The programs in an experiment's folder. It can describe them, and cannot start them. */
export class LocalPrograms implements Programs {
  /** Whether the experiment has a command. */
  isUsed = false;

  constructor(readonly folder: string) {}

  filesOf(command: readonly string[]): ProgramFiles {
    this.isUsed = true;
    return programFiles(command, this.folder);
  }
}
