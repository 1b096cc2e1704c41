// Sentences that stand beside a ranking, both in the report and on the terminal.
import type { RankedModel, Ranking } from '../evaluation/ranking.js';
import { findScore } from '../evaluation/scores.js';
import type { RunRecord, SplitRecord } from '../results/run-record.js';
import { scoreText } from './labels.js';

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

export function bestByNeighbours(
  { models }: RunRecord,
  ranked: readonly RankedModel[],
): [withThem: RankedModel | undefined, without: RankedModel | undefined] {
  const usesThem = ({ model }: RankedModel): boolean => models.some((own) => own.label === model && own.neighbours);
  return [ranked.find(usesThem), ranked.find((row) => !usesThem(row))];
}

/** The best model with neighbouring stations and the best without, where any model uses them. */
export function neighboursRemark(record: RunRecord, { ranked, rankedBy }: Ranking): string[] {
  const [withThem, without] = bestByNeighbours(record, ranked);
  if (!withThem) return [];
  const named = (row: RankedModel): string => `${row.model} (${scoreText(row, findScore(rankedBy))})`;
  const other = without ? `Without them, it is ${named(without)}.` : 'No model was ranked without them.';
  const learners = record.models.filter(({ family }) => family === 'learner');
  const untried =
    learners.length > 0 && learners.every(({ neighbours }) => neighbours)
      ? ' No learner was tried without them, so the gain from the neighbours alone is not known. To measure it, run again without neighbours.'
      : '';
  return [`With the measurements of neighbouring stations, the best model is ${named(withThem)}. ${other}${untried}`];
}
