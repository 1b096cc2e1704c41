import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stringify } from 'yaml';
import type { Notify } from '../common/diagnostics/diagnostic.js';
import { type DataSource, withPaths } from '../config/data-schema.js';
import { EXPERIMENT_VERSION } from '../config/schema.js';
import { describeYears } from '../data/calendar.js';
import { availableIn } from '../engine/availability.js';
import { yearsWithRadiation } from '../evaluation/splits.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { BUILT } from '../node/code-hash.js';
import { design } from '../workflows/design.js';
import { nodePlatform } from './platform.js';

/** A short first run: the best-known formula for each kind of station, and a learner of each kind. */
const FIRST_CHOICE: readonly string[] = [
  ...['angstrom-prescott', 'ogelman', 'abdalla', 'hargreaves', 'bristow-campbell', 'supit-van-kappel'],
  ...['climatology', 'epsilon-svr', 'gradient-boosting', 'auto'],
];

const flow = (value: unknown): string =>
  stringify([value], { collectionStyle: 'flow', lineWidth: 0, flowCollectionPadding: false }).trim().slice(1, -1);
const line = (text: string, comment: string): string => `${text.padEnd(44)} # ${comment}`;

/** A commented experiment file for this data. Its paths are absolute, so that it runs wherever it is saved. */
export async function init(name: string, given: DataSource, notify: Notify): Promise<string> {
  const { dataset, plan, splits, experiment, notes } = await design(nodePlatform, { data: given }, '.');
  notes.forEach(notify);
  const [[split], [spec]] = [splits, [experiment.split ?? {}].flat()];
  const sparse = new Set(plan.problems.filter(({ code }) => code === 'sparse-input').map(({ model }) => model));
  const allowed = plan.entries.map(({ label }) => label).filter((label) => !sparse.has(label));
  const absolute = (path: string): string => resolve(path).replaceAll('\\', '/');
  // A series may name a service in place of a file.
  const ifFile = (path: string): string => (existsSync(path) || /[*./\\]/.test(path) ? absolute(path) : path);
  const series = SERIES_PROVIDERS.flatMap(({ id }) =>
    given[id] === undefined ? [] : [[id, withPaths(given[id], ifFile)]],
  );
  const data = {
    ...given,
    files: withPaths(given.files, absolute),
    ...(typeof given.stations === 'string' && { stations: absolute(given.stations) }),
    ...Object.fromEntries(series),
  };
  const splitText =
    spec.train && spec.test ? `{ train: ${flow(spec.train)}, test: ${spec.test} }` : `{ kind: ${spec.kind} }`;
  const weather = availableIn(split.folds[0].train, split.folds[0].test).filter(
    (variable) => !['longitude', 'altitude'].includes(variable),
  );
  return [
    `# yaml-language-server: $schema=${absolute(fileURLToPath(new URL('experiment.schema.json', BUILT)))}`,
    '# Save this as experiment.yaml, and run it with: heliobench run experiment.yaml',
    `version: ${EXPERIMENT_VERSION}`,
    `name: ${flow(name)}`,
    line('data:', 'relative paths start beside this file'),
    ...Object.entries(data).map(([key, value]) => `  ${key}: ${flow(value)}`),
    line(`resolution: ${dataset[0].resolution}`, 'daily or monthly'),
    line('qc: true', 'false keeps every value as read'),
    line('seed: 1', 'for the models that use random numbers'),
    line(`split: ${splitText}`, `radiation was measured in ${describeYears(yearsWithRadiation(dataset))}`),
    line('scope: station', 'a fit per station; pooled: one for all'),
    'models:',
    ...FIRST_CHOICE.filter((id) => allowed.includes(id)).map((id) => `  - ${id}`),
    '  # A formula of your own, and a learner with your inputs and search:',
    `  # - { label: mine, formula: K = a + b*${weather.includes('sunshine') ? 's' : weather.includes('tmin') ? 'sqrt(dt)' : 'h0'} + c*cos(2*pi*doy/365) }`,
    `  # - { model: knn, label: my-knn, inputs: [${['h0', ...weather].join(', ')}], tune: { k: [5, 10, 20] } }`,
    '  # The data also allows these. Without "models", all of them run.',
    ...allowed.filter((id) => !FIRST_CHOICE.includes(id)).map((id) => `  # - ${id}`),
    '',
  ].join('\n');
}
