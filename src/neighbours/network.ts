// Deprecated: use src/features.
import type { Dataset, StationRecord } from '../data/dataset.js';
import type { NetworkState } from '../features/neighbours/network.js';
import { neighbours } from '../features/neighbours/provider.js';

export type { NetworkState };
export class Network {
  extend: (record: StationRecord) => StationRecord;
  toJSON: () => NetworkState;
  constructor(state: unknown, dataset: Dataset) {
    ({ extend: this.extend, toJSON: this.toJSON } = neighbours.restore(state, dataset) as Network);
  }
}
