import { daysInMonth } from '../../../data/calendar.js';
import { layoutWith } from '../../table/find-table.js';
import type { Format, Layout, ProviderColumn } from '../../table/layout.js';

const KNOWN: Readonly<Record<string, ProviderColumn>> = {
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

const MONTHLY_TOTALS: readonly string[] = ['GLOT', 'DIFT', 'INST', 'RR'];
const FEWEST_DAYS = 20;

/** A month's value is made of the days that NBGLOT, NBTX and so on count. Totals are scaled to the whole month. */
function byCountedDays({ headers, separator }: Layout): (line: string) => string {
  const counted = headers.flatMap((header, at) =>
    Object.hasOwn(KNOWN, header.toLowerCase()) && headers.includes(`NB${header}`)
      ? [[at, headers.indexOf(`NB${header}`)]]
      : [],
  );
  return (line) => {
    const cells = line.split(separator);
    const month = Number(cells[headers.indexOf('AAAAMM')]);
    for (const [at, countAt] of counted) {
      const [value, days] = [at, countAt].map((index) => Number(cells[index]?.replace(',', '.') || Number.NaN));
      const whole = daysInMonth(Math.floor(month / 100), month % 100);
      if (days < FEWEST_DAYS) cells[at] = '';
      else if (days < whole && value > 0 && MONTHLY_TOTALS.includes(headers[at]))
        cells[at] = ((value * whole) / days).toFixed(6);
    }
    return cells.join(separator);
  };
}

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
      rewrite: date === 'AAAAMM' ? byCountedDays(layout) : undefined,
      roles: { station: station.toLowerCase(), date: date.toLowerCase() },
      stationId: (cell) => cell.padStart(8, '0'),
      flagOf: (header) => [`Q${header}`, /^2$/],
      wind_height: 10,
      stamps: 'end',
    };
  },
};
