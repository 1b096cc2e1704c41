import type { StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { pick } from '../data/rows.js';
import { selectInPlace } from '../features/screening/ranks.js';
import { combined, ridgeRegression } from '../numeric/ridge.js';
import { addScaled } from '../numeric/vector.js';
import { dateAt, type Finding, findingOn } from './finding.js';

const DAYS_IN_A_YEAR = 365.25;
/** The least changes in gain that are told, and how many standard errors they must be. */
const [LEAST_STEP, LEAST_DRIFT, LEAST_SCORE] = [0.06, 0.08, 5];
/** Without sunshine, a hazy year looks like a weak sensor, so a change must be this many times as large. */
const CAUTION_WITHOUT_SUNSHINE = 1.35;
/** Days of the same weather err alike, so this many count as one. */
const DAYS_PER_WEATHER = 3;
const FEWEST_CLEAR_DAYS = 25;

/** On bright days: the logarithm of measured over expected radiation, which a healthy pyranometer keeps near 0. */
interface Gains {
  readonly rows: Int32Array;
  readonly dates: Int32Array;
  readonly values: Float64Array;
  readonly deviation: number;
  readonly caution: number;
}

/** The first two harmonics of the year, by the day of the year. */
const WAVES: readonly Float64Array[] = [1, 2].flatMap((turns) =>
  [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: 367 }, (_, day) => wave(turns * ((2 * Math.PI * day) / 365))),
  ),
);

/** The rows of bright days, and whether the sunshine chose them. */
function brightRows(clearness: Float64Array, s: Float64Array): { rows: Int32Array; hasSunshine: boolean } {
  let lit = 0;
  let withSunshine = 0;
  for (let row = 0; row < s.length; row++) {
    if (!(clearness[row] > 0)) continue;
    lit++;
    if (s[row] >= 0) withSunshine++;
  }
  const hasSunshine = withSunshine > 0.7 * lit;
  const rows = new Int32Array(lit);
  let count = 0;
  for (let row = 0; row < s.length; row++)
    if (clearness[row] > 0 && (hasSunshine ? s[row] > 0.4 : isAmongBrightest(clearness, row))) rows[count++] = row;
  return { rows: rows.subarray(0, count), hasSunshine };
}

function logsAt(values: Float64Array, rows: Int32Array): Float64Array {
  const logs = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) logs[at] = Math.log(values[rows[at]]);
  return logs;
}

/** Without sunshine, a clear day is one of the brightest of the weeks around it. */
function isAmongBrightest(clearness: Float64Array, row: number): boolean {
  let present = 0;
  let brighter = 0;
  for (let other = Math.max(0, row - 15); other <= row + 15 && other < clearness.length; other++) {
    if (clearness[other] > 0) present++;
    // Of 31 days, no more than five may be brighter.
    if (clearness[other] > clearness[row] && ++brighter > 5) return false;
  }
  return present >= 20 && brighter < present / 6;
}

function gainsOf(record: StationRecord, radiation: Float64Array): Gains | undefined {
  const [h0, s, doy] = ['h0', 's', 'doy'].map((name) => variable(record, name));
  const clearness = new Float64Array(h0.length);
  for (let row = 0; row < h0.length; row++) clearness[row] = h0[row] > 5 ? radiation[row] / h0[row] : Number.NaN;
  const { rows, hasSunshine } = brightRows(clearness, s);
  if (
    rows.length < 4 * FEWEST_CLEAR_DAYS ||
    record.dates[rows[rows.length - 1]] - record.dates[rows[0]] < 1.5 * DAYS_IN_A_YEAR
  )
    return undefined;
  const days = new Int32Array(pick(doy, rows));
  const sky = hasSunshine ? [pick(s, rows), logsAt(s, rows)] : [];
  const terms = [new Float64Array(rows.length).fill(1), ...WAVES.map((wave) => pick(wave, days)), ...sky];
  const logs = logsAt(clearness, rows);
  const values = addScaled(logs.slice(), -1, combined(terms, ridgeRegression(terms, logs, terms[0], 1e-6)));
  // From day to day, since a step would widen the plain spread.
  const changes = new Float64Array(rows.length - 1);
  for (let at = 0; at < changes.length; at++) changes[at] = Math.abs(values[at + 1] - values[at]);
  const deviation = selectInPlace(changes, Math.floor(0.68 * changes.length)) / Math.SQRT2;
  const reach = Math.max(0.3, 4 * deviation);
  const dates = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    values[at] = Math.max(-reach, Math.min(reach, values[at]));
    dates[at] = record.dates[rows[at]];
  }
  return { rows, dates, values, deviation, caution: hasSunshine ? 1 : CAUTION_WITHOUT_SUNSHINE };
}

interface Step {
  readonly at: number;
  readonly size: number;
  readonly score: number;
}

/** At each bright day, the change in gain from the year before it to the year after. */
function stepsIn({ dates, values, deviation, caution }: Gains): Step[] {
  const totals = new Float64Array(values.length + 1);
  for (let at = 0; at < values.length; at++) totals[at + 1] = totals[at] + values[at];
  const steps: Step[] = [];
  for (let at = 1, from = 0, to = 0; at < values.length; at++) {
    while (dates[from] < dates[at - 1] - DAYS_IN_A_YEAR) from++;
    while (to < values.length && dates[to] < dates[at] + DAYS_IN_A_YEAR) to++;
    if (Math.min(at - from, to - at) < caution * FEWEST_CLEAR_DAYS) continue;
    const size = (totals[to] - totals[at]) / (to - at) - (totals[at] - totals[from]) / (at - from);
    const score = Math.abs(size) / (deviation * Math.sqrt(DAYS_PER_WEATHER * (1 / (to - at) + 1 / (at - from))));
    if (Math.abs(size) >= caution * LEAST_STEP && score >= LEAST_SCORE) steps.push({ at, size, score });
  }
  const peaks: Step[] = [];
  for (const step of steps.sort((a, b) => b.score - a.score)) {
    const isApart = (peak: Step): boolean =>
      Math.abs(dates[peak.at] - dates[step.at]) > (peak.size * step.size > 0 ? 1 : 0.25) * DAYS_IN_A_YEAR;
    if (peaks.every(isApart)) peaks.push(step);
  }
  return peaks.sort((a, b) => a.at - b.at);
}

function percent(logRatio: number): string {
  return `${Math.abs(100 * Math.expm1(logRatio)).toFixed(0)}%`;
}

/** A steady change in gain between two steps, over two years or more. */
function driftIn(record: StationRecord, gains: Gains, from: number, to: number): Finding[] {
  const [dates, values] = [gains.dates.subarray(from, to), gains.values.subarray(from, to)];
  const span = dates[dates.length - 1] - dates[0];
  if (span < 2 * DAYS_IN_A_YEAR) return [];
  const [time, ones] = [new Float64Array(dates.length), new Float64Array(dates.length).fill(1)];
  for (let at = 0; at < time.length; at++) time[at] = (dates[at] - dates[0]) / span;
  const [, change] = ridgeRegression([ones, time], values, ones, 1e-9);
  if (
    Math.abs(change) <
    Math.max(
      gains.caution * LEAST_DRIFT,
      LEAST_SCORE * gains.deviation * Math.sqrt((12 * DAYS_PER_WEATHER) / values.length),
    )
  )
    return [];
  const rows = gains.rows.subarray(from, to);
  const period = `from ${dateAt(record, rows[0])} to ${dateAt(record, rows[rows.length - 1])}`;
  const message = `On clear days radiation ${change > 0 ? 'rises' : 'falls'} by ${percent(change)} ${period}: the pyranometer may drift.`;
  return [findingOn(record, rows, { variable: 'radiation', kind: 'drift', action: 'flagged', message, grave: true })];
}

/** Steps and drift in a pyranometer's gain, seen on clear days against the season and, where measured, the sunshine. */
export function calibrationChanges(record: StationRecord): Finding[] {
  const radiation = record.resolution === 'daily' ? record.columns.get('radiation') : undefined;
  const gains = radiation && gainsOf(record, radiation);
  if (!gains) return [];
  const steps = stepsIn(gains);
  const edges = [0, ...steps.map(({ at }) => at), gains.rows.length];
  return [
    ...steps.map(({ at, size }) => {
      const row = gains.rows[at];
      const message = `On clear days radiation steps ${size > 0 ? 'up' : 'down'} by ${percent(size)} around ${dateAt(record, row)}: an instrument may have changed.`;
      return findingOn(record, [row], { variable: 'radiation', kind: 'step', action: 'flagged', message, grave: true });
    }),
    ...edges.slice(1).flatMap((to, index) => driftIn(record, gains, edges[index], to)),
  ];
}
