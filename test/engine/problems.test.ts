import { expect, it } from 'vitest';
import { cautionNotes } from '../../src/engine/problems.js';
import { run } from '../../src/index.js';
import { cautionAt } from '../../src/models/cautions.js';
import { heliobench } from '../support/command.js';
import { DATA_FLAGS, dataOf, network, onDisk, without } from '../support/simulated.js';

const ended = (station, code) => ({
  place: { station },
  outcome: { status: 'done', cautions: cautionAt(code, [station]) },
});

it('says once what many fits say of their own stations, and keeps a rare caution after them', () => {
  const fits = Array.from({ length: 300 }, (_, at) => ended(`S${at}`, 'seen-in-pretraining'));
  const notes = cautionNotes([...fits, ended('Z', 'unfamiliar-climate')]);
  expect(notes.map(({ code, values }) => [code, values.stations.length])).toEqual([
    ['seen-in-pretraining', 300],
    ['unfamiliar-climate', 1],
  ]);
});

it('a named model that is not ranked gets a warning with the reason', async () => {
  const told = [];
  const models = ['hargreaves', { label: 'mine', formula: 'K = a + b*pressure' }];
  await run({ data: dataOf(...network()), models }, { onNote: (_, diagnostic) => told.push(diagnostic) });
  expect(told.filter(({ code }) => code === 'model-not-ranked')).toMatchObject([
    { severity: 'warning', place: { model: 'mine' }, values: { reasons: ['no pressure'] } },
  ]);
});

it('the command names such a model right below the ranking', async () => {
  const { folder: cwd } = onDisk(network().map((record) => without(record, 'cloud')));
  const { stdout, status } = await heliobench(['run', ...DATA_FLAGS, '--no-report', '--models', 'hargreaves,black'], {
    cwd,
  });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/1 +hargreaves.*\n\nblack is not ranked: no cloud\./)]);
});
