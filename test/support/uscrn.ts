import { isoDate, yearOf } from '../../src/data/calendar.js';
import { simulateNetwork } from '../../src/data/simulate.js';

/** Made-up stations. The second is renamed in its files, the third is only in the files, the last has no pyranometer. */
const STATIONS = [
  { id: '00101', stem: 'XX_Alpha_1_N', listed: 'XX\tAlpha\t1 N\t1000\tUSCRN' },
  { id: '00102', stem: 'XX_New_Beta_2_S', listed: 'XX\tBeta\t2 S\tUN\tUSCRN' },
  { id: '00103', stem: 'XX_Gamma_3_E' },
  { id: '00104', stem: 'XX_Delta_4_W', listed: 'XX\tDelta\t4 W\t50\tUSRCRN', isDark: true },
];
export const SIMULATED = simulateNetwork({ stations: STATIONS.length, firstYear: 2016, lastYear: 2017 });

function daysOf({ id, isDark }, { station, dates, columns }, year) {
  const line = (date, row) => {
    const [tmax, tmin, rain, radiation, rh] = ['tmax', 'tmin', 'rain', 'radiation', 'rh'].map(
      (name) => columns.get(name)[row],
    );
    const numbers = (...values) => values.map((value) => value.toFixed(2).padStart(8)).join(' ');
    const air = numbers(
      2.6,
      station.longitude,
      station.latitude,
      tmax,
      tmin,
      0,
      (tmax + tmin) / 2,
      rain,
      isDark ? -9999 : radiation,
    );
    return `${id} ${isoDate(date).replaceAll('-', '')} ${air} C ${numbers(0, 0, tmax - 1, 0, 0, rh)}\n`;
  };
  return Array.from(dates, (date, row) => (yearOf(date) === year ? line(date, row) : '')).join('');
}

/** The files of a simulated USCRN, by their paths. */
export function uscrnFiles() {
  const rows = STATIONS.flatMap(({ id, listed }, at) =>
    listed ? [`${id}\t${SIMULATED[at].station.latitude}\t${SIMULATED[at].station.longitude}\t${listed}\n`] : [],
  );
  const files = {
    '/stations.tsv': ['WBAN\tLATITUDE\tLONGITUDE\tSTATE\tLOCATION\tVECTOR\tELEVATION\tNETWORK\n', ...rows].join(''),
  };
  for (const year of [2016, 2017]) {
    const names = STATIONS.map(({ stem }) => `CRND0103-${year}-${stem}.txt`);
    files[`/daily01/${year}/`] = `<html>${names.map((name) => `<a href="${name}">${name}</a>`).join('')}</html>`;
    for (const [at, name] of names.entries())
      files[`/daily01/${year}/${name}`] = daysOf(STATIONS[at], SIMULATED[at], year);
  }
  return files;
}
