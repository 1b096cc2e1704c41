import { performanceIndex } from './performance-index.js';
import { findScore, loss, type ScoreInfo, type ScoreName, type Scores, scoreIn } from './scores.js';

/** The station of a row that scores all stations together, and of a pooled fit. */
export const ALL = 'ALL';

/** What `rank_by` may name: a built-in score, the global performance index, or the id of a plugin's score. */
export type RankingScore = ScoreName | 'gpi';

/** One row of metrics.csv. */
export interface MetricRow extends Scores {
  /** The model's label. */
  readonly model: string;
  readonly split: string;
  readonly station: string;
}

export interface RankedModel extends MetricRow {
  /** From 1, by the score that ranks. Models that tie share it. */
  readonly rank: number;
  /** The global performance index among the ranked models: the highest is the best. Null for a single model. */
  readonly gpi: number | null;
}

/** A model that is missing at some stations, set by RMSE against the others on the stations that it has. */
interface RankedApart {
  readonly model: string;
  readonly stations: readonly string[];
  readonly n: number;
  readonly rmse: number;
  readonly rank: number;
  /** The best of the complete models on those stations. */
  readonly rival?: { readonly model: string; readonly rmse: number };
}

export interface Ranking {
  readonly split: string;
  readonly rankedBy: RankingScore;
  readonly stations: number;
  readonly ranked: readonly RankedModel[];
  readonly apart: readonly RankedApart[];
}

/** Formulas that are the same model in other words differ only by rounding. */
const TIE = 1e-9;

/** Models that were scored on the same rows, best first. One whose score is undefined comes last. */
export function rankRows(rows: readonly MetricRow[], score: ScoreInfo): RankedModel[] {
  const indices = performanceIndex(rows);
  const scored = rows.map((row, at) => ({ ...row, gpi: indices[at] }));
  const losses = scored.map((row) => loss(score, scoreIn(row, score.id)));
  const rankOf = (own: number): number => 1 + losses.filter((other) => other < own - TIE).length;
  return scored.map((row, at) => ({ ...row, rank: rankOf(losses[at]) })).sort((a, b) => a.rank - b.rank);
}

/** The RMSE over the rows of several stations together. */
export function pooledRmse(rows: readonly MetricRow[]): { n: number; rmse: number } {
  const n = rows.reduce((sum, row) => sum + row.n, 0);
  return { n, rmse: Math.sqrt(rows.reduce((sum, row) => sum + row.n * (row.rmse ?? 0) ** 2, 0) / n) };
}

function rankApart(
  model: string,
  byModel: ReadonlyMap<string, ReadonlyMap<string, MetricRow>>,
  complete: ReadonlySet<string>,
): RankedApart {
  const own = [...(byModel.get(model)?.values() ?? [])];
  // Each other model meets this one on the stations that both have, if they are most of this one's.
  const meetings = [...byModel].flatMap(([other, theirs]) => {
    const shared = own.filter(({ station }) => theirs.has(station));
    if (other === model || 2 * shared.length <= own.length) return [];
    const { rmse } = pooledRmse(shared.map(({ station }) => theirs.get(station) as MetricRow));
    return [{ model: other, rmse, isBetter: rmse < pooledRmse(shared).rmse - TIE }];
  });
  const [rival] = meetings.filter((other) => complete.has(other.model)).sort((a, b) => a.rmse - b.rmse);
  return {
    model,
    stations: own.map(({ station }) => station),
    ...pooledRmse(own),
    rank: 1 + meetings.filter(({ isBetter }) => isBetter).length,
    rival: rival && { model: rival.model, rmse: rival.rmse },
  };
}

/** The rows of single stations in one split, by model and then by station. */
export function scoresByStation(metrics: readonly MetricRow[], split: string): Map<string, Map<string, MetricRow>> {
  const byModel = new Map<string, Map<string, MetricRow>>();
  for (const row of metrics) {
    if (row.split === split && row.station !== ALL)
      byModel.set(row.model, (byModel.get(row.model) ?? new Map()).set(row.station, row));
  }
  return byModel;
}

/** The models of one split, best first. `added` are the scores of plugins. */
export function rankModels(
  metrics: readonly MetricRow[],
  split: string,
  rankedBy: RankingScore = 'rmse',
  added: readonly ScoreInfo[] = [],
): Ranking {
  const rows = metrics.filter((row) => row.split === split);
  const overall = rows.filter((row) => row.station === ALL);
  const complete = new Set(overall.map(({ model }) => model));
  const byModel = scoresByStation(rows, split);
  const apart = [...byModel.keys()]
    .filter((model) => !complete.has(model))
    .map((model) => rankApart(model, byModel, complete));
  return {
    split,
    rankedBy,
    stations: new Set(rows.map((row) => row.station).filter((station) => station !== ALL)).size,
    ranked: rankRows(overall, findScore(rankedBy, added)),
    apart: apart.sort((a, b) => a.rank - b.rank || a.rmse - b.rmse),
  };
}
