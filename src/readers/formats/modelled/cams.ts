import { layoutWith } from '../../table/find-table.js';
import type { Format } from '../../table/layout.js';

/** The CAMS radiation service, as pvlib's iotools/sodapro.py describes it: Wh/m² in a period that is written start/end. */
export const cams: Format = {
  name: 'CAMS',
  credit: 'Copernicus Atmosphere Monitoring Service (satellite estimates)',
  layout(head) {
    const layout = layoutWith(head, /^#\s*Observation period[;,\t]/);
    if (!layout) return undefined;
    const top = (layout.preamble ?? []).join('\n');
    return {
      ...layout,
      rewrite: (line) => line.replace(/^([\dT:.-]+)\/[\dT:.-]+/, '$1'),
      known: { ghi: ['radiation', /period: 0 year 1 month/.test(top) ? 'Wh/m2/month' : 'Wh/m2'] },
      roles: { date: 'observation period' },
      modelled: 'cams',
      utc_offset: /Time reference: Universal/i.test(top) ? 0 : undefined,
      stamps: 'start',
    };
  },
};
