// Times the reading of made-up files, at a usual size and at ten times that.
// Usage: npm run bench -- reading [FOLDER], where FOLDER is another built checkout to compare with.
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isoDate } from '../src/data/calendar.js';
import { COMMAND, commandIn, middle, printRow, ROUNDS, SCRATCH } from './measure.js';

interface Layout {
  readonly name: string;
  /** Earlier versions cannot read the others. */
  readonly isCompared?: boolean;
  text(scale: number): string;
}

const [FIRST_DAY, DAYS, STATIONS] = [10_957, 7305, 20];
const dates = Array.from({ length: DAYS }, (_, day) => isoDate(FIRST_DAY + day));
const times = (count: number, cell: (at: number) => unknown, separator: string = '\n'): string =>
  Array.from({ length: Math.ceil(count) }, (_, at) => cell(at)).join(separator);
const about = (level: number, at: number): string => (level * (1 + 0.3 * Math.sin(1.7 * at))).toFixed(1);
const byStation = (scale: number, rows: (station: string) => string): string =>
  times(STATIONS * scale, (station) => rows(`S${station}`));

function loggerRow(minute: number): string {
  const stamp = new Date(60_000 * (1440 * FIRST_DAY + minute)).toISOString().slice(0, 16).replace('T', ' ');
  return `${stamp},${Math.max(0, -800 * Math.cos((minute * Math.PI) / 720)).toFixed(1)},${about(25, minute)}`;
}

const LAYOUTS: readonly Layout[] = [
  {
    name: 'Tidy',
    isCompared: true,
    text: (scale) =>
      `station,date,radiation,sunshine,tmax,tmin\n${byStation(scale, (id) => times(DAYS, (day) => [id, dates[day], ...[18, 7, 30, 15].map((level) => about(level, day))]))}`,
  },
  {
    name: 'Logger, a row each minute',
    isCompared: true,
    text: (scale) => `timestamp,GHI (W/m2),Temperature (C)\n${times(scale * 200_000, loggerRow)}`,
  },
  {
    name: 'Days across',
    text: (scale) =>
      `Sunshine (h)\nstation,year,month,${times(31, (day) => day + 1, ',')}\n${byStation(scale, (id) => times(240, (month) => [id, 2000 + Math.floor(month / 12), (month % 12) + 1, times(31, (day) => about(7, day + month), ',')]))}`,
  },
  {
    name: 'Stations across',
    text: (scale) =>
      `Sunshine (h)\ndate,${byStation(scale, (id) => `${id}x`).replaceAll('\n', ',')}\n${times(DAYS, (day) => [dates[day], times(STATIONS * scale, (at) => about(7, day + at), ',')])}`,
  },
  {
    name: 'Long',
    text: (scale) =>
      `station,date,element,value\n${byStation(scale, (id) => times(DAYS, (day) => `${id},${dates[day]},tmax,${about(30, day)}\n${id},${dates[day]},tmin,${about(15, day)}`))}`,
  },
];

/** Processor time, which other work on the machine changes less than the clock's. */
function seconds(command: string, file: string): number {
  const report = join(SCRATCH, 'time');
  const args = [command, 'convert', file, '--latitude', '10'];
  const { status, stderr } = spawnSync('/usr/bin/time', ['-f', '%U %S', '-o', report, process.execPath, ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  const [user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
  return user + system;
}

const other = process.argv[2] && commandIn(process.argv[2]);
printRow('Layout', 'MB', 'Seconds', ...(other ? ['The other checkout'] : []));
for (const { name, isCompared, text } of LAYOUTS) {
  for (const scale of [1, 10]) {
    const file = join(SCRATCH, 'weather.csv');
    writeFileSync(file, `${text(scale)}\n`);
    const commands = other && isCompared ? [COMMAND, other] : [COMMAND];
    const rounds = Array.from({ length: ROUNDS }, () => commands.map((command) => seconds(command, file)));
    const medians = commands.map((_, at) => middle(rounds.map((round) => round[at])).toFixed(2));
    printRow(name, (statSync(file).size / 1e6).toFixed(1), ...medians);
  }
}
