import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { suggest } from '../common/wording.js';
import type { FileSystem } from '../readers/file-system.js';
import {
  type ComparedSplit,
  compareScores,
  modelsBeyond,
  type RunScores,
  scoresOf,
} from '../results/compare/scores.js';
import type { RunRecord } from '../results/run-record.js';
import type { Platform } from './platform.js';
import { type RunOptions, type RunResult, run } from './run.js';

/** With the same data and release, scores are the same. This leaves room for small revisions of a provider's files. */
export const TOLERANCE = 0.02;
const HASH_DIGITS = 12;

/** The shipped benchmarks: for each, its file in experiments/, and what it compares. */
export const BENCHMARKS: Readonly<Record<string, { readonly file: string; readonly about: string }>> = {
  'empirical-vs-ml-usa': { file: 'empirical-vs-ml-usa.yaml', about: 'Temperature formulas against learners' },
  'empirical-vs-ml-switzerland': {
    file: 'empirical-vs-ml-switzerland.yaml',
    about: 'Sunshine formulas against learners',
  },
  'das-2014-kathmandu': { file: 'das-2014-kathmandu.yaml', about: 'Seven formulas on Swiss months' },
  'limbu-2023-biratnagar': { file: 'limbu-2023-biratnagar.yaml', about: 'Two formulas on Swiss months' },
  'joshi-2021-lumle': { file: 'joshi-2021-lumle.yaml', about: 'Nine formulas on Swiss days' },
  'bolat-sahin-turkey': { file: 'bolat-sahin-turkey.yaml', about: 'Five learners on Swiss and Dutch months' },
  'bolat-sahin-usa': { file: 'world/bolat-sahin-usa.yaml', about: 'Five learners on US months' },
};

/** The beginnings of hashes: of the values that a run used, and of each file as the service sent it. */
interface DataHashes {
  readonly values: readonly string[];
  readonly downloads: Readonly<Record<string, string>>;
}

/** experiments/scores/<name>.json. */
export interface StoredScores {
  readonly version: 1;
  readonly credits: readonly string[];
  readonly stations: number;
  readonly megabytes: number;
  /** On two cores, after the download. */
  readonly seconds: number;
  readonly scores: RunScores;
  readonly data: DataHashes;
}

export interface Reproduction {
  readonly result: RunResult;
  /** Our stored scores first, and the new ones second. */
  readonly splits: readonly ComparedSplit[];
  readonly beyondTolerance: readonly string[];
  /** `own files` were read in place of downloads, and so cannot be compared by their hashes. */
  readonly data: 'same' | 'changed' | 'own files';
  /** The downloads that differ from ours, or that only one side has. */
  readonly changedDownloads: readonly string[];
}

export function hashesOf({ data }: RunRecord): DataHashes {
  const short = (hash: string): string => hash.slice(0, HASH_DIGITS);
  return {
    values: data.files.map(({ sha256 }) => short(sha256)),
    downloads: Object.fromEntries(
      (data.downloads ?? []).map(({ service, path, sha256 }) => [`${service}/${path}`, short(sha256)]),
    ),
  };
}

/** `folder` holds the shipped experiments. */
export function storedScores(files: FileSystem, folder: string, name: string): StoredScores {
  if (!Object.hasOwn(BENCHMARKS, name))
    throw new InputError(
      fault('unknown-benchmark', `there is no benchmark "${name}". ${suggest(name, Object.keys(BENCHMARKS))}`),
    );
  const bytes = files.readFile(files.joinPath(folder, `scores/${name}.json`), LIMITS.wholeFileBytes);
  return JSON.parse(new TextDecoder().decode(bytes));
}

/** Runs a shipped benchmark, and compares its scores with the stored ones. */
export async function reproduce(
  platform: Platform,
  folder: string,
  name: string,
  options: RunOptions & { readonly tolerance: number },
): Promise<Reproduction> {
  const stored = storedScores(platform, folder, name);
  const result = await run(platform, platform.joinPath(folder, BENCHMARKS[name].file), options);
  const splits = compareScores(stored.scores, scoresOf(result.rankings));
  const [ours, theirs] = [stored.data, hashesOf(result.record)];
  const paths = [...new Set([ours, theirs].flatMap(({ downloads }) => Object.keys(downloads)))];
  const isSame = ours.values.join() === theirs.values.join();
  const isDownloaded = result.record.data.downloads !== undefined && theirs.values.length === ours.values.length;
  return {
    result,
    splits,
    beyondTolerance: modelsBeyond(splits, options.tolerance),
    data: isSame ? 'same' : isDownloaded ? 'changed' : 'own files',
    changedDownloads: paths.filter((path) => ours.downloads[path] !== theirs.downloads[path]),
  };
}
