import { layoutWith } from '../../table/find-table.js';
import type { Format, Head, Layout, ProviderColumn } from '../../table/layout.js';
import { splitLine } from '../../text/cells.js';

/** NOAA's Global Summary of the Day: °F and inches, though no header says so, and nines for missing. */
export const gsod: Format = {
  name: 'GSOD',
  credit: 'NOAA Global Summary of the Day',
  layout(head) {
    const layout = /\bSTATION\b.*\bTEMP_ATTRIBUTES\b.*\bFRSHTT\b/.test(head.lines[0])
      ? layoutWith(head, /^/)
      : undefined;
    return (
      layout && {
        ...layout,
        known: {
          max: ['tmax', 'F'],
          min: ['tmin', 'F'],
          temp: ['tmean', 'F'],
          wdsp: ['wind', 'knots'],
          prcp: ['rain', 'inch', (value) => (value === 99.99 ? Number.NaN : value)],
        },
        wind_height: 10,
        // H and I are days whose reports of rain are incomplete or absent.
        flagOf: (header) => [`${header}_ATTRIBUTES`, /^[HI]$/],
      }
    );
  },
};

const GHCN_ELEMENTS: Readonly<Record<string, ProviderColumn>> = {
  tmax: ['tmax', '0.1 C'],
  tmin: ['tmin', '0.1 C'],
  tavg: ['tmean', '0.1 C'],
  prcp: ['rain', '0.1 mm'],
  tsun: ['sunshine', 'min'],
  awnd: ['wind', '0.1 m/s'],
};

/**
 * The files under "access" are in tenths, padded to five places. The search page has the same headers, in metric units with
 * one decimal, or in whole °F and inches with two decimals.
 */
function columnsLayout(head: Head): Layout | undefined {
  const isLike =
    /^"?STATION"?,.*\bDATE\b.*\b(TMAX|PRCP)\b/.test(head.lines[0]) && /^"?[A-Z]{2}\w{9}"?,/.test(head.lines[1] ?? '');
  const layout = isLike ? layoutWith(head, /^/) : undefined;
  if (!layout) return undefined;
  const rows = head.lines.slice(1).map((line) => splitLine(line, ','));
  const has = (header: string, form: RegExp): boolean =>
    rows.some((row) => form.test(row[layout.headers.indexOf(header)] ?? ''));
  const isTenths = head.lines.slice(1, 50).some((line) => /," +-?\d+","\w?,\w?,/.test(line));
  const isImperial = has('PRCP', /\.\d\d$/) || (has('TMAX', /\d/) && !has('TMAX', /\./) && !has('TMIN', /\./));
  const [degrees, depth, speed] = isImperial ? ['F', 'inch', 'mph'] : ['C', 'mm', 'm/s'];
  // A spreadsheet has dropped the quotes, and with them any zeros after the point.
  const isOriginal = head.lines[0].startsWith('"');
  const units = { tmax: degrees, tmin: degrees, tmean: degrees, rain: depth, wind: speed };
  const asSearched = Object.entries(GHCN_ELEMENTS).map(([key, [name, unit]]) => [
    key,
    [name, name === 'sunshine' ? unit : isOriginal ? units[name as keyof typeof units] : ''],
  ]);
  return {
    ...layout,
    known: isTenths ? GHCN_ELEMENTS : Object.fromEntries(asSearched),
    flagOf: (header) => [`${header}_ATTRIBUTES`, /^\w?,\w/],
    hasNoCodes: isTenths,
  };
}

/** A .dly file has a month of one element on each line: for each of 31 days, five places for the value and three for flags. */
function dlyAsCsv(text: string): string {
  const days = (line: string): string[] =>
    (line.slice(21).padEnd(248).match(/.{8}/g) ?? []).flatMap((field, at) => {
      const [date, value] = [line.slice(11, 17) + String(at + 1).padStart(2, '0'), field.slice(0, 5).trim()];
      const flags = [...field.slice(5)].map((flag) => flag.trim());
      return value === '' || value === '-9999'
        ? []
        : [[line.slice(0, 11), date, line.slice(17, 21), value, ...flags, ''].join()];
    });
  return text.split('\n').flatMap(days).join('\n');
}

/** The files of GHCN-Daily, with a row or a column for each element. A quality flag marks a failed check. */
export const ghcn: Format = {
  name: 'GHCN-Daily',
  credit: 'NOAA Global Historical Climatology Network',
  reshape: {
    applies: ({ lines }) => /^[A-Z]{2}\w{9}\d{6}[A-Z\d]{4}([ \d-]{4}\d...){20}/.test(lines[0]),
    table: dlyAsCsv,
  },
  layout(head) {
    const { lines } = head;
    const hasHeaders = /^ID,DATE,ELEMENT,DATA_VALUE,/.test(lines[0]);
    if (!/^[A-Z]{2}\w{9},\d{8},[A-Z\d]{4},-?\d+(,\w?){3},\d*$/.test(lines[Number(hasHeaders)] ?? ''))
      return columnsLayout(head);
    return {
      separator: ',',
      headers: [
        'station',
        'date',
        'element',
        'value',
        'measurement flag',
        'quality flag',
        'source flag',
        'hour of reading',
      ],
      firstLine: hasHeaders ? 2 : 1,
      known: GHCN_ELEMENTS,
      flagOf: () => ['quality flag', /./],
      hasNoCodes: true,
      missing: ['-9999'],
    };
  },
};
