import { type Diagnostic, fault } from '../common/diagnostics/diagnostic.js';
import { suggest } from '../common/wording.js';
import { atKey, KeyError } from '../config/key-error.js';
import { EXPERIMENT_VERSION, type Experiment, type SplitEntry } from '../config/schema.js';
import { splitSpecs } from '../config/split-specs.js';
import { describeYears, hasNoYear, PLACEHOLDER_YEAR } from '../data/calendar.js';
import { makePlan, type Plan } from '../engine/plan.js';
import { completeSplit, unseenSeasonNotes } from '../evaluation/default-split.js';
import { findScore } from '../evaluation/scores.js';
import { makeSplit, type Split, type SplitSpec } from '../evaluation/splits.js';
import type { RunRecord } from '../results/run-record.js';
import { withExperiment } from './experiment-file.js';
import { joinPredictions } from './join-predictions.js';
import type { Platform } from './platform.js';
import { measuredYears, type Prepared, prepare } from './prepare.js';

/** An experiment with its data read, its splits made and its fits planned. */
export interface Design extends Prepared {
  /** With its defaults and its chosen years filled in. */
  readonly experiment: RunRecord['experiment'] & Experiment;
  readonly splits: readonly Split[];
  readonly plan: Plan;
  /** On the data and the splits. Those on the models come from the plan. */
  readonly notes: readonly Diagnostic[];
}

const SPLITS_OF_TWELVE_MEANS: SplitEntry[] = [{ kind: 'leave-one-month-out' }, { kind: 'in-sample' }];

function splitEntry({ train, test, years, train_stations, test_stations, ...rest }: SplitSpec): SplitEntry {
  const [trained, tested, all] = [train, test, years].map((some) =>
    some && some[0] !== PLACEHOLDER_YEAR ? describeYears(some) : undefined,
  );
  const [here, there] = [train_stations, test_stations].map((ids) => ids && [...ids]);
  return { ...rest, train: trained, test: tested, years: all, train_stations: here, test_stations: there };
}

/** Refuses settings of the report that would fail only after all the fits. */
function checkReportKeys({ report, rank_by }: Experiment, { dataset, toolbox }: Prepared): void {
  const ids = dataset.map(({ station }) => station.id);
  const shown = String(report?.station ?? ids[0]);
  if (!ids.includes(shown))
    throw new KeyError(
      ['report', 'station'],
      fault('unknown-station', `the data has no station "${shown}". ${suggest(shown, ids)}`),
    );
  atKey(rank_by ? ['rank_by'] : ['report', 'rank_by'], () =>
    findScore(rank_by ?? report?.rank_by ?? 'rmse', toolbox.scores),
  );
}

/** `folder` is where the experiment's own paths start, and `dataDir` where those of its data do. */
export async function design(
  platform: Platform,
  experiment: Experiment,
  folder: string,
  dataDir?: string,
): Promise<Design> {
  const given = splitSpecs(experiment);
  const read = await prepare(platform, experiment, folder, dataDir);
  const outside = await joinPredictions(platform, read, folder);
  const prepared = { ...read, dataset: outside.dataset, entries: outside.entries };
  const { dataset, entries, loaded } = prepared;
  checkReportKeys(experiment, prepared);
  const years = measuredYears(prepared);
  const {
    seed = 1,
    qc = true,
    scope = 'station',
    clip = true,
    geometry = 'cooper',
    report = {},
    repeats,
    explain,
  } = experiment;
  const isUnsplit = Object.values(experiment.split ?? {}).every((value) => value === undefined);
  const hasNoYears = dataset.every(({ dates }) => dates.every(hasNoYear));
  const placed = isUnsplit && hasNoYears ? splitSpecs({ ...experiment, split: SPLITS_OF_TWELVE_MEANS }) : given;
  const chosen = placed.map(({ spec, path }) =>
    atKey(path, () => {
      const completed = completeSplit(spec, dataset, years);
      return { ...completed, split: makeSplit(completed.spec, dataset, years, seed) };
    }),
  );
  const splits = chosen.map(({ split }) => split);
  return {
    ...prepared,
    experiment: {
      ...experiment,
      version: EXPERIMENT_VERSION,
      name: String(experiment.name ?? 'experiment'),
      resolution: dataset[0].resolution,
      ...{ geometry, qc, seed, scope, clip, report },
      rank_by: experiment.rank_by ?? report.rank_by,
      data: { ...experiment.data, rows: undefined },
      split: chosen.map(({ spec }) => splitEntry(spec)),
    },
    splits,
    plan: makePlan(dataset, entries, splits, { seed, repeats, explain, everyModel: !experiment.models }),
    notes: [
      ...loaded.diagnostics,
      ...chosen.flatMap(({ notes }) => notes),
      ...splits.flatMap(unseenSeasonNotes),
      ...outside.notes(splits),
    ],
  };
}

/** The ids of the models that the data allows: those that the experiment would run if it named none. */
export async function suitableModels(platform: Platform, experiment: Experiment): Promise<string[]> {
  const { plan } = await withExperiment(platform, { ...experiment, models: undefined }, (checked, folder) =>
    design(platform, checked, folder),
  );
  return [...new Set(plan.entries.map(({ spec }) => spec.id))];
}
