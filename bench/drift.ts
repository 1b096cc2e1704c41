// How the bias of a fit grows with the distance from its years, and whether the intervals of `fill` follow it.
// Usage: npm run bench -- drift [growth | coverage]

import { dateOf, isoDate, yearOf } from '../src/data/calendar.js';
import type { StationRecord } from '../src/data/dataset.js';
import { variable } from '../src/data/derived.js';
import { fit, predict } from '../src/index.js';
import { seededRandom } from '../src/numeric/random.js';
import { mean, sum } from '../src/numeric/vector.js';
import { percent, recordsOf, refilled, sharedData } from './gaps.js';
import { printRow } from './measure.js';

/** Switzerland is left out, as the test. KNMI computes its sunshine from radiation. */
const NETWORKS: readonly (readonly [file: string, model: string])[] = [
  ['tidy/netherlands.csv', 'hargreaves'],
  ['tidy/ireland.csv', 'angstrom-prescott'],
  ['tidy/georgia.csv', 'hargreaves'],
  ['world/korea.csv.gz', 'angstrom-prescott'],
  ['world/europe.csv.gz', 'angstrom-prescott'],
  ['world/india.csv.gz', 'angstrom-prescott'],
  ['world/brazil-sunshine.csv.gz', 'angstrom-prescott'],
  ['world/usa.csv.gz', 'hargreaves'],
];
/** The later years of data/tidy are the test years of the accuracy references. */
const LAST_TIDY_YEAR = 2018;
const FEWEST_DAYS = 250;
const FEWEST_PAIRS = 5;

/** For each station, the logarithm of measured over estimated radiation in each year. */
async function levelsOf(file: string, model: string): Promise<Map<number, number>[]> {
  const records = await recordsOf(file);
  const saved = await fit({ data: sharedData(file) }, { model, workers: 1 });
  const rows = await predict(saved, { ...sharedData(file), select: saved.fits.map(({ station }) => station) });
  const estimates = new Map(rows.map(({ station, date, estimated }) => [`${station} ${date}`, estimated]));
  return records.map((record) => {
    const years = new Map<number, { measured: number; estimated: number; days: number }>();
    variable(record, 'radiation').forEach((value, row) => {
      const [year, estimate] = [
        yearOf(record.dates[row]),
        estimates.get(`${record.station.id} ${isoDate(record.dates[row])}`),
      ];
      if (Number.isNaN(value) || !estimate || (file.startsWith('tidy') && year > LAST_TIDY_YEAR)) return;
      const { measured = 0, estimated = 0, days = 0 } = years.get(year) ?? {};
      years.set(year, { measured: measured + value, estimated: estimated + estimate, days: days + 1 });
    });
    const whole = [...years].filter(([, { days }]) => days >= FEWEST_DAYS);
    return new Map(whole.map(([year, { measured, estimated }]) => [year, Math.log(measured / estimated)]));
  });
}

/**
 * The root mean square bias of a year after a fit on three others, by the years from their end to its middle. The
 * variation among the three is taken off, since validation shows it.
 */
function biasByDistance(stations: readonly Map<number, number>[]): [distance: number, bias: number][] {
  const squares = new Map<number, number[]>();
  for (const levels of stations) {
    for (const first of levels.keys()) {
      const fitted = [0, 1, 2].map((step) => levels.get(first + step) ?? Number.NaN);
      const base = mean(fitted);
      const validated = mean(fitted.map((level) => (level - base) ** 2));
      for (const [year, level] of Number.isNaN(base) ? [] : levels) {
        const distance = Math.max(first - year, year - first - 2) - 0.5;
        if (distance > 0) squares.set(distance, [...(squares.get(distance) ?? []), (level - base) ** 2 - validated]);
      }
    }
  }
  return [...squares]
    .filter(([, all]) => all.length >= FEWEST_PAIRS && mean(all) > 0)
    .map(([distance, all]) => [distance, Math.sqrt(mean(all))]);
}

/** Fits a power law with one slope. Its level is the root mean square of the networks' own levels. */
async function growth(): Promise<void> {
  const shown = [0.5, 2.5, 4.5, 9.5, 14.5];
  const curves: number[][][] = [];
  printRow('Network', ...shown.map((distance) => `${distance} years`));
  for (const [file, model] of NETWORKS) {
    const curve = new Map(biasByDistance(await levelsOf(file, model)));
    printRow(file, ...shown.map((distance) => (curve.has(distance) ? percent(Number(curve.get(distance))) : '')));
    curves.push([[...curve.keys()].map(Math.log), [...curve.values()].map(Math.log)]);
  }
  const covariance = (a: number[], b: number[]): number =>
    mean(a.map((value, at) => value * b[at])) - mean(a) * mean(b);
  const power = sum(curves.map(([x, y]) => covariance(x, y))) / sum(curves.map(([x]) => covariance(x, x)));
  const level = Math.sqrt(mean(curves.map(([x, y]) => Math.exp(2 * (mean(y) - power * mean(x))))));
  console.log(`\nbias = ${percent(level, 2)} × years^${power.toFixed(3)}\n`);
}

async function coverageOf(record: StationRecord, isKept: (date: number) => boolean): Promise<number[]> {
  const { dates, radiation, lower, upper, models } = await refilled(record, isKept);
  const truths = new Map(Array.from(record.dates, (date, row) => [date, variable(record, 'radiation')[row]]));
  const days = Array.from(dates, (date, row) => ({ row, truth: truths.get(date) ?? Number.NaN })).filter(
    ({ row, truth }) => lower[row] >= 0 && truth >= 0,
  );
  const [{ validation, distant }] = models.toSorted((a, b) => b.rows - a.rows);
  return [
    mean(days.map(({ row, truth }) => Number(truth >= lower[row] && truth <= upper[row]))),
    validation?.rmse ?? Number.NaN,
    distant?.rmse ?? Number.NaN,
    Math.sqrt(mean(days.map(({ row, truth }) => (radiation[row] - truth) ** 2))),
  ];
}

async function coverage(): Promise<void> {
  const random = seededRandom(1);
  const shares: number[][] = [];
  printRow(
    'Station',
    '2001-2003 measured',
    'Validated RMSE',
    'Expected',
    'Real',
    'A random fifth missing',
    'Three single years missing',
  );
  for (const record of await recordsOf('tidy/switzerland.csv')) {
    const [far, ...errors] = await coverageOf(record, (date) => date < dateOf(2004));
    const [days] = await coverageOf(record, () => random() > 0.2);
    const [years] = await coverageOf(record, (date) => yearOf(date) % 5 !== 0 || yearOf(date) > LAST_TIDY_YEAR);
    shares.push([far, days, years]);
    printRow(
      record.station.id,
      percent(far),
      ...errors.map((error) => error.toFixed(2)),
      percent(days),
      percent(years),
    );
  }
  const [far, ...ordinary] = [0, 1, 2].map((at) => percent(mean(shares.map((own) => own[at]))));
  printRow('Mean', far, '', '', '', ...ordinary);
}

if (process.argv[2] !== 'coverage') await growth();
if (process.argv[2] !== 'growth') await coverage();
