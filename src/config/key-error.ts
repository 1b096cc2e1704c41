import { type Diagnostic, retold } from '../common/diagnostics/diagnostic.js';
import { byAudience, say } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';

export type KeyPath = readonly PropertyKey[];

/** A fault at one key of an experiment. Whoever read the experiment from a file can add the line. */
export class KeyError extends InputError {
  /** `reason` is the fault without the name of the key. */
  constructor(
    readonly path: KeyPath,
    readonly reason: Diagnostic,
  ) {
    const key = path.map((part) => (typeof part === 'number' ? part : String(part)));
    const name = key.map((part) => (typeof part === 'number' ? `[${part + 1}]` : `.${part}`)).join('');
    super(retold(reason, say`${byAudience({ command: name && `${name.slice(1)}: `, page: '' })}${reason}`, { key }));
  }
}

/** Runs `work`, and pins any bad input that it meets to a key. The fault may name a further key below it. */
export function atKey<Result>(path: KeyPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { diagnostic } = error;
    throw new KeyError(
      [...path, ...(diagnostic.place.key ?? [])],
      error instanceof KeyError ? error.reason : diagnostic,
    );
  }
}
