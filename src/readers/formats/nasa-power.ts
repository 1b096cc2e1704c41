import type { Measured, Variable } from '../../data/variables.js';
import { layoutWith } from '../table/find-table.js';
import type { Format, ProviderColumn } from '../table/layout.js';
import { splitLine } from '../text/cells.js';

export const POWER_PARAMETERS: Readonly<Record<string, Measured>> = {
  ALLSKY_SFC_SW_DWN: 'radiation',
  T2M_MAX: 'tmax',
  T2M_MIN: 'tmin',
  T2M: 'tmean',
  TS: 'lst',
  RH2M: 'rh',
  PRECTOTCORR: 'rain',
  CLOUD_AMT: 'cloud',
  PS: 'pressure',
};
const OTHERS: Readonly<Record<string, Variable>> = {
  PRECTOT: 'rain',
  IMERG_PRECTOT: 'rain',
  WS2M: 'wind',
  WS10M: 'wind',
  ALLSKY_SFC_SW_DIFF: 'diffuse',
};
const MONTHS_ACROSS = /^PARAMETER,YEAR,JAN,/;

/** Turns a row per parameter and year, with the months across, into a row per month. */
function byMonth(text: string): string {
  const lines = text.split('\n');
  const headersAt = lines.findIndex((line) => MONTHS_ACROSS.test(line));
  const rows = lines
    .slice(headersAt + 1)
    .map((line) => splitLine(line, ','))
    .filter((row) => row.length > 2);
  const [parameters, years] = [0, 1].map((column) => [...new Set(rows.map((row) => row[column]))]);
  const byKey = new Map(rows.map((row) => [`${row[0]} ${row[1]}`, row]));
  const months = years.flatMap((year) =>
    Array.from({ length: 12 }, (_, month) =>
      [year, month + 1, ...parameters.map((name) => byKey.get(`${name} ${year}`)?.[month + 2])].join(),
    ),
  );
  const legend = lines[0].startsWith('-BEGIN') ? lines.slice(0, headersAt) : ['-BEGIN HEADER-', 'Monthly'];
  return [...legend, ['YEAR', 'MO', ...parameters].join(), ...months].join('\n');
}

export const nasaPower: Format = {
  name: 'NASA POWER',
  credit: 'NASA POWER (satellite estimates and reanalysis)',
  reshape: {
    applies: ({ lines }) =>
      (/^-BEGIN HEADER-/.test(lines[0]) || /^(ALLSKY|CLRSKY|T2M|RH2M|PRECTOT|WS\d|[PT]S,)/.test(lines[1] ?? '')) &&
      lines.some((line) => MONTHS_ACROSS.test(line)),
    table: byMonth,
  },
  layout(head) {
    const layout = /^"?-BEGIN HEADER-/.test(head.lines[0]) ? layoutWith(head, /^(LAT.LON.)?YEAR[,;\t]/) : undefined;
    if (!layout) return undefined;
    const top = head.lines.slice(0, layout.firstLine).join('\n');
    // The unit depends on the community that was asked for, so the legend is read.
    const unitOf = (name: string): string =>
      new RegExp(`^"?${name}\\s.*\\(([^()]*)\\)`, 'm').exec(top)?.[1].replace('/hour', '') ?? '';
    const known = Object.entries({ ...POWER_PARAMETERS, ...OTHERS })
      // A month's T2M_MAX is its hottest hour, not the mean of its daily maxima.
      .filter(([name]) => !(/Monthly/i.test(top) && /^T2M_M/.test(name)))
      .map(([name, variable]): [string, ProviderColumn] => [name.toLowerCase(), [variable, unitOf(name)]]);
    const altitude = Number(/elevation.*=\s*(-?[\d.]+) meters/i.exec(top)?.[1]);
    return {
      ...layout,
      known: Object.fromEntries(known),
      site: { ...layout.site, altitude: Number.isFinite(altitude) ? altitude : undefined },
      modelled: 'nasa-power',
      utc_offset: / in UTC/.test(top) ? 0 : undefined,
      stamps: 'start',
    };
  },
};
