import { layoutWith } from '../../table/find-table.js';
import type { Format, Head, Known, Layout } from '../../table/layout.js';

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
        nameHeader: 'NAME',
        windHeight: 10,
        // I is a day on which the station reported no rain data at all.
        flagOf: (header) => [`${header}_ATTRIBUTES`, /^I$/],
      }
    );
  },
};

const GHCN_ELEMENTS: Readonly<Record<string, Known>> = {
  tmax: ['tmax', '0.1 C'],
  tmin: ['tmin', '0.1 C'],
  tavg: ['tmean', '0.1 C'],
  prcp: ['rain', '0.1 mm'],
  tsun: ['sunshine', 'min'],
  awnd: ['wind', '0.1 m/s'],
};

/** The files under "access" are in tenths, padded to five places. The search page has the same headers, but decimals. */
function accessLayout(head: Head): Layout | undefined {
  const isLike =
    /^"STATION","DATE","LATITUDE",.*"(TMAX|PRCP)_ATTRIBUTES"/.test(head.lines[0]) &&
    head.lines.slice(1, 50).some((line) => /," +-?\d+","\w?,\w?,/.test(line));
  const layout = isLike ? layoutWith(head, /^/) : undefined;
  return (
    layout && {
      ...layout,
      known: GHCN_ELEMENTS,
      nameHeader: 'NAME',
      flagOf: (header) => [`${header}_ATTRIBUTES`, /^\w?,\w/],
      hasNoCodes: true,
    }
  );
}

/** The CSV files of GHCN-Daily, with a row or a column for each element, in tenths. A quality flag marks a failed check. */
export const ghcn: Format = {
  name: 'GHCN-Daily',
  credit: 'NOAA Global Historical Climatology Network',
  layout(head) {
    const { lines } = head;
    const hasHeaders = /^ID,DATE,ELEMENT,DATA_VALUE,/.test(lines[0]);
    if (!/^[A-Z]{2}\w{9},\d{8},[A-Z\d]{4},-?\d+(,\w?){3},\d*$/.test(lines[Number(hasHeaders)] ?? ''))
      return accessLayout(head);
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
      long: { elementAt: 2, valueAt: 3 },
      known: GHCN_ELEMENTS,
      flagOf: () => ['quality flag', /./],
      hasNoCodes: true,
      missing: ['-9999'],
    };
  },
};
