import { InputError } from '../common/errors.js';
import { slug, suggest } from '../common/wording.js';
import type { ReportSettings } from '../config/report-schema.js';
import type { Station } from '../data/dataset.js';
import { ALL, type RankedModel, type RankingScore, rankModels } from '../evaluation/ranking.js';
import { findScore, scoreIn } from '../evaluation/scores.js';
import type { Results } from '../results/read-results.js';
import type { FitRecord, ModelRecord, SplitRecord } from '../results/run-record.js';
import { comparedStandings } from './common-stations.js';
import { type Land, loadLand } from './figures/coastlines.js';
import { figureLabel } from './labels.js';
import { type PredictionSummary, summarisePredictions } from './prediction-summary.js';
import { bestByNeighbours } from './remarks.js';
import { rankingsByStation, type Standings, standingsOf } from './standings.js';

/** The models that papers measure their gains against, for stations with and without sunshine. */
const CLASSICS: readonly string[] = ['angstrom-prescott', 'hargreaves', 'hargreaves-samani'];
const MOST_LEADERS = 10;

/** One split, as the report tells it: on all stations, or on those that most models share. */
export interface SplitView extends Standings {
  readonly record: SplitRecord;
  /** On all stations. */
  readonly whole: Standings;
  /** The comparison leaves out some stations, so as to take in more models. */
  readonly isPartial: boolean;
  readonly best: RankedModel;
  readonly bestFormula?: RankedModel;
  readonly classic?: RankedModel;
  /** The models that figures show, best first: the top, the best without neighbours, the best formula and the classic. */
  readonly leaders: readonly RankedModel[];
  /** Of the leaders. */
  readonly summaries: ReadonlyMap<string, PredictionSummary>;
  /** The ranking at each station of the whole network. */
  byStation(): ReadonlyMap<string, readonly RankedModel[]>;
  /** The id of one of its tables or figures. */
  id(name: string): string;
  /** Ends a title: which split it is, and whether its scores are in-sample. */
  readonly tag: string;
  /** The same for what covers the whole network. */
  readonly wholeTag: string;
}

/** The results, with what several sections derive from them. */
export interface View extends Results {
  readonly settings: ReportSettings;
  readonly models: ReadonlyMap<string, ModelRecord>;
  /** Those with a ranked model. */
  readonly splits: readonly SplitView[];
  /** The first that tests on unseen rows, if any does. */
  readonly main?: SplitView;
  /** Shown where a figure has room for one station. */
  readonly station: Station;
  /** Empty where no map is drawn. */
  readonly land: Land;
  /** A model's label for a figure. */
  marked(label: string): string;
}

/** A model's fit that serves the shown station. */
export function shownFit({ record, station }: View, split: SplitView, model: string): FitRecord | undefined {
  const fits = record.fits.filter((fit) => fit.model === model && fit.split === split.split);
  return (
    fits.findLast((fit) => fit.station === station.id || (fit.station === ALL && fit.fold === station.id)) ??
    fits.at(-1)
  );
}

/** Two published formulas are written as code. The quantile mapping of a satellite series is no formula at all. */
function isFormula(model?: ModelRecord): boolean {
  return model?.family === 'empirical' && (model.formula !== undefined || !model.measures.includes('satellite'));
}

function namesOf(
  splits: readonly SplitRecord[],
  record: SplitRecord,
  part: readonly string[],
): Pick<SplitView, 'id' | 'tag' | 'wholeTag'> {
  const hasTwin = splits.some(
    (other) => other !== record && slug(other.name).toLowerCase() === slug(record.name).toLowerCase(),
  );
  const ending = splits.length > 1 ? `-${slug(record.name)}${hasTwin ? `-${splits.indexOf(record) + 1}` : ''}` : '';
  const tags = splits.length > 1 ? [record.name] : [];
  if (record.kind === 'in-sample' && !tags[0]?.includes('in-sample')) tags.push('in-sample');
  const [tag, wholeTag] = [[...tags, ...part], tags].map((all) => (all.length > 0 ? ` (${all.join(', ')})` : ''));
  return { id: (name) => name + ending, tag, wholeTag };
}

function splitView(
  results: Results,
  record: SplitRecord,
  models: View['models'],
  whole: Standings,
  standings: Standings,
): Omit<SplitView, 'summaries'>[] {
  const isPartial = standings !== whole;
  const { ranked } = standings;
  if (ranked.length === 0) return [];
  const bestFormula = ranked.find(({ model }) => isFormula(models.get(model)));
  const isClassic = (id: string, label: string): boolean =>
    models.get(label)?.id === id && models.get(label)?.fitted === true;
  const classic = CLASSICS.map((id) => ranked.find(({ model }) => isClassic(id, model))).find(Boolean);
  const wanted = [...bestByNeighbours(results.record, ranked), bestFormula, classic, ...ranked].filter(Boolean);
  const chosen = [...new Set(wanted)].slice(0, MOST_LEADERS);
  let byStation: ReturnType<SplitView['byStation']> | undefined;
  return [
    {
      ...standings,
      ...namesOf(
        results.record.splits,
        record,
        isPartial ? [`${standings.stations} of ${whole.stations} stations`] : [],
      ),
      record,
      whole,
      isPartial,
      best: ranked[0],
      bestFormula,
      classic,
      leaders: ranked.filter((row) => chosen.includes(row)),
      byStation: () => (byStation ??= rankingsByStation(whole)),
    },
  ];
}

function chosenStation(stations: readonly Station[], id: string | number): Station {
  const ids = stations.map((known) => known.id);
  if (ids.includes(String(id))) return stations[ids.indexOf(String(id))];
  throw new InputError(
    `the report is to show the station "${id}", which the results lack. ${suggest(String(id), ids)}`,
  );
}

function requireScore({ metrics }: Results, score: RankingScore = 'rmse'): void {
  findScore(score);
  if (score === 'gpi' || metrics.length === 0 || metrics.some((row) => scoreIn(row, score) !== null)) return;
  throw new InputError(
    `the models cannot be ranked by ${score}, which these results do not hold. Rank by another score. ` +
      'If an older heliobench wrote the results, run the experiment again.',
  );
}

function mainOf<Split extends Pick<SplitView, 'record'>>(splits: readonly Split[]): Split | undefined {
  return splits.find(({ record }) => record.kind !== 'in-sample') ?? splits[0];
}

export async function viewOf(results: Results, settings: ReportSettings): Promise<View> {
  requireScore(results, settings.rank_by);
  const { record, stations, metrics } = results;
  const models = new Map(record.models.map((model) => [model.label, model]));
  const wholes = record.splits.map(({ name }) => standingsOf(rankModels(metrics, name, settings.rank_by), metrics));
  const compared = await comparedStandings(results, wholes);
  const ranked = record.splits.flatMap((split, at) => splitView(results, split, models, wholes[at], compared[at]));
  const first = mainOf(ranked);
  const scored = stations.filter(({ id }) => first?.atStations.get(first.best.model)?.has(id));
  const station = chosenStation(stations, settings.station ?? (scored[0] ?? stations[0]).id);
  const summaries = await summarisePredictions(
    results,
    new Map(
      ranked.map(({ split, leaders, atStations }) => [
        split,
        new Map(leaders.map(({ model }) => [model, atStations.get(model) ?? new Map()])),
      ]),
    ),
    (scored.includes(station) ? station : (scored[0] ?? station)).id,
  );
  const splits = ranked.map((split) => ({ ...split, summaries: summaries.get(split.split) ?? new Map() }));
  return {
    ...results,
    settings,
    models,
    splits,
    main: mainOf(splits),
    station,
    land: scored.filter(({ longitude }) => longitude !== undefined).length > 1 ? await loadLand() : [],
    marked: (label) => figureLabel(record.models, label),
  };
}
