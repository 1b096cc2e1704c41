import * as Plot from '@observablehq/plot';
import { radians } from '../../solar/geometry.js';
import { UNIT } from '../labels.js';
import { type Land, landWithin, type Window } from './coastlines.js';
import { errorScale } from './fields.js';
import {
  AXIS,
  CHARACTER,
  dotStyle,
  draw,
  type Extra,
  GREY,
  INK,
  type Key,
  type Legend,
  legend,
  pathOf,
  ramp,
  shortened,
  textAt,
  tiled,
  WIDTH,
} from './plot.js';

export interface MappedStation {
  readonly id: string;
  readonly latitude: number;
  readonly longitude: number;
  /** NaN where the model that is shown did not run. */
  readonly rmse: number;
  /** The best model there. */
  readonly winner: Key;
}

/** What a map shows. A pixel is `step` degrees of latitude high, and `step / squeeze` degrees of longitude wide. */
interface Frame extends Window {
  readonly step: number;
  readonly squeeze: number;
}

const [FRAME_WIDTH, FRAME_HEIGHT] = [WIDTH - 80, 300];
const MOST_NAMED_STATIONS = 30;
const [LEFT, ABOVE] = [60, 12];
const [SEA, GROUND] = ['#e3eff7', '#f7f5ef'];
const KILOMETRES_PER_DEGREE = 111.2;
/** A map of fewer degrees of latitude gets a locator, which is so many pixels wide and high. */
const [WIDEST_WITH_LOCATOR, LOCATOR] = [20, 92];
const MOST_WINNERS = 6;

/** A network that lies across the date line stays in one piece. */
function inOnePiece(stations: readonly MappedStation[]): readonly MappedStation[] {
  const turned = stations.map((station) => ({ ...station, longitude: (station.longitude + 360) % 360 }));
  const [[, asGiven], [, asTurned]] = [stations, turned].map((all) =>
    middleAndSpan(all.map(({ longitude }) => longitude)),
  );
  return asTurned < asGiven - 1 ? turned : stations;
}

function middleAndSpan(values: readonly number[]): [middle: number, span: number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return [(low + high) / 2, high - low];
}

/** Distances are in their true proportions at the middle latitude. */
function frameAround(stations: readonly MappedStation[]): Frame {
  const [x, width] = middleAndSpan(stations.map(({ longitude }) => longitude));
  const [y, height] = middleAndSpan(stations.map(({ latitude }) => latitude));
  const squeeze = Math.max(0.2, Math.cos(radians(y)));
  const step = 1.4 * Math.max((width * squeeze) / FRAME_WIDTH, height / FRAME_HEIGHT, 0.002);
  const [across, up] = [(step * FRAME_WIDTH) / 2 / squeeze, (step * FRAME_HEIGHT) / 2];
  return { west: x - across, east: x + across, south: y - up, north: y + up, step, squeeze };
}

function landIn(land: Land, { west, east, south, north, step }: Frame): Land {
  // The outlines are cut well outside the frame, where the cut does not show.
  const margin = 60 * step;
  return landWithin(
    land,
    { west: west - margin, east: east + margin, south: south - margin, north: north + margin },
    1.2 * step,
  );
}

/** A name that would cover another name, or a station, is left out. */
function namedStations(stations: readonly MappedStation[], { step, squeeze }: Frame): MappedStation[] {
  const named: MappedStation[] = [];
  for (const station of stations.length <= MOST_NAMED_STATIONS ? stations : []) {
    const width = 0.85 * CHARACTER * shortened(station.id, 10).length;
    const isClose = (other: MappedStation, across: number, above: number): boolean =>
      (Math.abs(other.longitude - station.longitude) * squeeze) / step < across &&
      Math.abs((other.latitude - station.latitude) / step - above) < 11;
    const coversStation = stations.some((other) => other !== station && isClose(other, width / 2 + 6, 13));
    if (!coversStation && !named.some((other) => isClose(other, width + 4, 0))) named.push(station);
  }
  return named;
}

/** The most frequent winners keep their styles, and the others share grey. */
function winnerGroups(stations: readonly MappedStation[]): [Key, MappedStation[]][] {
  const groups = new Map<string, MappedStation[]>();
  for (const station of stations)
    groups.set(station.winner.label, [...(groups.get(station.winner.label) ?? []), station]);
  const sorted = [...groups.values()].sort((a, b) => b.length - a.length);
  const named = sorted.filter(([{ winner }]) => winner.colour !== GREY).slice(0, MOST_WINNERS);
  const rest = sorted.filter((group) => !named.includes(group));
  const other = { label: rest.length === 1 ? rest[0][0].winner.label : 'another model', colour: GREY };
  return [
    ...named.map((group): [Key, MappedStation[]] => [group[0].winner, group]),
    ...(rest.length > 0 ? [[other, rest.flat()] as [Key, MappedStation[]]] : []),
  ];
}

/** The four places for an inset, by their top left corners within the frame, the one farthest from any station first. */
function freeCorners(stations: readonly MappedStation[], { west, north, step, squeeze }: Frame): [number, number][] {
  const room = ([x, y]: [number, number]): number =>
    Math.min(
      ...stations.map(({ longitude, latitude }) =>
        Math.max(
          Math.abs(((longitude - west) * squeeze) / step - x - LOCATOR / 2),
          Math.abs((north - latitude) / step - y - LOCATOR / 2),
        ),
      ),
    );
  const corners = [FRAME_HEIGHT - LOCATOR, 0].flatMap((y) =>
    [0, FRAME_WIDTH - LOCATOR].map((x): [number, number] => [x, y]),
  );
  return corners.sort((a, b) => room(b) - room(a));
}

/** A round number of kilometres, which is true at the middle latitude. */
function scaleBar({ step }: Frame, x: number, y: number): Extra[] {
  const most = (LOCATOR - 16) * step * KILOMETRES_PER_DEGREE;
  const power = 10 ** Math.floor(Math.log10(most));
  const kilometres = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
  const length = kilometres / KILOMETRES_PER_DEGREE / step;
  return [
    pathOf(`M${x + (LOCATOR - length) / 2},${y - 4}v4h${length}v-4`, { stroke: INK, class: 'scale' }),
    textAt(`${kilometres} km`, x + LOCATOR / 2, y - 7, { 'font-size': 11, 'text-anchor': 'middle' }),
  ];
}

/** The surrounding continent, with the map's frame on it. */
function locator(land: Land, frame: Frame, left: number, top: number): Extra[] {
  const [x, y] = [(frame.west + frame.east) / 2, (frame.south + frame.north) / 2];
  const [reach, { squeeze }] = [Math.max(22, 2 * (frame.north - frame.south)), frame];
  const step = (2 * reach) / LOCATOR;
  const around = { west: x - reach / squeeze, east: x + reach / squeeze, south: y - reach, north: y + reach };
  const pixel = ([east, north]: readonly number[]): string =>
    [left + ((east - around.west) * squeeze) / step, top + (around.north - north) / step]
      .map((at) => at.toFixed(1))
      .join();
  const [across, down] = [FRAME_WIDTH, FRAME_HEIGHT].map((side) => Math.max(3, (side * frame.step) / step));
  const box = `M${left},${top}h${LOCATOR}v${LOCATOR}h${-LOCATOR}Z`;
  const rings = landWithin(land, around, 1.2 * step).map((ring) => `M${ring.map(pixel).join('L')}Z`);
  return [
    pathOf(box, { fill: '#fff' }),
    pathOf(rings.join(''), { fill: '#c9c6bc', 'fill-rule': 'evenodd', class: 'locator' }),
    pathOf(`M${left + (LOCATOR - across) / 2},${top + (LOCATOR - down) / 2}h${across}v${down}h${-across}Z`, {
      stroke: INK,
      'stroke-width': 1.3,
    }),
    pathOf(box, { stroke: GREY }),
  ];
}

/** The stations on coastlines, coloured by their error; and, with `hasWinners`, again by their best model. */
export function stationMap(given: readonly MappedStation[], land: Land, hasWinners: boolean): string {
  const stations = inOnePiece(given);
  const frame = frameAround(stations);
  const outlines = landIn(land, frame).flatMap((ring, z) => ring.map(([x, y]) => ({ x, y, z })));
  const dot = { x: 'longitude', y: 'latitude', stroke: INK, strokeWidth: 0.4, r: stations.length > 100 ? 2.8 : 5.5 };
  const tickFormat = (longitude: number): string =>
    String(Number((longitude - 360 * Math.round(longitude / 360.1)).toFixed(3)));
  const [first, second] = freeCorners(stations, frame);
  const insets = (above: number, hasLocator: boolean): Extra[] => [
    ...(hasLocator && frame.north - frame.south < WIDEST_WITH_LOCATOR
      ? locator(land, frame, LEFT + first[0], above + first[1])
      : []),
    ...scaleBar(frame, LEFT + second[0], above + (second[1] > 0 ? FRAME_HEIGHT - 8 : 24)),
  ];
  const panel = (top: Legend, dots: Plot.Markish, color?: Plot.ScaleOptions): string =>
    draw({
      height: top.height + ABOVE + FRAME_HEIGHT + 44,
      marginTop: top.height + ABOVE,
      marginLeft: LEFT,
      x: { ...AXIS, label: 'Longitude (°E)', domain: [frame.west, frame.east], ticks: 6, tickFormat },
      y: { ...AXIS, label: 'Latitude (°N)', domain: [frame.south, frame.north], ticks: 6 },
      color,
      marks: [
        Plot.frame({ fill: SEA }),
        Plot.line(outlines, {
          ...{ x: 'x', y: 'y', z: 'z', curve: 'linear-closed', clip: true, className: 'coast' },
          ...{ fill: GROUND, stroke: GREY, strokeWidth: 0.7 },
        }),
        Plot.gridX({ ticks: 6, strokeOpacity: 0.15 }),
        Plot.gridY({ ticks: 6, strokeOpacity: 0.15 }),
        Plot.frame({ stroke: GREY }),
        dots,
        Plot.text(namedStations(stations, frame), {
          ...{ x: dot.x, y: dot.y, dy: -13, fontSize: 11 },
          text: ({ id }: MappedStation) => shortened(id, 10),
        }),
      ],
      keys: [...top.marks, ...insets(top.height + ABOVE, color !== undefined)],
    }).svg;
  const scale = errorScale(stations.map(({ rmse }) => rmse).filter(Number.isFinite));
  const errors = panel(ramp(`RMSE (${UNIT})`, scale), Plot.dot(stations, { ...dot, fill: 'rmse' }), scale);
  if (!hasWinners) return errors;
  const groups = winnerGroups(stations);
  const dots = groups.map(([key, own]) => Plot.dot(own, { ...dot, ...dotStyle(key) }));
  return tiled([
    errors,
    panel(
      legend(
        groups.map(([key]) => key),
        'symbol',
      ),
      dots,
    ),
  ]);
}
