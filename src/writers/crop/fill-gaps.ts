import { type Diagnostic, info, warning } from '../../common/diagnostics/diagnostic.js';
import { counted, listed } from '../../common/wording.js';
import { isoDate } from '../../data/calendar.js';
import { sum } from '../../numeric/vector.js';
import { type MonthlyNormals, monthlyNormals, seasonalMean } from './monthly-normals.js';

/** Beyond about this many days, the weather on both sides of a gap says little about its middle. */
const LONGEST_SHORT_GAP = 5;

/** A run of missing values. */
interface Gap {
  readonly firstRow: number;
  readonly length: number;
}

/** A column without gaps, and the sentences that say how it was filled. */
export interface FilledColumn {
  readonly values: Float64Array;
  readonly remarks: readonly Diagnostic[];
}

function gapsIn(values: Float64Array): Gap[] {
  const gaps: Gap[] = [];
  for (let row = 0; row < values.length; row++) {
    const firstRow = row;
    while (Number.isNaN(values[row])) row++;
    if (row > firstRow) gaps.push({ firstRow, length: row - firstRow });
  }
  return gaps;
}

const daysIn = (gaps: readonly Gap[]): number => sum(gaps.map(({ length }) => length));

const filledNote = (variable: string, how: string): Diagnostic =>
  info('weather-filled', `Filled ${variable} on ${how}.`, { place: { variable } });

function warningOfLong(name: string, dates: Int32Array, gaps: readonly Gap[], consequence: string): Diagnostic[] {
  const long = gaps.filter(({ length }) => length > LONGEST_SHORT_GAP).sort((a, b) => b.length - a.length);
  if (long.length === 0) return [];
  const periods = long.map(
    ({ firstRow, length }) =>
      `${isoDate(dates[firstRow])} to ${isoDate(dates[firstRow + length - 1])} (${counted(length, 'day')})`,
  );
  const count = long.length === 1 ? 'a long gap' : `${long.length} long gaps`;
  return [
    warning('long-gap', `Warning: ${name} has ${count}: ${listed(periods, 3)}. ${consequence}`, {
      place: { variable: name },
    }),
  ];
}

/** Fills short gaps by linear interpolation, and the others with the seasonal mean. That comes from `given` by default. */
export function withGapsFilled(
  name: string,
  dates: Int32Array,
  given: Float64Array,
  seasons?: MonthlyNormals,
): FilledColumn {
  const gaps = gapsIn(given);
  if (gaps.length === 0) return { values: given.slice(), remarks: [] };
  const values = given.slice();
  const normals = seasons ?? monthlyNormals(dates, given);
  const isBridged = ({ firstRow, length }: Gap): boolean =>
    length <= LONGEST_SHORT_GAP && firstRow > 0 && firstRow + length < given.length;
  for (const gap of gaps) {
    const { firstRow, length } = gap;
    const [before, after] = [given[firstRow - 1], given[firstRow + length]];
    for (let day = 0; day < length; day++) {
      values[firstRow + day] = isBridged(gap)
        ? before + ((after - before) * (day + 1)) / (length + 1)
        : seasonalMean(normals, dates[firstRow + day]);
    }
  }
  const [all, bridged] = [daysIn(gaps), daysIn(gaps.filter(isBridged))];
  const ways = [
    ...(bridged > 0 ? [`${counted(bridged, 'day')} by interpolation`] : []),
    ...(all > bridged ? [`${counted(all - bridged, 'day')} with the seasonal mean`] : []),
  ];
  const consequence = 'The seasonal mean is not real weather, so do not trust a simulation of these days.';
  return {
    values,
    remarks: [filledNote(name, listed(ways)), ...warningOfLong(name, dates, gaps, consequence)],
  };
}

export function rainWithGapsFilled(dates: Int32Array, given: Float64Array): FilledColumn {
  const gaps = gapsIn(given);
  const values = given.map((value) => (Number.isNaN(value) ? 0 : value));
  if (gaps.length === 0) return { values, remarks: [] };
  const warnings =
    daysIn(gaps) === given.length
      ? [
          warning(
            'no-rain',
            'Warning: the data has no rain at all. Add rain to it, unless you simulate a crop without water stress.',
          ),
        ]
      : warningOfLong('rain', dates, gaps, 'The crop model will see a drought that may not have happened.');
  return { values, remarks: [filledNote('rain', `${counted(daysIn(gaps), 'day')} with 0 mm`), ...warnings] };
}
