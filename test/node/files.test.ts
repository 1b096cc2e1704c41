import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { createNodePlatform } from '../../src/node/platform.js';
import { scratch } from '../support/command.js';

const locked = vi.hoisted(() => new Set());
// On Windows, a file that is open in Excel can be neither moved nor replaced.
vi.mock('node:fs', async (original) => {
  const real = await original();
  const renameSync = (from, to) => {
    if (locked.has(from) || locked.has(to)) throw Object.assign(new Error('busy'), { code: 'EBUSY' });
    real.renameSync(from, to);
  };
  return { ...real, renameSync };
});

const contents = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder, { recursive: true })
      .filter((name) => !name.startsWith('.') && fs.statSync(join(folder, name)).isFile())
      .map((name) => [name.replaceAll('\\', '/'), fs.readFileSync(join(folder, name), 'utf8')]),
  );

function publish(path, files, platform = createNodePlatform()) {
  const notes = [];
  const folder = platform.openResultsFolder(path, (note) => notes.push(note));
  try {
    for (const [name, text] of Object.entries(files)) folder.append(name, text);
    folder.publish();
  } finally {
    folder.close();
  }
  return notes;
}

const RUN = { 'metrics.csv': 'm1', 'stations.csv': 's1', 'repeats.csv': 'r1', 'run.json': '1' };
const REPORT = { 'report.html': 'h1', 'report.docx': 'd1', 'tables/scores.csv': 't1' };
const NEXT_RUN = { 'metrics.csv': 'm2', 'stations.csv': 's2', 'run.json': '2' };

function results() {
  const folder = scratch();
  for (const files of [RUN, REPORT]) publish(folder, files);
  return folder;
}

describe('a file that a verb has read', () => {
  it('is not replaced under any of its names, but another verb may replace it', async () => {
    const folder = scratch({ 'data/a.csv': 'a', 'model.json': 'm' });
    fs.symlinkSync(join(folder, 'data'), join(folder, 'link'), 'junction');
    const platform = createNodePlatform();
    await platform.findFiles('data/*.csv', folder);
    platform.readFile(join(folder, 'model.json'), 10);
    for (const name of ['data/a.csv', 'link/a.csv', 'data/../model.json'])
      expect(() => platform.writeFile(`${folder}/${name}`, 'lost')).toThrow(/is an input/);
    const other = createNodePlatform();
    expect([...other.peek(join(folder, 'model.json'), 10)]).toEqual([109]);
    other.writeFile(join(folder, 'model.json'), 'new');
    expect(contents(folder)).toMatchObject({ 'data/a.csv': 'a', 'model.json': 'new' });
  });

  it.each(['stations.csv', 'tables/scores.csv'])(
    'is neither replaced nor removed as %s of the results',
    async (name) => {
      const [folder, platform] = [results(), createNodePlatform()];
      await platform.findFiles(name, folder);
      expect(() => publish(folder, NEXT_RUN, platform)).toThrow(/is an input/);
      expect(contents(folder)).toEqual({ ...RUN, ...REPORT });
    },
  );
});

describe('a results folder', () => {
  it("loses the whole last run to a new one, also as a copy with new times, and keeps the user's files", () => {
    const folder = results();
    for (const name of Object.keys(contents(folder))) fs.utimesSync(join(folder, name), 1e9, 1e9);
    fs.writeFileSync(join(folder, 'notes.txt'), 'mine');
    expect(publish(folder, NEXT_RUN)).toEqual([]);
    expect(contents(folder)).toEqual({ ...NEXT_RUN, 'notes.txt': 'mine' });
  });

  it('keeps each edited file under a name of its own, and says so', () => {
    const folder = results();
    const edit = (text) => {
      fs.writeFileSync(join(folder, 'report.docx'), text);
      fs.utimesSync(join(folder, 'report.docx'), 2e9, 2e9);
    };
    edit('e1');
    expect(publish(folder, { 'report.docx': 'd2' })).toMatchObject([{ values: { keptAs: ['report-edited.docx'] } }]);
    edit('e2');
    publish(folder, { 'report.html': 'h3' });
    const kept = { 'report-edited.docx': 'e1', 'report-edited-2.docx': 'e2' };
    expect(contents(folder)).toEqual({ ...RUN, 'report.html': 'h3', ...kept });
  });

  it('of an earlier release is judged by the times of its files', () => {
    const folder = scratch({ ...RUN, ...REPORT, '.heliobench/report-files': Object.keys(REPORT).join('\n') });
    fs.utimesSync(join(folder, 'tables/scores.csv'), 4e9, 4e9);
    publish(folder, { 'report.html': 'h2', 'tables/scores.csv': 't2' });
    const tables = { 'tables/scores.csv': 't2', 'tables/scores-edited.csv': 't1' };
    expect(contents(folder)).toEqual({ ...RUN, 'report.html': 'h2', 'report.docx': 'd1', ...tables });
  });

  it.each(Object.keys({ ...RUN, ...REPORT }))('stays whole where %s is locked', (name) => {
    const folder = results();
    fs.writeFileSync(join(folder, 'metrics.csv'), 'edited');
    const before = contents(folder);
    locked.add(join(folder, name));
    expect(() => publish(folder, NEXT_RUN)).toThrow(`${join(folder, name)} cannot be written`);
    expect(contents(folder)).toEqual(before);
    locked.clear();
    publish(folder, NEXT_RUN);
    expect(contents(folder)).toEqual({ ...NEXT_RUN, 'metrics-edited.csv': 'edited' });
  });
});
