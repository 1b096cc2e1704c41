import { expect, it } from 'vitest';
import { dateOf, yearOf } from '../../src/data/calendar.js';
import { recordBetween } from '../../src/data/dataset.js';
import { completeSplit } from '../../src/evaluation/default-split.js';
import { rowsIn } from '../../src/evaluation/periods.js';
import { bestCandidate } from '../../src/evaluation/search.js';
import { makeSplit, yearsWithRadiation } from '../../src/evaluation/splits.js';
import { network } from '../support/simulated.js';

it('a search chooses by the mean over all folds, not by any one of them', () => {
  const errors = [
    [1, 2, 6],
    [7, 3, 1],
    [4, 4, 5],
  ];
  expect(bestCandidate(errors)).toEqual({ index: 1, rmse: 3 });
});

it('rolling-origin trains only on the years before each test year', () => {
  const { folds } = makeSplit({ name: 'r', kind: 'rolling-origin' }, network({ stations: 1 }), [2018, 2019, 2020], 1);
  const yearsIn = ([span]) => [...new Set(Array.from(rowsIn(span), (row) => yearOf(span.record.dates[row])))];
  expect(folds.map(({ train, test }) => [yearsIn(train), yearsIn(test)])).toEqual([
    [[2018], [2019]],
    [[2018, 2019], [2020]],
  ]);
});

it('the default split tests the last whole year, and trains on the ten years right before it', () => {
  const dataset = network({ stations: 1, firstYear: 2004 }).map((record) => recordBetween(record, 0, dateOf(2020, 7)));
  const { spec } = completeSplit({ name: 'test', kind: 'train-test' }, dataset, yearsWithRadiation(dataset));
  expect([spec.train, spec.test]).toEqual([[2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017, 2018], [2019]]);
});
