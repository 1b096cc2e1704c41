import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { dotChart } from '../../src/report/figures/bars.js';
import { landWithin, loadLand } from '../../src/report/figures/coastlines.js';
import { heatMap } from '../../src/report/figures/fields.js';
import { stationMap } from '../../src/report/figures/map.js';
import { scatterPlots } from '../../src/report/figures/scatter.js';
import { yearOfDays } from '../../src/report/figures/series.js';
import { taylorDiagram } from '../../src/report/figures/taylor.js';
import { PredictionSummary } from '../../src/report/prediction-summary.js';
import { date } from '../support/records.js';

const dotsIn = (svg) =>
  [...parseHTML(svg).document.querySelectorAll('g[aria-label=dot] > *')].map((node) =>
    (node.getAttribute('transform')?.match(/[\d.]+/g) ?? ['cx', 'cy'].map((name) => node.getAttribute(name))).map(
      Number,
    ),
  );
const land = await loadLand();

it('on the Taylor diagram, the distance from the measurements is the centred RMSE', () => {
  const svg = taylorDiagram([0, 0.9].map((deviation) => ({ label: 'a', colour: 'red', correlation: 0.8, deviation })));
  // The measurements come first, and each model's symbol is followed by that of its key.
  const [measured, origin, , square] = dotsIn(svg);
  const distance = ([x, y]) => Math.hypot(x - measured[0], y - measured[1]);
  expect(distance(square) / distance(origin)).toBeCloseTo(Math.sqrt(1 + 0.9 ** 2 - 2 * 0.9 * 0.8), 2);
});

it('a crowded Taylor diagram has a panel that parts its points', () => {
  const points = (gap) =>
    [0, gap].map((by) => ({ label: 'a', colour: 'red', correlation: 0.99 - by / 10, deviation: 1 - by }));
  const [[left], [right]] = dotsIn(taylorDiagram(points(0.004)))
    .slice(-2)
    .reverse();
  expect(right - left).toBeGreaterThan(300);
  expect(dotsIn(taylorDiagram(points(0.2)))).toHaveLength(5);
});

it('a heat map of thousands of stations stays small, and says how many it shows', () => {
  const ids = Array.from({ length: 3000 }, (_, at) => `S${at}`);
  const svg = heatMap(
    ['a', 'b'],
    ids,
    [0, 1].map((by) => ids.map((_, at) => by + at / 1000)),
  );
  expect(svg).toContain('177 of 3000 stations');
  expect(svg.length).toBeLessThan(50_000);
});

it('the box plots have the quantiles of the errors', () => {
  const summary = new PredictionSummary('A', () => []);
  for (const error of [3, -1, 0.5, 0.5, 7])
    summary.add({ date: 0, year: 1970, month: 1, measured: 5, estimated: 5 + error, h0: 9 });
  expect(summary.errorQuantiles([0, 0.125, 0.5, 0.95])).toEqual(
    [-1, -0.25, 0.5, 6.2].map((value) => expect.closeTo(value)),
  );
});

it('scores near 1 are spread over the axis', () => {
  const [[left], [right]] = dotsIn(
    dotChart(
      [0.981, 0.994].map((value) => ({ label: 'a', value })),
      'r',
      4,
    ),
  );
  expect(right - left).toBeGreaterThan(300);
});

it('a year of days breaks its line at a gap, and shows a lone day', () => {
  const dates = ['2019-12-31', '2020-01-01', '2020-01-02', '2020-03-01', '2020-03-02', '2020-07-01'].map(date);
  const svg = yearOfDays([{ label: 'a', colour: 'red', dates, values: [9, 1, 2, 3, 4, 5] }], 2020);
  expect(/aria-label="line".*? d="([^"]*)"/.exec(svg)[1].replace(/[^ML]/g, '')).toBe('MLMLM');
  expect(dotsIn(svg)).toHaveLength(1);
});

it.each([
  ['Brasília', -47.9, -15.8, true],
  ['the Atlantic', -30, -15.8, false],
  ['Kathmandu', 85.3, 27.7, true],
  ['the Caspian Sea', 50.5, 42, false],
  ['Chukotka, past the date line', 184, 67, true],
  ['the Bering Sea', 181, 58, false],
  ['Antarctica', 100, -80, true],
])('the map knows whether %s is land', (_, x, y, isLand) => {
  const outlines = landWithin(land, { west: x - 15, east: x + 15, south: y - 9, north: y + 9 }, 0.05);
  const crossings = outlines.flatMap((ring) =>
    ring.filter(([x1, y1], at) => {
      const [x2, y2] = ring.at(at - 1);
      return y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
    }),
  );
  expect(crossings.length % 2 === 1).toBe(isLand);
});

it('a network across the date line stays together, on its coasts, with the best models named', () => {
  const stations = [177.4, -179.9].map((longitude, at) => ({
    id: `S${at}`,
    latitude: -17,
    longitude,
    rmse: at,
    winner: { label: `model ${at}`, colour: 'red' },
  }));
  const svg = stationMap(stations, land, true);
  const [[west], [east]] = dotsIn(svg);
  expect(east).toBeGreaterThan(west);
  expect(svg).toMatch(/class="coast".*?<path d="M[^"]{300}.*model 0.*model 1/s);
});

it('an inland map has a true scale, a graticule and a locator', () => {
  const stations = [46, 47].map((latitude) => ({
    id: 'S',
    latitude,
    longitude: 8,
    rmse: latitude,
    winner: { label: 'a' },
  }));
  const svg = stationMap(stations, land, false);
  const [[, south], [, north]] = dotsIn(svg);
  const { document } = parseHTML(svg);
  const bar = Number(/h([\d.]+)/.exec(document.querySelector('.scale').getAttribute('d'))[1]);
  expect(Number(/>(\d+) km</.exec(svg)[1])).toBeCloseTo((111.2 * bar) / (south - north), 1);
  expect(document.querySelector('.locator').getAttribute('d').length).toBeGreaterThan(1000);
  expect(svg).toMatch(/x-grid.*y-grid/);
});

it('a scatter plot of many rows draws a sample, with the line and the scores of all', () => {
  const summary = new PredictionSummary('A', () => []);
  // 0 to 19 have the variance 33.25, and the added ±1 is independent of them.
  for (let row = 0; row < 20_000; row++) {
    const measured = Math.floor(row / 1000);
    summary.add({ date: 0, year: 1970, month: 1, measured, estimated: 2 + 0.5 * measured + (-1) ** row, h0: 40 });
  }
  const svg = scatterPlots([{ label: 'a', colour: 'red', summary }]);
  expect(svg.match(/h0/g)).toHaveLength(5000);
  const [r2, rmse] = [33.25 / 4 / (33.25 / 4 + 1), Math.sqrt(2.75 ** 2 + 33.25 / 4 + 1)];
  for (const text of ['1:1', 'y = 2.00 + 0.500 x', 'n = 20,000', `R² = ${r2.toFixed(3)}`, `RMSE = ${rmse.toFixed(3)}`])
    expect(svg).toContain(text);
});
