// Makes the neighbour inputs of the first so many Brazilian stations, and prints the seconds. scale.ts runs it.
import { wholeSpan } from '../src/evaluation/periods.js';
import { neighbours } from '../src/features/neighbours/provider.js';
import { nodePlatform } from '../src/node/platform.js';
import { loadData } from '../src/workflows/load-data.js';

const BRAZIL = { files: ['world/brazil.csv.gz'], stations: 'world/stations.csv' };

const { dataset: all } = await loadData(nodePlatform, BRAZIL, { baseDir: '../shared/data' });
const dataset = all.slice(0, Number(process.argv[2]));
const start = performance.now();
const network = neighbours.fit({ dataset, train: dataset.map(wholeSpan) }, ['tmax', 'tmin', 'rain', 'rh']);
for (const record of dataset) network.extend(record);
console.log(
  JSON.stringify({ seconds: (performance.now() - start) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 }),
);
