import type { Notify } from '../../common/diagnostics/diagnostic.js';
import { warning } from '../../common/diagnostics/diagnostic.js';
import { counted } from '../../common/wording.js';
import { civilDate, isoDate } from '../../data/calendar.js';
import { countPresent, type StationRecord } from '../../data/dataset.js';
import { isMeasured, type Measured, variableInfo } from '../../data/variables.js';
import { sunDay } from '../../solar/geometry.js';
import { type BadRows, RowError } from '../table/bad-rows.js';
import { isRadiation } from './spread.js';

const [DAYS_IN_A_YEAR, PARTS_OF_A_YEAR] = [365.2425, 73];
/** Under this h0, in MJ/m²/day, a low reading says nothing. */
const DIM_H0 = 5;
/** A longer stretch is the whole column, whose unit is checked by itself. */
const MOST_SHARE = 0.9;

/** A sensor is seldom left failing for so many days. */
const LONGEST_FAILURE = 300;

/** A run of values that no weather gives. The bounds are shares of h0 for radiation, and tidy units for the rest. */
interface Symptom {
  readonly below?: number;
  readonly above?: number;
  /** The fewest such values in a daily and in a monthly record. */
  readonly fewest: readonly [days: number, months: number];
  /** How many ordinary values in a row it may hold: a dull day stays possible when it is 3.6 times too high. */
  readonly mostBetween?: number;
  /** A covered or failing pyranometer reads as low as this too. */
  readonly mayBeSensor?: boolean;
}

const RADIATION: readonly Symptom[] = [
  { below: 0.01, fewest: [7, 2] },
  { below: 0.1, fewest: [28, 3], mayBeSensor: true },
  { below: 0.235, fewest: [120, 12], mayBeSensor: true },
  { above: 5, fewest: [7, 2] },
  { above: 1.15, fewest: [20, 3], mostBetween: 5 },
];
/** Without a latitude, h0 is taken as that of a summer's day, and a dark stretch must outlast the polar night. */
const [ANY_H0, ANYWHERE]: [number, readonly Symptom[]] = [
  45,
  [{ below: 0.05, fewest: [240, 9] }, ...RADIATION.slice(3)],
];
const TEMPERATURE: readonly Symptom[] = [{ above: 60, fewest: [14, 3], mostBetween: 5 }];
const SYMPTOMS: Readonly<Partial<Record<Measured, readonly Symptom[]>>> = {
  sunshine: [{ above: 24.5, fewest: [14, 3], mostBetween: 8 }],
  tmax: TEMPERATURE,
  tmin: TEMPERATURE,
  tmean: TEMPERATURE,
};

interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly symptom: Symptom;
}

/** `levels` are NaN where a value says nothing. A sensor that is stuck, or a code, has too few different values to count. */
function stretchesIn(levels: Float64Array, values: Float64Array, symptom: Symptom, fewest: number): Stretch[] {
  const { below = -Infinity, above = Infinity, mostBetween = 0 } = symptom;
  const stretches: Stretch[] = [];
  let [from, to, count, between] = [0, 0, 0, 0];
  const close = (): void => {
    if (count >= fewest && new Set(values.subarray(from, to + 1).filter(Boolean)).size >= Math.min(4, fewest))
      stretches.push({ from, to, symptom });
    count = 0;
  };
  for (let row = 0; row < levels.length; row++) {
    if (levels[row] < below || levels[row] > above) {
      if (count++ === 0) from = row;
      to = row;
      between = 0;
    } else if (count > 0 && !Number.isNaN(levels[row]) && ++between > mostBetween) close();
  }
  close();
  return stretches;
}

function clearnessOf({ dates, resolution }: StationRecord, values: Float64Array, latitude: number): Float64Array {
  const h0 = Float64Array.from({ length: PARTS_OF_A_YEAR }, (_, part) =>
    Number.isNaN(latitude) ? ANY_H0 : sunDay(latitude, 5 * part + 3).h0,
  );
  const middle = resolution === 'monthly' ? 14 : 0;
  const levels = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const years = (dates[row] + middle) / DAYS_IN_A_YEAR;
    const top = h0[Math.floor(PARTS_OF_A_YEAR * (years - Math.floor(years)))];
    levels[row] = values[row] > (top > DIM_H0 ? 0 : DIM_H0) ? values[row] / Math.max(top, DIM_H0) : Number.NaN;
  }
  return levels;
}

/** The symptoms that any level shows. Most columns show none, and this one pass spares them a pass for each. */
function symptomsShown(levels: Float64Array, symptoms: readonly Symptom[]): readonly Symptom[] {
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < levels.length; row++) {
    if (levels[row] < low) low = levels[row];
    if (levels[row] > high) high = levels[row];
  }
  return symptoms.filter(({ below = -Infinity, above = Infinity }) => low < below || high > above);
}

function stretchesOf(record: StationRecord, name: Measured, values: Float64Array): Stretch[] {
  const find = (levels: Float64Array, symptoms: readonly Symptom[]): Stretch[] =>
    symptomsShown(levels, symptoms).flatMap((symptom) =>
      stretchesIn(levels, values, symptom, symptom.fewest[Number(record.resolution === 'monthly')]),
    );
  if (!isRadiation(name)) return find(values, SYMPTOMS[name] ?? []);
  const { latitude } = record.station;
  const symptoms = Number.isNaN(latitude) ? ANYWHERE : RADIATION;
  // Values that would be possible elsewhere on Earth tell of a wrong latitude, not of a unit.
  const isImpossible = ({ from, to, symptom }: Stretch): boolean =>
    symptom.below !== undefined || values.subarray(from, to + 1).some((value) => value > ANY_H0);
  const found = find(clearnessOf(record, values, latitude), symptoms).filter(isImpossible);
  // A latitude with the wrong sign is for quality control to tell.
  return found.length > 0 && find(clearnessOf(record, values, -latitude), symptoms).length > 0 ? found : [];
}

/** A unit changes between two files or two months, but a sensor fails on any day. Dull days may widen a stretch a little. */
function isFailedSensor({ dates, resolution }: StationRecord, { from, to, symptom }: Stretch): boolean {
  const startsMonth = from === 0 || civilDate(dates[from] + 3).day <= 4;
  const endsMonth = to === dates.length - 1 || civilDate(dates[to] + 1).day <= 4;
  return (
    symptom.mayBeSensor === true && resolution === 'daily' && to - from < LONGEST_FAILURE && !(startsMonth && endsMonth)
  );
}

/** The stretches of a variable, the longest first. None where one is nearly the whole column. */
function partialStretches(record: StationRecord, name: Measured): Stretch[] {
  const values = record.columns.get(name);
  const found = values ? stretchesOf(record, name, values).sort((a, b) => b.to - b.from - (a.to - a.from)) : [];
  const [longest] = found;
  return longest && countPresent(values?.subarray(longest.from, longest.to + 1)) > MOST_SHARE * countPresent(values)
    ? []
    : found;
}

/** The rows of radiation that stays far too low for weeks. Reading keeps them, and quality control sets them aside. */
export function dimRows(record: StationRecord): number[] {
  const radiation = record.columns.get('radiation') ?? [];
  const rows = partialStretches(record, 'radiation')
    .filter(({ symptom }) => symptom.below !== undefined)
    .flatMap(({ from, to }) => Array.from({ length: to - from + 1 }, (_, at) => from + at));
  return [...new Set(rows)].filter((row) => !Number.isNaN(radiation[row])).sort((a, b) => a - b);
}

/** Refuses, by its dates, a stretch of a record that is in another unit than the rest; or blanks it, where bad rows are skipped. */
export function checkStretches(
  record: StationRecord,
  badRows: BadRows,
  maySetAside: (name: string) => boolean,
  notify?: Notify,
): void {
  const { station, dates, resolution } = record;
  for (const [name, values] of record.columns) {
    let hasTold = false;
    for (const stretch of isMeasured(name) ? partialStretches(record, name) : []) {
      const { from, to, symptom } = stretch;
      const inside = values
        .subarray(from, to + 1)
        .filter(Number.isFinite)
        .sort();
      if (inside.length === 0) continue;
      const period = `${station.id} from ${isoDate(dates[from], resolution)} to ${isoDate(dates[to], resolution)}`;
      const usual = `${Number(inside[inside.length >> 1].toPrecision(2))} ${variableInfo(name)?.unit}`;
      const fault = `: ${counted(inside.length, 'value')} of ${name} are far too ${symptom.below ? 'low' : 'high'} (about ${usual})`;
      if (isFailedSensor(record, stretch)) {
        if (!hasTold)
          notify?.(
            warning(
              'dim-stretch',
              `${period}${fault}, from a failed sensor or in another unit. Quality control sets them aside.`,
              { place: { station: station.id, variable: name } },
            ),
          );
        hasTold = true;
        continue;
      }
      const remedy = 'Convert that stretch, or put it in a file of its own with the unit in its header';
      if (maySetAside(name)) {
        const text = `${period}${fault}, as if in another unit than the rest. They are set aside. ${remedy}.`;
        notify?.(warning('stretch-set-aside', text, { place: { station: station.id, variable: name } }));
        // Quality control sets aside radiation that is too low, and keeps it for the output.
        if (name !== 'radiation' || !symptom.below) values.fill(Number.NaN, from, to + 1);
        continue;
      }
      badRows.add(
        new RowError('stretch-in-other-unit', period, `${fault}, as if in another unit than the rest`, remedy),
      );
      values.fill(Number.NaN, from, to + 1);
    }
  }
}
