import type { Rows } from '../../data/rows.js';
import { satellite } from '../../features/satellite/provider.js';
import { product } from '../../numeric/vector.js';
import type { FittedModel, Model, Settings } from '../model.js';
import { worldClearness } from './clearness.js';
import { type Cases, casesOf, KNOWN } from './patterns.js';
import { loadWeights, type Weights } from './weights.js';
import { pretrainedModel, world } from './world.js';

const SATELLITE_CLEARNESS = satellite.boundedClearness;

/** For the best input of a row: the share of `world` in the blend, and the blend's error over its error. */
const BLENDS: readonly { readonly needs: number; readonly share: number; readonly error: number }[] = [
  { needs: KNOWN.sunshine, share: 0.65, error: 0.95 },
  { needs: KNOWN.cloud, share: 0.4, error: 0.9 },
  { needs: KNOWN.temperature | KNOWN.rh, share: 0.33, error: 0.8 },
  { needs: 0, share: 0.1, error: 0.55 },
];

function blendOf(pattern: number): (typeof BLENDS)[number] {
  return BLENDS.find(({ needs }) => pattern & needs) ?? BLENDS[BLENDS.length - 1];
}

/** The clearness of `world`, blended with that of the satellite series. */
export function withSatellite(cases: Cases, clearness: Float64Array): Float64Array {
  return cases
    .column(SATELLITE_CLEARNESS)
    .map((series, row) => series + blendOf(cases.patterns[row]).share * (clearness[row] - series));
}

function withWeights(weights: Weights, settings: Settings): FittedModel {
  const alone = pretrainedModel(weights, settings);
  return {
    ...alone,
    predict(rows: Rows): Float64Array {
      const cases = casesOf(rows, settings.inputs);
      return product(withSatellite(cases, worldClearness(weights, cases)), rows.column('h0'));
    },
    uncertainty: {
      ...alone.uncertainty,
      halfWidths(rows, estimated, level, meanOf): Float64Array {
        const { patterns } = casesOf(rows, settings.inputs);
        const widths = alone.uncertainty.halfWidths(rows, estimated, level, meanOf);
        // A satellite series has a bias of its own, so means gain no certainty that we could show.
        const isDay = meanOf === 'row' && rows.resolution === 'daily';
        return isDay ? widths.map((width, row) => width * blendOf(patterns[row]).error) : widths;
      },
    },
  };
}

export const satelliteWorld: Model = {
  ...world,
  id: 'satellite-world',
  source: 'A satellite or reanalysis series, blended with world',
  inputs: ['satellite'],
  fit: async ({ resolution }, settings) => withWeights(await loadWeights(resolution), settings),
  restore: (state, settings) => withWeights(state as Weights, settings),
};
