import { counted } from '../common/wording.js';
import { countPresent, type Dataset, type StationRecord } from '../data/dataset.js';
import { kilometresBetween } from '../data/distance.js';
import {
  datesOfRows,
  equalPeriods,
  measuredRowsIn,
  outside,
  type Span,
  spanOfRows,
  wholeSpan,
  within,
} from '../evaluation/periods.js';
import { Surroundings } from '../features/surroundings.js';
import type { Filling } from './filling.js';

/** Rows to learn from, and what such a fit may know of the other stations. */
export interface Training {
  readonly spans: readonly Span[];
  readonly surroundings: Surroundings;
}

/** Stations whose gaps are filled by the same fits. */
export interface TrainingGroup {
  readonly fillings: readonly Filling[];
  readonly whole: Training;
  /** The same without `heldOut`, on which the fits are validated. */
  readonly kept: Training;
  readonly heldOut: readonly Span[];
  /** The length of each held-out stretch of a station's own record; 0 where it learns from others. */
  readonly heldOutRows: number;
  /** For people: what the held-out rows are. */
  readonly validatedOn: string;
  /** Whether errors on the held-out rows are like those in the gaps, so that intervals can be made from them. */
  readonly hasErrorsLikeGaps: boolean;
}

/** Rows of measured radiation. With fewer than `own`, a station learns from others that have at least `long`. */
const ROWS = { daily: { few: 30, own: 180, long: 300 }, monthly: { few: 10, own: 10, long: 11 } } as const;
/** From further away, the pretrained model is the better guide. */
const MOST_KILOMETRES = 300;
const MOST_TRAINING_STATIONS = 9;
/** With this many, one in three can be left out to validate on. */
const STATIONS_TO_LEAVE_OUT = 3;
const HELD_OUT_SHARE = 0.2;
const SHORTEST_STRETCH = { daily: 7, monthly: 1 } as const;
/** A record is cut into at least so many stretches, so that several are held out. */
const FEWEST_STRETCHES = 15;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

const measuredCount = (record: StationRecord): number => countPresent(record.columns.get('radiation'));

/** The length of the gap in which the middle one of all missing rows lies. */
function typicalGap(gaps: Int32Array): number {
  const lengths: number[] = [];
  gaps.forEach((row, at) => {
    if (at > 0 && row === gaps[at - 1] + 1) lengths[lengths.length - 1]++;
    else lengths.push(1);
  });
  let passed = 0;
  return (
    lengths
      .sort((a, b) => a - b)
      .find((length) => {
        passed += length;
        return passed >= gaps.length / 2;
      }) ?? 1
  );
}

/** Holds out a fifth of the measured rows, in stretches as long as the gaps. The golden ratio spreads them over the seasons. */
function holdOutStretches({ record, gaps }: Filling): { kept: Span; heldOut: Span; length: number } {
  const rows = measuredRowsIn(wholeSpan(record));
  const longest = Math.floor(rows.length / FEWEST_STRETCHES);
  const length = Math.max(SHORTEST_STRETCH[record.resolution], Math.min(typicalGap(gaps), longest));
  const isHeldOut = (at: number): boolean => ((Math.floor(at / length) + 3) * GOLDEN_RATIO) % 1 < HELD_OUT_SHARE;
  const [kept, heldOut] = [false, true].map((side) =>
    spanOfRows(
      record,
      rows.filter((_, at) => isHeldOut(at) === side),
    ),
  );
  return { kept, heldOut, length };
}

/** Each station learns from its own measurements, of which it may have none. */
function ownGroups(fillings: readonly Filling[], dataset: Dataset): TrainingGroup[] {
  const cuts = new Map(fillings.map((filling) => [filling.record, holdOutStretches(filling)]));
  const whole = new Surroundings(dataset, dataset.map(wholeSpan));
  const kept = new Surroundings(
    dataset,
    dataset.map((record) => cuts.get(record)?.kept ?? wholeSpan(record)),
  );
  return [...cuts].map(([record, cut], at) => ({
    fillings: [fillings[at]],
    whole: { spans: measuredCount(record) > 0 ? [wholeSpan(record)] : [], surroundings: whole },
    kept: { spans: [cut.kept], surroundings: kept },
    heldOut: [cut.heldOut],
    heldOutRows: cut.length,
    validatedOn: `held-out stretches of ${counted(cut.length, record.resolution === 'daily' ? 'day' : 'month')}`,
    hasErrorsLikeGaps: true,
  }));
}

/** Stations with few measurements or none learn from `sources`, and from what they have themselves. */
function pooledGroup(fillings: readonly Filling[], sources: Dataset, dataset: Dataset): TrainingGroup {
  const own = fillings.map(({ record }) => record).filter((record) => measuredCount(record) > 0);
  const spans = [...sources, ...own].map(wholeSpan);
  const whole = { spans, surroundings: new Surroundings(dataset, spans, []) };
  const hasErrorsLikeGaps = sources.length >= STATIONS_TO_LEAVE_OUT;
  const unseen = hasErrorsLikeGaps ? sources.filter((_, at) => at % STATIONS_TO_LEAVE_OUT === 1) : [];
  const [lastBlock] = equalPeriods(
    datesOfRows(spans.map((span) => ({ ...span, rows: measuredRowsIn(span) }))),
    4,
  ).slice(-1);
  const kept = hasErrorsLikeGaps
    ? spans.filter(({ record }) => !unseen.includes(record))
    : spans.map((span) => outside(span, lastBlock));
  return {
    fillings,
    whole,
    kept: { spans: kept, surroundings: new Surroundings(dataset, kept, unseen) },
    heldOut: hasErrorsLikeGaps ? unseen.map(wholeSpan) : spans.map((span) => within(span, lastBlock)),
    heldOutRows: 0,
    validatedOn: hasErrorsLikeGaps
      ? `${counted(unseen.length, 'left-out station')} nearby`
      : 'held-out rows of its training stations',
    hasErrorsLikeGaps,
  };
}

/** The stations from which this one is to learn; none where it is better off alone. */
function sourcesFor(record: StationRecord, dataset: Dataset, hasPrior: boolean): Dataset {
  const [count, least] = [measuredCount(record), ROWS[record.resolution]];
  if (count >= (hasPrior ? least.own : least.few)) return [];
  const distanceTo = ({ station }: StationRecord): number => {
    const distance = kilometresBetween(record.station, station);
    return Number.isNaN(distance)
      ? kilometresBetween({ ...record.station, longitude: 0 }, { ...station, longitude: 0 })
      : distance;
  };
  const nearest = dataset
    .filter((other) => measuredCount(other) >= (hasPrior ? least.long : least.few))
    .filter((other) => !hasPrior || distanceTo(other) <= MOST_KILOMETRES)
    .sort((a, b) => distanceTo(a) - distanceTo(b))
    .slice(0, MOST_TRAINING_STATIONS);
  const isOwnBetter = hasPrior && count >= least.few && nearest.length < STATIONS_TO_LEAVE_OUT;
  return isOwnBetter ? [] : dataset.filter((other) => nearest.includes(other));
}

/** What each station with gaps learns from. `hasPrior` says that the models to be fitted can do with few rows. */
export function trainingGroups(fillings: readonly Filling[], hasPrior: boolean): TrainingGroup[] {
  const dataset = fillings.map(({ record }) => record);
  const bySources = new Map<string, { sources: Dataset; members: Filling[] }>();
  for (const filling of fillings.filter(({ gaps }) => gaps.length > 0)) {
    const sources = sourcesFor(filling.record, dataset, hasPrior);
    const key = JSON.stringify(sources.map(({ station }) => station.id));
    const members = bySources.get(key)?.members ?? [];
    members.push(filling);
    bySources.set(key, { sources, members });
  }
  return [...bySources.values()].flatMap(({ sources, members }) =>
    sources.length > 0 ? [pooledGroup(members, sources, dataset)] : ownGroups(members, dataset),
  );
}
