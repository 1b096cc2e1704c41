import { type Diagnostic, fault, info, type Notify, warning } from '../../common/diagnostics/diagnostic.js';
import { say, type Text, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import { isCopy, onDates } from '../../data/align.js';
import { countPresent, type Dataset, type StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { kilometresBetween } from '../../data/distance.js';
import { monthlyMeans } from '../../data/monthly.js';
import { onOtherDates } from '../../data/other-dates.js';

/** A grid cell this far away has another sky. */
const FAR_KILOMETRES = 100;
const ITS_COLUMN = use('columns', undefined, { subject: 'satellite' });

function refusal(code: string, { station }: StationRecord, text: Text): InputError {
  return new InputError(fault(code, text, { place: { station: station.id, variable: 'satellite' } }));
}

/** The column `satellite` of a record, or else its radiation. */
function seriesOf(record: StationRecord): Float64Array {
  if (countPresent(record.columns.get('satellite')) > 0) return variable(record, 'satellite');
  const series = variable(record, 'radiation').map((value, row) =>
    Number.isNaN(value) ? (record.modelled?.values[row] ?? value) : value,
  );
  if (countPresent(series) > 0) return series;
  throw refusal(
    'series-without-radiation',
    record,
    say`the satellite data of ${record.station.id} has no radiation. Name its column with ${ITS_COLUMN}.`,
  );
}

/** `kilometres` is 0 for the same id, and NaN where the only station takes a series that has no position. */
function stationFor(point: StationRecord, dataset: Dataset): { record: StationRecord; kilometres: number } {
  const same = dataset.find(({ station }) => station.id === point.station.id);
  if (same) return { record: same, kilometres: 0 };
  const places = dataset.map((record) => ({ record, kilometres: kilometresBetween(point.station, record.station) }));
  const [nearest] = places.filter(({ kilometres }) => kilometres >= 0).sort((a, b) => a.kilometres - b.kilometres);
  if (nearest || dataset.length === 1) return nearest ?? places[0];
  throw refusal(
    'series-unmatched',
    point,
    `the satellite series ${point.station.id} cannot be matched to a station. Give it a column "station" with a ` +
      "station's id, or give the series and the stations their latitude and longitude.",
  );
}

function matchNote(point: string, station: string, kilometres: number): Diagnostic {
  const start = `The satellite series ${point} is joined to ${station}`;
  const facts = { place: { station, variable: 'satellite' }, values: { point } };
  if (Number.isNaN(kilometres)) return info('series-joined', `${start}. Their distance is not known.`, facts);
  const text = `${start}, ${Math.round(kilometres)} km away.`;
  return kilometres > FAR_KILOMETRES
    ? warning('series-far-away', `${text} That is far: check that it is the right series.`, facts)
    : info('series-joined', text, facts);
}

/** The record gains a row for each date of the series between its own first and last date. */
function withSeries(record: StationRecord, point: StationRecord): StationRecord {
  const { id } = record.station;
  if (point.resolution === 'monthly' && record.resolution === 'daily')
    throw refusal(
      'series-is-monthly',
      record,
      `the satellite series ${point.station.id} is monthly, and ${id} is daily. Give a daily series.`,
    );
  const alone = { ...point, columns: new Map([['satellite', seriesOf(point)]]), modelled: undefined };
  const source = record.resolution === 'monthly' ? monthlyMeans(alone) : alone;
  const [first = -Infinity, last = Infinity] = [record.dates[0], record.dates.at(-1)];
  const inside = source.dates.filter((date) => date >= first && date <= last);
  if (inside.length === 0)
    throw refusal(
      'series-of-other-years',
      record,
      `the satellite series ${point.station.id} has no date of ${id}. Give one for the same years.`,
    );
  const wider = onOtherDates(record, Int32Array.from(new Set([...record.dates, ...inside])).sort());
  const added = onDates(variable(source, 'satellite'), source, wider.dates);
  const satellite = variable(wider, 'satellite').map((value, row) => (Number.isNaN(value) ? added[row] : value));
  return { ...wider, columns: new Map(wider.columns).set('satellite', satellite) };
}

/** Gives each series to the station of the same id, or else to the nearest. Of two series, the nearer comes first. */
export function joinSatellite(dataset: Dataset, points: Dataset, notify: Notify): Dataset {
  const matches = points
    .map((point) => ({ point, ...stationFor(point, dataset) }))
    .sort((a, b) => a.kilometres - b.kilometres || 0);
  const joined = new Map(dataset.map((record) => [record, record]));
  for (const { point, record, kilometres } of matches) {
    if (point.station.id !== record.station.id) notify(matchNote(point.station.id, record.station.id, kilometres));
    joined.set(record, withSeries(joined.get(record) ?? record, point));
  }
  return [...joined.values()];
}

export function refuseLeak(record: StationRecord): void {
  const satellite = record.columns.get('satellite');
  if (!satellite || !isCopy(variable(record, 'radiation'), satellite)) return;
  throw refusal(
    'series-equals-radiation',
    record,
    say`the satellite series of ${record.station.id} equals its measured radiation, so every model would know the answer. Give the real series, or name its column with ${ITS_COLUMN}.`,
  );
}
