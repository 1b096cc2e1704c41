import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compare, predict, report, run } from '../../src/index.js';
import { readCsv, scratch } from '../support/command.js';
import { ROOT } from '../support/needs.js';

/** Their weights and methods have improved since. Once saved, they too keep their estimates. */
const RETRAINED = ['auto', 'blend', 'world', 'satellite-world'];
const RELEASES = [
  { release: '98ba283', folder: 'v1', places: {}, improved: [...RETRAINED, 'nu-svr', 'mlp', 'gradient-boosting'] },
  { release: 'a0283c1', folder: 'a0283c1', places: { stations: 'stations.csv' }, improved: RETRAINED },
];

describe.each(RELEASES)('what the release $release stored, from simulated data', ({ folder, places, improved }) => {
  const stored = join(ROOT, 'test/fixtures', folder);
  const data = { files: [join(stored, 'simulated.csv')], stations: places.stations && join(stored, places.stations) };

  it.each(readdirSync(join(stored, 'models')))('the model %s gives the estimates that it gave', async (name) => {
    const bytes = readFileSync(join(stored, 'models', name));
    const text = String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
    const expected = readCsv(stored, 'results/predictions.csv').filter(({ model }) => model === JSON.parse(text).label);
    const rows = await predict(join(scratch({ 'model.json': text }), 'model.json'), data);
    expect(expected.length).toBeGreaterThan(0);
    expect(rows.filter(({ date }) => date >= '2020').map(({ estimated }) => estimated)).toEqual(
      expected.map(({ estimated }) => expect.closeTo(Number(estimated), 6)),
    );
  });

  it('the experiment gives the scores that it gave', async () => {
    const out = join(scratch(), 'results');
    await run(join(stored, 'experiment.yaml'), { out, report: false, workers: 1 });
    const { splits, beyondTolerance } = await compare(join(stored, 'results'), out, { tolerance: 1e-9 });
    expect(splits[0].models.filter(({ first, second }) => !first || !second)).toEqual([]);
    expect(beyondTolerance.filter((model) => !improved.includes(model))).toEqual([]);
  });

  it('the results give a report', async () => {
    const copy = scratch();
    cpSync(join(stored, 'results'), copy, { recursive: true });
    expect(readFileSync(await report(copy), 'utf8')).toMatch(/Simulated data: no instrument/);
    expect(existsSync(join(copy, 'tables/ranking.tex'))).toBe(true);
  });
});
