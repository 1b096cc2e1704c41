import { layoutWith } from '../../table/find-table.js';
import type { Format, ProviderColumn } from '../../table/layout.js';

/** −1 is a day with no rain at all. */
const dryAsZero = (value: number): number => (value === -1 ? 0 : value);

/** In a table of months, tlmax is the highest reading, and only tlmax_mittel is the mean of the daily maxima. */
const KNOWN: Readonly<Record<string, ProviderColumn>> = {
  cglo_j: ['radiation', 'J/cm2'],
  strahl: ['radiation', 'J/cm2'],
  cglo: ['radiation', 'W/m2'],
  so_h: ['sunshine', 'h'],
  sonne: ['sunshine', 'h'],
  so: ['sunshine', 's'],
  tlmax_mittel: ['tmax', 'C'],
  tlmin_mittel: ['tmin', 'C'],
  tlmax: ['tmax', 'C'],
  tlmin: ['tmin', 'C'],
  tl_mittel: ['tmean', 'C'],
  tl: ['tmean', 'C'],
  rf_mittel: ['rh', '%'],
  rf: ['rh', '%'],
  rel: ['rh', '%'],
  rr: ['rain', 'mm', dryAsZero],
  nied: ['rain', 'mm', dryAsZero],
  bewm_mittel: ['cloud', '%'],
  p_mittel: ['pressure', 'hPa'],
  p: ['pressure', 'hPa'],
  vv_mittel: ['wind', 'm/s'],
  ff: ['wind', 'm/s'],
};

/** The station data of GeoSphere Austria's Data Hub. Names and units as in the provider pages of wetterdienst's manual. */
export const geosphere: Format = {
  name: 'GeoSphere',
  credit: 'GeoSphere Austria',
  layout(head) {
    const layout = /^"?time"?[,;\t]"?station"?[,;\t]/.test(head.lines[0]) ? layoutWith(head, /^/) : undefined;
    const isStamped = (line: string = ''): boolean => /^"?[\d-]{10}(T\d\d:\d\d\+00:00)?\b/.test(line);
    const isOwn = (header: string): boolean =>
      Object.hasOwn(KNOWN, header) && (header.length > 3 || /\+00:00/.test(head.lines[1]));
    if (!layout || !isStamped(head.lines[1]) || !layout.headers.some(isOwn)) return undefined;
    const isDaily = head.lines.slice(1, 30).every((line) => !/T(?!00:00)/.test(line.slice(0, 17)));
    const dates = new Set(head.lines.slice(1, 30).flatMap((line) => /\d{4}-\d\d-\d\d/.exec(line) ?? []));
    const isMonthly = dates.size > 1 && [...dates].every((date) => date.endsWith('-01'));
    const known = Object.fromEntries(
      Object.entries(KNOWN).filter(([name]) => !(isMonthly && /^tlm(ax|in)$/.test(name))),
    );
    return { ...layout, known, hasCommonNames: true, wind_height: 10, stamps: isDaily ? undefined : 'end' };
  },
};
