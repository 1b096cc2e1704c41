import { NEAREST_ROWS } from '../kd-tree.js';
import { GRAM_BLOCKS, LAYER_ESTIMATES } from '../neurons/layer-blocks.js';
import { BOOSTING, FOREST, TREE_ESTIMATES } from '../trees/ensembles.js';
import type { Errand, HelperJob } from './helpers.js';

const JOBS: readonly HelperJob[] = [BOOSTING, FOREST, TREE_ESTIMATES, GRAM_BLOCKS, LAYER_ESTIMATES, NEAREST_ROWS];

/** What a helper thread does with its errand. */
export function doErrand({ job, work }: Errand, reply: (message: unknown) => void): void {
  JOBS.find(({ id }) => id === job)?.help(work, reply);
}
