import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { note } from '../../src/cli/output.js';
import { info } from '../../src/common/diagnostics/diagnostic.js';
import { COMMAND, heliobench, start } from '../support/command.js';
import { DATA_FLAGS, network, onDisk } from '../support/simulated.js';

const { folder: cwd } = onDisk(network({ stations: 1, firstYear: 2020 }));
const text = (name) => readFileSync(join(cwd, name), 'utf8');
const CONVERT = `"$0" "$1" convert ${DATA_FLAGS.join(' ')}`;
const inShell = (line) => start('sh', ['-c', line, process.execPath, COMMAND], { cwd }).done;

it('a note is printed whole when it comes from forEach', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  [info('first', 'One.'), 'Two.'].forEach(note);
  const printed = write.mock.calls.flat();
  write.mockRestore();
  expect(printed).toEqual(['One.\n', 'Two.\n']);
});

describe('--output', () => {
  it('gets what standard output would', async () => {
    const written = await heliobench(['convert', ...DATA_FLAGS, '--output', 'new/tidy.csv'], { cwd });
    expect(written).toMatchObject({ status: 0, stdout: '' });
    expect(text('new/tidy.csv')).toBe((await heliobench(['convert', ...DATA_FLAGS], { cwd })).stdout);
  });

  it('never replaces an input', async () => {
    const before = text('stations.csv');
    const { status, stderr } = await heliobench(['convert', ...DATA_FLAGS, '--output', './stations.csv'], { cwd });
    expect([status, stderr, text('stations.csv')]).toEqual([2, expect.stringMatching(/is an input/), before]);
  });
});

describe.skipIf(process.platform !== 'linux')('output that finds no room gives exit 1 and one sentence', () => {
  const NO_ROOM = { status: 1, stderr: expect.stringMatching(/^error: there is no room left[^\n]*\n$/) };

  it.each([`${CONVERT} > /dev/full`, `ulimit -f 8; ${CONVERT} > cut.csv`, 'ulimit -f 1; "$0" "$1" --help > cut.txt'])(
    '%s',
    async (line) => expect(await inShell(line)).toMatchObject(NO_ROOM),
  );

  it('and leaves the earlier file of --output whole', async () => {
    writeFileSync(join(cwd, 'old.csv'), 'old');
    expect(await inShell(`ulimit -f 8; ${CONVERT} --output old.csv`)).toMatchObject(NO_ROOM);
    expect([text('old.csv'), readdirSync(cwd).filter((name) => name.endsWith('.part'))]).toEqual(['old', []]);
  });
});

it.skipIf(process.platform !== 'linux')('--output writes into a pipe, and does not replace it', async () => {
  const { stdout } = await inShell(`mkfifo pipe; ${CONVERT} --output pipe & head -n 1 pipe; wait`);
  expect([stdout, statSync(join(cwd, 'pipe')).isFIFO()]).toEqual([expect.stringMatching(/^station,date/), true]);
});
