// Where a neighbour is broken: in its own record, or against the weather of the station that would use it.
import { onDates } from '../../data/align.js';
import { countPresent, type StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { rowsIn, type Span } from '../../evaluation/periods.js';
import { Comparison, gapsOf } from '../screening/mismatch.js';
import { brokenRadiation, clearnessOf, followsWeather } from '../screening/radiation-series.js';
import { skyOf } from '../screening/sky.js';
import { blanked, merged, onlyAt, type Stretch } from '../screening/stretch.js';
import { separation } from './agreement.js';

/** A sound neighbour's clearness index has at least this correlation with the station's, falling with the distance. */
const CLOSENESS = { near: 0.55, kilometres: 120 } as const;
/** Where one neighbour is broken: the log-likelihood ratios that speak for or against another, and that clear it. */
const SCORES = { suspect: 2, clearing: 9 } as const;

/** A station with all of its radiation, or with that of some rows alone. */
export type View = StationRecord | Span;

const recordOf = (view: View): StationRecord => ('record' in view ? view.record : view);

function radiationOf(view: View): Float64Array {
  const radiation = variable(recordOf(view), 'radiation');
  return 'record' in view ? onlyAt(radiation, rowsIn(view)) : radiation;
}

const knownOwn = new WeakMap<View, Stretch[]>();

/** Where a station's radiation is stuck, is rescaled, or does not follow its own weather. */
export function ownFaults(view: View): Stretch[] {
  const found = knownOwn.get(view) ?? brokenRadiation(radiationOf(view), recordOf(view));
  knownOwn.set(view, found);
  return found;
}

/** A neighbour's clearness index on the record's dates. Without a pyranometer, what its weather suggests. */
function clearnessAt(record: StationRecord, view: View): Float64Array {
  const other = recordOf(view);
  const clearness =
    countPresent(other.columns.get('radiation')) > 0
      ? blanked(clearnessOf(radiationOf(view), other), ownFaults(view))
      : skyOf(other);
  return onDates(clearness, other, record.dates);
}

function closenessOf({ station }: StationRecord, view: View): number {
  return CLOSENESS.near * Math.exp(-separation(station, recordOf(view).station) / CLOSENESS.kilometres);
}

function compare(record: StationRecord, view: View): Comparison {
  return new Comparison(clearnessAt(record, view), record, closenessOf(record, view));
}

function stretchesOf(comparison: Comparison, record: StationRecord, view: View): Stretch[] {
  const found = comparison.stretches(gapsOf(record));
  // Where radiation follows the weather neither here nor there, only a shift is evidence.
  return found.length > 0 && comparison.isWeak && !followsWeather(recordOf(view))
    ? found.filter((stretch) => stretch.kind === 'mismatched' && stretch.lag !== 0)
    : found;
}

/** Where the neighbours' weighted mean is broken, at a station with gaps. It shows a shared fault sooner than any one of them. */
function jointFaults(record: StationRecord, neighbours: readonly View[]): Stretch[] {
  if (gapsOf(record).length === 0 || neighbours.length < 2) return [];
  const [totals, weights] = [new Float64Array(record.dates.length), new Float64Array(record.dates.length)];
  for (const view of neighbours) {
    const [values, weight] = [clearnessAt(record, view), closenessOf(record, view)];
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) continue;
      totals[row] += weight * values[row];
      weights[row] += weight;
    }
  }
  const mean = totals.map((total, row) => total / weights[row]);
  return stretchesOf(new Comparison(mean, record, closenessOf(record, neighbours[0])), record, neighbours[0]);
}

const knownPairs = new WeakMap<View, WeakMap<StationRecord, Stretch[]>>();

function pairFaults(record: StationRecord, view: View): Stretch[] {
  const known = knownPairs.get(view) ?? new WeakMap<StationRecord, Stretch[]>();
  knownPairs.set(view, known);
  const found = known.get(record) ?? stretchesOf(compare(record, view), record, view);
  known.set(record, found);
  return found;
}

/**
 * For each neighbour, the rows of the record on which it does not follow the record's weather. Files often share a
 * fault, so in a period where most neighbours look broken, only those that clearly agree are kept.
 */
export function mismatchesAt(record: StationRecord, neighbours: readonly View[]): Stretch[][] {
  if (record.resolution === 'monthly') return neighbours.map(() => []);
  const found = neighbours.map((view) => [...pairFaults(record, view)]);
  const periods = merged([...found.flat(), ...jointFaults(record, neighbours)]);
  if (periods.length === 0) return found;
  const comparisons = neighbours.map((view) => compare(record, view));
  for (const period of periods) {
    const scores = comparisons.map((comparison) => comparison.score(period));
    const [broken, sound] = [1, -1].map((sign) => scores.filter((score) => sign * score >= SCORES.suspect).length);
    if (broken <= sound) continue;
    scores.forEach((score, at) => {
      if (score !== 0 && score > -SCORES.clearing) found[at].push(period);
    });
  }
  return found.map(merged);
}
