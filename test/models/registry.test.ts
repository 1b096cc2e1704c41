import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { modelsPage } from '../../scripts/models-page.js';
import { rowsOf } from '../../src/data/rows.js';
import { checkModel } from '../../src/models/checks.js';
import { Registry } from '../../src/models/registry.js';
import { heliobench } from '../support/command.js';
import { describeWith, ROOT, shared } from '../support/needs.js';
import { makeRecord } from '../support/records.js';

const registry = new Registry();

async function estimate(id, columns, options, definition) {
  const model = registry.get({ id, definition });
  const record = makeRecord(columns, options);
  const rows = rowsOf([{ record, rows: record.dates.map((_, row) => row) }]);
  return (await model.fit(rows.subset(new Int32Array()), {})).predict(rows)[0];
}

describe('every registered model', () => {
  it.each(registry.all().map(({ id }) => id))('%s passes the model checks', async (id) => {
    expect(await checkModel(registry.get({ id }))).toEqual([]);
  });

  it('is listed by the command and in the docs', async () => {
    const listed = JSON.parse((await heliobench(['models', '--json'])).stdout);
    expect(listed.filter(({ family }) => family === 'empirical')).toHaveLength(57);
    expect(listed[0]).toEqual({
      id: 'angstrom-prescott',
      family: 'empirical',
      inputs: ['s'],
      source: expect.any(String),
      formula: 'K = a + b*s',
      capabilities: ['formula', 'partial', 'classic'],
      takesInputs: false,
    });
    expect(readFileSync(`${ROOT}/docs/models.md`, 'utf8')).toBe(modelsPage());
  });
});

describe('the model checks', () => {
  const constant = (level) => ({ predict: (rows) => rows.column('h0').map((h0) => h0 * level), toJSON: () => level });
  const sound = {
    id: 'x',
    family: 'learner',
    source: 'test',
    inputs: ['s'],
    fit: () => constant(0.5),
    restore: constant,
  };
  let fits = 0;
  it.each([
    ['same seed', { fit: () => constant(1 / ++fits) }],
    ['"random"', { capabilities: [], fit: (_, { seed }) => constant(1 / seed) }],
    ['round trip', { restore: () => constant(0.4) }],
    ['not mutated', { fit: (rows) => rows.radiation.fill(0) && constant(0.5) }],
    ['too few rows', { fit: (rows) => constant(rows.length > 2 ? 0.5 : Number.NaN) }],
    [
      'constant inputs',
      { fit: (rows) => constant(rows.column('s').some(Boolean) || rows.length < 3 ? 0.5 : Number.NaN) },
    ],
  ])('catch a fault: %s', async (check, fault) => {
    expect(await checkModel({ ...sound, ...fault })).toEqual([
      { check: expect.stringContaining(check), reason: expect.any(String) },
    ]);
  });
});

describe("FAO-56's worked examples", () => {
  it.each([
    ['fao56-sunshine', -22.9, '2019-05-15', { sunshine: [7.1] }, 14.5, 1],
    ['fao56-sunshine', 50.8, '2019-07-06', { sunshine: [9.25] }, 22.07, 2],
    ['fao56-temperature', 45.72, '2019-07-15', { tmax: [26.6], tmin: [14.8] }, 22.3, 1],
  ])('%s at %f°', async (id, latitude, start, columns, expected, digits) => {
    expect(await estimate(id, columns, { start, geometry: 'fao56', station: { latitude, altitude: 200 } })).toBeCloseTo(
      expected,
      digits,
    );
  });
});

describeWith('shared', 'the catalogue', () => {
  it('has the ids of the reference list, and its formulas where they are written out', () => {
    const rows = [...readFileSync(shared('models.md'), 'utf8').matchAll(/^\| ([a-z][\w-]+) \| (.+?) \|/gm)].filter(
      ([, id]) => id !== 'id',
    );
    expect(rows).toHaveLength(55);
    for (const [, id, text] of rows) {
      const formula = registry.get({ id }).equation?.text;
      if (formula && id !== 'tiwari-sangeeta' && /^[KH] =/.test(text))
        expect(formula.split(';')[0], id).toBe(text.split(';')[0]);
    }
  });
});
