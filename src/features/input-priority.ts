import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import type { StationRecord } from '../data/dataset.js';
import { sum } from '../numeric/vector.js';
import { COMPUTED_PROVIDERS, SERIES_PROVIDERS } from './providers.js';

/** The usual RMSE of a model, as a share of the mean radiation, by the best variable that it has. */
export const USUAL_ERRORS: Readonly<Record<string, number>> = {
  ...{ sunshine: 0.125, cloud: 0.19, tmax: 0.23 },
  ...Object.fromEntries(SERIES_PROVIDERS.map(({ id, usualError }) => [id, usualError])),
};

/** The variables that say most about radiation, best first. */
export const INPUT_PRIORITY: readonly string[] = Object.keys(USUAL_ERRORS).sort(
  (a, b) => USUAL_ERRORS[a] - USUAL_ERRORS[b],
);

/** A series is worth a download where so many days were estimated without anything better. */
const DAYS_FOR_AN_OFFER = 90;

/** A record, and the models that estimated its rows, each with its variables and the ids of its providers. */
interface Estimated {
  readonly record: StationRecord;
  readonly models: readonly { readonly inputs: readonly string[]; readonly rows: number }[];
}

/** How to get each series that the data lacks, and that would clearly lower the error at some station. */
export function seriesOffers(stations: readonly Estimated[]): Diagnostic[] {
  return SERIES_PROVIDERS.flatMap((provider) => {
    if (stations.some(({ record }) => record.columns.has(provider.id))) return [];
    const isBetter = (input: string): boolean =>
      USUAL_ERRORS[input] < provider.usualError || COMPUTED_PROVIDERS.some(({ id }) => id === input);
    const offers = stations.flatMap(({ record, models }) => {
      const rows = sum(models.map(({ inputs, rows }) => (inputs.some(isBetter) ? 0 : rows)));
      const days = rows * (record.resolution === 'daily' ? 1 : 30);
      return days >= DAYS_FOR_AN_OFFER ? (provider.offer(record) ?? []) : [];
    });
    return offers.slice(0, 1);
  });
}
