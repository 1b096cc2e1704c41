import { layoutWith } from '../../table/find-table.js';
import type { Format, Known } from '../../table/layout.js';

const KNOWN: Readonly<Record<string, Known>> = {
  glot: ['radiation', 'J/cm2'],
  glo: ['radiation', 'J/cm2'],
  inst: ['sunshine', 'min'],
  ins: ['sunshine', 'min'],
  tx: ['tmax', 'C'],
  tn: ['tmin', 'C'],
  // In the monthly files TM is only the midpoint of the extremes.
  tmm: ['tmean', 'C'],
  tm: ['tmean', 'C'],
  t: ['tmean', 'C'],
  um: ['rh', '%'],
  umm: ['rh', '%'],
  u: ['rh', '%'],
  rr: ['rain', 'mm'],
  rr1: ['rain', 'mm'],
  // 9 is a sky that cannot be seen.
  n: ['cloud', 'oktas', (value) => Math.min(value, 8)],
  pstat: ['pressure', 'hPa'],
  ffm: ['wind', 'm/s'],
  ff: ['wind', 'm/s'],
  dift: ['diffuse', 'J/cm2'],
  dif: ['diffuse', 'J/cm2'],
};

/**
 * Météo-France's hourly, daily and monthly climate files, by the lists of fields that come with them (descriptif_champs).
 * A value with the quality code 2 is doubtful, and is left out. Hours are in UTC, but overseas in local time.
 */
export const meteoFrance: Format = {
  name: 'Météo-France',
  credit: 'Météo-France',
  layout(head) {
    const isLike = /^"?(NUM_POSTE"?[;,\t].*[;,\t]"?AAAAMM|POSTE;DATE;)/.test(head.lines[0]);
    const layout = isLike ? layoutWith(head, /^/) : undefined;
    if (!layout) return undefined;
    const [station, date = ''] = [layout.headers[0], layout.headers.find((header) => /^(AAAAMM|DATE$)/.test(header))];
    return {
      ...layout,
      known: KNOWN,
      roles: { station: station.toLowerCase(), date: date.toLowerCase() },
      stationId: (cell) => cell.padStart(8, '0'),
      nameHeader: 'NOM_USUEL',
      flagOf: (header) => [`Q${header}`, /^2$/],
      windHeight: 10,
      stamps: 'end',
    };
  },
};
