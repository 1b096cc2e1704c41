import { expect, it } from 'vitest';
import { calibrate, halfWidths } from '../../src/evaluation/conformal.js';
import { normal, seededRandom } from '../../src/numeric/random.js';
import { mean } from '../support/errors.js';

/** Days whose errors have a standard deviation of 1 in winter and 3 in summer. */
function days(count, latitude, seed) {
  const random = seededRandom(seed);
  const column = (at) => Float64Array.from({ length: count }, (_, row) => at(row));
  const doy = column((row) => 1 + (row % 365));
  const conditions = { doy, h0: column(() => 30), estimated: column(() => 15), latitude: column(() => latitude) };
  const deviation = (row) => 2 - Math.sign(latitude) * Math.cos((2 * Math.PI * doy[row]) / 365);
  return { conditions, measured: column((row) => 15 + deviation(row) * normal(random)) };
}

const { conditions, measured } = days(3650, 45, 1);
const calibration = calibrate(conditions, measured);

it.each([45, -45])('intervals from the north hold their level in each season at latitude %d', (latitude) => {
  const further = days(7300, latitude, 2);
  for (const level of [0.5, 0.9]) {
    const widths = halfWidths(calibration, further.conditions, level);
    const covered = Array.from(widths, (width, row) => Number(Math.abs(further.measured[row] - 15) <= width));
    for (const first of [0, 170])
      expect(
        Math.abs(mean(covered.filter((_, row) => row % 365 >= first && row % 365 < first + 30)) - level),
      ).toBeLessThan(0.07);
  }
});

it('keeps at most 999 errors, and gives no interval at a level that too few cannot show', () => {
  expect(calibration.scores).toHaveLength(999);
  const [eight, nine] = [8, 9]
    .map((count) => days(count, 45, 3))
    .map((few) => halfWidths(calibrate(few.conditions, few.measured), conditions, 0.9));
  expect([eight, nine.length]).toEqual([undefined, 3650]);
});
