import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { run } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { isExperimentFile } from '../../src/workflows/experiment-file.js';
import { scratch } from '../support/command.js';
import { dataOf, network } from '../support/simulated.js';

const data = dataOf(...network({ stations: 1, firstYear: 2019 }));

async function runOf(...models) {
  const told = new Map();
  const onNote = (_, { code, values }) => told.set(code, values.models);
  return { ...(await run({ data, models }, { onNote, workers: 1 })), told };
}

it('one parameter turns tuning off, which is said, and "tune: default" searches the others', async () => {
  const params = { weights: 'distance' };
  const { record, told } = await runOf(
    { model: 'knn', label: 'off', params },
    { model: 'knn', label: 'on', params, tune: 'default' },
  );
  expect(told.get('tuning-off')).toEqual(['off']);
  expect(record.models.map(({ tuning }) => tuning)).toEqual(['off', 'default']);
  const [off, on] = record.fits;
  expect([off.search, on.params.weights, Object.keys(on.search.tried)]).toEqual([undefined, 'distance', ['k']]);
  expect(on.search.tried.k).toContain(on.params.k);
});

it('says nothing of tuning where every searched parameter is given', async () => {
  expect((await runOf({ model: 'knn', params: { k: 5, weights: 'distance' } })).told.has('tuning-off')).toBe(false);
});

it('says where giving inputs changed the target', async () => {
  const inputs = ['s', 'h0'];
  const { record, told } = await runOf(
    { model: 'linear', inputs },
    { model: 'linear', label: 'told', inputs, target: 'radiation' },
  );
  expect(told.get('target-follows-inputs')).toEqual(['linear']);
  expect(record.models.map(({ target, defaultTarget }) => [target, defaultTarget])).toEqual([
    ['radiation', 'clearness'],
    ['radiation', undefined],
  ]);
});

it('a fault names its key as data', async () => {
  await expect(run({ data, split: { test: 'last' } })).rejects.toMatchObject({
    diagnostic: { code: 'bad-years', place: { key: ['split', 'test'] } },
  });
});

describe('a JSON file is an experiment by its content', () => {
  it.each([
    ['{ "data": { "files": ["a.csv"] } }', true],
    ['{ "models": ["linear"] }', true],
    ['{ "data": { "files": ["a.csv"], } ', true],
    ['[{ "date": "2020-01-01", "radiation": 3 }]', false],
    ['{ "name": "Basel", "data": [{ "date": "2020-01-01", "radiation": 3 }] }', false],
    ['{ "data": { "time": ["2020-01-01"], "radiation": [3] } }', false],
  ])('%s: %s', async (text, expected) => {
    expect(await isExperimentFile(nodePlatform, join(scratch({ 'a.json': text }), 'a.json'))).toBe(expected);
  });
});
