import * as Plot from '@observablehq/plot';
import { rounded } from '../../common/wording.js';
import { AXIS, COLOURS, draw, GREY, INK, type Key, legend, marginFor, nameAxis, ROW } from './plot.js';
import type { Style } from './styles.js';

export interface Bar extends Partial<Style> {
  readonly label: string;
  readonly value: number;
}

const rowOf = (_: Bar, at: number): number => at;
const colourOf = ({ colour }: Bar): string => colour ?? COLOURS[0];

/** One row for each value, with the value written at its right. */
function rowChart(
  bars: readonly Bar[],
  decimals: number,
  x: Plot.ScaleOptions,
  marks: readonly Plot.Markish[],
): string {
  const labels = bars.map(({ label }) => label);
  const text = ({ value }: Bar): string => rounded(value, decimals);
  return draw({
    height: 52 + ROW * bars.length,
    marginTop: 8,
    marginLeft: marginFor(labels),
    marginRight: 66,
    x: { ...AXIS, grid: true, ticks: 4, ...x },
    y: nameAxis(labels),
    color: { type: 'identity' },
    marks: [...marks, Plot.text(bars, { y: rowOf, frameAnchor: 'right', textAnchor: 'end', dx: 62, text })],
  }).svg;
}

/** Bars from zero. */
export function barChart(bars: readonly Bar[], axis: string, decimals: number): string {
  const values = bars.map(({ value }) => value);
  const domain = [Math.min(0, ...values), Math.max(0, ...values) || Number(!values.some(Boolean))];
  const marks = [Plot.barX(bars, { x: 'value', y: rowOf, fill: colourOf }), Plot.ruleX([0])];
  return rowChart(bars, decimals, { label: axis, domain }, marks);
}

/** Dots on an axis that covers only their own range, for scores whose highest possible value is 1. */
export function dotChart(dots: readonly Bar[], axis: string, decimals: number): string {
  const values = dots.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.08 * (high - low), 0.001);
  const marks = [
    Plot.ruleY(dots, { y: rowOf, stroke: '#ddd' }),
    Plot.dot(dots, { x: 'value', y: rowOf, fill: colourOf, r: 4.5 }),
  ];
  return rowChart(
    dots,
    decimals,
    { label: axis, domain: [low - margin, high > 1 ? high + margin : Math.min(1, high + margin)], ticks: 3 },
    marks,
  );
}

export interface Interval extends Bar {
  readonly low: number;
  readonly high: number;
}

/** Points with their intervals, against a line at zero. */
export function intervalChart(intervals: readonly Interval[], axis: string): string {
  const labels = intervals.map(({ label }) => label);
  const y = rowOf;
  return draw({
    height: 52 + ROW * intervals.length,
    marginTop: 8,
    marginLeft: marginFor(labels),
    x: { ...AXIS, label: axis, grid: true, ticks: 5, nice: true },
    y: nameAxis(labels),
    color: { type: 'identity' },
    marks: [
      Plot.ruleX([0]),
      Plot.ruleY(intervals, { y, x1: 'low', x2: 'high', stroke: colourOf, strokeWidth: 2 }),
      Plot.dot(intervals, { y, x: 'value', fill: colourOf, r: 4 }),
    ],
  }).svg;
}

export interface GroupedBar {
  readonly group: number;
  readonly series: number;
  readonly value: number;
  readonly low?: number;
  readonly high?: number;
}

/** Upright bars, one of each series in each group, with any intervals. */
export function groupedBars(
  bars: readonly GroupedBar[],
  groups: readonly string[],
  series: readonly (string | Key)[],
  axes: { x: string; y: string },
): string {
  // Dark interval lines are hard to see on the first colour.
  const colours = series.length > 1 ? COLOURS : [COLOURS[5]];
  const keys = series.map((key, at) => (typeof key === 'string' ? { label: key, colour: colours[at] } : key));
  const top = legend(series.length > 1 || typeof series[0] !== 'string' ? keys : []);
  return draw({
    height: top.height + 270,
    marginTop: top.height + 12,
    fx: { ...nameAxis(groups), ...AXIS, label: axes.x, axis: 'bottom', padding: 0.2 },
    x: { type: 'band', axis: null, domain: series.map((_, at) => at), padding: 0.08 },
    y: { ...AXIS, label: axes.y, grid: true, nice: true, ticks: 6 },
    color: { type: 'identity' },
    marks: [
      Plot.barY(bars, { fx: 'group', x: 'series', y: 'value', fill: (bar: GroupedBar) => keys[bar.series].colour }),
      Plot.ruleX(
        bars.filter(({ low }) => Number.isFinite(low)),
        { fx: 'group', x: 'series', y1: 'low', y2: 'high', stroke: INK, marker: 'tick' },
      ),
      Plot.ruleY([0]),
    ],
    keys: top.marks,
  }).svg;
}

/** Demšar's diagram, a model to a row: bars join the models whose mean ranks differ by less than the critical difference. */
export function rankDiagram(ranks: readonly Bar[], critical: number): string {
  const sorted = ranks.toSorted((a, b) => a.value - b.value);
  const reach = sorted.map(({ value }) => sorted.findLastIndex((other) => other.value - value < critical));
  const cliques = reach.flatMap((last, first) => (last > first && last !== reach[first - 1] ? [{ first, last }] : []));
  const labels = ['critical difference', ...cliques.map(() => 'not significant'), ...sorted.map(({ label }) => label)];
  const y = (_: Bar, at: number): number => 1 + cliques.length + at;
  const spans = [[1, 1 + critical], ...cliques.map(({ first, last }) => [sorted[first].value, sorted[last].value])];
  return draw({
    height: 52 + ROW * labels.length,
    marginTop: 8,
    marginLeft: marginFor(labels),
    x: {
      ...AXIS,
      label: 'Mean rank over stations (1 is best)',
      domain: [0.8, Math.max(sorted.length, 1 + critical) + 0.2],
      grid: true,
    },
    y: nameAxis(labels),
    color: { type: 'identity' },
    marks: [
      Plot.ruleY(spans, {
        y: (_, at) => at,
        x1: ([from]) => from - 0.03,
        x2: ([, to]) => to + 0.03,
        stroke: (_, at) => (at === 0 ? INK : GREY),
        strokeWidth: 4,
      }),
      Plot.link(sorted, {
        x: 'value',
        y1: () => Math.min(1, cliques.length),
        y2: y,
        stroke: INK,
        strokeOpacity: 0.2,
      }),
      Plot.dot(sorted, { x: 'value', y, fill: colourOf, r: 4.5 }),
    ],
  }).svg;
}
