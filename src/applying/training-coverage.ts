import type { StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { trainableRows } from '../engine/usable-rows.js';
import type { Span } from '../evaluation/periods.js';
import { isComputed } from '../features/providers.js';
import { variablesIn } from '../models/inputs.js';
import { has, type Model } from '../models/model.js';
import { sum } from '../numeric/vector.js';
import type { SavedFit } from '../results/saved-model.js';
import { coveredPeriods } from './drift.js';

/** The periods, the seasons and the values of the inputs that a fit has seen. */
export type TrainingCoverage = Omit<SavedFit['training'], 'years'>;

/** A month counts as seen with so many training rows in it or in the months beside it. */
const FEWEST_ROWS_AROUND = { daily: 10, monthly: 1 } as const;
/** Beyond the training range by this share of it, an input is far outside. */
export const FAR_OUTSIDE = 0.25;
/** These only say when it is. */
const CALENDAR: readonly string[] = ['year', 'month', 'doy'];

export function trainingCoverage(train: readonly Span[], inputs: readonly string[]): Required<TrainingCoverage> {
  const parts = trainableRows(train, inputs);
  const counts = new Int32Array(12);
  const ranges = new Map(variablesIn(inputs).map((name): [string, [number, number]] => [name, [Infinity, -Infinity]]));
  for (const { record, rows } of parts) {
    const month = variable(record, 'month');
    for (const row of rows) counts[month[row] - 1]++;
    for (const [name, range] of ranges) {
      const values = variable(record, name);
      for (const row of rows) {
        if (values[row] < range[0]) range[0] = values[row];
        if (values[row] > range[1]) range[1] = values[row];
      }
    }
  }
  const fewest = FEWEST_ROWS_AROUND[train[0]?.record.resolution ?? 'daily'];
  const around = (at: number): number => counts[(at + 11) % 12] + counts[at] + counts[(at + 1) % 12];
  return {
    rows: sum(counts),
    periods: coveredPeriods(parts),
    months: Array.from(counts.keys()).flatMap((at) => (around(at) >= fewest ? [at + 1] : [])),
    ranges: Object.fromEntries([...ranges].filter(([, range]) => range.every(Number.isFinite))),
  };
}

/** The ranges that say something about the weather or the place. */
export function weatherRanges({ ranges }: TrainingCoverage): [name: string, range: readonly [number, number]][] {
  return Object.entries(ranges).filter(
    ([name, [low, high]]) => !CALENDAR.includes(name) && !isComputed(name) && low < high,
  );
}

/** The test of whether a row lies in a season that the fit has seen. */
export function inSeenSeason({ months }: TrainingCoverage, record: StationRecord): (row: number) => boolean {
  const month = variable(record, 'month');
  return (row) => months?.includes(month[row]) ?? true;
}

/** The test of whether a fit has seen a row's season, and inputs like its own. */
export function withinCoverage(coverage: TrainingCoverage, record: StationRecord): (row: number) => boolean {
  const isSeen = inSeenSeason(coverage, record);
  const bounds = weatherRanges(coverage).map(([name, [low, high]]) => ({
    values: variable(record, name),
    least: low - FAR_OUTSIDE * (high - low),
    most: high + FAR_OUTSIDE * (high - low),
  }));
  return (row) => isSeen(row) && !bounds.some(({ values, least, most }) => values[row] < least || values[row] > most);
}

/** Whether a model may be used on rows that are unlike its training rows. */
export function suitsAnyRow(model: Model): boolean {
  return has(model, 'fixed') || has(model, 'has-prior');
}
