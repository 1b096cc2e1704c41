import type * as z from 'zod/mini';
import { fault } from '../common/diagnostics/diagnostic.js';
import { listed, printable, suggest } from '../common/wording.js';
import { KeyError, type KeyPath } from './key-error.js';

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, such as [a, b]',
  tuple: 'a list, such as [0, 1]',
  object: 'keys with values',
  record: 'keys with values',
};

const isCollection = (value: unknown): boolean => typeof value === 'object' && value !== null;

function shown(value: unknown): string {
  if (value === null) return 'an empty value';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'keys with values';
  return typeof value === 'string' ? `"${printable(value).slice(0, 60)}"` : String(value);
}

function typeFault(input: unknown, expected: readonly string[]): string {
  const remedy = `Give ${[...new Set(expected.map((type) => TYPE_WORDS[type] ?? type))].join(', or ')}.`;
  return input === undefined ? `this key is missing. ${remedy}` : `${shown(input)} does not fit here. ${remedy}`;
}

/** The branches of a union that fail on the value's type alone say nothing about what the user meant. */
function isWrongType(issues: readonly z.core.$ZodIssue[]): boolean {
  const [first] = issues;
  if (first.path.length > 0) return false;
  if (first.code === 'invalid_value') return isCollection(first.input);
  return first.code === 'invalid_type' || (first.code === 'invalid_union' && first.errors.every(isWrongType));
}

function expectedTypes(issues: readonly z.core.$ZodIssue[]): string[] {
  const [first] = issues;
  if (first.code === 'invalid_union') return first.errors.flatMap(expectedTypes);
  return first.code === 'invalid_type' ? [first.expected] : [];
}

function wordsFor(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'unrecognized_keys': {
      const valid = Object.keys((issue.inst as z.ZodMiniObject).shape);
      return `there is no such key. ${suggest(issue.keys[0], valid)}`;
    }
    case 'invalid_type':
      return typeFault(issue.input, [issue.expected]);
    case 'invalid_union':
      return typeFault(issue.input, issue.errors.flatMap(expectedTypes));
    case 'invalid_value': {
      if (isCollection(issue.input)) return 'a list or keys do not fit here. Give one word.';
      const choices = issue.values.map(String);
      const remedy =
        typeof issue.input === 'string' ? suggest(issue.input, choices) : `Choose from ${listed(choices)}.`;
      return `${shown(issue.input)} is not a choice. ${remedy}`;
    }
    case 'too_small':
      if (issue.origin === 'array') return `the list is too short. Give at least ${issue.minimum}.`;
      return `${shown(issue.input)} is too small. Give ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
    case 'too_big':
      return `${shown(issue.input)} is too large. Give ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}.`;
    default:
      return `${shown(issue.input)} does not fit here.`;
  }
}

function firstFault(issues: readonly z.core.$ZodIssue[], above: KeyPath): KeyError {
  // A misspelt key also shows as a missing one, and the misspelling is the better clue.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...above, ...issue.path];
  const meant = issue.code === 'invalid_union' ? issue.errors.find((branch) => !isWrongType(branch)) : undefined;
  if (meant) return firstFault(meant, path);
  if (issue.code === 'unrecognized_keys')
    return new KeyError([...path, issue.keys[0]], fault('unknown-key', issue.message));
  return new KeyError(path, fault('bad-value', issue.message));
}

/** The value, or an error that names its first fault and the remedy. */
export function validated<Output>(schema: z.ZodMiniType<Output>, value: unknown): Output {
  const result = schema.safeParse(value, { error: wordsFor, reportInput: true });
  if (result.success) return result.data;
  throw firstFault(result.error.issues, []);
}
