import type { Hash } from '../common/content.js';
import type { StationRecord } from '../data/dataset.js';
import { inputInfo } from '../features/providers.js';

export interface HashedRecord {
  readonly hash: string;
  readonly record: StationRecord;
}

const known = new WeakMap<StationRecord, Map<string, HashedRecord>>();

/**
 * The record as a model may see it, with its hash. Of the user's own columns it keeps those named, so a column that
 * is added for one model does not make the results of the others stale.
 */
export function hashedRecord(whole: StationRecord, ownColumns: readonly string[], hash: Hash): HashedRecord {
  const variants = known.get(whole) ?? new Map<string, HashedRecord>();
  known.set(whole, variants);
  const key = JSON.stringify(ownColumns);
  let hashed = variants.get(key);
  if (!hashed) {
    const kept = [...whole.columns]
      .filter(([name]) => inputInfo(name) || ownColumns.includes(name))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const { station, resolution, geometry, dates } = whole;
    const head = JSON.stringify([station, resolution, geometry, dates.length, kept.map(([name]) => name)]);
    const isWhole = kept.length === whole.columns.size && !whole.modelled;
    hashed = {
      hash: hash([head, dates, ...kept.map(([, values]) => values)]),
      record: isWhole ? whole : { station, resolution, geometry, dates, columns: new Map(kept) },
    };
    variants.set(key, hashed);
  }
  return hashed;
}
