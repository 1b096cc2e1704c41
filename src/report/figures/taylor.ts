import * as Plot from '@observablehq/plot';
import { AXIS, dotStyle, draw, GREY, INK, type Key, shortened, textAt, tiled, WIDTH } from './plot.js';

export interface TaylorPoint extends Key {
  readonly correlation: number;
  /** The standard deviation of the estimates, divided by that of the measurements. */
  readonly deviation: number;
}

type Point = [x: number, y: number];

const CORRELATIONS: readonly number[] = [0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99];
const DEVIATION_AXIS = 'Standard deviation, estimated / measured';
/** In the units of the axes. */
const SYMBOL_SIZE = 0.02;
const [LEFT, RIGHT, BOTTOM, LEGEND_LINE] = [62, 58, 44, 18];

/** The distance from the origin is the deviation, and the cosine of the angle is the correlation. */
function placeOf(deviation: number, correlation: number): Point {
  return [deviation * correlation, deviation * Math.sqrt(1 - correlation ** 2)];
}

/** Half a circle about a point on the x axis, as far as it lies within `reach` of the origin. */
function arc(centre: number, radius: number, reach: number): Point[] {
  return Array.from({ length: 91 }, (_, step): Point => {
    const [x, y] = placeOf(radius, Math.cos((step * Math.PI) / 90));
    return [centre + x, y];
  }).filter((point) => Math.hypot(...point) <= reach + 1e-9);
}

function grid(reach: number, step: number, correlations: readonly number[]): Plot.Markish[] {
  const radii = Array.from({ length: Math.round(reach / step) }, (_, at) => step * (at + 1));
  const differences = radii.filter((radius) => radius < 1 + step / 2);
  const rim = correlations.map((correlation) => placeOf(reach, correlation));
  const outside = correlations.map((correlation) => placeOf(1.055 * reach, correlation));
  return [
    radii.map((radius) =>
      Plot.line(arc(0, radius, reach), { stroke: radius === reach ? INK : '#ddd', strokeWidth: 1, clip: true }),
    ),
    Plot.link(rim, { x1: 0, y1: 0, x2: ([x]) => x, y2: ([, y]) => y, stroke: '#ddd' }),
    Plot.line(arc(0, 1, reach), { stroke: GREY, strokeWidth: 1, clip: true }),
    differences.map((radius) =>
      Plot.line(arc(1, radius, reach), { stroke: GREY, strokeWidth: 1, strokeDasharray: '3 3', clip: true }),
    ),
    Plot.text(
      differences.map((radius): Point => [1 - 0.94 * radius, 0.34 * radius]),
      { text: (_, at) => String(differences[at]), fontSize: 11, fill: '#555', stroke: '#fff' },
    ),
    Plot.text(outside, { text: (_, at) => String(correlations[at]), fontSize: 11 }),
    Plot.text([placeOf(1.14 * reach, Math.SQRT1_2)], { text: () => 'Correlation r', rotate: 45 }),
    Plot.ruleY([0]),
    Plot.ruleX([0]),
    Plot.dot([[1, 0]], { fill: INK, r: 4 }),
    Plot.text([[1, 0]], { text: () => 'measured', dx: 6, dy: -9, textAnchor: 'start', fontSize: 11 }),
  ];
}

/** Open symbols stay visible where they overlap. */
function style(point: TaylorPoint): Plot.DotOptions {
  return { ...dotStyle(point), fill: 'none', stroke: point.colour, strokeWidth: 1.6, r: 4.5 };
}

/** Some symbols would cover each other. */
export function isCrowded(points: readonly TaylorPoint[]): boolean {
  const places = points.map(({ deviation, correlation }) => placeOf(deviation, correlation));
  return places.some(([x, y], at) => places.slice(0, at).some(([u, v]) => Math.hypot(x - u, y - v) < SYMBOL_SIZE));
}

/** The two coordinates of the diagram on straight axes, each over the range of the points. */
function detail(points: readonly TaylorPoint[]): string {
  const axis = { ...AXIS, grid: true, inset: 12, ticks: 5 };
  return draw({
    height: 230,
    marginTop: 6,
    marginLeft: LEFT + 10,
    marginRight: RIGHT,
    x: { ...axis, label: DEVIATION_AXIS },
    y: { ...axis, label: 'Correlation r' },
    marks: points.map(({ deviation, correlation }, at) => Plot.dot([[deviation, correlation]], style(points[at]))),
  }).svg;
}

/** Taylor's diagram, normalised, so that the measurements lie at 1 on the x axis. */
export function taylorDiagram(points: readonly TaylorPoint[]): string {
  const widest = Math.max(1.2, ...points.map(({ deviation }) => deviation));
  const step = 0.25 * Math.ceil(widest / 2);
  const reach = step * Math.ceil(widest / step);
  const hasNegative = points.some(({ correlation }) => correlation < 0);
  const lines = Math.ceil(points.length / 2);
  const top = LEGEND_LINE * lines + 34;
  const keyAt = (at: number): Point => [14 + (WIDTH / 2) * Math.floor(at / lines), 12 + LEGEND_LINE * (at % lines)];
  const label = DEVIATION_AXIS;
  const { svg } = draw({
    height: top + BOTTOM + (WIDTH - LEFT - RIGHT) / (hasNegative ? 2 : 1),
    marginTop: top,
    marginLeft: LEFT,
    marginRight: RIGHT,
    marginBottom: BOTTOM,
    x: {
      ...AXIS,
      label,
      domain: [hasNegative ? -reach : 0, reach],
      ticks: 5,
      tickFormat: (x: number) => String(Math.abs(x)),
    },
    y: hasNegative ? { axis: null, domain: [0, reach] } : { ...AXIS, label, domain: [0, reach], ticks: 5 },
    marks: [
      grid(reach, step, hasNegative ? [-0.9, -0.6, -0.3, 0, 0.3, 0.6, 0.8, 0.9, 0.99] : CORRELATIONS),
      points.map(({ deviation, correlation }, at) => [
        Plot.dot([placeOf(deviation, correlation)], style(points[at])),
        Plot.dot([0], {
          ...style(points[at]),
          frameAnchor: 'top-left',
          dx: keyAt(at)[0] - LEFT,
          dy: keyAt(at)[1] - top,
        }),
      ]),
    ],
    keys: points.map(({ label }, at) => textAt(shortened(label, 32), keyAt(at)[0] + 12, keyAt(at)[1] + 4)),
  });
  return isCrowded(points) ? tiled([svg, detail(points)]) : svg;
}
