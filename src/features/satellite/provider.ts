import { type Diagnostic, info } from '../../common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../../common/diagnostics/phrase.js';
import { dateOf, hasNoYear, isoDate, yearOf } from '../../data/calendar.js';
import type { StationRecord } from '../../data/dataset.js';
import type { SeriesProvider } from '../provider.js';
import { daysSpanned } from '../series-period.js';
import { joinSatellite, refuseLeak } from './join.js';

/** The year in which NASA POWER's radiation begins. */
const FIRST_YEAR = 1984;

function link(record: Parameters<SeriesProvider['link']>[0]): ReturnType<SeriesProvider['link']> {
  const { name, latitude, longitude } = record.station;
  const days = daysSpanned(record);
  if (longitude === undefined || Number.isNaN(latitude) || !days || yearOf(days.to) < FIRST_YEAR) return undefined;
  const [start, end] = [Math.max(days.from, dateOf(FIRST_YEAR)), days.to].map((day) =>
    isoDate(day).replaceAll('-', ''),
  );
  const query = new URLSearchParams({
    ...{ parameters: 'ALLSKY_SFC_SW_DWN', community: 'ag', format: 'csv', 'time-standard': 'LST', start, end },
    latitude: String(latitude),
    longitude: String(longitude > 180 ? longitude - 360 : longitude),
  });
  return {
    label: `Download NASA POWER's series for ${name}`,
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
  services: { 'nasa-power': { firstYear: FIRST_YEAR }, 'open-meteo': { firstYear: 1940 } },
  join: joinSatellite,
  refuseLeak,
  link,
  offer,
} as const satisfies SeriesProvider;
