// What the user should know of the fits, before and after they are made.
import { type Diagnostic, info, warning } from '../common/diagnostics/diagnostic.js';
import { byAudience, say, type Text, use } from '../common/diagnostics/phrase.js';
import { counted, listed } from '../common/wording.js';
import { defaultGrid, fitSeconds, type Job } from '../engine/job.js';
import type { Plan } from '../engine/plan.js';
import type { EndedJob, Problem } from '../engine/problems.js';
import { SEARCH_SAMPLE } from '../engine/search.js';
import { ALL, type MetricRow } from '../evaluation/ranking.js';
import { combinations } from '../evaluation/search.js';
import { has } from '../models/model.js';
import { modelRecord } from './describe-fits.js';
import type { ModelRecord } from './run-record.js';

const SECONDS_TO_WARN = 1200;

const labelsOf = (jobs: readonly Job[]): string[] => [...new Set(jobs.map(({ entry }) => entry.label))];
/** Advice on a key of a model's entry, which the page does not have. */
const inAnEntry = (advice: Text): Text => byAudience({ command: say` ${advice}`, page: '' });

function sampleNotes(jobs: readonly Job[]): Diagnostic[] {
  const models = labelsOf(
    jobs.filter((job) => job.search && job.entry.search === 'default' && job.rows > SEARCH_SAMPLE),
  );
  const text = say`The default search of ${listed(models)} uses a sample of ${counted(SEARCH_SAMPLE, 'training row')}; the fit uses all.${inAnEntry(say`${use('tune')} searches on all.`)}`;
  return models.length > 0 ? [info('search-on-sample', text, { values: { models, rows: SEARCH_SAMPLE } })] : [];
}

function droppedInputNotes(jobs: readonly Job[]): Diagnostic[] {
  return [...new Set(jobs.flatMap(({ droppedInput }) => droppedInput ?? []))].map((variable) => {
    const own = jobs.filter(({ droppedInput }) => droppedInput === variable);
    const models = labelsOf(own);
    const places = listed([...new Set(own.map(({ station }) => (station === ALL ? 'pooled' : station)))], 4);
    const text = say`${listed(models, 4)} did without ${variable}, which is missing too often (${places}).${inAnEntry(say`Name it in ${use('inputs')} to use the rows that have it.`)}`;
    return info('input-dropped', text, { place: { variable }, values: { models } });
  });
}

function slowFitNotes(jobs: readonly Job[]): Diagnostic[] {
  const slow = new Map<string, Diagnostic>();
  for (const job of jobs) {
    const { label, search, model } = job.entry;
    const candidates = [{}, ...(typeof search === 'object' ? combinations(search) : [])];
    const seconds = candidates.reduce((most: number, params) => Math.max(most, fitSeconds(job, job.rows, params)), 0);
    if (seconds < SECONDS_TO_WARN) continue;
    const length = seconds < 5400 ? `${Math.round(seconds / 60)} minutes` : `${Math.round(seconds / 3600)} hours`;
    const text = `One fit of ${label} on ${counted(job.rows, 'row')} may take ${length}. ${model.cost?.whenSlow ?? 'Train on fewer years or stations.'}`;
    slow.set(label, warning('slow-fit', text, { place: { model: label }, values: { seconds } }));
  }
  return [...slow.values()];
}

/** The models whose parameters or inputs changed more than the user wrote. */
function sideEffectNotes(records: readonly ModelRecord[], jobs: readonly Job[]): Diagnostic[] {
  const untuned = records.filter(({ tuning }) => tuning === 'off').map(({ label }) => label);
  const open = untuned.flatMap((label) =>
    Object.keys(defaultGrid(jobs.find(({ entry }) => entry.label === label) as Job) ?? {}),
  );
  const retargeted = records
    .filter(({ defaultTarget, inputSet }) => defaultTarget && !inputSet)
    .map(({ label }) => label);
  const noTuning = say`Giving parameters turns tuning off for ${listed(untuned, 4)}: the others keep their default values. Add ${use('tune', 'default')} to tune ${listed([...new Set(open)])}.`;
  const otherTarget = say`Giving inputs makes radiation the target of ${listed(retargeted, 4)}. Add ${use('target', 'clearness')} to learn the clearness index, as a learner does by default.`;
  return [
    ...(untuned.length > 0 ? [info('tuning-off', noTuning, { values: { models: untuned } })] : []),
    ...(retargeted.length > 0 ? [info('target-follows-inputs', otherTarget, { values: { models: retargeted } })] : []),
  ];
}

/** What the learners really get in each input set. */
function inputSetNotes(records: readonly ModelRecord[], { entries }: Plan): Diagnostic[] {
  const learners = records.filter(
    (record) => has(record, 'learner') && !has(record, 'unpublished') && record.inputs.length > 0,
  );
  return [...new Set(learners.flatMap(({ inputSet }) => inputSet?.name ?? []))].map((set, at) => {
    const own = learners.filter(({ inputSet }) => inputSet?.name === set);
    const inputs = [...new Set(own.flatMap((record) => record.inputs))];
    const targets = [...new Set(own.flatMap(({ target }) => target ?? []))];
    const isBuilt = at === 0 && entries.some(({ inputSet, inputs: given }) => inputSet?.name === set && !given);
    const advice = isBuilt ? inAnEntry(say`With ${use('exact')}, they get only what a set names.`) : '';
    const text = say`In the input set "${set}", the learners get ${listed(inputs, 30)}, and learn ${targets.join(' or ')}.${advice}`;
    return info('input-set', text, { values: { set, inputs, targets } });
  });
}

/** What the user should know before the fits start. */
export function planNotes(plan: Plan): Diagnostic[] {
  const jobs = plan.jobs.map(({ job }) => job);
  const records = plan.entries.map((entry) => modelRecord(entry, jobs));
  return [
    ...plan.notes,
    ...inputSetNotes(records, plan),
    ...sideEffectNotes(records, jobs),
    ...sampleNotes(jobs),
    ...droppedInputNotes(jobs),
    ...slowFitNotes(jobs),
  ];
}

/** One for each model whose own search chose the least or the greatest of its values. */
export function edgeNotes(ended: readonly EndedJob[]): Diagnostic[] {
  const edges = new Map<string, Set<string>>();
  for (const {
    job: { entry },
    outcome,
  } of ended) {
    const search = outcome.status === 'done' && entry.search !== 'default' ? outcome.search : undefined;
    for (const name of search?.onEdge ?? [])
      edges.set(entry.label, (edges.get(entry.label) ?? new Set<string>()).add(`${name} = ${search?.chosen[name]}`));
  }
  return [...edges].map(([model, values]) =>
    info(
      'search-on-edge',
      say`The search of ${model} ended on the edge of its grid (${listed([...values], 4)}). A better value may lie beyond it.${inAnEntry(say`Widen ${use('tune')}.`)}`,
      { place: { model } },
    ),
  );
}

/** One for each model of a run that has no score at all, with the reasons. */
export function missingModelNotes(
  models: readonly ModelRecord[],
  problems: readonly Problem[],
  metrics: readonly MetricRow[],
): Diagnostic[] {
  const scored = new Set(metrics.map(({ model }) => model));
  return models
    .filter(({ label }) => !scored.has(label))
    .map(({ label }) => {
      const reasons = [...new Set(problems.filter(({ model }) => model === label).map(({ reason }) => reason))];
      const why = reasons.slice(0, 2).join('; ') || 'no station has radiation in the test years';
      return warning('model-not-ranked', `${label} is not ranked: ${why}.`, {
        place: { model: label },
        values: { reasons },
      });
    });
}

/** Names the models that were fitted and got no Shapley values. */
export function unexplainedNotes(ended: readonly EndedJob[]): Diagnostic[] {
  const explained = new Set(
    ended.flatMap(({ place, outcome }) => (outcome.status === 'done' && outcome.explanation ? [place.model] : [])),
  );
  const models = labelsOf(
    ended
      .filter(({ place, outcome }) => outcome.status === 'done' && !explained.has(place.model))
      .map(({ job }) => job),
  );
  const text = `There are no Shapley values for ${listed(models)}. They need a model that can estimate made-up rows, each from that row alone.`;
  return models.length > 0 ? [warning('not-explained', text, { values: { models } })] : [];
}
