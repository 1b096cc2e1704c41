import type { Dataset, StationRecord } from '../data/dataset.js';
import type { Span } from '../evaluation/periods.js';
import type { ComputedProvider, FittedFeatures, FoldData } from './provider.js';

/** The fitted providers of one fit. */
export type Features = ReadonlyMap<ComputedProvider, FittedFeatures>;

/** The record with the columns of these providers. */
export function withFeatures(features: Features, record: StationRecord): StationRecord {
  const extended = [...features.values()].map((fitted) => fitted.extend(record));
  // A provider returns the same record each time, so that what is cached for it is shared.
  if (extended.length < 2) return extended[0] ?? record;
  return { ...record, columns: new Map(extended.flatMap(({ columns }) => [...columns])) };
}

/** What the fits of one fold may know beyond their own rows. They share each provider's fit. */
export class Surroundings {
  private readonly fits = new Map<string, FittedFeatures>();
  private readonly fold: FoldData;

  /** `unseen` are the test stations of a split by station: nothing may know their radiation. */
  constructor(dataset: Dataset, train: readonly Span[], unseen?: Dataset) {
    this.fold = { dataset, train, unseen };
  }

  /** A provider's fit for a model that uses these measured variables. It is made on first use. */
  fitted(provider: ComputedProvider, variables: readonly string[]): FittedFeatures {
    const key = [provider.id, ...variables].join();
    const fitted = this.fits.get(key) ?? provider.fit(this.fold, variables);
    this.fits.set(key, fitted);
    return fitted;
  }

  /** For each row of a record, the share of its variance that a provider explains. Undefined where it does not say. */
  strength(provider: ComputedProvider, record: StationRecord): Float64Array | undefined {
    return provider.filling && this.fitted(provider, []).extend(record).columns.get(provider.filling.strength);
  }
}
