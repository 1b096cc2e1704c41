import { InputError } from '../../common/errors.js';
import { isCopy, onDates } from '../../data/align.js';
import { countPresent, type Dataset, type StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { kilometresBetween } from '../../data/distance.js';
import { monthlyMeans } from '../../data/monthly.js';
import { onOtherDates } from '../../data/other-dates.js';
import { mean } from '../../numeric/vector.js';

/** A grid cell this far away has another sky. */
const FAR_KILOMETRES = 100;
const FEWEST_ROWS_FOR_A_SHIFT = 60;
/** By so much a shifted series must agree better. */
const CLEAR_GAIN = 0.1;

/** The column `satellite` of a record, or else its radiation. */
function seriesOf(record: StationRecord): Float64Array {
  if (countPresent(record.columns.get('satellite')) > 0) return variable(record, 'satellite');
  const series = variable(record, 'radiation').map((value, row) =>
    Number.isNaN(value) ? (record.modelled?.values[row] ?? value) : value,
  );
  if (countPresent(series) > 0) return series;
  throw new InputError(
    `the satellite data of ${record.station.id} has no radiation. Name its column with --column satellite=….`,
  );
}

/** `kilometres` is 0 for the same id, and NaN where the only station takes a series that has no position. */
function stationFor(point: StationRecord, dataset: Dataset): { record: StationRecord; kilometres: number } {
  const same = dataset.find(({ station }) => station.id === point.station.id);
  if (same) return { record: same, kilometres: 0 };
  const places = dataset.map((record) => ({ record, kilometres: kilometresBetween(point.station, record.station) }));
  const [nearest] = places.filter(({ kilometres }) => kilometres >= 0).sort((a, b) => a.kilometres - b.kilometres);
  if (nearest || dataset.length === 1) return nearest ?? places[0];
  throw new InputError(
    `the satellite series ${point.station.id} cannot be matched to a station. Give it a column "station" with a ` +
      "station's id, or give the series and the stations their latitude and longitude.",
  );
}

function matchNote(point: string, station: string, kilometres: number): string {
  const start = `The satellite series ${point} is joined to ${station}`;
  if (Number.isNaN(kilometres)) return `${start}. Their distance is not known.`;
  const warning = kilometres > FAR_KILOMETRES ? ' That is far: check that it is the right series.' : '';
  return `${start}, ${Math.round(kilometres)} km away.${warning}`;
}

/** The record gains a row for each date of the series between its own first and last date. */
function withSeries(record: StationRecord, point: StationRecord): StationRecord {
  const { id } = record.station;
  if (point.resolution === 'monthly' && record.resolution === 'daily')
    throw new InputError(
      `the satellite series ${point.station.id} is monthly, and ${id} is daily. Give a daily series.`,
    );
  const alone = { ...point, columns: new Map([['satellite', seriesOf(point)]]), modelled: undefined };
  const source = record.resolution === 'monthly' ? monthlyMeans(alone) : alone;
  const [first = -Infinity, last = Infinity] = [record.dates[0], record.dates.at(-1)];
  const inside = source.dates.filter((date) => date >= first && date <= last);
  if (inside.length === 0)
    throw new InputError(`the satellite series ${point.station.id} has no date of ${id}. Give one for the same years.`);
  const wider = onOtherDates(record, Int32Array.from(new Set([...record.dates, ...inside])).sort());
  const added = onDates(variable(source, 'satellite'), source, wider.dates);
  const satellite = variable(wider, 'satellite').map((value, row) => (Number.isNaN(value) ? added[row] : value));
  return { ...wider, columns: new Map(wider.columns).set('satellite', satellite) };
}

/** Gives each series to the station of the same id, or else to the nearest. Of two series, the nearer comes first. */
export function joinSatellite(dataset: Dataset, points: Dataset, onNote: (note: string) => void): Dataset {
  const matches = points
    .map((point) => ({ point, ...stationFor(point, dataset) }))
    .sort((a, b) => a.kilometres - b.kilometres || 0);
  const joined = new Map(dataset.map((record) => [record, record]));
  for (const { point, record, kilometres } of matches) {
    if (point.station.id !== record.station.id) onNote(matchNote(point.station.id, record.station.id, kilometres));
    joined.set(record, withSeries(joined.get(record) ?? record, point));
  }
  return [...joined.values()];
}

function correlation(a: Float64Array, b: Float64Array): number {
  const [x, y] = [a, b].map((values) => values.filter((_, row) => Number.isFinite(a[row] + b[row])));
  if (x.length < FEWEST_ROWS_FOR_A_SHIFT) return Number.NaN;
  const covariance = (p: Float64Array, q: Float64Array): number =>
    mean(p.map((value, row) => value * q[row])) - mean(p) * mean(q);
  return covariance(x, y) / Math.sqrt(covariance(x, x) * covariance(y, y));
}

function shiftWarning(record: StationRecord): string[] {
  const h0 = variable(record, 'h0');
  const clearness = (name: string): Float64Array =>
    variable(record, name).map((value, row) => value / Math.max(1, h0[row]));
  const ground = [clearness('radiation'), variable(record, 's'), variable(record, 'dt')].find(
    (values) => countPresent(values) >= FEWEST_ROWS_FOR_A_SHIFT,
  );
  if (!ground || record.resolution === 'monthly') return [];
  const [early, same, late] = [-1, 0, 1].map((days) => {
    const dates = record.dates.map((date) => date + days);
    return correlation(ground, onDates(clearness('satellite'), record, dates));
  });
  if (!(Math.max(early, late) > same + CLEAR_GAIN)) return [];
  return [
    `${record.station.id}: the satellite series seems to be one day ${late > early ? 'late' : 'early'}. Its correlation with the ` +
      `station is ${same.toFixed(2)}, and ${Math.max(early, late).toFixed(2)} after a shift. Check the dates and time zones of both.`,
  ];
}

/** Refuses a series that is the station's own radiation, and warns of one that is shifted by a day. */
export function checkSatellite(record: StationRecord): string[] {
  const satellite = record.columns.get('satellite');
  if (!satellite) return [];
  if (isCopy(variable(record, 'radiation'), satellite)) {
    throw new InputError(
      `the satellite series of ${record.station.id} equals its measured radiation, so every model would know the answer. ` +
        'Give the real series, or name its column with --column satellite=….',
    );
  }
  return shiftWarning(record);
}
