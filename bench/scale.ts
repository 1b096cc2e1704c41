// Start-up, the report, large networks, long logger files, a finished run done again, fill, and how large jobs grow.
// Usage: npm run bench -- scale [part …]
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dateOf, dayOfYear, isoDate } from '../src/data/calendar.js';
import { simulateNetwork } from '../src/data/simulate.js';
import { CATALOGUE } from '../src/models/empirical/catalogue.js';
import { writeWhole } from '../src/node/files.js';
import { seededRandom } from '../src/numeric/random.js';
import { declination, radians } from '../src/solar/geometry.js';
import { stationsCsv, tidyCsv } from '../src/writers/tidy.js';
import { JOBS, recordIn, swissRun, variantOf } from './jobs.js';
import { heliobench, middle, OUT, printRow, ROUNDS, repeated, runAfresh, SCRATCH, shown } from './measure.js';

function network(stations: number): void {
  const dataset = simulateNetwork({ stations, firstYear: 1991, lastYear: 2020 });
  const [data, places] = ['network.csv', 'stations.csv'].map((name) => join(SCRATCH, name));
  writeWhole(data, tidyCsv(dataset));
  writeFileSync(places, stationsCsv(dataset.map(({ station }) => station)));
  const models = CATALOGUE.filter(({ evidence }) => evidence === 'study' || evidence === 'reconstructed').map(
    ({ id }) => id,
  );
  const args = [
    data,
    '--stations',
    places,
    '--models',
    models.join(),
    '--train',
    '1991-2019',
    '--test',
    '2020',
    '--no-report',
  ];
  printRow(
    `${stations} simulated stations, 30 years, ${models.length} formulas`,
    shown(repeated(ROUNDS, () => runAfresh(args))),
  );
}

function* minutes(years: number): Iterable<string> {
  const random = seededRandom(1);
  const phi = radians(47);
  const clocks = Array.from({ length: 1440 }, (_, minute) => new Date(60_000 * minute).toISOString().slice(11, 19));
  yield 'timestamp,GHI (W/m2),temperature (C),rh (%),rain (mm)\n';
  for (let date = dateOf(2011); date < dateOf(2011 + years); date++) {
    const [day, delta, sky] = [isoDate(date), declination(dayOfYear(date), 'cooper'), 300 + 700 * random()];
    const line = (clock: string, minute: number): string => {
      const height =
        Math.sin(phi) * Math.sin(delta) - Math.cos(phi) * Math.cos(delta) * Math.cos((minute * Math.PI) / 720);
      return `${day} ${clock},${(sky * Math.max(0, height) - 2 * random()).toFixed(1)},${(10 + 12 * height + random()).toFixed(2)},${(70 - 20 * height).toFixed(1)},0\n`;
    };
    yield clocks.map(line).join('');
  }
}

function logger(years: number): void {
  const file = join(SCRATCH, 'logger.csv');
  writeWhole(file, minutes(years));
  printRow(
    `convert, simulated one-minute rows, years: ${years}`,
    shown(repeated(3, () => heliobench('convert', file, '--latitude', '47'))),
  );
}

/** The seconds of one thread for a large job on every tenth station, every third, and all. */
function growth(job: string): void {
  runAfresh([JOBS['large-reading'], '--no-report']);
  const ids = readFileSync(join(OUT, 'stations.csv'), 'utf8').match(/(?<=\n)[^,\n]+/g) ?? [];
  for (const step of [10, 3, 1]) {
    const file = variantOf(JOBS[job], ({ data }) => ({
      data: { ...data, select: ids.filter((_, at) => at % step === 0) },
    }));
    const fits = Array.from({ length: ROUNDS }, () => {
      runAfresh([...file, '--no-report', '--workers', '1']);
      return recordIn(OUT).fits[0];
    });
    const seconds = middle(fits.map(({ fitSeconds = 0, predictSeconds = 0 }) => fitSeconds + predictSeconds));
    printRow(`${job} on ${fits[0].trainingRows} rows`, `${seconds.toFixed(2)} s`);
  }
}

function fillWithoutRadiation(): void {
  const [record] = simulateNetwork({ stations: 1, firstYear: 1991, lastYear: 2020 });
  const file = join(SCRATCH, 'no-radiation.csv');
  writeWhole(
    file,
    tidyCsv([{ ...record, columns: new Map([...record.columns].filter(([name]) => name !== 'radiation')) }]),
  );
  const args = ['fill', file, '--latitude', String(record.station.latitude), '--level', '0.9'];
  printRow('fill, thirty simulated years without radiation', shown(repeated(5, () => heliobench(...args))));
}

/** The time is that of the inputs alone. The memory is that of a process that has read all 521 stations. */
function neighbourInputs(stations: number): void {
  const args = [...process.execArgv, 'bench/neighbour-inputs.ts', String(stations)];
  const measured = repeated(ROUNDS, () => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })));
  printRow(`neighbour inputs of ${stations} Brazilian stations`, shown(measured));
}

const PARTS: Readonly<Record<string, () => void>> = {
  help: () => printRow('--help', shown(repeated(21, () => heliobench('--help')))),
  report() {
    const file = JOBS['empirical-daily'];
    printRow('empirical-daily without its report', shown(repeated(5, () => runAfresh([file, '--no-report']))));
    printRow('empirical-daily with its report', shown(repeated(5, () => runAfresh([file]))));
  },
  station() {
    const args = swissRun(/^BAS,/);
    printRow('one station, twenty years, every model, with the report', shown(repeated(3, () => runAfresh(args))));
    printRow(
      'the same again, into the finished folder',
      shown(repeated(3, () => heliobench('run', ...args, '--out', OUT))),
    );
  },
  growth: () => ['large-boosting', 'large-elm'].forEach(growth),
  fill: fillWithoutRadiation,
  neighbours: () => [52, 174, 521].forEach(neighbourInputs),
  network: () => [50, 500].forEach(network),
  logger: () => [1, 10].forEach(logger),
};

printRow('Job', 'Time and memory');
printRow('---', '--:');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) PARTS[name]();
