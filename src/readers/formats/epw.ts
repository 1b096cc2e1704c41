import type { Format } from '../table/layout.js';
import { splitLine } from '../text/cells.js';
import { siteOf } from '../text/coordinates.js';

const HEADERS: readonly string[] = (
  'year month day hour minute flags dry_bulb dew_point humidity pressure extraterrestrial extraterrestrial_normal ' +
  'infrared global direct diffuse global_lux direct_lux diffuse_lux zenith_luminance wind_direction wind_speed sky_cover'
).split(' ');

const missingFrom =
  (code: number) =>
  (value: number): number =>
    value >= code ? Number.NaN : value;

export const epw: Format = {
  name: 'EPW',
  layout({ lines }) {
    const periodsAt = lines.slice(0, 20).findIndex((line) => /^DATA PERIODS,/i.test(line));
    if (!/^LOCATION,/i.test(lines[0]) || periodsAt < 0) return undefined;
    const [, name, , , , station, latitude = '', longitude = '', zone, altitude = ''] = splitLine(lines[0], ',');
    return {
      separator: ',',
      headers: HEADERS,
      firstLine: periodsAt + 2,
      rewrite: (line) => line.split(',', HEADERS.length).join(),
      known: {
        global: ['radiation', 'Wh/m2', missingFrom(9999)],
        dry_bulb: ['tmean', 'C', missingFrom(99.9)],
        humidity: ['rh', '%', missingFrom(999)],
        pressure: ['pressure', 'Pa', missingFrom(999_999)],
        sky_cover: ['cloud', 'tenths', missingFrom(99)],
        wind_speed: ['wind', 'm/s', missingFrom(999)],
        diffuse: ['diffuse', 'Wh/m2', missingFrom(9999)],
      },
      roles: { year: 'year', month: 'month', day: 'day', hour: 'hour' },
      wind_height: 10,
      decimal: 'point',
      station: /^(0*|9+|-|unknown)$/.test(station ?? '') ? undefined : station,
      site: siteOf(name, latitude, longitude, altitude),
      // At 0 the clock is as local as at any other offset.
      utc_offset: Number(zone) || undefined,
      stamps: 'end',
      note: 'An EPW file joins months of different years, and its radiation is often modelled.',
    };
  },
};
