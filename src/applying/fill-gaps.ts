import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { variable } from '../data/derived.js';
import { pick, rowsOf, trainingRowsOf } from '../data/rows.js';
import { type Job, makeJob } from '../engine/job.js';
import { obstacle } from '../engine/obstacles.js';
import { cautionNotes, type EndedJob, type Problem, problemsOf } from '../engine/problems.js';
import type { Runner } from '../engine/runner.js';
import type { TaskStore } from '../engine/store.js';
import { type EstimatedRows, estimatesOf } from '../engine/validation.js';
import { spanOfRows } from '../evaluation/periods.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { measuredBehind } from '../models/inputs.js';
import { has } from '../models/model.js';
import { withDefaults } from '../models/parameters.js';
import { indicesWhere } from '../numeric/random.js';
import type { FillModel } from '../results/fill-summary.js';
import { candidatesFor, type FillChoices } from './choose-fill-models.js';
import { type Drift, driftOver, yearsAway } from './drift.js';
import { distanceFacts, type UnfilledRows } from './fill-notes.js';
import {
  fillableBy,
  type Ranked,
  rank,
  resolutionOf,
  SEED,
  stationOf,
  type Trial,
  trialOf,
  whyUnfilled,
} from './fill-trials.js';
import type { Filling } from './filling.js';
import { type HalfWidths, ownWidths, validatedWidths } from './intervals.js';
import { inSeenSeason } from './training-coverage.js';
import { type TrainingGroup, trainingGroups } from './training-groups.js';

const ROWS_IN_A_YEAR = { daily: 365, monthly: 12 } as const;

const isFailure = ({ kind }: Problem): boolean => kind === 'failed';

/** The fit of a candidate on all rows, and the gaps of each of the group's stations that it is to fill. */
interface Assignment extends Pick<EndedJob, 'place' | 'job'> {
  readonly ranked: Ranked;
}

export interface FillReport {
  readonly problems: readonly Problem[];
  readonly cautions: readonly Diagnostic[];
  readonly unfilled: readonly UnfilledRows[];
}

/** Gives each open gap of a group to the best of these candidates that can fill it. */
function assign(group: TrainingGroup, candidates: readonly Ranked[]): Assignment[] {
  const open = group.fillings.map(({ gaps }) => gaps);
  return candidates.flatMap((ranked) => {
    const rows = group.fillings.map(({ record }, at) => fillableBy(ranked, record, open[at]));
    if (rows.every(({ length }) => length === 0)) return [];
    for (const [at, taken] of rows.map((some) => new Set(some)).entries())
      open[at] = open[at].filter((row) => !taken.has(row));
    const { entry, station, settings } = ranked.job;
    const job = makeJob({
      ...{
        entry: { ...entry, inputs: settings.inputs },
        station,
        resolution: resolutionOf(group),
        seed: SEED,
        isApplied: true,
      },
      train: has(entry.model, 'fixed') ? [] : group.whole.spans,
      test: group.fillings.map(({ record }, at) => spanOfRows(record, rows[at])),
      surroundings: group.whole.surroundings,
    });
    return [{ ranked, job, place: { ...ranked.place, fold: 'final' } }];
  });
}

function describeModel(
  { group, candidate, job, heldOut, coverage }: Ranked,
  filled: EstimatedRows,
  drift: Drift,
): Omit<FillModel, 'rows'> {
  const [{ entry, settings }, { record, rows }] = [job, filled];
  const hasValues = (name: string): boolean => rows.some((row) => !Number.isNaN(variable(record, name)[row]));
  const inputs = [...measuredBehind(settings.inputs).filter(hasValues), ...candidate.providers.map(({ id }) => id)];
  const where = has(entry.model, 'fixed') ? 'the measured rows' : group.validatedOn;
  const seasons = rows.every(inSeenSeason(coverage, record)) ? '' : ', which lack some of the filled seasons';
  const validation = heldOut && { ...heldOut.validation, on: where + seasons };
  const series = SERIES_PROVIDERS.find(({ id }) => settings.inputs.includes(id) && !entry.model.inputs.includes(id));
  const correctedBy = has(entry.model, 'pretrained') ? series?.noun : undefined;
  return {
    label: entry.label,
    inputs,
    correctedBy,
    validation,
    distant: distanceFacts(validation, filled.estimated, drift),
  };
}

/** Validates the candidates of each station, and lets the best fill each gap. */
export class GapFiller {
  private readonly groups: readonly TrainingGroup[];
  private readonly trials: readonly Trial[];

  constructor(
    fillings: readonly Filling[],
    private readonly choices: FillChoices,
  ) {
    const { registry, named } = choices;
    const models = named?.map(({ model }) => model) ?? [registry.filler('default')];
    this.groups = trainingGroups(
      fillings,
      models.some((model) => has(model, 'has-prior')),
    );
    this.trials = this.groups.flatMap((group) => candidatesFor(group, choices).map((one) => trialOf(group, one)));
  }

  /** The first jobs, by which the amount of work can be judged. */
  get jobs(): Job[] {
    return this.trials.map(({ job }) => job);
  }

  async fill(runner: Runner, store: TaskStore): Promise<FillReport> {
    const tried = await runner.runPlaced(this.trials);
    const waiting = new Map<TrainingGroup, Ranked[]>();
    for (const trial of tried.filter(({ outcome }) => outcome.status !== 'failed'))
      waiting.set(trial.group, [...(waiting.get(trial.group) ?? []), rank(trial, store, this.choices)]);
    for (const candidates of waiting.values())
      candidates.sort((a, b) => a.candidate.tier - b.candidate.tier || a.expected - b.expected);
    const finished: (Assignment & EndedJob)[] = [];
    // A fit may be skipped, or a formula undefined on some rows. The next candidates then get another turn.
    for (let isOpen = true; isOpen; ) {
      const used = new Set(finished.map(({ ranked }) => ranked));
      const unused = (candidates: readonly Ranked[]): Ranked[] => candidates.filter((one) => !used.has(one));
      const ended = await runner.runPlaced(
        [...waiting].flatMap(([group, candidates]) => assign(group, unused(candidates))),
      );
      for (const one of ended) await this.apply(one, store);
      finished.push(...ended);
      isOpen = ended.length > 0;
    }
    const problems = [...problemsOf(tried).filter(isFailure), ...problemsOf(finished)];
    return {
      problems: problems.filter(
        (problem) => isFailure(problem) || this.choices.named?.some(({ label }) => label === problem.model),
      ),
      cautions: cautionNotes([...finished, ...finished.map(({ ranked }) => ranked)]),
      unfilled: this.unfilledByNamed([...waiting.values()].flat(), problems),
    };
  }

  private async apply(ended: Assignment & EndedJob, store: TaskStore): Promise<void> {
    const { ranked, job } = ended;
    const { group, heldOut, coverage } = ranked;
    const isFixed = has(job.entry.model, 'fixed');
    const isValidated = heldOut && (isFixed ? group.fillings.length === 1 : group.hasErrorsLikeGaps);
    const isFittedHere = !isFixed && group.whole.spans.length === 1;
    for (const [at, { record, rows, estimated }] of estimatesOf(ended, store).entries()) {
      const known = indicesWhere(rows.length, (index) => !Number.isNaN(estimated[index]));
      if (known.length === 0) continue;
      const filled = { record, rows: known.map((index) => rows[index]), estimated: pick(estimated, known) };
      const heldOutYears = isFixed ? 0 : group.heldOutRows / ROWS_IN_A_YEAR[record.resolution];
      const drift = driftOver(yearsAway(coverage.periods, filled), heldOutYears);
      const fallback = await this.pretrainedWidths(job, filled);
      const fittedYears = isFittedHere ? coverage.rows / ROWS_IN_A_YEAR[record.resolution] : 0;
      const validated = { isSeen: inSeenSeason(coverage, record), drift, fittedYears };
      const widths = isValidated ? validatedWidths({ heldOut, ...validated }, filled, fallback) : fallback;
      group.fillings[at].take(filled.rows, filled.estimated, describeModel(ranked, filled, drift), widths);
    }
  }

  /** The intervals of the pretrained model with the same inputs, for where validation gives none. */
  private async pretrainedWidths({ entry, settings }: Job, filled: EstimatedRows): Promise<HalfWidths> {
    const isOwn = has(entry.model, 'pretrained');
    const model = isOwn ? entry.model : this.choices.registry.filler('general');
    const inputs = isOwn ? settings.inputs : measuredBehind(settings.inputs);
    const noRows = trainingRowsOf([], filled.record.resolution);
    const fitted = await model.fit(noRows, { ...settings, inputs, params: withDefaults(model, {}) });
    return (level, averaging) => ownWidths(fitted, rowsOf([filled]), filled.estimated)(level, averaging);
  }

  /** For each model that the user named: the gaps that none of those filled, or all gaps where it filled none. */
  private unfilledByNamed(ranked: readonly Ranked[], problems: readonly Problem[]): UnfilledRows[] {
    const { named = [] } = this.choices;
    const labels = named.map(({ label }) => label);
    return named.flatMap((entry) =>
      this.groups.flatMap((group) => {
        const own = ranked.filter((one) => one.group === group && one.job.entry.label === entry.label);
        const isOwn = ({ model, station }: Problem): boolean => model === entry.label && station === stationOf(group);
        return group.fillings.flatMap((filling) => {
          const isUnused = !filling.models.some(({ label }) => label === entry.label);
          const others = filling.rowsFilledBy((label) => isUnused || !labels.includes(label));
          const [{ record }, rows] = [filling, Int32Array.from([...others, ...filling.gaps]).sort()];
          if (rows.length === 0) return [];
          const reason =
            obstacle(entry, spanOfRows(record, rows))?.message ??
            problems.find(isOwn)?.reason ??
            whyUnfilled(own, group.whole.spans.length > 0 || has(entry.model, 'fixed'), record, rows);
          return [{ model: entry.label, record, rows: rows.length, isUnused, reason }];
        });
      }),
    );
  }
}
