import { type Problem, problemNotes } from '../engine/problems.js';
import { note, printStack } from './output.js';

/** Tells of the fits that were skipped or failed. A failure makes the command exit with 1. */
export function printProblems(problems: readonly Problem[]): void {
  for (const diagnostic of problemNotes(problems)) note(diagnostic);
  const failures = problems.filter(({ kind }) => kind === 'failed');
  for (const stack of new Set(failures.map((failure) => failure.stack))) printStack(stack);
  if (failures.length > 0) process.exitCode = 1;
}
