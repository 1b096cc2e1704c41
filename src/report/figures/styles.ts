// How the figures tell models apart: by colour, and also by shape and dashes, which survive a print in grey.

type Corner = readonly [x: number, y: number];

export interface Style {
  readonly colour: string;
  /** The corners of its symbol, about 1 from the centre. Without them it is a circle. */
  readonly shape?: readonly Corner[];
  /** The dashes of its line. */
  readonly dash?: string;
}

/** Okabe and Ito's colours, which readers with any kind of colour blindness can tell apart. */
export const COLOURS: readonly string[] = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
export const [INK, GREY] = ['#1c1c1c', '#8a8a8a'];

/** The first four share line charts, so they also differ in lightness. No colour is near black, which is for measurements. */
const MODEL_COLOURS: readonly string[] = [
  ...['#004488', '#ddaa33', '#bb5566', '#56b4e9', '#117733', '#d55e00', '#882255', '#44aa99'],
  ...['#999933', '#aa4499', '#7f5a2a', '#6677cc', '#ee99aa', '#225555', '#99bb55', '#b39ddb'],
];
const DASHES: readonly (string | undefined)[] = [undefined, '7 3', '2 3', '9 3 2 3'];

/** Corners at even angles from the top, turned by `turn` steps, at these distances in turn. */
function polygon(count: number, distances: readonly number[], turn: number = 0): Corner[] {
  return Array.from({ length: count }, (_, at) => {
    const [angle, distance] = [(2 * Math.PI * (at + turn)) / count, distances[at % distances.length]];
    return [distance * Math.sin(angle), -distance * Math.cos(angle)];
  });
}

const SHAPES: readonly Style['shape'][] = [
  undefined,
  polygon(4, [1.25], 0.5),
  polygon(3, [1.4]),
  polygon(4, [1.35, 1.1]),
  polygon(3, [1.4], 0.5),
  polygon(10, [1.5, 0.7]),
  polygon(8, [1.55, 0.6], 1),
];

/** A style for each of these models, in their order. All others share grey. */
export function modelStyles(labels: readonly string[]): (label: string) => Style {
  const order = [...new Set(labels)].slice(0, MODEL_COLOURS.length);
  return (label) => {
    const at = order.indexOf(label);
    if (at < 0) return { colour: GREY };
    return { colour: MODEL_COLOURS[at], shape: SHAPES[at % SHAPES.length], dash: DASHES[at % DASHES.length] };
  };
}

/** The outline of a symbol, as a path about the origin. */
export function outline({ shape }: Style, radius: number): string {
  if (!shape) return `M${radius},0A${radius},${radius} 0 1 1 -${radius},0A${radius},${radius} 0 1 1 ${radius},0`;
  return `M${shape.map((corner) => corner.map((value) => (radius * value).toFixed(2))).join('L')}Z`;
}
