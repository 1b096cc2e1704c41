import { layoutWith } from '../table/find-table.js';
import type { Format, ProviderColumn } from '../table/layout.js';
import type { Site } from '../text/coordinates.js';

const traceAsZero = (value: number): number => (value === -1 ? 0 : value);

const KNOWN: Readonly<Record<string, ProviderColumn>> = {
  q: ['radiation', 'J/cm2'],
  sq: ['sunshine', '0.1 h', traceAsZero],
  tx: ['tmax', '0.1 C'],
  tn: ['tmin', '0.1 C'],
  tg: ['tmean', '0.1 C'],
  ug: ['rh', '%'],
  fg: ['wind', '0.1 m/s'],
  rh: ['rain', '0.1 mm', traceAsZero],
  // 9 is a sky that cannot be seen.
  ng: ['cloud', 'oktas', (value) => Math.min(value, 8)],
};

/** The service lists its stations above the table: number, longitude, latitude, altitude and name. */
export function knmiSites(lines: readonly string[]): Map<string, Site> {
  const matches = lines.map((line) =>
    /^#?\s*(\d{3}):?\s+(-?\d+\.\d+)\s+(\d+\.\d+)\s+(-?\d+\.?\d*)\s+(\S.*)$/.exec(line),
  );
  return new Map(
    matches
      .filter((match) => match !== null)
      .map(([, id, longitude, latitude, altitude, name]) => [
        id,
        { name: name.trim(), latitude: Number(latitude), longitude: Number(longitude), altitude: Number(altitude) },
      ]),
  );
}

export const knmi: Format = {
  name: 'KNMI',
  credit: 'KNMI',
  layout(head) {
    const layout = layoutWith(head, /^#?\s*STN[,;\t]\s*YYYYMMDD[,;\t]/);
    if (!layout) return undefined;
    const sites = knmiSites(head.lines.slice(0, layout.firstLine));
    const note = layout.headers.includes('SQ')
      ? 'KNMI computes sunshine from radiation, which flatters the sunshine models.'
      : undefined;
    const common = { ...layout, units: undefined, site: undefined, sites, note, hasNoCodes: true, wind_height: 10 };
    if (!layout.headers.includes('HH')) return { ...common, known: KNOWN, roles: { station: 'stn', date: 'yyyymmdd' } };
    const known = { ...KNOWN, t: KNOWN.tg, u: KNOWN.ug, n: KNOWN.ng, fh: KNOWN.fg };
    return { ...common, known, roles: { station: 'stn', date: 'yyyymmdd', hour: 'hh' }, utc_offset: 0, stamps: 'end' };
  },
};
