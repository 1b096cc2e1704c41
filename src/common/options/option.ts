/** What an option takes. */
export type OptionValue =
  | { readonly kind: 'switch' }
  /** A `name` may also be written as a number, as station ids are. A `list` is names, parted by commas. */
  | { readonly kind: 'text' | 'name' | 'list' | 'paths'; readonly example?: string }
  | {
      readonly kind: 'number' | 'integer';
      readonly range: readonly [low: number, high: number];
      readonly example?: string;
    }
  /** Each choice has its label for the page, and so has the choice to leave the option alone. */
  | { readonly kind: 'choice'; readonly choices: Readonly<Record<string, string>>; readonly byDefault?: string }
  /** A value for each of several subjects, such as a unit for each variable. */
  | { readonly kind: 'pairs'; readonly example: string }
  /** A value of its own shape, which the command and the schema that use it parse themselves. */
  | { readonly kind: 'custom' };

/** Where an experiment file has an option's key: at the top, or under another key. */
export type Section = 'top' | 'data' | 'data.fetch' | 'split' | 'report' | 'model';

/** One thing that a user can set. Its name in its table is its key in an experiment file, or in the library. */
export interface Option {
  /** The flag with its argument, such as `--sheet <name>`. Without it, the command lacks the option. */
  readonly flag?: string;
  /** Without it, experiment files lack the option. */
  readonly section?: Section;
  /** Its key there, where another option has that name. */
  readonly key?: string;
  /** The words on its control. Without it, the page lacks the option. */
  readonly label?: string;
  /** What it does, for --help and the JSON Schema. */
  readonly help: string;
  readonly value: OptionValue;
}

export type OptionTable = Readonly<Record<string, Option>>;

interface PlainValues {
  switch: boolean;
  text: string;
  name: string | number;
  list: string | number | (string | number)[];
  paths: string | string[];
  number: number;
  integer: number;
  pairs: Record<string, string | number>;
}

/** The type of what may be given for an option. */
export type Given<Value extends OptionValue> = Value extends { readonly choices: infer Choices }
  ? keyof Choices & string
  : Value['kind'] extends keyof PlainValues
    ? PlainValues[Value['kind']]
    : unknown;

export const SWITCH = { kind: 'switch' } as const;
export const TEXT = { kind: 'text' } as const;
export const CUSTOM = { kind: 'custom' } as const;
