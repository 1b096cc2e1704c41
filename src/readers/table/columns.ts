import { info, warning } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { listed, suggest } from '../../common/wording.js';
import { isAuxiliary, isVariable, VARIABLE_NAMES, type Variable } from '../../data/variables.js';
import { correlation } from '../by-values/signatures.js';
import {
  auxiliaryNamingOf,
  isRemark,
  type Naming,
  namingOf,
  roleOf,
  splitHeader,
  termsIn,
  unitTextIn,
} from '../headers/names.js';
import { unitInPreamble } from '../headers/title.js';
import { columnFix, type ReadError, refusal, unitFix } from '../messages.js';
import type { Basis } from '../plan.js';
import { isMissingWord, parseNumber, UNIT_AFTER } from '../text/numbers.js';
import { parseUnit, type Unit, unitLabels } from '../units/units.js';
import { ROLE_NAMES, type Role } from '../vocabulary/roles.js';
import { VARIABLE_WORDS } from '../vocabulary/variables.js';
import { compact } from '../vocabulary/words.js';
import type { Layout, ProviderColumn } from './layout.js';
import type { ReadOptions } from './options.js';
import type { Sample, Sheet } from './rows.js';
import { numbersIn } from './rows.js';

/** Few models need these, so a doubt about them does not stop the reading. */
const RARELY_NEEDED: readonly Variable[] = ['tmean', 'lst', 'rh', 'cloud', 'pressure', 'vpd', 'wind', 'diffuse'];
const MOST_SUNSHINE_HOURS = 18;
const BAD_GRADE = /^(bad|suspect|suspicious|doubtful|invalid|error|erroneous|wrong|reject|fail|missing)/i;

/** A column that is read as numbers. */
export interface ValueColumn {
  /** A variable, or the user's name for a column of their own. */
  readonly name: string;
  readonly index: number;
  readonly header: string;
  readonly basis?: Basis;
  /** Why its values are taken for this variable, where its header does not say. */
  readonly evidence?: string;
  /** Absent where the file and the user name none. */
  readonly unit?: Unit;
  /** The values are not asked to agree with a unit that the user has given. */
  readonly unitBasis?: Basis;
  /** Nobody asked for it, and no model needs it. A fault in it costs its values, and never stops the reading. */
  readonly isOptional?: boolean;
  /** What the header says that an amount in a table of months is for. */
  readonly period?: 'day' | 'month';
  readonly decode?: ProviderColumn[2];
  /** For a column of words, which are kept as numbers. */
  readonly decodeText?: (text: string) => number;
  readonly flag?: { readonly index: number; readonly rejects: RegExp };
}

export interface Columns {
  readonly values: readonly ValueColumn[];
  readonly roles: Readonly<Partial<Record<Role, number>>>;
  /** The columns that the user named. */
  readonly chosen: readonly number[];
  readonly unread: readonly number[];
}

/** The columns with this header: as typed, or else without regard to case, spacing or unit; or by a number from 1. */
export function columnsHeaded(headers: readonly string[], wanted: string | number): number[] {
  const text = String(wanted);
  const tests: ((header: string, at: number) => boolean)[] = [
    (header) => header === text,
    (_, at) => text === `#${at + 1}`,
    (header) => header.toLowerCase() === text.toLowerCase(),
    (header) => compact(text) !== '' && [header, splitHeader(header)[0]].map(compact).includes(compact(text)),
    (_, at) => text === String(at + 1),
  ];
  for (const test of tests) {
    const found = headers.flatMap((header, at) => (test(header, at) ? [at] : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** How an option names a column, so that any shell takes it as it stands. */
export function headerOrNumber(headers: readonly string[], index: number): string | number {
  const header = headers[index];
  const isUnique = headers.indexOf(header) === headers.lastIndexOf(header);
  return !isUnique || /^(#|none$|$)|["$`\\!\p{Cc}]|%.*%/u.test(header) ? index + 1 : header;
}

function severalColumns({ file, layout: { headers } }: Sheet, name: string, choices: readonly number[]): ReadError {
  const names = listed(choices.map((index) => `"${headers[index]}" (column ${index + 1})`));
  const fixes = [...choices.map((index) => headerOrNumber(headers, index)), 'none'].map((one) => columnFix(name, one));
  return refusal('several-columns', `${file}: ${names} could each be ${name}.`, fixes);
}

/** The one column with this header, or −1. */
function indexOfHeader(sheet: Sheet, name: string, wanted: string | number): number {
  const found = columnsHeaded(sheet.layout.headers, wanted);
  if (found.length > 1) throw severalColumns(sheet, name, found);
  return found[0] ?? -1;
}

function knownAt({ headers, known }: Layout, index: number): [key: string, known: ProviderColumn] | undefined {
  const keys = known ? [headers[index], splitHeader(headers[index])[0]].map((key) => key.toLowerCase()) : [];
  const key = keys.find((one) => Object.hasOwn(known ?? {}, one));
  return known && key !== undefined ? [key, known[key]] : undefined;
}

function isRelativeSunshine(header: string): boolean {
  return /^(n\s*\/\s*N|S\s*\/\s*S)/.test(header) && parseUnit('sunshine', header) !== undefined;
}

/** What the file says of a column's unit: the provider, the row below the header, the header, or the lines above. */
export function statedUnit(layout: Layout, index: number, name: Variable): string | undefined {
  const [header, below = ''] = [layout.headers[index], layout.units?.[index]];
  const [, [variable, providerUnit] = []] = knownAt(layout, index) ?? [];
  if (providerUnit && (variable === name || parseUnit(name, providerUnit))) return providerUnit;
  if (parseUnit(name, below)) return below;
  if (isRelativeSunshine(header)) return header;
  // An empty unit leaves it to the values: FLUXNET's TA_F is not in °F.
  const own = variable && splitHeader(header).length === 1 ? undefined : unitTextIn(header, name);
  if (own !== undefined && parseUnit(name, own)) return own;
  return (isRemark(below, name) ? own : below) ?? unitInPreamble(layout.preamble ?? [], header, name);
}

function unitInCells(sample: Sample, index: number, name: Variable): string | undefined {
  return sample.map((row) => UNIT_AFTER.exec(row[index] ?? '')?.[1]).find((text) => text && parseUnit(name, text));
}

/** The column that grades this one, by the provider's rule or else by a name such as `tmax_flag`. */
function flagColumn({ headers, flagOf }: Layout, header: string): ValueColumn['flag'] {
  const [name, rejects = BAD_GRADE] = flagOf?.(header) ?? [];
  const key = compact(splitHeader(header)[0]);
  const isOwn = (other: string): boolean =>
    /^(flag|qc|qcflag|qflag|quality|status)$/.test(compact(other).replace(key, '')) && compact(other).includes(key);
  const index = name === undefined ? headers.findIndex((other) => key !== '' && isOwn(other)) : headers.indexOf(name);
  if (key === 'diffuse' && headers.includes('diffuse_source'))
    return { index: headers.indexOf('diffuse_source'), rejects: /^(?!measured$)/ };
  return index < 0 ? undefined : { index, rejects };
}

export function variableColumn(
  { file, layout, sample }: Sheet,
  name: Variable,
  index: number,
  options: ReadOptions,
): ValueColumn {
  const header = layout.headers[index];
  const provided = knownAt(layout, index)?.[1];
  const given = options.units?.[name]?.toString();
  const stated = statedUnit(layout, index, name) ?? unitInCells(sample, index, name);
  const [unit, statedAs] = [given ?? stated, stated].map((text) =>
    text === undefined ? undefined : parseUnit(name, text),
  );
  if (stated !== undefined && !unit) {
    const text = `${file}: the column "${header}" is in "${stated}", which is no unit of ${name}. Convert it to one of ${listed(unitLabels(name), 12)}.`;
    // A voltage or a count is not made a unit of ours by naming one.
    const labels = /^(m?v|ma|counts?|lux|[uµ]mol.*)$/i.test(stated) ? [] : unitLabels(name);
    throw refusal('unknown-unit', text, [...labels.map((label) => unitFix(name, label)), columnFix(name, 'none')]);
  }
  if (statedAs && unit && statedAs.factor !== unit.factor && options.own?.units?.[name] === undefined) {
    const text = `${file} says that "${header}" is in ${statedAs.label}, but it is read in ${unit.label}, as given for all files.`;
    options.notify?.(warning('unit-overruled', text, { place: { variable: name } }));
  }
  const terms = /^[a-z]+$/.test(header) && !layout.title ? [] : termsIn(layout.title ?? header);
  const isPerDay = terms.includes('daily') && terms.includes('mean');
  const isChosen = options.columns?.[name] !== undefined;
  const isProvided = provided !== undefined && layout.title === undefined;
  return {
    ...{ name, index, header, unit },
    basis: isChosen ? 'given' : isProvided ? 'provider' : 'stated',
    unitBasis: given !== undefined ? 'given' : isProvided && provided[1] ? 'provider' : 'stated',
    isOptional: isAuxiliary(name) && given === undefined && !isChosen,
    period: isPerDay ? 'day' : terms.includes('total') && !terms.includes('daily') ? 'month' : undefined,
    decode: provided?.[2],
    flag: flagColumn(layout, header),
  };
}

/** Insolation with no unit is sunshine where its values are hours: small, and zero on some days. */
function namingAt({ layout, sample }: Sheet, index: number, options: ReadOptions): Naming | undefined {
  const header = layout.headers[index];
  const naming = namingOf(header, layout.units?.[index]) ?? auxiliaryNamingOf(header);
  // RS is radiation in one table and the sum of rain in another, so a unit of something else outweighs a short name.
  const [bare, unit = layout.units?.[index] ?? ''] = splitHeader(header);
  const isOfOther = (name: Variable): boolean =>
    !parseUnit(name, unit) &&
    VARIABLE_WORDS.get(unit) !== 'min' &&
    VARIABLE_NAMES.some((other) => parseUnit(other, unit));
  if (naming && bare.length <= 3 && isOfOther(naming.variable)) return undefined;
  // SD is also the depth of snow, which is 0 on most days.
  const depths = compact(header) === 'sd' ? numbersIn(sample, index) : [];
  if (depths.length >= 100 && depths.filter(Boolean).length < depths.length / 4) return undefined;
  if (naming?.variable !== 'radiation' || compact(header) !== 'insolation' || layout.units?.[index]) return naming;
  const numbers = numbersIn(sample, index);
  const isBesideRadiation = layout.headers.some(
    (other, at) => at !== index && namingOf(other)?.variable === 'radiation',
  );
  const isHours = numbers.includes(0) && Math.max(...numbers) <= MOST_SUNSHINE_HOURS;
  if (options.units?.radiation || !(isHours || isBesideRadiation)) return naming;
  return {
    variable: 'sunshine',
    isUsual: false,
    evidence: isHours ? 'its values look like hours' : 'another column holds the radiation',
  };
}

function byCommonName(
  sheet: Sheet,
  name: Variable,
  namings: readonly (Naming | undefined)[],
  options: ReadOptions,
): number {
  const { layout, sample } = sheet;
  const isSound = (index: number): boolean => {
    const text = options.units?.[name]?.toString() ?? statedUnit(layout, index, name);
    const isText =
      numbersIn(sample, index).length === 0 &&
      sample.some(
        ({ [index]: cell = '' }) => /^\p{L}{4}/u.test(cell) && !isMissingWord(cell) && !/^trace$/i.test(cell),
      );
    return (text === undefined || parseUnit(name, text) !== undefined) && !isText;
  };
  const all = namings.flatMap((naming, index) =>
    naming?.variable === name && (naming.isUsual || isSound(index)) ? [index] : [],
  );
  const preferences: ((index: number) => unknown)[] = [
    (index) => compact(splitHeader(layout.headers[index])[0]) === name,
    // Precipitation includes the snow, which a column of rain beside it leaves out.
    (index) => name === 'rain' && /precip/i.test(layout.headers[index]),
    (index) => namings[index]?.isUsual,
    // In a table of months, the mean maximum stands beside the month's highest.
    (index) => termsIn(layout.headers[index]).includes('mean'),
  ];
  const choices =
    all.length > 1 ? (preferences.map((test) => all.filter(test)).find(({ length }) => length > 0) ?? all) : all;
  if (choices.length <= 1) return choices[0] ?? -1;
  // A logger may give one sensor in two units, as a mean power and as an energy.
  const numbers = choices.map((index) => sample.map((row) => Number(parseNumber(row[index] ?? '', 'point'))));
  const units = new Set(choices.map((index) => parseUnit(name, statedUnit(layout, index, name) ?? '')?.label));
  const isOneSensor = sample.length >= 10 && numbers.every((own) => correlation(own, numbers[0]) > 0.9999);
  if (isOneSensor && units.size === choices.length && !units.has(undefined)) return choices[0];
  const error = severalColumns(sheet, name, choices);
  if (!RARELY_NEEDED.includes(name) || namings[choices[0]]?.isUsual) throw error;
  const text = say`${error.diagnostic} None is read; ${use('columns', undefined, { subject: name })} chooses one.`;
  options.notify?.(info('several-columns', text));
  return -1;
}

function byProvider(sheet: Sheet, name: Variable, keys: readonly (string | undefined)[]): number {
  for (const [key, [variable]] of Object.entries(sheet.layout.known ?? {})) {
    const found = variable === name ? keys.flatMap((own, index) => (own === key ? [index] : [])) : [];
    if (found.length > 1 && !isAuxiliary(name)) throw severalColumns(sheet, name, found);
    if (found.length === 1) return found[0];
  }
  return -1;
}

/** The columns that the user names, by the names that they are to have; −1 for `none`. */
export function givenColumns(sheet: Sheet, { columns = {} }: Pick<ReadOptions, 'columns'>): Map<string, number> {
  return new Map(
    Object.entries(columns)
      .map(([name, header]) => [name, header === 'none' ? -1 : indexOfHeader(sheet, name, header)] as const)
      .filter(([name, index]) => index >= 0 || columns[name] === 'none'),
  );
}

export function rolesOf({ headers, roles }: Layout, given: ReadonlyMap<string, number>): Columns['roles'] {
  const taken = [...given.values()];
  const common = headers.map((header, index) => (roles || taken.includes(index) ? undefined : roleOf(header)));
  const indexOf = (role: Role): number => {
    if (roles) return headers.findIndex((header) => header.toLowerCase() === roles[role]);
    const exact = headers.findIndex((header, index) => common[index] === role && compact(header) === role);
    return exact >= 0 ? exact : common.indexOf(role);
  };
  return Object.fromEntries(
    ROLE_NAMES.map((role) => [role, given.get(role) ?? indexOf(role)] as const).filter(([, index]) => index >= 0),
  );
}

/** HR is the hour in English, but relative humidity in French and Spanish. */
function isHumidity({ layout, sample }: Sheet, index: number): boolean {
  const numbers = compact(layout.headers[index]) === 'hr' ? numbersIn(sample, index) : [];
  return numbers.filter((value) => value > 24 && value < 100).length > numbers.length / 4;
}

/** Decides which column holds what. What the user names comes first, then what the provider is known for, then common names. */
export function columnsOf(sheet: Sheet, options: ReadOptions): Columns {
  const { file, layout } = sheet;
  const { headers, known } = layout;
  const given = givenColumns(sheet, options);
  const { hour, ...otherRoles } = rolesOf(layout, given);
  const humidityAt = hour !== undefined && !given.has('hour') && isHumidity(sheet, hour) ? hour : undefined;
  const roles = hour === humidityAt ? otherRoles : { ...otherRoles, hour };
  const taken = [...given.values(), ...Object.values(roles)];
  const keys = headers.map((_, index) => (taken.includes(index) ? undefined : knownAt(layout, index)?.[0]));
  const isCommon = (index: number): boolean =>
    (!known || layout.hasCommonNames === true) && !taken.includes(index) && !keys[index];
  const namings = headers.map((_, index) => {
    if (!isCommon(index)) return undefined;
    return index === humidityAt ? { variable: 'rh' as const, isUsual: false } : namingAt(sheet, index, options);
  });

  const variables = VARIABLE_NAMES.flatMap((name): ValueColumn[] => {
    const provided = given.get(name) ?? byProvider(sheet, name, keys);
    let index = provided >= 0 || given.has(name) ? provided : byCommonName(sheet, name, namings, options);
    if (index < 0 && name === 'sunshine' && !given.has(name))
      index = headers.findIndex((header, at) => isCommon(at) && isRelativeSunshine(header));
    const evidence = namings[index]?.evidence;
    return index < 0
      ? []
      : [{ ...variableColumn(sheet, name, index, options), ...(evidence && { basis: 'inferred', evidence }) }];
  });
  const isOwn = (name: string): boolean => !isVariable(name) && !ROLE_NAMES.includes(name as Role);
  const own = [...new Set([...given.keys(), ...(options.extraColumns ?? [])])]
    .filter(isOwn)
    .flatMap((name): ValueColumn[] => {
      const index = given.get(name) ?? indexOfHeader(sheet, name, name);
      if (index < 0) return [];
      if (index === variables.find((column) => column.name === 'radiation')?.index) {
        throw refusal(
          'radiation-as-input',
          `${file}: "${name}" is the measured radiation, which is never an input. Remove it.`,
        );
      }
      return [{ name, index, header: headers[index], basis: 'given' }];
    });
  const values = [...variables, ...own];
  const used = new Set([...taken, ...values.flatMap(({ index, flag }) => [index, flag?.index])]);
  used.add(layout.filled && headers.indexOf(layout.filled.header));
  return {
    values,
    roles,
    chosen: [...given.values()],
    unread: [...headers.keys()].filter((index) => !used.has(index)),
  };
}

/** Refuses a `columns` or `units` that can only be a slip: a misspelt variable, or a header that no file has. */
export function checkNamed(
  { columns = {}, units = {}, variable }: Pick<ReadOptions, 'columns' | 'units' | 'variable'>,
  headers: readonly string[][],
): void {
  if (variable !== undefined && !isVariable(variable))
    throw refusal(
      'no-such-variable',
      say`${use('variable')}: there is no variable "${variable}". ${suggest(variable, VARIABLE_NAMES)}`,
    );
  for (const [name, text] of Object.entries(units)) {
    if (!isVariable(name))
      throw refusal(
        'no-such-variable',
        say`${use('units')}: there is no variable "${name}". ${suggest(name, VARIABLE_NAMES)}`,
      );
    if (!parseUnit(name, String(text))) {
      throw refusal(
        'no-such-unit',
        say`${use('units')}: "${text}" is no unit of ${name}. Choose from ${listed(unitLabels(name), 12)}.`,
      );
    }
  }
  for (const [name, header] of Object.entries(columns)) {
    const advice =
      isVariable(name) || ROLE_NAMES.includes(name as Role) || name.length < 4 ? '' : suggest(name, VARIABLE_NAMES);
    if (advice.startsWith('Did') && !/^(wind|snow|diff)/.test(name))
      throw refusal('no-such-variable', say`${use('columns')}: there is no variable "${name}". ${advice}`);
    if (header === 'none' || headers.length === 0 || headers.some((some) => columnsHeaded(some, header).length > 0))
      continue;
    throw refusal(
      'no-such-column',
      say`${use('columns')}: no file has a column "${header}". ${suggest(String(header), [...new Set(headers.flat())])}`,
    );
  }
}
