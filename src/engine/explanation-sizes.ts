import { has } from '../models/model.js';
import { BACKGROUND_ROWS } from './explain.js';
import type { Job } from './job.js';
import type { FitPlace } from './problems.js';
import { jobSeconds } from './run-job.js';

/** Enough for a beeswarm of one model in one split. */
const ROWS = 160;
/** A formula's estimates are cheap, so it tries every subset of more inputs. */
const MIXTURES = { formula: 62, other: 8 } as const;
/** A run takes about this long before its first fit. */
const START_SECONDS = 0.5;

interface Placed {
  readonly place: FitPlace;
  readonly job: Job;
  readonly repeat?: number;
}

function explained(job: Job, fits: number): Job {
  const { model } = job.entry;
  const mixtures = has(model, 'formula') ? MIXTURES.formula : MIXTURES.other;
  // A model whose estimates are slow explains fewer rows, so that it takes no longer than the rest of its work.
  const secondsPerRow = BACKGROUND_ROWS * mixtures * (model.cost?.secondsPerEstimate?.(job.rows, job.settings) ?? 0);
  const affordable = secondsPerRow > 0 ? (jobSeconds(job) + START_SECONDS / fits) / secondsPerRow : ROWS;
  return { ...job, explain: { rows: Math.ceil(Math.min(ROWS / fits, affordable)), mixtures } };
}

/** Shares the rows that get Shapley values among each model's fits. */
export function withExplanations<One extends Placed>(jobs: readonly One[]): One[] {
  const keyOf = ({ place }: Placed): string => JSON.stringify([place.model, place.split]);
  const isExplained = ({ job, repeat }: Placed): boolean => !repeat && !has(job.entry.model, 'trained-outside');
  const fits = new Map<string, number>();
  for (const key of jobs.filter(isExplained).map(keyOf)) fits.set(key, (fits.get(key) ?? 0) + 1);
  return jobs.map((one) =>
    isExplained(one) ? { ...one, job: explained(one.job, Number(fits.get(keyOf(one)))) } : one,
  );
}
