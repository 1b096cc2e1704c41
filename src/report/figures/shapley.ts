import * as Plot from '@observablehq/plot';
import { UNIT } from '../labels.js';
import { AXIS, draw, GREY, HALF, legend, marginFor, shortened, textAt, tiled } from './plot.js';

/** One input of a model, on the explained rows. */
export interface InputEffects {
  readonly input: string;
  /** What its values are, with their unit. */
  readonly axis: string;
  /** `value` is NaN for an input that has none. */
  readonly rows: readonly { readonly value: number; readonly shapley: number }[];
}

const SHAPLEY_AXIS = `Shapley value (${UNIT})`;
const [SWARM_ROW, BINS] = [34, 70];
/** Its lightness rises evenly, so it also reads in grey. */
const SHADES = Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1.08] } });

/** The share of the other values that are lower, with ties counted half. */
function shares(values: readonly number[]): number[] {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return values.map((value) =>
    Number.isFinite(value)
      ? (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2 / Math.max(1, sorted.length - 1)
      : Number.NaN,
  );
}

/** A line of dots for each input. Dots with nearly the same Shapley value are spread up and down. */
export function beeswarm(inputs: readonly InputEffects[]): string {
  const all = inputs.flatMap(({ rows }) => rows.map(({ shapley }) => shapley));
  const width = (all.reduce((a, b) => Math.max(a, b)) - all.reduce((a, b) => Math.min(a, b))) / BINS || 1;
  const dots = inputs.flatMap(({ rows }, line) => {
    const counts = new Map<number, number>();
    const heights = rows.map(({ shapley }) => {
      const bin = Math.round(shapley / width);
      const place = counts.get(bin) ?? 0;
      counts.set(bin, place + 1);
      return (place % 2 === 0 ? 1 : -1) * Math.ceil(place / 2);
    });
    const step = Math.min(0.09, 0.8 / Math.max(...counts.values()));
    return shares(rows.map(({ value }) => value)).map((share, at) => ({
      x: rows[at].shapley,
      y: line + step * heights[at],
      colour: Number.isNaN(share) ? GREY : SHADES.apply(share),
    }));
  });
  const labels = inputs.map(({ input }) => input);
  const top = legend(
    ['low value of the input', 'middle', 'high'].map((label, at) => ({ label, colour: SHADES.apply(at / 2) })),
    'symbol',
  );
  return draw({
    height: top.height + 52 + SWARM_ROW * inputs.length,
    marginTop: top.height + 8,
    marginLeft: marginFor(labels),
    x: { ...AXIS, label: SHAPLEY_AXIS, grid: true, nice: true, ticks: 6 },
    y: {
      label: null,
      domain: [inputs.length - 0.5, -0.5],
      ticks: [...labels.keys()],
      tickSize: 0,
      tickFormat: (at: number) => shortened(labels[at]),
    },
    color: { type: 'identity' },
    marks: [Plot.ruleX([0]), Plot.dot(dots, { x: 'x', y: 'y', fill: 'colour', r: 2 })],
    keys: top.marks,
  }).svg;
}

/** A panel for each input: its Shapley value against its own value. */
export function dependencePlots(inputs: readonly InputEffects[], colour: string): string {
  const panels = inputs.map(
    ({ input, axis, rows }, at) =>
      draw({
        ...{ width: HALF, height: 240, marginTop: 26, marginLeft: 58, marginRight: 16 },
        x: { ...AXIS, label: shortened(axis, 44), nice: true, ticks: 5 },
        y: { ...AXIS, label: SHAPLEY_AXIS, grid: true, nice: true, ticks: 5 },
        marks: [Plot.ruleY([0]), Plot.dot(rows, { x: 'value', y: 'shapley', fill: colour, fillOpacity: 0.6, r: 2.2 })],
        keys: [textAt(`(${'abcdef'[at]}) ${shortened(input, 34)}`, 58, 14, { 'font-weight': 'bold' })],
      }).svg,
  );
  return tiled(panels, 2);
}
