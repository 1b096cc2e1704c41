import { expect, it } from 'vitest';
import { seededRandom } from '../../src/numeric/random.js';
import { ByteWriter, MOST_NUMBER_BYTES } from '../../src/results/byte-writer.js';

it('writes every number as the runtime does', () => {
  const random = seededRandom(1);
  const edges = [1, 2, 4, 8, 10, 16, 100, 1024, 1e7, 1e8].flatMap((edge) =>
    [-2, -1, 0, 1, 2].map((steps) => edge * (1 + steps * 2 ** -52)),
  );
  const drawn = Array.from({ length: 100_000 }, (_, at) => {
    const value = 10 ** (10 * random() - 1) * (1 + 1e-9 * random());
    return at % 2 ? value : Number(value.toPrecision(1 + ((at / 2) % 16)));
  });
  const writer = new ByteWriter();
  const written = (value) => {
    writer.reserve(MOST_NUMBER_BYTES);
    writer.number(value);
    return String.fromCharCode(...writer.written);
  };
  const values = [...edges, ...drawn, 0, -0, -3.25, 1e-7, 1e21, -Number.MIN_VALUE, 9.999999999999998, 1 + 2 ** -17];
  expect(values.filter((value) => written(value) !== String(value))).toEqual([]);
  expect([Number.NaN, Infinity].map(written)).toEqual(['', '']);
});
