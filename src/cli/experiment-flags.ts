import { type Command, InvalidArgumentError } from 'commander';
import type { OptionTable } from '../common/options/option.js';
import { RUNNING_OPTIONS } from '../common/options/running.js';
import type { Experiment } from '../config/schema.js';
import { addDataOptions } from './data-options.js';
import { addFlags, flagFor } from './flags.js';
import { commaList } from './options.js';

type InputSets = Experiment['input_sets'];

export const WITHOUT_A_FILE = 'Without an experiment file:';

/** `instruments`, or sets such as `warm=tmax,tmin`, repeated or parted by semicolons. */
function inputSets(text: string, earlier?: InputSets): InputSets {
  if (text === 'instruments' && earlier === undefined) return text;
  const sets = text.split(';').map((set) => {
    const [name, list = name] = set.split('=').map((part) => part.trim());
    if (earlier === 'instruments' || list === 'instruments' || commaList(list).length === 0)
      throw new InvalidArgumentError('Give "instruments" alone, or sets such as temperature=tmax,tmin.');
    return { name, inputs: commaList(list) };
  });
  return [...(Array.isArray(earlier) ? earlier : []), ...sets];
}

/** The flags that choose the models and the split. */
export function addComparisonFlags(command: Command): Command {
  addFlags(command, ['models', 'train', 'test', 'scope'], WITHOUT_A_FILE);
  command.addOption(flagFor('input_sets').argParser(inputSets).helpGroup(WITHOUT_A_FILE));
  return addFlags(command, ['exact'], WITHOUT_A_FILE);
}

/** Not every command that takes an experiment has these. */
const OF_SOME_COMMANDS: readonly string[] = ['models', 'input_sets', 'exact', 'scope', 'seed', 'repeats', 'explain'];

/** The flags of an experiment's other keys. */
export function addExperimentFlags(command: Command): Command {
  const table: OptionTable = RUNNING_OPTIONS;
  const shared = Object.entries(table).filter(
    ([name, { section }]) => section === 'top' && !OF_SOME_COMMANDS.includes(name),
  );
  return addDataOptions(addFlags(command, Object.fromEntries(shared), WITHOUT_A_FILE));
}
