import { SERIES_PROVIDERS } from '../../features/providers.js';
import type { Situation } from '../model.js';

/** Each input with what a station must supply for it. They suit the clearness index as the target. */
const WEATHER: readonly (readonly [input: string, ...needs: string[]])[] = [
  ['s', 'sunshine'],
  ['dt', 'tmax', 'tmin'],
  ['tmax', 'tmax'],
  ['rh', 'rh'],
  ['ln(1 + rain)', 'rain'],
  ['cloud', 'cloud'],
  ['lst', 'lst'],
  ...SERIES_PROVIDERS.map(({ id, clearness }) => [clearness, id] as const),
];
const SEASON: readonly string[] = ['h0', 'sin(2*pi*doy/365)'];
const PLACE: readonly string[] = ['latitude', 'longitude', 'altitude'];
/** Among fewer, coordinates only name the stations, and lead a learner far astray at a new one. */
const STATIONS_FOR_PLACE = 20;

/** The inputs of a learner that is named without any. */
export function defaultInputs({ available, stations }: Situation): string[] {
  const has = (name: string): boolean => name === 'latitude' || available.includes(name);
  const weather = WEATHER.filter(([, ...needs]) => needs.every(has)).map(([input]) => input);
  const spare = weather.length > 0 ? [] : ['tmean', 'tmin', 'vpd', 'pressure'].filter(has);
  return [...weather, ...spare, ...SEASON, ...(stations >= STATIONS_FOR_PLACE ? PLACE.filter(has) : [])];
}
