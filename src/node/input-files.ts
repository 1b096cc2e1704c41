import { realpathSync, statSync } from 'node:fs';
import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';

/** The same for every spelling of a file's path, and for links to it. Undefined where there is no regular file. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return undefined;
    // Some network drives number no files.
    return stats.ino > 0n ? `${stats.dev}:${stats.ino}` : realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** The files that one verb has read. It may replace none of them. */
export class InputFiles {
  /** A path for each identity. */
  private readonly paths = new Map<string, string>();

  add(path: string): void {
    const identity = identityOf(path);
    if (identity) this.paths.set(identity, path);
  }

  has(path: string): boolean {
    const identity = identityOf(path);
    const known = identity && this.paths.get(identity);
    // The number of a deleted file is given out again.
    return Boolean(known) && identityOf(String(known)) === identity;
  }

  refuseToReplace(path: string): void {
    if (!this.has(path)) return;
    const text = `${path} is an input of this command, and the output would replace it. Write to another place, or move the input.`;
    throw new InputError(fault('output-is-input', text, { place: { file: path } }));
  }
}

/** A process of the command carries out one verb. */
export const commandInputs: InputFiles = new InputFiles();
