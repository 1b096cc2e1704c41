import { pick } from '../../src/data/rows.js';
import { climateColumns, distanceToNearest } from '../../src/models/world/climates.js';
import { KNOWN, knowsAll, SKY, WEATHER } from '../../src/models/world/patterns.js';
import { clearnessFromSky, clearnessFromWeather, clearSkyClearness } from '../../src/models/world/physics.js';
import { skyColumns } from '../../src/models/world/sky-stage.js';
import { CORRECTION_UNIT, netInputs, weatherCorrection } from '../../src/models/world/weather-stage.js';
import type { Feature, PackedNetwork, SkyStage, WeatherStage } from '../../src/models/world/weights.js';
import { solveSymmetric } from '../../src/numeric/cholesky.js';
import { type Network, trainNetwork } from '../../src/numeric/network.js';
import { indicesWhere, sampleIndices, seededRandom, seedFrom } from '../../src/numeric/random.js';
import { normalEquations } from '../../src/numeric/ridge.js';
import { addScaled, deviation, difference, mean } from '../../src/numeric/vector.js';
import type { Design } from './design.js';
import { restricted, type Sample } from './samples.js';

/** How often each input is hidden in training, so that one net serves every set of inputs. */
const HIDDEN_SHARES: readonly (readonly [bit: number, share: number])[] = [
  [KNOWN.temperature, 0.1],
  [KNOWN.rain, 0.3],
  [KNOWN.rh, 0.55],
  [KNOWN.altitude, 0.15],
  [KNOWN.wholeYear, 0.15],
];
const ROWS_FOR_RANGES = 20_000;
/** Every training row lies within this distance of one of the climates that are kept. */
const CLIMATE_RADIUS = 0.8;

export const rounded = (value: number): number => Number(value.toPrecision(4));

/** With the power 2, errors in clearness count as errors in radiation. With 1, the tropics dominate less. */
function rowWeights(sample: Sample, power: number): Float64Array {
  const weights = sample.column('h0').map((h0) => h0 ** power);
  const usual = mean(weights);
  return weights.map((weight) => weight / usual);
}

function featureOf(sample: Sample, some: Int32Array, expression: string, needsWholeYear: boolean): Feature {
  const values = pick(sample.column(expression), some).filter(Number.isFinite).sort();
  const [low, high] = [0.0005, 0.9995].map((share) => rounded(values[Math.floor(share * values.length)]));
  return { expression, needsWholeYear, centre: rounded(mean(values)), spread: rounded(deviation(values)), low, high };
}

function packed({ first, second, weights }: Network): PackedNetwork {
  const step = rounded(Math.max(...weights.map(Math.abs)) / 32_000);
  const bytes = Buffer.alloc(2 * weights.length);
  for (const [at, weight] of weights.entries()) bytes.writeInt16BE(Math.round(weight / step), 2 * at);
  return { first, second, step, integers: bytes.toString('base64') };
}

export function trainWeatherStage(sample: Sample, design: Design, seed: number): WeatherStage {
  const random = seededRandom(seed);
  const some = sampleIndices(sample.length, ROWS_FOR_RANGES, random);
  const features = [
    ...design.features.map((expression) => featureOf(sample, some, expression, false)),
    ...design.climateFeatures.map((expression) => featureOf(sample, some, expression, true)),
  ];
  const nets = Array.from({ length: design.nets }, (_, copy) => {
    const patterns = sample.patterns.map((pattern) =>
      HIDDEN_SHARES.reduce((left, [bit, share]) => (random() < share ? left & ~bit : left), pattern),
    );
    const cases = { ...sample, patterns };
    const clearSky = clearSkyClearness(cases);
    const physical = clearnessFromWeather(cases, clearSky);
    const y = difference(sample.clearness, physical).map((error) => error / CORRECTION_UNIT);
    const x = netInputs(features, cases, clearSky, physical);
    return packed(trainNetwork(x, y, rowWeights(sample, 1), { ...design.net, seed: seedFrom(seed, copy) }));
  });
  return { features, nets };
}

/** Ridge regression whose penalty does not depend on the scale of a column, and spares a constant one. */
function scaledRidge(
  columns: readonly Float64Array[],
  y: Float64Array,
  weights: Float64Array,
  share: number,
): number[] {
  const { gram, moments } = normalEquations(columns, y, weights);
  for (const [at, column] of columns.entries())
    gram[at * (columns.length + 1)] += share * y.length * deviation(column) ** 2;
  return Array.from(solveSymmetric(gram, moments, 1e-6, 0) ?? [], rounded);
}

/** Few stations have sunshine, and a net would learn them by heart. So this stage is linear. */
export function trainSkyStage(sample: Sample, weather: WeatherStage, design: Design): SkyStage {
  const terms = [...design.skyTerms, ...design.termsWithoutSunshine];
  const coefficients: Record<string, number[]> = {};
  const weights = rowWeights(sample, 2);
  for (let weatherPattern = 0; weatherPattern <= WEATHER; weatherPattern++) {
    const withWeather = restricted(sample, weatherPattern | ~WEATHER);
    const clearSky = clearSkyClearness(withWeather);
    const physical = clearnessFromWeather(withWeather, clearSky);
    for (const skyPattern of [KNOWN.sunshine, KNOWN.cloud, SKY]) {
      const cases = restricted(withWeather, skyPattern | ~SKY);
      const rows = indicesWhere(sample.length, (row) => knowsAll(sample.patterns[row], weatherPattern | skyPattern));
      const fromSky = clearnessFromSky(cases, clearSky);
      const fromWeather = addScaled(weatherCorrection(weather, cases, clearSky, physical).correction, 1, physical);
      const used = skyPattern & KNOWN.sunshine ? design.skyTerms : terms;
      const columns = skyColumns(used, cases, { clearSky, weather: difference(fromWeather, fromSky) });
      coefficients[weatherPattern | skyPattern] = scaledRidge(
        columns.map((column) => pick(column, rows)),
        pick(difference(sample.clearness, fromSky), rows),
        pick(weights, rows),
        design.skyPenalty,
      );
    }
  }
  return { terms, coefficients };
}

/** Coarsely rounded points that together cover the climates of the sample. */
export function coverClimates(sample: Sample): number[][] {
  const columns = climateColumns(sample);
  const climates: number[][] = [];
  for (const row of sampleIndices(sample.length, ROWS_FOR_RANGES, seededRandom(0))) {
    const point = columns.map((column) => Math.round(5 * column[row]) / 5);
    if (point.every(Number.isFinite) && distanceToNearest(point, climates) > CLIMATE_RADIUS) climates.push(point);
  }
  return climates;
}
