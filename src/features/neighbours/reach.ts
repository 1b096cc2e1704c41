// Which stations can have neighbours, and what the user should know of the others.
import { type Diagnostic, fault, info, warning } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import { counted, listed } from '../../common/wording.js';
import { countPresent, type Dataset, type StationRecord } from '../../data/dataset.js';
import { sum } from '../../numeric/vector.js';
import type { FillingRules } from '../provider.js';
import { separation } from './agreement.js';
import { faultNotes } from './fault-notes.js';
import { areTwins, MOST_KILOMETRES, stationsAround } from './nearest.js';

const NEAREST_TO_COMPARE = 3;
/** Each fold holds its own copy of the columns: some 80 bytes for each row of the data. */
const MOST_ROWS = 40_000_000;

/** Why a station can have no neighbours; undefined where it can. */
export function isolation({ station }: StationRecord, dataset: Dataset, isPooled: boolean): Diagnostic | undefined {
  const place = { station: station.id };
  if (station.longitude === undefined)
    return info('neighbours-need-longitude', 'neighbours need the longitude of each station', { place });
  // In a pooled fit, a lone station among others is estimated from its own weather.
  if (isPooled && dataset.length > 1) return undefined;
  const isNear = ({ station: other }: StationRecord): boolean =>
    other.id !== station.id && separation(station, other) <= MOST_KILOMETRES;
  if (dataset.some(isNear)) return undefined;
  return info('no-neighbours', `the data has no other station with a longitude within ${MOST_KILOMETRES} km`, {
    place,
    values: { kilometres: MOST_KILOMETRES },
  });
}

/** Names the stations that hold one record under two ids. */
function twinNotes(dataset: Dataset): Diagnostic[] {
  const found = dataset.flatMap((record) =>
    stationsAround(record, dataset)
      .slice(0, NEAREST_TO_COMPARE)
      .filter((other) => areTwins(record, other))
      .map((other) => [record.station.id, other.station.id].sort().join(' = ')),
  );
  const pairs = [...new Set(found)];
  const text = `The same radiation record has two ids (${listed(pairs, 4)}). Neither is a neighbour of the other.`;
  return pairs.length > 0 ? [warning('twin-stations', text, { values: { pairs } })] : [];
}

export function reviewNetwork(dataset: Dataset, folds: number): Diagnostic[] {
  if (folds > 1 && folds * sum(dataset.map(({ dates }) => dates.length)) > MOST_ROWS) {
    const size = `${counted(folds, 'fold')} of ${counted(dataset.length, 'station')}`;
    throw new InputError(
      fault(
        'neighbours-too-large',
        say`neighbours for ${size} need too much memory. Use fewer folds, such as one split with test_stations, or fewer stations with ${use('select')}.`,
        { values: { folds, stations: dataset.length } },
      ),
    );
  }
  return [...twinNotes(dataset), ...faultNotes(dataset, dataset)];
}

function hasGaps({ dates, columns, resolution }: StationRecord): boolean {
  const rows = resolution === 'daily' ? dates[dates.length - 1] - dates[0] + 1 : dates.length;
  return countPresent(columns.get('radiation')) !== rows;
}

export function assessNetwork(dataset: Dataset): ReturnType<FillingRules['assess']> {
  if (dataset.length < 2) return { isUsable: false, notes: [] };
  const stations = dataset.filter(({ station }) => station.longitude === undefined).map(({ station }) => station.id);
  const unplaced = info(
    'neighbours-need-longitude',
    say`Neighbours need longitudes, so ${listed(stations, 4)} cannot use them. Add the longitudes with ${use('stations')}.`,
    { values: { stations } },
  );
  const measuring = dataset.filter(({ columns }) => countPresent(columns.get('radiation')) > 0);
  return {
    isUsable: dataset.some((record) => !isolation(record, measuring, false)),
    notes: [
      ...(stations.length > 0 ? [unplaced] : []),
      ...twinNotes(dataset),
      ...faultNotes(dataset.filter(hasGaps), dataset),
    ],
  };
}
