// A latitude with the wrong sign: the seasons of the data are those of the other hemisphere.
import { say, use } from '../common/diagnostics/phrase.js';
import { counted } from '../common/wording.js';
import { countPresent, type StationRecord } from '../data/dataset.js';
import { sunTable, variable } from '../data/derived.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { indicesWhere } from '../numeric/random.js';
import { type Finding, findingOn } from './finding.js';
import { rowsBeyondDaylight } from './impossible.js';

/** A variable that follows the sun. */
interface SeasonalVariable {
  readonly name: string;
  /** The days by which it follows h0, and the days that the record must span to show it. */
  readonly lag: number;
  readonly fewestDays: number;
  /** Below this correlation with h0 it runs against the sun. */
  readonly against: number;
  /** The least standard deviation of its seasonal part, in its unit. */
  readonly leastSwing: number;
}

const RADIATION = { lag: 0, fewestDays: 60, against: -0.3, leastSwing: 0 };
const TEMPERATURE = { lag: 28, fewestDays: 120, against: -0.4, leastSwing: 1.2 };
/** The first that gives an answer decides. Nights follow the sun also where a rainy summer cools the days. */
const SEASONAL: readonly SeasonalVariable[] = [
  { name: 'radiation', ...RADIATION },
  ...['tmin', 'tmean', 'tmax', 'lst'].map((name) => ({ name, ...TEMPERATURE })),
  ...SERIES_PROVIDERS.map(({ id }) => ({ name: id, ...RADIATION })),
];
/** In the tropics a rainy season can outweigh the sun's small swing, so h0 must vary by this share of its mean. */
const LEAST_SUN_SWING = 0.17;
const FEWEST_ROWS = 6;
/** Sunshine tells of the wrong sign where so many values are too long, and the other sign leaves this share of them. */
const [FEWEST_LONG_DAYS, MOST_LEFT] = [3, 0.1];

/** The variable's correlation with h0; NaN where the record cannot tell. */
function correlationWithSun(record: StationRecord, h0: Float64Array, seasonal: SeasonalVariable): number {
  const values = record.columns.get(seasonal.name);
  if (!values) return Number.NaN;
  const doy = variable(record, 'doy');
  let [n, x, y, xx, yy, xy, first, last] = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    const sun = h0[((doy[row] + 364 - seasonal.lag) % 365) + 1];
    if (n++ === 0) first = row;
    last = row;
    x += sun;
    y += values[row];
    xx += sun * sun;
    yy += values[row] ** 2;
    xy += sun * values[row];
  }
  if (n < FEWEST_ROWS || record.dates[last] - record.dates[first] < seasonal.fewestDays) return Number.NaN;
  const [sunSpread, spread] = [Math.sqrt(xx / n - (x / n) ** 2), Math.sqrt(yy / n - (y / n) ** 2)];
  const r = (xy / n - (x * y) / n ** 2) / (sunSpread * spread);
  return sunSpread >= (LEAST_SUN_SWING * x) / n && Math.abs(r) * spread >= seasonal.leastSwing ? r : Number.NaN;
}

function findingOf(record: StationRecord, name: string, evidence: string): Finding[] {
  const { latitude } = record.station;
  const values = variable(record, name);
  const rows = indicesWhere(values.length, (row) => !Number.isNaN(values[row]));
  const message = say`${evidence}: the latitude ${latitude} may have the wrong sign. South is negative. Correct it in the list of stations, or give ${use('latitude', -latitude)}.`;
  return [
    findingOn(record, rows, { variable: name, kind: 'wrong-hemisphere', action: 'flagged', message, grave: true }),
  ];
}

function longSunshine(record: StationRecord): Finding[] {
  const count = rowsBeyondDaylight(record, record.station.latitude).length;
  if (count < Math.max(FEWEST_LONG_DAYS, 0.002 * countPresent(record.columns.get('sunshine')))) return [];
  if (rowsBeyondDaylight(record, -record.station.latitude).length > MOST_LEFT * count) return [];
  const evidence = `${counted(count, 'sunshine value')} are longer than the day, and would fit in the other hemisphere`;
  return findingOf(record, 'sunshine', evidence);
}

/** `checked` is the record without its impossible values. Those of radiation and sunshine are part of the evidence. */
export function wrongHemisphere(original: StationRecord, checked: StationRecord): Finding[] {
  const h0 = Float64Array.from(sunTable(original), (day) => day.h0);
  for (const seasonal of SEASONAL) {
    const { name, against, lag } = seasonal;
    const record = lag === 0 ? original : checked;
    const r = correlationWithSun(record, h0, seasonal);
    if (r >= -against) return [];
    const evidence = name === 'radiation' ? 'Radiation runs against h0' : `${name} is high when the sun is low`;
    if (r <= against) return findingOf(record, name, `${evidence} (r = ${r.toFixed(2)})`);
  }
  return longSunshine(original);
}
