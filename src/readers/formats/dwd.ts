import { layoutWith } from '../table/find-table.js';
import type { Format, Head, ProviderColumn } from '../table/layout.js';
import { splitLine } from '../text/cells.js';
import { type Site, siteOf } from '../text/coordinates.js';

const KNOWN: Readonly<Record<string, ProviderColumn>> = {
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
  fg_lberg: ['radiation', 'J/cm2'],
  fd_lberg: ['diffuse', 'J/cm2'],
  sd_lberg: ['sunshine', 'min'],
  gs_10: ['radiation', 'J/cm2'],
  ds_10: ['diffuse', 'J/cm2'],
  sd_10: ['sunshine', 'h'],
  sd_so: ['sunshine', 'min'],
  tt_tu: ['tmean', 'C'],
  tt_10: ['tmean', 'C'],
  rf_tu: ['rh', '%'],
  rf_10: ['rh', '%'],
  r1: ['rain', 'mm'],
  rws_10: ['rain', 'mm'],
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
        siteOf(name, latitude, longitude, altitude),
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
    const stamp = splitLine(head.lines[layout.firstLine - 1] ?? '', layout.separator)[1] ?? '';
    const start = Number(stamp.slice(0, 8)) || 0;
    const rank = (layout.headers.includes('FG_STRAHL') ? 1e8 : 0) - start;
    // The hours of the solar file are those of true solar time (WOZ). All other times are in UTC.
    const date = layout.headers.includes('MESS_DATUM_WOZ') ? 'mess_datum_woz' : 'mess_datum';
    const clock = stamp.length > 8 && ({ stamps: 'end', utc_offset: date === 'mess_datum' ? 0 : undefined } as const);
    return {
      ...layout,
      known: KNOWN,
      roles: { station: 'stations_id', date },
      stationId,
      rank,
      wind_height: 10,
      ...clock,
    };
  },
  companions: {
    names: /^Metadaten_Geographie_\d+\.txt$/i,
    is: ({ name, lines }) =>
      /Metadaten_[^/\\]*$/.test(name) || /^Stations_id;(Stations(hoehe|name)|Von_Datum)/i.test(lines[0]),
    sites,
  },
};
