import { roleOf } from './headers/names.js';
import { isNameless } from './join-files.js';
import type { Basis, Choice, ColumnPlan, ReadPlan } from './plan.js';
import type { FormatTable } from './read-files.js';
import type { UnitChoice } from './units/infer.js';

/** How a table was read, as plain data. */
export function planOf(table: FormatTable, units: ReadonlyMap<string, UnitChoice>): ReadPlan {
  const { file, sheet, layout, columns, times, options, format, source, sites } = table;
  const { station, radiation_source, daylength } = columns.roles;
  const roles = Object.entries({ ...times, station, radiation_source, daylength });
  const roleChoice = (header: string, role: string): Choice => {
    const isNamed = roleOf(header) !== undefined;
    const basis: Basis =
      options.columns?.[role] !== undefined ? 'given' : layout.roles ? 'provider' : isNamed ? 'stated' : 'inferred';
    // A column of whole dates cannot be mistaken.
    const evidence = role === 'station' ? 'it tells apart rows of the same time' : 'its values advance evenly';
    return {
      value: role,
      basis,
      evidence: basis === 'inferred' && role !== 'date' && role !== 'meridiem' ? evidence : undefined,
    };
  };
  const columnAt = (header: string, index: number): ColumnPlan => {
    const column = columns.values.find((one) => one.index === index);
    if (column) {
      const { name, basis = 'stated', evidence } = column;
      const { unit: _, ...choice } = units.get(name) ?? {};
      return { header, use: { value: name, basis, evidence }, ...(units.has(name) && { unit: choice as Choice }) };
    }
    const [role] = roles.find(([, at]) => at === index) ?? [];
    if (role !== undefined) return { header, use: roleChoice(header, role) };
    const isFlag = header === layout.filled?.header || columns.values.some(({ flag }) => flag?.index === index);
    return isFlag ? { header, use: { value: 'flag', basis: layout.known ? 'provider' : 'stated' } } : { header };
  };
  return {
    ...{ source: source.name, file, sheet, format: format.name, firstLine: layout.firstLine },
    columns: layout.headers.map(columnAt),
    settings: Object.fromEntries(Object.entries(table.settings).filter(([, choice]) => choice)),
    stations: [...sites.keys()],
    isIdMadeUp: isNameless(table) && options.station_id === undefined,
  };
}
