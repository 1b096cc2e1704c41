import { partOf, roleOf } from '../headers/names.js';
import { monthNamed } from '../vocabulary/months.js';

/** Columns that each hold one day, month, year, hour or whole date. */
export interface Across {
  readonly role: 'day' | 'month' | 'year' | 'hour' | 'date';
  readonly columns: readonly { readonly index: number; readonly key: number }[];
  /** What all those headers have beside their numbers, such as the Chuva of Chuva01. */
  readonly label: string;
}

const FEWEST = { months: 6, years: 3, dates: 6 } as const;

/** Initials and Roman numerals name months only as a whole run. */
const TERSE_MONTHS: readonly string[][] = [
  'J F M A M J J A S O N D',
  'E F M A M J J A S O N D',
  'I II III IV V VI VII VIII IX X XI XII',
].map((run) => run.split(' '));
const HOUR_RANGE = /^(\d\d?)(?::00)? ?[-–~] ?\d\d?(?::00)?$/;
const DATE = /^((19|20)\d\d[-/]\d\d?([-/]\d\d?)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d)$/;

function countsUp(keys: readonly number[]): boolean {
  return keys.every((key, at) => key === keys[0] + at);
}

function roleOfRun(keys: readonly number[]): Across['role'] | undefined {
  const [first, last] = [keys[0], keys[keys.length - 1]];
  if (first >= 1800 && last <= 2100 && keys.length >= FEWEST.years)
    return keys.every((key, at) => at === 0 || key > keys[at - 1]) ? 'year' : undefined;
  if (!countsUp(keys)) return undefined;
  if (first <= 1 && keys.length === 24) return 'hour';
  // Records of the sun often leave out the night.
  if (first >= 3 && first <= 7 && last >= 17 && last <= 22) return 'hour';
  if (first !== 1) return undefined;
  return last === 12 ? 'month' : last >= 28 && last <= 31 ? 'day' : undefined;
}

/** A word that stands in the place of a month, among months in their order, is that month. */
function withMisspelt(months: Across['columns'], headers: readonly string[]): Across['columns'] {
  const offset = months[0].index - months[0].key;
  if (months.some(({ index, key }) => index - key !== offset)) return months;
  const isMonth = ({ index, key }: Across['columns'][number]): boolean =>
    (key >= months[0].key && key <= months[months.length - 1].key) ||
    (months.length === 11 &&
      /^\p{L}{3}/u.test(headers[index] ?? '') &&
      !roleOf(headers[index]) &&
      !partOf(headers[index]));
  return Array.from({ length: 12 }, (_, at) => ({ index: offset + at + 1, key: at + 1 })).filter(isMonth);
}

/** The runs of days, months, years or hours in a row of headers. */
export function runsAcross(headers: readonly string[]): Across[] {
  if (headers.length <= FEWEST.years) return [];
  const texts = headers.map((header) => header.toUpperCase());
  for (const names of TERSE_MONTHS) {
    const start = texts.findIndex((_, from) => names.every((name, at) => texts[from + at] === name));
    if (start >= 0)
      return [{ role: 'month', columns: names.map((_, at) => ({ index: start + at, key: at + 1 })), label: '' }];
  }
  const months = headers.flatMap((header, index) => (monthNamed(header) ? [{ index, key: monthNamed(header) }] : []));
  if (months.length >= FEWEST.months && new Set(months.map(({ key }) => key)).size >= FEWEST.months)
    return [{ role: 'month', columns: withMisspelt(months, headers), label: '' }];
  const dates = headers.flatMap((header, index) => (DATE.test(header) ? [{ index, key: index }] : []));
  if (dates.length >= Math.max(FEWEST.dates, headers.length / 2)) return [{ role: 'date', columns: dates, label: '' }];
  const runs = new Map<string, { index: number; key: number }[]>();
  headers.forEach((header, index) => {
    const [, before, digits, after] =
      /^([^\d-]{0,20}?)(\d{1,4})(?:\.0|:00)?(\D{0,20})$/.exec(header.replace(HOUR_RANGE, '$1')) ?? [];
    if (digits === undefined) return;
    const label = `${before} ${after}`.trim();
    runs.set(label, [...(runs.get(label) ?? []), { index, key: Number(digits) }]);
  });
  return [...runs].flatMap(([label, columns]) => {
    const role = roleOfRun(columns.map(({ key }) => key));
    return role ? [{ role, columns, label }] : [];
  });
}
