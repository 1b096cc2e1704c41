import { expect, it, vi } from 'vitest';
import { fault, notifier, retold, warning } from '../../src/common/diagnostics/diagnostic.js';
import { byAudience, joined, partsFor, say, use, worded } from '../../src/common/diagnostics/phrase.js';
import { diagnosticOf, InputError } from '../../src/common/errors.js';

it.each([
  [use('date_order', 'dmy'), '--date-order dmy', '"data.date_order: dmy"'],
  [use('latitude'), '--latitude', '"data.latitude"'],
  [use('skip_bad_rows'), '--skip-bad-rows', '"data.skip_bad_rows: true"'],
  [use('qc'), '--no-qc', '"qc: false"'],
  [use('units', undefined, { subject: 'rain' }), '--unit rain=…', '"data.units: { rain: … }"'],
  [use('columns', 'Max T', { subject: 'tmax' }), '--column "tmax=Max T"', '"data.columns: { tmax: Max T }"'],
  [use('sheet', "$HOME's"), "--sheet '$HOME'\\''s'", '"data.sheet: $HOME\'s"'],
  [use('fresh'), '--fresh', '--fresh'],
  [use('simulated'), '"data.simulated: true"', '"data.simulated: true"'],
])('words remedy %# as a flag and as a key', (remedy, flag, key) => {
  expect([worded(remedy), worded(remedy, 'experiment')]).toEqual([flag, key]);
});

it('keeps remedies, place and values through nesting and through JSON', () => {
  const advice = byAudience({ command: say`Give ${use('latitude', 5)}.`, page: say`Type the ${use('altitude')}.` });
  const inner = fault('no-site', joined(['It has no site.', advice]), { place: { station: 'A' }, values: { n: 1 } });
  const error = new InputError(retold(inner, say`a.csv: ${inner}`, { file: 'a.csv' }));
  const data = JSON.parse(JSON.stringify(diagnosticOf(error)));
  expect(error.message).toBe('a.csv: It has no site. Give --latitude 5.');
  expect(data).toMatchObject({
    code: 'no-site',
    place: { file: 'a.csv', station: 'A' },
    values: { n: 1 },
    remedies: [{ option: 'latitude', value: 5 }],
  });
  expect(partsFor(data.parts, 'page').filter((part) => typeof part !== 'string')).toEqual([{ option: 'altitude' }]);
});

it("takes no remedy from a user's text that looks like a flag", () => {
  expect(warning('odd', say`The header is ${'--latitude 5'}.`).remedies).toEqual([]);
});

it('gives onNote the sentence and the data, but the console only the sentence', () => {
  const note = warning('odd', 'It is odd.');
  const heard = vi.fn();
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  notifier(heard)(note);
  notifier(console.error)(note);
  expect([heard.mock.calls, printed.mock.calls]).toEqual([[['It is odd.', note]], [['It is odd.']]]);
  printed.mockRestore();
});
