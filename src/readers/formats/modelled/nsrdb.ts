import { layoutWith } from '../../table/find-table.js';
import type { Format } from '../../table/layout.js';
import { splitLine } from '../../text/cells.js';

/** NREL's National Solar Radiation Database, as pvlib's iotools/psm3.py describes it: two lines of facts, then the table. */
export const nsrdb: Format = {
  name: 'NSRDB',
  credit: 'NREL National Solar Radiation Database (modelled)',
  layout(head) {
    const layout = /^"?Source"?[,;\t]"?Location ID/.test(head.lines[0])
      ? layoutWith(head, /^"?Year"?[,;\t]/)
      : undefined;
    if (!layout) return undefined;
    const [keys, facts] = head.lines.slice(0, 2).map((line) => splitLine(line, layout.separator));
    const zone = Number(facts[keys.indexOf('Time Zone')]);
    return {
      ...layout,
      known: {
        ghi: ['radiation', 'W/m2'],
        temperature: ['tmean', 'C'],
        tdry: ['tmean', 'C'],
        'relative humidity': ['rh', '%'],
        rh: ['rh', '%'],
        pressure: ['pressure', 'hPa'],
        pres: ['pressure', 'hPa'],
        dhi: ['diffuse', 'W/m2'],
        'wind speed': ['wind', 'm/s'],
      },
      station: /^[-0]*$/.test(facts[1] ?? '') ? undefined : facts[1],
      modelled: /^TMY/i.test(facts[0]) ? 'tmy' : 'nsrdb',
      utc_offset: Number.isFinite(zone) ? zone : undefined,
    };
  },
};
