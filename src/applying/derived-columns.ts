import { type Diagnostic, fault, info, warning } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { APPLYING_OPTIONS } from '../common/options/applying.js';
import { counted, listed } from '../common/wording.js';
import { countPresent, type Dataset, type Station, type StationRecord } from '../data/dataset.js';
import { sum } from '../numeric/vector.js';
import type { FilledStation } from '../results/fill-summary.js';
import { type Plane, towardsEquator } from '../solar/tilted.js';
import type { ExtraColumns } from '../writers/tidy.js';
import { et0Notes, et0Of, type FromRadiation, requireTemperatures } from './et0-column.js';
import { rowNoun } from './fill-notes.js';
import { roundedEstimate } from './filling.js';
import { diffuseOf, possibleDiffuse, tiltedOf } from './plane-columns.js';
import type { FilledSeries } from './station-summary.js';

export type DerivedName = 'et0' | 'diffuse' | 'tilted';

export interface DerivedOptions {
  /** Further columns: `et0` in mm/day, and `diffuse` and `tilted` in MJ/m²/day. */
  readonly add?: readonly DerivedName[];
  /** Of the plane, in degrees from the horizontal. The default is the latitude. */
  readonly tilt?: number;
  /** The direction that it faces, in degrees from north: 180 is south. The default is the equator. */
  readonly azimuth?: number;
  /** Of the ground. The default is 0.2. */
  readonly albedo?: number;
}

/** A quantity that follows from radiation. */
interface Derivation {
  of(record: StationRecord, plane: Plane): FromRadiation;
  /** Throws InputError where the data cannot give it. */
  check?(dataset: Dataset): void;
  /** What was assumed. */
  notes(dataset: Dataset, options: DerivedOptions): Diagnostic[];
}

const GRASS_ALBEDO = 0.2;
/** Diffuse radiation falls again as the sky clears, so the ends of an interval do not give its extremes. */
const STEPS_ACROSS_AN_INTERVAL = { et0: 1, diffuse: 16, tilted: 2 } as const;

export function planeAt({ latitude }: Station, { tilt, azimuth, albedo = GRASS_ALBEDO }: DerivedOptions): Plane {
  return { tilt: tilt ?? Math.round(Math.abs(latitude)), azimuth: azimuth ?? towardsEquator(latitude), albedo };
}

/** Such as `tilted by 30° towards the south (azimuth 180°)`. */
export function describePlane({ tilt, azimuth }: Pick<Plane, 'tilt' | 'azimuth'>): string {
  const sides = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'];
  return `tilted by ${tilt}° towards the ${sides[Math.round(azimuth / 45) % 8]} (azimuth ${azimuth}°)`;
}

function diffuseNotes(dataset: Dataset): Diagnostic[] {
  const rows = sum(dataset.map((one) => countPresent(one.columns.get('diffuse')) - countPresent(possibleDiffuse(one))));
  const text = `The measured diffuse radiation is negative or above the global radiation on ${counted(rows, rowNoun(dataset[0]))}. Erbs's estimate is used there. Check its unit.`;
  return rows > 0 ? [warning('impossible-diffuse', text, { place: { variable: 'diffuse' }, values: { rows } })] : [];
}

function planeNotes(dataset: Dataset, options: DerivedOptions): Diagnostic[] {
  const planes = dataset.map(({ station }) => planeAt(station, options));
  const described = [...new Set(planes.map(describePlane))];
  const plane =
    described.length === 1
      ? described[0]
      : `tilted by ${options.tilt === undefined ? "each station's latitude" : `${options.tilt}°`} towards ${options.azimuth === undefined ? 'the equator' : `the azimuth ${options.azimuth}°`}`;
  const text = say`The column tilted is for a plane that is ${plane}, with an albedo of ${planes[0].albedo}. ${use('tilt')} and ${use('azimuth')} choose another.`;
  // Other programs count the azimuth from the south.
  const stations = dataset
    .filter(
      ({ station: { latitude } }, at) =>
        Math.abs(latitude) > 23.45 &&
        planes[at].tilt > 0 &&
        Math.abs(((planes[at].azimuth - towardsEquator(latitude) + 540) % 360) - 180) > 135,
    )
    .map(({ station }) => station.id);
  const poleward = `At ${listed(stations, 4)} this plane faces away from the sun. The azimuth is counted from north, so 180 is south.`;
  return [
    info('plane', text),
    ...(stations.length > 0 ? [warning('plane-faces-pole', poleward, { values: { stations } })] : []),
  ];
}

const DERIVATIONS: Readonly<Record<DerivedName, Derivation>> = {
  et0: { of: et0Of, check: requireTemperatures, notes: et0Notes },
  diffuse: { of: diffuseOf, notes: diffuseNotes },
  tilted: {
    of: (record, plane) => tiltedOf(record)(plane),
    notes: (dataset, options) => [...diffuseNotes(dataset), ...planeNotes(dataset, options)],
  },
};

/** The columns to add, each once. Throws InputError for a name or a number that cannot be. */
export function derivedNames(options: DerivedOptions): DerivedName[] {
  for (const option of ['tilt', 'azimuth', 'albedo'] as const) {
    const [value, [low, high]] = [options[option], APPLYING_OPTIONS[option].value.range];
    if (value === undefined || (typeof value === 'number' && value >= low && value <= high)) continue;
    const text = say`the ${option} is ${value}. Give ${use(option)} a number from ${low} to ${high}.`;
    throw new InputError(fault('out-of-range', text, { values: { option, value, low, high } }));
  }
  const known = Object.keys(DERIVATIONS);
  const names = [...new Set([options.add ?? []].flat().map((name) => String(name).toLowerCase()))];
  const name = names.find((one) => !known.includes(one));
  if (name === undefined) return names as DerivedName[];

  const text = say`there is no column "${name}" to add. ${use('add')} takes ${listed(known)}.`;
  throw new InputError(fault('unknown-derived-column', text, { values: { name } }));
}

/** Checks that these records can give the columns, and tells what is assumed for them. */
export function reviewDerived(dataset: Dataset, options: DerivedOptions): Diagnostic[] {
  const notes = derivedNames(options).flatMap((name) => {
    DERIVATIONS[name].check?.(dataset);
    return DERIVATIONS[name].notes(dataset, options);
  });
  return [...new Map(notes.map((note) => [note.code, note])).values()];
}

/** A column for the rows of a filled series, with the least and the greatest value within the radiation's interval. */
function derivedColumn(
  name: DerivedName,
  { record, rows, radiation }: FilledSeries,
  options: DerivedOptions,
  interval?: { readonly lower: Float64Array; readonly upper: Float64Array },
): { values: Float64Array; lower: Float64Array; upper: Float64Array } {
  const valueAt = DERIVATIONS[name].of(record, planeAt(record.station, options));
  const values = Float64Array.from(rows, (row) => roundedEstimate(valueAt(row, radiation[row])));
  const [lower, upper] = [values.map(() => Number.NaN), values.map(() => Number.NaN)];
  const steps = STEPS_ACROSS_AN_INTERVAL[name];
  interval?.lower.forEach((low, at) => {
    if (Number.isNaN(low)) return;
    const step = (interval.upper[at] - low) / steps;
    const across = Array.from({ length: steps + 1 }, (_, count) =>
      roundedEstimate(valueAt(rows[at], low + count * step)),
    );
    [lower[at], upper[at]] = [Math.min(values[at], ...across), Math.max(values[at], ...across)];
  });
  return { values, lower, upper };
}

/** The columns that were asked for. With the stations' intervals, each has its own beside it. */
export function derivedColumns(
  series: readonly FilledSeries[],
  options: DerivedOptions,
  intervals?: readonly FilledStation[],
): ExtraColumns {
  const entries = derivedNames(options).flatMap((name) => {
    const columns = series.map((own, at) => derivedColumn(name, own, options, intervals?.[at]));
    const ends = intervals ? (['lower', 'upper'] as const) : [];
    return [
      [name, columns.map(({ values }) => values)],
      ...ends.map((end) => [`${name}_${end}`, columns.map((column) => column[end])]),
    ];
  });
  const isMixed =
    derivedNames(options).includes('diffuse') && series.some(({ record }) => record.columns.has('diffuse'));
  const sourcesOf = ({ record, rows, radiation }: FilledSeries): string[] => {
    const measured = possibleDiffuse(record);
    return Array.from(rows, (row) => (measured[row] >= 0 ? 'measured' : Number.isNaN(radiation[row]) ? '' : 'erbs'));
  };
  return { ...Object.fromEntries(entries), ...(isMixed && { diffuse_source: series.map(sourcesOf) }) };
}

/** `hasResource` says that a report uses the plane. */
export function unusedPlaneNotes(options: DerivedOptions, hasResource: boolean): Diagnostic[] {
  const option = (['tilt', 'azimuth', 'albedo'] as const).find((name) => options[name] !== undefined);
  if (!option || hasResource || derivedNames(options).includes('tilted')) return [];
  return [
    warning('option-unused', say`${use(option)} has no effect without ${use('add', 'tilted')}.`, {
      values: { option },
    }),
  ];
}
