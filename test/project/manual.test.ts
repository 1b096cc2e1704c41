import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { checkModel } from '../../src/index.js';
import { heliobench, readCsv, scratch, start } from '../support/command.js';
import { describeWith, ROOT, shared } from '../support/needs.js';
import { tidyFiles } from '../support/records.js';
import { network } from '../support/simulated.js';

const blocksIn = (page, language) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(
    ([, code]) => code,
  );
const simulated = tidyFiles(network({ stations: 1, latitudes: [47.5, 47.5] }));

it('the demo ranks formulas and five learners, labelled as simulated, and ends with the next step', async () => {
  const { status, stdout } = await heliobench(['demo']);
  expect(status).toBe(0);
  for (const part of ['SIMULATED', 'ogelman', 'linear', 'knn', 'epsilon-svr', 'nu-svr', 'elm'])
    expect(stdout).toContain(part);
  expect(stdout).toMatch(/heliobench run station.csv --latitude [\d.]+\n$/);
});

it("the README's commands run on the samples, and label their results as simulated", async () => {
  const cwd = scratch();
  symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'), 'junction');
  const commands = [
    ...blocksIn('README.md', 'sh')
      .join('')
      .matchAll(/^npx heliobench ([^#\n]*examples[^#\n]+)/gm),
  ];
  const outputs = {};
  for (const [verb, ...args] of commands.map(([, line]) => line.trim().split(' '))) {
    const { status, stdout, stderr } = await heliobench([verb, ...args], { cwd });
    expect(status, stderr).toBe(0);
    outputs[verb] = stdout;
  }
  expect(outputs.run).toMatch(/SIMULATED.* auto /s);
  expect(readFileSync(join(cwd, 'filled.csv'), 'utf8').match(/,world\b/g)).toHaveLength(1096);
  expect(readFileSync(join(cwd, 'filled.html'), 'utf8')).toMatch(/SIMULATED|Simulated data/);
});

it("the README's table has the stored scores of its benchmark", () => {
  const [{ models }] = JSON.parse(
    readFileSync(join(ROOT, 'experiments/scores/empirical-vs-ml-usa.json'), 'utf8'),
  ).scores;
  const table = readFileSync(join(ROOT, 'README.md'), 'utf8').split('|---|--:|--:|')[1].split('\n\n')[0];
  const shown = table.match(/\d\.\d\d/g);
  expect(shown).toHaveLength(17);
  expect(models.map(({ rmse }) => rmse.toFixed(2))).toEqual(expect.arrayContaining(shown));
});

it("the README's program runs", async () => {
  const cwd = scratch({ 'station.csv': simulated['data.csv'], 'example.mjs': blocksIn('README.md', 'ts')[0] });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/heliobench'), 'junction');
  const { stdout, stderr } = await start(process.execPath, ['example.mjs'], { cwd, env: { NO_COLOR: '1' } }).done;
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^(\S+ [\d.]+\n){3}$/), '']);
});

it('the worked plugin passes the checks, and runs', async () => {
  const [[plugin], [experiment]] = ['js', 'yaml'].map((language) => blocksIn('docs/library.md', language));
  const cwd = scratch({ 'station.csv': simulated['data.csv'], 'sunshine-classes.mjs': plugin, 'e.yaml': experiment });
  expect(await checkModel((await import(join(cwd, 'sunshine-classes.mjs'))).default)).toEqual([]);
  expect(await heliobench(['run', 'e.yaml', '--no-report'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/sunshine-classes/),
  });
});

it("the experiment page's example runs", async () => {
  const files = tidyFiles(network({ stations: 1, firstYear: 2015 }));
  const cwd = scratch({
    ...files,
    'switzerland.csv': files['data.csv'],
    'e.yaml': blocksIn('docs/experiment.md', 'yaml')[0],
  });
  expect(await heliobench(['run', 'e.yaml', '--no-report'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/lumle/),
  });
});

it('every link in the manual leads to a file, and to a heading in it', () => {
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    'results/README.md',
    ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
  ];
  const anchorsIn = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].map(
        ([, target, anchor]) => [target ? join(ROOT, dirname(page), target) : join(ROOT, page), anchor],
      ),
    )
    .filter(([file, anchor]) => !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor)));
  expect(broken).toEqual([]);
});

describeWith('shared', 'the tutorial', () => {
  it('goes from the downloaded file to a filled series', async () => {
    const cwd = scratch();
    copyFileSync(shared('data/raw/met-eireann/dly2375.csv'), join(cwd, 'dly2375.csv'));
    for (const line of blocksIn('docs/tutorial.md', 'sh').join('').trim().split('\n')) {
      const { status, stderr } = await heliobench(line.split(' ').slice(1), { cwd });
      expect(status, `${line}\n${stderr}`).toBe(0);
    }
    const filled = readCsv(cwd, 'filled.csv');
    expect(filled.filter(({ radiation }) => radiation === '')).toEqual([]);
    expect([...new Set(filled.map((row) => row.radiation_source))]).toEqual(
      expect.arrayContaining(['measured', 'auto']),
    );
  });
});
