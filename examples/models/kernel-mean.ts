// A plugin: the mean of the training targets, weighted by their nearness (the Nadaraya-Watson estimator).
import { learner } from 'heliobench';

interface Table {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

function rowsOf({ rows, columns, values }: Table): Float64Array[] {
  return Array.from({ length: rows }, (_, row) => values.subarray(row * columns, (row + 1) * columns));
}

export default learner({
  id: 'kernel-mean',
  source: 'The Nadaraya-Watson estimator, with a Gaussian kernel',
  version: '1',
  tuning: {
    parameters: { width: { type: 'number', above: 0, default: 0.5 } },
    defaultSearch: () => ({ width: [0.3, 0.5, 0.8] }),
  },
  fit({ x, y }, { params }) {
    const known = rowsOf(x);
    const estimate = (point: Float64Array): number => {
      const distances = known.map((other) => other.reduce((sum, value, at) => sum + (value - point[at]) ** 2, 0));
      const nearest = distances.reduce((least, distance) => Math.min(least, distance));
      const weights = distances.map((distance) => Math.exp((nearest - distance) / (2 * Number(params.width) ** 2)));
      return weights.reduce((sum, weight, row) => sum + weight * y[row], 0) / weights.reduce((a, b) => a + b);
    };
    return { predict: (test) => rowsOf(test).map(estimate) };
  },
});
