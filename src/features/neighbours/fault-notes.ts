import { type Diagnostic, warning } from '../../common/diagnostics/diagnostic.js';
import { counted, listed } from '../../common/wording.js';
import { isoDate } from '../../data/calendar.js';
import { countPresent, type Dataset, type StationRecord } from '../../data/dataset.js';
import { type Stretch, symptomOf } from '../screening/stretch.js';
import { mismatchesAt, ownFaults } from './faults.js';
import { measuringAround, stationsAround } from './nearest.js';

const MOST_TOLD = 6;

/** A neighbour that a station does without, on some rows of `dated`. */
interface Loss {
  readonly neighbour: string;
  /** Absent where no station can use it. */
  readonly station?: string;
  readonly dated: StationRecord;
  readonly stretches: readonly Stretch[];
}

function noteOf(losses: readonly Loss[]): Diagnostic {
  const [{ dated, stretches }] = losses;
  const longest = stretches.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a));
  const [from, to] = [longest.from, longest.to - 1].map((row) => isoDate(dated.dates[row], dated.resolution));
  const neighbours = [...new Set(losses.map(({ neighbour }) => neighbour))];
  const stations = [...new Set(losses.flatMap(({ station }) => station ?? []))];
  const who =
    neighbours.length > 1
      ? `${listed(neighbours, 14)} are not used as neighbours`
      : `${neighbours[0]} is not used as a neighbour`;
  const where = stations.length > 0 ? ` of ${listed(stations, 4)}` : '';
  const more = stretches.length > 1 ? `, nor in ${counted(stretches.length - 1, 'other period')}` : '';
  const why = `${neighbours.length > 1 ? 'their' : 'its'} radiation ${symptomOf(longest)}`;
  return warning('neighbour-broken', `${who}${where} from ${from} to ${to}${more}: ${why}.`, {
    place: { station: neighbours[0], variable: 'radiation' },
    values: { neighbours, stations, kind: longest.kind, from, to },
  });
}

function groupedBy(losses: readonly Loss[], keyOf: (loss: Loss) => string | undefined): Loss[][] {
  const groups = new Map<string | undefined, Loss[]>();
  for (const loss of losses) groups.set(keyOf(loss), [...(groups.get(keyOf(loss)) ?? []), loss]);
  return [...groups.values()];
}

/** Names the neighbours that these stations cannot use in some period. */
export function faultNotes(stations: Dataset, dataset: Dataset): Diagnostic[] {
  const around = stations.map((record) => measuringAround(record, stationsAround(record, dataset)));
  const own = [...new Set(around.flat())]
    .map((other) => ({ neighbour: other.station.id, dated: other, stretches: ownFaults(other) }))
    .filter(({ stretches }) => stretches.length > 0);
  const pairs = stations.flatMap((record, at) =>
    mismatchesAt(record, around[at]).flatMap((stretches, index) =>
      stretches.length > 0
        ? [{ neighbour: around[at][index].station.id, station: record.station.id, dated: record, stretches }]
        : [],
    ),
  );
  // Seen from a station with wrong dates, all others are wrong. The one that more stations disagree with is named.
  const blame = new Map(
    groupedBy(pairs, ({ neighbour }) => neighbour).map((group) => [group[0].neighbour, group.length]),
  );
  const fair = pairs.filter(({ neighbour, station }) => (blame.get(neighbour) ?? 0) >= (blame.get(station) ?? 0));
  const byNeighbour = groupedBy(fair, ({ neighbour }) => neighbour);
  const byStation = groupedBy(fair, ({ station }) => station);
  const withoutRadiation = ([{ dated, stretches, station }]: readonly Loss[]): number =>
    Number(
      station !== undefined &&
        stretches.some(
          ({ from, to }) => countPresent(dated.columns.get('radiation')?.subarray(from, to)) < (to - from) / 2,
        ),
    );
  const groups = [
    ...own.map((loss): Loss[] => [loss]),
    ...(byStation.length < byNeighbour.length ? byStation : byNeighbour),
  ];
  // What touches a gap comes first.
  groups.sort((a, b) => withoutRadiation(b) - withoutRadiation(a));
  const others = [...new Set(groups.slice(MOST_TOLD).flatMap((group) => group.map(({ neighbour }) => neighbour)))];
  const rest = `${listed(others, 14)} ${others.length > 1 ? 'are' : 'is'} also left out as a neighbour in some periods.`;
  return [
    ...groups.slice(0, MOST_TOLD).map(noteOf),
    ...(others.length > 0 ? [warning('more-neighbours-broken', rest, { values: { neighbours: others } })] : []),
  ];
}
