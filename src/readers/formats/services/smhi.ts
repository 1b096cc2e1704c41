import type { Measured } from '../../../data/variables.js';
import { layoutWith } from '../../table/find-table.js';
import type { Format, ProviderColumn } from '../../table/layout.js';
import { splitLine } from '../../text/cells.js';
import { siteOf } from '../../text/coordinates.js';

/** By a parameter's name and description. 113% of cloud is a sky that cannot be seen. */
const PARAMETERS: readonly (readonly [RegExp, Measured, unit: string, decode?: ProviderColumn[2]])[] = [
  [/^Global Irradians/i, 'radiation', 'W/m2'],
  [/^Solskenstid/i, 'sunshine', 's'],
  [/^Lufttemperatur.*\bmax/i, 'tmax', 'C'],
  [/^Lufttemperatur.*\bmin/i, 'tmin', 'C'],
  [/^Lufttemperatur/i, 'tmean', 'C'],
  [/^Relativ Luftfuktighet/i, 'rh', '%'],
  [/^Nederbördsmängd/i, 'rain', 'mm'],
  [/^Total molnmängd/i, 'cloud', '%', (value) => Math.min(value, 100)],
];

/**
 * SMHI's open observations (opendata-download-metobs.smhi.se). Three small tables stand above the data: the station,
 * its parameters, and its positions, of which the last holds.
 */
export const smhi: Format = {
  name: 'SMHI',
  credit: 'SMHI (CC BY 4.0)',
  layout(head) {
    const layout = /^Stationsnamn;/.test(head.lines[0])
      ? layoutWith(head, /^(Från )?Datum.*;Kvalitet/, [';'])
      : undefined;
    if (!layout) return undefined;
    const above = (layout.preamble ?? []).map((line) => splitLine(line, ';'));
    const temperatures = layout.headers.flatMap((header, at) => (header === 'Lufttemperatur' ? [at] : []));
    const headers = layout.headers.map((header, at) => {
      // The two extremes share a header, and the minimum comes first.
      if (temperatures.length === 2 && temperatures.includes(at))
        return `${header}, ${at === temperatures[0] ? 'min' : 'max'}`;
      return (
        above
          .find(([name]) => name === header && name !== '')
          ?.slice(0, 2)
          .join(', ') ?? header
      );
    });
    const known = headers.flatMap((header) => {
      const [, ...own] = PARAMETERS.find(([pattern]) => pattern.test(header)) ?? [];
      return own.length > 0 ? [[header.toLowerCase(), own]] : [];
    });
    const [, , altitude = '', latitude = '', longitude = ''] = above.findLast(([from]) => /^\d{4}-/.test(from)) ?? [];
    const period = headers.find((header) => header.startsWith('Representativ'))?.toLowerCase();
    return {
      ...layout,
      headers,
      known: Object.fromEntries(known),
      roles: period ? { date: period } : { date: 'datum', time: 'tid (utc)' },
      station: above[1]?.[1],
      site: siteOf(above[1]?.[0], latitude, longitude, altitude),
      stamps: 'end',
    };
  },
};
