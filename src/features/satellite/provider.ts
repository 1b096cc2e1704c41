import { type Diagnostic, info } from '../../common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../../common/diagnostics/phrase.js';
import { hasNoYear, isoDate } from '../../data/calendar.js';
import type { StationRecord } from '../../data/dataset.js';
import type { SeriesProvider } from '../provider.js';

/** The year in which NASA POWER's radiation begins. */
const FIRST_DATE = '1984-01-01';

function offer({ dates, station }: StationRecord): Diagnostic | undefined {
  const [first, last] = [dates[0], dates[dates.length - 1]].map((date) => isoDate(date));
  if (hasNoYear(dates[0]) || last < FIRST_DATE) return undefined;
  const years = `--from ${[first, FIRST_DATE].sort()[1].slice(0, 4)} --to ${last.slice(0, 4)}`;
  // With its id the series finds its station. Other ids would need quotes, which differ between shells.
  const name = /^\w[\w.-]*$/.test(station.id) ? `${station.id} ` : '';
  const place = `--latitude ${station.latitude} --longitude ${station.longitude ?? 'LONGITUDE'}`;
  const how = byAudience({
    command: say`Download one with "heliobench fetch nasa-power ${name}${place} ${years} --out satellite", and add ${use('satellite', 'satellite/nasa-power.csv')} to this command.`,
    page: say`Download one from the website of NASA POWER, and use ${use('satellite')}.`,
  });
  return info('series-would-help', say`A satellite series would lower the error at ${station.id}. ${how}`, {
    place: { station: station.id, variable: 'satellite' },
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
  offer,
} as const satisfies SeriesProvider;
