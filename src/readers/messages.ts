import { type Diagnostic, fault, info, retold } from '../common/diagnostics/diagnostic.js';
import { type Part, type Remedy, say, type Text } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';

/** Options that are set together. */
export type Fix = readonly Remedy[];

/** A fault in a file. Its words name none of its `fixes`: they are tried first, and told only if they work. */
export class ReadError extends InputError {
  constructor(
    diagnostic: Diagnostic,
    readonly fixes: readonly Fix[] = [],
    /** The file or sheet holds something else. It is passed over where others hold data. */
    readonly isNotData: boolean = false,
  ) {
    super(diagnostic);
  }
}

export function refusal(code: string, text: Text, fixes: readonly Fix[] = []): ReadError {
  return new ReadError(fault(code, text), fixes);
}

export function notData(code: string, text: Text, fixes: readonly Fix[] = []): ReadError {
  return new ReadError(fault(code, text), fixes, true);
}

export function isNotData(error: unknown): error is ReadError {
  return error instanceof ReadError && error.isNotData;
}

/** Tells how a file was read. */
export function remark(code: string, file: string, text: Text): Diagnostic {
  return info(code, say`${file}: ${text}.`);
}

export const columnFix = (subject: string, value: string | number): Fix => [{ option: 'columns', subject, value }];

export const unitFix = (subject: string, value: string): Fix => [
  { option: 'units', subject, value: value.replace('²', '2').replace(/[° ]/g, '') },
];

/** The same diagnostic and remedies, for the file that the user gave. */
export function forFile(diagnostic: Diagnostic, file: string): Diagnostic {
  const placed = (part: Part): Part =>
    typeof part === 'object' && 'remedy' in part ? { remedy: { file, ...part.remedy } } : part;
  return retold(diagnostic, { parts: diagnostic.parts.map(placed) }, { file });
}

/** The same error with more facts about it. Any other error is left as it is. */
export function amended(error: unknown, change: (diagnostic: Diagnostic) => Diagnostic): unknown {
  return error instanceof ReadError ? new ReadError(change(error.diagnostic), error.fixes, error.isNotData) : error;
}

/** Adds a table's headers to an error, so that the page can list them. */
export function withHeaders(error: unknown, headers: readonly string[]): unknown {
  return amended(error, (diagnostic) => ({ ...diagnostic, values: { headers, ...diagnostic.values } }));
}
