import type { OptionName } from '../../common/options/table.js';

export type Pairs = Readonly<Record<string, string>>;
export type Value = string | number | boolean | readonly string[] | Pairs;

/** Beside the command's options, the page asks for one model, a formula, and variables to leave out. */
export type ChoiceName = OptionName | 'model' | 'formula' | 'leftOut';

/** What the user has set, for one file or for one step. What is left alone is absent. */
export type Choices = { readonly [Name in ChoiceName]?: Value };

/** Sets one option, or one subject of an option of pairs. Without a value, it goes back to its default. */
export interface Change {
  readonly option: ChoiceName;
  readonly subject?: string;
  readonly value?: Value;
}

export function chosenFor(choices: Choices, { option, subject }: Change): Value | undefined {
  return subject === undefined ? choices[option] : (choices[option] as Pairs | undefined)?.[subject];
}

function withKey<Keyed extends object>(keyed: Keyed | undefined, key: string, value: unknown): Keyed | undefined {
  const entries = Object.entries({ ...keyed, [key]: value }).filter(([, own]) => own !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as Keyed) : undefined;
}

export function withChanges(choices: Choices, changes: readonly Change[]): Choices {
  return changes.reduce((now: Choices, { option, subject, value }) => {
    const whole = subject === undefined ? value : withKey(now[option] as Pairs | undefined, subject, value);
    return withKey(now, option, whole) ?? {};
  }, choices);
}

/** The changes that would make these choices. */
export function changesIn(choices: Choices): Change[] {
  return (Object.entries(choices) as [ChoiceName, Value][]).flatMap(([option, value]): Change[] =>
    typeof value === 'object' && !Array.isArray(value)
      ? Object.entries(value).map(([subject, own]) => ({ option, subject, value: own }))
      : [{ option, value }],
  );
}

export function picked(choices: Choices, names: readonly ChoiceName[]): Choices {
  return Object.fromEntries(Object.entries(choices).filter(([name]) => names.includes(name as ChoiceName)));
}
