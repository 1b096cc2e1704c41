import * as Plot from '@observablehq/plot';
import type { Picker } from '../document.js';
import { AXIS, COLOURS, dotStyle, draw, GREY, INK, type Key, legend, monthAxis, shortened, textAt } from './plot.js';

/** Twelve values, from January on. */
export interface MonthlyLine extends Key {
  readonly values: readonly (number | null)[];
}

const month = (_: unknown, at: number): number => at + 1;
const valuesOf = ({ values }: Pick<MonthlyLine, 'values'>): number[] => values.map((value) => value ?? Number.NaN);

function lineMarks(line: MonthlyLine, className?: string): Plot.Markish[] {
  const place = { x: month, y: (value: number): number => value };
  return [
    Plot.line(valuesOf(line), { ...place, stroke: line.colour, strokeWidth: 2, strokeDasharray: line.dash, className }),
    Plot.dot(valuesOf(line), { ...place, ...dotStyle(line), r: 3, className }),
  ];
}

/** Lines over the months. With `most`, the scale is fixed, so that the page can redraw them. */
export function monthlyLines(
  lines: readonly MonthlyLine[],
  axis: string,
  most?: number,
): { svg: string } & Pick<Picker, 'x' | 'y'> {
  const top = legend(lines, 'line');
  const { svg, plot } = draw({
    height: top.height + 280,
    marginTop: top.height + 12,
    x: monthAxis(),
    y: { ...AXIS, label: axis, grid: true, nice: true, zero: true, ticks: 6, ...(most && { domain: [0, most] }) },
    marks: [Plot.ruleY([0], { stroke: GREY }), ...lines.flatMap((line, at) => lineMarks(line, `series-${at}`))],
    keys: top.marks,
  });
  const [x, y] = [plot.scale('x'), plot.scale('y')];
  return { svg, x: Array.from({ length: 12 }, (_, at) => x?.apply(at + 1)), y: [y?.apply(0), y?.apply(1)] };
}

export interface Panel {
  readonly title: string;
  /** Of the curve. */
  readonly colour?: string;
  readonly dots: readonly (number | null)[];
  readonly curve: readonly (readonly [month: number, value: number])[];
}

/** Small panels, two to a row, each with monthly dots and a curve. */
export function monthlyPanels(
  panels: readonly Panel[],
  axis: string,
  [dotsAre, curveIs]: readonly [string, string],
): string {
  const top = { marks: [textAt(`Dots: ${dotsAre}. Lines: ${curveIs}.`, 8, 14)], height: 19 };
  const cell = (at: number): { column: number; row: number } => ({ column: at % 2, row: Math.floor(at / 2) });
  const facet = { fx: 'column', fy: 'row' };
  const dots = panels.flatMap(({ dots: values }, at) =>
    valuesOf({ values }).map((y, index) => ({ ...cell(at), x: index + 1, y })),
  );
  const curves = panels.flatMap(({ curve, colour = COLOURS[0] }, at) =>
    curve.map(([x, y]) => ({ ...cell(at), x, y, colour })),
  );
  const most = Math.max(1, ...[...dots, ...curves].map(({ y }) => y).filter(Number.isFinite));
  return draw({
    height: top.height + 70 + 150 * Math.max(1.4, Math.ceil(panels.length / 2)),
    marginTop: top.height + 10,
    fx: { axis: null, padding: 0.06 },
    fy: { axis: null, padding: 0.12 },
    x: monthAxis(true),
    y: { ...AXIS, label: axis, grid: true, domain: [0, 1.25 * most], ticks: 4 },
    color: { type: 'identity' },
    marks: [
      Plot.line(curves, { ...facet, x: 'x', y: 'y', stroke: 'colour', strokeWidth: 2, clip: true }),
      Plot.dot(dots, { ...facet, x: 'x', y: 'y', fill: INK, r: 2.5 }),
      Plot.text(
        panels.map(({ title }, at) => ({ ...cell(at), title: shortened(title, 28) })),
        { ...facet, text: 'title', frameAnchor: 'top-left', dx: 4, dy: 2, stroke: '#fff', fill: INK },
      ),
    ],
    keys: top.marks,
  }).svg;
}

/** Radiation on the left axis, and lines of one other unit on the right. */
export function twoAxes(left: MonthlyLine, right: readonly MonthlyLine[], axes: readonly [string, string]): string {
  const extent = (lines: readonly MonthlyLine[]): number[] => {
    const values = lines.flatMap(valuesOf).filter(Number.isFinite);
    return Array.from(
      Plot.scale({ y: { type: 'linear', domain: [Math.min(0, ...values), Math.max(1, ...values)], nice: 5 } }).domain ??
        [],
    );
  };
  const [[, top], [low, high]] = [extent([left]), extent(right)];
  const toLeft = (value: number): number => (top * (value - low)) / (high - low);
  const step = [0.5, 1, 2, 5, 10, 20, 50, 100].find((size) => (high - low) / size <= 7) ?? high - low;
  const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, at) => low + at * step);
  const keys = legend([left, ...right], 'line');
  return draw({
    height: keys.height + 270,
    marginTop: keys.height + 12,
    marginRight: 56,
    x: monthAxis(),
    y: { domain: [0, top] },
    marks: [
      Plot.axisY({ label: axes[0], labelAnchor: 'center', labelArrow: 'none', ticks: 6 }),
      Plot.axisY(ticks, {
        anchor: 'right',
        y: toLeft,
        text: String,
        label: axes[1],
        labelAnchor: 'center',
        labelArrow: 'none',
      }),
      Plot.ruleY([0], { stroke: GREY }),
      ...right.flatMap((line) => lineMarks({ ...line, values: valuesOf(line).map(toLeft) })),
      ...lineMarks(left),
    ],
    keys: keys.marks,
  }).svg;
}

/** Error against the size of a formula, with the chosen size marked. */
export function sizeCurve(sizes: readonly { size: number; rmse: number }[], chosen: number, axis: string): string {
  return draw({
    height: 260,
    marginTop: 14,
    x: { ...AXIS, type: 'point', label: 'Coefficients (number)' },
    y: { ...AXIS, label: axis, grid: true, zero: true, nice: true, ticks: 6 },
    marks: [
      Plot.line(sizes, { x: 'size', y: 'rmse', stroke: COLOURS[0], marker: 'dot' }),
      Plot.dot(
        sizes.filter(({ size }) => size === chosen),
        { x: 'size', y: 'rmse', stroke: COLOURS[1], r: 7, strokeWidth: 2 },
      ),
    ],
  }).svg;
}
