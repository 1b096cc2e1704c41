import type { Format } from '../../table/layout.js';
import { siteOf } from '../../text/coordinates.js';

const TIMES = 'year doy month day hour minute decimal_hour zenith';
/** Each is followed by its flag. */
const QUANTITIES = {
  surfrad:
    'dw_solar uw_solar direct_n diffuse dw_ir dw_casetemp dw_dometemp uw_ir uw_casetemp uw_dometemp uvb par netsolar netir ' +
    'totalnet temp rh windspd winddir pressure',
  solrad: 'dw_solar direct_n diffuse',
};

/**
 * The daily files of NOAA's SURFRAD and SOLRAD, as pvlib's iotools/surfrad.py describes the first: the name, the position,
 * and rows in UTC without headers. A value whose flag is not 0 is left out.
 */
export const surfrad: Format = {
  name: 'SURFRAD',
  credit: 'NOAA Global Monitoring Laboratory',
  layout({ lines }) {
    const [, latitude, longitude, altitude, metres] =
      /^\s*([\d.]+)\s+-?([\d.]+)\s+(\d+)\s+(?:(m)|-\d+)\s+version/.exec(lines[1] ?? '') ?? [];
    if (latitude === undefined) return undefined;
    const quantities = QUANTITIES[metres ? 'surfrad' : 'solrad'].split(' ');
    const headers = [...TIMES.split(' '), ...quantities.flatMap((name) => [name, `${name}_flag`])];
    return {
      separator: ',',
      headers,
      firstLine: 3,
      rewrite: (line) => line.trim().split(/\s+/, headers.length).join(),
      known: {
        dw_solar: ['radiation', 'W/m2'],
        diffuse: ['diffuse', 'W/m2'],
        temp: ['tmean', 'C'],
        rh: ['rh', '%'],
        windspd: ['wind', 'm/s'],
        pressure: ['pressure', 'hPa'],
      },
      roles: { year: 'year', month: 'month', day: 'day', hour: 'hour', minute: 'minute' },
      flagOf: (header) => [`${header}_flag`, /^[1-9]/],
      station: lines[0].trim(),
      // Every station is west of Greenwich, with or without a sign.
      site: siteOf(lines[0].trim(), latitude, `-${longitude}`, altitude),
      wind_height: 10,
      utc_offset: 0,
      stamps: 'end',
    };
  },
};
