import { isoDate } from '../data/calendar.js';
import { missingColumn } from '../data/dataset.js';
import { isAuxiliary } from '../data/variables.js';
import { refusal } from './messages.js';
import { type BadRows, RowError } from './table/bad-rows.js';
import type { Series } from './table/series.js';

type Joined = Pick<Series, 'dates' | 'columns'>;

/** A row of one of the series that are joined. */
interface Origin {
  readonly series: Series;
  readonly row: number;
}

function ascends(dates: Int32Array): boolean {
  for (let row = 1; row < dates.length; row++) if (dates[row] <= dates[row - 1]) return false;
  return true;
}

function conflict(station: string, name: string, earlier: Origin, later: Origin): RowError {
  const [first, second] = [earlier, later].map(({ series: { file, lines, columns }, row }) => {
    return `${columns.get(name)?.[row]} (${lines[row] > 0 ? `${file}, line ${lines[row]}` : file})`;
  });
  const date = isoDate(later.series.dates[later.row], later.series.isMonthly ? 'monthly' : 'daily');
  return new RowError(
    'conflicting-rows',
    `${station} has ${date}`,
    ` twice, with ${name.replace('\0', '')} ${first} and ${second}`,
    'Correct or remove one of the rows; if they are of different stations, add a column for the station',
  );
}

/** All the dates in order, and for each series the place of each of its rows among them. */
function datesOf(all: readonly Series[]): { dates: Int32Array; places: Int32Array[] } {
  let [first, last] = [Infinity, -Infinity];
  for (const { dates } of all) {
    for (const date of dates) {
      first = Math.min(first, date);
      last = Math.max(last, date);
    }
  }
  const placeOf = new Int32Array(Math.max(0, last - first + 1));
  for (const { dates } of all) for (const date of dates) placeOf[date - first] = 1;
  const dates: number[] = [];
  for (let day = 0; day < placeOf.length; day++) if (placeOf[day]) placeOf[day] = dates.push(first + day) - 1;
  return {
    dates: Int32Array.from(dates),
    places: all.map((series) => series.dates.map((date) => placeOf[date - first])),
  };
}

/** One station's rows from all its files, by date. A date may come twice where its values agree. */
export function joinSeries(station: string, parts: readonly Series[], badRows: BadRows): Joined {
  if (parts.some(({ isMonthly }) => isMonthly !== parts[0].isMonthly)) {
    const [monthly, daily] = [true, false].map((kind) => parts.find(({ isMonthly }) => isMonthly === kind)?.file);
    throw refusal('mixed-resolution', `${station} has months in ${monthly} and days in ${daily}. Give one of the two.`);
  }
  if (parts.length === 1 && ascends(parts[0].dates)) return parts[0];
  const all = parts.toSorted((a, b) => (b.rank ?? 0) - (a.rank ?? 0));
  const { dates, places } = datesOf(all);
  const columns = new Map<string, Float64Array>();
  const bad = new Map<number, Origin[]>();
  for (const name of new Set(all.flatMap((series) => [...series.columns.keys()]))) {
    const joined = missingColumn(dates.length);
    const [heldBy, heldAt] = [new Int32Array(dates.length), new Int32Array(dates.length)];
    columns.set(name, joined);
    all.forEach((series, part) => {
      const values = series.columns.get(name) ?? [];
      for (let row = 0; row < values.length; row++) {
        const at = places[part][row];
        if (Number.isNaN(joined[at])) {
          joined[at] = values[row];
          heldBy[at] = part;
          heldAt[at] = row;
        } else if (
          !isAuxiliary(name) &&
          Math.abs(values[row] - joined[at]) > 1e-8 &&
          !((all[heldBy[at]].rank ?? Number.NaN) > (series.rank ?? Number.NaN))
        ) {
          const pair = [
            { series: all[heldBy[at]], row: heldAt[at] },
            { series, row },
          ];
          if (!bad.has(at)) badRows.add(conflict(station, name, pair[0], pair[1]));
          bad.set(at, [...(bad.get(at) ?? []), ...pair]);
        }
      }
    });
  }
  if (bad.size === 0) return { dates, columns };
  // Both rows of a pair go, with all that they hold. What other rows say of that date stays.
  for (const [at, origins] of bad) {
    for (const { series, row } of origins) {
      for (const [name, values] of series.columns)
        if (!Number.isNaN(values[row])) columns.get(name)?.fill(Number.NaN, at, at + 1);
    }
  }
  const isKept = (_: number, at: number): boolean =>
    !bad.has(at) || [...columns.values()].some((values) => !Number.isNaN(values[at]));
  return {
    dates: dates.filter(isKept),
    columns: new Map([...columns].map(([name, values]) => [name, values.filter(isKept)])),
  };
}
