import type { Measured, Variable } from '../../data/variables.js';
import { layoutWith } from '../table/find-table.js';
import type { Format, ProviderColumn } from '../table/layout.js';
import { splitLine } from '../text/cells.js';

export const OPEN_METEO_DAILY: Readonly<Record<string, Measured>> = {
  shortwave_radiation_sum: 'radiation',
  sunshine_duration: 'sunshine',
  temperature_2m_max: 'tmax',
  temperature_2m_min: 'tmin',
  temperature_2m_mean: 'tmean',
  relative_humidity_2m_mean: 'rh',
  precipitation_sum: 'rain',
  cloud_cover_mean: 'cloud',
  surface_pressure_mean: 'pressure',
};

const OTHERS: Readonly<Record<string, Variable>> = {
  shortwave_radiation: 'radiation',
  temperature_2m: 'tmean',
  relative_humidity_2m: 'rh',
  precipitation: 'rain',
  rain_sum: 'rain',
  rain: 'rain',
  cloud_cover: 'cloud',
  surface_pressure: 'pressure',
  wind_speed_10m_mean: 'wind',
  wind_speed_10m: 'wind',
  diffuse_radiation: 'diffuse',
};

const KNOWN: Readonly<Record<string, ProviderColumn>> = Object.fromEntries(
  Object.entries({ ...OPEN_METEO_DAILY, ...OTHERS }).map(([name, variable]) => [name, [variable, '']]),
);

export const openMeteo: Format = {
  name: 'Open-Meteo',
  credit: 'Open-Meteo (reanalysis; CC BY 4.0)',
  layout(head) {
    if (!/^latitude.longitude.elevation.utc_offset_seconds/.test(head.lines[0])) return undefined;
    const layout = layoutWith(head, /^time[,;\t]/);
    if (!layout) return undefined;
    const isHourly = /T\d\d:/.test(splitLine(head.lines[layout.firstLine - 1] ?? '', layout.separator)[0]);
    // A file with both has the days below the hours, under other headers.
    let tables = 0;
    const rewrite = (line: string): string => {
      tables = line.startsWith('latitude') ? 0 : tables + Number(line.startsWith('time'));
      return tables > 1 ? '' : line;
    };
    const utc_offset = Number(splitLine(head.lines[1], layout.separator)[3]) / 3600;
    return {
      ...layout,
      rewrite,
      known: KNOWN,
      roles: { date: 'time' },
      modelled: 'open-meteo',
      ...(isHourly && { utc_offset, stamps: 'end' }),
      note: "Open-Meteo's values are modelled, and its sunshine is derived from its radiation.",
    };
  },
};
