import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, it } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');

/** A path in the folder of real data and reference answers that lies beside the checkout. */
export const shared = (...parts) => resolve(ROOT, '../shared', ...parts);

/** The full path of a program on PATH, if there is one. */
export function findProgram(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** For each need but a program: whether it is met, and what it is called. */
const NEEDS = {
  shared: [existsSync(shared('reference')), 'the folder ../shared'],
  time: [Boolean(process.env.HELIOBENCH_NO_SKIP), 'several minutes, which HELIOBENCH_NO_SKIP=1 lets it take'],
  registry: [Boolean(process.env.HELIOBENCH_NO_SKIP), 'the npm registry, which HELIOBENCH_NO_SKIP=1 lets it use'],
};

/** A suite that needs one of those, or programs on PATH. Without them it skips and says why; under CI it fails. */
export function describeWith(needs, title, body) {
  const lacking = [needs]
    .flat()
    .map((need) => NEEDS[need] ?? [findProgram(need), `${need} on PATH`])
    .flatMap(([isMet, name]) => (isMet ? [] : [name]));
  if (lacking.length === 0) return describe(title, body);
  const reason = `"${title}" needs ${lacking.join(' and ')}`;
  if (process.env.HELIOBENCH_NO_SKIP) throw new Error(reason);
  process.stderr.write(`Skipped: ${reason}.\n`);
  return it.skip(reason, () => {});
}
