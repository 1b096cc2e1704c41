// On a large network few models run at every station, and often not the best ones. The report then compares the models
// on the stations that most of them share.
import { Scorer } from '../evaluation/metrics.js';
import { ALL, type MetricRow } from '../evaluation/ranking.js';
import { rankingScores, type Scores } from '../evaluation/scores.js';
import { mean, sum } from '../numeric/vector.js';
import type { Prediction, Results } from '../results/read-results.js';
import { repeatedRmses, rmseAt, type Standings, sharedStations, standingsOf } from './standings.js';

/** Of the stations of the model that has the most. */
const LEAST_SHARE = 0.6;
/** Predictions are scored in pieces of so many rows. */
const PIECE = 4096;

interface Selection {
  readonly models: readonly string[];
  readonly stations: readonly string[];
}

/** Undefined where the best of these models ran at every station anyway. */
function selectionOf(whole: Standings): Selection | undefined {
  const [widest, ...others] = [...whole.atStations].sort(([, a], [, b]) => b.size - a.size).map(([model]) => model);
  // The report loads no plugin, so it cannot compute a plugin's score on other rows.
  if (whole.apart.length === 0 || !rankingScores().includes(whole.score)) return undefined;
  let stations = sharedStations(whole, [widest]);
  const fewest = LEAST_SHARE * stations.length;
  const models = [widest];
  for (const model of others) {
    const shared = stations.filter((station) => whole.atStations.get(model)?.has(station));
    if (shared.length < fewest) continue;
    stations = shared;
    models.push(model);
  }
  const least = (some: readonly string[]): number => Math.min(...some.map((model) => rmseAt(whole, model, stations)));
  return least(models) < least(whole.ranked.map(({ model }) => model)) - 1e-9 ? { models, stations } : undefined;
}

/** Hands one model's predictions to a scorer in pieces. */
class BufferedScorer {
  private readonly measured = new Float64Array(PIECE);
  private readonly estimated = new Float64Array(PIECE);
  private count = 0;

  constructor(private readonly scorer: Scorer) {}

  add(measured: number, estimated: number): void {
    if (this.count === PIECE) this.flush();
    this.measured[this.count] = measured;
    this.estimated[this.count++] = estimated;
  }

  flush(): Scorer {
    this.scorer.add(this.measured.subarray(0, this.count), this.estimated.subarray(0, this.count));
    this.count = 0;
    return this.scorer;
  }
}

/** The relative RMSE of each station gives back its measured mean. */
function meanMeasured(rows: readonly MetricRow[]): number {
  return (
    sum(rows.map(({ n, rmse, rrmse }) => (rmse && rrmse ? (100 * n * rmse) / rrmse : 0))) / sum(rows.map(({ n }) => n))
  );
}

/** The predictions are those of the first seed, but the RMSE of the others follows from their stations. */
function overSeeds(scores: Scores, rmses: readonly number[]): Scores {
  const { rmse, rrmse } = scores;
  return rmses.length > 1 && rmse && rrmse
    ? { ...scores, rmse: mean(rmses), rrmse: (rrmse * mean(rmses)) / rmse }
    : scores;
}

/** Scores a split's predictions on the selected stations. */
interface Rescoring {
  add(row: Prediction): void;
  standings(): Standings;
}

function rescoring(results: Results, whole: Standings, selection: Selection): Rescoring {
  const { split, score } = whole;
  const stations = new Set(selection.stations);
  const metricsOf = (model: string): MetricRow[] =>
    selection.stations.flatMap((station) => whole.atStations.get(model)?.get(station) ?? []);
  const models = [...whole.atStations.keys()].filter((model) => selection.models.includes(model));
  const scorers = new Map(
    models.map((model) => [model, new BufferedScorer(new Scorer(meanMeasured(metricsOf(model))))]),
  );
  return {
    add: (row) => {
      if (stations.has(row.station)) scorers.get(row.model)?.add(row.measured, row.estimated);
    },
    standings: () => {
      const metrics = [...scorers].flatMap(([model, scorer]) => [
        ...metricsOf(model),
        {
          model,
          split,
          station: ALL,
          ...overSeeds(scorer.flush().scores(), repeatedRmses(results, split, model, selection.stations)),
        },
      ]);
      return standingsOf(metrics, split, score);
    },
  };
}

/**
 * For each split, the standings on the stations that most models share; or the given ones, where they have the best
 * model. The predictions are read at most once.
 */
export async function comparedStandings(results: Results, wholes: readonly Standings[]): Promise<Standings[]> {
  const bySplit = new Map<string, Rescoring>();
  for (const whole of wholes) {
    const selection = selectionOf(whole);
    if (selection) bySplit.set(whole.split, rescoring(results, whole, selection));
  }
  if (bySplit.size > 0) await results.eachPrediction((row) => bySplit.get(row.split)?.add(row));
  return wholes.map((whole) => bySplit.get(whole.split)?.standings() ?? whole);
}
