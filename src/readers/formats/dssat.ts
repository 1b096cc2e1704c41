import type { Format, ProviderColumn } from '../table/layout.js';
import { siteOf } from '../text/coordinates.js';
import { fullYear, ordinalDay } from '../text/dates.js';

const KNOWN: Readonly<Record<string, ProviderColumn>> = {
  srad: ['radiation', 'MJ/m2'],
  tmax: ['tmax', 'C'],
  tmin: ['tmin', 'C'],
  rain: ['rain', 'mm'],
  rhum: ['rh', '%'],
  wind: ['wind', 'km/day'],
  sunh: ['sunshine', 'h'],
};

/** Other spellings of the constants, as WeatherMan and NASA POWER write them. */
const USUAL_NAMES: ReadonlyMap<string, string> = new Map([
  ['LATITUDE', 'LAT'],
  ['WTHLAT', 'LAT'],
  ['LONGITUD', 'LONG'],
  ['LONGITUDE', 'LONG'],
  ['WTHLONG', 'LONG'],
  ['WELEV', 'ELEV'],
  ['TAMP', 'AMP'],
]);

const MOST_LINES_ABOVE = 200;
/** DSSAT takes the two-digit years up to 35 as of the 2000s (Y2K_DOY in Utilities/DATES.for). */
const PIVOT_YEAR = 36;

const withoutComment = (line: string): string => line.replace(/!.*/, '');
const wordsOf = (line: string): string[] => line.match(/\S+/g) ?? [];

/** The names on a line that starts with @, and the position after each. */
function headersOf(line: string): { names: string[]; ends: number[] } {
  const found = [...withoutComment(line).matchAll(/[^@\s]+/g)];
  return { names: found.map(([name]) => name), ends: found.map(({ index, 0: name }) => index + name.length) };
}

/**
 * Cuts a row as DSSAT does (PARSE_HEADERS in Utilities/READS.for): a value ends where its header ends, and the
 * position after a header is skipped. A character there is kept only where losing it would change the value by more
 * than a second decimal, such as the minus sign of the next value.
 */
function cutAt(ends: readonly number[], line: string): string[] {
  let start = 0;
  return ends.map((end) => {
    const field = line.slice(start, end);
    const overhangs = /^[\d.]{2}/.test(line.slice(end - 1, end + 1));
    start = overhangs ? end + 1 : end;
    return (overhangs && !/\.\d+$/.test(field) ? field + line[end] : field).trim();
  });
}

function dailyValues(ends: readonly number[], line: string): string[] {
  // A letter after a value is a flag on it.
  const bare = withoutComment(line).replace(/(?<=[\d.])[A-Za-z](?![A-Za-z])/g, ' ');
  const words = wordsOf(bare);
  return words.length === ends.length ? words : cutAt(ends, bare);
}

/** The station's constants by their usual names (INSI, LAT, TAV …), without those that are blank or −99. */
export function dssatConstants(lines: readonly string[]): Map<string, string> {
  const top = lines.slice(0, MOST_LINES_ABOVE);
  const at = top.findIndex((line) => /^@\s*(INSI|Latitude)\b/i.test(line));
  if (at < 0) return new Map();
  const row = withoutComment(top.slice(at + 1).find((line) => withoutComment(line).trim() !== '') ?? '');
  const { names, ends } = headersOf(top[at].toUpperCase());
  // The name of the site comes last, and may hold spaces.
  const count = names.at(-1) === 'SITE' ? names.length - 1 : names.length;
  const siteStart = count < names.length ? ends[count - 1] + 1 : row.length;
  const words = wordsOf(row.slice(0, siteStart).replace(/(?<=\d)-(?=\d+\.|99)/g, ' -'));
  const fields = cutAt(ends.slice(0, count), row);
  // Only a row that is aligned with its headers shows which values are blank.
  const isAligned = fields.filter(Boolean).join() === words.join();
  const values = isAligned ? fields : words;
  const constants = names.map((name, place): [string, string] => [
    USUAL_NAMES.get(name) ?? name,
    place < count ? (values[place] ?? '') : row.slice(siteStart).trim(),
  ]);
  return new Map(constants.filter(([, value]) => value !== '' && Number(value) !== -99));
}

/** DSSAT's weather files (.WTH), as Weather/IPWTH_alt.for in DSSAT/dssat-csm-os reads them. */
export const dssat: Format = {
  name: 'DSSAT',
  layout({ lines }) {
    const headersAt = lines.slice(0, MOST_LINES_ABOVE).findIndex((line) => /^@\s*DATE\s/.test(line));
    if (headersAt < 0) return undefined;
    const constants = dssatConstants(lines);
    const { names, ends } = headersOf(lines[headersAt]);
    return {
      separator: ',',
      headers: names,
      firstLine: headersAt + 2,
      rewrite: (line) => (/^\s*\d/.test(line) ? dailyValues(ends, line).join() : ''),
      known: KNOWN,
      roles: { date: 'date' },
      parseDay: (text) =>
        /^(\d\d)?\d{5}$/.test(text)
          ? ordinalDay(fullYear(Number(text.slice(0, -3)), PIVOT_YEAR), Number(text.slice(-3)))
          : undefined,
      wind_height: Number(constants.get('WNDHT')) || undefined,
      station: constants.get('INSI'),
      site: siteOf(
        constants.get('SITE') ?? /^[*$]WEATHER[^:]*:\s*(\S.*)/i.exec(lines[0])?.[1].trim(),
        constants.get('LAT'),
        constants.get('LONG'),
        constants.get('ELEV'),
      ),
    };
  },
};
