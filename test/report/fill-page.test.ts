import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { info } from '../../src/common/diagnostics/diagnostic.js';
import { dateOf, PLACEHOLDER_YEAR } from '../../src/data/calendar.js';
import { fillPage } from '../../src/report/fill-page.js';

/** A made-up station whose first year was measured. */
function station(id, days = 730) {
  const dates = Int32Array.from({ length: days }, (_, row) => dateOf(2001) + row);
  const radiation = Float64Array.from(dates, (_, row) => 18 + 8 * Math.sin(row / 58) + 4 * Math.sin(row * row));
  const bound = (by) => radiation.map((value, row) => (row < 365 ? Number.NaN : value + by));
  const resource = { mean: 18, lower: 14.4, upper: 21.6, filledShare: 0.5 };
  return {
    ...{ station: { id, name: id, latitude: 10 }, dates, radiation, lower: bound(-3), upper: bound(3) },
    sources: Array.from(dates, (_, row) => (row < 365 ? 'measured' : 'auto')),
    models: [
      {
        label: 'auto',
        inputs: ['tmax', 'tmin'],
        rows: 300,
        validation: { rows: 90, rmse: 2.5, mbe: -0.1, on: 'held-out months' },
      },
      { label: 'world', inputs: [], rows: 65 },
    ],
    months: Array.from({ length: 12 }, (_, at) => ({ ...resource, month: at + 1 })),
    years: [{ ...resource, year: 2002 }],
    annual: resource,
  };
}

const pageOf = (stations, rest) =>
  fillPage({
    resolution: 'daily',
    level: 0.9,
    simulated: true,
    credits: [],
    diagnostics: [info('note', '<i>note')],
    stations,
    ...rest,
  });
const rowsOf = (html, id) =>
  [...parseHTML(html).document.querySelectorAll(`#table-${id} tbody tr`)].map((row) =>
    [...row.children].map((cell) => cell.textContent),
  );

it('shows the series, the validated errors, and the resource in MJ and kWh with intervals', () => {
  const html = pageOf([station('<b>A')]);
  expect(html).toContain(
    '18.00 MJ/m²/day (90% interval 14.40 to 21.60 MJ/m²/day), or 5.00 kWh/m²/day (90% interval 4.00 to 6.00',
  );
  expect(html).toMatch(
    /Simulated data.*measured for 365 days and filled for 365 days.*figure-record-1.*The days of 2002/s,
  );
  expect(rowsOf(html, 'models-1')).toEqual([
    ['auto', 'tmax and tmin', '300', '2.500', '-0.100', 'held-out months (90 days)'],
    ['world', 'date and position only', '65', '', '', 'not validated at this station'],
  ]);
  expect(rowsOf(html, 'months-1')[0]).toEqual(['Jan', '18.00', '14.40', '21.60', '5.00', '4.00', '6.00', '50']);
  expect(rowsOf(html, 'years-1')[0].slice(7, 13)).toEqual(['6570', '5256', '7884', '1825', '1460', '2190']);
  expect(html.split('<script>')[0]).not.toMatch(/<b>A|<i>note|NaN|undefined/);
});

it('says that nothing has tested the estimates of a station without measurements', () => {
  const measured = station('A');
  const unmeasured = { ...station('B'), sources: measured.sources.map(() => 'world'), models: [measured.models[1]] };
  expect(pageOf([measured, unmeasured])).toContain('At B, the estimates could not be compared with measurements.');
  expect(pageOf([unmeasured])).toMatch(/no radiation was measured\. It was filled for 730 days.*record: filled days/s);
});

it('gives no interval for a month that was measured throughout', () => {
  const months = [{ month: 1, mean: 18, lower: 18, upper: 18, filledShare: 0 }];
  expect(rowsOf(pageOf([{ ...station('A'), months }]), 'months-1')[0]).toEqual([
    'Jan',
    '18.00',
    '',
    '',
    '5.00',
    '',
    '',
    '0',
  ]);
});

it('stays small for a network, and lists every station', () => {
  const html = pageOf(Array.from({ length: 700 }, (_, at) => station(`S${at}`, at < 12 ? 11_000 : 40)));
  expect(rowsOf(html, 'stations')).toHaveLength(700);
  expect(html.length).toBeLessThan(2e6);
});

it('copes with a station that has no values, and with months that have no year', () => {
  const empty = { ...station('A', 0), models: [], months: [], years: [], annual: undefined };
  expect(pageOf([empty])).toContain('No annual mean is given for A');
  const dates = Int32Array.from({ length: 12 }, (_, at) => dateOf(PLACEHOLDER_YEAR, at + 1));
  const years = [{ mean: 18, filledShare: 1, year: PLACEHOLDER_YEAR }];
  const html = pageOf([{ ...station('A', 12), dates, years }], { resolution: 'monthly' });
  expect(rowsOf(html, 'years-1')[0].slice(0, 3)).toEqual(['average year', '18.00', '']);
  expect(html.replace(/<[^>]*>/g, '')).not.toContain(String(PLACEHOLDER_YEAR));
});
