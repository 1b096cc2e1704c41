import { product } from '../../numeric/vector.js';
import type { Estimates, FittedModel, Model, Settings, Uncertainty } from '../model.js';
import { fairnessCautions, siteCautions } from './cautions.js';
import { worldClearness } from './clearness.js';
import { worldHalfWidths } from './intervals.js';
import { casesOf, WORLD_VARIABLES } from './patterns.js';
import { TRAINING_DATA } from './training-data.js';
import { usualError } from './usual-error.js';
import { loadWeights, type Weights } from './weights.js';

export function pretrainedModel(
  weights: Weights,
  { inputs }: Settings,
): FittedModel<Estimates> & { readonly uncertainty: Required<Uncertainty> } {
  return {
    toJSON: () => weights,
    predict: (rows) => product(worldClearness(weights, casesOf(rows, inputs)), rows.column('h0')),
    uncertainty: {
      cautions: (rows, isScored) => [
        ...siteCautions(weights, rows, inputs),
        ...(isScored ? fairnessCautions(weights, rows) : []),
      ],
      halfWidths: (rows, estimated, level, meanOf) =>
        worldHalfWidths(weights, casesOf(rows, inputs), estimated, level, meanOf),
    },
  };
}

export const world: Model<Estimates> = {
  id: 'world',
  family: 'pretrained',
  source: 'A physical formula with corrections pretrained on stations in the Americas, Europe and Asia',
  inputs: [],
  capabilities: ['pretrained', 'fixed', 'tolerates-gaps', 'has-prior'],
  pretraining: TRAINING_DATA,
  filling: { role: 'general', usualError },
  defaultInputs: ({ available }) => available.filter((name) => WORLD_VARIABLES.includes(name)),
  fit: async ({ resolution }, settings) => pretrainedModel(await loadWeights(resolution), settings),
  restore: (state, settings) => pretrainedModel(state as Weights, settings),
};
