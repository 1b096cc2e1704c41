import type { Rows } from '../../data/rows.js';
import { product } from '../../numeric/vector.js';
import type { Estimates, FittedModel, Model, Settings, Uncertainty } from '../model.js';
import { type Assessment, assess } from './assessment.js';
import { fairnessCautions, siteCautions } from './cautions.js';
import { worldHalfWidths } from './intervals.js';
import { WORLD_VARIABLES } from './patterns.js';
import { TRAINING_DATA } from './training-data.js';
import { usualError } from './usual-error.js';
import { loadWeights, type Weights } from './weights.js';

export function pretrainedModel(
  weights: Weights,
  { inputs }: Settings,
): FittedModel<Estimates> & { readonly uncertainty: Required<Uncertainty> } {
  // The estimates, the cautions and three kinds of interval are asked for the same rows in turn.
  const known = new WeakMap<Rows, Assessment>();
  const assessed = (rows: Rows): Assessment => {
    const assessment = known.get(rows) ?? assess(weights, rows, inputs);
    known.set(rows, assessment);
    return assessment;
  };
  return {
    toJSON: () => weights,
    predict: (rows) => product(assessed(rows).clearness, rows.column('h0')),
    uncertainty: {
      cautions: (rows, isScored) => [
        ...siteCautions(assessed(rows)),
        ...(isScored ? fairnessCautions(weights, rows) : []),
      ],
      halfWidths: (rows, estimated, level, meanOf) =>
        worldHalfWidths(weights.errors[meanOf], assessed(rows), estimated, level),
    },
  };
}

export const world: Model<Estimates> = {
  id: 'world',
  family: 'pretrained',
  source: 'A physical formula with corrections pretrained on stations in the Americas, Europe, Asia and Africa',
  inputs: [],
  capabilities: ['pretrained', 'fixed', 'tolerates-gaps', 'has-prior'],
  pretraining: TRAINING_DATA,
  filling: { role: 'general', usualError },
  defaultInputs: ({ available }) => available.filter((name) => WORLD_VARIABLES.includes(name)),
  fit: async ({ resolution }, settings) => pretrainedModel(await loadWeights(resolution), settings),
  restore: (state, settings) => pretrainedModel(state as Weights, settings),
};
