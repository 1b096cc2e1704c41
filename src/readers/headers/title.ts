import type { Variable } from '../../data/variables.js';
import { MEASURED_NAMES, type Measured } from '../../data/variables.js';
import { parseUnit } from '../units/units.js';
import { monthNamed } from '../vocabulary/months.js';
import { USUAL_NAMES } from '../vocabulary/variables.js';
import { compact, wordsOf } from '../vocabulary/words.js';
import { splitHeader, termsIn, variableOf, variableOfTerms } from './names.js';

const LONGEST_LINE = 300;
const TEMPERATURES: readonly Variable[] = ['tmax', 'tmin', 'tmean'];

/** The one variable that a title, a sheet's name or a file's name speaks of. */
export function variableInTitle(title: string): Measured | undefined {
  // After sunshine, "min" is minutes.
  const all = termsIn(title);
  const isMinutes = /\bmin\W*$/.test(title) && variableOfTerms(all.slice(0, -1)) === 'sunshine';
  const terms = isMinutes ? all.slice(0, -1) : all;
  if (terms.includes('other')) return undefined;
  if (/insolation/i.test(title) && !terms.includes('duration')) {
    // The word is radiation in English and sunshine in French, so only a unit can tell.
    return (['radiation', 'sunshine'] as const).find((name) => unitInProse(title, name));
  }
  // Two letters, as in SH or RS, are more often the code of a station.
  const short = wordsOf(title.slice(0, LONGEST_LINE))
    .filter((word) => word.length > 2 && !/^(solar|global|insolation|temp(eratur[ae]?)?)$/.test(word))
    .flatMap((word) => MEASURED_NAMES.filter((name) => USUAL_NAMES[name].test(word)));
  // A title may say "hours" or "24 hours" of anything.
  const spelt = variableOfTerms(terms) ?? variableOfTerms(terms.filter((term) => term !== 'duration'));
  const found = new Set([spelt ?? variableOf(title) ?? [], short].flat());
  if (found.has('tmax') || found.has('tmin')) found.delete('tmean');
  const isExtreme = terms.includes('max') || terms.includes('min');
  if (isExtreme && !found.has('tmax') && !found.has('tmin')) return undefined;
  return found.size === 1 ? [...found][0] : undefined;
}

/** A file's name without the words that name a variable: what the files of one station have in common. */
export function withoutVariable(stem: string): string {
  const isVariable = (word: string): boolean => variableOf(word) !== undefined || termsIn(word).length > 0;
  return stem
    .split(/[\s_.-]+/)
    .filter((word) => !isVariable(word))
    .join('_');
}

/** A unit in prose: in brackets, after "in" or "Unit:", or the last words of the text. */
export function unitInProse(text: string, name: Variable): string | undefined {
  const line = text.slice(0, LONGEST_LINE);
  const [bare, ...bracketed] = splitHeader(`- ${line}`);
  const tails = [...bare.matchAll(/(?:\b(?:in|en|em|dalam)\s|[:：=,;\t]|\s-\s)\s*(?=(\S.*))/gi)].flatMap(([, tail]) => {
    const words = tail.split(/[,;](?!\d)/)[0].split(/\s+/);
    return [6, 5, 4, 3, 2, 1]
      .map((count) => words.slice(0, count).join(' '))
      .filter((one) => !/^(in|[a-z])$/i.test(one));
  });
  const last = /\s(\S*[/°%]\S*|mm|hours)$/.exec(bare)?.[1];
  // What follows a number may be a threshold or a scale, as in "below 0.05 mm".
  const isScaled = /\d\s*\S+$/.test(bare);
  return [
    ...bracketed.map((one) => one.replace(/^(in|en|em) /, '')),
    ...tails,
    ...(last && !isScaled ? [last] : []),
  ].find((one) => parseUnit(name, one));
}

/** The unit that the lines above a table give for one of its columns, which they name by its header or its meaning. */
export function unitInPreamble(preamble: readonly string[], header: string, name: Variable): string | undefined {
  const key = compact(splitHeader(header)[0]);
  const clauses = preamble.flatMap((line) =>
    line.slice(0, LONGEST_LINE).split(/[;,.] (?=\p{L}[^;,]*\s(?:in\s|[([]))/u),
  );
  const isLegend = (clause: string): boolean =>
    compact(/^[\W\d]*(.+?)\s*(?:[:=([,;\t]|\s-\s|\s\s|\sin\s)/.exec(clause)?.[1] ?? '') === key;
  const isAbout = (clause: string): boolean => {
    const variable = variableInTitle(clause);
    return variable === name || (variable === 'tmean' && TEMPERATURES.includes(name));
  };
  for (const test of [isLegend, isAbout]) {
    const units = clauses.filter(test).flatMap((clause) => unitInProse(clause, name) ?? []);
    if (new Set(units.map((text) => parseUnit(name, text)?.label)).size === 1) return units[0];
  }
  return undefined;
}

/** The year in these texts, where they name exactly one. */
export function yearIn(texts: readonly string[]): number | undefined {
  const years = new Set(texts.flatMap((text) => text.match(/(?<![\d.:/-])(19|20)\d\d(?![\d/]|[.-]\d)/g) ?? []));
  return years.size === 1 ? Number([...years][0]) : undefined;
}

/** The month that these texts name with its year, as in 2019-03 or March 2019, where they name exactly one. */
export function monthIn(texts: readonly string[]): { year: number; month: number } | undefined {
  const found = texts.flatMap((text) => {
    const numbered = [...text.matchAll(/(?<!\d)((?:19|20)\d\d)[-_年년] ?(0?[1-9]|1[0-2])(?![-_]?\d)/g)].map(
      ([, year, month]) => [year, month],
    );
    const named = [...text.matchAll(/(\p{L}{3,10})(?: de)?[\s,._-]*((?:19|20)\d\d)(?!\d)/gu)].map(([, word, year]) => [
      year,
      monthNamed(word),
    ]);
    return [...numbered, ...named]
      .map(([year, month]) => 100 * Number(year) + Number(month))
      .filter((key) => key % 100 > 0);
  });
  return new Set(found).size === 1 ? { year: Math.floor(found[0] / 100), month: found[0] % 100 } : undefined;
}
