import { expect, it } from 'vitest';
import { PairedTest } from '../../src/evaluation/bootstrap.js';
import { seededRandom } from '../../src/numeric/random.js';
import { persistent } from '../support/noise.js';

const random = seededRandom(1);
const errors = [0, 1].map(() => persistent(random, 364, 0.5));
const width = ({ low, high }) => high - low;

function testOf([first, second], stations = 1) {
  const test = new PairedTest('daily');
  for (let station = 0; station < stations; station++)
    for (const date of first.keys()) {
      test.add('first', date, first[date]);
      test.add('second', date, second[date]);
    }
  return test;
}

it('counts stations that share their weather once', () => {
  expect(width(testOf(errors, 2).difference())).toBeCloseTo(width(testOf(errors).difference()), 9);
});

it('resamples four weeks at a time, since errors last longer than a week', () => {
  expect(testOf(errors).difference().block).toBe('4 weeks');
});

it('a difference that is certain with one seed is not significant where the seeds disagree', () => {
  const test = testOf([1.1, 1].map((error) => new Array(364).fill(error)));
  expect(test.difference()).toMatchObject({ value: expect.closeTo(0.1, 9), isSignificant: true });
  // The dates add no variance here, so this is Student's interval of the mean of three: 4.303 × 0.1/√3.
  expect(test.difference([[1.05, 0.95, 1.15], []])).toMatchObject({
    value: expect.closeTo(0.05, 9),
    high: expect.closeTo(0.05 + 0.2484, 3),
    isSignificant: false,
  });
});
