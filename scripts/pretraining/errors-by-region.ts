import { countPresent, type StationRecord } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { completeRows, trainingRowsOf, withoutRadiation } from '../../src/data/rows.js';
import type { Settings } from '../../src/models/model.js';
import { Registry } from '../../src/models/registry.js';
import { indices } from '../../src/numeric/random.js';
import { difference, dot, mean, sum } from '../../src/numeric/vector.js';
import { useWeightsWithout } from './left-out.js';
import { loadNetwork, REGION_NAMES, titleOf } from './networks.js';
import { printRow } from './table.js';

const LEVEL = 0.9;
const WEATHER: readonly string[] = ['tmax', 'tmin', 'rain'];
const INPUT_SETS: readonly (readonly string[])[] = [
  ['tmax', 'tmin'],
  WEATHER,
  [...WEATHER, 'rh'],
  [...WEATHER, 'rh', 'cloud'],
  ['sunshine'],
  ['sunshine', ...WEATHER],
];
/** A station's error is large where its mean is off by this share. */
const LARGE_BIAS = 0.1;
const DAYS_TO_JUDGE_A_STATION = 300;
/** Of a larger network, about so many stations are scored. */
const MOST_STATIONS = 75;
const registry = new Registry();

/** Sums over a station's days that have radiation and the inputs. */
interface Errors {
  readonly days: number;
  readonly measured: number;
  readonly errors: number;
  readonly squares: number;
  readonly fao56Squares: number;
  readonly within: number;
  readonly cautions: readonly string[];
}

async function errorsAt(record: StationRecord, inputs: readonly string[]): Promise<Errors[]> {
  const columns = ['radiation', ...inputs].map((name) => variable(record, name));
  const measured = trainingRowsOf([{ record, rows: completeRows(indices(record.dates.length), columns) }]);
  if (measured.length === 0) return [];
  const rows = withoutRadiation(measured);
  const settings: Settings = { inputs, target: 'radiation', params: {}, seed: 1 };
  const world = await registry.get({ id: 'world' }).fit(measured, settings);
  const estimated = Float64Array.from(await world.predict(rows));
  const widths = world.uncertainty?.halfWidths?.(rows, estimated, LEVEL, 'row') ?? [];
  const formula = await registry
    .get({ id: inputs.includes('sunshine') ? 'fao56-sunshine' : 'fao56-temperature' })
    .fit(measured, settings);
  const errors = difference(estimated, measured.radiation);
  const fao56 = difference(
    Float64Array.from(await formula.predict(rows), (value) => value || 0),
    measured.radiation,
  );
  return [
    {
      days: rows.length,
      measured: sum(measured.radiation),
      errors: sum(errors),
      squares: dot(errors, errors),
      fao56Squares: dot(fao56, fao56),
      within: errors.filter((error, row) => Math.abs(error) <= widths[row]).length,
      cautions: world.uncertainty?.cautions?.(rows, false).map(({ code }) => code) ?? [],
    },
  ];
}

/** Stations at even steps through the list, and all that have sunshine, since they are few. */
function sampled(records: readonly StationRecord[]): StationRecord[] {
  const step = Math.ceil(records.length / MOST_STATIONS);
  return records.filter(({ columns }, at) => at % step === 0 || countPresent(columns.get('sunshine')) > 0);
}

function printPooled(region: string, inputs: readonly string[], stations: readonly Errors[]): void {
  const total = (key: Exclude<keyof Errors, 'cautions'>): number => sum(stations.map((own) => own[key]));
  const [fao56, rmse] = [total('fao56Squares'), total('squares')].map((squares) => Math.sqrt(squares / total('days')));
  const warned = stations.filter(({ cautions }) => cautions.length > 0).length;
  const figures = [fao56, rmse, rmse / fao56, total('errors') / total('measured'), total('within') / total('days')];
  printRow(titleOf(region), inputs.join(', '), `${stations.length}`, ...figures, `${warned}`);
}

/** Whether the cautions fall where the errors are large. Each region counts alike within a row, whatever its size. */
function printCautions(regions: readonly (readonly Errors[])[]): void {
  const bias = ({ errors, measured }: Errors): number => Math.abs(errors / measured);
  const figures: ((station: Errors) => number)[] = [
    bias,
    (station) => Number(bias(station) > LARGE_BIAS),
    ({ squares, days }) => Math.sqrt(squares / days),
  ];
  printRow(
    'Caution, from temperatures',
    'Stations',
    'Regions',
    'Mean size of the bias',
    'Share with a large bias',
    'RMSE',
  );
  for (const code of ['none', 'unfamiliar-region', 'unfamiliar-climate']) {
    const isIn = ({ days, cautions }: Errors): boolean =>
      days >= DAYS_TO_JUDGE_A_STATION && (code === 'none' ? cautions.length === 0 : cautions.includes(code));
    const groups = regions.map((stations) => stations.filter(isIn)).filter(({ length }) => length > 0);
    printRow(
      code,
      `${groups.flat().length}`,
      `${groups.length}`,
      ...figures.map((figure) => mean(groups.map((group) => mean(group.map(figure))))),
    );
  }
}

/** The errors of `world` in each region, with the weights that were trained without it. */
export async function printRegionErrors(baseDir: string): Promise<void> {
  printRow('Region', 'Inputs', 'Stations', 'FAO-56', 'world', 'Ratio', 'Bias', 'Within the 90% interval', 'Cautioned');
  const fromTemperatures: Errors[][] = [];
  for (const region of REGION_NAMES) {
    useWeightsWithout(region);
    const bySet = INPUT_SETS.map((): Errors[] => []);
    for (const record of sampled((await loadNetwork(region, baseDir)).records))
      for (const [at, inputs] of INPUT_SETS.entries()) bySet[at].push(...(await errorsAt(record, inputs)));
    for (const [at, stations] of bySet.entries())
      if (stations.length > 0) printPooled(region, INPUT_SETS[at], stations);
    fromTemperatures.push(bySet[0]);
  }
  printCautions(fromTemperatures);
}
