import { InputError } from '../common/errors.js';
import type { StationRecord } from '../data/dataset.js';
import { isVariable, VARIABLES } from '../data/variables.js';
import type { Geometry } from '../solar/geometry.js';
import { joinSeries } from './join.js';
import { isNameless } from './join-files.js';
import { type LoggerFile, loggerDays } from './logger/days.js';
import type { Basis, Choice, ColumnPlan, ReadPlan } from './plan.js';
import { firstChoice } from './plan.js';
import type { FormatTable } from './read-files.js';
import { BadRows } from './table/bad-rows.js';
import type { ReadOptions } from './table/layout.js';
import type { Table } from './table/read-table.js';
import { type Series, SOURCE_COLUMN } from './table/series.js';
import type { Site } from './text/coordinates.js';
import { inferUnits } from './units/infer.js';
import { checkPlausible } from './units/plausible.js';
import { checkStretches } from './units/stretches.js';
import { MODELLED_COLUMN, separateModelled, toTidyUnits } from './units/tidy-units.js';
import type { Unit } from './units/units.js';

type Options = Pick<ReadOptions, 'skip_bad_rows' | 'onNote'> & {
  readonly geometry: Geometry;
};

/** How one column of one file was read. */
export interface ColumnReading {
  readonly file: string;
  readonly header: string;
  readonly variable: string;
  /** Empty for a column of the user's own. */
  readonly unit: string;
  readonly tidyUnit: string;
  readonly isUnitStated: boolean;
  /** The variable is that of the whole table, which `variable` sets, and not `columns`. */
  readonly isWholeTable: boolean;
}

function unitsOf(table: Table, sites: ReadonlyMap<string, Site>, onNote: (note: string) => void): Map<string, Unit> {
  const variables = table.columns.values.filter(({ name }) => isVariable(name));
  const step = [...table.hours.values()][0]?.step;
  if (step && variables.every(({ unit }) => unit))
    return new Map(variables.map(({ name, unit }) => [name, unit as Unit]));
  const stations = [...table.sites.keys()].map((id) => {
    const sums = table.hours.get(id);
    const series = sums
      ? loggerDays([{ file: table.file, sums, units: new Map() }], sites.get(id) ?? {})
      : (table.series.get(id) as Series);
    return { series, latitude: sites.get(id)?.latitude };
  });
  return inferUnits({ file: table.file, stations, step }, variables, onNote);
}

/** Daymet's W/m² is a mean over the daylight, and would be about twice too high as a mean over 24 hours. */
function checkDaylight({ file, layout, columns }: Table, units: ReadonlyMap<string, Unit>): void {
  const isGiven = columns.values.some(({ name, isUnitGiven }) => name === 'radiation' && isUnitGiven);
  if (layout.modelled !== 'daymet' || columns.roles.daylength !== undefined || isGiven) return;
  if (units.get('radiation')?.per !== 'power') return;
  throw new InputError(
    `${file}: Daymet's radiation is a mean over the daylight, so it needs the column dayl. Download that too, or give --column radiation=none. If yours is a mean over 24 hours, give --unit radiation=W/m2.`,
  );
}

function recordOf(
  id: string,
  site: Site,
  { dates, columns }: Pick<Series, 'dates' | 'columns'>,
  isMonthly: boolean,
  sources: readonly string[],
  geometry: Geometry,
): StationRecord {
  const [values, codes] = [columns.get(MODELLED_COLUMN), columns.get(SOURCE_COLUMN)];
  columns.delete(MODELLED_COLUMN);
  columns.delete(SOURCE_COLUMN);
  const { name = id, latitude = Number.NaN, longitude, altitude } = site;
  return {
    station: { id, name, latitude, longitude, altitude },
    resolution: isMonthly ? 'monthly' : 'daily',
    geometry,
    dates,
    columns,
    ...(values && codes && { modelled: { values, sources: Array.from(codes, (code) => sources[code] ?? '') } }),
  };
}

/** Names the source of a row's radiation. A label in the file itself is never overruled as measured. */
function sourceNamer({
  layout,
  sources,
  options: { measured, modelled },
}: Table): Parameters<typeof separateModelled>[1] {
  return (code, isMostlyFilled) => {
    const suggested = layout.modelled ?? (isMostlyFilled ? 'gap-filled' : 'measured');
    const source = code !== undefined ? sources[code] : measured ? 'measured' : suggested;
    return modelled && source.toLowerCase() === 'measured' ? 'modelled' : source;
  };
}

/** The height goes with each row, since the files of one station may differ in it. */
function addWindHeight({ columns }: Series, table: Table): void {
  const [wind, height] = [columns.get('wind'), windHeightOf(table)];
  if (!wind || !height || (height.basis !== 'given' && columns.has('wind_height'))) return;
  columns.set(
    'wind_height',
    wind.map((speed) => (Number.isNaN(speed) ? speed : height.value)),
  );
}

function windHeightOf({ layout, options, columns }: Table): Choice<number> | undefined {
  const header = columns.values.find(({ name }) => name === 'wind')?.header;
  const stated =
    Number(
      /(?<![\d.])(2|10) ?m(?![a-z/]| s)|^(?:u|ws)(2|10)\b/i
        .exec(header ?? '')
        ?.slice(1)
        .find(Boolean),
    ) || undefined;
  return header === undefined
    ? undefined
    : firstChoice({ given: options.wind_height, stated, provider: layout.windHeight });
}

function planOf(table: FormatTable, units: ReadonlyMap<string, Unit>): ReadPlan {
  const { file, layout, columns, options, format, source, sites } = table;
  const basisOf = (index: number): Basis =>
    columns.chosen.includes(index) ? 'given' : layout.known ? 'provider' : 'stated';
  const columnAt = (header: string, index: number): ColumnPlan => {
    const column = columns.values.find((one) => one.index === index);
    const use = column?.name ?? Object.entries(columns.roles).find(([, at]) => at === index)?.[0];
    const unit = column && units.get(column.name);
    return {
      header,
      ...(use && { use: { value: use, basis: basisOf(index) } }),
      ...(unit && {
        unit: { value: unit.label, basis: column.isUnitGiven ? 'given' : column.unit ? 'stated' : 'inferred' },
      }),
    };
  };
  return {
    ...{ source: source.name, file, sheet: layout.sheet, format: format.name, firstLine: layout.firstLine },
    columns: layout.headers.map(columnAt),
    settings: { wind_height: windHeightOf(table) },
    stations: [...sites.keys()],
    isIdMadeUp: isNameless(table) && options.station_id === undefined,
  };
}

function readingsOf({ file, layout, columns }: Table, units: ReadonlyMap<string, Unit>): ColumnReading[] {
  return columns.values.map(({ name, header, unit }) => ({
    file,
    header,
    variable: name,
    unit: units.get(name)?.label ?? '',
    tidyUnit: isVariable(name) ? VARIABLES[name].unit : '',
    isUnitStated: unit !== undefined,
    isWholeTable: layout.isOneVariable === true,
  }));
}

/** One record, in tidy units, for each station in `sites`. A latitude that is not known is NaN. */
export function assemble(
  tables: readonly FormatTable[],
  sites: ReadonlyMap<string, Site>,
  options: Options,
): { records: StationRecord[]; readings: ColumnReading[]; plans: ReadPlan[] } {
  const { geometry, onNote } = options;
  const parts = new Map([...sites.keys()].map((id): [string, Series[]] => [id, []]));
  const loggers = new Map([...sites.keys()].map((id): [string, (LoggerFile & { table: Table })[]] => [id, []]));
  const sources: string[] = [];
  /** Whole columns are judged before their modelled values are moved, but a stretch is told first, since it has dates. */
  const implausible: unknown[] = [];
  const finish = (
    table: Table,
    units: ReadonlyMap<string, Unit>,
    own: readonly (readonly [string, Series])[],
  ): void => {
    const stations = own.map(([id, series]) => ({ series, latitude: sites.get(id)?.latitude }));
    try {
      checkPlausible({ file: table.file, stations }, table.columns.values, units, onNote);
    } catch (error) {
      implausible.push(error);
    }
    for (const [id, series] of own) {
      separateModelled(series, sourceNamer(table), sources);
      addWindHeight(series, table);
      parts.get(id)?.push(series);
    }
  };
  const plans: ReadPlan[] = [];
  const readings = tables.flatMap((table) => {
    const units = unitsOf(table, sites, onNote);
    checkDaylight(table, units);
    for (const [id, sums] of table.hours) loggers.get(id)?.push({ file: table.file, sums, units, table });
    const chosen = [...table.series].filter(([id]) => sites.has(id));
    for (const [id, series] of chosen) toTidyUnits(series, units, { latitude: sites.get(id)?.latitude, geometry });
    finish(table, units, chosen);
    if (table.layout.note) onNote(table.layout.note);
    plans.push(planOf(table, units));
    return readingsOf(table, units);
  });
  for (const [id, files] of loggers) {
    for (const source of new Set(files.map(({ table }) => table.layout.modelled))) {
      const own = files.filter(({ table }) => table.layout.modelled === source);
      const days = loggerDays(own, sites.get(id) ?? {});
      if (days.shift !== 0)
        onNote(
          `${id}: its local day is taken as ${Math.abs(days.shift)} h ${days.shift > 0 ? 'ahead of' : 'behind'} the time stamps.`,
        );
      finish(own[0].table, own[0].units, [[id, days]]);
    }
  }
  const isMonthly = [...parts.values()].some(([first]) => first?.isMonthly);
  const badRows = new BadRows(options);
  const records = [...parts].map(([id, own]) =>
    recordOf(id, sites.get(id) ?? {}, joinSeries(id, own, badRows), own[0]?.isMonthly ?? isMonthly, sources, geometry),
  );
  for (const record of records) checkStretches(record, badRows, onNote);
  if (implausible.length > 0) throw implausible[0];
  badRows.report(records.reduce((rows, { dates }) => rows + dates.length, 0));
  return { records, readings, plans };
}
