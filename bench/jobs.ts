import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import type { Experiment } from '../src/config/schema.js';
import type { RunRecord } from '../src/results/run-record.js';
import { SCRATCH } from './measure.js';

const TIDY = '../shared/data/tidy';

const REFERENCE_JOBS: readonly string[] = [
  ...['large-reading', 'large-boosting', 'large-elm', 'large-knn', 'large-forest'],
  ...['speed-fit', 'speed-grid', 'empirical-daily'],
];

/** Experiment files by name. */
export const JOBS: Readonly<Record<string, string>> = Object.fromEntries(
  REFERENCE_JOBS.map((name) => [name, `../shared/reference/${name}/experiment.yaml`]),
);

let written = 0;

function scratchFile(ending: string, text: string): string {
  const file = join(SCRATCH, `job-${++written}.${ending}`);
  writeFileSync(file, text);
  return file;
}

/** The arguments of a run of this experiment file with some keys changed. */
export function variantOf(file: string, change: (experiment: Experiment) => Partial<Experiment>): string[] {
  const experiment: Experiment = parse(readFileSync(file, 'utf8'));
  return [scratchFile('json', JSON.stringify({ ...experiment, ...change(experiment) })), '--data-dir', dirname(file)];
}

/** The arguments of a run with no options, on the Swiss rows that match. */
export function swissRun(rows: RegExp): string[] {
  const lines = readFileSync(`${TIDY}/switzerland.csv`, 'utf8').split('\n');
  const kept = lines.filter((line, at) => at === 0 || rows.test(line));
  return [scratchFile('csv', `${kept.join('\n')}\n`), '--stations', `${TIDY}/stations.csv`];
}

export function recordIn(folder: string): RunRecord {
  return JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8'));
}

/** The best overall RMSE in a results folder, and what a search of the only model chose. */
export function answerIn(folder: string): string {
  const rows = readFileSync(join(folder, 'metrics.csv'), 'utf8')
    .split('\n')
    .map((line) => line.split(','));
  const rmse = Math.min(...rows.filter((row) => row[2] === 'ALL').map((row) => Number(row[5])));
  const chosen = Object.entries(recordIn(folder).fits[0].search?.chosen ?? {});
  return [rmse.toFixed(4), ...chosen.map((pair) => pair.join(' '))].join(', ');
}

/** The jobs that the arguments name, or else `usual`. */
export function chosenJobs(names: readonly string[], usual: readonly string[]): readonly string[] {
  const unknown = names.find((name) => !usual.includes(name));
  if (unknown) throw new Error(`There is no job "${unknown}". Choose from ${usual.join(', ')}.`);
  return names.length > 0 ? names : usual;
}
