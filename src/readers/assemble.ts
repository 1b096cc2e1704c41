import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { info, warning } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import type { StationRecord } from '../data/dataset.js';
import { isAuxiliary, isVariable } from '../data/variables.js';
import type { Geometry } from '../solar/geometry.js';
import { joinSeries } from './join.js';
import { type LoggerFile, loggerDays } from './logger/days.js';
import { amended, columnFix, forFile, refusal, withHeaders } from './messages.js';
import type { ReadPlan } from './plan.js';
import { announcements } from './plan.js';
import { planOf } from './plan-of-table.js';
import type { FormatTable } from './read-files.js';
import { BadRows } from './table/bad-rows.js';
import type { ReadOptions } from './table/options.js';
import type { Table } from './table/read-table.js';
import { type Series, SOURCE_COLUMN, UNLABELLED } from './table/series.js';
import type { Site } from './text/coordinates.js';
import type { UnitChoice } from './units/infer.js';
import { inferUnits } from './units/infer.js';
import { checkPlausible } from './units/plausible.js';
import { checkStretches } from './units/stretches.js';
import { MODELLED_COLUMN, separateModelled, toTidyUnits } from './units/tidy-units.js';
import type { Unit } from './units/units.js';

function unitsOf(table: Table, sites: ReadonlyMap<string, Site>): Map<string, UnitChoice> {
  const variables = table.columns.values.filter(({ name }) => isVariable(name));
  const step = [...table.hours.values()][0]?.step;
  const ids = step && variables.every(({ unit }) => unit) ? [] : [...table.sites.keys()];
  const stations = ids.map((id) => {
    const sums = table.hours.get(id);
    const series = sums
      ? loggerDays([{ file: table.file, sums, units: new Map() }], sites.get(id) ?? {})
      : (table.series.get(id) as Series);
    return { series, latitude: sites.get(id)?.latitude };
  });
  return inferUnits({ file: table.file, stations, step }, variables);
}

/** Daymet's W/m² is a mean over the daylight, and would be about twice too high as a mean over 24 hours. */
function checkDaylight({ file, layout, columns }: Table, units: ReadonlyMap<string, Unit>): void {
  const isGiven = columns.values.some(({ name, unitBasis }) => name === 'radiation' && unitBasis === 'given');
  if (layout.modelled !== 'daymet' || columns.roles.daylength !== undefined || isGiven) return;
  if (units.get('radiation')?.per !== 'power') return;
  throw refusal(
    'no-daylight-column',
    `${file}: Daymet's radiation is a mean over the daylight, so it needs the column dayl. Download that too.`,
    [columnFix('radiation', 'none')],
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
    const source =
      code !== undefined && sources[code] !== UNLABELLED ? sources[code] : measured ? 'measured' : suggested;
    return modelled && source.toLowerCase() === 'measured' ? 'modelled' : source;
  };
}

/** The height goes with each row, since the files of one station may differ in it. */
function addWindHeight({ columns }: Series, { settings }: Table): void {
  const [wind, height] = [columns.get('wind'), settings.wind_height];
  if (!wind || !height || (height.basis !== 'given' && columns.has('wind_height'))) return;
  columns.set(
    'wind_height',
    wind.map((speed) => (Number.isNaN(speed) ? speed : height.value)),
  );
}

/** Runs a step on a table, and tells of any fault in it which file and headers it is about. */
function inTable<Result>({ source, layout }: FormatTable, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw amended(withHeaders(error, layout.headers), (diagnostic) => forFile(diagnostic, source.name));
  }
}

function noLatitude(file: string): Diagnostic {
  return warning(
    'no-latitude',
    say`${file}: its sunshine is a share of the day length, which needs the latitude. Give ${use('latitude')}.`,
  );
}

/** One record, in tidy units, for each station in `sites`. A latitude that is not known is NaN. */
export function assemble(
  tables: readonly FormatTable[],
  sites: ReadonlyMap<string, Site>,
  options: ReadOptions & { readonly geometry: Geometry; readonly isChecked?: boolean },
): { records: StationRecord[]; plans: ReadPlan[] } {
  const { geometry, notify } = options;
  const parts = new Map([...sites.keys()].map((id): [string, Series[]] => [id, []]));
  const loggers = new Map([...sites.keys()].map((id): [string, (LoggerFile & { table: FormatTable })[]] => [id, []]));
  const sources: string[] = [];
  // A share of the day length that is on trial must give possible hours, wherever the station is.
  const anyLatitude = options.doubted ? 0 : undefined;
  const announced = new Set<string>();
  /** Whole columns are judged before their modelled values are moved, but a stretch is told first, since it has dates. */
  const implausible: unknown[] = [];
  const finish = (
    table: FormatTable,
    units: ReadonlyMap<string, Unit>,
    own: readonly (readonly [string, Series])[],
  ): void => {
    const stations = own.map(([id, series]) => ({ series, latitude: sites.get(id)?.latitude }));
    try {
      inTable(table, () => checkPlausible({ file: table.file, stations }, table.columns.values, units, table.options));
    } catch (error) {
      implausible.push(error);
    }
    for (const [id, series] of own) {
      separateModelled(series, sourceNamer(table), sources);
      addWindHeight(series, table);
      parts.get(id)?.push(series);
    }
  };
  const plans = tables.map((table) => {
    const choices = inTable(table, () => unitsOf(table, sites));
    const units = new Map([...choices].map(([name, { unit }]) => [name, unit]));
    inTable(table, () => checkDaylight(table, units));
    const plan = planOf(table, choices);
    for (const [subject, diagnostic] of announcements(plan)) {
      if (!announced.has(subject)) table.options.notify?.(diagnostic);
      announced.add(subject);
    }
    for (const [id, sums] of table.hours) loggers.get(id)?.push({ file: table.file, sums, units, table });
    const chosen = [...table.series].filter(([id]) => sites.has(id));
    if (units.get('sunshine')?.per === 'daylength' && chosen.some(([id]) => sites.get(id)?.latitude === undefined))
      table.options.notify?.(noLatitude(table.file));
    for (const [id, series] of chosen)
      toTidyUnits(series, units, { latitude: sites.get(id)?.latitude ?? anyLatitude, geometry });
    finish(table, units, chosen);
    if (table.layout.note) table.options.notify?.(info('provider-remark', table.layout.note));
    return plan;
  });
  for (const [id, files] of loggers) {
    for (const source of new Set(files.map(({ table }) => table.layout.modelled))) {
      const own = files.filter(({ table }) => table.layout.modelled === source);
      const days = loggerDays(own, sites.get(id) ?? {});
      const shift = `its local day is taken as ${Math.abs(days.shift)} h ${days.shift > 0 ? 'ahead of' : 'behind'} the time stamps`;
      if (days.shift !== 0)
        notify?.(info('clock-shifted', `${id}: ${shift}.`, { place: { station: id }, values: { hours: days.shift } }));
      finish(own[0].table, own[0].units, [[id, days]]);
    }
  }
  const isMonthly = [...parts.values()].some(([first]) => first?.isMonthly);
  const badRows = new BadRows({ notify, skip_bad_rows: tables.some((table) => table.options.skip_bad_rows) });
  const records = [...parts].map(([id, own]) =>
    recordOf(id, sites.get(id) ?? {}, joinSeries(id, own, badRows), own[0]?.isMonthly ?? isMonthly, sources, geometry),
  );
  const maySetAside = (name: string): boolean =>
    isAuxiliary(name) || (options.isChecked === true && (name !== 'radiation' || records.length > 1));
  for (const record of records) checkStretches(record, badRows, maySetAside, notify);
  if (implausible.length > 0) throw implausible[0];
  badRows.report(records.reduce((rows, { dates }) => rows + dates.length, 0));
  return { records, plans };
}
