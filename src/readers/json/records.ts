import { messageOf } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import { refusal } from '../messages.js';
import { tooManyColumns } from '../text/cells.js';
import { rowsAsText } from '../workbook.js';
import { serviceCsv, type Tree } from './services.js';

type Rows = unknown[][];

const DEEPEST = 4;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The plain values of an object and of those within it, as `temp max` for { temp: { max } }. */
function leaves(object: Record<string, unknown>, depth: number = 0): [name: string, value: unknown][] {
  return Object.entries(object).flatMap(([name, value]): [string, unknown][] => {
    if (!isObject(value)) return Array.isArray(value) ? [] : [[name, value]];
    return depth < DEEPEST ? leaves(value, depth + 1).map(([inner, leaf]) => [`${name} ${inner}`, leaf]) : [];
  });
}

function recordRows(name: string, records: readonly Record<string, unknown>[]): Rows {
  const places = new Map<string, number>();
  const rows = records.map((record) => {
    const row: unknown[] = [];
    // GeoJSON wraps each record.
    for (const [key, value] of leaves(isObject(record.properties) ? record.properties : record)) {
      if (!places.has(key)) places.set(key, places.size);
      row[places.get(key) as number] = value;
    }
    if (places.size > LIMITS.columns) throw tooManyColumns(name);
    return row;
  });
  return [[...places.keys()], ...rows.map((row) => Array.from(places.values(), (place) => row[place]))];
}

/** Records under their dates, or columns whose cells stand under the same keys, as pandas writes them. */
function keyedRows(name: string, object: Record<string, unknown>): Rows | undefined {
  const parts = Object.values(object);
  if (parts.length === 0 || !parts.every(isObject)) return undefined;
  const isKey = (key: string): boolean => /^\d[\d/:. TZ-]*$/.test(key);
  const [outer, inner] = [Object.keys(object), Object.keys(parts[0])];
  const dated = (key: string): Record<string, string> => (key.length >= 7 ? { date: key } : {});
  if (outer.every(isKey))
    return recordRows(
      name,
      parts.map((part, at) => ({ ...dated(outer[at]), ...part })),
    );
  if (inner.length === 0 || !inner.every(isKey)) return undefined;
  const keys = [...new Set(parts.flatMap(Object.keys))];
  const recordAt = (key: string): Record<string, unknown> =>
    Object.fromEntries(parts.map((part, at) => [outer[at], part[key]]));
  return recordRows(
    name,
    keys.map((key) => ({ ...dated(key), ...recordAt(key) })),
  );
}

/** The tables in a value: lists of records, lists of rows under a list of headers, and lists of equal length side by side. */
function tablesIn(name: string, value: unknown, depth: number = 0): Rows[] {
  if (Array.isArray(value)) {
    if (value.length > 0 && value.every(Array.isArray)) return [value];
    return value.length > 0 && value.every(isObject) ? [recordRows(name, value)] : [];
  }
  if (!isObject(value) || depth > DEEPEST) return [];
  const keyed = keyedRows(name, value);
  if (keyed) return [keyed];
  const lists = Object.entries(value).filter(
    (entry): entry is [string, unknown[]] =>
      Array.isArray(entry[1]) && !entry[1].some((item) => typeof item === 'object' && item),
  );
  const inner = Object.values(value).flatMap((one) => tablesIn(name, one, depth + 1));
  const headed = inner.map((rows) => {
    const headers = lists.find(
      ([key, list]) => /^(fields|columns|headers?)$/.test(key) && list.length === rows[0].length,
    );
    return headers ? [headers[1], ...rows] : rows;
  });
  const isParallel = lists.length > 1 && lists.every(([, list]) => list.length === lists[0][1].length);
  if (!isParallel) return headed;
  return [...headed, [lists.map(([key]) => key), ...lists[0][1].map((_, row) => lists.map(([, list]) => list[row]))]];
}

function parsed(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*\{.*\}\s*\n\s*\{/.test(text))
      throw refusal('damaged-file', `${name} is not whole JSON (${messageOf(error)}). Download it again.`);
  }
  return text.split('\n').flatMap((line, at) => (line.trim() ? [parsed(line, `${name}, line ${at + 1},`)] : []));
}

/** JSON or JSON Lines as the text of a table: its longest, under the facts that stand beside it. */
export function jsonAsTable(text: string, name: string): string {
  const json = parsed(text, name);
  const service = isObject(json) ? serviceCsv(json as Tree) : undefined;
  if (service !== undefined) return service;
  const [rows] = tablesIn(name, json).sort((a, b) => b.length - a.length);
  if (!rows) return 'no table';
  const facts = isObject(json)
    ? leaves(json)
        .slice(0, 100)
        .map(([key, value]) => [`${key}: ${value}`])
    : [];
  return rowsAsText([...facts, ...rows]);
}
