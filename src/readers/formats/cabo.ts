import type { Format } from '../table/layout.js';
import { SPACES } from '../text/cells.js';
import { siteOf } from '../text/coordinates.js';

const numbers = (count: number): RegExp => new RegExp(`^\\s*(-?\\d+\\.?\\d*(\\s+|$)){${count}}$`);

/** A row that grades the next with a digit per value. Its station should be −999, but is not in every file. */
const QUALITY_CODES = /^\s*(-999\b|(\d+\s+){3}([1-9]\.?0*(\s+|$)){6}$)/;

export const cabo: Format = {
  name: 'CABO',
  layout({ lines }) {
    const [siteLine, firstRow] = lines.slice(0, 200).filter((line) => !/^\s*(\*|$)/.test(line));
    if (!numbers(5).test(siteLine ?? '') || !numbers(9).test(firstRow ?? '')) return undefined;
    const [longitude, latitude, altitude, a, b] = siteLine.trim().split(/\s+/);
    // Positive Ångström coefficients say that the fourth column holds sunshine hours.
    const hasSunshine = Number(a) > 0 && Number(b) > 0;
    return {
      separator: SPACES,
      headers: ['number', 'year', 'day', 'irradiation', 'tmin', 'tmax', 'vapour_pressure', 'wind', 'rain'],
      firstLine: lines.indexOf(siteLine) + 2,
      rewrite: (line) => (line.startsWith('*') || QUALITY_CODES.test(line) ? '' : line),
      known: {
        irradiation: hasSunshine ? ['sunshine', 'h'] : ['radiation', 'kJ/m2'],
        tmin: ['tmin', 'C'],
        tmax: ['tmax', 'C'],
        rain: ['rain', 'mm'],
        wind: ['wind', 'm/s'],
      },
      roles: { year: 'year', doy: 'day' },
      wind_height: 2,
      decimal: 'point',
      site: siteOf(
        /^\*\s*Station(?: name)?:\s*(\S.*)$/im.exec(lines.slice(0, 200).join('\n'))?.[1].trim(),
        latitude,
        longitude,
        altitude,
      ),
    };
  },
};
