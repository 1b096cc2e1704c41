import { type Phrase, partsFor, partsOf, type Remedy, type Text, worded } from './phrase.js';

/** `info` tells what was inferred or chosen. A `warning` says that a result deserves less trust. An `error` stops. */
export type Severity = 'info' | 'warning' | 'error';

/** What a diagnostic is about. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  /** The path to a key of the experiment, such as `['models', 2, 'tune']`. */
  readonly key?: readonly (string | number)[];
  readonly station?: string;
  readonly variable?: string;
  /** A model's label. */
  readonly model?: string;
}

type Scalar = string | number | boolean;

/** A message as plain data. Code decides by its code, place and values, and never by its words. */
export interface Diagnostic extends Phrase {
  /** What happened, such as `no-latitude`. It stays the same when the words change. */
  readonly code: string;
  readonly severity: Severity;
  readonly place: Place;
  /** The figures and names that the words tell of. */
  readonly values: Readonly<Record<string, Scalar | readonly Scalar[] | undefined>>;
  readonly remedies: readonly Remedy[];
  /** The sentences, with each remedy as a flag. */
  readonly message: string;
}

type Facts = Partial<Pick<Diagnostic, 'place' | 'values'>>;

function diagnostic(severity: Severity, code: string, text: Text, { place = {}, values = {} }: Facts): Diagnostic {
  const parts = partsOf(text);
  const remedies = partsFor(parts, 'command').filter((part) => typeof part !== 'string');
  return { code, severity, place, values, remedies, message: worded(text), parts };
}

export const info = (code: string, text: Text, facts: Facts = {}): Diagnostic => diagnostic('info', code, text, facts);

export const warning = (code: string, text: Text, facts: Facts = {}): Diagnostic =>
  diagnostic('warning', code, text, facts);

export const fault = (code: string, text: Text, facts: Facts = {}): Diagnostic =>
  diagnostic('error', code, text, facts);

/**
 * The same diagnostic in other words, and at a more exact place.
 * @example
 * retold(inner, say`${file}: ${inner}`, { file })
 */
export function retold(inner: Diagnostic, text: Text, place: Place = {}): Diagnostic {
  return diagnostic(inner.severity, inner.code, text, { place: { ...inner.place, ...place }, values: inner.values });
}

/** How the product's own parts hear of a diagnostic. */
export type Notify = (diagnostic: Diagnostic) => void;

/** How a program hears of one: the sentences, and then the same as data. */
export type OnNote = (note: string, diagnostic: Diagnostic) => void;

/** Passes diagnostics on to a caller's `onNote`, if there is one. */
export function notifier(onNote?: OnNote): Notify {
  // `onNote: console.error` would print the data after each sentence.
  if (onNote && Object.values(console).includes(onNote))
    return ({ message }) => (onNote as typeof console.log)(message);
  return (diagnostic) => onNote?.(diagnostic.message, diagnostic);
}
