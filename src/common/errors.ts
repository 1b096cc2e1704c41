import { type Diagnostic, fault } from './diagnostics/diagnostic.js';

/** An error that is meant for the user. The product gives it a diagnostic; a plugin may give it a plain sentence. */
export abstract class DiagnosedError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(problem: Diagnostic | string = '', options?: ErrorOptions) {
    const diagnostic = typeof problem === 'string' ? fault('unspecified', problem) : problem;
    super(diagnostic.message, options);
    this.diagnostic = diagnostic;
  }
}

/** Bad input or usage. The message names the place (file, line or key) and the remedy; the command exits with 2. */
export class InputError extends DiagnosedError {
  override readonly name: string = 'InputError';
}

/** Thrown by a fit that these rows cannot support, such as too few of them. The run reports it and is still a success. */
export class SkipError extends DiagnosedError {
  override readonly name: string = 'SkipError';
}

/** The machine, not the input, stops the run: a full disk, a lost server. The command exits with 1. */
export class RunError extends DiagnosedError {
  override readonly name: string = 'RunError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What an error says, as data. */
export function diagnosticOf(error: unknown): Diagnostic {
  return error instanceof DiagnosedError ? error.diagnostic : fault('unexpected', messageOf(error));
}

/** Where an error was thrown, for run.json and --debug. */
export function stackOf(error: unknown): string | undefined {
  return error instanceof Error ? error.stack : undefined;
}

/** The `code` of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
