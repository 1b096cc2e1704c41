import { type Command, InvalidArgumentError } from 'commander';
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

/** The flags that stand for an experiment's keys on its data. */
export function addExperimentFlags(command: Command): Command {
  return addDataOptions(addFlags(command, ['resolution', 'geometry', 'neighbours', 'qc', 'plugins'], WITHOUT_A_FILE));
}
