import { once } from 'node:events';
import { fstatSync, writeFileSync } from 'node:fs';
import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { worded } from '../common/diagnostics/phrase.js';
import { codeOf } from '../common/errors.js';
import { printable } from '../common/wording.js';
import { isDebugging } from '../node/debugging.js';
import { Draft, writeFault } from '../node/files.js';
import { commandInputs } from '../node/input-files.js';

const STANDARD_OUTPUT = 1;

let audience: 'command' | 'experiment' = 'command';
let outputPath: string | undefined;
let draft: Draft | undefined;

/** Where the user gave an experiment file, remedies are worded as its keys. */
export function setAudience(chosen: typeof audience): void {
  audience = chosen;
}

export function currentAudience(): typeof audience {
  return audience;
}

/** Progress and warnings go to standard error. It serves as a `Notify` and as an `OnNote`. */
export function note(message: string | Diagnostic, diagnostic?: Diagnostic): void {
  // `forEach(note)` gives an index as the second argument.
  const text = typeof diagnostic === 'object' ? diagnostic : message;
  process.stderr.write(`${printable(worded(text, audience))}\n`);
}

/** The message that ends a command. */
export function noteError(diagnostic: Diagnostic): void {
  note(`error: ${worded(diagnostic, audience)}`);
}

/** From now on `print` writes to this file, which appears when `finishOutput` is called. */
export function sendOutputTo(path: string): void {
  outputPath = path;
}

function outputDraft(path: string): Draft {
  commandInputs.refuseToReplace(path);
  draft ??= new Draft(path);
  return draft;
}

export function finishOutput(): void {
  if (outputPath !== undefined) outputDraft(outputPath).publish();
}

/** Writes at once. False where the reader is behind. */
export function printNow(text: string): boolean {
  // Node's own stream takes a write to a file as whole, even where the disk took only a part of it.
  if (!fstatSync(STANDARD_OUTPUT).isFile()) return process.stdout.write(text);
  try {
    writeFileSync(STANDARD_OUTPUT, text);
    return true;
  } catch (error) {
    throw writeFault(error, 'the output');
  }
}

/** Results go to standard output, no faster than its reader takes them, or to the file of --output. */
export async function print(chunks: string | Iterable<string>): Promise<void> {
  if (outputPath !== undefined) return outputDraft(outputPath).write(chunks);
  for (const chunk of typeof chunks === 'string' ? [chunks] : chunks) {
    if (!printNow(chunk)) await once(process.stdout, 'drain');
  }
}

/** Ends the command where its output can go nowhere. A reader that has seen enough, such as `head`, is no error. */
export function watchStreams(onFault: (error: unknown) => void): void {
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') onFault(writeFault(error, 'the output'));
    process.exit();
  });
  // A lost message is no reason to lose the results too.
  process.stderr.on('error', () => {});
}

/** Rows in aligned columns. `sides` has an l or an r for each column. */
export function aligned(rows: readonly (readonly string[])[], sides: string): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = [...sides].map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const padded = (cell: string, column: number): string =>
    sides[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => `${row.map(padded).join('  ').trimEnd()}\n`).join('');
}

/** Prints a stack trace, under --debug. */
export function printStack(stack: unknown): void {
  if (isDebugging() && typeof stack === 'string') for (const line of stack.split('\n')) note(line);
}
