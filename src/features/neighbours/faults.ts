// Where a neighbour is broken: in its own record, or against the weather of the station that would use it.
import { onDates } from '../../data/align.js';
import { countPresent, type StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { rowsIn, type Span } from '../../evaluation/periods.js';
import { Comparison, gapsOf, merged } from '../screening/mismatch.js';
import { brokenRadiation, clearnessOf } from '../screening/radiation-series.js';
import { skyOf } from '../screening/sky.js';
import { blanked, onlyAt, type Stretch } from '../screening/stretch.js';
import { separation } from './agreement.js';

/** A sound neighbour's clearness index has at least this correlation with the station's, falling with the distance. */
const CLOSENESS = { near: 0.55, kilometres: 120 } as const;
/** The log-likelihood ratio that decides on a neighbour in a period where another one is broken. */
const LEAST_SECOND_SCORE = 3;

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

function compare(record: StationRecord, view: View): Comparison {
  const other = recordOf(view);
  const clearness =
    countPresent(other.columns.get('radiation')) > 0
      ? blanked(clearnessOf(radiationOf(view), other), ownFaults(view))
      : skyOf(other);
  const closeness = CLOSENESS.near * Math.exp(-separation(record.station, other.station) / CLOSENESS.kilometres);
  return new Comparison(onDates(clearness, other, record.dates), record, closeness);
}

const knownPairs = new WeakMap<View, WeakMap<StationRecord, Stretch[]>>();

function pairFaults(record: StationRecord, view: View): Stretch[] {
  const known = knownPairs.get(view) ?? new WeakMap<StationRecord, Stretch[]>();
  knownPairs.set(view, known);
  const found = known.get(record) ?? compare(record, view).stretches(gapsOf(record));
  known.set(record, found);
  return found;
}

/**
 * For each neighbour, the rows of the record on which it does not follow the record's weather. Files often share a
 * fault, so where one neighbour is broken, the others need less evidence, and where most are, none is trusted untested.
 */
export function mismatchesAt(record: StationRecord, neighbours: readonly View[]): Stretch[][] {
  if (record.resolution === 'monthly') return neighbours.map(() => []);
  const found = neighbours.map((view) => [...pairFaults(record, view)]);
  const suspect = merged(found.flat());
  if (suspect.length === 0) return found;
  const comparisons = neighbours.map((view) => compare(record, view));
  for (const period of suspect) {
    const verdicts = comparisons.map((comparison) => comparison.judge(period, LEAST_SECOND_SCORE));
    const scores = comparisons.map((comparison) => comparison.score(period));
    const sound = scores.filter((score) => score <= -LEAST_SECOND_SCORE).length;
    const areMostBroken = verdicts.flat().length > Math.max(1, sound);
    verdicts.forEach((verdict, at) => {
      const isUntested = verdict.length === 0 && scores[at] !== 0 && scores[at] > -LEAST_SECOND_SCORE;
      if (areMostBroken) found[at].push(...verdict, ...(isUntested ? [period] : []));
    });
  }
  return found.map(merged);
}
