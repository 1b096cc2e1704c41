import { type Command, InvalidArgumentError, Option } from 'commander';
import type { OptionTable, OptionValue } from '../common/options/option.js';
import { OPTIONS, type OptionName } from '../common/options/table.js';
import { commaList, numberBetween, wholeNumberBetween } from './options.js';

/** A flag whose value commander keeps under the option's name in the table. */
class TableFlag extends Option {
  constructor(
    readonly optionName: OptionName,
    flags: string,
    help: string,
  ) {
    super(flags, help);
  }

  override attributeName(): string {
    return this.optionName;
  }
}

function pairsLike(example: string): (text: string, earlier?: Record<string, string>) => Record<string, string> {
  return (text, earlier) => {
    const [, key, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    if (value === undefined) throw new InvalidArgumentError(`Write it like ${example}.`);
    return { ...earlier, [key.trim()]: value.trim() };
  };
}

function withParser(flag: Option, value: OptionValue): Option {
  switch (value.kind) {
    case 'list':
      return flag.argParser(commaList);
    case 'paths':
      return flag.argParser((path: string, earlier: string[] = []) => [...earlier, path]);
    case 'number':
      return flag.argParser(numberBetween(...value.range));
    case 'integer':
      return flag.argParser(wholeNumberBetween(...value.range));
    case 'choice':
      return flag.choices(Object.keys(value.choices));
    case 'pairs':
      return flag.argParser(pairsLike(value.example));
    default:
      return flag;
  }
}

/** The flag of an option. A command may word it in its own way, and gives a `custom` one its parser. */
export function flagFor(name: OptionName, own: { readonly flag?: string; readonly help?: string } = {}): Option {
  const { flag, help, value } = { ...OPTIONS[name], ...own };
  if (flag === undefined) throw new Error(`the option ${name} has no flag`);
  return withParser(new TableFlag(name, flag, help), value);
}

function namesWithFlags(table: OptionTable): OptionName[] {
  return (Object.keys(table) as OptionName[]).filter((name) => table[name].flag !== undefined);
}

/** Adds the flags of some options, or of a whole table. */
export function addFlags(command: Command, options: readonly OptionName[] | OptionTable, group?: string): Command {
  for (const name of Array.isArray(options) ? options : namesWithFlags(options as OptionTable)) {
    const flag = flagFor(name);
    command.addOption(group === undefined ? flag : flag.helpGroup(group));
  }
  return command;
}

/** Those of the parsed flags that belong to a table, and were given. */
export function givenIn<Flags extends object, Table extends OptionTable>(
  flags: Flags,
  table: Table,
): Pick<Flags, keyof Flags & keyof Table> {
  const given = Object.entries(flags).filter(([name, value]) => Object.hasOwn(table, name) && value !== undefined);
  return Object.fromEntries(given) as Pick<Flags, keyof Flags & keyof Table>;
}
