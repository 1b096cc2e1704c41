// Dead and stuck instruments: one value for longer than the weather can explain.
import type { StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { skyOf } from './sky.js';
import { periodOf, type RowRange, type Stretch } from './stretch.js';

/** The end of a scale, at which real weather stays for weeks. */
interface Limit {
  holds(value: number): boolean;
  /** The usual chance of another value under a dark, a middling and a bright sky. The station's record corrects it. */
  readonly chances: readonly [number, number, number];
}

const DARK: Limit['chances'] = [0.1, 0.5, 0.9];
const LIMITS: Readonly<Record<string, readonly Limit[]>> = {
  sunshine: [{ holds: (hours) => hours === 0, chances: DARK }],
  rain: [{ holds: (mm) => mm === 0, chances: [0.5, 0.08, 0.002] }],
  rh: [{ holds: (rh) => rh >= 97, chances: DARK }],
  vpd: [{ holds: (kPa) => kPa <= 0.05, chances: DARK }],
  cloud: [
    { holds: (oktas) => oktas >= 7, chances: DARK },
    { holds: (oktas) => oktas <= 1, chances: [0.9, 0.5, 0.05] },
  ],
};

/** The clearness indices that part dark, middling and bright skies. */
const [DARK_SKY, BRIGHT_SKY] = [0.38, 0.52];
/** Under this h0, in MJ/m²/day, a mountain can hide the sun all day; under the second, there is hardly any radiation. */
const [LOW_SUN, NO_SUN] = [14, 3];
/** The usual chance counts as so many days of the station's record. */
const PRIOR_DAYS = 10;
/** Weather persists, so a spell ends only about half as readily as the chances say. */
const PERSISTENCE = 0.5;
/** The least negative logarithm of a run's probability: at the end of a scale, and anywhere else. */
const LEAST_SURPRISE = { atLimit: 16, elsewhere: 25 } as const;
const FEWEST_ROWS = { daily: 7, monthly: 3 } as const;
/** A month that repeats is as surprising as so many days. */
const DAYS_PER_ROW = { daily: 1, monthly: 6 } as const;

type Run = RowRange & { readonly value: number; readonly count: number };

/** The long runs of one value, across any missing ones, and how often a value repeats outside them. */
function runsIn(values: Float64Array, fewest: number): { runs: Run[]; repeatRate: number } {
  const runs: Run[] = [];
  let [from, to, count, repeats, rows] = [0, 0, 0, 0, 0];
  for (let row = 0; row <= values.length; row++) {
    if (row < values.length && Number.isNaN(values[row])) continue;
    if (row === values.length || values[row] !== values[from]) {
      if (count >= fewest) runs.push({ from, to, count, value: values[from] });
      // A long run counts as a short one, so that a fault does not excuse itself.
      rows += Math.min(count, fewest);
      repeats += Math.max(0, Math.min(count, fewest) - 1);
      from = row;
      count = 0;
    }
    count++;
    to = row + 1;
  }
  return { runs, repeatRate: (repeats + 2) / (rows + 20) };
}

/** Judges a run at a limit by the days of the same month and the same kind of sky in the rest of the record. */
function limitSurprise(record: StationRecord, name: string, values: Float64Array, limit: Limit): (run: Run) => number {
  const [sky, h0] = [skyOf(record, name), variable(record, 'h0')];
  const cells = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++)
    cells[row] = 3 * (periodOf(record.dates[row], 12) % 12) + (sky[row] < DARK_SKY ? 0 : sky[row] > BRIGHT_SKY ? 2 : 1);
  const [all, others] = [new Float64Array(36), new Float64Array(36)];
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    all[cells[row]]++;
    if (!limit.holds(values[row])) others[cells[row]]++;
  }
  const priorRows = PRIOR_DAYS / DAYS_PER_ROW[record.resolution];
  return ({ from, to }) => {
    const outside = all.slice();
    for (let row = from; row < to; row++) if (!Number.isNaN(values[row])) outside[cells[row]]--;
    let surprise = 0;
    for (let row = from; row < to; row++) {
      if (Number.isNaN(values[row])) continue;
      const cell = cells[row];
      const usual = name === 'sunshine' && !(h0[row] >= LOW_SUN) ? 0 : limit.chances[cell % 3];
      surprise -= Math.log(1 - (PERSISTENCE * (others[cell] + priorRows * usual)) / (outside[cell] + priorRows));
    }
    return surprise;
  };
}

/** Near a solstice, weeks of clear days have the same hours of sunshine. */
function isCloudless(record: StationRecord, { from, to, count }: Run): boolean {
  return (
    count <= 30 &&
    !variable(record, 's')
      .subarray(from, to)
      .some((share) => share < 0.85)
  );
}

/** The stretches in which these values of a variable stay the same. Polar night and dry or dark spells are none. */
export function constantStretches(
  record: StationRecord,
  name: string,
  values: Float64Array,
  isRadiation: boolean,
): Stretch[] {
  const { runs, repeatRate } = runsIn(values, FEWEST_ROWS[record.resolution]);
  const judges = new Map<Limit, (run: Run) => number>();
  const days = DAYS_PER_ROW[record.resolution];
  const isFault = (run: Run): boolean => {
    const limit = LIMITS[name]?.find(({ holds }) => holds(run.value));
    if (name === 'sunshine' && isCloudless(record, run)) return false;
    if (!limit) {
      const h0 = isRadiation ? variable(record, 'h0').subarray(run.from, run.to) : [];
      const count = run.count - h0.filter((top, at) => !(top >= NO_SUN) && values[run.from + at] === run.value).length;
      return -Math.sqrt(days) * (count - 1) * Math.log(repeatRate) >= LEAST_SURPRISE.elsewhere;
    }
    if (-days * run.count * Math.log(1 - PERSISTENCE) < LEAST_SURPRISE.atLimit) return false;
    const judge = judges.get(limit) ?? limitSurprise(record, name, values, limit);
    judges.set(limit, judge);
    return days * judge(run) >= LEAST_SURPRISE.atLimit;
  };
  return runs.filter(isFault).map(({ from, to, value }) => ({ from, to, value, kind: value === 0 ? 'dead' : 'stuck' }));
}
