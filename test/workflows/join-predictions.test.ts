import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { dateOf, isoDate } from '../../src/data/calendar.js';
import { run } from '../../src/index.js';
import { network, onDisk } from '../support/simulated.js';

const dataset = network({ firstYear: 2019 });
/** Station, date, and the measurement plus `error`, for each day of 2020. */
const rowsWith = (error) =>
  dataset.flatMap(({ station, dates, columns }) =>
    [...dates].flatMap((date, row) =>
      date >= dateOf(2020) ? [[station.id, isoDate(date), columns.get('radiation')[row] + error]] : [],
    ),
  );
const csv = (rows, header = 'station,date,estimated') => [header, ...rows].join('\n');

async function scored(text, keys = {}, name = 'e.csv') {
  const { folder, data } = onDisk(dataset, typeof text === 'string' ? { [name]: text } : {});
  if (typeof text !== 'string') await text(join(folder, name));
  const notes = [];
  const models = [{ label: 'mine', predictions: join(folder, name) }, 'angstrom-prescott'];
  const onNote = (_, diagnostic) => diagnostic?.code.startsWith('predictions-') && notes.push(diagnostic);
  const { metrics, record } = await run({ data, models, clip: false, ...keys }, { onNote, workers: 1 });
  const all = metrics.filter(({ station }) => station === 'ALL');
  return { record, notes, all, mine: all.filter(({ model }) => model === 'mine') };
}

const biased = (mbe, more = {}) => ({ mbe: expect.closeTo(mbe, 6), rmse: expect.closeTo(mbe, 6), ...more });

describe('a file of estimates', () => {
  it('is scored on the same rows as the other models, and its faulty rows are named', async () => {
    const rows = rowsWith(1).slice(3);
    const extra = [rows[0], [...rows[1].slice(0, 2), 9], ['XX', '2020-01-01', 5], ['SIM1', '2021-01-01', 5]];
    const { all, notes, record } = await scored(csv([...rows.toReversed(), ...extra]));
    expect(all).toMatchObject([biased(1, { n: 728 }), { n: 728 }]);
    expect(notes.map(({ code, values, message }) => [code, values.count, message])).toEqual([
      ['predictions-missing', 4, expect.stringContaining('SIM1 2020-01-01')],
      ['predictions-double', 1, expect.stringContaining('SIM1 2020-01-04')],
      ['predictions-double', 1, expect.stringContaining('SIM1 2020-01-05')],
      ['predictions-unknown', 2, expect.stringContaining('XX 2020-01-01')],
    ]);
    expect(record.models[0]).toMatchObject({ origin: { sha256: expect.stringMatching(/^\w{64}$/) }, inputs: [] });
  });

  it('may have other separators, dates and units, or be a workbook', async () => {
    const european = rowsWith(1).map(([id, date, value]) =>
      [date.split('-').reverse().join('.'), id, String(value / 3.6).replace('.', ',')].join(';'),
    );
    expect((await scored(csv(european, 'Date;Station;Estimated (kWh/m2)'))).mine).toMatchObject([biased(1)]);
    const cells = [['station', 'date', 'predicted'], ...rowsWith(2)].map((row) => row.map((value) => ({ value })));
    expect((await scored((path) => writeWorkbook(cells).toFile(path), {}, 'e.xlsx')).mine).toMatchObject([biased(2)]);
  });

  it('may name its column after the model, or have one for each station', async () => {
    const rows = rowsWith(1);
    expect((await scored(csv(rows, 'station,date,xgb'))).mine).toMatchObject([biased(1)]);
    const across = rows.slice(0, 366).map(([, date, value], at) => [date, value, rows[366 + at][2]]);
    expect((await scored(csv(across, 'date,SIM1,SIM2'))).mine).toMatchObject([biased(1, { n: 732 })]);
  });

  it('counts text as a missing estimate, and is refused where every row is double', async () => {
    const { notes } = await scored(csv(rowsWith(1).with(4, ['SIM1', '2020-01-05', 'oops'])));
    expect(notes).toMatchObject([{ code: 'predictions-missing', values: { count: 1 } }]);
    await expect(scored(csv([...rowsWith(1), ...rowsWith(2)]))).rejects.toThrow(/732 double rows/);
  });

  it('gives each split its own rows', async () => {
    const split = ['a', 'b'].map((name) => ({ name, train: 2019, test: 2020 }));
    const rows = split.flatMap(({ name }, at) => rowsWith(at + 1).map((row) => [name, ...row]));
    const text = csv(rows, 'split,station,date,estimated');
    expect(await scored(text, { split })).toMatchObject({ mine: [biased(1), biased(2)], notes: [] });
    await expect(scored(text)).rejects.toThrow(/names the split a and b|names the split a, b/);
  });

  it('is averaged for a monthly run', async () => {
    expect((await scored(csv(rowsWith(1)), { resolution: 'monthly' })).mine).toMatchObject([biased(1, { n: 24 })]);
  });

  it('is doubted where it seems to be in another unit', async () => {
    const { notes } = await scored(csv(rowsWith(0).map(([id, date, value]) => [id, date, value / 3.6])));
    expect(notes).toMatchObject([{ code: 'predictions-unit', values: { ratio: expect.closeTo(1 / 3.6) } }]);
  });

  it.each([
    ['station,date,tmax\nSIM1,2020-01-01,3', 'no-estimates'],
    ['station,date,xgb,lstm\nSIM1,2020-01-01,3,4\nSIM1,2020-01-02,5,6', 'no-estimates'],
    ['date,estimated\n2020-01-01,3', 'no-station-column'],
    ['station,date,estimated\nSIM1,2020-01,3\nSIM1,2020-02,3', 'monthly-estimates'],
    ['station,date,estimated\nBAS,2020-01-01,3', 'no-known-rows'],
  ])('%j is refused', (text, code) => expect(scored(text)).rejects.toMatchObject({ diagnostic: { code } }));
});
