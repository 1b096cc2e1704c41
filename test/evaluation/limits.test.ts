// Cases that the worked examples beside this file do not reach.
import { expect, it } from 'vitest';
import { rmseDifference } from '../../src/evaluation/bootstrap.js';
import { scoreRows } from '../../src/evaluation/metrics.js';
import { bestCandidate } from '../../src/evaluation/search.js';
import { wilcoxon } from '../../src/evaluation/significance.js';
import { makeSplit } from '../../src/evaluation/splits.js';
import { network } from '../support/simulated.js';

it("Stone's t grows with the bias, where that is not 1", () => {
  // Errors 3, 1 and 5: a mean of 3, and a variance of 8/3.
  expect(scoreRows(Float64Array.of(2, 4, 6), Float64Array.of(5, 5, 11)).t).toBeCloseTo(Math.sqrt((2 * 9 * 3) / 8), 9);
});

it("Wilcoxon's test on many pairs gives the normal approximation of SciPy", () => {
  const differences = Array.from({ length: 66 }, (_, at) => (at + 1) * (at % 3 === 0 ? -1 : 1));
  expect(wilcoxon(differences)).toEqual({ statistic: 715, p: expect.closeTo(0.012611, 5) });
});

it('two seeds are enough to widen the interval of a difference', () => {
  const periods = new Array(52).fill({ rows: 7, first: 7 * 1.21, second: 7 });
  const { value, high } = rmseDifference(periods, 4, [[1, 1.2], []]);
  // Student's 97.5% quantile for one degree of freedom, times the standard error.
  expect(high - value).toBeCloseTo(12.706 * 0.1, 2);
});

it('a search with a single fold has a winner', () => {
  expect(bestCandidate([[3, 1, 2]])).toEqual({ index: 1, rmse: 1 });
});

it('a split by year refuses a single year, and only a split by station is across stations', () => {
  const dataset = network({ firstYear: 2019 });
  const split = (spec, years = [2019, 2020]) => makeSplit({ name: 'a', ...spec }, dataset, years, 1);
  for (const kind of ['leave-one-year-out', 'rolling-origin'])
    expect(() => split({ kind }, [2020])).toThrow(/too few years/);
  const specs = [
    { kind: 'leave-one-station-out' },
    { kind: 'holdout', train: [2019], test: [2020], test_stations: ['SIM2'] },
    { kind: 'leave-one-year-out' },
  ];
  expect(specs.map((spec) => split(spec).acrossStations)).toEqual([true, true, false]);
});
