import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, win32 } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { localFiles, splitPattern } from '../../src/node/local-files.js';
import { loadData } from '../../src/workflows/load-data.js';

describe('paths and globs', () => {
  const onDisk = ['C:\\Data (2019)\\[raw]\\a[1].csv', '\\\\server\\share\\x {old}\\b.csv', 'in (new)\\c.csv'];
  const exists = (path) => onDisk.some((file) => `${file}\\`.startsWith(`${win32.normalize(path)}\\`));

  it.each([
    [onDisk[0], { start: onDisk[0] }],
    ['C:\\Data (2019)\\[raw]\\*.csv', { start: 'C:\\Data (2019)\\[raw]', glob: '*.csv' }],
    ['C:/Data (2019)/**\\a (1)*.csv', { start: 'C:/Data (2019)', glob: '**/a \\(1\\)*.csv' }],
    ['\\\\server\\share\\x {old}\\*.csv', { start: '\\\\server\\share\\x {old}', glob: '*.csv' }],
    ['in (new)\\?.csv', { start: 'in (new)', glob: '?.csv' }],
    ['*.csv', { start: '', glob: '*.csv' }],
  ])('on Windows, %s', (pattern, expected) => expect(splitPattern(pattern, exists, win32)).toEqual(expected));

  it('finds files in a folder whose name looks like a glob', async () => {
    const base = mkdtempSync(join(tmpdir(), 'globs-'));
    onTestFinished(() => rmSync(base, { recursive: true }));
    mkdirSync(join(base, '[raw] (1)'));
    for (const name of ['a[1].csv', 'a1.csv', 'b (2).csv']) writeFileSync(join(base, '[raw] (1)', name), '');
    const found = async (pattern) => (await localFiles(pattern, base)).map(({ name }) => basename(name));
    expect(await found('[raw] (1)/a[1].csv')).toEqual(['a[1].csv']);
    expect(await found('[raw] (1)\\a*.csv')).toEqual(['a1.csv', 'a[1].csv']);
    expect(await found(join(base, '[raw] (1)/* (2).csv'))).toEqual(['b (2).csv']);
  });
});

it('reads a .gz from the disk, also packed twice, and refuses one that is cut short', async () => {
  const baseDir = mkdtempSync(join(tmpdir(), 'packed-'));
  onTestFinished(() => rmSync(baseDir, { recursive: true }));
  const packed = gzipSync('date,tmax\n2019-03-20,9\n');
  const tmaxIn = async (bytes) => {
    writeFileSync(join(baseDir, 'a.csv.gz'), bytes);
    const { dataset } = await loadData({ findFiles: localFiles }, { files: 'a.csv.gz', latitude: 5 }, { baseDir });
    return [...dataset[0].columns.get('tmax')];
  };
  expect([await tmaxIn(packed), await tmaxIn(gzipSync(packed))]).toEqual([[9], [9]]);
  await expect(tmaxIn(packed.subarray(0, 22))).rejects.toThrow(/cut short/);
});
