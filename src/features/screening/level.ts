// Rescaled stretches: weeks or years in which a series is far from the level that the season and the weather suggest.
import { countPresent, firstRowFrom, type StationRecord } from '../../data/dataset.js';
import { mean, sum } from '../../numeric/vector.js';
import { median } from './ranks.js';
import { blanked, highScoringRanges, merged, periodOf, type RowRange, type Stretch, startOfPeriod } from './stretch.js';

/** How the level of one kind of series is judged. */
export interface LevelRule {
  /** Its usual value under a sky of this clearness. Without it, the level is judged by differences, not by ratios. */
  expected?(clearness: number): number;
  /** Added to both sides of a ratio, so that a dark spell does not give a wild one. */
  readonly cushion?: number;
  /** The least departure that is a fault: the logarithm of a ratio, or a difference. */
  readonly least: number;
  /** The sky does not explain its seasons, so a short record can show only gross faults. */
  readonly isSeasonal?: boolean;
  /** The least standard deviation of a half-month's departure. */
  readonly noise: number;
}

const PERIODS = 24;
const USUAL_SKY = 0.5;
const FEWEST_DAYS = 3;
/** The least log-likelihood ratio of a stretch. It is high, since the departures of adjacent weeks are alike. */
const LEAST_SCORE = 22;
/** The departures of a stretch's half-months must add up to so many times the least one. */
const LEAST_TOTAL = 9;
/** The least departure is so many times as large where the season or the sky is not known. */
const CAUTION = { withoutSeasons: 2.5, withoutSky: 1.8 } as const;
/** Low values for fewer days than this can be weather, however low they are. */
const SHORTEST_LOW_DAYS = 21;
const MOST_WIDENING_DAYS = 120;
/** An edge is known only to a day or two, and a broken value costs more than a lost one. */
const MARGIN_DAYS = 2;
/** An edge is sought so far on each side of a block's. */
const EDGE_DAYS = 35;

/** Half a month. `own` is its mean, and `expected` what the sky suggests. */
interface Block extends RowRange {
  readonly period: number;
  readonly own: number;
  readonly expected: number;
}

export const followsSky = ({ expected }: LevelRule): boolean => expected?.(0.3) !== expected?.(0.7);

function blocksOf(
  values: Float64Array,
  dates: Int32Array,
  sky: Float64Array | undefined,
  rule: LevelRule,
  fewest: number,
): Block[] {
  const blocks: Block[] = [];
  for (let from = 0, to = 0; from < values.length; from = to) {
    const period = periodOf(dates[from], PERIODS);
    let total = 0;
    let count = 0;
    let skies = 0;
    let skyCount = 0;
    for (const end = startOfPeriod(period + 1, PERIODS); to < values.length && (dates[to] < end || to === from); to++) {
      if (Number.isNaN(values[to])) continue;
      total += values[to];
      count++;
      if (!sky || Number.isNaN(sky[to])) continue;
      skies += sky[to];
      skyCount++;
    }
    const expected = rule.expected?.(skyCount > 0 ? skies / skyCount : USUAL_SKY) ?? 0;
    if (count >= fewest) blocks.push({ from, to, period, own: total / count, expected });
  }
  return blocks;
}

/**
 * The blocks that show the sound level. Where a whole year is far nearer to the expected level than most of the
 * record is, most of the record is broken.
 */
function soundBlocks(levels: readonly number[], rule: LevelRule, perYear: number): boolean[] {
  if (!rule.expected) return levels.map(() => true);
  // In a long record whole years are judged, so that a season which is always far from the others counts as sound.
  const size = levels.length >= 2.5 * perYear ? perYear : Math.max(1, perYear / 8);
  const count = Math.round(levels.length / size);
  const parts = Array.from({ length: count }, (_, at) =>
    median(levels.slice(at * size, at === count - 1 ? undefined : (at + 1) * size)),
  );
  const nearestFirst = parts.toSorted((a, b) => Math.abs(a) - Math.abs(b));
  const [nearest, typical] = [nearestFirst[size < perYear ? count >> 3 : 0], nearestFirst[Math.floor(0.4 * count)]];
  const centre = Math.abs(typical) > rule.least && Math.abs(nearest) < Math.abs(typical) / 2 ? nearest : typical;
  const reach = size < perYear ? 1.5 * rule.least : rule.least;
  return levels.map((_, at) => Math.abs(parts[Math.min(count - 1, Math.floor(at / size))] - centre) < reach);
}

function yearsIn(blocks: readonly Block[]): number {
  return (blocks[blocks.length - 1].period - blocks[0].period + 2) / PERIODS;
}

function upperEnd(values: Float64Array): number {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  return sorted[Math.floor(0.96 * (sorted.length - 1))];
}

/**
 * A stretch that was scaled down has no high values, so it reaches as far as the next one on each side. None where
 * it has some, as a dull or dry spell does.
 */
function withoutHighValues(stretch: Stretch, values: Float64Array, isDaily: boolean): Stretch[] {
  if (stretch.kind !== 'rescaled' || stretch.factor > 1) return [stretch];
  let { from, to } = stretch;
  if (isDaily && to - from < SHORTEST_LOW_DAYS) return [];
  const edge = isDaily ? Math.max(2 * MARGIN_DAYS, (to - from) >> 3) : 0;
  const [inside, outside] = [values.subarray(from + edge, to - edge), blanked(values, [stretch])].map(upperEnd);
  if (inside > stretch.factor ** 0.6 * outside) return [];
  if (!isDaily) return [stretch];
  const ceiling = 1.15 * Math.max(inside, stretch.factor * outside);
  const isLow = (row: number): boolean => !(values[row] > ceiling);
  // The margin may already hold a high value.
  if (values.subarray(from, from + MARGIN_DAYS).every((_, at) => isLow(from + at)))
    while (from > Math.max(0, stretch.from - MOST_WIDENING_DAYS) && isLow(from - 1)) from--;
  if (values.subarray(to - MARGIN_DAYS, to).every((_, at) => isLow(to - 1 - at)))
    while (to < Math.min(values.length, stretch.to + MOST_WIDENING_DAYS) && isLow(to)) to++;
  return [{ ...stretch, from, to }];
}

/** Each level minus the median of the sound blocks of its season, and the spread of those. */
function departuresOf(
  blocks: readonly Block[],
  levels: readonly number[],
  isSound: readonly boolean[],
  rule: LevelRule,
): { departures: number[]; spreads: number[] } {
  const bySeason = Array.from({ length: PERIODS }, (): number[] => []);
  const sound = levels.filter((_, at) => isSound[at]);
  blocks.forEach(({ period }, at) => {
    if (isSound[at])
      for (let step = PERIODS - 1; step <= PERIODS + 1; step++) bySeason[(period + step) % PERIODS].push(levels[at]);
  });
  const overall = rule.expected ? median(sound) : Number.NaN;
  const usual = bySeason.map((own) =>
    own.length >= 3 && (rule.expected || yearsIn(blocks) >= 3) ? median(own) : overall,
  );
  const departures = levels.map((level, at) => level - usual[blocks[at].period % PERIODS] || 0);
  const spreadOf = (values: readonly number[], centre: number): number =>
    1.48 * median(values.map((value) => Math.abs(value - centre)));
  const spread = Math.max(
    rule.noise,
    spreadOf(
      departures.filter((_, at) => isSound[at]),
      0,
    ) || 0,
  );
  const seasonal = bySeason.map((own, season) => (own.length >= 12 ? spreadOf(own, usual[season]) : 0));
  return { departures, spreads: blocks.map(({ period }) => Math.max(spread, seasonal[period % PERIODS])) };
}

/** The ranges of blocks that are nearer to a departure of this size than to none. */
function rangesAt(size: number, departures: readonly number[], spreads: readonly number[], weight: number): RowRange[] {
  const scores = new Float64Array(departures.length);
  for (let at = 0; at < scores.length; at++) {
    const share = Math.max(-0.5, Math.min(1.5, departures[at] / size));
    scores[at] = weight * (share - 0.5) * (size / spreads[at]) ** 2;
  }
  return highScoringRanges(scores, LEAST_SCORE);
}

/** The first or last row of a fault among these rows: up to it, the rows are nearer to the broken level. */
function edgeIn(from: number, to: number, step: 1 | -1, scoreOf: (row: number) => number): number {
  let [total, best, edge] = [0, 0, from - step];
  for (let row = from; row !== to; row += step) {
    total += scoreOf(row) || 0;
    if (total > best) [best, edge] = [total, row];
  }
  return edge;
}

/** A series in blocks, with how far each lies from what is usual. */
interface Levels {
  readonly values: Float64Array;
  readonly dates: Int32Array;
  readonly sky: Float64Array | undefined;
  readonly isDaily: boolean;
  readonly rule: LevelRule;
  readonly blocks: readonly Block[];
  readonly isSound: readonly boolean[];
  readonly departures: readonly number[];
  readonly spreads: readonly number[];
}

function scaled({ expected, cushion = 0 }: LevelRule, value: number): number {
  return expected ? Math.log(Math.max(0, value) + cushion) : value;
}

/** The ranges of blocks whose departures are large enough, and add up to `leastTotal`. */
function faultyBlocks({ rule, blocks, isSound, departures, spreads, isDaily }: Levels, leastTotal: number): RowRange[] {
  let alone: number[] | undefined;
  const isFault = ({ from, to }: RowRange): boolean => {
    const departure = mean(departures.slice(from, to));
    // The blocks on either side may be broken in part.
    const total = (isDaily ? 1 : 1.3) * sum(departures.slice(Math.max(0, from - 1), to + 1));
    const isGross = Math.abs(departure) >= 3.5 * rule.least;
    if (Math.abs(departure) < rule.least || (!isGross && Math.abs(total) < leastTotal)) return false;
    // Where only the other inputs have changed, the fault is theirs.
    alone ??= departuresOf(
      blocks,
      blocks.map(({ own }) => scaled(rule, own)),
      isSound,
      rule,
    ).departures;
    return mean(alone.slice(from, to)) / departure > 0.6;
  };
  const largest = Math.max(...departures.map(Math.abs));
  let ranges: RowRange[] = [];
  // Large departures come first: they have the sharpest edges.
  for (const size of [8, 4, 2, 1].flatMap((times) => [-times * rule.least, times * rule.least])) {
    if (largest < Math.max(rule.least, 0.75 * Math.abs(size))) continue;
    for (const range of rangesAt(size, departures, spreads, isDaily ? 1 : 1.5).filter(isFault)) {
      const inside = ranges.filter(({ from, to }) => from < range.to && to > range.from);
      if (sum(inside.map(({ from, to }) => to - from)) > 0.7 * (range.to - range.from)) continue;
      if (inside.length > 0 && Math.abs(median(departures.slice(range.from, range.to))) < rule.least) continue;
      ranges = [...ranges.filter((other) => !inside.includes(other)), range];
    }
  }
  return ranges;
}

/** A range of blocks as a stretch of rows, with the size of its fault and with edges to the day. */
function stretchOf({ values, dates, sky, isDaily, rule, blocks, departures }: Levels, range: RowRange): Stretch {
  const { cushion = 0 } = rule;
  const soundMean = (at: number): number => {
    const level = scaled(rule, blocks[at].own) - departures[at];
    return rule.expected ? Math.exp(level) - cushion : level;
  };
  const inside = Array.from({ length: range.to - range.from }, (_, at) => range.from + at);
  const factor = median(inside.map((at) => blocks[at].own / Math.max(cushion, soundMean(at))));
  const offset = median(inside.map((at) => departures[at]));
  const size = rule.expected ? ({ kind: 'rescaled', factor } as const) : ({ kind: 'offset', offset } as const);
  const [first, last] = [blocks[range.from].from, blocks[range.to - 1].to - 1];
  if (!isDaily) return { from: first, to: last + 1, ...size };

  const scoreAt = (block: number, row: number): number => {
    const usual = soundMean(block);
    if (!rule.expected) return offset * (values[row] - usual - offset / 2);
    const expected =
      !sky || Number.isNaN(sky[row]) ? usual : (usual * rule.expected(sky[row])) / blocks[block].expected;
    // A sound value is often far below the expected one, and seldom far above it.
    return (factor - 1) * Math.max(-expected, Math.min(expected, values[row] - expected * Math.sqrt(factor)));
  };
  const moved = (row: number, days: number): number => firstRowFrom(dates, dates[row] + days);
  const middle = (first + last) >> 1;
  const start = edgeIn(Math.min(middle, moved(first, EDGE_DAYS)), moved(first, -EDGE_DAYS) - 1, -1, (row) =>
    scoreAt(range.from, row),
  );
  const end = edgeIn(Math.max(middle, moved(last, -EDGE_DAYS)), moved(last, EDGE_DAYS), 1, (row) =>
    scoreAt(range.to - 1, row),
  );
  return {
    from: moved(Math.min(start, middle), -MARGIN_DAYS),
    to: moved(Math.max(end, middle), MARGIN_DAYS + 1),
    ...size,
  };
}

/** `sky` is the clearness index that the other inputs suggest; NaN where there are none. */
export function rescaledStretches(
  values: Float64Array,
  { dates, resolution }: Pick<StationRecord, 'dates' | 'resolution'>,
  sky: Float64Array | undefined,
  usualRule: LevelRule,
): Stretch[] {
  const isDaily = resolution === 'daily';
  const blocks = blocksOf(values, dates, sky, usualRule, isDaily ? FEWEST_DAYS : 1);
  // Twelve means cannot tell a fault from a season.
  if (blocks.length < (isDaily ? 6 : 18)) return [];
  const caution = Math.max(
    (usualRule.isSeasonal || !isDaily) && yearsIn(blocks) < 2.5 ? CAUTION.withoutSeasons : 1,
    followsSky(usualRule) && countPresent(sky) < countPresent(values) / 2 ? CAUTION.withoutSky : 1,
  );
  const rule = { ...usualRule, least: caution * usualRule.least };
  const own = blocks.map((block) => scaled(rule, block.own) - scaled(rule, block.expected));
  const isSound = soundBlocks(own, rule, isDaily ? PERIODS : 12);
  const levels = { values, dates, sky, isDaily, rule, blocks, isSound, ...departuresOf(blocks, own, isSound, rule) };
  const stretches = faultyBlocks(levels, LEAST_TOTAL * usualRule.least).map((range) => stretchOf(levels, range));
  return merged(stretches.flatMap((stretch) => withoutHighValues(stretch, values, isDaily)));
}
