import type { Measured } from '../../data/variables.js';
import { mean } from '../../numeric/vector.js';
import { type Unit, unit, unitLabels } from '../units/units.js';

/** The first rows of one station. */
export interface Times {
  /** In days, with the time of day as the fraction. */
  readonly times: readonly number[];
  readonly isLogger: boolean;
  /** The mean h0 and day length of each row; absent without a latitude. */
  readonly sun?: readonly { readonly h0: number; readonly daylength: number }[];
  readonly isMonthly: boolean;
  /** A column that is known to be sunshine or radiation, which the other follows closely. */
  readonly partner?: readonly number[];
}

/** How well a column's values suit a variable. Values that are distinctive could hardly be of another quantity. */
export interface Match {
  readonly evidence: string;
  readonly isDistinctive: boolean;
  readonly unit?: Unit;
}

const [FEWEST_ROWS, LONG_RECORD] = [8, 60];

const known = (values: readonly number[]): number[] => values.filter(Number.isFinite);
const share = (values: readonly number[], test: (value: number) => boolean): number =>
  mean(known(values).map((value) => Number(test(value))));

function quantile(values: readonly number[], level: number): number {
  const sorted = Float64Array.from(known(values)).sort();
  return sorted[Math.floor(level * sorted.length)] ?? Number.NaN;
}

export function correlation(first: readonly number[], second: readonly number[] = []): number {
  const [x, y] = [first, second].map((values) => values.filter((_, at) => Number.isFinite(first[at] + second[at])));
  const middles = [mean(x), mean(y)];
  const [dx, dy] = [x, y].map((values, side) => values.map((value) => value - middles[side]));
  const product = (a: number[], b: number[]): number => mean(a.map((value, at) => value * b[at]));
  return product(dx, dy) / Math.sqrt(product(dx, dx) * product(dy, dy));
}

/** The mean change over so many rows. */
function change(values: readonly number[], lag: number): number {
  return mean(known(values.map((value, at) => Math.abs(value - values[at - lag]))));
}

/** The sky changes in a day nearly as much as in ten. A temperature does not. */
const roughness = (values: readonly number[]): number => change(values, 1) / change(values, 10);

/** Whether a logger's column is dark for one stretch of each day, and bright in between. */
function isDarkAtNight(values: readonly number[], { times }: Times): boolean {
  const peak = quantile(values, 0.99);
  const hourOf = (at: number): number => Math.floor((1e-3 + 24 * (times[at] - Math.floor(times[at]))) % 24);
  const hours = Array.from({ length: 24 }, (_, hour) =>
    mean(known(values.filter((_, at) => hourOf(at) === hour)).map(Math.abs)),
  );
  const isDark = hours.map((level) => level < 0.02 * peak);
  const dawns = isDark.filter((dark, hour) => dark && !isDark[(hour + 1) % 24]).length;
  const darkHours = isDark.filter(Boolean).length;
  return known(hours).length === 24 && dawns === 1 && darkHours >= 4 && darkHours <= 18;
}

function radiation(values: readonly number[], rows: Times, stated?: Unit): Match | undefined {
  const { sun, isMonthly } = rows;
  if (rows.isLogger) {
    const peak = quantile(values, 0.99);
    const evidence = 'it is zero at night and rises with the sun';
    return isDarkAtNight(values, rows) ? { evidence, isDistinctive: peak > 300 && peak < 1400 } : undefined;
  }
  const lit = values.map((value, at) => (sun && sun[at].h0 < 3 ? Number.NaN : value));
  if (share(lit, (value) => value <= 0) > 0.02) return undefined;
  const ratios = lit.map((value, at) => value / (sun?.[at].h0 ?? 38));
  const isLong = known(ratios).length >= (isMonthly ? 12 : LONG_RECORD) && sun !== undefined;
  const [low, high] = isLong && !isMonthly ? [0.55, 0.88] : isLong ? [0.42, 0.8] : [sun ? 0.42 : 0.25, 0.88];
  const fitting = (stated ? [stated] : unitLabels('radiation').map((label) => unit('radiation', label))).filter(
    ({ factor }) => {
      const best = factor * quantile(ratios, 0.95);
      return best >= low && best <= high && share(ratios, (ratio) => factor * ratio > 1) <= 0.01;
    },
  );
  const isSmooth = change(values, 1) < (isMonthly ? 0 : 0.06) * mean(known(values));
  if (fitting.length === 0 || isSmooth || (!isMonthly && roughness(ratios) < 0.6)) return undefined;
  const h0 = sun?.map((day) => day.h0) ?? [];
  const [dim, bright] = [quantile(h0, 0.25), quantile(h0, 0.75)];
  const bestWhere = (test: (top: number) => boolean): number =>
    quantile(
      ratios.filter((_, at) => test(h0[at])),
      0.9,
    );
  const ceilings = bestWhere((top) => top <= dim) / bestWhere((top) => top >= bright);
  const hasSeasons = bright > 1.3 * dim;
  if (isLong && hasSeasons && (ceilings < 0.6 || ceilings > 1.25)) return undefined;
  // Clear days crowd below a ceiling, which the wind and the range of temperature lack.
  const hasCeiling = quantile(ratios, 0.99) < 1.15 * quantile(ratios, 0.9);
  const followsSun = (hasSeasons && hasCeiling && roughness(ratios) > 0.68) || correlation(values, rows.partner) > 0.8;
  return {
    evidence: 'its values follow the sun and stay below the radiation above the atmosphere',
    // Evaporation in mm is as large as radiation in kWh/m², and rises and falls with it.
    isDistinctive: isLong && !isMonthly && followsSun && fitting[0].label !== 'kWh/m²',
    unit: fitting.length === 1 && sun ? fitting[0] : undefined,
  };
}

function sunshine(values: readonly number[], rows: Times, stated?: Unit): Match | undefined {
  if (rows.isLogger || stated?.per) return undefined;
  const shares = values.map(
    (value, at) => ((stated?.factor ?? 1) * value) / Math.max(1, rows.sun?.[at].daylength ?? 14),
  );
  const best = quantile(shares, 0.95);
  if (share(shares, (one) => one < 0 || one > 1.05) > 0.01 || best < (rows.isMonthly ? 0.35 : 0.55)) return undefined;
  if (!rows.isMonthly && roughness(shares) < 0.6) return undefined;
  const isLong = known(values).length >= LONG_RECORD && rows.sun !== undefined && !rows.isMonthly;
  return {
    evidence: 'its values look like hours within the length of the day',
    isDistinctive: isLong && share(values, (value) => value === 0) > 0.005 && correlation(values, rows.partner) > 0.7,
    unit: stated ?? unit('sunshine', 'h'),
  };
}

function temperature(given: readonly number[], { isLogger, isMonthly }: Times, stated?: Unit): Match | undefined {
  const values = given.map((value) => (stated?.factor ?? 1) * value + (stated?.offset ?? 0));
  const isInRange = quantile(values, 0.01) > -50 && quantile(values, 0.99) < 52 && quantile(values, 0.99) > 5;
  const isSlow = isMonthly || known(values).length < LONG_RECORD || roughness(values) < 0.85;
  const isLike = !isLogger && isInRange && isSlow && share(values, (value) => value === 0) < 0.1;
  return isLike ? { evidence: 'its values are those of a temperature', isDistinctive: false } : undefined;
}

function rain(values: readonly number[], { isLogger, isMonthly }: Times): Match | undefined {
  const isShowery = share(values, (value) => value === 0) > 0.25 && quantile(values, 0.99) > 4 * mean(known(values));
  const isLike = !isLogger && !isMonthly && isShowery && quantile(values, 0) >= 0 && mean(known(values)) < 15;
  return isLike && !(roughness(values) < 0.6)
    ? { evidence: 'it is zero on many days, and high on a few', isDistinctive: false }
    : undefined;
}

const SIGNATURES = { radiation, sunshine, tmax: temperature, tmin: temperature, rain } as const satisfies Partial<
  Record<Measured, unknown>
>;

export type Recognisable = keyof typeof SIGNATURES;

/** Undefined where these values cannot be of this variable, or are too few to tell. */
export function matchOf(name: Recognisable, values: readonly number[], rows: Times, stated?: Unit): Match | undefined {
  const isVaried = known(values).length >= FEWEST_ROWS && new Set(known(values)).size > 3;
  return isVaried ? SIGNATURES[name](values, rows, stated) : undefined;
}

/** Whether one column is the day's highest temperature where the other is its lowest. */
export function areExtremes(high: readonly number[], low: readonly number[]): boolean {
  const ranges = high.map((value, at) => value - low[at]);
  return share(ranges, (range) => range >= 0) >= 0.98 && mean(known(ranges)) > 3 && mean(known(ranges)) < 22;
}

/** Whether a logger's amounts only grow, save for a reset at one time of day. `isNamedSo` asks for less proof. */
export function isRunningTotal(values: readonly number[], { times }: Times, isNamedSo: boolean): boolean {
  const rows = [...values.keys()].filter((at) => Number.isFinite(values[at]));
  const steps = rows
    .slice(1)
    .map((row, at) => ({ rise: values[row] - values[rows[at]], time: times[row], gap: times[row] - times[rows[at]] }));
  const resets = new Set(
    steps.filter(({ rise, gap }) => rise < 0 && gap < 0.1).map(({ time }) => Math.round(1440 * time) % 1440),
  );
  const isProven = rows.filter((at) => values[at] > 0).length >= 24 && steps.filter(({ rise }) => rise > 0).length >= 3;
  return resets.size <= 1 && steps.every(({ gap }) => gap >= 0) && (isNamedSo || isProven);
}
