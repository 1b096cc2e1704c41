import { quantile } from './quantile.js';
import { findScore, loss, type ScoreInfo, type ScoreName, type Scores, scoreIn } from './scores.js';

/** Eight of the ten scores of Despotovic et al. 2015, who also take the largest and the root mean square relative error. */
const INDEX_SCORES: readonly ScoreName[] = ['mbe', 'rmse', 'mae', 'mape', 'rrmse', 'u95', 't', 'r2'];
/** A smaller range is only rounding, which scaling would blow up. */
const LEAST_RANGE = 1e-9;

/** Those of the index's scores that every one of these models has. */
export function indexScoresOf(models: readonly Scores[]): ScoreInfo[] {
  return INDEX_SCORES.filter((name) => models.every((scores) => scores[name] !== null)).map((id) => findScore(id));
}

/**
 * The global performance index (GPI) of each model. Each score is scaled to run from 0 for the best of these models
 * to 1 for the worst. The index adds up by how much a model is below the median, so the highest is the best.
 */
export function performanceIndex(models: readonly Scores[]): (number | null)[] {
  if (models.length < 2) return models.map(() => null);
  const indices = models.map(() => 0);
  for (const score of indexScoresOf(models)) {
    const gaps = models.map((scores) => loss(score, scoreIn(scores, score.id)));
    const [middle, range] = [quantile(gaps, 0.5), Math.max(...gaps) - Math.min(...gaps)];
    if (range < LEAST_RANGE) continue;
    gaps.forEach((gap, at) => {
      indices[at] += (middle - gap) / range;
    });
  }
  return indices;
}
