import { say, type Text, use } from '../common/diagnostics/phrase.js';
import { counted } from '../common/wording.js';
import { countPresent, type StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { VARIABLE_NAMES, VARIABLES, type Variable } from '../data/variables.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { dimRows } from '../readers/units/stretches.js';
import { declination, type Geometry, radians } from '../solar/geometry.js';
import { dateAt, type Finding, findingOn, shown } from './finding.js';

/** A little beyond the extremes on record, or beyond the scale by an instrument's tolerance. In tidy units. */
const RANGES: Readonly<Record<string, readonly [number, number]>> = {
  radiation: [-0.5, Number.POSITIVE_INFINITY],
  sunshine: [0, Number.POSITIVE_INFINITY],
  tmax: [-90, 60],
  tmin: [-90, 60],
  tmean: [-90, 60],
  lst: [-100, 95],
  rh: [0, 105],
  rain: [0, 2000],
  cloud: [0, 8],
  pressure: [300, 1100],
  vpd: [-0.1, 15],
  wind: [0, 60],
  diffuse: [-0.5, 35],
  ...Object.fromEntries(SERIES_PROVIDERS.map(({ id }) => [id, [-0.5, 50]])),
};

/** MJ/m²/day that twilight and a pyranometer's offset can add to h0. */
const TWILIGHT_RADIATION = 0.5;
/** From this h0 on, in MJ/m²/day, even the darkest sky gives a reading above zero. */
const BRIGHT_H0 = 10;
/** Refraction and its own width keep the sun in sight until its centre is about this far below the horizon. */
const SUNSET_DEPRESSION = radians(1);
/** Hours by which a sunshine recorder may overrun. */
const SUNSHINE_TOLERANCE = 0.5;
/** Where more than this share of a variable fails one check, the cause is seldom the weather or the sensor. */
const SYSTEMATIC_SHARE = 0.1;

interface Fault {
  readonly variable: Variable;
  readonly kind: string;
  readonly rows: readonly number[];
  /** Completes "3 values …". */
  readonly reason: string;
  /** What to do where many values fail. */
  readonly remedy: Text;
}

const unitOf = (subject: Variable): Text => use('units', undefined, { subject });
const columnOf = (subject: Variable): Text => use('columns', undefined, { subject });

function outOfRange(name: Variable, values: Float64Array): Fault {
  const [low, high] = RANGES[name];
  const rows: number[] = [];
  for (let row = 0; row < values.length; row++) if (values[row] < low || values[row] > high) rows.push(row);
  const bounds = Number.isFinite(high) ? `outside ${low} to ${high} ${VARIABLES[name].unit}` : 'below zero';
  const remedy = say`Check the unit (${unitOf(name)}) and the code for a missing value (${use('missing')}).`;
  return { variable: name, kind: 'out-of-range', rows, reason: bounds, remedy };
}

function radiationFaults(record: StationRecord): Fault[] {
  const radiation = record.columns.get('radiation');
  if (!radiation) return [];
  const h0 = variable(record, 'h0');
  const [above, dark]: number[][] = [[], []];
  for (let row = 0; row < h0.length; row++) {
    if (radiation[row] > h0[row] + TWILIGHT_RADIATION) above.push(row);
    else if (radiation[row] <= 0 && radiation[row] >= RANGES.radiation[0] && h0[row] > BRIGHT_H0) dark.push(row);
  }
  return [
    {
      variable: 'radiation',
      kind: 'above-h0',
      rows: above,
      reason: 'above h0, the radiation at the top of the atmosphere',
      remedy: say`Check the latitude and the unit (${unitOf('radiation')}).`,
    },
    {
      variable: 'radiation',
      kind: 'zero',
      rows: dark,
      reason: 'of zero in full daylight',
      remedy: 'Leave a missing value empty.',
    },
  ];
}

function dimFaults(record: StationRecord): Fault[] {
  const remedy = 'Check the sensor, and the unit of those dates.';
  return [
    { variable: 'radiation', kind: 'too-low', rows: dimRows(record), reason: 'far too low for weeks on end', remedy },
  ];
}

/** The hours for which the sun can be seen. Near the poles they far exceed the geometric day length. */
function visibleHours(latitude: number, doy: number, geometry: Geometry): number {
  const [phi, delta] = [radians(latitude), declination(doy, geometry)];
  const cosine = (-Math.sin(SUNSET_DEPRESSION) - Math.sin(phi) * Math.sin(delta)) / (Math.cos(phi) * Math.cos(delta));
  return (24 / Math.PI) * Math.acos(Math.min(1, Math.max(-1, cosine)));
}

/** The rows whose sunshine is longer than the day at this latitude. */
export function rowsBeyondDaylight(record: StationRecord, latitude: number): number[] {
  const sunshine = record.columns.get('sunshine');
  if (!sunshine) return [];
  const doy = variable(record, 'doy');
  const most = new Float64Array(367).map((_, day) =>
    Math.min(24, visibleHours(latitude, day, record.geometry) + SUNSHINE_TOLERANCE),
  );
  const rows: number[] = [];
  for (let row = 0; row < doy.length; row++) if (sunshine[row] > most[doy[row]]) rows.push(row);
  return rows;
}

function sunshineFaults(record: StationRecord): Fault[] {
  const rows = rowsBeyondDaylight(record, record.station.latitude);
  const remedy = say`Check the latitude and the unit (${unitOf('sunshine')}).`;
  return [{ variable: 'sunshine', kind: 'beyond-daylength', rows, reason: 'longer than the day', remedy }];
}

/** Nothing tells which of the two is wrong, so both go. */
function temperatureFaults({ columns }: StationRecord): Fault[] {
  const [tmax, tmin] = [columns.get('tmax'), columns.get('tmin')];
  if (!tmax || !tmin) return [];
  const rows: number[] = [];
  let inOrder = 0;
  for (let row = 0; row < tmax.length; row++) {
    if (tmin[row] > tmax[row]) rows.push(row);
    else if (tmin[row] < tmax[row]) inOrder++;
  }
  const swapped = rows.length > Math.max(1, inOrder);
  const kind = swapped ? 'swapped-columns' : 'tmin-above-tmax';
  const reason = `where tmin is above tmax${swapped ? ': the columns look swapped' : ''}`;
  const remedy = say`Say which column is which with ${columnOf('tmax')} ${columnOf('tmin')}`;
  return (['tmax', 'tmin'] as const).map((name) => ({ variable: name, kind, rows, reason, remedy }));
}

function findingOf(record: StationRecord, { variable: name, kind, rows, reason, remedy }: Fault): Finding {
  const values = variable(record, name);
  const example = `${rows.length > 1 ? 'the first is ' : ''}${shown(values[rows[0]])} on ${dateAt(record, rows[0])}`;
  const isSystematic = rows.length > Math.max(1, SYSTEMATIC_SHARE * countPresent(values));
  const sentence = `Set aside ${counted(rows.length, `${name} value`)} ${reason} (${example}).`;
  const message = isSystematic ? say`${sentence} ${remedy}` : sentence;
  return findingOn(record, rows, { variable: name, kind, action: 'set-aside', message, grave: isSystematic });
}

function rangeFaults({ columns }: StationRecord): Fault[] {
  return VARIABLE_NAMES.flatMap((name) => {
    const values = columns.get(name);
    return values && name in RANGES ? [outOfRange(name, values)] : [];
  });
}

function without(record: StationRecord, { variable: name, rows }: Fault): StationRecord {
  const values = Float64Array.from(record.columns.get(name) ?? []);
  for (const row of rows) values[row] = Number.NaN;
  return { ...record, columns: new Map(record.columns).set(name, values) };
}

/**
 * The record with NaN in place of each value that cannot be true. No input is judged by the radiation beside it,
 * so the radiation of a test year has no way into an estimate.
 */
export function withoutImpossible(original: StationRecord): { record: StationRecord; findings: Finding[] } {
  let record = original;
  const findings: Finding[] = [];
  // Ranges come first: a tmin of 999 must not cost the tmax beside it.
  for (const check of [rangeFaults, radiationFaults, dimFaults, sunshineFaults, temperatureFaults]) {
    for (const fault of check(record).filter(({ rows }) => rows.length > 0)) {
      findings.push(findingOf(record, fault));
      record = without(record, fault);
    }
  }
  return { record, findings };
}
