import * as Plot from '@observablehq/plot';
import { rounded } from '../../common/wording.js';
import { quantile } from '../../evaluation/quantile.js';
import { UNIT } from '../labels.js';
import { AXIS, CHARACTER, draw, INK, marginFor, nameAxis, ramp, shortened, WIDTH } from './plot.js';

const MOST_VALUES_UNCLAMPED = 150;
/** More would be narrower than two pixels. */
const MOST_COLUMNS = 180;

type ErrorScale = Plot.ScaleOptions & { domain: [number, number] };

/** Among many values, a few very large ones would take all the colours, so the scale then ends at the 97th percentile. */
export function errorScale(values: readonly number[]): ErrorScale {
  const clamp = values.length > MOST_VALUES_UNCLAMPED;
  const [low, high] = [quantile(values, 0), quantile(values, clamp ? 0.97 : 1)];
  return { type: 'linear', scheme: 'cividis', clamp, domain: [low, Math.max(high, low + 0.01)] };
}

function errorCells(
  errors: readonly (readonly number[])[],
  hasText: boolean,
): { color: ErrorScale; marks: Plot.Markish[] } {
  const cells = errors
    .flatMap((row, y) => row.map((value, x) => ({ x, y, value })))
    .filter(({ value }) => Number.isFinite(value));
  const color = errorScale(cells.map(({ value }) => value));
  const isDark = (value: number): boolean => value < (color.domain[0] + color.domain[1]) / 2;
  const texts = [true, false].map((dark) =>
    Plot.text(
      cells.filter(({ value }) => isDark(value) === dark),
      { x: 'x', y: 'y', text: ({ value }) => rounded(value, 2), fontSize: 10, fill: dark ? '#fff' : INK },
    ),
  );
  const boxes = Plot.cell(cells, { x: 'x', y: 'y', fill: 'value', shapeRendering: 'crispEdges' });
  return { color, marks: hasText ? [boxes, ...texts] : [boxes] };
}

/** `allErrors[model][station]`, NaN where a model is missing. Of many stations, some are drawn at even steps. */
export function heatMap(
  models: readonly string[],
  allStations: readonly string[],
  allErrors: readonly (readonly number[])[],
): string {
  const step = Math.ceil(allStations.length / MOST_COLUMNS);
  const isDrawn = (_: unknown, at: number): boolean => at % step === 0;
  const [stations, errors] = [allStations.filter(isDrawn), allErrors.map((row) => row.filter(isDrawn))];
  const marginLeft = marginFor(models);
  const cellWidth = (WIDTH - marginLeft - 12) / stations.length;
  const { color, marks } = errorCells(errors, cellWidth >= 27);
  const top = ramp(`RMSE (${UNIT})`, color);
  const isNamed = cellWidth >= 12;
  const marginBottom = isNamed ? 30 + CHARACTER * Math.max(...stations.map((id) => shortened(id, 14).length)) : 26;
  const label = isNamed
    ? 'Station'
    : `${stations.length}${step > 1 ? ` of ${allStations.length}` : ''} stations, by the RMSE of the first model`;
  return draw({
    height: top.height + 10 + 24 * models.length + marginBottom,
    marginTop: top.height + 10,
    marginLeft,
    marginRight: 12,
    marginBottom,
    x: {
      ...nameAxis(stations),
      ...AXIS,
      label,
      padding: 0,
      round: false,
      ...(isNamed ? { tickRotate: -90, tickFormat: (at: number) => shortened(stations[at], 14) } : { ticks: [] }),
    },
    y: { ...nameAxis(models), padding: 0.05 },
    color,
    marks,
    keys: top.marks,
  }).svg;
}

/** A few columns with their names on top, and every value written in. `errors[row][column]` is NaN for an empty cell. */
export function labelledGrid(
  rows: readonly string[],
  columns: readonly string[],
  errors: readonly (readonly number[])[],
): string {
  const marginLeft = marginFor(rows);
  const width = Math.max(WIDTH, marginLeft + 12 + 92 * columns.length);
  const names = columns.map((name) =>
    shortened(name, 40)
      .replace(/(.{1,12}(?:[ ,+-]+|$)|.{12})/gu, '$1\n')
      .trim(),
  );
  const { color, marks } = errorCells(errors, true);
  const top = ramp(`RMSE (${UNIT})`, color);
  const marginTop = top.height + 16 + 13 * Math.max(...names.map((name) => name.split('\n').length));
  return draw({
    width,
    height: marginTop + 24 * rows.length + 8,
    marginTop,
    marginLeft,
    marginRight: 12,
    marginBottom: 8,
    x: { ...nameAxis(columns), axis: 'top', padding: 0.03, tickFormat: (at: number) => names[at] },
    y: { ...nameAxis(rows), padding: 0.05 },
    color,
    marks,
    keys: top.marks,
  }).svg;
}
