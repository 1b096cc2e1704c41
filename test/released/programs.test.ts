import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratch, start } from '../support/command.js';
import { ROOT } from '../support/needs.js';
import { surfaceOf } from '../support/surface.js';

// These files were made with each release. They are never regenerated.
const FIXTURES = join(ROOT, 'test/fixtures');
const RELEASES = [
  { release: '98ba283', folder: 'released', inputs: ['v1/simulated.csv'] },
  {
    release: 'a0283c1',
    folder: 'a0283c1',
    inputs: ['simulated.csv', 'stations.csv', 'plugin.mjs'].map((name) => `a0283c1/${name}`),
  },
];
const COMPILER = [
  join(ROOT, 'node_modules/typescript/bin/tsc'),
  ...'--strict --module nodenext --target es2022 --skipLibCheck'.split(' '),
];

let today = {};
beforeAll(async () => {
  today = await surfaceOf(ROOT);
});

describe.each(RELEASES)('the release $release', ({ folder, inputs }) => {
  const stored = (name) => JSON.parse(readFileSync(join(FIXTURES, folder, name), 'utf8'));

  it('has no command, flag, key, model, parameter or export that is lost today', () => {
    const lost = Object.entries(stored('surface.json')).flatMap(([kind, names]) =>
      names.filter((name) => !today[kind].includes(name)),
    );
    expect(lost).toEqual([]);
  });

  it('has a program that still passes the type checker, and prints what it printed', async () => {
    const cwd = scratch({ 'package.json': '{ "type": "module" }' });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/heliobench'), 'junction');
    for (const path of [`${folder}/program.ts`, ...inputs]) cpSync(join(FIXTURES, path), join(cwd, basename(path)));
    expect(await start(process.execPath, [...COMPILER, 'program.ts'], { cwd }).done).toMatchObject({
      status: 0,
      stdout: '',
    });
    const { stdout, stderr } = await start(process.execPath, ['program.js'], { cwd }).done;
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(stored('program-output.json'));
  });
});
