import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { start } from '../support/command.js';
import { describeWith } from '../support/needs.js';
import { command as program, withProgram } from '../support/programs.js';
import { slowRun, until } from '../support/slow-run.js';

const PASSWORD = 'hush-hush';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startRedis(port) {
  const redis = start('redis-server', [
    '--bind',
    '127.0.0.1',
    '--port',
    String(port),
    '--save',
    '',
    '--requirepass',
    PASSWORD,
  ]);
  onTestFinished(() => redis.child.kill('SIGKILL'));
  await until(() => redis.output.stdout.includes('Ready to accept'));
  return redis;
}

async function lab(ms) {
  const port = await freePort();
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const experiment = slowRun(ms);
  const worker = async (...flags) => {
    const started = experiment.command(['worker', '--redis', url, '--workers', '1', ...flags]);
    await until(() => started.output.stderr.includes('Serving'));
    return started;
  };
  const ask = (...words) => start('redis-cli', ['-h', '127.0.0.1', '-p', String(port), '-a', PASSWORD, ...words]).done;
  const keys = async () => (await ask('keys', '*')).stdout.split('\n').filter(Boolean);
  return {
    ...experiment,
    port,
    url,
    redis: await startRedis(port),
    worker,
    ask,
    keys,
    twoWorkers: () => Promise.all([1, 2].map(() => worker('--plugin', './slow.mjs'))),
  };
}

describeWith(['redis-server', 'redis-cli'], 'runs through Redis', () => {
  it('start a command only on a worker that allows it, and has the same program', async () => {
    const { url, worker, command } = await lab(0);
    const { folder: cwd, calls } = withProgram([program('sound'), 'ogelman']);
    const run = () => command(['run', 'e.yaml', '--no-report', '--redis', url], { cwd }).done;
    await worker();
    expect(await run()).toMatchObject({ status: 1, stderr: expect.stringContaining('--allow-commands') });
    const elsewhere = await worker('--allow-commands');
    expect(await run()).toMatchObject({ status: 1, stderr: expect.stringContaining('not those') });
    expect(calls()).toEqual([]);
    elsewhere.child.kill();
    await elsewhere.done;
    const willing = command(['worker', '--redis', url, '--allow-commands'], { cwd });
    await until(() => willing.output.stderr.includes('Serving'));
    expect([(await run()).status, calls().length]).toEqual([0, 2]);
    expect(willing.output.stderr).toContain('mean.mjs sound');
  });

  it('two at once equal their local runs, clean up, and never show the password', async () => {
    const { run, url, results, twoWorkers, keys, text, folder, command } = await lab(20);
    const workers = await twoWorkers();
    writeFileSync(join(folder, 'other.yaml'), `${text('e.yaml')}split: { train: 2020, test: 2019 }`);
    const other = (out, ...flags) => command(['run', 'other.yaml', '--out', out, '--no-report', ...flags]).done;
    const ended = await Promise.all([
      run('far', '--redis', url).done,
      other('far2', '--redis', url),
      run('near').done,
      other('near2'),
    ]);
    expect(ended.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
    expect([results('far'), results('far2')]).toEqual([results('near'), results('near2')]);
    expect((await keys()).filter((key) => /:run:|[\da-f]{8}-[\da-f]{4}-/.test(key))).toEqual([]);
    expect(JSON.stringify([ended, workers.map(({ output }) => output), text('far/run.json')])).not.toContain(PASSWORD);
  });

  it("a killed worker's task goes to another", async () => {
    const { run, url, results, twoWorkers, fits } = await lab(700);
    const [doomed] = await twoWorkers();
    const far = run('far', '--redis', url);
    await until(() => fits() >= 2);
    doomed.child.kill('SIGKILL');
    expect((await far.done).status).toBe(0);
    await run('near').done;
    expect(results('far')).toEqual(results('near'));
  });

  it('a Redis that restarts empty is sent everything again', async () => {
    const { run, url, results, twoWorkers, fits, redis, port } = await lab(400);
    await twoWorkers();
    const far = run('far', '--redis', url);
    await until(() => fits() >= 3);
    redis.child.kill('SIGKILL');
    await redis.done;
    await startRedis(port);
    const { status, stderr } = await far.done;
    expect(status, stderr).toBe(0);
    await run('near').done;
    expect(results('far')).toEqual(results('near'));
  });

  it('without a worker, or with one that lacks the plugin, the run says so and ends', async () => {
    const { run, url, worker, fits } = await lab(0);
    const waited = () => run('far', '--redis', url, '--redis-wait', '2').done;
    expect(await waited()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/No worker serves.*heliobench worker/),
    });
    await worker();
    expect(await waited()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/refuse.* slow, for other code or plugins/),
    });
    expect(fits()).toBe(0);
  });

  it.each([
    ['in the variable, beside a user in the URL', 'ana', '50%off'],
    ['with a bare %', 'ana:50%off', 'not used'],
    ['that is percent-encoded', 'ana:50%25off', ''],
  ])('takes a password %s', async (_, login, variable) => {
    const { port, ask, command } = await lab(0);
    await ask('acl', 'setuser', 'ana', 'on', '>50%off', '~*', '&*', '+@all');
    const { output, child } = command(['worker', '--redis', `redis://${login}@127.0.0.1:${port}`, '--workers', '1'], {
      env: { HELIOBENCH_REDIS_PASSWORD: variable },
    });
    await until(() => output.stderr.includes('\n') || child.exitCode !== null);
    expect(output.stderr).toMatch(/^Serving Redis at 127.0.0.1:\d+ with/);
  });

  it('a Redis that is full, or becomes full, is told in one message', async () => {
    const { run, url, ask, command, worker, fits } = await lab(300);
    const working = await worker('--plugin', './slow.mjs');
    const far = run('far', '--redis', url);
    await until(() => fits() >= 1);
    await ask('config', 'set', 'maxmemory', '1');
    const ended = await Promise.all([
      far.done,
      run('other', '--redis', url).done,
      command(['worker', '--redis', url]).done,
    ]);
    for (const { status, stderr } of ended) {
      expect([status, stderr]).toEqual([1, expect.stringMatching(/error: Redis at \S+ is full.*maxmemory.*\n$/)]);
      expect(stderr).not.toMatch(/^\s+at /m);
    }
    await until(() => /is full.*This worker waits/.test(working.output.stderr));
    await ask('config', 'set', 'maxmemory', '0');
    expect((await run('far', '--redis', url).done).status).toBe(0);
  });

  it('a wrong password and a missing Redis are told at once', async () => {
    const { run, port, redis } = await lab(0);
    const attempt = () => run('far', '--redis', `redis://:wrong-secret@127.0.0.1:${port}`).done;
    const refused = await attempt();
    redis.child.kill('SIGKILL');
    await redis.done;
    for (const ended of [refused, await attempt()]) {
      expect(ended).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/Redis at 127.0.0.1:\d+ cannot be used/),
      });
      expect(ended.stderr).not.toContain('wrong-secret');
    }
  });
});
