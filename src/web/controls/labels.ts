import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import { partsFor, type Remedy } from '../../common/diagnostics/phrase.js';
import type { OptionValue } from '../../common/options/option.js';
import { OPTIONS, type OptionName } from '../../common/options/table.js';
import { isVariable, VARIABLE_NAMES, VARIABLES } from '../../data/variables.js';
import type { Basis, Choice } from '../../readers/plan.js';
import type { Value } from '../state/choices.js';

/** The columns that place a row, by the names that the option `columns` takes. */
export const ROLE_LABELS: ReadonlyMap<string, string> = new Map([
  ['station', 'Station'],
  ['date', 'Date'],
  ['time', 'Time of day'],
  ['year', 'Year'],
  ['month', 'Month'],
  ['day', 'Day of the month'],
  ['doy', 'Day of the year'],
  ['hour', 'Hour'],
]);

/** What else a column may be. Only a reader gives these. */
export const FIXED_USES: ReadonlyMap<string, string> = new Map([
  ['flag', 'Quality flag'],
  ['meridiem', 'AM or PM'],
]);

export function variableLabel(name: string): string {
  return isVariable(name) ? VARIABLES[name].label : (ROLE_LABELS.get(name) ?? name);
}

/** An option with its subject and value, such as a remedy or a choice that was made. */
export interface Setting {
  readonly option: OptionName;
  readonly subject?: string;
  readonly value?: Value;
}

/** Options that take more in the command, and are a box to tick here; with the value of a tick. */
const TICKS: { readonly [Name in OptionName]?: Value } = { input_sets: 'instruments', savedModel: true };

/** Lists whose items are ticked. */
export const ITEMS: { readonly [Name in OptionName]?: Readonly<Record<string, string>> } = {
  add: { et0: 'Evapotranspiration (et0)', diffuse: 'Diffuse radiation', tilted: 'Radiation on the panel' },
};

/** What an option's control takes. */
export function controlOf(option: OptionName): OptionValue {
  if (option in TICKS) return { kind: 'switch' };
  if (option !== 'variable') return OPTIONS[option].value;
  const choices = Object.fromEntries(VARIABLE_NAMES.map((name) => [name, variableLabel(name)]));
  return { kind: 'choice', byDefault: 'Find out from the file', choices };
}

/** The value of a ticked box. That of a flag such as --no-qc is false. */
export function tickOf(option: OptionName): Value {
  return TICKS[option] ?? !OPTIONS[option].flag?.startsWith('--no-');
}

export function labelOf({ option, subject }: Setting): string {
  const { label = option } = OPTIONS[option];
  return subject === undefined ? label : `${label} of ${variableLabel(subject).toLowerCase()}`;
}

export function describeValue({ option, value }: Setting): string {
  const control = controlOf(option);
  return (control.kind === 'choice' && control.choices[String(value)]) || [value].flat().join(', ');
}

/** `Unit of rain: mm`. */
export function describeSetting(setting: Setting): string {
  const hasValue = setting.value !== undefined && controlOf(setting.option).kind !== 'switch';
  return hasValue ? `${labelOf(setting)}: ${describeValue(setting)}` : labelOf(setting);
}

const BASES: Readonly<Record<Basis, string>> = {
  given: 'Your choice',
  stated: 'Stated in the file',
  provider: 'Known for this provider',
  inferred: 'Inferred',
  assumed: 'Assumed',
};

/** Why a read plan holds a choice. */
export function describeBasis({ basis, evidence }: Choice<unknown>): string {
  return `${BASES[basis]}${evidence ? `: ${evidence}` : ''}.`;
}

/** A diagnostic's sentences, with each remedy named as its control is. */
export function wordedForPage({ parts, place }: Diagnostic): string {
  const text = partsFor(parts, 'page')
    .map((part) => (typeof part === 'string' ? part : `“${describeSetting(part)}”`))
    .join('');
  // The name of a file, a station or a model keeps its case.
  const startsWithName = /^\S*[._\d:-]/.test(text) || Object.values(place).some((name) => text.startsWith(`${name} `));
  return startsWithName ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

/** One way forward: what to set, all together, and for which files. */
export interface Offer {
  readonly settings: readonly Setting[];
  /** Empty where the diagnostic names no file. */
  readonly files: readonly string[];
}

export const describeOffer = ({ settings }: Offer): string => settings.map(describeSetting).join(', and ');

/** The remedies of a diagnostic that the page has controls for. One that is for several files is offered once. */
export function offersIn({ parts, place, values }: Diagnostic): Offer[] {
  const remedies = partsFor(parts, 'page').filter((part): part is Remedy => typeof part !== 'string');
  // The last remedies may form groups that were tried together.
  const sizes = (values.fixSizes ?? []) as readonly number[];
  const tried = sizes.toReversed().map((size) => remedies.splice(-size));
  const offers = new Map<string, Offer>();
  for (const group of [...remedies.map((remedy) => [remedy]), ...tried.reverse()]) {
    if (group.length === 0 || group.some(({ option }) => !OPTIONS[option].label)) continue;
    const offer = {
      settings: group.map(({ file, ...setting }) => setting),
      files: [group[0].file ?? place.file ?? []].flat(),
    };
    const key = describeOffer(offer);
    offers.set(key, { ...offer, files: [...(offers.get(key)?.files ?? []), ...offer.files] });
  }
  return [...offers.values()];
}
