import type { Matrix } from '../../numeric/matrix.js';
import { type Network, predictNetwork } from '../../numeric/network.js';
import { addScaled, product } from '../../numeric/vector.js';
import { type Cases, KNOWN, knownColumn, knowsAll, needsOf } from './patterns.js';
import type { Feature, PackedNetwork, WeatherStage } from './weights.js';

/** The nets learn corrections of clearness in this unit. */
export const CORRECTION_UNIT = 0.1;
/** Two years, so that a day at the very start of a record still sees all seasons. */
export const CLIMATE_DAYS = 731;

const FLAGS: readonly number[] = [KNOWN.temperature, KNOWN.rain, KNOWN.rh, KNOWN.altitude];
const seasonalBalance = (wave: string): string => `mean(${wave}(2*pi*doy/365) + 0*dt, ${CLIMATE_DAYS})^2`;
/** 1 where the temperatures around a row cover the seasons about evenly, and 0 where they cover four months or less. */
const YEAR_COVERAGE = `max(0, min(1, 2 - 2.5*sqrt(${seasonalBalance('cos')} + ${seasonalBalance('sin')})))`;

function unpacked({ first, second, step, integers }: PackedNetwork): Network {
  const bytes = atob(integers);
  const weights = Array.from(
    { length: bytes.length / 2 },
    (_, at) => step * (((bytes.charCodeAt(2 * at) << 24) >> 16) | bytes.charCodeAt(2 * at + 1)),
  );
  return { first, second, weights };
}

/** The inputs of the nets: the features, the physical estimates, and which variables are known. */
export function netInputs(
  features: readonly Feature[],
  cases: Cases,
  clearSky: Float64Array,
  physical: Float64Array,
): Matrix {
  const { length: rows, patterns } = cases;
  const columns = features.length + FLAGS.length + 3;
  const values = new Float64Array(rows * columns);
  const coverage = knownColumn(cases, YEAR_COVERAGE, KNOWN.temperature | KNOWN.wholeYear).map((share) => share || 0);
  features.forEach(({ expression, needsWholeYear, centre, spread, low, high }, at) => {
    const column = knownColumn(cases, expression, needsOf(expression) | (needsWholeYear ? KNOWN.temperature : 0));
    for (let row = 0; row < rows; row++) {
      if (Number.isNaN(column[row])) continue;
      const scaled = (Math.min(high, Math.max(low, column[row])) - centre) / spread;
      values[row * columns + at] = needsWholeYear ? coverage[row] * scaled : scaled;
    }
  });
  for (let row = 0; row < rows; row++) {
    let at = row * columns + features.length;
    for (const flag of FLAGS) values[at++] = knowsAll(patterns[row], flag) ? 0 : 2;
    values[at++] = 2 * (1 - coverage[row]);
    values[at++] = (clearSky[row] - 0.75) / 0.05;
    values[at] = (physical[row] - 0.5) / 0.15;
  }
  return { rows, columns, values };
}

/** What the nets add to the physical estimate of clearness: their mean, and their standard deviation. */
export function weatherCorrection(
  { features, nets }: WeatherStage,
  cases: Cases,
  clearSky: Float64Array,
  physical: Float64Array,
): { correction: Float64Array; spread: Float64Array } {
  // Hygrometers differ between networks by more than their level can add to what sunshine tells.
  const patterns = cases.patterns.map((pattern) => (pattern & KNOWN.sunshine ? pattern & ~KNOWN.rh : pattern));
  const x = netInputs(features, { ...cases, patterns }, clearSky, physical);
  const [correction, squares] = [new Float64Array(cases.length), new Float64Array(cases.length)];
  for (const net of nets) {
    const own = predictNetwork(unpacked(net), x);
    addScaled(correction, CORRECTION_UNIT / nets.length, own);
    addScaled(squares, CORRECTION_UNIT ** 2 / nets.length, product(own, own));
  }
  return { correction, spread: squares.map((square, row) => Math.sqrt(Math.max(0, square - correction[row] ** 2))) };
}
