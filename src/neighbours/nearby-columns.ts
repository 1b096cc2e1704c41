// Deprecated: use src/features.
import type { StationRecord } from '../data/dataset.js';
import type { Network } from './network.js';

export { nearbyInputs, weatherBehind } from '../features/neighbours/nearby-columns.js';
export const withNearbyColumns = (network: Network, record: StationRecord): StationRecord => network.extend(record);
