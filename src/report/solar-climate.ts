import type { Experiment } from '../config/schema.js';
import { parseYears } from '../config/split-specs.js';
import { daysInMonth, PLACEHOLDER_YEAR } from '../data/calendar.js';
import type { Station } from '../data/dataset.js';
import { criticalT } from '../evaluation/significance.js';
import { SEASON_NAMES, seasonOf } from '../models/empirical/year-parts.js';
import { deviation, mean, sum } from '../numeric/vector.js';
import type { ClimateRow } from '../results/read-results.js';
import type { View } from './view.js';

export type ClimateVariable = Exclude<keyof ClimateRow, 'station'>;
const MONTHS: readonly number[] = Array.from({ length: 12 }, (_, at) => at + 1);

/** Each station's months in the years of the run. */
export function climateByStation({ climate, record, stations }: View): Map<Station, ClimateRow[]> {
  const hasYears = climate[0]?.year !== PLACEHOLDER_YEAR;
  const splits = hasYears ? [(record.experiment as Pick<Experiment, 'split'>).split ?? []].flat() : [{}];
  const named = splits.map(({ train, test, years }) =>
    [train, test, years].flatMap((some) => (some === undefined ? [] : parseYears(some))),
  );
  const years = new Set(named.flat());
  const byId = new Map(stations.map(({ id }): [string, ClimateRow[]] => [id, []]));
  for (const row of climate)
    if (years.has(row.year) || named.some((own) => own.length === 0)) byId.get(row.station)?.push(row);
  return new Map(stations.map((station) => [station, byId.get(station.id) ?? []]));
}

function present(rows: readonly ClimateRow[], name: ClimateVariable): Float64Array {
  return Float64Array.from(rows, (row) => row[name]).filter(Number.isFinite);
}

/** From January on; null for a month that is never there. */
export function byMonth(rows: readonly ClimateRow[], name: ClimateVariable): (number | null)[] {
  return MONTHS.map((month) =>
    present(
      rows.filter((row) => row.month === month),
      name,
    ),
  ).map((values) => (values.length > 0 ? mean(values) : null));
}

/** The year's mean in MJ/m²/day and its total in MJ/m²; undefined unless all twelve months are there. */
export function annual(rows: readonly ClimateRow[], year: number = 2001): { mean: number; total: number } | undefined {
  const means = byMonth(rows, 'radiation');
  if (means.includes(null)) return undefined;
  const days = MONTHS.map((month) => daysInMonth(year, month));
  const total = sum(days.map((count, at) => count * (means[at] ?? 0)));
  return { mean: total / sum(days), total };
}

export function seasonsAt(
  { settings }: Pick<View, 'settings'>,
  { latitude }: Station,
): [name: string, months: readonly number[]][] {
  if (settings.seasons) return Object.entries(settings.seasons);
  return SEASON_NAMES.map((name, season) => [name, MONTHS.filter((month) => seasonOf(month, latitude) === season)]);
}

/** Gives the indices of the seasons that hold a month at a station. A user's own seasons may overlap or leave months out. */
export function seasonLookup(
  settings: View['settings'],
  stations: readonly Station[],
): (station: string, month: number) => readonly number[] {
  const byMonthAt = (station: Station): number[][] => {
    const seasons = seasonsAt({ settings }, station);
    return MONTHS.map((month) => seasons.flatMap(([, months], at) => (months.includes(month) ? [at] : [])));
  };
  const table = new Map(stations.map((station) => [station.id, byMonthAt(station)]));
  return (station, month) => table.get(station)?.[month - 1] ?? [];
}

/** The mean of a season's monthly means, with the 95% interval of Student's t on them, cut off at 0. */
export function seasonal(
  rows: readonly ClimateRow[],
  months: readonly number[],
  name: ClimateVariable,
): { value: number; low: number; high: number } {
  const values = present(
    rows.filter((row) => months.includes(row.month)),
    name,
  );
  const reach = (criticalT(values.length - 1) * deviation(values)) / Math.sqrt(values.length - 1);
  return { value: mean(values), low: Math.max(0, mean(values) - reach), high: mean(values) + reach };
}
