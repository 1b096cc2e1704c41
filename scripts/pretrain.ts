// Trains the weights of `world`, and the same without each network. Usage: npm run pretrain [-- data folder]
import { writeFileSync } from 'node:fs';
import { yearOf } from '../src/data/calendar.js';
import type { Resolution } from '../src/data/dataset.js';
import { WORLD_VARIABLES } from '../src/models/world/patterns.js';
import type { Pretrained, SeenStation } from '../src/models/world/weights.js';
import { seededRandom, seedFrom } from '../src/numeric/random.js';
import { DESIGNS } from './pretraining/design.js';
import { coverage, drawYears, errorModels, missesOf } from './pretraining/errors.js';
import { saveWeightsWithout } from './pretraining/left-out.js';
import { forPretraining, loadNetwork, NETWORK_NAMES, type Network } from './pretraining/networks.js';
import { usableRows } from './pretraining/samples.js';
import { atResolution, SEED, Trainer } from './pretraining/trainer.js';

/** Station-years of each network on which the errors are measured. */
const YEARS_FOR_ERRORS: Readonly<Record<Resolution, number>> = { daily: 40, monthly: 200 };

function seenStations({ records }: Network): SeenStation[] {
  return records.flatMap((record): SeenStation[] => {
    const { rows } = usableRows(record, WORLD_VARIABLES);
    const { latitude, longitude = 0 } = record.station;
    const [first, last] = [rows[0], rows[rows.length - 1]].map((row) => yearOf(record.dates[row]));
    return rows.length > 0 ? [[Number(latitude.toFixed(3)), Number(longitude.toFixed(2)), first, last]] : [];
  });
}

/** The weights without each network in turn, and last those from all. Each has intervals from the other networks. */
function trainAll(networks: readonly Network[], resolution: Resolution): Pretrained[Resolution][] {
  const trainer = new Trainer(networks, resolution, DESIGNS[resolution]);
  const trained = networks.map(({ name, records }) => {
    const weights = trainer.without([name]);
    const usable = atResolution(records, resolution).map((record) => usableRows(record, WORLD_VARIABLES));
    const years = drawYears(usable, YEARS_FOR_ERRORS[resolution], seededRandom(seedFrom(SEED, name)));
    console.error(`Trained the ${resolution} weights without ${name}.`);
    return { weights, misses: missesOf(weights, years) };
  });
  const misses = trained.map((own) => own.misses);
  const leftOut = trained.map(({ weights }, at) => {
    const errors = errorModels(misses.toSpliced(at, 1), resolution);
    const shares = (['row', 'month', 'year'] as const).map(
      (meanOf) => `${meanOf} ${coverage(misses[at], errors[meanOf], meanOf, 0.9).toFixed(3)}`,
    );
    console.log(`Within the 90% intervals, ${resolution}, ${networks[at].name}: ${shares.join(', ')}`);
    return { ...weights, errors };
  });
  return [...leftOut, { ...trainer.without([]), errors: errorModels(misses, resolution) }];
}

const networks: Network[] = [];
for (const name of NETWORK_NAMES)
  networks.push(forPretraining(await loadNetwork(name, process.argv[2] ?? '../shared/data')));
const [daily, monthly] = [trainAll(networks, 'daily'), trainAll(networks, 'monthly')];
const stations = networks.map(seenStations);
const pretrained = (at: number): Pretrained => ({
  daily: daily[at],
  monthly: monthly[at],
  stations: stations.toSpliced(at, 1).flat(),
});

for (const [at, name] of NETWORK_NAMES.entries()) saveWeightsWithout(name, pretrained(at));
writeFileSync(
  'src/models/world/pretrained.ts',
  `// Made by "npm run pretrain". docs/world.md credits the providers of the data.
export const PRETRAINED: unknown = ${JSON.stringify(pretrained(networks.length))};
`,
);
