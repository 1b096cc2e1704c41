// The error of the diffuse radiation, and how often a year exceeds the P90 of `fill --report`.
// Usage: npm run bench -- derived [diffuse | p90]

import jStat from 'jstat';
import { LONG_TERM_YEARS } from '../src/applying/exceedance.js';
import { diffuseOf, possibleDiffuse } from '../src/applying/plane-columns.js';
import { dateOf, yearOf } from '../src/data/calendar.js';
import { countPresent, type StationRecord } from '../src/data/dataset.js';
import { variable } from '../src/data/derived.js';
import { mean } from '../src/numeric/vector.js';
import type { FilledStation } from '../src/results/fill-summary.js';
import { percent, recordsOf, refilled } from './gaps.js';
import { printRow } from './measure.js';

const WITH_DIFFUSE = [
  'china',
  'denmark',
  'germany',
  'nigeria',
  'pennstate',
  'southafrica',
  'surfrad',
  'tanzania',
  'westafrica',
];
const LONG_RECORDS = ['switzerland', 'netherlands', 'ireland', 'georgia'];
const TEMPERATURES = ['tmax', 'tmin', 'rain'];

async function diffuseErrors(): Promise<void> {
  printRow('Station', 'Days', 'Mean', 'RMSE', 'MBE');
  for (const name of WITH_DIFFUSE) {
    for (const record of await recordsOf(`far/${name}.csv`)) {
      const [measured, global] = [possibleDiffuse(record), variable(record, 'radiation')];
      const estimate = diffuseOf({ ...record, columns: new Map() });
      const errors = measured.map((value, row) => estimate(row, global[row]) - value).filter(Number.isFinite);
      const figures = [
        mean(measured.filter(Number.isFinite)),
        Math.sqrt(mean(errors.map((error) => error ** 2))),
        mean(errors),
      ];
      if (errors.length > 0)
        printRow(record.station.id, String(errors.length), ...figures.map((value) => value.toFixed(2)));
    }
  }
}

const sumsOf = ({ years }: FilledStation): number[] =>
  years.map(({ year, mean }) => mean * (dateOf(year + 1) - dateOf(year)));

/** The variation between years that P90 allows for, as a share of P50: what parts the P90 of a year from the long-term one. */
function correctedVariation({ solar, years: { length } }: FilledStation): number {
  const { p50 = Number.NaN, p90: { oneYear = Number.NaN, longTerm = Number.NaN } = {} } = solar?.sums?.global ?? {};
  const spread = ((p50 - oneYear) ** 2 - (p50 - longTerm) ** 2) / (1 - 1 / LONG_TERM_YEARS);
  return Math.sqrt((spread * (length - 1)) / length) / jStat.studentt.inv(0.9, length - 1) / p50;
}

/** How P90 is made, and the years that are to exceed it. */
const CASES: Readonly<Record<string, (record: StationRecord) => Promise<FilledStation>>> = {
  'All years measured': (record) => refilled(record, () => true, []),
  'Every second year measured, no other input': (record) => refilled(record, (date) => yearOf(date) % 2 === 0, []),
  'Three years measured, all inputs': (record) => refilled(record, (date) => Math.abs(yearOf(date) - 2010) <= 1),
  'Three years measured, temperature and rain': (record) =>
    refilled(record, (date) => Math.abs(yearOf(date) - 2010) <= 1, TEMPERATURES),
  'Nothing measured, temperature and rain': (record) => refilled(record, () => false, TEMPERATURES),
};

async function exceedance(): Promise<void> {
  const all = (await Promise.all(LONG_RECORDS.map((name) => recordsOf(`tidy/${name}.csv`)))).flat();
  const records = all.filter(({ columns }) => countPresent(columns.get('radiation')) > 0.98 * 20 * 365);
  const truths: number[][] = [];
  const deviation = (values: number[]): number =>
    Math.sqrt(mean(values.map((value) => (value / mean(values) - 1) ** 2)));
  printRow(
    `Case (${records.length} stations)`,
    'Years above P90',
    'Worst station',
    'Means above the long-term P90',
    'Variation',
    'Corrected',
    'P90 below P50',
  );
  for (const [name, filledBy] of Object.entries(CASES)) {
    const results: number[][] = [];
    for (const [at, record] of records.entries()) {
      const filled = await filledBy(record);
      truths[at] ??= sumsOf(filled);
      const { p50 = Number.NaN, p90: { oneYear = Number.NaN, longTerm = Number.NaN } = {} } =
        filled.solar?.sums?.global ?? {};
      results.push([
        mean(truths[at].map((total) => Number(total > oneYear))),
        Number(mean(truths[at]) > longTerm),
        deviation(sumsOf(filled)),
        correctedVariation(filled),
        1 - oneYear / p50,
      ]);
    }
    const [years, ...others] = [0, 1, 2, 3, 4].map((at) => percent(mean(results.map((own) => own[at]))));
    printRow(name, years, percent(Math.min(...results.map(([share]) => share)), 0), ...others);
  }
}

if (process.argv[2] !== 'p90') await diffuseErrors();
if (process.argv[2] !== 'diffuse') await exceedance();
