import type { Dataset, Resolution } from '../../src/data/dataset.js';
import { monthlyMeans } from '../../src/data/monthly.js';
import type { RecordRows } from '../../src/data/rows.js';
import type { EstimatingWeights } from '../../src/models/world/clearness.js';
import { WORLD_VARIABLES } from '../../src/models/world/patterns.js';
import { seededRandom, seedFrom } from '../../src/numeric/random.js';
import { sum } from '../../src/numeric/vector.js';
import type { Design } from './design.js';
import { type Network, RAIN_FROM_MIDNIGHT } from './networks.js';
import { onCommonScale, withOtherRainDay } from './prepare.js';
import { drawRows, joined, type Sample, sampleOf, usableRows } from './samples.js';
import { coverClimates, trainSkyStage, trainWeatherStage } from './train.js';

export const SEED = 1;
/** How far the pyranometers are put on one scale. With sunshine, the training stations are too few to average out. */
const RESCALING = {
  weather: { years: 0.8, stations: 0.2, network: 1 },
  sky: { years: 0.6, stations: 0.6, network: 0.2 },
} as const;

const SKY_VARIABLES: readonly string[] = ['sunshine', 'cloud'];

export function atResolution(records: Dataset, resolution: Resolution): Dataset {
  return resolution === 'daily' ? records : records.map(monthlyMeans);
}

/** A sample of each network, whose share of the rows grows with the root of its number of stations. */
function samplesOf(networks: readonly Network[], anyOf: readonly string[], count: number): Map<string, Sample> {
  const usable = networks.map(({ records }): RecordRows[] =>
    records.map((record) => usableRows(record, anyOf)).filter(({ rows }) => rows.length > 0),
  );
  const total = sum(usable.map(({ length }) => Math.sqrt(length)));
  return new Map(
    networks.flatMap(({ name }, at) => {
      const share = Math.sqrt(usable[at].length) / total;
      return share > 0
        ? [[name, sampleOf(drawRows(usable[at], share * count, seededRandom(seedFrom(SEED, name))))]]
        : [];
    }),
  );
}

/** Trains the weights of one resolution, as often as needed, from samples that are drawn once. */
export class Trainer {
  private readonly weatherSamples: Map<string, Sample>;
  private readonly skySamples: Map<string, Sample>;

  constructor(
    daily: readonly Network[],
    resolution: Resolution,
    private readonly design: Design,
  ) {
    const prepared = (change: (network: Network) => Dataset): Network[] =>
      daily.map((network) => ({ ...network, records: atResolution(change(network), resolution) }));
    const forWeather = prepared(({ name, records }) =>
      onCommonScale(RAIN_FROM_MIDNIGHT.includes(name) ? records.map(withOtherRainDay) : records, RESCALING.weather),
    );
    const forSky = prepared(({ records }) =>
      onCommonScale(
        records.filter(({ columns }) => SKY_VARIABLES.some((name) => columns.has(name))),
        RESCALING.sky,
      ),
    );
    this.weatherSamples = samplesOf(forWeather, WORLD_VARIABLES, design.rows);
    this.skySamples = samplesOf(forSky, SKY_VARIABLES, design.skyRows);
  }

  without(leftOut: readonly string[]): EstimatingWeights {
    const rest = (samples: Map<string, Sample>): Sample =>
      joined([...samples].flatMap(([name, sample]) => (leftOut.includes(name) ? [] : [sample])));
    const sample = rest(this.weatherSamples);
    const weather = trainWeatherStage(sample, this.design, SEED);
    return {
      weather,
      sky: trainSkyStage(rest(this.skySamples), weather, this.design),
      climates: coverClimates(sample),
    };
  }
}
