// This build against another, as whole processes that take turns: the run with no options, and the jobs of peers.ts.
// Usage: npm run bench -- builds FOLDER [job …], where FOLDER holds another version of heliobench, built.
import { chosenJobs, JOBS, swissRun } from './jobs.js';
import { commandIn, median, printRow, ROUNDS, runAfresh, shown } from './measure.js';

const [other, ...names] = process.argv.slice(2);
if (!other) throw new Error('Name the folder of the other build.');

const WORLD = '../shared/data/world';
const TWELVE_FORMULAS: readonly string[] = [
  ...['hargreaves', 'hargreaves-samani', 'garcia', 'hunt', 'richardson', 'bristow-campbell'],
  ...['goodin', 'allen', 'annandale', 'samani', 'hunt-rain', 'chen-temperature'],
];

const RUNS: Readonly<Record<string, readonly string[]>> = {
  'one-year': swissRun(/^BAS,2020-/),
  'twenty-years': swissRun(/^BAS,/),
  'twelve-stations': swissRun(/./),
  brazil: [
    ...[`${WORLD}/brazil.csv.gz`, '--stations', `${WORLD}/stations.csv`, '--models', TWELVE_FORMULAS.join()],
    ...['--train', '2020-2022', '--test', '2023-2024', '--no-report'],
  ],
  ...Object.fromEntries(Object.entries(JOBS).map(([name, file]) => [name, [file, '--no-report']])),
};

printRow('Job', 'This build', 'The other', 'Ratio');
printRow('---', '--:', '--:', '--:');
for (const name of chosenJobs(names, Object.keys(RUNS))) {
  const rounds = Array.from({ length: ROUNDS }, () => ['.', other].map((at) => runAfresh(RUNS[name], commandIn(at))));
  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  printRow(name, shown(ours), shown(theirs), `${(theirs.seconds / ours.seconds).toFixed(2)}×`);
}
