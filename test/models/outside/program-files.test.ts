import { expect, it } from 'vitest';
import { monthlyMeans } from '../../../src/data/monthly.js';
import { rowsOf } from '../../../src/data/rows.js';
import { distinctDates, readEstimates, rowsCsv } from '../../../src/models/outside/program-files.js';
import { parseCsv } from '../../support/command.js';
import { network } from '../../support/simulated.js';

const [record] = network({ stations: 1, firstYear: 2020 });
const rowsAt = (id, own = record, rows = [0, 1]) =>
  rowsOf([{ record: { ...own, station: { ...own.station, id } }, rows: Int32Array.from(rows) }]);
const read = (lines, rows = rowsAt('05906')) => [...readEstimates(`station,date,estimated\n${lines}`, rows)];

it('names the inputs as settings.json does, and keeps every digit', () => {
  const [rows, inputs] = [rowsAt('a, "b"'), ['-dt', 'max(s, 0.1)']];
  const [first] = parseCsv([...rowsCsv(rows, inputs)].join(''));
  const values = Object.fromEntries(inputs.map((input) => [input, String(rows.column(input)[0])]));
  expect(first).toEqual({ station: 'a, "b"', date: '2020-01-01', ...values });
});

it('reads what pandas and R write', () => {
  expect(read('5906,2020-01-02 00:00:00,2e0\r\n5906.0,2020-01-01,1\r\n')).toEqual([1, 2]);
  expect(read('A,2020-02-01,2\nA,2020-01,1', rowsAt('A', monthlyMeans(record)))).toEqual([1, 2]);
  const text = '\ufeff"","date","station","estimated"\n"1","2020-01-01","a,""b",1\n"2","2020-01-02","a,""b",2';
  expect([...readEstimates(text, rowsAt('a,"b'))]).toEqual([1, 2]);
});

it.each([
  ['', /left out 1 row of the 2 .*05906 2020-01-02/],
  ['05906,2020-01-02,', /"" for 05906 2020-01-02/],
  ['05906,2020-01-02,NaN', /"NaN" for 05906 2020-01-02/],
  ['05906,2020-01-02,2\n05906,2020-01-02,2', /1 row twice/],
  ['05906,2020-01-02,2\nX,2020-01-02,2', /1 row that test.csv does not have \(X 2020-01-02\)/],
])('refuses a second row %j', (lines, reason) => {
  expect(() => read(`05906,2020-01-01,1\n${lines}`)).toThrow(reason);
});

it('gives each repeated row a date of its own, after the real ones', () => {
  const rows = rowsAt('A', record, [0, 0, 1, 0]);
  expect([...distinctDates(rows)].map((date) => date - rows.dates[0])).toEqual([0, 2, 1, 3]);
});
