import { type Diagnostic, info } from '../../common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../../common/diagnostics/phrase.js';
import { civilDate, dateOf, daysInMonth, hasNoYear, isoDate, yearOf } from '../../data/calendar.js';
import type { StationRecord } from '../../data/dataset.js';
import type { SeriesProvider } from '../provider.js';
import { joinSatellite, refuseLeak } from './join.js';

/** The year in which NASA POWER's radiation begins. */
const FIRST_YEAR = 1984;

function link({ station, dates }: Pick<StationRecord, 'station' | 'dates'>): ReturnType<SeriesProvider['link']> {
  const [first, last] = [dates[0], dates[dates.length - 1]];
  const { latitude, longitude } = station;
  if (longitude === undefined || Number.isNaN(latitude)) return undefined;
  if (dates.length === 0 || hasNoYear(first) || yearOf(last) < FIRST_YEAR) return undefined;
  const { year, month, day } = civilDate(last);
  // A monthly row is dated on the first day of its month.
  const isMonthly = day === 1 && dates.length > 1 && last - dates[dates.length - 2] >= 28;
  const days = [Math.max(first, dateOf(FIRST_YEAR)), isMonthly ? last + daysInMonth(year, month) - 1 : last];
  const [start, end] = days.map((date) => isoDate(date).replaceAll('-', ''));
  const query = new URLSearchParams({
    ...{ parameters: 'ALLSKY_SFC_SW_DWN', community: 'ag', format: 'csv', 'time-standard': 'LST', start, end },
    latitude: String(latitude),
    longitude: String(longitude > 180 ? longitude - 360 : longitude),
  });
  return {
    label: `Download NASA POWER's series for ${station.name}`,
    url: `https://power.larc.nasa.gov/api/temporal/daily/point?${query}`,
  };
}

function offer(record: StationRecord): Diagnostic | undefined {
  const { station, dates } = record;
  if (hasNoYear(dates[0]) || yearOf(dates[dates.length - 1]) < FIRST_YEAR) return undefined;
  const place = station.longitude === undefined ? say`Give ${use('longitude')} first. ` : '';
  const how = byAudience({
    command: say`${use('satellite', 'nasa-power')} sends the station's position to NASA POWER, and downloads one.`,
    page: say`Download one from NASA POWER, and use ${use('satellite')}.`,
  });
  return info('series-would-help', say`A satellite series would lower the error at ${station.id}. ${place}${how}`, {
    place: { station: station.id, variable: 'satellite' },
    values: { url: link(record)?.url },
  });
}

/** Radiation from a satellite or a reanalysis, at the station's position. */
export const satellite = {
  id: 'satellite',
  noun: 'satellite series',
  clearness: 'satellite/max(h0, 1)',
  // Where the sun barely rises, a series from a point nearby can exceed h0.
  boundedClearness: 'max(0, min(0.9, satellite/max(h0, 0.1)))',
  usualError: 0.16,
  adaptations: ['satellite-linear', 'satellite-quantiles'],
  pretrained: 'satellite-world',
  methods: ({ described }) => `The satellite series was adapted to the measurements by ${described}.`,
  services: ['nasa-power', 'open-meteo'],
  join: joinSatellite,
  refuseLeak,
  link,
  offer,
} as const satisfies SeriesProvider;
