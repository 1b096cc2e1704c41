import { flagOf, keyOf, OPTIONS, type OptionName } from '../options/table.js';

/** Where the user sets options: in flags, in an experiment file, or with the page's controls. */
export type Audience = 'command' | 'experiment' | 'page';

/** A way forward: an option to set. */
export interface Remedy {
  readonly option: OptionName;
  /** For an option of pairs, what the value is for, such as `radiation`. */
  readonly subject?: string;
  /** Absent where the user must choose it, and for a switch. */
  readonly value?: string | number;
  /** The data file that it is for, where it is not for all. */
  readonly file?: string;
}

/** A passage that differs between audiences. One that has no wording of its own gets the command's. */
type Variants<Wording> = { readonly command: Wording } & { readonly [Other in Audience]?: Wording };

export type Part = string | { readonly remedy: Remedy } | { readonly variants: Variants<readonly Part[]> };

/** Words in which the remedies are still data. */
export interface Phrase {
  readonly parts: readonly Part[];
}

export type Text = string | Phrase;

export function partsOf(text: Text | number): readonly Part[] {
  return typeof text === 'object' ? text.parts : [String(text)];
}

/**
 * A template for words that hold remedies.
 * @example
 * say`The dates fit two orders. Give ${use('date_order', 'dmy')}.`
 */
export function say(words: TemplateStringsArray, ...inserted: readonly (Text | number)[]): Phrase {
  return { parts: words.flatMap((word, index) => (index === 0 ? [word] : [...partsOf(inserted[index - 1]), word])) };
}

/** Several texts as one. */
export function joined(texts: readonly Text[], separator: string = ' '): Phrase {
  return { parts: texts.flatMap((text, index) => (index === 0 ? partsOf(text) : [separator, ...partsOf(text)])) };
}

/** Names an option as a remedy. */
export function use(option: OptionName, value?: Remedy['value'], more: Pick<Remedy, 'subject' | 'file'> = {}): Phrase {
  return { parts: [{ remedy: { option, ...(value !== undefined && { value }), ...more } }] };
}

/** A passage that differs between audiences, such as the name of a verb. */
export function byAudience({ command, experiment, page }: Variants<Text>): Phrase {
  const variants = {
    command: partsOf(command),
    ...(experiment !== undefined && { experiment: partsOf(experiment) }),
    ...(page !== undefined && { page: partsOf(page) }),
  };
  return { parts: [{ variants }] };
}

/** The words and the remedies that one audience sees, in their order. */
export function partsFor(parts: readonly Part[], audience: Audience): (string | Remedy)[] {
  return parts.flatMap((part) => {
    if (typeof part === 'string') return [part];
    return 'remedy' in part ? [part.remedy] : partsFor(part.variants[audience] ?? part.variants.command, audience);
  });
}

/** One argument, in the quotes that a shell needs. */
export function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_=.,:/+@%°²…-]+$/u.test(text)) return text;
  return /["$`!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** `--unit radiation=J/cm2`. */
export function asFlag(remedy: Remedy): string {
  const { option, subject, value } = remedy;
  const flag = flagOf(option);
  if (flag === undefined) return asKey(remedy);
  const argument = subject === undefined ? value : `${subject}=${value ?? '…'}`;
  return argument === undefined ? flag : `${flag} ${shellWord(String(argument))}`;
}

/** `"data.units: { radiation: J/cm2 }"`; the flag, where an experiment has no such key. */
function asKey(remedy: Remedy): string {
  const { option, subject, value } = remedy;
  const key = keyOf(option);
  if (key === undefined) return flagOf(option) === undefined ? option : asFlag(remedy);
  if (subject !== undefined) return `"${key}: { ${subject}: ${value ?? '…'} }"`;
  if (OPTIONS[option].value.kind === 'switch') return `"${key}: ${!flagOf(option)?.startsWith('--no-')}"`;
  return value === undefined ? `"${key}"` : `"${key}: ${value}"`;
}

/** The sentence for the command, which is also the library's, or for someone who gave an experiment file. */
export function worded(text: Text, audience: 'command' | 'experiment' = 'command'): string {
  const named = audience === 'command' ? asFlag : asKey;
  return partsFor(partsOf(text), audience)
    .map((part) => (typeof part === 'string' ? part : named(part)))
    .join('');
}
