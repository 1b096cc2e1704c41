import { type Diagnostic, info, type Notify } from '../common/diagnostics/diagnostic.js';
import { describeYears } from '../data/calendar.js';
import { countPresent, recordBetween, type Station, type StationRecord } from '../data/dataset.js';
import { kilometresBetween } from '../data/distance.js';
import { yearsIn } from './period.js';
import type { Coverage, Days } from './service.js';

export type ListedStation = Station & Coverage & { readonly kilometres?: number };

/** So many stations are downloaded at most, in the search for one with radiation. */
const MOST_TRIES = 10;

export function nearestFirst(
  stations: readonly ListedStation[],
  place: Pick<Station, 'latitude' | 'longitude'>,
): ListedStation[] {
  return stations
    .map((station) => ({ ...station, kilometres: kilometresBetween(place, station) }))
    .sort((a, b) => a.kilometres - b.kilometres);
}

const halfOf = ({ from, to }: Days): number => (to - from + 1) / 2;

/** A "yes" or "no" without dates comes from a sample of a few days, and may not hold for the others. */
function isSampled({ period, hasRadiation }: Coverage): boolean {
  return hasRadiation !== undefined && period === undefined;
}

/** Whether the service does not rule out radiation on the wanted days. */
export function mayHaveRadiation(coverage: Coverage, wanted: Days): boolean {
  return rankOf(coverage, wanted) <= 1;
}

/** From 0, for a station that may have radiation on half of the wanted days, to 3, for one that never had any. */
function rankOf(coverage: Coverage, wanted: Days): number {
  const { hasRadiation, radiationPeriod } = coverage;
  if (hasRadiation === false) return isSampled(coverage) ? 1 : 3;
  if (!radiationPeriod) return 0;
  const overlap = Math.min(wanted.to, radiationPeriod.to) - Math.max(wanted.from, radiationPeriod.from) + 1;
  if (overlap >= halfOf(wanted)) return 0;
  return overlap > 0 ? 1 : 2;
}

function named({ id, name, kilometres = 0 }: ListedStation): string {
  return `${id} (${name}), ${Math.round(kilometres)} km away`;
}

function choiceNote(chosen: ListedStation, nearest: ListedStation, wanted: Days): Diagnostic {
  const facts = { place: { station: chosen.id }, values: { nearest: nearest.id } };
  if (chosen === nearest) return info('nearest-station', `The nearest station is ${named(chosen)}.`, facts);
  const years = describeYears(yearsIn(wanted));
  return info(
    'farther-station',
    `Chose ${named(chosen)}. The nearest station is ${named(nearest)}, but it has little or no radiation in ${years}. Give its id to download it anyway.`,
    facts,
  );
}

/**
 * The record of the nearest station that has radiation on at least half of the wanted days, or else of the best that
 * was found. The service's word decides where it gives dates; otherwise stations are downloaded in turn.
 */
export async function chooseStation(
  byDistance: readonly ListedStation[],
  wanted: Days,
  load: (station: Station) => Promise<StationRecord | undefined>,
  notify: Notify,
): Promise<StationRecord | undefined> {
  const ranked = byDistance.toSorted((a, b) => rankOf(a, wanted) - rankOf(b, wanted));
  const tried: { station: ListedStation; record: StationRecord; days: number }[] = [];
  for (const station of ranked.slice(0, MOST_TRIES)) {
    if (tried.length > 0 && rankOf(station, wanted) > 1) break;
    const record = await load(station);
    if (!record) continue;
    const days = countPresent(recordBetween(record, wanted.from, wanted.to + 1).columns.get('radiation'));
    tried.push({ station, record, days });
    if (days >= (isSampled(station) ? halfOf(wanted) : 1)) break;
  }
  const [best] = tried.sort((a, b) => b.days - a.days || (a.station.kilometres ?? 0) - (b.station.kilometres ?? 0));
  if (best) notify(choiceNote(best.station, byDistance[0], wanted));
  return best?.record;
}
