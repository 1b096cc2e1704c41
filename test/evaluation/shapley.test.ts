import { expect, it } from 'vitest';
import { leastEstimates, shapleyValues } from '../../src/evaluation/shapley.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { mean, sum } from '../../src/numeric/vector.js';

function problem(count, model, budget, groups = Array.from({ length: count }, (_, at) => [at])) {
  const random = seededRandom(count);
  const columns = (rows) => Array.from({ length: count }, () => new Float64Array(rows).map(() => normal(random)));
  const asked = [];
  const estimate = (mixed) => {
    asked.push(mixed[0].length);
    return mixed[0].map((_, row) => model(mixed.map((column) => column[row])));
  };
  return { rows: columns(5), background: columns(8), groups, estimate, budget, random, asked };
}
const close = (values) => Array.from(values, (value) => expect.closeTo(value, 10));
const tangled = (x) => x[0] * x[1] * x[2] + Math.max(x[3], x[4]) + Math.sin(x[5] + x[0]);

it.each([
  [1, 0, true],
  [4, 1e4, true],
  [4, 0, false],
  [40, 1e4, false],
])(
  'a linear model of %i inputs has the values weight × (input − its mean), on a budget of %i',
  async (count, budget, isExact) => {
    const given = problem(count, (x) => 3 + sum(x.map((value, at) => (at - 1.5) * value)), budget);
    const found = await shapleyValues(given);
    expect(found.isExact).toBe(isExact);
    for (const [at, column] of given.rows.entries())
      expect([...found.values[at]]).toEqual(close(column.map((x) => (at - 1.5) * (x - mean(given.background[at])))));
    expect(given.asked).toHaveLength(1);
    expect(given.asked[0]).toBeLessThanOrEqual(Math.max(budget, leastEstimates(5, 8, count)));
  },
);

it('three inputs share their product equally, and an unused one gets nothing', async () => {
  const given = problem(4, (x) => x[0] * x[1] * x[2], 1e4);
  const { values, estimates } = await shapleyValues({ ...given, background: given.rows.map(() => Float64Array.of(0)) });
  const third = close(estimates.map((value) => value / 3));
  expect(values.map((own) => [...own])).toEqual([third, third, third, close([0, 0, 0, 0, 0])]);
});

it('sampled values add up exactly, also where some mixtures have no estimate', async () => {
  const [exact, sampled] = await Promise.all([1e4, 1700].map((budget) => shapleyValues(problem(6, tangled, budget))));
  const holed = problem(6, tangled, 0);
  const estimate = (mixed) => holed.estimate(mixed).map((value, at) => (at > 13 && at % 7 === 0 ? Number.NaN : value));
  for (const { values, estimates, baseline } of [exact, sampled, await shapleyValues({ ...holed, estimate })])
    expect([...estimates]).toEqual(close(estimates.map((_, row) => baseline + sum(values.map((own) => own[row])))));
  expect([exact.isExact, sampled.isExact]).toEqual([true, false]);
});

it('sampled values have no bias: the mean of many samples comes as near to the exact values as chance allows', async () => {
  const flat = ({ values }) => values.flatMap((own) => [...own]);
  const exact = flat(await shapleyValues(problem(6, tangled, 1e4)));
  const sample = async (_, seed) =>
    flat(await shapleyValues({ ...problem(6, tangled, 1700), random: seededRandom(seed) }));
  const samples = await Promise.all(Array.from({ length: 100 }, sample));
  const distance = (values) => Math.hypot(...values.map((value, at) => value - exact[at]));
  // Without a bias, the mean of 100 is ten times nearer than one sample.
  expect(distance(exact.map((_, at) => mean(samples.map((own) => own[at]))))).toBeLessThan(
    mean(samples.map(distance)) / 5,
  );
});

it('the columns of a group never part', async () => {
  const given = problem(3, (x) => (x[1] === 2 * x[0] ? x[2] : 1e6), 1e4, [[0, 1], [2]]);
  for (const columns of [given.rows, given.background]) columns[1] = columns[0].map((value) => 2 * value);
  expect([...(await shapleyValues(given)).values[0]]).toEqual(close([0, 0, 0, 0, 0]));
});
