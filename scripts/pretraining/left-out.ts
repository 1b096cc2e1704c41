import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type Pretrained, usePretrained } from '../../src/models/world/weights.js';
import { nodePlatform } from '../../src/node/platform.js';
import { executorInThisThread } from '../../src/node/threads/local-executor.js';
import type { Platform } from '../../src/workflows/platform.js';

const FOLDER = 'results-pretrain';
const fileOf = (network: string): string => `${FOLDER}/without-${network}.json`;

export function saveWeightsWithout(network: string, pretrained: Pretrained): void {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(fileOf(network), JSON.stringify(pretrained));
}

/** Runs every task in this thread. Worker threads would load the shipped weights. */
export const IN_THIS_THREAD: Platform = {
  ...nodePlatform,
  openExecutor: async (toolbox) => executorInThisThread(toolbox),
};

/** Makes `world`, `auto` and `fill` use the weights that were trained without this network, on `IN_THIS_THREAD`. */
export function useWeightsWithout(network: string): void {
  if (!existsSync(fileOf(network)))
    throw new Error(`${fileOf(network)} is missing. "npm run make -- pretrain" makes it.`);
  usePretrained(JSON.parse(readFileSync(fileOf(network), 'utf8')));
}
