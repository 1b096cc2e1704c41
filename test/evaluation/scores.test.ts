import { expect, it } from 'vitest';
import { Scorer, scoreRows } from '../../src/evaluation/metrics.js';
import { rankModels } from '../../src/evaluation/ranking.js';
import { meanOverRepeats, spreadOverRepeats } from '../../src/evaluation/repeats.js';
import { findScore, SCORES, withPluginScores } from '../../src/evaluation/scores.js';

const of = (...values) => Float64Array.from(values);
const median = {
  ...{ id: 'median', name: 'Median', direction: 'higher' },
  compute: (_, estimated) => estimated.sort()[estimated.length >> 1],
};

it('docs/scores.md follows from the list; "npx vitest run -u test/evaluation/scores" renews it', async () => {
  const better = { lower: 'lower', higher: 'higher', zero: 'nearer to 0' };
  const rows = SCORES.map(({ id, name, description, source, unit = '', definition = '', direction }) => [
    ...[`\`${id}\``, `${name}: ${description}${source ? ` (${source})` : ''}`, unit],
    ...[definition.replaceAll('|', '\\|'), better[direction]],
  ]);
  const page = [
    '# The scores\n',
    'Here e is the estimated value minus the measured value, and m is the mean of the measured values. An undefined score is empty.',
    '[The results folder and the report](results.md#scores) explains the ranking, and how to add a score.\n',
    '| Column | Score | Unit | Definition | Better |\n|---|---|---|---|---|',
    ...rows.map((cells) => `| ${cells.join(' | ')} |`),
  ];
  await expect(`${page.join('\n')}\n`).toMatchFileSnapshot('../../docs/scores.md');
});

it("parts are scored as all rows together, also by a plugin's score, which cannot change them", () => {
  const [measured, estimated] = [of(2, 4, 6, 1, 7), of(9, 3, 8, 2, 1)];
  const whole = scoreRows(measured, estimated, [median]);
  const scorer = new Scorer(4, [median]);
  for (const range of [[0, 2], [2]]) scorer.add(measured.subarray(...range), estimated.subarray(...range));
  for (const [id, value] of Object.entries(scorer.scores())) expect(value, id).toBeCloseTo(whole[id], 12);
  expect([whole.median, estimated]).toEqual([3, of(9, 3, 8, 2, 1)]);
});

it("ranks by a plugin's score in its direction, with an undefined one last", () => {
  const rows = [null, 1, 2].map((value) => ({ model: `m${value}`, split: 's', station: 'ALL', median: value }));
  expect(rankModels(rows, 's', 'median', [median]).ranked.map(({ model }) => model)).toEqual(['m2', 'm1', 'mnull']);
  expect(() => findScore('mediam', [median])).toThrow('Did you mean "median"?');
});

it.each([
  [{ id: 'rmse' }, 'already in use'],
  [{ id: 'station' }, 'already in use'],
  [{ id: '../x' }, 'needs an "id"'],
  [{ direction: 'min' }, '"lower", "higher" or "zero"'],
  [{ compute: undefined }, 'needs a function'],
  [{ unit: 3 }, 'needs text'],
])('refuses a score with %o', (change, message) => {
  expect(() => withPluginScores([], [{ ...median, ...change }])).toThrow(message);
});

it('names a score that fails', () => {
  expect(() => scoreRows(of(1), of(1), [{ ...median, compute: () => 'x' }])).toThrow('the score "median" failed');
});

it('a repeated model has the mean of each score, and the others keep theirs', () => {
  const row = (model, rmse, r) => ({ model, split: 's', station: 'ALL', n: 9, rmse, r });
  const repeats = [row('elm', 1, 0.5), row('elm', 2, null), row('elm', 6, 0.5)];
  expect(meanOverRepeats([repeats[0], row('a', 2, 1)], repeats)).toEqual([row('elm', 3, null), row('a', 2, 1)]);
  expect(spreadOverRepeats(repeats, 'rmse')).toBeCloseTo(Math.sqrt(7), 12);
});
