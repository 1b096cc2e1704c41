import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fit, run } from '../../../src/index.js';
import { programFiles } from '../../../src/node/programs/source-files.js';
import { COMMAND, heliobench, scratch, start } from '../../support/command.js';
import { command, isRunning, withProgram } from '../../support/programs.js';
import { network } from '../../support/simulated.js';
import { until } from '../../support/slow-run.js';

const ONE_STATION = network({ stations: 1 });
const gone = (calls) => until(() => calls.every(({ pid, child }) => !isRunning(pid) && !isRunning(child ?? pid)));

describe('a command', () => {
  it('is announced and tuned, never sees test radiation, and is fitted again only when it changes', async () => {
    const keys = 'inputs: [s, dt], target: clearness, params: { name: x }, tune: { scale: [0.5, 1] }';
    const { folder, file, calls } = withProgram([command('sound', keys)], '', ONE_STATION);
    const announced = [];
    const onNote = (_, diagnostic) => diagnostic?.code === 'command-started' && announced.push(calls().length);
    const again = () => run(file, { out: join(folder, 'out'), report: false, predictions: true, workers: 2, onNote });
    const { record, predictions } = await again();
    expect(announced).toEqual([0]);
    expect(record.fits).toMatchObject([{ params: { name: 'x', scale: 1 } }]);
    expect(record.models[0].origin).toMatchObject({ command: [process.execPath, 'mean.mjs', 'sound'] });
    expect(new Set(predictions.map(({ estimated, h0 }) => (estimated / h0).toFixed(9))).size).toBe(1);
    const testHead = ['station', 'date', 's', 'dt'];
    const call = { testHead, trainHead: [...testHead, 'radiation'], shared: 0, given: { inputs: ['s', 'dt'] } };
    expect(calls()).toMatchObject(Array(5).fill(call));
    expect(existsSync(calls()[0].train)).toBe(false);
    await again();
    expect(calls()).toHaveLength(5);
    appendFileSync(join(folder, 'mean.mjs'), '// changed');
    expect((await again()).record.models[0].origin.sha256).not.toBe(record.models[0].origin.sha256);
    expect(calls()).toHaveLength(10);
  });

  it('that goes wrong fails its own tasks only, and leaves no process', async () => {
    const faulty = [...['fails', 'short', 'silent'].map((mode) => command(mode)), command('hangs', 'timeout: 3')];
    const { file, calls } = withProgram([...faulty, '{ command: [no-such-program] }', command('sound')]);
    const { record } = await run(file, { workers: 2 });
    const failed = (station, reason) => ({ kind: 'failed', station, reason: expect.stringMatching(reason) });
    expect(record.problems).toMatchObject([
      ...[/exit code 1.*no luck/, /left out 2 rows/, /no estimates/, /timeout of 3 s/].map((why) =>
        failed('SIM1', why),
      ),
      ...['SIM1', 'SIM2'].map((station) => failed(station, /no program "no-such-program"/)),
    ]);
    expect(record.fits).toHaveLength(6);
    await gone(calls());
  });

  it.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM'])('ends with the run on %s', async (signal) => {
    const { folder: cwd, calls } = withProgram([command('hangs')], '', ONE_STATION);
    const { child, done } = start(process.execPath, [COMMAND, 'run', 'e.yaml'], { cwd });
    await until(() => calls().length > 0);
    child.kill(signal);
    await done;
    await gone(calls());
    expect(existsSync(calls()[0].train)).toBe(false);
  });

  it('keeps its files under --debug', async () => {
    const { folder: cwd, calls } = withProgram([command('short')], '', ONE_STATION);
    const { status, stderr } = await heliobench(['run', 'e.yaml', '--debug'], { cwd, env: { TMPDIR: scratch() } });
    const kept = join(calls()[0].train, '..');
    expect([status, stderr]).toEqual([1, expect.stringContaining(kept)]);
    expect(readdirSync(kept).sort()).toEqual(['estimates.csv', 'settings.json', 'test.csv', 'train.csv']);
  });

  it('cannot be saved, and is not started for that', async () => {
    const { file, calls } = withProgram([command('sound')], '', ONE_STATION);
    await expect(fit(file, { model: 'sound' })).rejects.toThrow(/cannot (be )?save/);
    expect(calls()).toEqual([]);
  });
});

it('the files of a program are its script and the modules that it mentions', () => {
  const files = { 'a.py': 'import b', 'b.py': 'from c import f', 'c.py': '', 'other.py': '', 'venv/python': '' };
  const folder = scratch(files);
  const before = programFiles(['venv/python', '-u', 'a.py'], folder);
  expect(before.paths).toEqual(['a.py', 'b.py', 'c.py']);
  expect(programFiles(['python', '-m', 'a'], folder)).toEqual(before);
  writeFileSync(join(folder, 'c.py'), 'f = 1');
  expect(programFiles(['python', 'a.py'], folder).sha256).not.toBe(before.sha256);
});
