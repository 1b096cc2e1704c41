import { type Command, InvalidArgumentError } from 'commander';
import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { asFlag, shellWord } from '../common/diagnostics/phrase.js';
import { READING_OPTIONS } from '../common/options/reading.js';
import type { DataSource } from '../config/data-schema.js';
import { sum } from '../numeric/vector.js';
import { COORDINATES } from '../readers/text/coordinates.js';
import { type Typed, typedCodes, typedCoordinate } from '../readers/text/typed.js';
import { addFlags, givenIn } from './flags.js';

export type DataFlags = Pick<DataSource, keyof typeof READING_OPTIONS>;

function accepted<Value>(typed: Typed<Value>): Value {
  if ('fault' in typed) throw new InvalidArgumentError(typed.fault.message);
  return typed.value;
}

/** Adds the options of every command that takes data files. */
export function addDataOptions(command: Command): Command {
  addFlags(command, READING_OPTIONS, 'Reading the data:');
  for (const flag of command.options) {
    const coordinate = COORDINATES.find((name) => name === flag.attributeName());
    if (coordinate) flag.argParser((text) => accepted(typedCoordinate(coordinate, text)));
    if (flag.attributeName() === 'missing')
      flag.argParser((text, earlier: string[] = []) => [...earlier, ...accepted(typedCodes(text))]);
  }
  return command;
}

/** For a fault whose fixes were tried: the command that was typed, with each of them added. */
export function fixedCommands({ remedies, values }: Diagnostic, typed: readonly string[]): string[] {
  const sizes = remedies.length === 0 ? [] : [values.fixSizes ?? []].flat().map(Number);
  const flags = remedies.slice(-sum(sizes)).map(asFlag);
  return sizes.map((size) => ['heliobench', ...typed.map(shellWord), ...flags.splice(0, size)].join(' '));
}

/** The `data:` key that these files and flags stand for. It has no key for a flag that was not given. */
export function dataSourceFrom(files: string[], flags: DataFlags): DataSource {
  return { files, ...givenIn(flags, READING_OPTIONS) };
}
