import type { Rows, TrainingRows } from '../data/rows.js';
import { quotient } from '../numeric/vector.js';
import { formulaModel } from './empirical/formula-model.js';
import type { FittedModel, Json, Model } from './model.js';
import { requireRows, sunlit } from './training-rows.js';

const unchanged: FittedModel = { predict: (rows) => rows.column('satellite'), toJSON: () => null };

const asItIs: Model = {
  id: 'satellite',
  family: 'baseline',
  source: 'The satellite or reanalysis series, unchanged',
  inputs: ['satellite'],
  capabilities: ['fixed', 'baseline'],
  fit: () => unchanged,
  restore: () => unchanged,
};

const linear = formulaModel('satellite-linear', 'Linear site adaptation', { formula: 'H = a + b*satellite' }, [
  'site-adaptation',
]);

/** Quantiles of the clearness index at the same probabilities, ascending. */
type Quantiles = { readonly satellite: readonly number[]; readonly measured: readonly number[] };

const MOST_QUANTILES = 50;
const FEWEST_ROWS = 10;

/** Linear between the quantiles; beyond them, the nearest correction holds. */
function mapped({ satellite, measured }: Quantiles, value: number): number {
  const above = satellite.findIndex((quantile) => quantile > value);
  const below = above < 0 ? satellite.length - 1 : Math.max(0, above - 1);
  const slope = above > 0 ? (measured[above] - measured[below]) / (satellite[above] - satellite[below]) : 1;
  return measured[below] + slope * (value - satellite[below]);
}

function fittedMapping(quantiles: Quantiles): FittedModel {
  return {
    toJSON: () => quantiles,
    predict(rows: Rows): Float64Array {
      const h0 = rows.column('h0');
      return rows
        .column('satellite')
        .map((value, row) => (h0[row] > 0 ? h0[row] * mapped(quantiles, value / h0[row]) : 0));
    },
  };
}

const quantileMapping: Model = {
  id: 'satellite-quantiles',
  family: 'empirical',
  source: "Quantile mapping of the satellite's clearness index onto the measured one",
  inputs: ['satellite', 'h0'],
  capabilities: ['site-adaptation'],
  fit(all: TrainingRows): FittedModel {
    const rows = requireRows(sunlit(all), FEWEST_ROWS);
    const count = Math.min(MOST_QUANTILES, Math.floor(rows.length / 2));
    const [satellite, measured] = [rows.column('satellite'), rows.radiation].map((values) => {
      const sorted = quotient(values, rows.column('h0')).sort();
      return Array.from({ length: count }, (_, at) => sorted[Math.floor(((at + 0.5) * rows.length) / count)]);
    });
    return fittedMapping({ satellite, measured });
  },
  restore: (state: Json) => fittedMapping(state as Quantiles),
};

export const SATELLITE_MODELS: readonly Model[] = [asItIs, linear, quantileMapping];
