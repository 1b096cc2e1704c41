import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { VERSION } from '../../src/common/version.js';
import { heliobench } from '../support/command.js';
import { ROOT } from '../support/needs.js';
import { DATA_FLAGS, experimentFile, network, onDisk } from '../support/simulated.js';

const AP = ['--models', 'angstrom-prescott', '--no-report'];

async function expectRefusal(args, files, message) {
  const { folder } = onDisk(network(), files);
  const before = readdirSync(folder, { recursive: true });
  const { status, stdout, stderr } = await heliobench(args, { cwd: folder });
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  expect(stderr.trim().split(/\n(?! +heliobench)/)).toHaveLength(1);
  expect(readdirSync(folder, { recursive: true })).toEqual(before);
}

describe('an experiment file gets exit 2 and one line', () => {
  it.each([
    ['modles: [knn]', /e.yaml, line 2: modles: .*Did you mean "models"/],
    ['models:\n  - knn\n  - angstrom-prescot', /line 4: models\[2\].*Did you mean "angstrom-prescott"/],
    ['models:\n  - model: knn\n    parms: { k: 3 }', /line 4: .*Did you mean "params"/],
    ['models: [{ model: epsilon-svr, params: { costs: 3 } }]', /Did you mean "cost"/],
    ['models: [{ model: knn, params: { k: 0 } }]', /k cannot be 0. Give a whole number from 1/],
    ['models: [{ model: knn, inputs: [sunshin] }]', /inputs: .*Did you mean "sunshine"/],
    ['models: [{ model: knn, inputs: [lag(radiation)] }]', /never an input/],
    ['models: [{ model: knn, tune: { k: { from: 1, to: 1e9 } } }]', /the limit is 10000/],
    ['models: [{ formula: K = a + b*(s }]', /line 2: models\[1\].formula/],
    ['models: [knn, knn]', /two models are labelled "knn"/],
    ['split: { train: 2018-2019, test: 2031 }', /line 2: split.*2031.*no measured radiation.*Choose from 2018-2020/],
    ['split: { train: 2018-2019, test: 2019 }', /both hold 2019.*in-sample/],
    ['scope: pool', /Did you mean "pooled"/],
    ['qc: no', /Give true or false/],
    ['version: 99', /Upgrade/],
    ['models:\n\t- knn', /line 3.*Indent with spaces/],
    ['plugins: [./none.js]', /plugin .\/none.js cannot be loaded/],
  ])('%j', (text, message) => expectRefusal(['run', 'e.yaml'], { 'e.yaml': experimentFile(text) }, message));
});

describe('so does a command line', () => {
  it.each([
    [['run', 'data.csv', ...AP], {}, /no latitude for the station SIM1 and SIM2. Give --latitude/],
    [['run', 'nothing.csv'], {}, /nothing.csv does not exist/],
    [['run', ...DATA_FLAGS, '--test', '1999'], {}, /--test names 1999.*no measured radiation/],
    [['run', ...DATA_FLAGS, '--select', 'SIM3'], {}, /station "SIM3", which the data lacks/],
    [['run', ...DATA_FLAGS, '--unit', 'radiation=lux'], {}, /"lux" is no unit of radiation/],
    [['run', ...DATA_FLAGS, '--column', 'radation=rh'], {}, /Did you mean "radiation"/],
    [['run', ...DATA_FLAGS, ...AP, '--out', 'thesis'], { 'thesis/run.json': '{}' }, /thesis is not a results folder/],
    [['run', 'e.yaml', '--train', '2018'], { 'e.yaml': '' }, /--train goes with data files/],
    [
      ['run', 'e.yaml'],
      {
        'e.yaml': 'data: { files: a.csv, latitude: 1 }\nmodels: [{ formula: K = a*s }]',
        'a.csv': 'date,radiation,a\n2020-01-01,1,2',
      },
      /both a coefficient and a column/,
    ],
    [['report', '.'], {}, /not a results folder/],
    [['fit', ...DATA_FLAGS, '--model', 'knn', '--out', 'data.csv'], {}, /data.csv exists, and is not a saved model/],
    [['fill', ...DATA_FLAGS, '--format', 'dssat'], {}, /one station.*--select/],
  ])('%j', expectRefusal);
});

it('each command has an example in its help, and the version is that of the package', async () => {
  const commands = [...(await heliobench(['--help'])).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(
    ([, name]) => name,
  );
  expect(commands).toContain('convert');
  for (const name of commands)
    expect((await heliobench([name, '--help'])).stdout).toMatch(new RegExp(`Examples?:\n {2}heliobench ${name}`));
  expect(VERSION).toBe(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
});

it('what init prints runs as it stands, from any folder and with Windows line ends', async () => {
  const { folder } = onDisk(network({ stations: 1, firstYear: 2019 }));
  const { stdout } = await heliobench(['init', ...DATA_FLAGS], { cwd: folder });
  writeFileSync(join(folder, 'e.yaml'), `\ufeff${stdout.replaceAll('# - {', '- {').replaceAll('\n', '\r\n')}`);
  expect(await heliobench(['run', join(folder, 'e.yaml'), '--no-report'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/my-knn/),
  });
  const schema = JSON.parse(readFileSync(/\$schema=(.*)/.exec(stdout)[1], 'utf8'));
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(['data', 'split', 'models']));
});

it('an id keeps its zero in YAML, a path may have backslashes, and the time zone changes no byte', async () => {
  const dataset = network().map((record, at) => ({ ...record, station: { ...record.station, id: `0${at}` } }));
  const { folder } = onDisk(dataset, {
    'in/e.yaml': 'data: { files: [..\\data.csv], stations: ..\\stations.csv, select: [01] }\nmodels: [bulut]',
  });
  const outputs = [];
  for (const TZ of ['UTC', 'America/Los_Angeles', 'Asia/Kathmandu']) {
    await heliobench(['run', 'in/e.yaml', '--fresh', '--no-report'], { cwd: folder, env: { TZ } });
    outputs.push(readFileSync(join(folder, 'results-e/predictions.csv'), 'utf8'));
  }
  expect(new Set(outputs).size).toBe(1);
  expect(outputs[0]).toMatch(/\nbulut,test,1,01,2020-01-01,/);
});

it('inspect shows the reading, the gaps and the findings', async () => {
  const { folder } = onDisk(network(), {
    'a.csv': 'Date,TMAX (F),TMIN (F),x\n2020-01-01,50,41,1\n2020-01-05,32,50,1\n2020-01-06,50,41,1\n',
  });
  const { stdout } = await heliobench(['inspect', 'a.csv', '--latitude', '47'], { cwd: folder });
  for (const part of [
    /TMAX \(F\) +tmax +°F +°C/,
    /Not read: x/,
    /50.0% +1 +3 after 2020-01-01/,
    /Set aside 1 tmin value/,
  ])
    expect(stdout).toMatch(part);
});
