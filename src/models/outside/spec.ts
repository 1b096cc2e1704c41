import { fault } from '../../common/diagnostics/diagnostic.js';
import { shellWord } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import type { Json, Parameter, ParameterValue } from '../model.js';

export const [COMMAND, PREDICTIONS] = ['command', 'predictions'];

/** The files that a program consists of. */
export interface ProgramFiles {
  /** From the experiment's folder. */
  readonly paths: readonly string[];
  /** Of them all. It is part of each task, so a changed program is fitted again. */
  readonly sha256: string;
}

export interface CommandSpec {
  readonly command: readonly string[];
  readonly files: ProgramFiles;
  readonly parameters: Readonly<Record<string, Parameter>>;
}

interface PredictionsSpec {
  readonly predictions: string;
  /** Known once the file is read. */
  readonly sha256?: string;
}

/** A model from outside heliobench, as plain data: a program to start, or a file of its estimates. */
export type OutsideSpec = CommandSpec | PredictionsSpec;

/** The texts of the files that a program is given. */
export interface ProgramInput {
  readonly train: Iterable<string>;
  readonly test: Iterable<string>;
  readonly settings: Json;
}

/** What a platform can do with programs. */
export interface Programs {
  filesOf(command: readonly string[]): ProgramFiles;
  /**
   * Has a program make one fit. `read` is given the text that it wrote, and throws where that is of no use. Only the
   * executor of a task has this, so nothing else can start a program.
   */
  run?<Result>(
    spec: CommandSpec,
    input: ProgramInput,
    read: (text: string) => Result,
  ): Promise<{ readonly result: Result; readonly versions?: string }>;
}

/** The keys of an experiment's entry that matter here. */
interface Item {
  readonly command?: string | readonly (string | number)[];
  readonly predictions?: string;
  readonly model?: string;
  readonly formula?: string;
  readonly params?: Readonly<Record<string, ParameterValue>>;
  readonly tune?: Readonly<Record<string, unknown>> | string;
}

/** A program declares no parameters, so it has those that the experiment names, of the kinds that it gives. */
function parametersOf({ params = {}, tune }: Item): Record<string, Parameter> {
  const given = Object.entries({ ...params, ...(typeof tune === 'object' && tune) });
  return Object.fromEntries(
    given.map(([name, values]): [string, Parameter] => {
      const all: unknown[] = [values].flat();
      const isRange = !Object.hasOwn(params, name) && /^\d+\s*(-|\.\.)\s*\d+$/.test(String(values));
      if (isRange || typeof all[0] === 'object' || typeof all[0] === 'number') return [name, { type: 'number' }];
      return [name, typeof all[0] === 'boolean' ? { type: 'boolean' } : { type: 'choice', choices: all.map(String) }];
    }),
  );
}

/** The spec of an entry that has `command` or `predictions`; undefined for any other. */
export function outsideSpecOf(
  item: Item,
  { programs }: { readonly programs?: Programs },
): { id: string; outside: OutsideSpec } | undefined {
  const { command, predictions } = item;
  if (command === undefined && predictions === undefined) return undefined;
  if ([command, predictions, item.model, item.formula].filter((key) => key !== undefined).length > 1)
    throw new InputError(fault('several-models', 'give only one of "model", "formula", "command" and "predictions".'));
  if (predictions !== undefined) return { id: PREDICTIONS, outside: { predictions } };
  if (!programs) {
    const text = 'a program cannot be started here. Use the heliobench command, or give its estimates as a file.';
    throw new InputError(fault('commands-unavailable', text));
  }
  const words = [command].flat().map(String);
  if (words[0].trim() === '')
    throw new InputError(fault('empty-command', 'the command is empty. Write it like [python3, model.py].'));
  const outside = { command: words, files: programs.filesOf(words), parameters: parametersOf(item) };
  return { id: COMMAND, outside };
}

export function isCommand(spec?: OutsideSpec): spec is CommandSpec {
  return spec !== undefined && 'command' in spec;
}

/** As one would type it. */
export function commandLine({ command }: CommandSpec): string {
  return command.map(shellWord).join(' ');
}

/** The label of an entry that has none: the name of its script or its file. */
export function outsideLabel(spec?: OutsideSpec): string | undefined {
  const path = spec && (isCommand(spec) ? (spec.files.paths[0] ?? spec.command[0]) : spec.predictions);
  return path?.replace(/^.*[/\\]/, '').replace(/(?<=.)\.\w+$/, '');
}

/** What the results say of where a model's estimates came from. */
export function originOf({
  outside,
}: {
  readonly outside?: OutsideSpec;
}): { command?: readonly string[]; file?: string; sha256?: string } | undefined {
  if (!isCommand(outside)) return outside && { file: outside.predictions, sha256: outside.sha256 };
  const { paths, sha256 } = outside.files;
  return { command: outside.command, sha256: paths.length > 0 ? sha256 : undefined };
}
