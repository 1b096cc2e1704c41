// Trains the weights of `world`, and the same without each region, and prints the tables of docs/world.md.
// Usage: npm run make -- pretrain [all|train|regions|short|satellite [data folder]]
import { writeFileSync } from 'node:fs';
import { printRegionErrors } from './pretraining/errors-by-region.js';
import { printSatelliteErrors, printShortRecords } from './pretraining/fill-trials.js';
import { saveWeightsWithout } from './pretraining/left-out.js';
import { loadNetwork, type Network, REGION_NAMES } from './pretraining/networks.js';
import { trainAll } from './pretraining/train-all.js';

async function train(baseDir: string): Promise<void> {
  const regions: Network[] = [];
  for (const name of REGION_NAMES) regions.push(await loadNetwork(name, baseDir));
  const weights = trainAll(regions);
  for (const [at, name] of REGION_NAMES.entries()) saveWeightsWithout(name, weights[at]);
  writeFileSync(
    'src/models/world/pretrained.ts',
    `// Made by "npm run make -- pretrain". docs/world.md credits the providers of the data.
export const PRETRAINED: unknown = ${JSON.stringify(weights.at(-1))};
`,
  );
}

const STEPS = { train, regions: printRegionErrors, short: printShortRecords, satellite: printSatelliteErrors };
const [wanted = 'all', baseDir = '../shared/data'] = process.argv.slice(2);
const chosen = Object.entries(STEPS).filter(([name]) => wanted === 'all' || wanted === name);
if (chosen.length === 0) throw new Error(`There is no step "${wanted}". Give all, ${Object.keys(STEPS).join(', ')}.`);
for (const [, step] of chosen) await step(baseDir);
