import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { heliobench, readCsv } from '../../support/command.js';
import { describeWith, ROOT } from '../../support/needs.js';
import { experimentFile, network, onDisk } from '../../support/simulated.js';

const EXAMPLES = join(ROOT, 'examples/models');
const HAS_PACKAGES = 'import importlib.util as u; assert all(map(u.find_spec, ["pandas", "sklearn", "xgboost"]))';
/** A Python with those packages: the system's one may stand behind another on PATH. */
const PYTHON = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'python3'))
  .find((path) => existsSync(path) && spawnSync(path, ['-c', HAS_PACKAGES]).status === 0);

const LEAST_SQUARES = {
  'fit.py': `
import os, heliobench, numpy as np
design = lambda x: np.c_[np.ones(len(x)), x]
def fit(x, y, params, seed):
    assert params == {"text": 'a "b", c', "flag": True, "number": -1e-7}
    assert np.random.rand() == np.random.RandomState(seed).rand()
    print(os.getpid(), file=open("pids.log", "a"))
    return np.linalg.lstsq(design(x), y, rcond=None)[0]
heliobench.serve(fit, lambda model, x: design(x) @ model)`,
  'fit.R': `
source(Sys.getenv("HELIOBENCH_R"))
serve(function(x, y, params) {
  stopifnot(identical(params, list(text = 'a "b", c', flag = TRUE, number = -1e-7)))
  cat(Sys.getpid(), "\\n", file = "pids.log", append = TRUE)
  lm(y ~ ., data = x)
})`,
};

async function runIn(cwd) {
  const { status, stderr } = await heliobench(['run', 'e.yaml', '--out', 'out', '--workers', '1', '--no-report'], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  return JSON.parse(readFileSync(join(cwd, 'out/run.json'), 'utf8'));
}

async function matchesLinear(program, script, versions) {
  const params = { text: 'a "b", c', flag: true, number: -1e-7 };
  const ways = { raw: { inputs: ['h0', 's', 'mean(dt, 3)'] }, chosen: { target: 'clearness', scope: 'pooled' } };
  const models = Object.entries(ways).flatMap(([way, keys]) => [
    { label: `ours ${way}`, model: 'linear', ...keys },
    { label: `theirs ${way}`, command: [program, script], params, ...keys },
  ]);
  const dataset = network().map((one, at) => ({ ...one, station: { ...one.station, id: ['007', 'Zürich, NA'][at] } }));
  const { folder } = onDisk(dataset, {
    ...LEAST_SQUARES,
    'e.yaml': experimentFile(`models: ${JSON.stringify(models)}`),
  });
  const { fits } = await runIn(folder);
  const rows = readCsv(folder, 'out/predictions.csv');
  const [ours, theirs] = ['ours', 'theirs'].map((side) => rows.filter(({ model }) => model.startsWith(side)));
  expect(theirs).toHaveLength(4 * 366);
  expect(Math.max(...ours.map(({ estimated }, at) => Math.abs(estimated - theirs[at].estimated)))).toBeLessThan(1e-6);
  const pids = readFileSync(join(folder, 'pids.log'), 'utf8').trim().split(/\s+/);
  expect([pids.length, new Set(pids).size]).toEqual([3, 1]);
  expect(fits.find(({ model }) => model === 'theirs raw').details.versions).toMatch(versions);
}

/** Runs these entries of the examples' own experiment, which must beat the mean of the season by far. */
async function examplesLearn(...labels) {
  const experiment = parse(readFileSync(join(EXAMPLES, 'experiment.yaml'), 'utf8'));
  const placed = ([program, script]) => [program === 'python3' ? PYTHON : program, join(EXAMPLES, script)];
  const models = experiment.models
    .filter((entry) => labels.includes(entry.label ?? entry))
    .map((entry) => (entry.command ? { ...entry, command: placed(entry.command) } : entry));
  const data = { ...experiment.data, files: experiment.data.files.map((file) => join(EXAMPLES, file)) };
  const plugins = experiment.plugins.map((file) => join(EXAMPLES, file));
  const { folder } = onDisk([], { 'e.yaml': JSON.stringify({ data, plugins, models: [...models, 'climatology'] }) });
  await runIn(folder);
  const metrics = readCsv(folder, 'out/metrics.csv');
  const rmse = (label) => Number(metrics.find(({ model }) => model === label).rmse);
  for (const label of labels) expect(rmse(label), label).toBeLessThan(rmse('climatology') / 2);
}

it('the example in TypeScript runs', () => examplesLearn('kernel-mean'));

describeWith(PYTHON ? [] : 'python3 with pandas, scikit-learn and XGBoost', 'Python', () => {
  it('least squares match `linear`, in one process', () => matchesLinear(PYTHON, 'fit.py', /^Python 3.*, numpy \d/));

  it('the examples run', () => examplesLearn('xgboost', 'scikit-learn splines'));

  it('the ten lines of the manual rank a model', async () => {
    const page = readFileSync(join(ROOT, 'docs/add-your-model.md'), 'utf8');
    const [script, experiment] = [...page.matchAll(/```\w+\n(.*?)```/gs)].map(([, text]) => text);
    const { folder } = onDisk([], {
      'station.csv': readFileSync(join(ROOT, 'examples/simulated-station.csv')),
      'my_model.py': script,
      'e.yaml': experiment.replace('python3', PYTHON),
    });
    expect((await runIn(folder)).fits.map(({ model }) => model)).toContain('my_model');
  });
});

describeWith('Rscript', 'R', () => {
  it('least squares match `linear`, in one process', () => matchesLinear('Rscript', 'fit.R', /^R \d/));

  it('the example runs', () => examplesLearn('R projection pursuit'));
});
