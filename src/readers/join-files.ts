import type { Notify } from '../common/diagnostics/diagnostic.js';
import { info } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { listed } from '../common/wording.js';
import { variableInTitle, withoutVariable } from './headers/title.js';
import { stemOf } from './source.js';
import type { Table } from './table/read-table.js';

/** Whether a table's station has no name but that of its file. */
export function isNameless({ columns, layout }: Table): boolean {
  return columns.roles.station === undefined && layout.station === undefined;
}

/** Whether sheets are parts of one record: no two of them hold the same variable for the same date. */
export function areParts(tables: readonly Table[]): boolean {
  const held = new Set<string>();
  return tables.every(({ series, hours, columns }) => {
    const dates = [...series.values()].flatMap((own) => [...own.dates]);
    // The first and last day of a logger's sheet may go on in the next.
    const days = new Set([...dates, ...[...hours.values()].flatMap(({ days }) => [...days.keys()].slice(1, -1))]);
    const keys = columns.values.flatMap(({ name }) => [...days].map((date) => `${name} ${date}`));
    const isApart = !keys.some((key) => held.has(key));
    for (const key of keys) held.add(key);
    return isApart;
  });
}

function renamed<Some extends Table>(table: Some, id: string): Some {
  const under = <Value>(map: ReadonlyMap<string, Value>): Map<string, Value> =>
    new Map([...map.values()].map((value) => [id, value]));
  return { ...table, sites: under(table.sites), series: under(table.series), hours: under(table.hours) };
}

/** Files such as lumle_tmax.csv and lumle_rain.csv, whose names differ only in the variable that each holds, are one station. */
export function joinedByName<Some extends Table>(tables: readonly Some[], notify?: Notify): Some[] {
  const keyOf = (table: Table): string | undefined => {
    const stem = stemOf(table.file);
    const variable = isNameless(table) && table.options.station_id === undefined ? variableInTitle(stem) : undefined;
    const isHeld = table.columns.values.some(
      ({ name }) => name === variable || (variable === 'tmean' && /^tm/.test(name)),
    );
    if (!isHeld) return undefined;
    const folder = table.file
      .split(/[/\\]/)
      .at(-2)
      ?.replace(/^\.+$|\.zip$/, '');
    return withoutVariable(stem) || folder || 'station';
  };
  const keys = tables.length > 1 ? tables.map(keyOf) : [];
  const files = new Map<string | undefined, Set<string>>();
  keys.forEach((key, at) => {
    if (key !== undefined) files.set(key, (files.get(key) ?? new Set<string>()).add(tables[at].file));
  });
  for (const [key, own] of files) {
    if (new Set([...own].map(stemOf)).size < 2) files.delete(key);
    else
      notify?.(
        info(
          'files-joined',
          say`${listed([...own], 4)} are joined as the station "${key ?? ''}"; ${use('station_id')} sets another name.`,
        ),
      );
  }
  return tables.map((table, at) => (files.has(keys[at]) ? renamed(table, keys[at] ?? '') : table));
}
