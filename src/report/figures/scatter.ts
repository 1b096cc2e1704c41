import * as Plot from '@observablehq/plot';
import { rounded } from '../../common/wording.js';
import { UNIT } from '../labels.js';
import type { PredictionSummary } from '../prediction-summary.js';
import { AXIS, draw, type Extra, HALF, INK, type Key, pathOf, shortened, textAt, tiled } from './plot.js';

export interface ScatterPanel extends Key {
  readonly summary: PredictionSummary;
}

/** One path is light and has one opacity. Several of them get darker where points crowd. */
const LAYERS = 6;
const [LEFT, TOP, RIGHT, BOTTOM] = [52, 24, 14, 44];

function pointLayers({ summary: { points }, colour }: ScatterPanel, plot: Plot.Plot): Extra[] {
  const [x, y] = [plot.scale('x'), plot.scale('y')];
  const [size, opacity] = points.length > 1000 ? [2.3, 0.5] : points.length > 100 ? [3.2, 0.6] : [6, 0.85];
  const dots = points.map(([a, b]) => `M${x?.apply(a).toFixed(1)} ${y?.apply(b).toFixed(1)}h0`);
  const style = {
    stroke: colour,
    'stroke-width': size,
    'stroke-opacity': opacity,
    'stroke-linecap': 'round',
    class: 'points',
  };
  return Array.from({ length: Math.min(LAYERS, dots.length) }, (_, layer) =>
    pathOf(dots.filter((__, at) => at % LAYERS === layer).join(''), style),
  );
}

function linesAndScores(
  { summary: { total } }: ScatterPanel,
  plot: Plot.Plot,
  [low, high]: readonly number[],
  side: number,
): Extra[] {
  const { intercept, slope, r2 } = total.regression();
  const pixel = (a: number, b: number): string => `${plot.scale('x')?.apply(a)},${plot.scale('y')?.apply(b)}`;
  // The fitted line ends where it leaves the axes.
  const ends = [low, high].map((edge) => Math.min(high, Math.max(low, slope > 0 ? (edge - intercept) / slope : edge)));
  const lines = [
    { d: `M${pixel(low, low)}L${pixel(high, high)}`, text: '1:1', dash: '5 4' },
    ...(Number.isFinite(slope)
      ? [
          {
            d: `M${ends.map((x) => pixel(x, intercept + slope * x)).join('L')}`,
            text: `y = ${rounded(intercept, 2)} ${slope < 0 ? '−' : '+'} ${rounded(Math.abs(slope), 3)} x`,
            dash: undefined,
          },
        ]
      : []),
  ];
  const scores = [
    `n = ${total.rows.toLocaleString('en')}`,
    ...(Number.isFinite(r2) ? [`R² = ${rounded(r2, 3)}`] : []),
    `RMSE = ${rounded(total.rmse, 3)}`,
  ];
  return [
    ...lines.flatMap(({ d, text, dash }, at) => {
      const [stroke, x, y] = [
        { stroke: INK, 'stroke-width': 1.1, 'stroke-dasharray': dash },
        side - RIGHT - 4,
        side - BOTTOM - 28 + 16 * at,
      ];
      return [
        pathOf(d, stroke),
        pathOf(`M${x},${y}h-19`, stroke),
        textAt(text, x - 24, y + 4, { 'font-size': 12, 'text-anchor': 'end' }),
      ];
    }),
    ...scores.map((text, at) => textAt(text, LEFT + 8, TOP + 16 + 15 * at, { 'font-size': 12 })),
  ];
}

/** Estimated against measured, on the same axes in every panel. The lines and the scores are of all rows. */
export function scatterPlots(panels: readonly ScatterPanel[]): string {
  const values = panels.flatMap(({ summary }) => summary.points.flat());
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const domain = [5 * Math.floor(least / 5), 5 * Math.floor(most / 5) + 5];
  const side = panels.length > 1 ? HALF : 430;
  const drawn = panels.map(
    (panel, at) =>
      draw({
        ...{ width: side, height: side, marginLeft: LEFT, marginTop: TOP, marginRight: RIGHT, marginBottom: BOTTOM },
        x: { ...AXIS, label: `Measured (${UNIT})`, domain, ticks: 6 },
        y: { ...AXIS, label: `Estimated (${UNIT})`, domain, ticks: 6 },
        marks: [Plot.frame()],
        keys: (plot) => [
          ...pointLayers(panel, plot),
          ...linesAndScores(panel, plot, domain, side),
          textAt(`${panels.length > 1 ? `(${'abcdef'[at]}) ` : ''}${shortened(panel.label, 36)}`, LEFT, TOP - 8, {
            'font-weight': 'bold',
          }),
        ],
      }).svg,
  );
  return tiled(drawn, 2);
}
