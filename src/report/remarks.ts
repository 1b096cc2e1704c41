// Sentences that stand beside a ranking, both in the report and on the terminal.
import { type Diagnostic, warning } from '../common/diagnostics/diagnostic.js';
import { listed, rounded } from '../common/wording.js';
import { ALL, type MetricRow, type RankedModel, type Ranking } from '../evaluation/ranking.js';
import { findScore } from '../evaluation/scores.js';
import type { ComputedProvider } from '../features/provider.js';
import { has } from '../models/model.js';
import type { RunRecord, SplitRecord } from '../results/run-record.js';
import { scoreText } from './labels.js';
import { isLearner, providersOf } from './model-kinds.js';

/** The relative RMSE, in percent, below which estimates agree with a pyranometer as well as a second pyranometer would. */
const LEAST_CREDIBLE = { daily: 3, monthly: 0.5 } as const;
/** On fewer rows, chance can bring an estimate that close. */
const FEWEST_TO_DOUBT = 10;

const SPLIT_CAUTIONS: Readonly<Record<string, string>> = {
  'in-sample':
    'These scores are in-sample: each model is scored on the rows that it was fitted to, so flexible models score ' +
    'better than they would on new data. Differences between in-sample scores are not tested.',
  random:
    'The test dates were drawn at random, so most of them lie between training dates with similar weather. This ' +
    'favours flexible models: they score better than they would on a new year.',
};

/** Why the scores of this kind of split deserve less trust, if they do. */
export function splitCaution({ kind }: SplitRecord): string[] {
  return kind in SPLIT_CAUTIONS ? [SPLIT_CAUTIONS[kind]] : [];
}

export function bestByProvider(
  { models }: RunRecord,
  ranked: readonly RankedModel[],
  provider: ComputedProvider,
): [withIt: RankedModel | undefined, without: RankedModel | undefined] {
  const usesIt = ({ model }: RankedModel): boolean =>
    providersOf(models.filter(({ label }) => label === model)).includes(provider);
  return [ranked.find(usesIt), ranked.find((row) => !usesIt(row))];
}

/** For each feature provider that a model uses, the best model with it and the best without. */
export function providerRemarks(record: RunRecord, { ranked, rankedBy }: Ranking): string[] {
  const named = (row: RankedModel): string => `${row.model} (${scoreText(row, findScore(rankedBy, record.scores))})`;
  const learners = record.models.filter(isLearner);
  return providersOf(record.models).flatMap((provider) => {
    const [withIt, without] = bestByProvider(record, ranked, provider);
    if (!withIt) return [];
    const other = without ? `Without them, it is ${named(without)}.` : 'No model was ranked without them.';
    const untried =
      learners.length > 0 && learners.every((model) => providersOf([model]).includes(provider))
        ? ` No learner was tried without them, so the gain from the ${provider.id} alone is not known. To measure it, run again without ${provider.id}.`
        : '';
    return [`With the measurements of ${provider.noun}, the best model is ${named(withIt)}. ${other}${untried}`];
  });
}

/** Warns of estimates from elsewhere that seem to be made from the measurements, also if scaled, or only at some stations. */
export function closenessWarnings({ models, experiment }: RunRecord, metrics: readonly MetricRow[]): Diagnostic[] {
  const least = LEAST_CREDIBLE[experiment.resolution];
  return models
    .filter((model) => has(model, 'trained-outside'))
    .flatMap(({ label }) => {
      // A scaled copy has a large RMSE, and gives itself away by its correlation.
      const isClose = ({ n, rrmse, r2 }: MetricRow): boolean =>
        n >= FEWEST_TO_DOUBT && ((rrmse ?? Infinity) < least || (r2 ?? 0) > 1 - (least / 100) ** 2);
      const close = metrics.filter((row) => row.model === label && row.station !== ALL && isClose(row));
      if (close.length === 0) return [];
      const closest = close.reduce((a, b) => ((b.rrmse ?? 0) < (a.rrmse ?? 0) ? b : a));
      const stations = [...new Set(close.map(({ station }) => station))];
      const text =
        `The estimates of ${label} are too close to the measurements to be true at ${listed(stations, 4)} ` +
        `(RMSE ${rounded(closest.rrmse, 1)}% of the mean and R² ${rounded(closest.r2, 4)} at ${closest.station}). Check that it was not trained on the test rows, and that no input was made from radiation.`;
      return warning('too-close-to-be-true', text, { place: { model: label }, values: { stations } });
    });
}
