import { expect, it } from 'vitest';
import { fault } from '../../src/common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../../src/common/diagnostics/phrase.js';
import { OPTIONS } from '../../src/common/options/table.js';
import { offersIn, wordedForPage } from '../../src/web/controls/labels.js';
import { typedValue } from '../../src/web/controls/values.js';
import { inputsOf } from '../../src/web/state/inputs.js';
import { EMPTY } from '../../src/web/state/state.js';
import { stepsOf } from '../../src/web/state/steps.js';

it('names each remedy as its control, and leaves all other words alone', () => {
  const hint = byAudience({ command: say` Or give ${use('fresh')}.`, page: '' });
  const text = say`the header "--unit x" is unclear. Give ${use('units', 'mm', { subject: 'rain' })} or ${use('date_order', 'dmy')}.${hint}`;
  const diagnostic = fault('unclear', text, { place: { file: 'a.csv' } });
  expect(wordedForPage(diagnostic)).toBe(
    'The header "--unit x" is unclear. Give “Unit of rain: mm” or “Order of a date: Day, month, year”.',
  );
  expect(offersIn(diagnostic)).toEqual([
    { settings: [{ option: 'units', subject: 'rain', value: 'mm' }], files: ['a.csv'] },
    { settings: [{ option: 'date_order', value: 'dmy' }], files: ['a.csv'] },
  ]);
});

it('keeps the case of a name that starts a message', () => {
  expect(wordedForPage(fault('x', 'daily.csv has no dates.'))).toBe('daily.csv has no dates.');
  expect(wordedForPage(fault('x', 'linear was skipped.', { place: { model: 'linear' } }))).toBe('linear was skipped.');
});

it('offers a remedy once for all the files that it is for', () => {
  const [one, other] = ['a.csv', 'b.csv'].map((file) => use('decimal', 'comma', { file }));
  expect(offersIn(fault('x', say`${one}, ${other}`))).toMatchObject([{ files: ['a.csv', 'b.csv'] }]);
});

it('offers as one the remedies that were tried together', () => {
  const text = say`${use('sheet')}: ${use('decimal', 'comma')} ${use('date_order', 'dmy')} or ${use('skip_bad_rows')}`;
  const offers = offersIn(fault('x', text, { values: { fixSizes: [2, 1] } }));
  expect(offers.map(({ settings }) => settings.map(({ option }) => option))).toEqual([
    ['sheet'],
    ['decimal', 'date_order'],
    ['skip_bad_rows'],
  ]);
});

it('has a label for every option of every step', () => {
  const steps = stepsOf(EMPTY, { ...inputsOf(EMPTY), hasSeveralStations: true }, []);
  const options = Object.values(steps).flatMap((step) => step?.options ?? []);
  expect(options.length).toBeGreaterThan(15);
  expect(options.filter((option) => !OPTIONS[option].label)).toEqual([]);
});

it.each([
  ['utc_offset', '5,75', 5.75],
  ['utc_offset', '15', 'refused'],
  ['repeats', '2.5', 'refused'],
  ['test', ' 2019, 2020 ', ['2019', '2020']],
  ['missing', '-9,9', 'refused'],
  ['latitude', '27°42′S', -27.7],
  ['tilt', '0', 0],
  ['tilt', ' ', undefined],
])('takes %s typed as "%s"', (option, text, expected) => {
  const typed = typedValue(option, text);
  expect('fault' in typed ? 'refused' : typed.value).toEqual(expected);
});
