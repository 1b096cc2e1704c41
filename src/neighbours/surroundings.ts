// Deprecated: use src/features.
import type { Dataset, StationRecord } from '../data/dataset.js';
import { isolation as isolated, reviewNetwork } from '../features/neighbours/reach.js';

export { Surroundings } from '../features/surroundings.js';
export const isolation = (record: StationRecord, dataset: Dataset): string | undefined =>
  isolated(record, dataset, false)?.message;
export const twinNotes = (dataset: Dataset): string[] => reviewNetwork(dataset, 1).map(({ message }) => message);
