// What quality control finds in untouched records and of planted faults: the tables of docs/quality.md.
// Usage: npm run bench -- quality [steps] [untouched] [planted] [fill] [neighbours]
import { readdirSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { IN_THIS_THREAD } from '../scripts/pretraining/left-out.js';
import { asData } from '../scripts/pretraining/trial-stations.js';
import { dateOf, isoDate } from '../src/data/calendar.js';
import { countPresent, type Dataset, firstRowFrom, recordBetween, type StationRecord } from '../src/data/dataset.js';
import { variable } from '../src/data/derived.js';
import { seededRandom } from '../src/numeric/random.js';
import { mean, sum } from '../src/numeric/vector.js';
import { checkQuality } from '../src/quality/check.js';
import { fill } from '../src/workflows/fill.js';
import { loadData } from '../src/workflows/load-data.js';
import { printRow } from './measure.js';

const DATA = '../shared/data';
const STRETCH_KINDS: readonly string[] = ['dead', 'stuck', 'rescaled', 'offset', 'mismatched'];

async function load(folder: string, file: string): Promise<Dataset> {
  const source = { files: [file], stations: 'stations.csv' };
  return (await loadData(IN_THIS_THREAD, source, { baseDir: `${DATA}/${folder}` })).dataset;
}

/** Gives a row's broken value, from the sound values and the first broken row. */
type Fault = (values: Float64Array, row: number, first: number) => number;
type Period = readonly [from: number, until: number];

const EMPTY: Fault = () => Number.NaN;
const ZERO: Fault = () => 0;
const STUCK: Fault = (values, _, first) => values.subarray(first).find((value) => value > 0) ?? Number.NaN;
const times =
  (factor: number): Fault =>
  (values, row) =>
    factor * values[row];
const late =
  (days: number): Fault =>
  (values, row) =>
    values[row - days] ?? Number.NaN;

function broken(record: StationRecord, names: readonly string[], fault: Fault, period: Period): StationRecord {
  const [first, end] = period.map((date) => firstRowFrom(record.dates, date));
  const changed = (values: Float64Array): Float64Array =>
    values.map((value, row) => (row >= first && row < end ? fault(values, row, first) : value));
  const columns = [...record.columns].map(
    ([name, values]) => [name, names.includes(name) ? changed(values) : values] as const,
  );
  return { ...record, columns: new Map(columns) };
}

/** How often a step of 10% in the radiation is flagged within three months of its date. */
async function steps(): Promise<void> {
  printRow('Stations', 'Steps found', 'Steps and drifts in the untouched records');
  for (const country of ['switzerland', 'netherlands', 'ireland', 'georgia']) {
    const [dataset, random] = [await load('tidy', `${country}.csv`), seededRandom(1)];
    const isCaught = (record: StationRecord, gain: number): boolean => {
      const measured = record.dates.filter((_, row) => !Number.isNaN(variable(record, 'radiation')[row]));
      const date = measured[365 + Math.floor(random() * (measured.length - 730))];
      const { findings } = checkQuality([broken(record, ['radiation'], times(gain), [date, Infinity])]);
      return findings.some(
        ({ kind, from = '' }) => kind === 'step' && from >= isoDate(date - 92) && from <= isoDate(date + 92),
      );
    };
    const trials = dataset.flatMap((record) =>
      Array.from({ length: 20 }, (_, at) => isCaught(record, at % 2 ? 1.1 : 0.9)),
    );
    const alarms = checkQuality(dataset).findings.filter(({ kind }) => kind === 'step' || kind === 'drift');
    const stations = new Set(alarms.map(({ station }) => station)).size;
    printRow(
      country,
      `${trials.filter(Boolean).length} of ${trials.length}`,
      `${alarms.length}, at ${stations} of ${dataset.length} stations`,
    );
  }
}

/** The stretches and wrong hemispheres that are found in the data as it is, and with the latitude's sign changed. */
async function untouched(): Promise<void> {
  printRow(
    'Folder',
    'Stations',
    'Station-years',
    'Stretches',
    'Input values set aside',
    'Hemisphere: false',
    'found beyond 25°',
  );
  for (const folder of ['tidy', 'world', 'far', 'satellite']) {
    const files = readdirSync(`${DATA}/${folder}`).filter((file) => file !== 'stations.csv');
    const dataset = (await Promise.all(files.map((file) => load(folder, file)))).flat();
    const weather = dataset.map((record) => ({
      ...record,
      columns: new Map([...record.columns].filter(([name]) => name !== 'radiation')),
    }));
    const { findings } = checkQuality(weather);
    const stretches = findings.filter(({ kind, action }) => STRETCH_KINDS.includes(kind) && action === 'set-aside');
    const values = sum(weather.flatMap(({ columns }) => [...columns.values()].map(countPresent)));
    const mirrored = weather
      .filter(
        ({ station, columns }) =>
          Math.abs(station.latitude) > 25 && ['tmin', 'sunshine'].some((name) => countPresent(columns.get(name)) > 0),
      )
      .map((record) => ({ ...record, station: { ...record.station, latitude: -record.station.latitude } }));
    const wrong = (found: typeof findings): number => found.filter(({ kind }) => kind === 'wrong-hemisphere').length;
    printRow(
      ...[folder, String(dataset.length), (sum(dataset.map(({ dates }) => dates.length)) / 365.25).toFixed(0)],
      ...[String(stretches.length), `${((100 * sum(stretches.map(({ count }) => count))) / values).toFixed(3)}%`],
      ...[String(wrong(findings)), `${wrong(checkQuality(mirrored).findings)} of ${mirrored.length}`],
    );
  }
}

const INPUT_FAULTS: readonly (readonly [names: readonly string[], label: string, fault: Fault])[] = [
  [['sunshine'], 'zero', ZERO],
  [['sunshine'], 'stuck', STUCK],
  [['sunshine'], '× 0.1', times(0.1)],
  [['sunshine'], '× 0.5', times(0.5)],
  [['rain'], 'zero', ZERO],
  [['rain'], '× 10', times(10)],
  [['rain'], 'in inches', times(1 / 25.4)],
  [['tmax', 'tmin'], 'stuck', STUCK],
  [['tmax', 'tmin'], '× 0.1', times(0.1)],
  [['rh'], '× 0.01', times(0.01)],
  [['rh'], '× 0.5', times(0.5)],
  [['cloud'], 'zero', ZERO],
  [['cloud'], '× 0.125', times(0.125)],
  [['satellite'], 'zero', ZERO],
  [['satellite'], 'in kWh', times(1 / 3.6)],
  [['satellite'], '× 0.7', times(0.7)],
  [['satellite'], 'a day late', late(1)],
  [['satellite'], '30 days late', late(30)],
  [['satellite'], 'a year late', late(365)],
];

/** The share of a planted fault's values that are set aside, in records of four years. */
async function planted(): Promise<void> {
  const sets = [
    ['tidy', 'switzerland.csv'],
    ['tidy', 'georgia.csv'],
    ['world', 'korea.csv.gz'],
    ['satellite', 'nasa-power.csv.gz'],
  ];
  const records = (await Promise.all(sets.map(([folder, file]) => load(folder, file))))
    .flat()
    .map((record) => recordBetween(record, record.dates[0], record.dates[0] + 4 * 365));
  const lengths = [30, 90, 365, 730];
  printRow('Fault', ...lengths.map((days) => `${days} days`));
  const random = seededRandom(1);
  for (const [names, label, fault] of INPUT_FAULTS) {
    const shares = lengths.map((days) => {
      const found = records.flatMap((record) => {
        const start = record.dates[0] + 365 + Math.floor(random() * (3 * 365 - days));
        const period = [start, start + days] as const;
        const countIn = (own: StationRecord): number =>
          countPresent(recordBetween(own, ...period).columns.get(names[0]));
        if (countIn(record) < 0.8 * days) return [];
        const faulty = broken(broken(record, ['radiation'], EMPTY, period), names, fault, period);
        return [1 - countIn(checkQuality([faulty]).dataset[0]) / countIn(faulty)];
      });
      return `${(100 * mean(found)).toFixed(0)}%`;
    });
    printRow(`${names.join(' and ')} ${label}`, ...shares);
  }
}

/** The RMSE of `fill` in a gap in the radiation of the first station. */
async function fillError(records: Dataset, names: readonly string[], gap: Period): Promise<number> {
  const [target, ...others] = records;
  const data = asData([broken(target, ['radiation'], EMPTY, gap), ...others], names);
  const rows: Record<string, string>[] = parse(await fill(IN_THIS_THREAD, data, {}), { columns: true });
  const filled = new Map(
    rows.flatMap(({ station, date, radiation }) => (station === target.station.id ? [[date, Number(radiation)]] : [])),
  );
  const truth = recordBetween(target, ...gap);
  const squares = variable(truth, 'radiation').map(
    (value, row) => (value - Number(filled.get(isoDate(truth.dates[row])))) ** 2,
  );
  return Math.sqrt(mean(squares.filter(Number.isFinite)));
}

const WEATHER: readonly string[] = ['tmax', 'tmin', 'rain', 'rh'];
const yearsFrom = (record: StationRecord, year: number): StationRecord =>
  recordBetween(record, dateOf(year), dateOf(year + 4));
const overEmpty = (error: number, empty: number): string => `${error.toFixed(2)} (${(error / empty).toFixed(2)})`;

/** The error of `fill` with a broken input in a gap of a year, and its ratio to the error with those cells empty. */
async function fillWithFaults(): Promise<void> {
  const [swiss, series] = [await load('tidy', 'switzerland.csv'), await load('satellite', 'nasa-power.csv.gz')];
  const cases = [
    ...['BAS', 'LUG'].map((id) => ({
      id,
      year: 2011,
      dataset: swiss,
      names: [...WEATHER, 'sunshine'],
      tried: [...WEATHER, 'sunshine'],
    })),
    { id: '260', year: 2013, dataset: series, names: [...WEATHER, 'satellite'], tried: ['satellite'] },
  ];
  for (const { id, year, dataset, names, tried } of cases) {
    const record = yearsFrom(dataset.find(({ station }) => station.id === id) as StationRecord, year);
    const gap = [dateOf(year + 2), dateOf(year + 3)] as const;
    const empties = new Map<string, number>();
    for (const [own, label, fault] of INPUT_FAULTS.filter(([[name]]) => tried.includes(name))) {
      const errorWith = (change: Fault): Promise<number> => fillError([broken(record, own, change, gap)], names, gap);
      const empty = empties.get(own[0]) ?? (await errorWith(EMPTY));
      empties.set(own[0], empty);
      const error = await errorWith(fault).then(
        (found) => overEmpty(found, empty),
        () => 'refused on reading',
      );
      printRow(id, `${own.join(' and ')} ${label}`, error);
    }
  }
}

/** The same with every neighbour broken during the gap, over the error without neighbours. */
async function neighbours(): Promise<void> {
  const faults = [
    ['sound', [], EMPTY],
    ['a day late', ['radiation', ...WEATHER], late(1)],
    ['stuck', ['radiation'], STUCK],
    ['in kWh', ['radiation'], times(1 / 3.6)],
    ['a year late', ['radiation', ...WEATHER], late(365)],
  ] as const;
  printRow('Station', 'Gap', 'No neighbours', ...faults.map(([label]) => label));
  for (const [file, id] of [
    ['switzerland.csv', 'BER'],
    ['switzerland.csv', 'LUG'],
    ['georgia.csv', 'GAGR'],
  ]) {
    const records = (await load('tidy', file)).map((record) => yearsFrom(record, 2011));
    const target = records.find(({ station }) => station.id === id) as StationRecord;
    const others = records.filter((record) => record !== target);
    const names = WEATHER.filter((name) => target.columns.has(name));
    for (const days of [30, 365]) {
      const gap = [dateOf(2013, 4, 10), dateOf(2013, 4, 10) + days] as const;
      const alone = await fillError([target], names, gap);
      const errors: string[] = [];
      for (const [, own, fault] of faults) {
        const error = fillError([target, ...others.map((other) => broken(other, own, fault, gap))], names, gap);
        errors.push(
          await error.then(
            (found) => overEmpty(found, alone),
            () => 'refused on reading',
          ),
        );
      }
      printRow(id, `${days} days`, alone.toFixed(2), ...errors);
    }
  }
}

const PARTS: Readonly<Record<string, () => Promise<void>>> = {
  steps,
  untouched,
  planted,
  fill: fillWithFaults,
  neighbours,
};
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();
