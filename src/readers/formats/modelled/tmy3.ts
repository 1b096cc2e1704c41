import { layoutAt } from '../../table/find-table.js';
import type { Format } from '../../table/layout.js';
import { splitLine } from '../../text/cells.js';
import { siteOf } from '../../text/coordinates.js';

/** NREL's TMY3 files, and those of SolarAnywhere, whose first line is the same. As pvlib's iotools/tmy.py describes them. */
export const tmy3: Format = {
  name: 'TMY3',
  layout(head) {
    if (!/^(Date \(MM\/DD\/YYYY\),Time \(HH:MM\),ETR|ObservationTime\((LST|GMT)\),)/.test(head.lines[1] ?? ''))
      return undefined;
    const [station, name, , zone, latitude = '', longitude = '', altitude = ''] = splitLine(head.lines[0], ',');
    const isSolarAnywhere = /solaranywhere/i.test(head.lines[0]) || head.lines[1].startsWith('Obs');
    return {
      ...layoutAt(head, 1, ','),
      known: { 'dry-bulb': ['tmean', 'C'], totcld: ['cloud', 'tenths'] },
      hasCommonNames: true,
      missing: ['-9900'],
      wind_height: 10,
      date_order: 'mdy',
      station: /^0*$/.test(station) ? undefined : station,
      site: siteOf(name, latitude, longitude, altitude),
      modelled: isSolarAnywhere ? 'solaranywhere' : 'tmy',
      utc_offset: head.lines[1].startsWith('ObservationTime(GMT') ? 0 : Number(zone) || undefined,
      stamps: 'end',
    };
  },
};
