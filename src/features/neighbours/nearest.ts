import { isCopy, onDates } from '../../data/align.js';
import type { Dataset, StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { separation } from './agreement.js';
import { measuredClearness } from './clearness-model.js';

/** Further away, a day's sky says next to nothing. */
export const MOST_KILOMETRES = 600;
export const MOST_NEIGHBOURS = 14;

const knownTwins = new WeakMap<StationRecord, Map<StationRecord, boolean>>();

/** Whether two stations hold the same radiation record. */
export function areTwins(a: StationRecord, b: StationRecord): boolean {
  const known = knownTwins.get(a) ?? new Map<StationRecord, boolean>();
  knownTwins.set(a, known);
  const answer =
    known.get(b) ??
    knownTwins.get(b)?.get(a) ??
    isCopy(variable(a, 'radiation'), onDates(variable(b, 'radiation'), b, a.dates));
  known.set(b, answer);
  return answer;
}

/** The other stations within reach, nearest first. */
export function stationsAround({ station }: StationRecord, others: Dataset): StationRecord[] {
  return others
    .map((record) => ({ record, distance: separation(station, record.station) }))
    .filter(({ record, distance }) => record.station.id !== station.id && distance <= MOST_KILOMETRES)
    .sort((a, b) => a.distance - b.distance)
    .map(({ record }) => record);
}

export interface Neighbour {
  readonly record: StationRecord;
  /** On the dates of the station whose neighbour it is. */
  readonly values: Float64Array;
}

/** The first `count` of these stations that have a value on some date of the record, and are no copy of it. */
export function neighboursWith(
  record: StationRecord,
  around: Dataset,
  count: number,
  valuesOf: (other: StationRecord) => Float64Array,
): Neighbour[] {
  const found: Neighbour[] = [];
  for (const other of around) {
    if (found.length === count) break;
    const values = onDates(valuesOf(other), other, record.dates);
    if (values.some(Number.isFinite) && !areTwins(record, other)) found.push({ record: other, values });
  }
  return found;
}

/** The nearest of these stations that measure radiation on some date of the record. */
export function measuringAround(record: StationRecord, around: Dataset): StationRecord[] {
  return neighboursWith(record, around, MOST_NEIGHBOURS, measuredClearness).map((one) => one.record);
}
