// Dead, stuck and rescaled stretches of the inputs. Each input is judged by itself and by the other inputs.
import { byAudience, say, use } from '../common/diagnostics/phrase.js';
import { counted } from '../common/wording.js';
import { countPresent, type StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { MEASURED_NAMES } from '../data/variables.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { constantStretches } from '../features/screening/constant.js';
import { followsSky, type LevelRule, rescaledStretches } from '../features/screening/level.js';
import { brokenRadiation } from '../features/screening/radiation-series.js';
import { skyOf } from '../features/screening/sky.js';
import { blanked, type RowRange, type Stretch, symptomOf } from '../features/screening/stretch.js';
import { indicesWhere } from '../numeric/random.js';
import { mean } from '../numeric/vector.js';
import { dateAt, type Finding, findingOn } from './finding.js';

interface Level extends LevelRule {
  /** The variables that are set aside where it is broken. */
  readonly variables: readonly string[];
  /** Its name in a message, and its values, where it is not simply its first variable. */
  readonly noun?: string;
  values?(record: StationRecord): Float64Array;
  /** Whether the weather can make it `factor` times its usual size in these rows. */
  isWeather?(record: StationRecord, rows: RowRange, factor: number): boolean;
}

/** In MJ/m²/day. */
const WINTER_H0 = 18;

function whereAbove(values: Float64Array, other: Float64Array, least: number): Float64Array {
  const kept = values.slice();
  for (let row = 0; row < kept.length; row++) if (!(other[row] > least)) kept[row] = Number.NaN;
  return kept;
}

/** A dry spell says nothing of the unit. */
function wetDayRain(record: StationRecord): Float64Array {
  const rain = variable(record, 'rain');
  return whereAbove(rain, rain, 0);
}

function sunshineInDaylight(record: StationRecord): Float64Array {
  // In a valley, a low sun is hidden under any sky.
  return whereAbove(variable(record, 's'), variable(record, 'h0'), 5);
}

const daysIn = ({ dates }: StationRecord, { from, to }: RowRange): number => dates[to - 1] - dates[from] + 1;

/** Fog or low cloud can last for most of a winter, but seldom for a month without a sunny hour or two. */
function isDullWinter(record: StationRecord, rows: RowRange): boolean {
  const [h0, s] = ['h0', 's'].map((name) => variable(record, name).subarray(rows.from, rows.to));
  if (mean(h0) > WINTER_H0 || daysIn(record, rows) > 150) return false;
  const days = record.resolution === 'daily' ? s.subarray(4, -4) : s;
  return daysIn(record, rows) < 30 || days.some((share) => share > 0.12);
}

/** A dry season is as sunny as that, unless the other inputs say otherwise for months. */
function isSunnySpell(record: StationRecord, rows: RowRange): boolean {
  return daysIn(record, rows) < 60 || countPresent(skyOf(record, 'sunshine').subarray(rows.from, rows.to)) === 0;
}

/** The rain of a month includes its dry days. */
const isDrySeason = (record: StationRecord, rows: RowRange): boolean =>
  record.resolution === 'monthly' && daysIn(record, rows) < 270;

/** Each is judged by what the earlier ones have left of the others. */
const LEVELS: readonly Level[] = [
  { variables: ['rh'], expected: (sky) => 110 - 75 * sky, cushion: 2, least: 0.45, noise: 0.08, isSeasonal: true },
  {
    variables: ['sunshine'],
    values: sunshineInDaylight,
    isWeather: (record, rows, factor) => (factor < 1 ? isDullWinter : isSunnySpell)(record, rows),
    expected: (sky) => Math.max(0.03, (sky - 0.24) / 0.55),
    ...{ cushion: 0.1, least: 0.22, noise: 0.07 },
  },
  ...['tmax', 'tmin', 'tmean', 'lst'].map((name) => ({ variables: [name], least: 8, noise: 1.5 })),
  {
    variables: ['tmax', 'tmin'],
    noun: 'the daily range of temperature',
    values: (record) => variable(record, 'dt'),
    expected: (sky) => 3 + 14 * sky,
    ...{ cushion: 0.3, least: 0.45, noise: 0.1, isSeasonal: true },
  },
  { variables: ['cloud'], expected: (sky) => Math.max(0.5, 10 - 11 * sky), cushion: 1, least: 0.45, noise: 0.1 },
  {
    variables: ['rain'],
    values: wetDayRain,
    isWeather: isDrySeason,
    expected: () => 6,
    cushion: 0.02,
    least: 1.45,
    noise: 0.5,
  },
  { variables: ['pressure'], expected: () => 950, least: 0.05, noise: 0.007 },
  { variables: ['vpd'], expected: (sky) => 2 * sky, cushion: 0.02, least: 1.3, noise: 0.3, isSeasonal: true },
  { variables: ['wind'], expected: () => 3, cushion: 0.1, least: 0.55, noise: 0.15, isSeasonal: true },
];

const SERIES: readonly string[] = SERIES_PROVIDERS.map(({ id }) => id);
const WEATHER = [...MEASURED_NAMES.filter((name) => !['radiation', ...SERIES].includes(name)), 'wind'];

function findingOf(record: StationRecord, name: string, stretch: Stretch, noun: string): Finding[] {
  const { from, to, kind } = stretch;
  const values = variable(record, name);
  const rows = indicesWhere(to - from, (at) => !Number.isNaN(values[from + at])).map((at) => from + at);
  if (rows.length === 0) return [];
  const period = `from ${dateAt(record, rows[0])} to ${dateAt(record, rows[rows.length - 1])}`;
  const keep = byAudience({ command: say` If they are right, keep them with ${use('qc')}.`, page: '' });
  const message = say`Set aside ${counted(rows.length, `${name} value`)} ${period}: ${noun} ${symptomOf(stretch)}.${keep}`;
  return [findingOn(record, rows, { variable: name, kind, action: 'set-aside', message, grave: true })];
}

/** The record with NaN in each broken stretch of an input. The measured radiation has no say in it. */
export function withoutBrokenInputs(original: StationRecord): { record: StationRecord; findings: Finding[] } {
  let record = original;
  const findings: Finding[] = [];
  const setAside = (name: string, stretches: readonly Stretch[], noun: string = name): void => {
    for (const stretch of stretches) {
      findings.push(...findingOf(record, name, stretch, noun));
      const kept = blanked(record.columns.get(name) as Float64Array, [stretch]);
      record = { ...record, columns: new Map(record.columns).set(name, kept) };
    }
  };
  for (const name of WEATHER) {
    const values = record.columns.get(name);
    if (values) setAside(name, constantStretches(record, name, values, false));
  }
  for (const level of LEVELS) {
    const { variables, noun } = level;
    if (!variables.every((name) => record.columns.has(name))) continue;
    const values = level.values?.(record) ?? (record.columns.get(variables[0]) as Float64Array);
    const sky = followsSky(level) ? skyOf(record, variables[0]) : undefined;
    const stretches = rescaledStretches(values, record, sky, level).filter(
      (stretch) => !(stretch.kind === 'rescaled' && level.isWeather?.(record, stretch, stretch.factor)),
    );
    for (const name of variables) setAside(name, stretches, noun);
  }
  for (const { id, noun } of SERIES_PROVIDERS) {
    const series = record.columns.get(id);
    if (series) setAside(id, brokenRadiation(series, record), `the ${noun}`);
  }
  return { record, findings };
}
