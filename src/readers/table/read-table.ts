import { unguarded } from '../../common/csv.js';
import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { listed } from '../../common/wording.js';
import { isAuxiliary, isVariable, VARIABLE_NAMES } from '../../data/variables.js';
import type { Recognised } from '../by-values/recognise.js';
import { firstRows, recognise } from '../by-values/recognise.js';
import { isRunningTotal } from '../by-values/signatures.js';
import { legendIn } from '../headers/legend.js';
import { modelledSource } from '../headers/modelled.js';
import { splitHeader, termsIn, utcOffsetIn } from '../headers/names.js';
import type { Fix } from '../messages.js';
import { columnFix, notData, type ReadError, remark, withHeaders } from '../messages.js';
import type { SettingChoices } from '../plan.js';
import { firstChoice } from '../plan.js';
import { reshaped } from '../reshape/reshape.js';
import type { TextSource } from '../source.js';
import { coordinateNamed } from '../text/coordinates.js';
import { decimalMarkOf, isMissingCode } from '../text/numbers.js';
import type { Collected, Setup } from './collect.js';
import { collect } from './collect.js';
import type { Columns, ValueColumn } from './columns.js';
import { columnsOf, headerOrNumber } from './columns.js';
import type { Layout } from './layout.js';
import type { ReadOptions } from './options.js';
import type { Repeat } from './repeats.js';
import { explainRepeat, repeatedDate, SYSTEMATIC_SHARE } from './repeats.js';
import type { Sheet } from './rows.js';
import { rowsBelowHeaders, sheetOf } from './rows.js';
import { DAYLIGHT_COLUMN, FILLED_COLUMN, SOURCE_COLUMN, UNLABELLED } from './series.js';
import type { Interval } from './spacing.js';
import { intervalOf, isLogger } from './spacing.js';
import { stampReader } from './stamps.js';
import type { Roles } from './time-columns.js';
import { timeRoles } from './time-columns.js';
import { ValueReader } from './values.js';

export interface Table extends Collected {
  readonly file: string;
  /** Its name in its workbook. */
  readonly sheet?: string;
  readonly layout: Layout;
  /** Those that hold for its file. */
  readonly options: ReadOptions;
  readonly settings: Readonly<SettingChoices>;
  readonly columns: Columns;
  /** The columns that tell the time. */
  readonly times: Roles;
  /** The headers of the columns that are not read. */
  readonly otherColumns: readonly string[];
  /** For a variable that the table lacks: the unread columns that may hold it. */
  readonly doubtful: Recognised['doubtful'];
  /** What the numbers in SOURCE_COLUMN stand for. */
  readonly sources: readonly string[];
}

const NOT_MEASURED = /interp|estim|fill|model|imput|satell|calcul|simul/i;

/** The columns that are read beside the variables. `sources` collects the names that SOURCE_COLUMN points to. */
function sideColumns(
  { headers, filled }: Layout,
  { roles, values }: Columns,
  hasHours: boolean,
  sources: string[],
): ValueColumn[] {
  const side = (name: string, index: number | undefined, rest: Partial<ValueColumn> = {}): ValueColumn[] =>
    index === undefined ? [] : [{ name, index, header: headers[index], ...rest }];
  // The flag of the radiation may say in words that a value was not measured.
  const sourceAt =
    roles.radiation_source ?? (filled ? undefined : values.find(({ name }) => name === 'radiation')?.flag?.index);
  const sourceOf = (text: string): string =>
    sourceAt === roles.radiation_source || NOT_MEASURED.test(text) ? unguarded(text) : UNLABELLED;
  const codeOf = (text: string): number => {
    const source = sourceOf(text);
    return sources.includes(source) ? sources.indexOf(source) : sources.push(source) - 1;
  };
  const isFilled = (text: string): number => Number(![UNLABELLED, 'measured'].includes(sourceOf(text).toLowerCase()));
  return [
    ...side(DAYLIGHT_COLUMN, roles.daylength),
    ...(filled ? side(FILLED_COLUMN, headers.indexOf(filled.header), { decode: filled.share }) : []),
    ...(hasHours
      ? side(FILLED_COLUMN, filled ? undefined : sourceAt, { decodeText: isFilled })
      : side(SOURCE_COLUMN, sourceAt, { decodeText: codeOf })),
  ];
}

/** Turns a running total into the amount of each row. */
function differences(): (total: number) => number {
  let last = 0;
  return (total) => {
    const amount = total < last ? total : total - last;
    if (!Number.isNaN(total)) last = total;
    return amount;
  };
}

/** A logger's amount may be the day's total so far, which must not be summed. */
async function withoutRunningTotals(setup: Parameters<typeof firstRows>[0]): Promise<ValueColumn[]> {
  const { sheet, columns, options } = setup;
  const amounts = columns.values.filter(
    ({ name, unit, basis }) =>
      ['rain', 'sunshine', 'radiation'].includes(name) &&
      unit?.per !== 'power' &&
      (basis === 'stated' || basis === 'inferred'),
  );
  const rows =
    amounts.length > 0
      ? await firstRows(
          setup,
          amounts.map(({ index }) => index),
        )
      : undefined;
  const isOneStation = new Set(sheet.sample.map((row) => row[columns.roles.station ?? -1])).size === 1;
  return columns.values.flatMap((column): ValueColumn[] => {
    const { name, header, index } = column;
    if (!rows || !amounts.includes(column)) return [column];
    const isNamedSo = termsIn(splitHeader(header)[0]).includes('daily');
    const isRunning = (isNamedSo || name === 'rain') && isRunningTotal(rows.values.get(index) ?? [], rows, isNamedSo);
    if (isRunning && isOneStation) {
      const evidence = 'it is a running total, whose increase from row to row is taken';
      return [{ ...column, decode: differences(), basis: 'inferred', evidence }];
    }
    if (!isRunning && !isNamedSo) return [column];
    const other = use('columns', headerOrNumber(sheet.layout.headers, index), { subject: name });
    options.notify?.(
      remark(
        'running-total',
        sheet.file,
        say`"${header}" looks like the day's total, and is not read; ${other} sums its rows`,
      ),
    );
    return [];
  });
}

async function repeatIn(setup: Setup, { series, hours }: Collected): Promise<Repeat | undefined> {
  if ([...hours.values()].some((sums) => sums.repeatedShare() > SYSTEMATIC_SHARE)) return explainRepeat(setup);
  const date = [...series.values()].map(repeatedDate).find((one) => one !== undefined);
  return date === undefined ? undefined : explainRepeat(setup, date);
}

/** The settings that the rows need. The user's come first, then what the file says, the provider's, and the values'. */
function settle(
  { layout, settings, sample }: Sheet,
  columns: Columns,
  times: Roles,
  interval: Interval | undefined,
  options: ReadOptions,
): void {
  const headers = Object.values(times).map((index) => layout.headers[index] ?? '');
  settings.utc_offset ??= firstChoice({ stated: headers.map(utcOffsetIn).find((one) => one !== undefined) });
  const numeric = columns.values.length > 0 ? columns.values.map(({ index }) => index) : columns.unread;
  settings.decimal ??= firstChoice({
    inferred: decimalMarkOf(sample.flatMap((row) => numeric.map((index) => row[index] ?? ''))),
  });
  const legend = layout.known ? [] : legendIn(layout.preamble).missing.filter((code) => !isMissingCode(Number(code)));
  const missing = [options.missing ?? [], layout.missing ?? [], legend].flat().map(String);
  const evidence =
    legend.length > 0 ? `by the lines above the table, ${listed(legend)} means a missing value` : undefined;
  if (missing.length > 0)
    settings.missing = {
      value: missing,
      basis: options.missing ? 'given' : evidence ? 'stated' : 'provider',
      evidence,
    };
  const wind = columns.values.find(({ name }) => name === 'wind')?.header;
  const height =
    Number(/(?:(?<![\d.])(?=\d+ ?m(?![a-z/]| s))|^(?:u|ws))(2|10)(?!\d)/i.exec(wind ?? '')?.[1]) || undefined;
  settings.wind_height =
    wind === undefined
      ? undefined
      : firstChoice({ given: options.wind_height, stated: height, provider: layout.wind_height });
  if (!interval || !isLogger(interval)) return;
  const { value, basis } =
    settings.stamps ?? ({ value: interval.first === 0 ? 'start' : 'end', basis: 'assumed' } as const);
  const step = interval.step < 60 ? `${interval.step} s` : `${interval.step / 60} min`;
  settings.stamps = {
    value,
    basis,
    evidence: `rows ${step} apart are made into days, and a stamp marks the ${value} of its interval`,
  };
}

function noVariables({ file, layout }: Sheet, others: readonly string[], { doubtful }: Recognised): ReadError {
  const fixOf = (name: string, index: number): Fix => columnFix(name, headerOrNumber(layout.headers, index));
  // The likeliest column of each variable, and no column twice.
  const used = new Set<number>();
  const likeliest = [...doubtful].flatMap(([name, indices]) => {
    const index = indices.find((one) => !used.has(one));
    return index === undefined || !used.add(index) ? [] : fixOf(name, index);
  });
  const advice = likeliest.length > 0 ? '' : say` Rename the headers, or name each column with ${use('columns')}.`;
  const lead = layout.headers[0] === '#1' ? `${file} has no headers, and` : `${file}:`;
  return notData(
    'no-variables',
    say`${lead} none of the columns ${listed(others)} is a variable that heliobench knows.${advice}`,
    likeliest.length > 0 ? [likeliest] : [],
  );
}

async function readSheet(original: Sheet, given: ReadOptions): Promise<Table | undefined> {
  // What is said of a reading that is then given up must not reach the user.
  const held: Diagnostic[] = [];
  const options = { ...given, notify: (diagnostic: Diagnostic): void => void held.push(diagnostic) };
  const sheet = { ...original, settings: { ...original.settings } };
  const { file, sample, settings } = sheet;
  const { headers } = sheet.layout;
  const named = columnsOf(sheet, options);
  const times = timeRoles(sheet, named);
  if (!times) return undefined;
  const having = (values: readonly ValueColumn[]): Columns => {
    const used = [...Object.values(times), ...values.map(({ index }) => index)];
    return { ...named, values, unread: named.unread.filter((index) => !used.includes(index)) };
  };
  const isUnasked = (values: readonly ValueColumn[]): boolean =>
    values.every(({ name, isOptional, basis }) => isAuxiliary(name) && isOptional && basis !== 'provider');
  // Prose with a few numbers in it is no table.
  if (isUnasked(named.values) && sample.filter((row) => row.length === headers.length).length < sample.length / 2)
    return undefined;
  const stamps = await stampReader(sheet, times, options);
  const interval = await intervalOf(sheet.rows, stamps, named.roles.station);
  settle(sheet, having(named.values), times, interval, options);

  const recognised = await recognise({ sheet, options, columns: having(named.values), stamps, interval });
  const found = having([...named.values, ...recognised.taken].sort((a, b) => orderOf(a.name) - orderOf(b.name)));
  const columns = isLogger(interval)
    ? having(await withoutRunningTotals({ sheet, options, columns: found, stamps, interval }))
    : found;
  const otherColumns = columns.unread
    .map((index) => headers[index])
    .filter((header) => header !== '' && !coordinateNamed(header));
  if (isUnasked(columns.values)) throw noVariables(sheet, otherColumns, recognised);

  const layout = { modelled: modelledSource(file, sheet.layout, columns), ...sheet.layout };
  const sources: string[] = [];
  const read = [...columns.values, ...sideColumns(layout, columns, interval !== undefined, sources)];
  const format = {
    mark: settings.decimal?.value,
    hasNoCodes: layout.hasNoCodes,
    nothing: layout.nothing ?? (layout.known ? undefined : legendIn(layout.preamble).trace),
    isLogger: interval !== undefined,
  };
  const setup: Setup = {
    ...{ sheet, options, columns, stamps: stamps.restarted(), interval },
    reader: new ValueReader(file, read, format, settings.missing?.value ?? []),
    names: read.map(({ name }) => name),
  };
  const collected = await collect(setup);
  const repeat = await repeatIn(setup, collected);
  if (repeat?.placeAt !== undefined) {
    const byPlace = await readSheet(original, {
      ...given,
      columns: { ...given.columns, station: `#${repeat.placeAt + 1}` },
    });
    // An id that is new on every row counts the rows.
    if (byPlace && (byPlace.hours.size > 0 || [...byPlace.series.values()].some(({ dates }) => dates.length > 1)))
      return { ...byPlace, options: given };
  } else if (repeat) throw repeat.error;
  for (const diagnostic of held) given.notify?.(diagnostic);
  return {
    file,
    sheet: sheet.name,
    layout,
    options: given,
    settings,
    columns,
    times,
    otherColumns,
    doubtful: recognised.doubtful,
    sources,
    ...collected,
  };
}

/** Our variables in their order, and then the user's own. */
function orderOf(name: string): number {
  return isVariable(name) ? VARIABLE_NAMES.indexOf(name) : VARIABLE_NAMES.length;
}

/** Reads the rows of a file whose layout is known. Undefined where no column tells their time. */
export async function readTable(text: TextSource, layout: Layout, options: ReadOptions): Promise<Table | undefined> {
  const names = ['encoding', 'date_order', 'decimal', 'stamps', 'utc_offset'] as const;
  const settings = Object.fromEntries(
    names.map((name) => [name, firstChoice({ given: options[name], provider: layout[name] })]),
  );
  const rows = rowsBelowHeaders(text, layout, options.mostRows);
  let sheet = await sheetOf({ file: text.name, name: text.sheet, layout, settings, rows });
  try {
    sheet = await reshaped(sheet, options);
    return await readSheet(sheet, options);
  } catch (error) {
    throw withHeaders(error, sheet.layout.headers);
  }
}
