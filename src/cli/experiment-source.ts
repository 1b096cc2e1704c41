import { parse as parsePath } from 'node:path';
import type { Command } from 'commander';
import { fault, retold } from '../common/diagnostics/diagnostic.js';
import { say } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { RUNNING_OPTIONS } from '../common/options/running.js';
import { flagOf, keyOf, OPTIONS, type OptionName } from '../common/options/table.js';
import { KeyError } from '../config/key-error.js';
import type { Experiment } from '../config/schema.js';
import { isExperimentFile } from '../workflows/experiment-file.js';
import { type DataFlags, dataSourceFrom } from './data-options.js';
import { setAudience } from './output.js';
import { nodePlatform } from './platform.js';

export type ExperimentFlags = DataFlags & Pick<Experiment, keyof Experiment & keyof typeof RUNNING_OPTIONS>;

/** The experiment file among the arguments, if that is what they are. Flags that it would ignore are refused. */
export async function experimentFileIn(
  files: readonly string[],
  command: Command,
  allowed: readonly string[],
): Promise<string | undefined> {
  let file: string | undefined;
  for (const path of files) file ??= (await isExperimentFile(nodePlatform, path)) ? path : undefined;
  if (file === undefined) return undefined;
  if (files.length > 1)
    throw new InputError(
      fault('experiment-with-data', `${file} is an experiment file. Give it alone, or give only data files.`, {
        place: { file },
      }),
    );
  const stray = command.options
    .map((option) => option.attributeName() as OptionName)
    .find(
      (name) =>
        command.getOptionValueSource(name) === 'cli' &&
        name in OPTIONS &&
        OPTIONS[name].section &&
        !allowed.includes(name),
    );
  if (stray) {
    const text = `${flagOf(stray)} goes with data files. With an experiment file, set it in ${file}, as "${keyOf(stray)}".`;
    throw new InputError(fault('flag-beside-experiment', text, { place: { file }, values: { option: stray } }));
  }
  setAudience('experiment');
  return file;
}

/** The experiment that data files and flags stand for. */
export function experimentFrom(files: string[], flags: ExperimentFlags): Experiment {
  const name = parsePath(files[0].replace(/\.gz$/i, '')).name.replace(/[*?]/g, '') || 'data';
  const keys = Object.entries(flags).filter(
    ([key]) => key in RUNNING_OPTIONS && OPTIONS[key as OptionName].section === 'top',
  );
  return { name, data: dataSourceFrom(files, flags), ...Object.fromEntries(keys) };
}

/** Without a file there are no keys to point at, so a fault is told by its flag. */
export function byFlag(error: unknown): never {
  if (!(error instanceof KeyError)) throw error;
  const key = String(error.path.at(-1));
  const flag = key in OPTIONS ? flagOf(key as OptionName) : undefined;
  throw new InputError(flag ? retold(error.reason, say`${flag}: ${error.reason}`) : error.reason);
}
