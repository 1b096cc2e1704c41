// Changes to the training records. No score is ever taken on a changed record.
import { yearOf } from '../../src/data/calendar.js';
import type { Dataset, StationRecord } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { quantile } from '../../src/evaluation/quantile.js';
import { WORLD_VARIABLES } from '../../src/models/world/patterns.js';
import { clearSkyClearness } from '../../src/models/world/physics.js';
import { seededRandom, seedFrom } from '../../src/numeric/random.js';
import { sampleOf, usableRows } from './samples.js';

/** A year's clearest days are at this quantile of its days with a high sun. */
const CLEAREST = 0.96;
const [LEAST_H0, FEWEST_DAYS] = [15, 90];
/** What those days reach in well-kept networks, as a share of the clear-sky formula. Tropical air is hazier. */
const USUAL_CLEAREST = { tropics: 1.005, elsewhere: 1.045 } as const;
/** Fewer stations cannot tell a network's calibration from its climate. */
const FEWEST_STATIONS = 4;
/** Rain gauges that are read in the morning: the share of stations that get each habit, and the rain that it moves. */
const READING_HABITS: readonly { readonly upTo: number; readonly days: 1 | -1; readonly moved: number }[] = [
  { upTo: 0.12, days: 1, moved: 0.8 },
  { upTo: 0.18, days: 1, moved: 3 },
  { upTo: 0.3, days: -1, moved: 0.05 },
];

function withColumn(record: StationRecord, name: string, values: Float64Array): StationRecord {
  return { ...record, columns: new Map(record.columns).set(name, values) };
}

function usualClearest(latitude: number): number {
  const { tropics, elsewhere } = USUAL_CLEAREST;
  return tropics + (elsewhere - tropics) * Math.max(0, Math.min(1, (Math.abs(latitude) - 15) / 13));
}

/** For each year of a daily record, its clearest days as a share of what they usually reach at that latitude. */
function levelsByYear(record: StationRecord): Map<number, number> {
  const usable = usableRows(record, WORLD_VARIABLES);
  const sample = sampleOf([usable]);
  const [clearSky, h0] = [clearSkyClearness(sample), sample.column('h0')];
  const shares = new Map<number, number[]>();
  for (const [at, row] of usable.rows.entries()) {
    if (h0[at] < LEAST_H0) continue;
    const year = yearOf(record.dates[row]);
    if (!shares.has(year)) shares.set(year, []);
    shares.get(year)?.push(sample.clearness[at] / clearSky[at]);
  }
  const whole = [...shares].filter(([, own]) => own.length >= FEWEST_DAYS);
  return new Map(whole.map(([year, own]) => [year, quantile(own, CLEAREST) / usualClearest(record.station.latitude)]));
}

/** The share of each kind of difference in the level of the clearest days that is taken for a fault of the sensors. */
export interface Rescaling {
  /** Between the years of a station. */
  readonly years: number;
  /** Between the stations of a network. It is mostly real: deserts have clearer days than rain forests. */
  readonly stations: number;
  /** Between a network and the usual level. */
  readonly network: number;
}

/** A network's records, with its pyranometers moved towards one scale by how their clearest days compare. */
export function onCommonScale(records: Dataset, strength: Rescaling): Dataset {
  const median = (levels: readonly number[]): number => (levels.length > 0 ? quantile(levels, 0.5) : Number.NaN);
  const byYear = records.map(levelsByYear);
  const byStation = byYear.map((levels) => median([...levels.values()]));
  const known = byStation.filter(Number.isFinite);
  const ofNetwork = known.length >= FEWEST_STATIONS ? median(known) : 1;
  return records.map((record, at) => {
    const ofStation = byStation[at] || ofNetwork;
    const factor = (ofNetwork / ofStation) ** strength.stations / ofNetwork ** strength.network;
    const radiation = variable(record, 'radiation').map((value, row) => {
      const ofYear = byYear[at].get(yearOf(record.dates[row])) ?? ofStation;
      return value * factor * (ofStation / ofYear) ** strength.years;
    });
    return withColumn(record, 'radiation', radiation);
  });
}

/**
 * Many countries read the gauge in the morning, and book the rain on that day or on the day before. Most training
 * stations count from midnight, so some of them imitate those habits, and the nets learn to tell them apart.
 */
export function withOtherRainDay(record: StationRecord): StationRecord {
  const random = seededRandom(seedFrom(record.station.id));
  const draw = random();
  const habit = READING_HABITS.find(({ upTo }) => draw < upTo);
  if (!habit) return record;
  const [rain, { dates }] = [variable(record, 'rain'), record];
  const booked = rain.slice();
  for (let row = 0; row < rain.length; row++) {
    if (!(rain[row] > 0) || dates[row + habit.days] !== dates[row] + habit.days) continue;
    // A day's rain mostly falls within a few hours, so it tends to move whole or not at all.
    const moved = rain[row] * Math.max(0, Math.min(1, habit.moved + 4 * (random() - 0.5)));
    booked[row] -= moved;
    booked[row + habit.days] += moved;
  }
  return withColumn(record, 'rain', booked);
}
