import { type CheckedEntry, providersOf } from '../config/entries.js';
import { isoDate } from '../data/calendar.js';
import { defaultGrid, type Job } from '../engine/job.js';
import type { EndedJob } from '../engine/problems.js';
import type { ShuffledErrors } from '../engine/task.js';
import { switchesFor } from '../features/providers.js';
import { instrumentsFor } from '../models/inputs.js';
import { has } from '../models/model.js';
import { originOf } from '../models/outside/spec.js';
import { sum } from '../numeric/vector.js';
import type {
  CoefficientRow,
  ExplanationRecord,
  FitRecord,
  Importance,
  ModelRecord,
  ShapleyRow,
} from './run-record.js';

function tuningOf({ search }: CheckedEntry, jobs: readonly Job[]): ModelRecord['tuning'] {
  if (typeof search === 'object') return 'given';
  if (search === 'default') return jobs.some((job) => job.search) ? 'default' : undefined;
  return jobs.length > 0 && defaultGrid(jobs[0]) ? 'off' : undefined;
}

function seenInPretraining(ended: readonly EndedJob[]): { split: string; stations: string[] }[] {
  const seen = new Map<string, string[]>();
  for (const { place, outcome } of ended)
    for (const { code, values } of (outcome.status === 'done' && outcome.cautions) || [])
      if (code === 'seen-in-pretraining')
        seen.set(place.split, [...(seen.get(place.split) ?? []), ...(values.stations as string[])]);
  return [...seen].map(([split, stations]) => ({ split, stations: [...new Set(stations)] }));
}

/** `all` are the jobs of the run, and `ended` those that have ended. */
export function modelRecord(entry: CheckedEntry, all: readonly Job[], ended: readonly EndedJob[] = []): ModelRecord {
  const { label, model, scope, clip, params } = entry;
  const jobs = all.filter((job) => job.entry.label === label);
  const used = [...new Set([...(entry.inputs ?? []), ...jobs.flatMap((job) => job.settings.inputs)])];
  const inputs = has(model, 'trained-outside') ? [] : used;
  const providers = providersOf(entry);
  const seen = seenInPretraining(ended.filter(({ place }) => place.model === label));
  const { id, family, source, capabilities = [], pretraining } = model;
  const learnsTarget =
    model.defaultInputs && has(model, 'learner') && !has(model, 'unpublished') && !entry.spec.outside;
  return {
    ...{ label, id, family, source, capabilities, pretraining, scope, clip, inputs },
    formula: model.equation?.text,
    fitted: !has(model, 'fixed'),
    target: model.defaultInputs ? entry.target : undefined,
    defaultTarget: learnsTarget && entry.inputs && !entry.isTargetGiven ? 'clearness' : undefined,
    measures: instrumentsFor(inputs).filter((name) => !providers.some((provider) => provider.id === name)),
    origin: originOf(entry.spec),
    inputSet: entry.inputSet,
    ...switchesFor(providers),
    tuning: tuningOf(entry, jobs),
    givenParams: Object.keys(params).length > 0 ? params : undefined,
    seenInPretraining: seen.length > 0 ? seen : undefined,
  };
}

export function fitRecords(ended: readonly EndedJob[]): FitRecord[] {
  return ended.flatMap(({ place, outcome }) => {
    if (outcome.status !== 'done') return [];
    const { trainingRows = 0, predictSeconds = 0, assessSeconds = 0, search, details, settings, training } = outcome;
    const params = Object.keys(settings.params).length > 0 ? settings.params : undefined;
    return [
      {
        ...place,
        trainingRows,
        fitSeconds: outcome.seconds - predictSeconds - assessSeconds,
        predictSeconds,
        params,
        search,
        details,
        training,
      },
    ];
  });
}

export function coefficientRows(ended: readonly EndedJob[]): CoefficientRow[] {
  return ended.flatMap(({ place, outcome }) =>
    (outcome.status === 'done' ? (outcome.coefficients ?? []) : []).map(({ name, value, stdError, blockStdError }) => ({
      ...place,
      coefficient: name,
      value,
      std_error: stdError ?? null,
      block_std_error: blockStdError ?? null,
    })),
  );
}

export function importances(ended: readonly EndedJob[]): Importance[] {
  const groups = new Map<string, { model: string; split: string; fits: ShuffledErrors[] }>();
  for (const { place, outcome } of ended) {
    if (outcome.status !== 'done' || !outcome.importance) continue;
    const key = JSON.stringify([place.model, place.split]);
    const group = groups.get(key) ?? { model: place.model, split: place.split, fits: [] };
    groups.set(key, group);
    group.fits.push(outcome.importance);
  }
  return [...groups.values()].map(({ model, split, fits }) => importanceOf(model, split, fits));
}

/** The rise in RMSE over all of a model's fits. A fit that does not use an instrument loses nothing by it. */
function importanceOf(model: string, split: string, fits: readonly ShuffledErrors[]): Importance {
  const rows = sum(fits.map((fit) => fit.rows));
  const rmse = (instrument?: string): number => {
    const squares = fits.map((fit) => fit.shuffled.find(([name]) => name === instrument)?.[1] ?? fit.plain);
    return Math.sqrt(sum(squares) / rows);
  };
  const instruments = [...new Set(fits.flatMap((fit) => fit.shuffled.map(([name]) => name)))];
  const rises = instruments.map((instrument) => ({ instrument, rise: rmse(instrument) - rmse() }));
  return { model, split, rows, rises: rises.sort((a, b) => b.rise - a.rise) };
}

export function explanationRecords(ended: readonly EndedJob[]): ExplanationRecord[] {
  return ended.flatMap(({ place, outcome }) => {
    if (outcome.status !== 'done' || !outcome.explanation) return [];
    const { baseline, background, isExact, inputs } = outcome.explanation;
    const groups = inputs.filter(({ name, shown }) => name !== shown).map(({ name, shown }) => [name, shown]);
    return {
      ...place,
      baseline,
      background,
      isExact,
      shownAs: groups.length > 0 ? Object.fromEntries(groups) : undefined,
    };
  });
}

/** The Shapley values of those rows that were scored. */
export function shapleyRows(
  ended: readonly EndedJob[],
  isScored: (split: string, station: string, date: number) => boolean,
): ShapleyRow[] {
  return ended.flatMap(({ place, job, outcome }) => {
    const { rows = [], inputs = [] } = (outcome.status === 'done' && outcome.explanation) || {};
    return rows.flatMap(([station, date], row) =>
      (isScored(place.split, station, date) ? inputs : []).map(({ name, values, shapley }) => ({
        ...place,
        station,
        date: isoDate(date, job.resolution),
        input: name,
        value: values[row],
        shapley: shapley[row],
      })),
    );
  });
}
