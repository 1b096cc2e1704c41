import { layoutWith } from '../table/find-table.js';
import type { Format, Layout, ProviderColumn } from '../table/layout.js';
import { SPACES } from '../text/cells.js';

const KNOWN: Readonly<Record<string, ProviderColumn>> = {
  solarad_daily: ['radiation', 'MJ/m2'],
  solrad_monthly_avg: ['radiation', 'MJ/m2/day'],
  t_monthly_max: ['tmax', 'C'],
  t_monthly_min: ['tmin', 'C'],
  t_monthly_avg: ['tmean', 'C'],
  sur_temp_monthly_avg: ['lst', 'C'],
  p_monthly_calc: ['rain', 'mm/month'],
  solarad: ['radiation', 'W/m2'],
  solar_radiation: ['radiation', 'W/m2'],
  t_daily_max: ['tmax', 'C'],
  t_max: ['tmax', 'C'],
  t_daily_min: ['tmin', 'C'],
  t_min: ['tmin', 'C'],
  // T_DAILY_MEAN is only the midpoint of the extremes.
  t_daily_avg: ['tmean', 'C'],
  t_hr_avg: ['tmean', 'C'],
  air_temperature: ['tmean', 'C'],
  sur_temp_daily_avg: ['lst', 'C'],
  sur_temp: ['lst', 'C'],
  surface_temperature: ['lst', 'C'],
  rh_daily_avg: ['rh', '%'],
  rh_hr_avg: ['rh', '%'],
  relative_humidity: ['rh', '%'],
  p_daily_calc: ['rain', 'mm'],
  p_calc: ['rain', 'mm'],
  precipitation: ['rain', 'mm'],
};
const FLAGS: Readonly<Record<string, string>> = {
  SOLAR_RADIATION: 'SR_FLAG',
  SURFACE_TEMPERATURE: 'ST_FLAG',
  RELATIVE_HUMIDITY: 'RH_FLAG',
};
const CLOCKS = 'WBANNO UTC_DATE UTC_TIME LST_DATE LST_TIME CRX_VN LONGITUDE LATITUDE';

/** NOAA's own files have no headers, and are told by where the letter for the kind of surface temperature stands. */
const PRODUCTS: readonly (readonly [firstLine: RegExp, headers: string])[] = [
  [
    /^\d{5} \d{6}(\s+-?[\d.]+){9} [RCU] /,
    'WBANNO LST_DATE CRX_VN LONGITUDE LATITUDE T_MONTHLY_MAX T_MONTHLY_MIN T_MONTHLY_MEAN T_MONTHLY_AVG P_MONTHLY_CALC ' +
      'SOLRAD_MONTHLY_AVG SUR_TEMP_MONTHLY_TYPE SUR_TEMP_MONTHLY_MAX SUR_TEMP_MONTHLY_MIN SUR_TEMP_MONTHLY_AVG',
  ],
  [
    /^\d{5} \d{8}(\s+-?[\d.]+){9} [RCU] /,
    'WBANNO LST_DATE CRX_VN LONGITUDE LATITUDE T_DAILY_MAX T_DAILY_MIN T_DAILY_MEAN T_DAILY_AVG P_DAILY_CALC SOLARAD_DAILY ' +
      'SUR_TEMP_DAILY_TYPE SUR_TEMP_DAILY_MAX SUR_TEMP_DAILY_MIN SUR_TEMP_DAILY_AVG RH_DAILY_MAX RH_DAILY_MIN RH_DAILY_AVG',
  ],
  [
    /^\d{5}( \d{8} \d{4}){2}(\s+-?[\d.]+){14} [RCU] /,
    `${CLOCKS} T_CALC T_HR_AVG T_MAX T_MIN P_CALC SOLARAD SOLARAD_FLAG SOLARAD_MAX SOLARAD_MAX_FLAG SOLARAD_MIN SOLARAD_MIN_FLAG ` +
      'SUR_TEMP_TYPE SUR_TEMP SUR_TEMP_FLAG SUR_TEMP_MAX SUR_TEMP_MAX_FLAG SUR_TEMP_MIN SUR_TEMP_MIN_FLAG RH_HR_AVG RH_HR_AVG_FLAG',
  ],
  [
    /^\d{5}( \d{8} \d{4}){2}(\s+-?[\d.]+){8} [RCU] /,
    `${CLOCKS} AIR_TEMPERATURE PRECIPITATION SOLAR_RADIATION SR_FLAG SURFACE_TEMPERATURE ST_TYPE ST_FLAG RELATIVE_HUMIDITY RH_FLAG`,
  ],
];

function bareLayout(firstLine: string): Layout | undefined {
  const headers = PRODUCTS.find(([pattern]) => pattern.test(firstLine.trimStart()))?.[1].split(' ');
  // The soil's columns follow, and are dropped.
  return (
    headers && {
      separator: ',',
      headers,
      firstLine: 1,
      rewrite: (line) => line.trim().split(/\s+/, headers.length).join(),
    }
  );
}

/**
 * The monthly, daily, hourly and five-minute files of the U.S. Climate Reference Network (www.ncei.noaa.gov/pub/data/uscrn/products;
 * pvlib's iotools/crn.py lists the last). A value whose flag is not 0 is left out.
 */
export const uscrn: Format = {
  name: 'USCRN',
  credit: 'NOAA U.S. Climate Reference Network',
  layout(head) {
    const layout =
      bareLayout(head.lines[0]) ??
      layoutWith(head, /^"?WBANNO\W+(LST_(DATE|YRMO)\W+CRX_VN|UTC_DATE)/, [',', ';', '\t', SPACES]);
    return (
      layout && {
        ...layout,
        headers: layout.headers.map((header) => header.replace('LST_YRMO', 'LST_DATE').replace('PRECISE_', '')),
        known: KNOWN,
        roles: { station: 'wbanno', date: 'lst_date', time: 'lst_time' },
        stationId: (cell) => cell.padStart(5, '0'),
        flagOf: (header) => [FLAGS[header] ?? `${header}_FLAG`, /^[1-9]/],
        stamps: 'end',
        note: head.lines.some((line) => /\d[ ,;\t]+R[ ,;\t]/.test(line))
          ? 'Some surface temperatures of USCRN are raw (type R), and not corrected.'
          : undefined,
      }
    );
  },
};
