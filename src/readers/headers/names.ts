import type { Variable } from '../../data/variables.js';
import { MEASURED_NAMES, type Measured } from '../../data/variables.js';
import { parseUnit } from '../units/units.js';
import { PART_WORDS, ROLE_WORDS, type Role } from '../vocabulary/roles.js';
import { AUXILIARY_NAMES, FILLERS, SYMBOLS, type Term, USUAL_NAMES, VARIABLE_WORDS } from '../vocabulary/variables.js';
import { compact, type Lexicon, wordsOf } from '../vocabulary/words.js';

const LONGEST_HEADER = 200;
const BRACKETS = /[([（【]((?:[^()[\]（）【】]|\([^()]*\))*)[)\]）】]/g;
/** Greek, Cyrillic, Arabic, the scripts of India, Thai and others, for which there is no vocabulary. */
const OTHER_SCRIPTS = /[\u0370-\u1dff]+/g;
const QUANTITIES: readonly Term[] = [
  'temperature',
  'radiation',
  'sunshine',
  'insolation',
  'rh',
  'rain',
  'cloud',
  'pressure',
  'vpd',
];

export interface Naming {
  readonly variable: Variable;
  /** It is one of the usual names, and not one put together from the vocabulary. */
  readonly isUsual: boolean;
  /** Where the values decided between two meanings. */
  readonly evidence?: string;
}

/** A header without its brackets, and what each pair of them holds. */
export function splitHeader(header: string): [name: string, ...bracketed: string[]] {
  // R writes "Max Temp (°C)" as Max.Temp...C.
  const text = header
    .slice(0, 2 * LONGEST_HEADER)
    .replace(/^([\w.]*\w)\.{2,}(\w+(?:\.\w+)*)?\.$/, (_, name, unit = '') => `${name} (${unit.replaceAll('.', ' ')})`);
  const name = text.replace(BRACKETS, ' ').replace(/\s+/g, ' ').trim();
  return [name || text, ...(name ? [...text.matchAll(BRACKETS)].map(([, inside]) => inside.trim()) : [])];
}

/** The terms of the vocabulary in any text. */
export function termsIn(text: string): Term[] {
  return VARIABLE_WORDS.spell(wordsOf(text.slice(0, LONGEST_HEADER)), true) ?? [];
}

/** The one variable that these terms describe. */
export function variableOfTerms(terms: readonly Term[]): Measured | undefined {
  const has = (term: Term): boolean => terms.includes(term);
  const quantities = QUANTITIES.filter(has).map((term) =>
    term !== 'insolation' ? term : has('solar') && !has('duration') ? 'radiation' : 'sunshine',
  );
  if (quantities.length === 0 && has('solar') && has('duration')) quantities.push('sunshine');
  const [quantity] = quantities;
  if (new Set(quantities).size !== 1 || has('other') || (has('max') && has('min'))) return undefined;
  if (has('duration') && quantity !== 'sunshine') return undefined;
  if (quantity === 'temperature') return has('max') ? 'tmax' : has('min') ? 'tmin' : 'tmean';
  return has('max') || has('min') ? undefined : (quantity as Measured);
}

const coreOf = (words: readonly string[]): string => words.filter((word) => !FILLERS.test(word)).join('');

function named(text: string): Naming | undefined {
  const words = wordsOf(text.replace(/\b2 m\b/, ''));
  const core = coreOf(words);
  const usual = MEASURED_NAMES.find((name) => USUAL_NAMES[name].test(core));
  if (usual) return { variable: usual, isUsual: true };
  const variable = variableOfTerms(VARIABLE_WORDS.spell(words) ?? []);
  return variable && { variable, isUsual: false };
}

/** The ways to cut `Tmax_degF` or `rain, mm` into a name and what may be a unit, longest unit first. */
function cuts(header: string): [name: string, rest: string][] {
  const gaps = /[\s_,/]+(?:- )?|[.-]+(?=[a-z]{2})|(?<=\p{L})(?=[°℃%])|(?<=[\u3040-\ud7af])(?=[a-z㎜])/giu;
  const unitLast = [...header.matchAll(gaps)].map(({ index, 0: gap }): [string, string] => [
    header.slice(0, index),
    header.slice(index + gap.length).replace(/^(in|en|em)\s+/, ''),
  ]);
  // Loggers also write "Rain, mm, north field" and "°C Air Temperature".
  const labelled = /^([^,]+), ?([^,]+),/.exec(header);
  const unitFirst = /^(\S*[/°%]\S*|mm|[hk]Pa) (.+)/.exec(header);
  if (labelled) unitLast.push([labelled[1], labelled[2]]);
  if (unitFirst) unitLast.push([unitFirst[2], unitFirst[1]]);
  return unitLast;
}

/** Whether a text beside a header is no attempt at a unit: a serial number, more of the name, or a few words of prose. */
export function isRemark(text: string, name: Variable): boolean {
  if (parseUnit(name, text)) return false;
  const words = wordsOf(text);
  if (
    /^[-–()[\]\s]*$| or |^\(?units?\)?$|S\/N|serial|\d{6}|\d:\d+-\d|^#?[a-z]*[- ]?\d{4,}$|^\d+(\.\d+)? ?m$/i.test(text)
  )
    return true;
  if (/[/°%^²]/.test(text) || words.some((word) => word !== 'in' && parseUnit(name, word))) return false;
  const terms = VARIABLE_WORDS.spell(words);
  if (words.every((word) => FILLERS.test(word)) || (terms && !terms.includes('other')) || named(text)) return true;
  return words.length > 1 && !/\d/.test(text) && words.every((word) => word.length > 3);
}

/** The unit that a header gives for this variable: in brackets, or as its last words. It may be one that is not known. */
export function unitTextIn(header: string, name: Variable): string | undefined {
  const [bare, ...bracketed] = splitHeader(header);
  return (
    bracketed.findLast((text) => parseUnit(name, text)) ??
    bracketed.findLast((text) => !isRemark(text, name)) ??
    cuts(bare).find(([, rest]) => parseUnit(name, rest))?.[1]
  );
}

function bareExtreme(text: string): Naming | undefined {
  const variable = variableOfTerms([...(VARIABLE_WORDS.spell(wordsOf(text)) ?? ['other']), 'temperature']);
  return variable && { variable, isUsual: false };
}

function namingWithUnit(text: string, units: readonly string[]): Naming | undefined {
  const fits = (variable: Variable): boolean => units.some((unit) => parseUnit(variable, unit));
  const symbol = SYMBOLS.find(([pattern, variable]) => pattern.test(text) && fits(variable));
  if (symbol) return { variable: symbol[1], isUsual: false };
  // Before a unit of temperature, "Mean maximum" needs no other word.
  const isBareExtreme = fits('tmax') && termsIn(text).some((term) => term === 'max' || term === 'min');
  const naming = named(text) ?? (isBareExtreme ? bareExtreme(text) : undefined);
  // Insolation, Sun and Solar are either, and the unit tells which.
  const other = naming?.variable === 'radiation' ? 'sunshine' : naming?.variable === 'sunshine' && 'radiation';
  return other && fits(other) && /^(insol\w*|sun|solar)$/.test(compact(text))
    ? { variable: other, isUsual: false }
    : naming;
}

function readHeader(header: string, unitBelow: string): Naming | undefined {
  const [bare, ...bracketed] = splitHeader(header);
  const plain = namingWithUnit(bare, [...bracketed, unitBelow]);
  const found =
    plain ??
    cuts(bare)
      .map(([name, rest]) => ({ naming: namingWithUnit(name, [rest]), rest }))
      .find(({ naming, rest }) => naming && parseUnit(naming.variable, rest))?.naming;
  // Temperature (max) and Radiation (diffuse) hold part of their names in brackets.
  const rest = bracketed.filter((text) => !found || !parseUnit(found.variable, text));
  if (rest.some((text) => termsIn(text).includes('other'))) return undefined;
  const extreme = rest.find((text) => /^(max|min)$/.test(VARIABLE_WORDS.get(text) ?? '') || /^(max|min)/i.test(text));
  return extreme === undefined ? found : named(`${bare} ${extreme}`);
}

/** The English half of a header in two scripts, where it is long enough to stand alone. */
function latinHalf(header: string): string | undefined {
  const half = header
    .replace(OTHER_SCRIPTS, '')
    .replace(/^[\u3040-\ud7af]+\s*\/|\/\s*[\u3040-\ud7af]+(?=$|\s*\()/, '')
    .replace(/^[\s/]+/, '');
  return half !== header && /[a-z]{3}/i.test(half) ? half.replace(/^\(([^()]*)\)/, '$1') : undefined;
}

/** The variable that a header commonly stands for. */
export function namingOf(header: string, unitBelow: string = ''): Naming | undefined {
  if (header.length > LONGEST_HEADER || /cumul/i.test(header) || !/[^\d\s.,:/-]/.test(header)) return undefined;
  const half = latinHalf(header);
  return readHeader(header, unitBelow) ?? (half === undefined ? undefined : readHeader(half, unitBelow));
}

export function variableOf(header: string): Measured | undefined {
  return namingOf(header)?.variable as Measured | undefined;
}

/** Wind or diffuse radiation. These never decide how a table is laid out, so `namingOf` does not know them. */
export function auxiliaryNamingOf(header: string): Naming | undefined {
  const [bare, ...bracketed] = splitHeader(header.slice(0, LONGEST_HEADER));
  if (bracketed.some((text) => /max|gust|dir|°|deg/i.test(text))) return undefined;
  const isNamed = (pattern: RegExp, text: string): boolean =>
    pattern.test(coreOf(wordsOf(text.replace(/\b2 m\b/, ''))));
  const found = (Object.entries(AUXILIARY_NAMES) as [Variable, RegExp][]).find(
    ([name, pattern]) =>
      isNamed(pattern, bare) || cuts(bare).some(([text, rest]) => parseUnit(name, rest) && isNamed(pattern, text)),
  );
  return found && { variable: found[0], isUsual: false };
}

/** The meaning of a whole header, which may say the same in two languages, as 年/Year does. */
function meaningOf<Meaning extends string>(lexicon: Lexicon<Meaning>, header: string): Meaning | undefined {
  const [name] = splitHeader(header.slice(0, LONGEST_HEADER));
  const whole = lexicon.get(name);
  if (whole) return whole;
  const halves = name.split(/\s*\/\s*|(?<=[\u0370-\ud7af])\s*(?=[a-z])|(?<=[a-z])\s*(?=[\u0370-\ud7af])/i);
  if (halves.length !== 2) return undefined;
  const [first, second] = halves.map((half) => lexicon.get(half));
  if (first === second) return first;
  const half = latinHalf(name);
  return half === undefined ? undefined : lexicon.get(half);
}

const CLOCK_WORDS =
  /^(obs|observation|local|utc)[\s_]*(?=date|time)|(?<=date|time|stamp|hora)[\s_,]*(local|lst|(utc|gmt)\s*([-+][\d:]+)?)$/gi;

export function roleOf(header: string): Role | undefined {
  // (mm) is a unit, though mm is a month.
  if (/^\(|^[^(]*\)$/.test(header)) return undefined;
  const [name, inside = ''] = splitHeader(header);
  if (inside === '%') return undefined;
  const role = meaningOf(ROLE_WORDS, name.replace(CLOCK_WORDS, ''));
  // "Time (day)" holds the day of the month.
  return role === 'time' && ROLE_WORDS.get(inside) === 'day' ? 'day' : role;
}

export function partOf(header: string): ReturnType<typeof PART_WORDS.get> {
  return meaningOf(PART_WORDS, header);
}

/** Whether a column may hold measurements: it is no text, code, counter or other quantity. */
export function mayBeMeasured(header: string, numbers: readonly number[]): boolean {
  const isCounter = numbers.length > 3 && numbers.every((value, at) => at === 0 || value === numbers[at - 1] + 1);
  const isOther = roleOf(header) !== undefined || partOf(header) === 'place' || termsIn(header).includes('other');
  return numbers.length > 0 && !isCounter && !isOther;
}

/** Hours ahead of UTC, where the header of a date or a time says. */
export function utcOffsetIn(header: string): number | undefined {
  const [zone, sign = '+', hours = 0, minutes = 0] = /(?:utc|gmt)\s*(?:([-+])(\d\d?):?(\d\d)?)?/i.exec(header) ?? [];
  return zone === undefined ? undefined : Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60);
}
