import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { printable } from '../../common/wording.js';
import { sizeOf } from '../document.js';
import { INK, outline, type Style } from './styles.js';

export { COLOURS, GREY, INK } from './styles.js';

export const MONTH_NAMES: readonly string[] = [
  'Jan',
  'Feb',
  'Mar',
  'Apr',
  'May',
  'Jun',
  'Jul',
  'Aug',
  'Sep',
  'Oct',
  'Nov',
  'Dec',
];
/** In pixels: of a usual figure, of one that takes a whole row of the page, and of one model's row in a chart. */
export const [WIDTH, WIDE, ROW] = [520, 840, 22];
/** Of a panel, where two stand side by side. */
export const HALF = 340;
export const FONTS = 'Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif';
const FONT_SIZE = 13;
/** Pixels that a character takes, on the wide side of usual fonts. */
export const CHARACTER = 7.6;
const LEGEND_LINE = 19;
const SVG = 'http://www.w3.org/2000/svg';

const { document } = parseHTML('<!doctype html><html><body></body></html>');

export interface Key extends Style {
  readonly label: string;
}

/** The options of a dot in this style. */
export function dotStyle({ colour, shape }: Style): Plot.DotOptions {
  if (!shape) return { fill: colour };
  const draw = (path: CanvasPath, area: number): void => {
    const radius = Math.sqrt(area / Math.PI);
    for (const [at, [x, y]] of shape.entries()) path[at === 0 ? 'moveTo' : 'lineTo'](radius * x, radius * y);
    path.closePath();
  };
  return { fill: colour, symbol: { draw } };
}

/** Cut in the middle, because labels often differ only at their ends: `mlp (temperature)`, `mlp (sunshine) †`. */
export function shortened(label: string, most: number = 30): string {
  const characters = [...printable(label)];
  if (characters.length <= most) return characters.join('');
  const head = Math.floor(most / 2);
  return [...characters.slice(0, head), '…', ...characters.slice(head + 1 - most)].join('');
}

export function marginFor(labels: readonly string[]): number {
  return 16 + CHARACTER * Math.max(0, ...labels.map((label) => shortened(label).length));
}

/** An SVG element, placed in pixels from the figure's top left corner. */
export interface Extra {
  readonly tag: 'text' | 'path' | 'rect';
  readonly attributes: Readonly<Record<string, string | number | undefined>>;
  readonly text?: string;
}

export function textAt(text: string, x: number, y: number, more: Extra['attributes'] = {}): Extra {
  return { tag: 'text', text, attributes: { x, y, fill: INK, 'text-anchor': 'start', ...more } };
}

export function pathOf(d: string, attributes: Extra['attributes']): Extra {
  return { tag: 'path', attributes: { d, fill: 'none', ...attributes } };
}

function symbolAt(style: Style, x: number, y: number, radius: number = 4.5): Extra {
  return pathOf(outline(style, radius), { fill: style.colour, transform: `translate(${x},${y})` });
}

export interface Legend {
  readonly marks: readonly Extra[];
  /** What it takes at the top, in pixels. */
  readonly height: number;
}

/** Inside the figure, so that its file stands alone. Each key is shown as a patch of colour, its symbol, or its line. */
export function legend(keys: readonly Key[], as: 'patch' | 'symbol' | 'line' = 'patch', most: number = WIDTH): Legend {
  const sample = as === 'line' ? 34 : 12;
  let [x, line] = [8, 1];
  const marks = keys.flatMap((key) => {
    const width = sample + 20 + CHARACTER * shortened(key.label).length;
    if (x + width > most && x > 8) [x, line] = [8, line + 1];
    const [left, y] = [x, LEGEND_LINE * line - 9];
    x += width;
    const stroke = { stroke: key.colour, 'stroke-width': 2, 'stroke-dasharray': key.dash };
    return [
      ...(as === 'line' ? [pathOf(`M${left},${y}h${sample}`, stroke)] : []),
      as === 'patch'
        ? pathOf(`M${left},${y - 6}h11v11h-11Z`, { fill: key.colour })
        : symbolAt(key, left + sample / 2, y, 4),
      textAt(shortened(key.label), left + sample + 4, y + 4),
    ];
  });
  return { marks, height: keys.length > 0 ? LEGEND_LINE * line : 0 };
}

/** A colour scale's steps, with their values, along the top. */
export function ramp(label: string, scale: Plot.ScaleOptions & { domain: [number, number] }): Legend {
  const colours = Plot.scale({ color: scale });
  const [low, high] = scale.domain;
  const steps = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    scale.type === 'log' ? low * (high / low) ** share : low + share * (high - low),
  );
  const digits = high >= 50 || scale.type === 'log' ? 0 : 2;
  const keys = new Map(
    steps.map((value) => [
      (scale.clamp && value === steps.at(-1) ? '≥ ' : '') + value.toFixed(digits),
      String(colours.apply(value)),
    ]),
  );
  const swatches = legend([...keys].map(([text, colour]) => ({ label: text, colour })));
  return {
    marks: [...swatches.marks, textAt(label, WIDTH - 8, LEGEND_LINE - 5, { 'text-anchor': 'end' })],
    height: swatches.height,
  };
}

export interface Drawn {
  readonly svg: string;
  readonly plot: Plot.Plot;
}

/** `keys` are drawn over the plot. As a function, it can place them by the plot's scales. */
type Drawing = Plot.PlotOptions & { keys?: readonly Extra[] | ((plot: Plot.Plot) => readonly Extra[]) };

export function draw({ keys = [], ...options }: Drawing): Drawn {
  const plot = Plot.plot({ document, width: WIDTH, marginLeft: 62, marginRight: 20, marginBottom: 44, ...options });
  plot.querySelector('style')?.remove();
  for (const { tag, attributes, text } of typeof keys === 'function' ? keys(plot) : keys) {
    const node = plot.appendChild(document.createElementNS(SVG, tag));
    for (const [name, value] of Object.entries(attributes))
      if (value !== undefined) node.setAttribute(name, String(value));
    if (text !== undefined) node.textContent = text;
  }
  const attributes = {
    xmlns: SVG,
    color: INK,
    'font-size': FONT_SIZE,
    'font-family': FONTS,
    style: 'background:#fff',
  };
  for (const [name, value] of Object.entries(attributes)) plot.setAttribute(name, String(value));
  // Hundredths of a pixel are enough, and halve the file.
  const svg = plot.outerHTML.replace(/<[^<>]*>/g, (tag) => tag.replace(/(\d\.\d\d)\d{3,}(?!e)/g, '$1'));
  return { svg, plot };
}

/** Several figures as one, so many to a row. */
export function tiled(figures: readonly string[], columns: number = 1): string {
  let [width, height, left, top] = [0, 0, 0, 0];
  const placed = figures.map((svg, at) => {
    if (at % columns === 0) [left, top] = [0, at > 0 ? height + 12 : 0];
    const [[across, down], place] = [sizeOf(svg), `translate(${left},${top})`];
    left += across;
    [width, height] = [Math.max(width, left), Math.max(height, top + down)];
    return `<g transform="${place}">${svg}</g>`;
  });
  return `<svg xmlns="${SVG}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${placed.join('')}</svg>`;
}

export const AXIS: Plot.ScaleOptions = { labelAnchor: 'center', labelArrow: 'none' };

export function monthAxis(isNarrow: boolean = false): Plot.ScaleOptions {
  const tickFormat = (month: number): string => MONTH_NAMES[month - 1].slice(0, isNarrow ? 1 : 3);
  return {
    ...AXIS,
    type: 'linear',
    label: 'Month',
    domain: [0.5, 12.5],
    ticks: MONTH_NAMES.map((_, at) => at + 1),
    tickFormat,
  };
}

/** An axis of names. Its values are their indices, so that no name is taken for a number or a date. */
export function nameAxis(labels: readonly string[]): Plot.ScaleOptions {
  return {
    type: 'band',
    label: null,
    domain: labels.map((_, at) => at),
    tickSize: 0,
    tickFormat: (at: number) => shortened(labels[at]),
  };
}
