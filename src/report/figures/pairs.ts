import * as Plot from '@observablehq/plot';
import { rounded } from '../../common/wording.js';
import { UNIT } from '../labels.js';
import { AXIS, draw, type Extra, HALF, INK, type Key, pathOf, shortened, textAt } from './plot.js';

/** The best formula and the best learner for one set of instruments. */
export interface Pair {
  readonly title: string;
  readonly bars: readonly (Key & { readonly kind: string; readonly value: number })[];
  /** Of the second bar minus the first. */
  readonly difference?: { readonly value: number; readonly low?: number; readonly high?: number };
}

const [WIDTH, LINE, LEFT] = [2 * HALF, 20, 280];
/** The bars end here, and the panel of the differences lies between the other two. */
const [BARS_END, PANEL_START, PANEL_END] = [450, 510, WIDTH - 16];

/** The differences with their intervals, on an axis of their own. `rows` are in pixels from the top. */
function differencePanel(pairs: readonly Pair[], rows: readonly number[], bottom: number): Extra[] {
  const ends = pairs.flatMap(({ difference }) => Object.values(difference ?? {})).filter(Number.isFinite);
  if (ends.length === 0) return [];
  const scale = Plot.scale({
    x: {
      type: 'linear',
      domain: [Math.min(0, ...ends), Math.max(0.01, ...ends)],
      nice: 4,
      range: [PANEL_START, PANEL_END],
    },
  });
  const [x, [least, most]] = [scale.apply, [...(scale.domain ?? [])]];
  const ticks = [0, ...[least, most].filter((tick) => Math.abs(x(tick) - x(0)) > 34)];
  const middle = { 'text-anchor': 'middle' };
  return [
    pathOf(`M${x(0)},4V${bottom}`, { stroke: INK }),
    pathOf(`M${PANEL_START},${bottom}H${PANEL_END}${ticks.map((tick) => `M${x(tick)},${bottom}v6`).join('')}`, {
      stroke: INK,
    }),
    ...ticks.map((tick) => textAt(String(tick).replace('-', '−'), x(tick), bottom + 18, middle)),
    textAt('Learner minus formula', (PANEL_START + PANEL_END) / 2, bottom + 40, middle),
    ...pairs.flatMap(({ difference }, at) => {
      if (!difference) return [];
      const [{ value, low = value, high = value }, y] = [difference, rows[at]];
      return [
        pathOf(`M${x(low)},${y}H${x(high)}m0,-4v8M${x(low)},${y - 4}v8`, {
          stroke: INK,
          'stroke-width': 1.4,
          class: 'interval',
        }),
        pathOf(`M${x(value)},${y}h0`, { stroke: INK, 'stroke-width': 7, 'stroke-linecap': 'round' }),
      ];
    }),
  ];
}

/** For each set of instruments a heading, a bar for each model, and beside them their difference. */
export function pairChart(pairs: readonly Pair[]): string {
  let line = 0;
  const starts = pairs.map(({ bars }) => {
    line += bars.length + 1.3;
    return line - bars.length - 1.3;
  });
  const bars = pairs.flatMap((pair, at) => pair.bars.map((bar, index) => ({ ...bar, y: starts[at] + 1.5 + index })));
  const pixel = (y: number): number => 4 + LINE * y;
  return draw({
    ...{ width: WIDTH, height: pixel(line) + 44, marginTop: 4, marginLeft: LEFT, marginRight: WIDTH - BARS_END },
    x: { ...AXIS, label: `RMSE (${UNIT})`, zero: true, grid: true, ticks: 4 },
    y: { axis: null, domain: [line, 0] },
    color: { type: 'identity' },
    marks: [
      Plot.rect(bars, { x1: 0, x2: 'value', y1: ({ y }) => y - 0.38, y2: ({ y }) => y + 0.38, fill: 'colour' }),
      Plot.text(bars, {
        x: 'value',
        y: 'y',
        text: ({ value }) => rounded(value, 3),
        textAnchor: 'start',
        dx: 4,
        fontSize: 12,
      }),
      Plot.ruleX([0]),
    ],
    keys: [
      ...pairs.map(({ title }, at) =>
        textAt(shortened(title, 64), 4, pixel(starts[at] + 0.75), {
          'font-weight': 'bold',
          stroke: '#fff',
          'stroke-width': 4,
          'paint-order': 'stroke',
        }),
      ),
      ...bars.flatMap(({ kind, label, y }) => [
        textAt(kind, 14, pixel(y) + 4, { fill: '#555' }),
        textAt(shortened(label), 74, pixel(y) + 4),
      ]),
      ...differencePanel(
        pairs,
        starts.map((start) => pixel(start + 2)),
        pixel(line),
      ),
    ],
  }).svg;
}
