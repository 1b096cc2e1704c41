// How often intervals hold the measured value, and how well `fill` restores days that were taken out.
// Usage: npm run bench -- applying

import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { isoDate } from '../src/data/calendar.js';
import type { Dataset } from '../src/data/dataset.js';
import { variable } from '../src/data/derived.js';
import { rootMeanSquareError } from '../src/evaluation/metrics.js';
import { fill, fit, predict } from '../src/index.js';
import { seasonOf } from '../src/models/empirical/year-parts.js';
import { writeWhole } from '../src/node/files.js';
import { nodePlatform } from '../src/node/platform.js';
import { seededRandom } from '../src/numeric/random.js';
import { mean } from '../src/numeric/vector.js';
import { loadData } from '../src/workflows/load-data.js';
import { tidyCsv } from '../src/writers/tidy.js';
import { printRow, SCRATCH } from './measure.js';

type Day = { readonly station: string; readonly date: string };

const SWISS = { files: ['../shared/data/tidy/switzerland.csv'], stations: '../shared/data/tidy/stations.csv' };
const SEASONS: readonly string[] = ['Winter', 'Spring', 'Summer', 'Autumn'];
const CLASSIC = 'angstrom-prescott';

const { dataset } = await loadData(nodePlatform, SWISS);
const measured = new Map(
  dataset.flatMap((record) =>
    Array.from(variable(record, 'radiation'), (value, row) => [
      `${record.station.id} ${isoDate(record.dates[row])}`,
      value,
    ]),
  ),
);
const truthOf = ({ station, date }: Day): number => measured.get(`${station} ${date}`) ?? Number.NaN;

async function coverage(model: string): Promise<void> {
  const rows = await predict(await fit({ data: SWISS }, { model, train: '2015-2018' }), SWISS);
  const days = rows.flatMap(({ lower, upper, ...day }) => {
    const truth = truthOf(day);
    if (day.date < '2019' || lower === null || upper === null || Number.isNaN(truth)) return [];
    const season = seasonOf(Number(day.date.slice(5, 7)), dataset[0].station.latitude);
    return [{ season, width: upper - lower, isCovered: truth >= lower && truth <= upper }];
  });
  const shares = [days, ...SEASONS.map((_, at) => days.filter(({ season }) => season === at))].map(
    (some) => `${(100 * mean(some.map(({ isCovered }) => Number(isCovered)))).toFixed(1)}%`,
  );
  printRow(model, ...shares, mean(days.map(({ width }) => width)).toFixed(2));
}

async function restore(holed: Dataset): Promise<void> {
  const data = { ...SWISS, files: [join(SCRATCH, 'holed.csv')] };
  writeWhole(data.files[0], tidyCsv(holed));
  const classic = await predict(await fit({ data }, { model: CLASSIC }), data);
  const rival = new Map(classic.map(({ date, estimated }) => [date, estimated]));
  const rows = parse<Day & { radiation: string; radiation_source: string }>(await fill(data), { columns: true });
  const holes = rows.filter(
    (row) => row.radiation_source !== 'measured' && typeof rival.get(row.date) === 'number' && truthOf(row) >= 0,
  );
  const rmse = (estimate: (row: (typeof rows)[number]) => unknown): string =>
    rootMeanSquareError(Float64Array.from(holes, truthOf), holes.map(estimate).map(Number)).toFixed(3);
  printRow(
    holed[0].station.id,
    String(holes.length),
    rmse(({ radiation }) => radiation),
    rmse(({ date }) => rival.get(date)),
  );
}

printRow('Model', 'All days', ...SEASONS, 'Mean width (MJ/m²/day)');
printRow('---', ...new Array<string>(SEASONS.length + 2).fill('--:'));
for (const model of [CLASSIC, 'auto']) await coverage(model);

console.log();
printRow('Station', 'Days', 'RMSE of `fill`', `RMSE of \`${CLASSIC}\``);
printRow('---', '--:', '--:', '--:');
const random = seededRandom(1);
for (const record of dataset.slice(0, 4)) {
  const radiation = variable(record, 'radiation').map((value) => (random() < 0.2 ? Number.NaN : value));
  await restore([{ ...record, columns: new Map(record.columns).set('radiation', radiation) }]);
}
