import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { asFlag } from '../common/diagnostics/phrase.js';
import { type DataSource, dataSchema } from '../config/data-schema.js';
import { validated } from '../config/validate.js';
import { isoDate } from '../data/calendar.js';
import type { Resolution, Station, StationRecord } from '../data/dataset.js';
import { completeRows, pick } from '../data/rows.js';
import { isDerived, isVariable, VARIABLES } from '../data/variables.js';
import { indices } from '../numeric/random.js';
import { mean } from '../numeric/vector.js';
import { checkQuality } from '../quality/check.js';
import type { Finding } from '../quality/finding.js';
import type { ReadPlan } from '../readers/plan.js';
import type { Role } from '../readers/vocabulary/roles.js';
import { ROLE_NAMES } from '../readers/vocabulary/roles.js';
import { loadWithSeries } from './load-series.js';

interface Coverage {
  readonly variable: string;
  readonly values: number;
  readonly from: string;
  readonly to: string;
  /** The share of the days, or months, between those two that have a value. */
  readonly share: number;
  readonly gaps: number;
  readonly longestGap?: { readonly length: number; readonly after: string };
  readonly least: number;
  readonly mean: number;
  readonly greatest: number;
}

/** How one column of one file was read. */
interface ColumnReading {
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

function readingsOf(plans: readonly ReadPlan[]): ColumnReading[] {
  return plans.flatMap(({ file, columns, settings }) =>
    columns.flatMap(({ header, use: { value: variable = 'flag' } = {}, unit }): ColumnReading[] => {
      if (variable === 'flag' || ROLE_NAMES.includes(variable as Role)) return [];
      const tidyUnit = isVariable(variable) ? VARIABLES[variable].unit : '';
      const isUnitStated = unit !== undefined && unit.basis !== 'inferred' && unit.basis !== 'assumed';
      return [
        {
          file,
          header,
          variable,
          unit: unit?.value ?? '',
          tidyUnit,
          isUnitStated,
          isWholeTable: settings.variable !== undefined,
        },
      ];
    }),
  );
}

export interface Inspection {
  /** The format of each file. */
  readonly formats: ReadonlyMap<string, string>;
  /** How each table is read, and why. */
  readonly plans: readonly ReadPlan[];
  readonly readings: readonly ColumnReading[];
  readonly otherColumns: readonly string[];
  /** For a variable that the data lacks: the flag for an unread column that may hold it. */
  readonly suggestions: ReadonlyMap<string, string>;
  /** A latitude that is not known is NaN. */
  readonly stations: readonly {
    readonly station: Station;
    readonly resolution: Resolution;
    readonly coverage: readonly Coverage[];
  }[];
  readonly findings: readonly Finding[];
  readonly diagnostics: readonly Diagnostic[];
  /** The sentences of `diagnostics`. */
  readonly notes: readonly string[];
}

function coverageOf({ dates, resolution }: StationRecord, variable: string, column: Float64Array): Coverage[] {
  const rows = completeRows(indices(column.length), [column]);
  if (rows.length === 0) return [];
  const values = pick(column, rows).sort();
  const stepsBetween = (from: number, to: number): number =>
    Math.round((dates[to] - dates[from]) / (resolution === 'daily' ? 1 : 30.44));
  const dateAt = (row: number): string => isoDate(dates[row], resolution);
  const gaps = Array.from(rows.subarray(1), (row, at) => ({
    length: stepsBetween(rows[at], row) - 1,
    row: rows[at],
  })).filter(({ length }) => length > 0);
  const [longest] = gaps.toSorted((a, b) => b.length - a.length);
  const [first, last] = [rows[0], rows[rows.length - 1]];
  return [
    {
      variable,
      values: rows.length,
      from: dateAt(first),
      to: dateAt(last),
      share: rows.length / (stepsBetween(first, last) + 1),
      gaps: gaps.length,
      longestGap: longest && { length: longest.length, after: dateAt(longest.row) },
      least: values[0],
      mean: mean(values),
      greatest: values[values.length - 1],
    },
  ];
}

/** How data files are read, what they cover, and what looks wrong in them. */
export async function inspect(platform: Parameters<typeof loadWithSeries>[0], data: DataSource): Promise<Inspection> {
  const loaded = await loadWithSeries(platform, validated(dataSchema, data), { anyLatitude: true, isChecked: true });
  const { dataset, formats, plans, otherColumns, diagnostics } = loaded;
  const offers = diagnostics.filter(
    ({ code, remedies }) => ['radiation-unread', 'column-suggested'].includes(code) && remedies.length > 0,
  );
  const suggestions = new Map(offers.map(({ place, remedies }) => [place.variable ?? '', asFlag(remedies[0])]));
  const stations = dataset.map((record) => {
    const columns = [...record.columns].filter(([name]) => !isDerived(name));
    if (record.modelled) columns.push(['modelled radiation', record.modelled.values]);
    return {
      station: record.station,
      resolution: record.resolution,
      coverage: columns.flatMap(([name, values]) => coverageOf(record, name, values)),
    };
  });
  const { findings } = checkQuality(dataset);
  const notes = diagnostics.map(({ message }) => message);
  return {
    formats,
    plans,
    readings: readingsOf(plans),
    otherColumns,
    suggestions,
    stations,
    findings,
    diagnostics,
    notes,
  };
}
