import fc from 'fast-check';
import { expect, it } from 'vitest';
import { median, selectInPlace } from '../../src/features/screening/ranks.js';

it('selection and the median agree with sorting, also with ties', () => {
  const values = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 40 });
  fc.assert(
    fc.property(values, fc.nat(), (own, pick) => {
      const [sorted, rank] = [own.toSorted((a, b) => a - b), pick % own.length];
      expect(selectInPlace(Float64Array.from(own), rank)).toBe(sorted[rank]);
      expect(median(own)).toBe((sorted[own.length >> 1] + sorted[(own.length - 1) >> 1]) / 2);
    }),
    { seed: 1 },
  );
});
