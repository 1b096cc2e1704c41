import type { Grid } from '../config/grid.js';
import { bestCandidate, combinations } from '../evaluation/search.js';
import type { Parameter, Params } from '../models/model.js';
import { sum } from '../numeric/vector.js';
import { fitSeconds, type Job } from './job.js';
import type { Outcome, Refused, SearchAction } from './task.js';

/** A default search runs on a sample of this many rows. */
export const SEARCH_SAMPLE = 2000;
/** How often a default search goes past an edge of its grid. */
const MOST_EXTENSIONS = 3;
/** It stops sooner when a step lowers the RMSE by less than this share. */
const LEAST_GAIN = 0.002;

/** Shorter work stays in one task, which gathers its rows once. */
const SECONDS_TO_CUT = 0.2;

export interface SearchResult {
  readonly chosen: Params;
  /** The values that were tried for each parameter. Older results lack it. */
  readonly tried?: Grid;
  readonly candidates: number;
  readonly folds: number;
  /** Fewer than the training rows, where the search ran on a sample. */
  readonly rows: number;
  /** The mean over the inner folds. */
  readonly rmse: number;
  /** The parameters whose chosen value is the least or the greatest that was tried, and could go further. */
  readonly onEdge?: readonly string[];
}

type Searched = { readonly seconds: number; readonly search?: SearchResult };

const sampleOf = ({ entry }: Job): number | undefined => (entry.search === 'default' ? SEARCH_SAMPLE : undefined);

/** The candidates in groups that can share their work. */
function pathsOf({ entry: { model, params } }: Job, candidates: readonly Params[]): Params[][] {
  const groups = new Map<string, Params[]>();
  for (const candidate of candidates) {
    const key = JSON.stringify(
      Object.entries(candidate).filter(([name]) => !model.tuning?.path?.parameters.includes(name)),
    );
    groups.set(key, [...(groups.get(key) ?? []), { ...candidate, ...params }]);
  }
  return [...groups.values()];
}

function actionSeconds(job: Job, { folds, paths, sample = Infinity }: SearchAction): number {
  const pathSeconds = (path: readonly Params[]): number => {
    const each = path.map((params) => fitSeconds(job, 0.75 * Math.min(job.rows, sample), params));
    return job.entry.model.tuning?.path ? 1.5 * Math.max(...each) : sum(each);
  };
  return folds.length * sum(paths.map(pathSeconds));
}

/** One action for a short search. A longer one is cut into its folds, and a still longer one into its paths too. */
function actionsFor(job: Job, candidates: readonly Params[]): SearchAction[] {
  const [folds, paths] = [job.search?.folds ?? [], pathsOf(job, candidates)];
  const whole: SearchAction = { kind: 'search', folds, paths, sample: sampleOf(job) };
  // A model that gives no guess may take any time, and a timeout is meant for one fit.
  const seconds = job.entry.model.cost?.seconds && !job.entry.timeout ? actionSeconds(job, whole) : Infinity;
  if (seconds < SECONDS_TO_CUT) return folds.length > 0 ? [whole] : [];
  const cuts = seconds < folds.length * SECONDS_TO_CUT ? [paths] : paths.map((path) => [path]);
  return folds.flatMap((fold) => cuts.map((own) => ({ ...whole, folds: [fold], paths: own })));
}

/** A rough guess of the length of a job's search, on one core. */
export function searchSeconds(job: Job): number {
  return job.search
    ? sum(actionsFor(job, combinations(job.search.grid)).map((action) => actionSeconds(job, action)))
    : 0;
}

/** The next value past the edge at which `chosen` lies, in the same ratio as the last step; undefined where there is none. */
function pastTheEdge(chosen: number, tried: readonly number[], parameter?: Parameter): number | undefined {
  const values = [...new Set(tried)].sort((a, b) => a - b);
  const inner = chosen === values[0] ? values[1] : chosen === values.at(-1) ? values.at(-2) : undefined;
  if (inner === undefined || (parameter?.type !== 'number' && parameter?.type !== 'integer')) return undefined;
  const { min = -Infinity, above = -Infinity, max = Infinity } = parameter;
  const step = chosen * inner > 0 ? (chosen * chosen) / inner : 2 * chosen - inner;
  const whole = chosen > inner ? Math.ceil(step) : Math.floor(step);
  const next = Math.min(max, Math.max(min, parameter.type === 'integer' ? whole : Number(step.toPrecision(2))));
  return next !== chosen && next > above ? next : undefined;
}

/** For each parameter that ended on an edge, its next value. */
function stepsPastEdges({ entry, search }: Job, best: Params, tried: readonly Params[]): [string, number][] {
  return Object.keys(search?.grid ?? {}).flatMap((name): [string, number][] => {
    const values = tried.map((candidate) => Number(candidate[name]));
    const next = pastTheEdge(Number(best[name]), values, entry.model.tuning?.parameters?.[name]);
    return next === undefined ? [] : [[name, next]];
  });
}

function valuesTried(grid: Grid, candidates: readonly Params[]): Grid {
  return Object.fromEntries(
    Object.keys(grid).map((name) => {
      const values = [...new Set(candidates.map((candidate) => candidate[name]))];
      return [name, values.every((value) => typeof value === 'number') ? values.sort((a, b) => a - b) : values];
    }),
  );
}

/** Chooses a job's parameters on its inner folds. A default search goes on past an edge of its grid. */
export async function runSearch(
  job: Job,
  submit: (action: SearchAction, seconds: number) => Promise<Outcome>,
): Promise<Refused | Searched> {
  const { grid = {}, folds = [] } = job.search ?? {};
  const tried: Params[] = [];
  const errors = folds.map((): number[] => []);
  let [candidates, seconds, earlierRmse]: [Params[], number, number] = [combinations(grid), 0, Infinity];
  for (let round = 0; ; round++) {
    const actions = actionsFor(job, candidates);
    const outcomes = await Promise.all(actions.map((action) => submit(action, actionSeconds(job, action))));
    for (const [at, outcome] of outcomes.entries()) {
      if (outcome.status === 'failed') return outcome;
      const [own, found] = [actions[at].paths.flat(), outcome.status === 'done' ? outcome : undefined];
      if (actions[at].folds[0] === folds[0]) tried.push(...own);
      for (const [place, fold] of actions[at].folds.entries())
        errors[folds.indexOf(fold)].push(...own.map((_, index) => found?.errors?.[place][index] ?? Number.NaN));
      seconds += found?.seconds ?? 0;
    }
    const best = bestCandidate(errors);
    const isDefault = job.entry.search === 'default';
    if (!best)
      return isDefault
        ? { seconds }
        : { status: 'skipped', code: 'too-few-rows-to-tune', reason: 'too few rows to tune its parameters' };
    const chosen = Object.fromEntries(
      Object.entries(tried[best.index]).filter(([name]) => !Object.hasOwn(job.entry.params, name)),
    );
    // Where another value does nearly as well, the error has levelled off, and the edge hides nothing.
    const stillFalls = ([name]: [string, number]): boolean => {
      const rival = bestCandidate(errors.map((fold) => fold.filter((_, at) => tried[at][name] !== chosen[name])));
      return !isDefault || best.rmse < (1 - LEAST_GAIN) * (rival?.rmse ?? Infinity);
    };
    const steps = stepsPastEdges(job, chosen, tried).filter(stillFalls);
    if (!isDefault || steps.length === 0 || round === MOST_EXTENSIONS || best.rmse > (1 - LEAST_GAIN) * earlierRmse) {
      const rows = Math.min(job.rows, sampleOf(job) ?? Infinity);
      const onEdge = steps.length > 0 ? steps.map(([name]) => name) : undefined;
      return {
        seconds,
        search: {
          chosen,
          tried: valuesTried(grid, tried),
          candidates: tried.length,
          folds: folds.length,
          rows,
          rmse: best.rmse,
          onEdge,
        },
      };
    }
    earlierRmse = best.rmse;
    candidates = steps.map(([name, value]) => ({ ...chosen, [name]: value }));
  }
}
