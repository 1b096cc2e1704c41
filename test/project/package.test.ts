import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { readCsv, scratch, start } from '../support/command.js';
import { describeWith, ROOT } from '../support/needs.js';
import { tidyFiles } from '../support/records.js';
import { DATA_FLAGS, network } from '../support/simulated.js';

const PROGRAM = `
import { checkModel, fit, type Model, predict, run } from 'heliobench';
const model: Model = {
  id: 'half', family: 'baseline', source: 'test', inputs: ['h0'],
  fit: () => ({ predict: (rows) => rows.column('h0').map((h0) => h0 / 2), toJSON: () => null }),
  restore: (state, settings) => { throw new Error(String(state) + settings.seed); },
};
const data = { files: ['data.csv'], stations: 'stations.csv' };
export const rmse: number | null = (await run({ data, models: ['knn'] })).rankings[0].ranked[0].rmse;
export const lower: number | null = (await predict(await fit({ data }, { model: 'knn' }), data))[0].lower;
export const reason: string = (await checkModel(model))[0].reason;
// @ts-expect-error: the types are not loose.
await run({ data, scope: 'everywhere' });
`;

async function succeed(program, args, cwd) {
  const { status, stdout, stderr } = await start(program, args, { cwd }).done;
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A repository of the files as they are now. Building in it leaves alone the dist/ that other tests are running. */
async function repository() {
  const folder = scratch();
  const names = (await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], ROOT)).split(
    '\0',
  );
  for (const name of names.filter((own) => own && existsSync(join(ROOT, own))))
    cpSync(join(ROOT, name), join(folder, name));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Test']])
    await succeed('git', args, folder);
  return folder;
}

async function expectPageToWork(folder, open) {
  await succeed('npx', ['--no-install', 'heliobench', 'app'], folder);
  const app = await open({ path: join(folder, 'heliobench.html') });
  await app.button('Try a simulated sample').click();
  await app.work('Compare models');
  expect(await app.report('Report of the comparison').innerText()).toMatch(/The best of \d\d models/);
  await app.work('Fill the gaps');
  expect((await app.save('Save as CSV')).bytes.toString()).toMatch(/^SIM1,2018-06-01,\d/m);
  await app.expectClean();
}

const NET = { model: 'mlp', params: { epochs: 20 } };
const ENGINES = [
  { ...NET, engine: 'tfjs-wasm' },
  { model: 'epsilon-svr', engine: 'libsvm', params: { cost: 1 } },
  { model: 'knn', engine: 'ml-knn', params: { k: 5 } },
  { model: 'elm', engine: 'ml-matrix', params: { hidden: 20 } },
  { model: 'cart', engine: 'ml-cart', params: { max_depth: 4 } },
];

/** The RMSE of each of these entries, by its engine. */
async function runEngines(folder, entries, flags) {
  const models = entries.map((entry) => ({ ...entry, label: entry.engine }));
  const data = { files: ['data.csv'], stations: 'stations.csv' };
  writeFileSync(join(folder, 'engines.yaml'), JSON.stringify({ data, models }));
  await succeed('npx', ['--no-install', 'heliobench', 'run', 'engines.yaml', '--fresh', ...flags], folder);
  const rows = readCsv(folder, 'results-engines/metrics.csv').filter(({ station }) => station === 'ALL');
  expect(rows).toHaveLength(entries.length);
  for (const { model, rmse } of rows) expect(Number(rmse), model).toBeLessThan(2.5);
  return Object.fromEntries(rows.map(({ model, rmse }) => [model, Number(rmse)]));
}

function megabytesIn(folder) {
  const sizes = readdirSync(folder, { recursive: true }).map((name) => lstatSync(join(folder, name)).size);
  return sizes.reduce((sum, size) => sum + size) / 1e6;
}

async function expectToWork(spec) {
  const folder = scratch({ ...tidyFiles(network()), 'package.json': '{ "type": "module" }', 'program.ts': PROGRAM });
  await succeed('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', spec], folder);
  const ranking = await succeed(
    'npx',
    ['--no-install', 'heliobench', 'run', ...DATA_FLAGS, '--models', 'epsilon-svr,nu-svr', '--workers', '2'],
    folder,
  );
  expect(ranking).toMatch(/nu-svr/);
  expect(readFileSync(join(folder, 'results-data/report.html'), 'utf8')).toMatch(/The best of 2 models/);
  expect(
    readdirSync(join(folder, 'node_modules/heliobench'))
      .filter((name) => name !== 'node_modules')
      .sort(),
  ).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({
      compilerOptions: { strict: true, module: 'NodeNext', target: 'ES2022', noEmit: true, types: [] },
    }),
  );
  await succeed(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], folder);
  return folder;
}

describeWith(['git', 'registry', 'chromium', 'micromamba', 'g++'], 'the package, in an empty folder', () => {
  const open = useBrowser();
  let installed = '';

  beforeAll(async () => {
    // npm builds a git dependency, packs it, and installs the tarball: one install tries both ways.
    installed = await expectToWork(`git+${pathToFileURL(await repository()).href}`);
  }, 900_000);

  it('takes under 50 MB', () => expect(megabytesIn(join(installed, 'node_modules'))).toBeLessThan(50));

  it('writes a page that works', () => expectPageToWork(installed, open));

  it('has every engine and every kind of report, with no further step', async () => {
    await runEngines(installed, ENGINES, ['--png', '--docx']);
    expect(existsSync(join(installed, 'results-engines/report.docx'))).toBe(true);
    expect(readdirSync(join(installed, 'results-engines/figures')).join()).toContain('.png');
  });

  it('trains on tfjs-node where that is installed, beside the bundled TensorFlow.js, on one thread or two', async () => {
    await succeed('bash', [join(ROOT, '.ci/install-tfjs-node')], installed);
    const entries = [{ ...NET, engine: 'tfjs-node' }, ENGINES[0]];
    const alone = await runEngines(installed, entries, ['--no-report', '--workers', '1']);
    expect(await runEngines(installed, entries.toReversed(), ['--no-report', '--workers', '2'])).toEqual(alone);
  }, 900_000);
});
