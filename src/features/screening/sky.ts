// A rough clearness index from a station's weather. It needs no fitting and no radiation, so it can judge any series.
import type { StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';

interface Indicator {
  readonly needs: readonly string[];
  /** The variable that it reads. */
  readonly input: string;
  readonly weight: number;
  /** The usual correlation of its daily changes with those of the true clearness index. */
  readonly reliability: number;
  clearness(value: number): number;
}

const INDICATORS: readonly Indicator[] = [
  { needs: ['sunshine'], input: 's', weight: 8, reliability: 0.9, clearness: (s) => 0.22 + 0.55 * s },
  { needs: ['cloud'], input: 'cloud', weight: 2.5, reliability: 0.65, clearness: (n) => 0.74 - 0.008 * n * n },
  {
    needs: ['tmax', 'tmin'],
    input: 'dt',
    weight: 1.5,
    reliability: 0.5,
    clearness: (range) => Math.min(0.75, 0.16 * Math.sqrt(range)),
  },
  {
    needs: ['rh'],
    input: 'rh',
    weight: 1.5,
    reliability: 0.5,
    clearness: (rh) => Math.min(0.75, 0.1 * Math.sqrt(Math.max(2, 100 - rh))),
  },
  { needs: ['rain'], input: 'rain', weight: 0.7, reliability: 0.2, clearness: (mm) => 0.25 + 0.9 / (3 + mm) },
];

/** Each indicator's clearness index, and their weighted sum. */
interface Indications {
  readonly record: StationRecord;
  readonly each: readonly (Float64Array | undefined)[];
  readonly totals: Float64Array;
  readonly weights: Float64Array;
}

/** A record is asked for many times in a row, and then seldom again. */
let latest: Indications | undefined;

function indicationsOf(record: StationRecord): Indications {
  if (latest?.record === record) return latest;
  const [totals, weights] = [new Float64Array(record.dates.length), new Float64Array(record.dates.length)];
  const each = INDICATORS.map(({ needs, input, weight, clearness }) => {
    if (!needs.every((name) => record.columns.has(name))) return undefined;
    const values = variable(record, input).slice();
    // A low sun may stay behind the horizon under a clear sky.
    const daylength = input === 's' ? variable(record, 'daylength') : undefined;
    for (let row = 0; row < values.length; row++) {
      const value = daylength && daylength[row] < 4 ? Number.NaN : clearness(values[row]);
      values[row] = value;
      if (Number.isNaN(value)) continue;
      totals[row] += weight * value;
      weights[row] += weight;
    }
    return values;
  });
  latest = { record, each, totals, weights };
  return latest;
}

/** The clearness index that the weather suggests, without one instrument's variable. NaN where nothing suggests one. */
export function skyOf(record: StationRecord, except: string = ''): Float64Array {
  const { each, totals, weights } = indicationsOf(record);
  const at = INDICATORS.findIndex(({ needs }) => needs.includes(except));
  const [own, weight] = [each[at], INDICATORS[at]?.weight];
  const sky = new Float64Array(totals.length);
  for (let row = 0; row < sky.length; row++) {
    if (!own || Number.isNaN(own[row])) sky[row] = totals[row] / weights[row];
    else sky[row] = weights[row] > weight ? (totals[row] - weight * own[row]) / (weights[row] - weight) : Number.NaN;
  }
  return sky;
}

/** The change since the day before. NaN where either value is missing. */
export function dailyChanges(values: Float64Array, dates: Int32Array): Float64Array {
  const changes = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++)
    changes[row] = row > 0 && dates[row] - dates[row - 1] === 1 ? values[row] - values[row - 1] : Number.NaN;
  return changes;
}

/** How the sky changes from day to day. */
export interface SkyChanges {
  /** In standard deviations among the rows of the same pattern. */
  readonly changes: Float64Array;
  /** A bit for each indicator that a row has. */
  readonly patterns: Uint8Array;
}

export const PATTERN_COUNT = 2 ** INDICATORS.length;

export function reliabilityOf(pattern: number): number {
  return Math.max(0, ...INDICATORS.map(({ reliability }, at) => (pattern & (1 << at) ? reliability : 0)));
}

const knownChanges = new WeakMap<StationRecord, SkyChanges>();

export function skyChanges(record: StationRecord): SkyChanges {
  const known = knownChanges.get(record);
  if (known) return known;
  const { dates } = record;
  const [changes, patterns] = [new Float64Array(dates.length), new Uint8Array(dates.length)];
  INDICATORS.forEach((indicator, at) => {
    const values = indicationsOf(record).each[at];
    const own = values && dailyChanges(values, dates);
    for (let row = 0; own && row < own.length; row++) {
      if (Number.isNaN(own[row])) continue;
      changes[row] += indicator.weight * own[row];
      patterns[row] |= 1 << at;
    }
  });
  const [squares, counts] = [new Float64Array(PATTERN_COUNT), new Float64Array(PATTERN_COUNT)];
  for (let row = 0; row < dates.length; row++) {
    squares[patterns[row]] += changes[row] ** 2;
    counts[patterns[row]]++;
  }
  const deviations = squares.map((total, pattern) => Math.sqrt(total / counts[pattern]));
  for (let row = 0; row < dates.length; row++) changes[row] /= deviations[patterns[row]];
  knownChanges.set(record, { changes, patterns });
  return { changes, patterns };
}
