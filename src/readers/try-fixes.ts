import { type Diagnostic, retold } from '../common/diagnostics/diagnostic.js';
import { byAudience, joined, type Phrase, type Remedy, say, type Text, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { type Fix, ReadError } from './messages.js';
import type { FileOptions } from './table/options.js';

const [MOST_TRIALS, MOST_IN_A_FIX, MOST_TOLD] = [40, 6, 4];

/** Reads again with a fix, and throws where the reading fails or is not plausible. */
export type Trial = (fix: Fix) => Promise<unknown>;

/** The options with a fix added to them. */
export function withFix<Options extends FileOptions>(options: Options, fix: Fix): Options {
  const fixed: Record<string, unknown> = { ...options } as Record<string, unknown>;
  for (const { option, subject, value = true } of fix) {
    if (subject !== undefined) fixed[option] = { ...(fixed[option] as object), [subject]: value };
    else fixed[option] = option === 'missing' ? [fixed[option] ?? [], value].flat() : value;
  }
  return fixed as Options;
}

const isSameChoice = (one: Remedy, other: Remedy): boolean =>
  one.option === other.option &&
  one.subject === other.subject &&
  (one.option !== 'missing' || one.value === other.value);

export const dropsColumn = (fix: Fix): boolean =>
  fix.some(({ option, value }) => option === 'columns' && value === 'none');

/** The fixes that work. One that only leads to a further fault is completed with the fixes for that fault. */
export async function workingFixes(fixes: readonly Fix[], trial: Trial): Promise<Fix[]> {
  let trials = 0;
  const follow = async (fix: Fix): Promise<Fix[]> => {
    try {
      trials++;
      await trial(fix);
      return [fix];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error instanceof ReadError && fix.length < MOST_IN_A_FIX ? search(error.fixes, fix) : [];
    }
  };
  const search = async (candidates: readonly Fix[], earlier: Fix): Promise<Fix[]> => {
    const found: Fix[] = [];
    for (const fix of candidates) {
      const isCircular = fix.some((remedy) => earlier.some((other) => isSameChoice(remedy, other)));
      // To leave a column out is the last resort.
      const isUndoing = dropsColumn(fix) && earlier.some(({ subject, value }) => (subject ?? value) === fix[0].subject);
      if (!isCircular && !isUndoing && trials < MOST_TRIALS && !(dropsColumn(fix) && found.length > 0))
        found.push(...(await follow([...earlier, ...fix])));
    }
    return found;
  };
  const found = await search(fixes, []);
  const includes = (fix: Fix, part: Fix): boolean =>
    part.every((remedy) => fix.some((other) => isSameChoice(remedy, other) && remedy.value === other.value));
  return found.filter((fix) => !found.some((other) => other.length < fix.length && includes(fix, other)));
}

function fixPhrase(fix: Fix, file?: string): Phrase {
  return joined(fix.map(({ option, value, subject }) => use(option, value, { subject, file })));
}

/** The entry of `data.files` that sets a fix for one file. */
function entryText(fix: Fix, file: string): string {
  return JSON.stringify(withFix({ file } as FileOptions, fix))
    .replace(/"(\w+)":/g, ' $1: ')
    .replace(/\}(?=[},]|$)/g, ' }');
}

/**
 * A diagnostic that goes on to offer fixes which were seen to work. `values.fixSizes` tells how many of its remedies belong
 * to each. A flag holds for all files, so a fix that suits only one is given as that file's entry in an experiment.
 */
export function withOffer(diagnostic: Diagnostic, all: readonly Fix[], isForOneFile: boolean): Diagnostic {
  const [fixes, { file }] = [all.slice(0, MOST_TOLD), diagnostic.place];
  const offer = (texts: readonly Text[]): Phrase =>
    texts.length === 1
      ? say`This was tried, and gives a plausible reading: ${texts[0]}`
      : say`Each of these gives a plausible reading, so choose the one that is true: ${joined(texts, '  or  ')}`;
  const options = offer(fixes.map((fix) => fixPhrase(fix, file)));
  const entries = offer(fixes.map((fix) => entryText(fix, file ?? '')));
  const command = say`It needs options of its own, as an entry of data.files in an experiment file. ${entries}`;
  const offered = retold(
    diagnostic,
    say`${diagnostic} ${isForOneFile ? byAudience({ command, page: options }) : options}`,
  );
  return { ...offered, values: { ...offered.values, fixSizes: fixes.map(({ length }) => length) } };
}
