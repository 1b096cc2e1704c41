import { rowsIn } from '../evaluation/periods.js';
import { requiredInputs } from '../models/inputs.js';
import type { Json, Settings } from '../models/model.js';
import { pieceCount } from '../models/pieces.js';
import { sum } from '../numeric/vector.js';
import { fitSeconds, type Job } from './job.js';
import { runSearch, type SearchResult, searchSeconds } from './search.js';
import type { Done, FitAction, Outcome, Refused, SearchAction } from './task.js';
import { trainableRows } from './usable-rows.js';

/** A shorter fit is not worth cutting into pieces. */
const SECONDS_TO_CUT = 1.3;

export interface FinishedJob extends Done {
  /** Under which the store holds its estimates. */
  readonly key: string;
  /** With the choice of the search. */
  readonly settings: Settings;
  readonly search?: SearchResult;
}

export type JobOutcome = FinishedJob | Refused;

/** Some of a job's test spans. */
type TestRange = NonNullable<FitAction['testRange']>;

export type JobAction =
  | SearchAction
  | { readonly kind: 'piece'; readonly piece: Json }
  | { readonly kind: 'fit'; readonly answers?: readonly Json[]; readonly testRanges?: readonly TestRange[] };

/** Has one task of a job done, somewhere. */
export type Submit = (
  job: Job,
  action: JobAction,
  settings: Settings,
  seconds: number,
) => Promise<{ key: string; outcome: Outcome }>;

function predictionSeconds({ entry, rows, test }: Job, settings: Settings): number {
  const each = entry.model.cost?.secondsPerEstimate?.(rows, settings);
  return each ? each * sum(test.map((span) => rowsIn(span).length)) : 0;
}

/** The stations that each task estimates, where a prediction is long beside the fit that each has to make. */
function testRangesOf({ test: { length } }: Job, fit: number, prediction: number): TestRange[] | undefined {
  const count = Math.min(length, pieceCount(prediction, 1.3 * fit));
  const edge = (at: number): number => Math.floor((at * length) / count);
  return count > 1 ? Array.from({ length: count }, (_, at) => [edge(at), edge(at + 1)]) : undefined;
}

/** A rough guess of the whole job's length, on one core. */
export function jobSeconds(job: Job): number {
  return searchSeconds(job) + fitSeconds(job, job.rows) + predictionSeconds(job, job.settings);
}

function usableRows({ entry, train, settings }: Job): number {
  return sum(trainableRows(train, requiredInputs(entry.model, settings.inputs)).map(({ rows }) => rows.length));
}

/** Searches, fits and estimates, as tasks. How it is cut depends on the job alone. */
export async function runJob(job: Job, submit: Submit): Promise<JobOutcome> {
  const searched = job.search
    ? await runSearch(job, async (action, seconds) => (await submit(job, action, job.settings, seconds)).outcome)
    : { seconds: 0, search: undefined };
  if ('status' in searched) return searched;
  const { search } = searched;
  const settings = { ...job.settings, params: { ...job.settings.params, ...search?.chosen } };
  const length = fitSeconds(job, job.rows, search?.chosen);
  const pieces = length > SECONDS_TO_CUT ? job.entry.model.cost?.pieces?.list(usableRows(job), settings) : undefined;
  const worked = await Promise.all(
    (pieces ?? []).map(({ piece, seconds }) => submit(job, { kind: 'piece', piece }, settings, seconds)),
  );
  let seconds = searched.seconds;
  const answers: Json[] = [];
  for (const { outcome } of worked) {
    if (outcome.status !== 'done') return outcome;
    answers.push(outcome.answer ?? null);
    seconds += outcome.seconds;
  }
  const [fit, prediction] = [pieces?.length ? length / 20 : length, predictionSeconds(job, settings)];
  const action: JobAction = { kind: 'fit', answers: pieces && answers, testRanges: testRangesOf(job, fit, prediction) };
  const { key, outcome } = await submit(job, action, settings, fit + prediction);
  return outcome.status === 'done'
    ? { ...outcome, seconds: seconds + outcome.seconds, key, settings, search }
    : outcome;
}
