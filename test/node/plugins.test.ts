import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { heliobench, readCsv } from '../support/command.js';
import { experimentFile, network, onDisk } from '../support/simulated.js';

const PLUGIN = `
const sound = (rows) => rows.column('h0').map((h0) => h0 / 2);
const model = (id, predict) => ({ id, family: 'baseline', source: 'test', inputs: ['h0'], fit: () => ({ predict, toJSON: () => null }), restore: () => ({ predict }) });
const atFirst = (fault) => (rows) => (rows.stations[0].id === 'SIM1' ? fault(rows) : sound(rows));
export default [
  model('sound', sound),
  model('throws', atFirst(() => { throw new Error('no luck'); })),
  model('nan', atFirst((rows) => sound(rows).fill(NaN))),
  model('short', atFirst(() => [1])),
  model('endless', atFirst(() => { for (;;); })),
  model('exits', atFirst(() => process.exit(3))),
  model('greedy', atFirst(() => { for (const all = []; ; ) all.push(new Array(1e4).fill({})); })),
  model('peeks', atFirst((rows) => rows.radiation ?? rows.column('radiation'))),
];`;
const PACKAGE = {
  'node_modules/faulty/index.js': PLUGIN,
  'node_modules/faulty/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
};

it('a faulty plugin fails its own tasks only', async () => {
  const models = 'models: [sound, throws, nan, short, { model: endless, timeout: 2 }, exits, greedy, peeks, ogelman]';
  const { folder } = onDisk(network(), { ...PACKAGE, 'e.yaml': experimentFile(`plugins: [faulty]\n${models}`) });
  const { status } = await heliobench(['run', 'e.yaml', '--out', 'out'], {
    cwd: folder,
    env: { HELIOBENCH_THREAD_MB: '64' },
  });
  const { problems } = JSON.parse(readFileSync(join(folder, 'out/run.json'), 'utf8'));
  const reasons = [
    /no luck/,
    /returned NaN/,
    /1 estimates for 366 rows/,
    /timeout of 2 s/,
    /thread died/,
    /out of memory/,
    /never an input/,
  ];
  expect(status).toBe(1);
  expect(problems).toMatchObject(
    reasons.map((reason) => ({ kind: 'failed', station: 'SIM1', reason: expect.stringMatching(reason) })),
  );
  const scored = (id) => readCsv(folder, 'out/metrics.csv').filter(({ station }) => station === id).length;
  expect([scored('SIM1'), scored('SIM2'), scored('ALL')]).toEqual([2, 9, 2]);
});

it('a saved model and a results folder load no code', async () => {
  const { folder: cwd } = onDisk(network(), {
    ...PACKAGE,
    'e.yaml': experimentFile('plugins: [faulty]\nmodels: [{ model: sound, label: mine }]'),
  });
  await heliobench(['run', 'e.yaml', '--out', 'out', '--no-report'], { cwd });
  await heliobench(['fit', 'e.yaml', '--model', 'mine', '--out', 'm.json'], { cwd });
  expect(await heliobench(['predict', 'm.json', 'data.csv'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--plugin/),
  });
  expect((await heliobench(['predict', 'm.json', 'data.csv', '--plugin', 'faulty'], { cwd })).status).toBe(0);
  for (const name of ['node_modules', 'data.csv']) rmSync(join(cwd, name), { recursive: true });
  expect((await heliobench(['report', 'out'], { cwd })).status).toBe(0);
});

it('a plugin in TypeScript loads with its imports, may answer later, and may export scores', async () => {
  const { folder: cwd } = onDisk(network({ stations: 1 }), {
    'level.ts': 'export enum Level { Low = 1, High }',
    'late.ts': `
      import { learner, type Score } from 'heliobench';
      import { Level } from './level.js';
      const predict = async (x: { rows: number }): Promise<number[]> => Array(x.rows).fill(Level.High);
      export default learner({ id: 'late', source: 'test', fit: () => ({ predict }) });`,
    'broken.ts': 'export const a: = 1;',
    'scores.mjs': `export const scores = [{ id: 'seven', name: 'Seven', unit: '', direction: 'lower', compute: () => 7 }];`,
    'e.yaml': experimentFile('plugins: [late.ts, scores.mjs]\nmodels: [{ model: late, inputs: [s] }]'),
  });
  expect(await heliobench(['run', 'e.yaml', '--out', 'out', '--no-report'], { cwd })).toMatchObject({ status: 0 });
  expect(new Set(readCsv(cwd, 'out/predictions.csv').map(({ estimated }) => estimated))).toEqual(new Set(['2']));
  expect(readCsv(cwd, 'out/metrics.csv')[0].seven).toBe('7');
  const refused = await heliobench(['models', '--plugin', 'broken.ts'], { cwd });
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: .*broken.ts.*\(1:\d+\)\n$/) });
});
