import { unguarded } from '../../common/csv.js';
import { InputError } from '../../common/errors.js';
import { listed } from '../../common/wording.js';
import type { Measured } from '../../data/variables.js';
import { modelledSource } from '../headers/modelled.js';
import { splitHeader, termsIn, utcOffsetIn } from '../headers/names.js';
import { columnAdvice, columnFlag, suggestColumns } from '../headers/suggest.js';
import { reshaped } from '../reshape/reshape.js';
import { NotDataError, type TextSource } from '../source.js';
import { coordinateNamed } from '../text/coordinates.js';
import { decimalMarkOf } from '../text/numbers.js';
import { type Collected, collect, type Setup } from './collect.js';
import { type Columns, columnsOf, type ValueColumn } from './columns.js';
import type { Layout, ReadOptions } from './layout.js';
import { explainRepeat, type Repeat, repeatedDate, SYSTEMATIC_SHARE } from './repeats.js';
import { rowsBelowHeaders, type Sheet, sheetOf } from './rows.js';
import { DAYLIGHT_COLUMN, FILLED_COLUMN, SOURCE_COLUMN } from './series.js';
import { paceOf } from './spacing.js';
import { stampReader } from './stamps.js';
import { timeRoles } from './time-columns.js';
import { ValueReader } from './values.js';

export interface Table extends Collected {
  readonly file: string;
  readonly layout: Layout;
  /** Those that hold for its file. */
  readonly options: ReadOptions;
  readonly columns: Columns;
  /** The headers of the columns that are not read. */
  readonly otherColumns: readonly string[];
  /** For a variable that the table lacks: the flag for an unread column that may hold it. */
  readonly suggestions: ReadonlyMap<Measured, string>;
  /** What the numbers in SOURCE_COLUMN stand for. */
  readonly sources: readonly string[];
}

/** The columns that ride along with the variables. `sources` collects the names that SOURCE_COLUMN points to. */
function ridersOf(
  { headers, filled }: Layout,
  { roles }: Columns,
  isLogger: boolean,
  sources: string[],
): ValueColumn[] {
  const rider = (name: string, index: number | undefined, rest: Partial<ValueColumn> = {}): ValueColumn[] =>
    index === undefined ? [] : [{ name, index, header: headers[index], ...rest }];
  const codeOf = (text: string): number => {
    const source = unguarded(text);
    return sources.includes(source) ? sources.indexOf(source) : sources.push(source) - 1;
  };
  return [
    ...rider(DAYLIGHT_COLUMN, roles.daylength),
    ...(filled ? rider(FILLED_COLUMN, headers.indexOf(filled.header), { decode: filled.share }) : []),
    ...(isLogger
      ? rider(FILLED_COLUMN, filled ? undefined : roles.radiation_source, {
          decodeText: (text) => Number(!/^measured$/i.test(text)),
        })
      : rider(SOURCE_COLUMN, roles.radiation_source, { decodeText: codeOf })),
  ];
}

/** In a logger's file, an amount that is called daily cannot be that of one row. */
function isRunningTotal({ name, header, unit, index }: ValueColumn, { chosen }: Columns): boolean {
  const isAmount = ['rain', 'sunshine', 'radiation'].includes(name) && unit?.per !== 'power';
  return isAmount && !chosen.includes(index) && termsIn(splitHeader(header)[0]).includes('daily');
}

async function repeatIn(setup: Setup, { series, hours }: Collected): Promise<Repeat | undefined> {
  if ([...hours.values()].some((sums) => sums.repeatedShare() > SYSTEMATIC_SHARE)) return explainRepeat(setup);
  const date = [...series.values()].map(repeatedDate).find((one) => one !== undefined);
  return date === undefined ? undefined : explainRepeat(setup, date);
}

async function readSheet(sheet: Sheet, options: ReadOptions): Promise<Table | undefined> {
  const { file, sample } = sheet;
  const notes: string[] = [];
  const onNote = (note: string): void => void notes.push(note);
  const named = columnsOf(sheet, { ...options, onNote });
  const roles = timeRoles(sheet, named, onNote);
  if (!roles) return undefined;
  const { headers } = sheet.layout;
  const timeColumns = Object.values(roles).filter((index) => index !== undefined);
  const columns = { ...named, unread: named.unread.filter((index) => !timeColumns.includes(index)) };
  const others = columns.unread.filter((index) => headers[index] !== '' && !coordinateNamed(headers[index]));
  const otherColumns = others.map((index) => headers[index]);
  const isLacking = (name: Measured): boolean => columns.values.every((column) => column.name !== name);
  const suggestions = suggestColumns(headers, others, sample, isLacking);
  if (columns.values.every(({ isOptional }) => isOptional && !sheet.layout.known)) {
    // Prose with a few numbers in it is no table.
    if (sample.filter((row) => row.length === headers.length).length < sample.length / 2) return undefined;
    const whole =
      suggestions.size > 0 ? '' : ' If all its values are of one variable, give that, as in --variable sunshine.';
    throw new NotDataError(
      `${file}: none of the columns ${listed(otherColumns)} is a variable that heliobench knows. ${columnAdvice([...suggestions.values()])}${whole}`,
    );
  }
  const utcOffset = timeColumns.map((index) => utcOffsetIn(headers[index] ?? '')).find((one) => one !== undefined);
  const layout = { utcOffset, modelled: modelledSource(file, sheet.layout, columns), ...sheet.layout };
  const stamps = await stampReader(sheet, roles, { ...options, onNote });
  const pace = await paceOf(sheet.rows, stamps, columns.roles.station);
  const running =
    pace && pace.step <= 3600 ? columns.values.find((column) => isRunningTotal(column, columns)) : undefined;
  if (running) {
    options.onNote(
      `${file}: "${running.header}" looks like the day's total so far, and is not read; ${columnFlag(running.name, headers, running.index)} sums its rows.`,
    );
    return readSheet(sheet, { ...options, columns: { ...options.columns, [running.name]: 'none' } });
  }
  const found = decimalMarkOf(sample.flatMap((row) => columns.values.map(({ index }) => row[index] ?? '')));
  const habits = {
    mark: options.decimal ?? layout.decimal ?? found,
    hasNoCodes: layout.hasNoCodes,
    nothing: layout.nothing,
    isLogger: pace !== undefined,
  };
  const sources: string[] = [];
  const read = [...columns.values, ...ridersOf(layout, columns, habits.isLogger, sources)];
  const setup: Setup = {
    ...{ sheet: { ...sheet, layout }, options: { ...options, onNote }, columns, stamps: stamps.restarted(), pace },
    reader: new ValueReader(file, read, habits, [options.missing ?? [], layout.missing ?? []].flat()),
    names: read.map(({ name }) => name),
  };
  const collected = await collect(setup);
  const repeat = await repeatIn(setup, collected);
  if (repeat?.placeAt !== undefined) {
    const byPlace = await readSheet(sheet, {
      ...options,
      columns: { ...options.columns, station: `#${repeat.placeAt + 1}` },
    });
    const lengths = [...(byPlace?.series.values() ?? [])].map(({ dates }) => dates.length);
    // An id that is new on every row counts the rows.
    if (byPlace?.hours.size || lengths.some((length) => length > 1)) {
      options.onNote(
        `${file}: the column "${headers[repeat.placeAt]}" is read as the station; --column station=… sets another.`,
      );
      return byPlace;
    }
  } else if (repeat) throw new InputError(repeat.message);
  for (const note of notes) options.onNote(note);
  return { file, layout, options, columns, otherColumns, suggestions, sources, ...collected };
}

/** Reads the rows of a file whose layout is known. Undefined where no column tells their time. */
export async function readTable(text: TextSource, layout: Layout, options: ReadOptions): Promise<Table | undefined> {
  const sheet = await sheetOf(text.name, { sheet: text.sheet, ...layout }, rowsBelowHeaders(text, layout));
  return readSheet(await reshaped(sheet, options), options);
}
