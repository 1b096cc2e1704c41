// Comparisons that also hold on an uneven network, where some models are missing at some stations.
import { listed } from '../common/wording.js';
import {
  type MetricRow,
  pooledRmse,
  type RankedModel,
  type Ranking,
  type RankingScore,
  rankModels,
  rankRows,
  scoresByStation,
} from '../evaluation/ranking.js';
import type { ScoreInfo } from '../evaluation/scores.js';
import type { Results } from '../results/read-results.js';
import type { ModelRecord } from '../results/run-record.js';
import { hasKnownInstruments, instrumentsOf, isLearner } from './model-kinds.js';

/** A split's ranking, with the scores behind it. */
export interface Standings extends Ranking {
  /** The score that ranks. */
  readonly score: ScoreInfo;
  /** By model, then station. Only the models that were scored somewhere. */
  readonly atStations: ReadonlyMap<string, ReadonlyMap<string, MetricRow>>;
}

export function standingsOf(metrics: readonly MetricRow[], split: string, score: ScoreInfo): Standings {
  const ranking = rankModels(metrics, split, score.id as RankingScore, [score]);
  return { ...ranking, score, atStations: scoresByStation(metrics, split) };
}

/** The stations at which all of these models were scored. */
export function sharedStations({ atStations }: Standings, models: readonly string[]): string[] {
  return [...(atStations.get(models[0])?.keys() ?? [])].filter((station) =>
    models.every((model) => atStations.get(model)?.has(station)),
  );
}

/** NaN unless the model was scored at every one of these stations. */
export function rmseAt({ atStations }: Standings, model: string, stations: readonly string[]): number {
  const rows = stations.flatMap((station) => atStations.get(model)?.get(station) ?? []);
  return rows.length === stations.length ? pooledRmse(rows).rmse : Number.NaN;
}

/** At each station, the models that were scored there, best first. */
export function rankingsByStation({ atStations, score }: Standings): Map<string, RankedModel[]> {
  const rows = new Map<string, MetricRow[]>();
  for (const row of [...atStations.values()].flatMap((own) => [...own.values()]))
    if (!rows.get(row.station)?.push(row)) rows.set(row.station, [row]);
  return new Map([...rows].map(([station, own]) => [station, rankRows(own, score)]));
}

export interface StationWins {
  readonly model: string;
  readonly stations: number;
  /** Models that tie for the first rank each win. */
  readonly wins: number;
  readonly meanRank: number;
}

/** Most wins first. */
export function winsOf(byStation: ReadonlyMap<string, readonly RankedModel[]>): StationWins[] {
  const ranks = new Map<string, number[]>();
  for (const { model, rank } of [...byStation.values()].flat())
    if (!ranks.get(model)?.push(rank)) ranks.set(model, [rank]);
  return [...ranks]
    .map(([model, own]) => ({
      model,
      stations: own.length,
      wins: own.filter((rank) => rank === 1).length,
      meanRank: own.reduce((a, b) => a + b) / own.length,
    }))
    .sort((a, b) => b.wins - a.wins || a.meanRank - b.meanRank);
}

export function describeInstruments(instruments: readonly string[]): string {
  if (instruments.length === 0) return 'no instrument';
  return instruments.length === 1 ? `${instruments[0]} only` : listed(instruments);
}

export interface BestForInstruments {
  readonly instruments: readonly string[];
  /** The best of the models that need no other instrument. */
  readonly model: ModelRecord;
  /** Those of its stations that have these instruments, and its RMSE there. */
  readonly stations: readonly string[];
  readonly rmse: number;
  /** Whether any learner used exactly these instruments. */
  readonly hasLearner: boolean;
}

/** Models that cover the whole network keep the order of the ranking. Others meet by RMSE on the stations that both have. */
export function bestAt(
  standings: Standings,
  candidates: readonly string[],
  stations: readonly string[],
): string | undefined {
  const { atStations, ranked } = standings;
  const rankOf = (model: string): number => ranked.findIndex((row) => row.model === model);
  const covered = (model: string, some: readonly string[]): string[] =>
    some.filter((station) => atStations.get(model)?.has(station));
  return candidates
    .filter((model) => 2 * covered(model, stations).length > stations.length)
    .reduce<string | undefined>((best, other) => {
      if (best === undefined) return other;
      if (stations.length === standings.stations && rankOf(best) >= 0 && rankOf(other) >= 0)
        return rankOf(other) < rankOf(best) ? other : best;
      const shared = covered(best, covered(other, stations));
      return rmseAt(standings, other, shared) < rmseAt(standings, best, shared) - 1e-9 ? other : best;
    }, undefined);
}

/** The stations of the one of these models that has the most. */
export function widestCoverage(standings: Standings, models: readonly ModelRecord[]): string[] {
  return models
    .map(({ label }) => sharedStations(standings, [label]))
    .reduce((most, other) => (other.length > most.length ? other : most), []);
}

export function instrumentSets(models: readonly ModelRecord[]): string[][] {
  return [
    ...new Map(models.map(instrumentsOf).map((instruments) => [JSON.stringify(instruments), instruments])).values(),
  ];
}

/** The best model for each set of instruments that some model needs, smallest sets first. */
export function bestByInstruments(standings: Standings, all: readonly ModelRecord[]): BestForInstruments[] {
  const models = all.filter((model) => standings.atStations.has(model.label) && hasKnownInstruments(model));
  return instrumentSets(models)
    .map((instruments): BestForInstruments => {
      const allowed = models.filter((model) => instrumentsOf(model).every((name) => instruments.includes(name)));
      const exact = allowed.filter((model) => instrumentsOf(model).length === instruments.length);
      const equipped = widestCoverage(standings, exact);
      const labels = allowed.map(({ label }) => label);
      const best = bestAt(standings, labels, equipped) as string;
      const stations = equipped.filter((station) => standings.atStations.get(best)?.has(station));
      return {
        instruments,
        model: allowed[labels.indexOf(best)],
        stations,
        rmse: rmseAt(standings, best, stations),
        hasLearner: exact.some(isLearner),
      };
    })
    .sort((a, b) => a.instruments.length - b.instruments.length || b.rmse - a.rmse);
}

/** A model's RMSE at these stations with each of its seeds. Empty for a model that ran once. */
export function repeatedRmses(
  { repeats }: Pick<Results, 'repeats'>,
  split: string,
  model: string,
  stations: readonly string[],
): number[] {
  const wanted = new Set(stations);
  const own = repeats.filter((row) => row.model === model && row.split === split && wanted.has(row.station));
  const seeds = [...new Set(own.map(({ repeat }) => repeat))].map((seed) =>
    own.filter(({ repeat }) => repeat === seed),
  );
  return seeds.filter((rows) => rows.length === wanted.size).map((rows) => pooledRmse(rows).rmse);
}
