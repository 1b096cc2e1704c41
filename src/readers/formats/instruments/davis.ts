import { say, use } from '../../../common/diagnostics/phrase.js';
import { cellsUnder } from '../../headers/header-rows.js';
import type { Format } from '../../table/layout.js';
import { SPACES, splitLine } from '../../text/cells.js';

/** Rooms are warmer than this only in °F, and pressures lower than the next only in inches of mercury. */
const [WARMEST_ROOM, MOST_INCHES] = [45, 35];

/**
 * The exports of Davis WeatherLink, whose headers take two lines: "Hi" over "Temp", "Solar" over "Rad.". They name no
 * units, so the indoor temperature and the barometer tell which the console was set to.
 */
export const davis: Format = {
  name: 'Davis WeatherLink',
  layout({ lines }) {
    const at = lines.slice(0, 6).findIndex((line) => /^\s*Date\W+Time\W+Out\W+Temp\W+Temp\W/.test(line));
    if (at < 1) return undefined;
    const separator = ['\t', ';', ','].find((one) => lines[at].includes(one)) ?? SPACES;
    const upper = separator === SPACES ? cellsUnder(lines[at], lines[at - 1]) : splitLine(lines[at - 1], separator);
    const headers = splitLine(lines[at], separator).map((lower, index) => `${upper[index] ?? ''} ${lower}`.trim());
    const rows = lines.slice(at + 1, at + 50).map((line) => splitLine(line, separator));
    const first = (header: string): number =>
      rows.map((row) => Number.parseFloat(row[headers.indexOf(header)])).find(Number.isFinite) ?? Number.NaN;
    const degrees = first('In Temp') > WARMEST_ROOM ? 'F' : first('In Temp') <= WARMEST_ROOM ? 'C' : '';
    const depth = degrees === 'F' && first('Bar') < MOST_INCHES ? 'inch' : degrees === 'C' ? 'mm' : '';
    return {
      separator,
      headers,
      firstLine: at + 2,
      known: {
        'solar rad.': ['radiation', 'W/m2'],
        'hi temp': ['tmax', degrees],
        'low temp': ['tmin', degrees],
        'temp out': ['tmean', degrees],
        'out hum': ['rh', '%'],
        rain: ['rain', depth],
      },
      roles: { date: 'date', time: 'time' },
      stamps: 'end',
      note: depth
        ? say`WeatherLink names no units. They are taken as °${degrees} and ${depth}; ${use('units', undefined, { subject: 'tmean' })} and the like set others.`
        : undefined,
    };
  },
};
