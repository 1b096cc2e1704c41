// Series with the wrong dates or from the wrong place: their changes from day to day do not follow the weather.
import type { StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { mean, product, quotient, sum } from '../../numeric/vector.js';
import { dailyChanges, PATTERN_COUNT, reliabilityOf, skyChanges } from './sky.js';
import { highScoringRanges, merged, periodOf, type RowRange, type Stretch } from './stretch.js';

const SEASONS = 6;
/** The least log-likelihood ratios of a stretch that was searched for, and of one that was named beforehand. */
const LEAST_SCORE = { searched: 30, named: 9 } as const;
/** Changes are limited to so many standard deviations, so that no single day decides. */
const MOST_DEVIATIONS = 2;
/** A slope is shrunk towards that of the wider set of rows as if by so many rows. */
const PRIOR_ROWS = 40;
/** A broken series keeps at most this share of its usual agreement. */
const MOST_AGREEMENT_LEFT = 0.25;
const FEWEST_ROWS = 20;

const limited = (value: number): number => Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, value));

/** The variance of the sky's changes that a series with this slope leaves. */
const scatterAt = (slope: number): number => Math.max(0.35, 1 - slope * slope);

function standardised(values: Float64Array): Float64Array {
  let [squares, count] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    squares += values[row] ** 2;
    count++;
  }
  const deviation = Math.sqrt(squares / count);
  for (let row = 0; row < values.length; row++) values[row] = limited(values[row] / deviation);
  return values;
}

/** A clearness series on a station's dates, beside that station's weather. */
export class Comparison {
  /** The series follows the weather too little to show what is usual, so `closeness` stands in. */
  readonly isWeak: boolean;
  private readonly series: Float64Array;
  private readonly sky: Float64Array;
  /** On each row: the slope with which the sky usually follows the series, and the log-likelihood ratio of no slope. */
  private readonly slopes: Float64Array;
  private readonly scores: Float64Array;

  /** `closeness` is the least correlation that a sound series has with the true clearness index at the station. */
  constructor(
    clearness: Float64Array,
    private readonly record: StationRecord,
    closeness: number,
  ) {
    const { dates } = record;
    const { changes: sky, patterns } = skyChanges(record);
    const series = standardised(dailyChanges(clearness, dates));
    const cells = new Uint8Array(dates.length);
    const [products, squares] = [0, 1].map(() => new Float64Array(PATTERN_COUNT * SEASONS));
    for (let row = 0; row < dates.length; row++) {
      if (Number.isNaN(series[row] + sky[row])) continue;
      cells[row] = SEASONS * patterns[row] + (periodOf(dates[row], SEASONS) % SEASONS);
      products[cells[row]] += series[row] * limited(sky[row]);
      squares[cells[row]] += series[row] ** 2;
    }
    const usual = new Float64Array(products.length);
    let weak = 0;
    for (let first = 0; first < usual.length; first += SEASONS) {
      const [cross, square] = [products, squares].map((sums) => sum(sums.subarray(first, first + SEASONS)));
      if (square === 0) continue;
      const least = closeness * reliabilityOf(first / SEASONS);
      const overall = (cross + PRIOR_ROWS * least) / (square + PRIOR_ROWS);
      if (overall < least) weak += square;
      // Where most of the series is broken, it cannot show what is usual.
      for (let cell = first; cell < first + SEASONS; cell++)
        usual[cell] = overall < least ? least : (products[cell] + PRIOR_ROWS * overall) / (squares[cell] + PRIOR_ROWS);
    }
    this.isWeak = weak > sum(squares) / 2;
    [this.series, this.sky] = [series, sky];
    [this.slopes, this.scores] = [new Float64Array(dates.length), new Float64Array(dates.length)];
    for (let row = 0; row < dates.length; row++) {
      const slope = usual[cells[row]];
      if (!(slope > 0)) continue;
      const expected = slope * series[row];
      this.slopes[row] = slope;
      this.scores[row] = (expected * (expected / 2 - limited(sky[row]))) / scatterAt(slope);
    }
  }

  /** The share of its usual agreement that the series has in a range, if it is taken as so many days late. */
  private agreement({ from, to }: RowRange, lag: number): number {
    let [found, usual] = [0, 0];
    for (let row = from; row < to; row++) {
      const expected = this.slopes[row] * this.series[row + lag];
      if (!expected) continue;
      found += expected * limited(this.sky[row]);
      usual += expected ** 2;
    }
    return found / usual;
  }

  /** A series that follows the measured radiation is sound: it is then the weather that has other dates. */
  private followsRadiation({ from, to }: RowRange): boolean {
    const [radiation, h0] = ['radiation', 'h0'].map((name) => variable(this.record, name));
    const measured = standardised(dailyChanges(quotient(radiation, h0), this.record.dates));
    const products = product(measured, this.series).subarray(from, to).filter(Number.isFinite);
    return products.length >= 3 * FEWEST_ROWS && mean(products) > 0.4;
  }

  /** For each row of a range, the log-likelihood ratios of a series that is unrelated, a day early and a day late. */
  private scoresIn({ from, to }: RowRange): Float64Array[] {
    const shifted = [-1, 1].map((lag) => {
      const scores = new Float64Array(to - from);
      for (let row = from; row < to; row++) {
        const slope = this.slopes[row];
        const sky = limited(this.sky[row]);
        const gain = (sky - slope * this.series[row]) ** 2 - (sky - slope * this.series[row + lag]) ** 2;
        scores[row - from] = gain / (2 * scatterAt(slope)) || 0;
      }
      return scores;
    });
    return [this.scores.subarray(from, to), ...shifted];
  }

  /** The log-likelihood ratio of the likeliest fault in a range to a sound series. */
  score(range: RowRange): number {
    return Math.max(...this.scoresIn(range).map(sum));
  }

  /** The range as a stretch, if the series is broken there with a log-likelihood ratio of at least `least`. */
  judge(range: RowRange, least: number = LEAST_SCORE.named): Stretch[] {
    const { from, to } = range;
    if (to - from < FEWEST_ROWS || this.score(range) < least) return [];
    const [early, same, late] = [-1, 0, 1].map((lag) => this.agreement(range, lag));
    const isShifted = Math.max(early, late) > Math.max(0, same) + 0.6;
    if (!(same < MOST_AGREEMENT_LEFT || isShifted) || (this.isWeak && this.followsRadiation(range))) return [];
    return [{ from, to, kind: 'mismatched', lag: isShifted ? Math.sign(late - early) : 0 }];
  }

  /** The broken stretches. The `gaps` are tested whole, and searched more closely than the rest. */
  stretches(gaps: readonly RowRange[]): Stretch[] {
    const inGaps = gaps.flatMap((gap) =>
      this.scoresIn(gap)
        .slice(1)
        .flatMap((scores) => highScoringRanges(scores, LEAST_SCORE.searched))
        .map(({ from, to }) => ({ from: gap.from + from, to: gap.from + to })),
    );
    const searched = [...highScoringRanges(this.scores, LEAST_SCORE.searched), ...inGaps].flatMap((range) =>
      this.judge(range),
    );
    return merged([...gaps.flatMap((gap) => this.judge(gap)), ...searched.map((one) => this.widened(one))]);
  }

  /** With the rows beside it that do not clearly agree: a broken value costs more than a lost one. */
  private widened(stretch: Stretch): Stretch {
    const edge = (start: number, step: number): number => {
      let [row, total] = [start, 0];
      while (row >= 0 && row < this.scores.length && total > -2) {
        total += this.scores[row];
        row += step;
      }
      return row;
    };
    return { ...stretch, from: edge(stretch.from - 1, -1) + 1, to: edge(stretch.to, 1) };
  }
}

/** The runs of rows without radiation. A series is used there, so each is tested as a whole. */
export function gapsOf({ columns, dates }: StationRecord): RowRange[] {
  const radiation = columns.get('radiation');
  const gaps: RowRange[] = [];
  for (let from = 0, to = 0; from < dates.length; from = ++to) {
    while (to < dates.length && Number.isNaN(radiation?.[to] ?? Number.NaN)) to++;
    if (to - from >= FEWEST_ROWS) gaps.push({ from, to });
  }
  return gaps;
}
