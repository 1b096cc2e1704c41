import { layoutWith } from '../table/find-table.js';
import type { Format, Head, Known } from '../table/layout.js';
import { splitLine } from '../text/cells.js';
import { parseCoordinate, type Site } from '../text/coordinates.js';

const KNOWN: Readonly<Record<string, Known>> = {
  fg_strahl: ['radiation', 'J/cm2'],
  sd_strahl: ['sunshine', 'h'],
  sdk: ['sunshine', 'h'],
  txk: ['tmax', 'C'],
  tnk: ['tmin', 'C'],
  tmk: ['tmean', 'C'],
  upm: ['rh', '%'],
  rsk: ['rain', 'mm'],
  nm: ['cloud', 'oktas'],
  pm: ['pressure', 'hPa'],
  fm: ['wind', 'm/s'],
  fd_strahl: ['diffuse', 'J/cm2'],
};

const stationId = (cell: string): string => cell.padStart(5, '0');

/** The file is a history of positions, and the last one holds. */
function sites({ lines }: Head): Map<string, Site> {
  const rows = /Geogr\.Breite/.test(lines[0]) ? lines.slice(1).map((line) => splitLine(line, ';')) : [];
  return new Map(
    rows
      .filter((row) => row.length >= 7)
      .map(([id, altitude, latitude, longitude, , , name]) => [
        stationId(id),
        {
          name,
          latitude: parseCoordinate('latitude', latitude),
          longitude: parseCoordinate('longitude', longitude),
          altitude: parseCoordinate('altitude', altitude),
        },
      ]),
  );
}

export const dwd: Format = {
  name: 'DWD',
  credit: 'Deutscher Wetterdienst (CC BY 4.0)',
  layout(head) {
    const layout = layoutWith(head, /^\s*STATIONS_ID[;,\t]\s*MESS_DATUM[;,\t]/);
    if (!layout) return undefined;
    // Both products have sunshine, and the recent climate file overlaps the checked, historical one, which starts earlier.
    const start = Number(splitLine(head.lines[layout.firstLine - 1] ?? '', layout.separator)[1]) || 0;
    const rank = (layout.headers.includes('FG_STRAHL') ? 1e8 : 0) - start;
    return {
      ...layout,
      known: KNOWN,
      roles: { station: 'stations_id', date: 'mess_datum' },
      stationId,
      rank,
      windHeight: 10,
    };
  },
  companions: {
    names: /^Metadaten_Geographie_\d+\.txt$/i,
    is: ({ name, lines }) =>
      /Metadaten_[^/\\]*$/.test(name) || /^Stations_id;(Stations(hoehe|name)|Von_Datum)/i.test(lines[0]),
    sites,
  },
};
