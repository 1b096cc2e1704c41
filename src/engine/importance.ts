import { pick, type Rows, type TrainingRows, withoutRadiation } from '../data/rows.js';
import { rootMeanSquareError } from '../evaluation/metrics.js';
import { instrumentsFor } from '../models/inputs.js';
import type { Settings } from '../models/model.js';
import { indices, sampleIndices, seededRandom, shuffle } from '../numeric/random.js';
import type { ShuffledErrors } from './task.js';

/** Enough to order the instruments, at a small cost beside the fit. */
const SAMPLED_ROWS = 400;

function withColumns(rows: Rows, column: Rows['column']): Rows {
  const subset = (kept: Int32Array): Rows => withColumns(rows.subset(kept), (name) => pick(column(name), kept));
  return { ...rows, column, subset };
}

/** Permutation importance (Breiman 2001), by instrument: all inputs made from one are shuffled together. */
export async function shuffledErrors(
  estimate: (rows: Rows) => Promise<Float64Array>,
  test: TrainingRows,
  { inputs, seed }: Settings,
): Promise<ShuffledErrors> {
  const random = seededRandom(seed);
  const sample = test.subset(sampleIndices(test.length, SAMPLED_ROWS, random));
  const rows = withoutRadiation(sample);
  const order = shuffle(indices(rows.length), random);
  const squares = async (given: Rows): Promise<number> =>
    rows.length * rootMeanSquareError(sample.radiation, await estimate(given)) ** 2;
  const shuffled: [string, number][] = [];
  for (const instrument of instrumentsFor(inputs)) {
    const column = (name: string): Float64Array =>
      instrumentsFor([name]).includes(instrument) ? pick(rows.column(name), order) : rows.column(name);
    shuffled.push([instrument, await squares(withColumns(rows, column))]);
  }
  return { rows: rows.length, plain: await squares(rows), shuffled };
}
