import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import type { Phrase } from '../common/diagnostics/phrase.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { listed } from '../common/wording.js';
import { remark } from './messages.js';
import type { DateOrder } from './text/dates.js';
import type { DecimalMark } from './text/numbers.js';

/**
 * Why a choice was made: the user has `given` it; the file has `stated` it; it is known of the `provider`; it is
 * `inferred` from the values; or nothing tells, and it is `assumed`.
 */
export type Basis = 'given' | 'stated' | 'provider' | 'inferred' | 'assumed';

export interface Choice<Value = string> {
  readonly value: Value;
  readonly basis: Basis;
  /** What was seen and chosen, for a choice that could change a number and that the user may not expect. */
  readonly evidence?: string;
}

/** What holds for a whole table, under the names of the options that set it. */
export interface Settings {
  readonly encoding?: string;
  readonly date_order?: DateOrder;
  readonly decimal?: DecimalMark;
  /** Beyond the usual codes. */
  readonly missing?: readonly string[];
  readonly stamps?: 'start' | 'end';
  readonly utc_offset?: number;
  /** The variable of a table whose headers name none. */
  readonly variable?: string;
  readonly wind_height?: number;
}

export type SettingChoices = { -readonly [Name in keyof Settings]?: Choice<NonNullable<Settings[Name]>> };

export interface ColumnPlan {
  /** `#1`, `#2` and so on in a table with no headers. */
  readonly header: string;
  /** A variable; a role such as `date` or `station`; `flag`; or a name of the user's. Absent where it is not read. */
  readonly use?: Choice;
  readonly unit?: Choice;
}

/** How one table is read, as plain data. */
export interface ReadPlan {
  /** The file that was given. It may be an archive. */
  readonly source: string;
  readonly file: string;
  readonly sheet?: string;
  readonly format: string;
  /** The first line of data, from 1. */
  readonly firstLine: number;
  /** In their order. Those of a wide or long table are the columns that it has once it is reshaped. */
  readonly columns: readonly ColumnPlan[];
  readonly settings: Readonly<SettingChoices>;
  readonly stations: readonly string[];
  /** The table names no station, so its id was made from the name of the file. */
  readonly isIdMadeUp: boolean;
}

/** The first of these that is there, as a choice. */
export function firstChoice<Value>(values: { readonly [Why in Basis]?: Value }): Choice<Value> | undefined {
  const [basis, value] = Object.entries(values).find(([, one]) => one !== undefined) ?? [];
  return value === undefined ? undefined : { value, basis: basis as Basis };
}

/** The choices of a plan that rest on evidence, each with the option that overrules it, and by what it is about. */
export function announcements({ file, columns, settings }: ReadPlan): [subject: string, Diagnostic][] {
  const told = (subject: string, { basis, evidence }: Choice<unknown>, other: Phrase): [string, Diagnostic][] =>
    evidence ? [[`${file} ${subject}`, remark(`reading-${basis}`, file, say`${evidence}; ${other} sets another`)]] : [];
  const ofUnits = (basis: Basis, lead: string): [string, Diagnostic][] => {
    const first = columns.find(({ unit }) => unit?.basis === basis && unit.evidence);
    const units = columns.flatMap(({ header, unit }) =>
      unit?.basis === basis && unit.evidence ? [`${header} in ${unit.value}`] : [],
    );
    return told(
      units.join(),
      { value: units, basis, evidence: units.length > 0 ? `${lead}: ${listed(units)}` : '' },
      use('units', undefined, { subject: first?.use?.value }),
    );
  };
  return [
    ...(Object.entries(settings) as [keyof Settings, Choice<unknown> | undefined][]).flatMap(([name, choice]) =>
      choice ? told(`${name} ${choice.value}`, choice, use(name)) : [],
    ),
    ...columns.flatMap(({ header, use: choice }) => {
      const evidence =
        choice?.evidence && `the column "${header}" is read as ${choice.value}, since ${choice.evidence}`;
      return choice ? told(header, { ...choice, evidence }, use('columns', undefined, { subject: choice.value })) : [];
    }),
    ...ofUnits('inferred', 'inferred from the values'),
    ...ofUnits('assumed', 'no unit is stated, so it is assumed'),
  ];
}
