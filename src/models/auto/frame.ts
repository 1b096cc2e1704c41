import type { Station } from '../../data/dataset.js';
import type { Rows } from '../../data/rows.js';
import type { Matrix } from '../../numeric/matrix.js';
import { type Scaling, scalingOf } from '../../numeric/scaling.js';
import { sum } from '../../numeric/vector.js';
import { radians } from '../../solar/geometry.js';

/** How rows become standardised columns: the features, and then the cosine and sine of the season. */
export type FeatureScaling = {
  readonly features: readonly string[];
  readonly scaling: Scaling;
  /** Inputs are held within the range that was seen, since a fit is not to be trusted beyond it. */
  readonly ranges: readonly (readonly [number, number])[];
};

/** How a training station departs from the others: in level, with the sky, and with the season. */
export type KnownStation = {
  readonly id: string;
  readonly latitude: number;
  readonly longitude: number | null;
  readonly traits: readonly number[];
};

/** Up to this many stations each get a column. Beyond it, only their traits tell them apart. */
const MOST_STATION_COLUMNS = 24;
/** The size of a station's column and of its traits, beside features whose deviation is 1. */
const [MARK_SIZE, TRAIT_SIZE] = [2, 0.5];

/** The cosine and the sine of the season, which is 0 in the middle of winter in either hemisphere. */
export function seasonColumns(rows: Rows): Float64Array[] {
  const [doy, latitude] = [rows.column('doy'), rows.column('latitude')];
  const [cosine, sine] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let row = 0; row < rows.length; row++) {
    const [sign, angle] = [latitude[row] < 0 ? -1 : 1, (2 * Math.PI * (doy[row] + 10)) / 365];
    cosine[row] = sign * Math.cos(angle);
    sine[row] = sign * Math.sin(angle);
  }
  return [cosine, sine];
}

function rawColumns(rows: Rows, features: readonly string[]): Float64Array[] {
  return [...features.map((feature) => rows.column(feature)), ...seasonColumns(rows)];
}

function rangeOf(column: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < column.length; row++) {
    low = Math.min(low, column[row]);
    high = Math.max(high, column[row]);
  }
  return [low, high];
}

export function featureScalingFor(rows: Rows, features: readonly string[]): FeatureScaling {
  const raw = rawColumns(rows, features);
  return { features, scaling: scalingOf(raw), ranges: raw.map(rangeOf) };
}

export function scaledColumns(rows: Rows, { features, scaling, ranges }: FeatureScaling): Float64Array[] {
  return rawColumns(rows, features).map((column, at) => {
    const [[low, high], centre, spread] = [ranges[at], scaling.means[at], scaling.deviations[at] || Infinity];
    const scaled = new Float64Array(column.length);
    for (let row = 0; row < column.length; row++)
      scaled[row] = (Math.min(high, Math.max(low, column[row])) - centre) / spread;
    return scaled;
  });
}

/** How much each known station stands for this one: itself alone, or else all of them, the nearer the more. */
function stationWeights({ id, latitude, longitude }: Station, known: readonly KnownStation[]): number[] {
  if (known.some((own) => own.id === id)) return known.map((own) => Number(own.id === id));
  const nearness = known.map((own) => {
    const east =
      longitude === undefined || own.longitude === null ? 0 : (longitude - own.longitude) * Math.cos(radians(latitude));
    return 1 / (0.25 + (latitude - own.latitude) ** 2 + east ** 2);
  });
  const total = sum(nearness);
  return nearness.map((value) => value / total);
}

/** The training stations, and how much each of their traits varies among them. */
export type Stations = { readonly stations: readonly KnownStation[]; readonly traitSpreads: readonly number[] };

/** A station's traits, and the inputs by which a member tells it from the others. */
function describeStation(
  station: Station,
  { stations, traitSpreads }: Stations,
): { traits: number[]; inputs: number[] } {
  const shares = stationWeights(station, stations);
  const traits = traitSpreads.map((_, trait) => sum(stations.map((own, at) => shares[at] * own.traits[trait])));
  const marks = stations.length <= MOST_STATION_COLUMNS ? shares.map((share) => MARK_SIZE * share) : [];
  const sizes = traits.map((value, at) => (TRAIT_SIZE * value) / traitSpreads[at]);
  return { traits, inputs: stations.length > 1 ? [...sizes, ...marks] : [] };
}

/** `base` plus each row's terms times the traits of its station. */
export function withTraits(
  base: Float64Array,
  rows: Rows,
  known: Stations,
  terms: readonly Float64Array[],
): Float64Array {
  const traits = rows.stations.map((station) => describeStation(station, known).traits);
  const total = base.slice();
  for (let row = 0; row < rows.length; row++) {
    const own = traits[rows.stationIndex[row]];
    for (let trait = 0; trait < own.length; trait++) total[row] += own[trait] * terms[trait][row];
  }
  return total;
}

/** The first and the last date that are told apart. */
export type DateRange = readonly [number, number];

/** The date as an input, with which a member can follow a sensor or a sky that changes over the years. */
export function dateColumn({ dates }: Rows, [first, last]: DateRange): Float64Array {
  const column = new Float64Array(dates.length);
  for (let row = 0; row < dates.length; row++)
    column[row] = 3 * ((Math.min(last, Math.max(first, dates[row])) - first) / Math.max(365, last - first) - 0.5);
  return column;
}

/** The inputs of a member: these columns, and then those that describe each row's station. */
export function memberInputs(rows: Rows, columns: readonly Float64Array[], known: Stations): Matrix {
  const ofStations = rows.stations.map((station) => describeStation(station, known).inputs);
  const width = columns.length + (ofStations[0]?.length ?? 0);
  const values = new Float64Array(rows.length * width);
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++) values[row * width + column] = columns[column][row];
    if (width > columns.length) values.set(ofStations[rows.stationIndex[row]], row * width + columns.length);
  }
  return { rows: rows.length, columns: width, values };
}
