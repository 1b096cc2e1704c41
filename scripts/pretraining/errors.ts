import { civilDate, yearOf } from '../../src/data/calendar.js';
import type { Resolution } from '../../src/data/dataset.js';
import { type RecordRows, rowsOf } from '../../src/data/rows.js';
import type { MeanOf } from '../../src/models/model.js';
import { type EstimatingWeights, worldEstimate } from '../../src/models/world/clearness.js';
import { isDistant } from '../../src/models/world/distance.js';
import { type Conditions, expectedShare, LEVELS, sizeTerms, TWILIGHT } from '../../src/models/world/intervals.js';
import { KNOWN, knowsAll, SKY, WEATHER } from '../../src/models/world/patterns.js';
import type { ErrorModel, Weights } from '../../src/models/world/weights.js';
import { indicesWhere, type Random, sampleIndices } from '../../src/numeric/random.js';
import { ridgeRegression } from '../../src/numeric/ridge.js';
import { mean, sum } from '../../src/numeric/vector.js';
import { restricted, sampleOf } from './samples.js';
import { rounded } from './train.js';

/** An error of a row or of a mean, as a share of h0 + TWILIGHT. */
interface ScaledError extends Conditions {
  readonly share: number;
}

/** One left-out network's errors: for each pattern, those of rows and of means. */
export type RegionErrors = readonly Readonly<Record<MeanOf, readonly ScaledError[]>>[];

const PATTERNS: readonly number[] = Array.from({ length: (WEATHER | SKY) + 1 }, (_, pattern) => pattern);
const FEWEST_ROWS: Readonly<Record<Resolution, Record<MeanOf, number>>> = {
  daily: { row: 1, month: 20, year: 240 },
  monthly: { row: 1, month: 1, year: 9 },
};
const MOST_MISSES = 1500;

/** Up to `count` whole station-years, since the errors of means need whole periods. */
export function drawYears(parts: readonly RecordRows[], count: number, random: Random): RecordRows[] {
  const all = parts.flatMap(({ record, rows }) => {
    const years = rows.map((row) => yearOf(record.dates[row]));
    return [...new Set(years)]
      .map((year) => ({ record, rows: rows.filter((_, at) => years[at] === year) }))
      .filter((part) => part.rows.length >= FEWEST_ROWS[record.resolution].year);
  });
  return Array.from(sampleIndices(all.length, count, random), (at) => all[at]);
}

/** The errors on these station-years, with each set of inputs that they have. */
export function regionErrors(
  weights: EstimatingWeights & Pick<Weights, 'stations'>,
  years: readonly RecordRows[],
): RegionErrors {
  const [sample, { stationIndex, dates, resolution }] = [sampleOf(years), rowsOf(years)];
  const h0 = sample.column('h0');
  const distant = years.map(({ record }) => isDistant(record.station, weights.stations));
  const periods: Record<MeanOf, Int32Array> = {
    row: dates.map((_, row) => row),
    month: dates.map((date, row) => 12 * stationIndex[row] + civilDate(date).month),
    year: stationIndex,
  };
  return PATTERNS.map((pattern) => {
    const rows = indicesWhere(sample.length, (row) => knowsAll(sample.patterns[row], pattern));
    if (rows.length === 0) return { row: [], month: [], year: [] };
    const {
      clearness: estimated,
      spread,
      departure,
    } = worldEstimate(weights, restricted(sample, pattern | ~(WEATHER | SKY)));
    const over = (meanOf: MeanOf): ScaledError[] => {
      const scaled: ScaledError[] = [];
      for (let from = 0, to = 0; from < rows.length; from = to) {
        let [error, estimate, spreads, departures, top] = [0, 0, 0, 0, 0];
        for (; to < rows.length && periods[meanOf][rows[to]] === periods[meanOf][rows[from]]; to++) {
          const row = rows[to];
          error += h0[row] * (estimated[row] - sample.clearness[row]);
          estimate += h0[row] * estimated[row];
          spreads += h0[row] * spread[row];
          departures += h0[row] * departure[row];
          top += h0[row];
        }
        if (to - from >= FEWEST_ROWS[resolution][meanOf])
          scaled.push({
            share: Math.abs(error) / (top + TWILIGHT * (to - from)),
            pattern,
            clearness: estimate / top,
            spread: spreads / top,
            departure: departures / top,
            isDistant: distant[stationIndex[rows[from]]],
          });
      }
      const stride = Math.ceil(scaled.length / MOST_MISSES);
      return scaled.filter((_, at) => at % stride === 0);
    };
    return { row: over('row'), month: over('month'), year: over('year') };
  });
}

/** The terms of `sizeTerms`: the level, the parabola, and the disagreements, which may only widen an interval. */
const [LEVEL, PARABOLA, DISAGREEMENTS] = [[0], [1, 2], [3, 4]];

/** Each region counts alike, whatever its size. */
function weighted(groups: readonly (readonly ScaledError[])[]): { all: ScaledError[]; weights: Float64Array } {
  return {
    all: groups.flat(),
    weights: Float64Array.from(groups.flatMap((group) => group.map(() => 1 / group.length))),
  };
}

function sizeFactors(groups: readonly (readonly ScaledError[])[], used: readonly number[]): number[] {
  const { all, weights } = weighted(groups);
  const terms = all.map(sizeTerms);
  const columns = used.map((term) => Float64Array.from(terms, (own) => own[term]));
  const found = ridgeRegression(
    columns,
    Float64Array.from(all, ({ share }) => share),
    weights,
    1e-5,
  );
  const kept = used.filter((term, at) => found[at] >= 0 || !DISAGREEMENTS.includes(term));
  if (kept.length < used.length) return sizeFactors(groups, kept);
  return Array.from({ length: Math.max(...used) + 1 }, (_, term) => rounded(found[used.indexOf(term)] ?? 0));
}

/** How much larger the errors of annual means are far from the training stations. Independent errors add as squares. */
function distantBias(regions: readonly RegionErrors[], patterns: readonly number[]): number {
  const [far, near] = [true, false].map((side) => {
    const groups = regions.map((scaled) =>
      patterns.flatMap((pattern) => scaled[pattern].year).filter((error) => error.isDistant === side),
    );
    return mean(
      groups
        .filter(({ length }) => length > 0)
        .map((group) => mean(group.map(({ share, clearness }) => share / clearness))),
    );
  });
  return rounded(Math.sqrt(Math.max(0, far ** 2 - near ** 2)) || 0);
}

function errorModel(regions: readonly RegionErrors[], meanOf: MeanOf, isDay: boolean): ErrorModel {
  const groupsOf = (pattern: number): (readonly ScaledError[])[] => regions.map((scaled) => scaled[pattern][meanOf]);
  const sizes = PATTERNS.map((pattern) => {
    // A day's error is mostly weather. A mean's is mostly bias, which must not count the distant regions twice.
    const near = groupsOf(pattern).map((group) => group.filter((error) => isDay || !error.isDistant));
    return [pattern, sizeFactors(near, isDay ? [...LEVEL, ...PARABOLA, ...DISAGREEMENTS] : LEVEL)] as const;
  });
  const model = {
    sizes: Object.fromEntries(sizes),
    distantBias: {
      weather: distantBias(regions, [KNOWN.temperature, KNOWN.temperature | KNOWN.rain]),
      sky: distantBias(regions, [KNOWN.sunshine]),
    },
  };
  // A region counts once, however many sets of inputs it has.
  const { all, weights } = weighted(regions.map((scaled) => scaled.slice(1).flatMap((own) => own[meanOf])));
  const scored = all.map((error, at) => ({ score: error.share / expectedShare(model, error), weight: weights[at] }));
  scored.sort((a, b) => a.score - b.score);
  const total = sum(weights);
  let [at, below] = [0, 0];
  const quantiles = LEVELS.map((level) => {
    while (below + scored[at].weight < level * total) below += scored[at++].weight;
    return level === 0 ? 0 : rounded(scored[at].score);
  });
  return { ...model, quantiles };
}

export function errorModels(regions: readonly RegionErrors[], resolution: Resolution): Weights['errors'] {
  return {
    row: errorModel(regions, 'row', resolution === 'daily'),
    month: errorModel(regions, 'month', false),
    year: errorModel(regions, 'year', false),
  };
}

/** The share of a region's errors that lie within the intervals of a level, as the mean over its sets of inputs. */
export function coverage(scaled: RegionErrors, model: ErrorModel, meanOf: MeanOf, level: number): number {
  const quantile = model.quantiles[LEVELS.indexOf(level)];
  const shares = scaled.map((own) =>
    mean(own[meanOf].map((error) => Number(error.share <= quantile * expectedShare(model, error)))),
  );
  return mean(shares.slice(1).filter(Number.isFinite));
}
