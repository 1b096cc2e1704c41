import { describe, expect, it } from 'vitest';
import { variable } from '../../src/data/derived.js';
import { inputGroups } from '../../src/engine/input-groups.js';
import { run } from '../../src/index.js';
import { dataOf, network, withColumn } from '../support/simulated.js';

const total = (values) => values.reduce((sum, value) => sum + value, 0);

describe('inputs that move together', () => {
  it.each([
    [['h0', 's', 'dt', 'tmax'], [], ['h0', 's', 'dt', 'tmax']],
    [['tmax', 'tmin', 'dt', 'rh'], [], ['dt, tmax and tmin', 'rh']],
    [['sqrt(s)', 's', 'lag(s)'], [], ['s and sqrt(s)', 'lag(s)']],
    [['sin(doy)', 'cos(doy)', 'dt'], ['h0'], ['season', 'dt']],
    [
      ['sunshine', 'tmax', 'tmin'],
      ['s', 'lag(dt)'],
      ['sunshine', 'temperature', 'season'],
    ],
  ])('%j, reading also %j', (inputs, further, names) => {
    expect(inputGroups(inputs, [...inputs, ...further], false).map(({ name }) => name)).toEqual(names);
  });
});

it('a linear model gets its known values: the slope times the distance from the mean', async () => {
  const [record] = network({ stations: 1, latitudes: [20, 20] });
  const slopes = { h0: 0.3, s: 9, tmax: 0.05 };
  const exact = withColumn(record, 'radiation', (_, row) =>
    total(Object.entries(slopes).map(([name, slope]) => slope * variable(record, name)[row])),
  );
  const models = [{ model: 'linear', inputs: Object.keys(slopes) }];
  const { shapley } = await run({ data: dataOf(exact), qc: false, explain: true, models });
  for (const [name, slope] of Object.entries(slopes)) {
    const own = shapley.filter(({ input }) => input === name);
    const centres = own.map((row) => row.value - row.shapley / slope);
    expect(own.length).toBeGreaterThan(100);
    expect(Math.max(...centres) - Math.min(...centres)).toBeLessThan(1e-4);
    expect(centres[0] / (total(variable(record, name)) / record.dates.length)).toBeCloseTo(1, 0);
  }
});

it.each(['station', 'pooled'])(
  'the values of every kind of model add up to its scored estimate less the baseline, in the scope %s',
  async (scope) => {
    const models = [
      'bristow-campbell',
      { formula: 'K = a*s + 0.9' },
      'climatology',
      'world',
      'discover',
      { model: 'knn', params: { k: 5 } },
      { model: 'linear', inputs: ['sunshine', 'mean(dt, 5)'] },
    ];
    const data = dataOf(...network({ firstYear: 2019, latitudes: [-35, 70] }));
    const { shapley, predictions, record } = await run(
      { data, scope, explain: true, models },
      { predictions: true, workers: 1 },
    );
    const keyOf = ({ model, station, date }) => [model, station, date].join();
    const estimates = new Map(predictions.map((row) => [keyOf(row), row.estimated]));
    const sums = new Map();
    for (const row of shapley) {
      const { baseline } = record.explanations.find(
        ({ model, station }) => model === row.model && [row.station, 'ALL'].includes(station),
      );
      sums.set(keyOf(row), (sums.get(keyOf(row)) ?? baseline) + row.shapley);
    }
    expect(new Set(shapley.map(({ model }) => model)).size).toBe(models.length);
    expect([...sums].filter(([key, sum]) => !(Math.abs(sum - estimates.get(key)) < 1e-9))).toEqual([]);
  },
);
