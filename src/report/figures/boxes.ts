import * as Plot from '@observablehq/plot';
import { AXIS, draw, INK, marginFor, nameAxis, ROW } from './plot.js';

export const BOX_SHARES: readonly number[] = [0.05, 0.25, 0.5, 0.75, 0.95];
export const BOX_LEGEND = 'A box shows the median and the quartiles; its whiskers reach the 5th and 95th percentiles';

export interface Box {
  readonly label: string;
  readonly colour: string;
  /** At BOX_SHARES. */
  readonly quantiles: readonly number[];
}

export function boxPlots(boxes: readonly Box[], axis: string): string {
  const labels = boxes.map(({ label }) => label);
  const y = (_: Box, at: number): number => at;
  const [low, first, median, third, high] = BOX_SHARES.map((_, at) => (box: Box) => box.quantiles[at]);
  return draw({
    height: 52 + ROW * boxes.length,
    marginTop: 8,
    marginLeft: marginFor(labels),
    x: { ...AXIS, label: axis, grid: true, ticks: 6, nice: true },
    y: { ...nameAxis(labels), padding: 0.3 },
    color: { type: 'identity' },
    marks: [
      Plot.ruleX([0]),
      Plot.ruleY(boxes, { y, x1: low, x2: high, stroke: INK, marker: 'tick' }),
      Plot.barX(boxes, { y, x1: first, x2: third, fill: 'colour', fillOpacity: 0.7, stroke: INK, strokeWidth: 0.6 }),
      Plot.tickX(boxes, { y, x: median, stroke: INK, strokeWidth: 2 }),
    ],
  }).svg;
}
