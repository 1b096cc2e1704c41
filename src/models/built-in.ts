import { auto } from './auto/auto.js';
import { discover } from './discover/discover.js';
import { mahmoodHubbard, thorntonRunning } from './empirical/coded.js';
import { climatology } from './learners/climatology.js';
import { elm } from './learners/elm.js';
import { knn } from './learners/knn.js';
import { linear } from './learners/linear.js';
import { mlp } from './learners/mlp.js';
import { epsilonSvr, nuSvr } from './learners/svr.js';
import { cart, gradientBoosting, randomForest } from './learners/trees.js';
import type { Model } from './model.js';
import { nearby } from './nearby.js';
import { SATELLITE_MODELS } from './satellite.js';
import { correctedByOverlap } from './world/satellite-overlap.js';
import { satelliteWorld } from './world/satellite-world.js';
import { world } from './world/world.js';

/** The models that are not formulas of the catalogue, in the order in which they are listed. */
export const BUILT_IN: readonly Model[] = [
  thorntonRunning,
  mahmoodHubbard,
  climatology,
  linear,
  knn,
  epsilonSvr,
  nuSvr,
  elm,
  cart,
  randomForest,
  gradientBoosting,
  mlp,
  auto,
  discover,
  correctedByOverlap(world),
  satelliteWorld,
  nearby,
  ...SATELLITE_MODELS,
];
