// Ranks every model in every network, and writes results/leaderboard.md. It needs the weights that "npm run make -- pretrain"
// trains without each network. It also needs R, and a python3 with the packages of examples/models.
// Usage: npm run make -- leaderboard [data folder]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'yaml';
import { slug } from '../src/common/wording.js';
import type { Experiment, ModelEntry } from '../src/config/schema.js';
import { ALL, type MetricRow, pooledRmse } from '../src/evaluation/ranking.js';
import { has } from '../src/models/model.js';
import { Registry } from '../src/models/registry.js';
import { createNodePlatform } from '../src/node/platform.js';
import { mean } from '../src/numeric/vector.js';
import { type Column, type Table, table } from '../src/report/document.js';
import { markdownTable } from '../src/report/writers/markdown.js';
import type { RunRecord } from '../src/results/run-record.js';
import { suitableModels } from '../src/workflows/design.js';
import { run } from '../src/workflows/run.js';
import { IN_THIS_THREAD, useWeightsWithout } from './pretraining/left-out.js';
import { loadNetwork, NETWORK_NAMES } from './pretraining/networks.js';
import { asData, type Trial, trialOf } from './pretraining/trial-stations.js';

const [YEARS, MOST_STATIONS] = [3, 6];
const FIXED: readonly string[] = new Registry().all().flatMap((model) => (has(model, 'fixed') ? [model.id] : []));
const FEWER_INPUTS: readonly string[][] = [
  ['tmax', 'tmin'],
  ['tmax', 'tmin', 'rain'],
];

const EXAMPLES = 'examples/models';
/** The programs among the examples, with the searches that their experiment file gives them. */
const PROGRAMS: readonly ModelEntry[] = parse(readFileSync(`${EXAMPLES}/experiment.yaml`, 'utf8')).models.flatMap(
  ({ command: [program, script] = [], ...entry }: ModelEntry & { command?: string[] }) =>
    program ? [{ ...entry, command: [program, `${EXAMPLES}/${script}`] }] : [],
);

/** The packages that each program reported. */
const versions = new Map<string, string>();

/** The RMSE of each model that ran at all stations. */
type Errors = ReadonlyMap<string, number>;

interface Entry extends Trial {
  readonly name: string;
  readonly tracks: Readonly<Record<'ownYears' | 'otherStations' | 'noRadiation', Errors>>;
}

/** Over the test rows of all its splits together. */
async function errorsOf(experiment: Experiment): Promise<Errors> {
  const { metrics, rankings, record } = await run(IN_THIS_THREAD, experiment);
  for (const { kind, model, reason } of record.problems) if (kind === 'failed') console.error(`${model}: ${reason}`);
  const rowsOf = (label: string): MetricRow[] =>
    metrics.filter(({ model, station }) => model === label && station === ALL);
  const complete = record.models.filter(({ label }) => rowsOf(label).length === rankings.length);
  return new Map(complete.map(({ label }) => [label, pooledRmse(rowsOf(label)).rmse]));
}

/**
 * The programs' estimates, as entries of an experiment. Their fits are slow and depend on none of our models, so they
 * are kept: delete results-leaderboard to make them again.
 */
async function programEntries(experiment: Experiment, name: string): Promise<ModelEntry[]> {
  const out = `results-leaderboard/${name}`;
  if (!existsSync(`${out}/run.json`))
    await run(createNodePlatform(), { ...experiment, models: [...PROGRAMS] }, { out, report: false });
  const { fits, problems }: RunRecord = JSON.parse(readFileSync(`${out}/run.json`, 'utf8'));
  const failed = problems.find(({ kind }) => kind === 'failed');
  if (failed) throw new Error(`${failed.model} failed in ${out}: ${failed.reason}`);
  for (const { model, details } of fits) if (details?.versions) versions.set(model, String(details.versions));
  const [header, ...lines] = readFileSync(`${out}/predictions.csv`, 'utf8').split('\n');
  return PROGRAMS.map(({ label }) => {
    const predictions = `${out}/${slug(String(label))}.csv`;
    writeFileSync(predictions, [header, ...lines.filter((line) => line.startsWith(`${label},`))].join('\n'));
    return { label, predictions };
  });
}

/** Every model that the data suits, and the programs, all scored on the same rows. */
async function errorsOfAll(experiment: Experiment, name: string): Promise<Errors> {
  const models = [...(await suitableModels(IN_THIS_THREAD, experiment)), ...(await programEntries(experiment, name))];
  return errorsOf({ ...experiment, models });
}

async function entryOf(name: string): Promise<Entry> {
  const trial = trialOf(await loadNetwork(name, process.argv[2] ?? '../shared/data'), YEARS, MOST_STATIONS);
  const { firstYear, records, variables } = trial;
  const [data, split] = [asData(records, variables), { train: [firstYear, firstYear + 1], test: firstYear + 2 }];
  const halves = [0, 1].map((side) => records.flatMap(({ station }, at) => (at % 2 === side ? [station.id] : [])));
  const swapped = halves.map((half, at) => ({
    ...split,
    name: `half ${at + 1}`,
    train_stations: half,
    test_stations: halves[1 - at],
  }));
  const restricted = FEWER_INPUTS.map((inputs) => ({ model: 'world', label: `world (${inputs.join(', ')})`, inputs }));
  useWeightsWithout(name);
  const ownYears = await errorsOfAll({ data, split }, `${name}-own`);
  const otherStations =
    records.length > 1 ? await errorsOfAll({ data, split: swapped, scope: 'pooled' }, `${name}-other`) : new Map();
  const noRadiation = await errorsOf({
    data,
    split,
    models: [...FIXED.filter((id) => ownYears.has(id)), ...restricted],
  });
  const fitted = (errors: Errors): Errors => new Map([...errors].filter(([label]) => !FIXED.includes(label)));
  console.error(`Ranked the models in ${name}.`);
  return { ...trial, name, tracks: { ownYears: fitted(ownYears), otherStations: fitted(otherStations), noRadiation } };
}

const capitalised = (name: string): string => (name === 'usa' ? 'USA' : name[0].toUpperCase() + name.slice(1));
const printed = (columns: (Column | string)[], title: string, rows: Table['rows']): string =>
  markdownTable(table('', title, columns, rows)[0]);

function board(entries: readonly Entry[], track: keyof Entry['tracks'], title: string): string {
  const ranked = entries.filter(({ tracks }) => tracks[track].size > 0);
  const errors = ranked.map(({ tracks }) => tracks[track]);
  const rows = [...new Set(errors.flatMap((own) => [...own.keys()]))].map((model) => {
    const logs = errors.flatMap((own) =>
      own.has(model) ? [Math.log(Number(own.get(model)) / Math.min(...own.values()))] : [],
    );
    return { model, ratio: Math.exp(mean(logs)) };
  });
  const columns = ranked.map(({ name }) => ({ header: capitalised(name), digits: 2, shortfall: Math.abs }));
  return printed(
    ['Model', { header: 'Ratio to the best', digits: 3 }, ...columns],
    title,
    rows
      .sort((a, b) => a.ratio - b.ratio)
      .map(({ model, ratio }) => [model, ratio, ...errors.map((own) => own.get(model))]),
  );
}

/** Each program against `auto`: the range of their ratios, and every case in which the program is better. */
function programRow(entries: readonly Entry[], { label, params = {}, tune = {} }: ModelEntry): string[] {
  const tracks = { ownYears: 'own years', otherStations: 'other stations' } as const;
  const cases = entries.flatMap((entry) =>
    Object.entries(tracks).flatMap(([track, words]) => {
      const errors = entry.tracks[track as keyof typeof tracks];
      const ratio = Number(errors.get(String(label))) / Number(errors.get('auto'));
      return Number.isNaN(ratio) ? [] : [{ ratio, name: `${capitalised(entry.name)}, ${words}` }];
    }),
  );
  const ratios = cases.map(({ ratio }) => ratio);
  const wins = cases.filter(({ ratio }) => ratio < 1).map(({ name, ratio }) => `${name} (${ratio.toFixed(3)})`);
  return [
    String(label),
    versions.get(String(label)) ?? '',
    Object.entries({ ...params, ...(tune as object) })
      .map(([name, values]) => `${name} ${[values].flat().join(' or ')}`)
      .join('; '),
    `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
    wins.join('; ') || 'nowhere',
  ];
}

const entries: Entry[] = [];
for (const name of NETWORK_NAMES) entries.push(await entryOf(name));
const samples = entries.map(({ name, records, firstYear, variables }) => [
  capitalised(name),
  records.map(({ station }) => station.id).join(', '),
  `${firstYear}-${firstYear + 1}`,
  `${firstYear + 2}`,
  variables.join(', '),
]);

writeFileSync(
  'results/leaderboard.md',
  `# Leaderboard

\`npm run make -- leaderboard\` makes this page. It needs data that no download service offers, so it has no \`reproduce\` command.

It ranks every model, with its defaults, on daily data from ten networks.
[docs/world.md](../docs/world.md#training-data) names and credits the provider of each network.

The three tracks differ in what a model may learn from. They are scored at the same stations in the same year, so
their values can be compared. In each network, \`world\` and \`auto\` use weights that were trained without that network.

The values are RMSE in MJ/m²/day over all sampled stations, and the best of each network is bold. "Ratio to the best" is
the geometric mean, over the networks where the model ran, of its RMSE divided by the best. A cell is empty where the
model lacks an input, or could not be fitted at every station.

## The station's own earlier years

${board(entries, 'ownYears', 'One fit per station on two years, tested on the next year')}
## Other stations of its network

${board(entries, 'otherStations', 'One fit on two years of half the stations, tested on the next year of the other half, and the reverse')}
## No radiation from its network

${board(entries, 'noRadiation', 'The pretrained model and every formula with published coefficients')}
## Models from other packages

The programs of [examples/models](../examples/models) enter as [commands](../docs/add-your-model.md). They get the inputs and the
target of our own learners, and choose among two or three settings on the same inner folds. That is as many as
\`gradient-boosting\` starts with, but the search of a built-in learner may go on past the edge of its grid. \`auto\` builds more
inputs, blends several methods and starts from pretrained weights, so its lead is not that of one algorithm over another.

${printed(
  ['Model', 'Versions', 'Settings', 'RMSE over that of auto', 'Better than auto in'],
  'The programs, in the first two tracks',
  PROGRAMS.map((program) => programRow(entries, program)),
)}
## The sample

Each network is represented by at most ${MOST_STATIONS} stations. They are taken at even steps through the list of those that have at
least 270 days of every variable in each of the three years. The years are the latest three that most stations have. In
Switzerland, the Netherlands, Ireland and Georgia they end by 2016, because [the accuracy references](../docs/accuracy.md)
test on later years.

${printed(['Network', 'Stations', 'Training years', 'Test year', 'Variables'], 'The sampled stations', samples)}
The designs of \`world\` and \`auto\` were chosen on these networks, so they may score slightly better here than in a new
country. KNMI computes sunshine from radiation, so sunshine models score better in the Netherlands than they would with a
sunshine recorder.
`,
);
