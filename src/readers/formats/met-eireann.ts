import { stemOf } from '../source.js';
import { layoutWith } from '../table/find-table.js';
import type { Format, ProviderColumn } from '../table/layout.js';

const KNOWN: Readonly<Record<string, ProviderColumn>> = {
  glorad: ['radiation', 'J/cm2'],
  g_rad: ['radiation', 'J/cm2'],
  sun: ['sunshine', 'h'],
  maxtp: ['tmax', 'C'],
  maxt: ['tmax', 'C'],
  mintp: ['tmin', 'C'],
  mint: ['tmin', 'C'],
  rain: ['rain', 'mm'],
  cbl: ['pressure', 'hPa'],
  wdsp: ['wind', 'knots'],
};

export const metEireann: Format = {
  name: 'Met Éireann',
  credit: 'Met Éireann (CC BY 4.0)',
  layout(head) {
    const layout = layoutWith(head, /^date[,;\t]ind[,;\t](maxtp?|rain)[,;\t](?!ind[,;\t]temp)/);
    if (!layout) return undefined;
    const name = /^Station Name: *([^,;\t\n]+)/m.exec(head.lines.slice(0, 5).join('\n'))?.[1].trim();
    // The file holds the station's name, but only the name of the file has its number.
    const station = /dly(\d+)/i.exec(stemOf(head.name))?.[1] ?? name;
    return {
      ...layout,
      known: KNOWN,
      roles: { date: 'date' },
      station,
      wind_height: 10,
      site: { ...layout.site, name },
    };
  },
};
