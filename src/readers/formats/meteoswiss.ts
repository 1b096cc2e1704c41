import { layoutWith } from '../table/find-table.js';
import type { Format, Head, ProviderColumn } from '../table/layout.js';
import { splitLine } from '../text/cells.js';
import { parseCoordinate, type Site } from '../text/coordinates.js';
import { parseDay } from '../text/dates.js';

/** A code is a quantity and two letters for its period: d0 is a day, h0 an hour, z0 and s0 ten minutes. */
const QUANTITIES: readonly (readonly [code: string, known: ProviderColumn])[] = [
  ['gre000(d0|h0|z0)', ['radiation', 'W/m2']],
  ['sre000(d0|h0|z0)', ['sunshine', 'min']],
  ['tre200(dx|hx)', ['tmax', 'C']],
  ['tre200(dn|hn)', ['tmin', 'C']],
  ['tre200(d0|h0|s0)', ['tmean', 'C']],
  ['ure200(d0|h0|s0)', ['rh', '%']],
  ['rre150(d0|h0|z0)', ['rain', 'mm']],
  ['nto000(d0)', ['cloud', '%']],
  ['presta(d0|h0|s0)', ['pressure', 'hPa']],
  ['fkl010(d0|h0|z0)', ['wind', 'm/s']],
  ['fu3010(d0|h0|z0)', ['wind', 'km/h']],
  ['ods000(d0|h0|z0)', ['diffuse', 'W/m2']],
];

const KNOWN: Readonly<Record<string, ProviderColumn>> = Object.fromEntries(
  QUANTITIES.flatMap(([code, known]) =>
    code
      .slice(7, -1)
      .split('|')
      .map((period) => [code.slice(0, 6) + period, known]),
  ),
);

export function meteoswissSites({ lines }: Head): Map<string, Site> {
  const [headers, ...rows] = lines.map((line) => splitLine(line, ';'));
  const sites = rows.map((row): [string, Site] => {
    const cell = (header: string): string => row[headers.indexOf(`station_${header}`)] ?? '';
    const [latitude, longitude] = [
      parseCoordinate('latitude', cell('coordinates_wgs84_lat')),
      parseCoordinate('longitude', cell('coordinates_wgs84_lon')),
    ];
    return [
      cell('abbr'),
      { name: cell('name'), latitude, longitude, altitude: parseCoordinate('altitude', cell('height_masl')) },
    ];
  });
  return new Map(sites.filter(([, { latitude }]) => latitude !== undefined));
}

export const meteoswiss: Format = {
  name: 'MeteoSwiss',
  credit: 'MeteoSwiss (CC BY 4.0)',
  layout(head) {
    const layout = layoutWith(
      head,
      /^"?(station\/location|station_abbr|stn)"?[;,\t]"?(date|reference_timestamp|time)"?[;,\t].*\b[a-z]{3}\d{3}[dhzs][0nx]\b/,
    );
    if (!layout) return undefined;
    const [station, date] = layout.headers;
    const isDaily = layout.headers.some((header) => /^[a-z\d]{6}d[0nx]$/.test(header));
    const clock = isDaily ? {} : ({ utc_offset: 0, stamps: 'end' } as const);
    return {
      ...layout,
      known: KNOWN,
      wind_height: 10,
      roles: { station, date },
      parseDay: (text) => parseDay(text, 'dmy'),
      ...clock,
    };
  },
  companions: {
    names: /meta_stations\.csv$/i,
    is: ({ lines }) => /^(station_abbr;station_name|parameter_shortname;)/.test(lines[0]),
    sites: meteoswissSites,
  },
};
