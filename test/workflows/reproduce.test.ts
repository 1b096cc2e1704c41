import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startMirror } from '../../scripts/mirror.js';
import { BENCHMARKS } from '../../src/workflows/reproduce.js';
import { heliobench, scratch } from '../support/command.js';
import { mockService } from '../support/mock-service.js';
import { describeWith, shared } from '../support/needs.js';

const SHORT = ['limbu-2023-biratnagar', 'das-2014-kathmandu', 'joshi-2021-lumle', 'bolat-sahin-turkey'];
const LONG = Object.keys(BENCHMARKS).filter((name) => !SHORT.includes(name));

it('lists the benchmarks with their size and time, and suggests a name', async () => {
  const { stdout } = await heliobench(['reproduce']);
  for (const name of Object.keys(BENCHMARKS)) expect(stdout).toMatch(new RegExp(`^${name} .* \\d+ MB +\\d+ s$`, 'm'));
  expect(await heliobench(['reproduce', 'empirical-vs-ml-us'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "empirical-vs-ml-usa"?'),
  });
});

function useMirror() {
  const used = { address: '', stop() {} };
  beforeAll(async () => void Object.assign(used, await startMirror(shared())));
  afterAll(() => used.stop());
  return used;
}

async function reproduce(name, address, ...flags) {
  const cwd = scratch();
  return {
    cwd,
    ...(await heliobench(['reproduce', name, '--address', address, '--cache', 'cache', ...flags], { cwd })),
  };
}

/** Where this fails after a deliberate change, `npm run make -- results` stores the scores anew. */
async function expectFreshScores(name, { address }) {
  const { status, stdout, stderr, cwd } = await reproduce(name, address, '--tolerance', '0.00001');
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toContain('The data has not changed');
  expect(existsSync(join(cwd, `results-${name}/report.html`))).toBe(true);
  return JSON.parse(readFileSync(join(cwd, `results-${name}/run.json`), 'utf8'));
}

describeWith(['shared', 'python3'], 'the short benchmarks, through the mirror', () => {
  const mirror = useMirror();

  it.each(SHORT)('%s gives its stored scores', async (name) => void (await expectFreshScores(name, mirror)));

  it('tells which models differ, and that a provider has revised a file', async () => {
    const { address } = await mockService(async ({ url }) => {
      const response = await fetch(mirror.address + url.pathname);
      const bytes = Buffer.from(await response.arrayBuffer());
      const lower = (_, start, radiation) => `${start}${(0.8 * radiation).toFixed(1)}`;
      return [
        response.status,
        url.pathname.startsWith('/lug/') ? String(bytes).replace(/(\.2015 00:00;)([\d.]+)/g, lower) : bytes,
      ];
    });
    const { status, stdout } = await reproduce(SHORT[0], address);
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /more than 2%: .*angstrom-prescott.*\nThe data has changed since our run, in MeteoSwiss\/lug\/[^,]*csv\./,
    );
  });

  it('takes files from --data-dir, and then asks no service', async () => {
    const { address, requests } = await mockService(() => undefined);
    const { status, stdout } = await reproduce(SHORT[0], address, '--data-dir', shared('data/tidy'));
    expect([status, requests]).toEqual([0, []]);
    expect(stdout).toContain('The data came from your files');
  });
});

describeWith(['shared', 'python3', 'time'], 'the long benchmarks, through the mirror', () => {
  const mirror = useMirror();

  it.each(LONG)(
    '%s gives its stored scores, and no model has seen its test years',
    async (name) => {
      const { problems, models } = await expectFreshScores(name, mirror);
      expect(problems.filter(({ kind }) => kind !== 'skipped')).toEqual([]);
      expect(models.filter(({ seenInPretraining }) => seenInPretraining)).toEqual([]);
    },
    900_000,
  );
});
