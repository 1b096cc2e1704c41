// heliobench against the fastest of today's Python libraries for each job. They take turns, and all use every core.
// Usage: npm run bench -- peers [job …]. It needs GNU time, and in ../peers (or $PEERS) the packages of environment.yml.
import { join } from 'node:path';
import { answerIn, chosenJobs, JOBS, recordIn } from './jobs.js';
import {
  type Measurement,
  measure,
  median,
  middle,
  OUT,
  printRow,
  ROUNDS,
  runAfresh,
  SCRATCH,
  shown,
} from './measure.js';

const PYTHON = join(process.env.PEERS ?? '../peers', 'bin/python');
const THEIRS = join(SCRATCH, 'theirs');

/** What is timed: the fit with its estimates, or the whole process. A peer's start-up counts only where reading is the job. */
type Timed = 'fit' | 'process';

const SCIKIT = ['scikit-learn', 'scikit-learn-intelex'];
const CONTESTS: Readonly<Record<string, { peers: readonly string[]; ours: Timed; theirs: Timed }>> = {
  'large-reading': { peers: ['NumPy'], ours: 'process', theirs: 'process' },
  'large-boosting': { peers: ['LightGBM', 'XGBoost'], ours: 'fit', theirs: 'fit' },
  'large-elm': { peers: ['NumPy'], ours: 'fit', theirs: 'fit' },
  'large-knn': { peers: SCIKIT, ours: 'fit', theirs: 'fit' },
  // The forest of scikit-learn-intelex fails with this version of scikit-learn.
  'large-forest': { peers: ['scikit-learn'], ours: 'fit', theirs: 'fit' },
  'speed-fit': { peers: SCIKIT, ours: 'process', theirs: 'fit' },
};

interface Round extends Record<Timed, number> {
  readonly whole: Measurement;
  readonly answer: string;
}

function ourRound(job: string): Round {
  const whole = runAfresh([JOBS[job], '--no-report']);
  // One task makes these fits, so its times are those on the clock. They include gathering and scaling the rows.
  const [{ fitSeconds, predictSeconds }] = recordIn(OUT).fits;
  return { whole, process: whole.seconds, fit: fitSeconds + predictSeconds, answer: answerIn(OUT) };
}

function theirRound(job: string, peer: string): Round {
  const whole = measure(PYTHON, ['-B', 'bench/reference.py', JOBS[job], THEIRS, peer]);
  return { whole, process: whole.seconds, fit: recordIn(THEIRS).seconds, answer: answerIn(THEIRS) };
}

printRow(
  'Job',
  'Peer',
  'Our time',
  "Peer's time",
  'Ratio (range)',
  'Our RMSE',
  "Peer's RMSE",
  'Our process',
  "Peer's process",
);
printRow('---', '---', ...Array(7).fill('--:'));
for (const job of chosenJobs(process.argv.slice(2), Object.keys(CONTESTS))) {
  const { peers, ours, theirs } = CONTESTS[job];
  const [first] = peers
    .map((peer) => ({ peer, round: theirRound(job, peer) }))
    .sort((a, b) => a.round[theirs] - b.round[theirs]);
  const rounds = Array.from({ length: ROUNDS }, (_, at) => [
    ourRound(job),
    at === 0 ? first.round : theirRound(job, first.peer),
  ]);
  const times = [ours, theirs].map((timed, side) => middle(rounds.map((round) => round[side][timed])));
  const ratios = rounds.map(([own, other]) => other[theirs] / own[ours]);
  printRow(
    job,
    first.peer,
    ...times.map((seconds) => `${seconds.toFixed(2)} s`),
    `${(times[1] / times[0]).toFixed(2)} (${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)})`,
    ...rounds[0].map(({ answer }) => answer),
    ...[0, 1].map((side) => shown(median(rounds.map((round) => round[side].whole)))),
  );
}
