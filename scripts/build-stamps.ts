import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';

const STAMPS = '.build';

export interface BuildStep {
  readonly name: string;
  /** Globs of the files that the step reads. */
  readonly inputs: readonly string[];
  /** One file that the step writes. */
  readonly output: string;
  run(): void | Promise<void>;
}

function hashOf(globs: readonly string[]): string {
  const hash = createHash('sha256');
  for (const path of globSync([...globs]).sort()) hash.update(`${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

/** Runs a step, unless its output was made from the same inputs. */
export async function runIfStale({ name, inputs, output, run }: BuildStep): Promise<void> {
  const stamp = `${STAMPS}/${name}`;
  const hash = hashOf(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  // A step that fails half-way must run again.
  rmSync(stamp, { force: true });
  await run();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, hash);
}
