// What neighbours and satellite series gain: the tables of docs/features.md. It needs "npm run make -- pretrain" first.
// Usage: npm run bench -- surroundings [part …]
import { parse } from 'csv-parse/sync';
import { hiddenDaysError } from '../scripts/pretraining/fill-errors.js';
import { IN_THIS_THREAD, useWeightsWithout } from '../scripts/pretraining/left-out.js';
import { loadNetwork } from '../scripts/pretraining/networks.js';
import { asData, trialOf } from '../scripts/pretraining/trial-stations.js';
import type { Experiment } from '../src/config/schema.js';
import { dateOf, isoDate } from '../src/data/calendar.js';
import type { Dataset, StationRecord } from '../src/data/dataset.js';
import { variable } from '../src/data/derived.js';
import { kilometresBetween } from '../src/data/distance.js';
import { usePretrained } from '../src/models/world/weights.js';
import { mean, product } from '../src/numeric/vector.js';
import { fill } from '../src/workflows/fill.js';
import { loadData } from '../src/workflows/load-data.js';
import { run } from '../src/workflows/run.js';
import { printRow } from './measure.js';

const DATA = '../shared/data';
const BASIC: readonly string[] = ['tmax', 'tmin', 'rain'];
const YEARS = { train: '2015-2018', test: '2019-2020' };
const STATIONS_AROUND = 16;

const tidy = (network: string): Experiment['data'] => ({
  files: [`tidy/${network}.csv`],
  stations: 'tidy/stations.csv',
});

/** The RMSE of each model, in their order. */
async function errorsOf(experiment: Experiment): Promise<string[]> {
  const { rankings, record } = await run(IN_THIS_THREAD, { scope: 'pooled', ...experiment }, { dataDir: DATA });
  return record.models.map(({ label }) =>
    Number(rankings[0].ranked.find(({ model }) => model === label)?.rmse).toFixed(3),
  );
}

async function neighboursRow(network: string, inputs: readonly string[], split: Experiment['split']): Promise<void> {
  const alone = { model: 'auto', inputs: [...inputs] };
  const models = [alone, 'nearby', { ...alone, label: 'both', neighbours: true }];
  printRow(network, inputs.join(', '), ...(await errorsOf({ data: tidy(network), split, models })));
}

async function years(): Promise<void> {
  printRow('Network', 'Inputs', '`auto`', '`nearby`', '`auto` with neighbours');
  usePretrained(undefined);
  await neighboursRow('georgia', BASIC, YEARS);
  await neighboursRow('switzerland', BASIC, YEARS);
  await neighboursRow('switzerland', [...BASIC, 'sunshine', 'tmean', 'rh'], YEARS);
}

async function stations(): Promise<void> {
  printRow('Network, each station left out', 'Inputs', '`auto`', '`nearby`', '`auto` with neighbours');
  useWeightsWithout('georgia');
  await neighboursRow('georgia', BASIC, { kind: 'leave-one-station-out', ...YEARS });
}

async function satellite(): Promise<void> {
  const data = { files: ['satellite/nasa-power.csv.gz'], stations: 'satellite/stations.csv', select: [260, 348, 356] };
  const inputs = [...BASIC, 'rh'];
  const adapted = ['satellite', 'satellite-linear', 'satellite-quantiles'];
  const both = { model: 'auto', label: 'both', inputs: [...inputs, 'satellite'] };
  const models = [{ model: 'auto', inputs }, ...adapted, both];
  useWeightsWithout('netherlands');
  printRow('auto', ...adapted, 'auto with the satellite');
  printRow(...(await errorsOf({ data, split: { train: '2013-2016', test: '2017-2018' }, models })));
}

/** The RMSE of `fill` where three stations lose their radiation in this period. */
async function gapError(
  records: Dataset,
  names: readonly string[],
  from: number,
  until: number,
  neighbours: boolean,
): Promise<string> {
  const isMeasured = (date: number): boolean => date < from || date >= until;
  const holed = [1, 3, 5].map((sixth) => records[Math.floor((sixth * records.length) / 6)]);
  const withGap = (record: StationRecord): StationRecord => {
    const radiation = variable(record, 'radiation').map((value, row) =>
      isMeasured(record.dates[row]) ? value : Number.NaN,
    );
    return { ...record, columns: new Map(record.columns).set('radiation', radiation) };
  };
  const data = asData(
    records.map((record) => (holed.includes(record) ? withGap(record) : record)),
    names,
  );
  const rows: Record<string, string>[] = parse(await fill(IN_THIS_THREAD, data, { neighbours }), { columns: true });
  const filled = new Map(rows.map(({ station, date, radiation }) => [`${station} ${date}`, Number(radiation)]));
  const estimates = holed.map(({ station, dates }) =>
    Float64Array.from(dates, (date) => Number(filled.get(`${station.id} ${isoDate(date)}`))),
  );
  return hiddenDaysError(holed, estimates, names, isMeasured).toFixed(3);
}

async function gaps(): Promise<void> {
  printRow('Network', 'Inputs', 'Gap', '`fill --no-neighbours`', '`fill`');
  for (const name of ['korea', 'brazil', 'switzerland']) {
    const trial = trialOf(await loadNetwork(name, DATA), 3, Infinity);
    const names = trial.variables.filter((one) => one !== 'sunshine' && one !== 'cloud');
    const centre = trial.records[trial.records.length >> 1].station;
    const records = trial.records
      .toSorted((a, b) => kilometresBetween(centre, a.station) - kilometresBetween(centre, b.station))
      .slice(0, STATIONS_AROUND);
    useWeightsWithout(name);
    for (const months of [4, 12]) {
      const [from, until] = [dateOf(trial.firstYear + 1, 5), dateOf(trial.firstYear + 1, 5 + months)];
      const errors = [
        await gapError(records, names, from, until, false),
        await gapError(records, names, from, until, true),
      ];
      printRow(
        `${name}, ${records.length} stations from ${trial.firstYear}`,
        names.join(', '),
        `${months} months`,
        ...errors,
      );
    }
  }
}

/** `fill` without measurements in the first two years of each record, where the series begins after them. */
async function overlap(): Promise<void> {
  printRow('Station', 'Bias of `world`', 'Corrected', 'RMSE of `world`', 'Corrected');
  useWeightsWithout('netherlands');
  const source = {
    files: ['satellite/nasa-power.csv.gz'],
    stations: 'satellite/stations.csv',
    select: [260, 348, 356],
  };
  for (const record of (await loadData(IN_THIS_THREAD, source, { baseDir: DATA })).dataset) {
    const isEarly = (row: number): boolean => record.dates[row] < record.dates[0] + 730;
    const series = variable(record, 'satellite').map((value, row) => (isEarly(row) ? Number.NaN : value));
    const later = { ...record, columns: new Map(record.columns).set('satellite', series) };
    const errors: Float64Array[] = [];
    for (const names of [
      [...BASIC, 'rh'],
      [...BASIC, 'rh', 'satellite'],
    ]) {
      const rows: Record<string, string>[] = parse(
        await fill(
          IN_THIS_THREAD,
          asData([later], names, () => false),
          {},
        ),
        { columns: true },
      );
      const filled = new Map(rows.map(({ date, radiation }) => [date, Number(radiation)]));
      const all = variable(record, 'radiation').map(
        (value, row) => Number(filled.get(isoDate(record.dates[row]))) - value,
      );
      errors.push(all.filter((error, row) => isEarly(row) && Number.isFinite(error + variable(record, 'dt')[row])));
    }
    const scores = [...errors.map(mean), ...errors.map((own) => Math.sqrt(mean(product(own, own))))];
    printRow(record.station.id, ...scores.map((score) => score.toFixed(2)));
  }
}

const PARTS: Readonly<Record<string, () => Promise<void>>> = { years, stations, satellite, overlap, gaps };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();
