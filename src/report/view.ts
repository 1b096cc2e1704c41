import { slug } from '../common/wording.js';
import type { ReportSettings } from '../config/report-schema.js';
import type { Station } from '../data/dataset.js';
import { type Difference, PairedTest } from '../evaluation/bootstrap.js';
import { ALL, type MetricRow, type RankedModel } from '../evaluation/ranking.js';
import { meanOverRepeats } from '../evaluation/repeats.js';
import type { ScoreInfo } from '../evaluation/scores.js';
import { has } from '../models/model.js';
import type { Prediction, Results } from '../results/read-results.js';
import type { FitRecord, ModelRecord, SplitRecord } from '../results/run-record.js';
import { comparedStandings } from './common-stations.js';
import { type Land, loadLand } from './figures/coastlines.js';
import type { Key } from './figures/plot.js';
import { modelStyles } from './figures/styles.js';
import { figureLabel } from './labels.js';
import { byRelevance, type Matchup, matchups } from './like-for-like.js';
import { providersOf, seenStations } from './model-kinds.js';
import { PredictionSummary } from './prediction-summary.js';
import { bestByProvider } from './remarks.js';
import { chosenScores, requireName, withChosenModels } from './selection.js';
import { seasonLookup } from './solar-climate.js';
import { rankingsByStation, repeatedRmses, type Standings, sharedStations, standingsOf } from './standings.js';

/** Figures show so many models, and more only to keep each set of instruments in view. */
const [USUAL_LEADERS, MOST_LEADERS] = [10, 16];
/** So many share a chart of lines. */
const MOST_FEATURED = 4;

export interface TestedMatchup extends Matchup {
  /** The learner's RMSE minus the formula's. Undefined where it is not tested. */
  difference(): Difference | undefined;
}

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
  /** The models of figures and tests, best first: the top, the best formula and learner of each set of instruments, and the classic. */
  readonly leaders: readonly RankedModel[];
  /** A few of the leaders, for figures with little room. */
  readonly featured: readonly RankedModel[];
  readonly matchups: readonly TestedMatchup[];
  /** The scores of the models that were trained beforehand on test rows, and are therefore not ranked. */
  readonly unranked: readonly MetricRow[];
  /** A leader's RMSE minus that of the best model. Undefined where it is not tested. */
  differenceFromBest(model: string): Difference | undefined;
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

/** The results, with the mean scores of repeated models, and what several sections derive from them. */
export interface View extends Results {
  readonly settings: ReportSettings;
  /** Those of the main text. */
  readonly scores: readonly ScoreInfo[];
  /** How many of the run's models the settings leave out. */
  readonly hiddenModels: number;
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
  /** The same, with the style that the model has in every figure. */
  keyOf(label: string): Key;
}

/** A model's fit that serves the shown station. */
export function shownFit({ record, station }: View, split: SplitView, model: string): FitRecord | undefined {
  const fits = record.fits.filter((fit) => fit.model === model && fit.split === split.split);
  return (
    fits.findLast((fit) => fit.station === station.id || (fit.station === ALL && fit.fold === station.id)) ??
    fits.at(-1)
  );
}

function titlesOf(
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

type Ranked = Omit<SplitView, 'summaries' | 'differenceFromBest' | 'matchups'> & {
  readonly matchups: readonly Matchup[];
};

function leadersOf(
  { record }: Results,
  ranked: readonly RankedModel[],
  pairs: readonly Matchup[],
  showsAll: boolean,
): Pick<SplitView, 'best' | 'bestFormula' | 'classic' | 'leaders' | 'featured'> {
  const rowsOf = (models: readonly (ModelRecord | undefined)[]): RankedModel[] =>
    models.flatMap((model) => ranked.find((row) => row.model === model?.label) ?? []);
  const bestOf = (models: readonly ModelRecord[]): RankedModel | undefined =>
    ranked.find((row) => models.some(({ label }) => label === row.model));
  const [best] = ranked;
  const bestFormula = bestOf(record.models.filter((model) => has(model, 'formula')));
  const classic = bestOf(record.models.filter((model) => has(model, 'classic') && model.fitted));
  const paired = rowsOf(byRelevance(pairs).flatMap(({ learner, formula }) => [learner?.model, formula?.model]));
  const byProvider = providersOf(record.models).flatMap((provider) => bestByProvider(record, ranked, provider));
  const distinct = (rows: readonly (RankedModel | undefined)[]): RankedModel[] =>
    [...new Set(rows)].flatMap((row) => row ?? []);
  const needed = distinct([best, bestFormula, classic, ...byProvider, ...paired]);
  const count = showsAll ? MOST_LEADERS : Math.min(MOST_LEADERS, Math.max(USUAL_LEADERS, needed.length));
  const chosen = distinct([...needed, ...ranked]).slice(0, count);
  const featured = distinct([best, bestFormula, ...paired, classic, ...ranked])
    .filter((row) => chosen.includes(row))
    .slice(0, MOST_FEATURED);
  return {
    best,
    bestFormula,
    classic,
    leaders: ranked.filter((row) => chosen.includes(row)),
    featured: ranked.filter((row) => featured.includes(row)),
  };
}

/** A model that has seen the test rows is not ranked, unless no other model is left. */
function wholeStandings(
  { record, metrics }: Results,
  split: string,
  score: ScoreInfo,
): [Standings, unranked: MetricRow[]] {
  const seen = new Set(
    record.models.filter((model) => seenStations(model, split).length > 0).map(({ label }) => label),
  );
  const own = metrics.filter((row) => row.split === split);
  const fair = own.filter(({ model }) => !seen.has(model));
  return fair.length > 0
    ? [standingsOf(fair, split, score), own.filter(({ model }) => seen.has(model))]
    : [standingsOf(own, split, score), []];
}

async function rankedSplits(results: Results, score: ScoreInfo, showsAll: boolean): Promise<Ranked[]> {
  const { splits, models } = results.record;
  const wholes = splits.map(({ name }) => wholeStandings(results, name, score));
  const compared = await comparedStandings(
    results,
    wholes.map(([whole]) => whole),
  );
  return splits.flatMap((record, at) => {
    const [[whole, unranked], standings] = [wholes[at], compared[at]];
    if (standings.ranked.length === 0) return [];
    const [isPartial, pairs] = [standings !== whole, matchups(whole, models)];
    let byStation: ReturnType<SplitView['byStation']> | undefined;
    return {
      ...standings,
      ...titlesOf(splits, record, isPartial ? [`${standings.stations} of ${whole.stations} stations`] : []),
      ...leadersOf(results, standings.ranked, pairs, showsAll),
      ...{ record, whole, isPartial, unranked, matchups: pairs },
      byStation: () => (byStation ??= rankingsByStation(whole)),
    };
  });
}

/** Those that want the predictions of a split's models, each at some stations. */
type Listeners = Map<string, { readonly stations: ReadonlySet<string>; hear(row: Prediction): void }[]>;

/** The split with its summaries and tests, which are empty until its listeners have heard the predictions. */
function listening(results: Results, split: Ranked, newSummary: () => PredictionSummary): [SplitView, Listeners] {
  const listeners: Listeners = new Map();
  const listen = (model: string, stations: readonly string[], hear: (row: Prediction) => void): void => {
    listeners.set(model, [...(listeners.get(model) ?? []), { stations: new Set(stations), hear }]);
  };
  const compared = sharedStations(split, [split.best.model]);
  const summaries = new Map(split.leaders.map(({ model }) => [model, newSummary()]));
  for (const [model, summary] of summaries) listen(model, compared, (row) => summary.add(row));

  const test = (
    first: string | undefined,
    second: string | undefined,
    stations: readonly string[],
  ): (() => Difference | undefined) => {
    // A model that memorises its training rows would win every test on them.
    if (first === undefined || second === undefined || split.record.kind === 'in-sample') return () => undefined;
    const paired = new PairedTest(results.record.experiment.resolution);
    listen(first, stations, (row) => paired.add('first', row.date, row.estimated - row.measured));
    listen(second, stations, (row) => paired.add('second', row.date, row.estimated - row.measured));
    const repeats = (model: string): number[] => repeatedRmses(results, split.split, model, stations);
    let found: Difference | undefined;
    return () => (found ??= paired.difference([repeats(first), repeats(second)]));
  };
  const fromBest = new Map(split.leaders.slice(1).map(({ model }) => [model, test(model, split.best.model, compared)]));
  const tested = split.matchups.map((own) => ({
    ...own,
    difference: test(own.learner?.model.label, own.formula?.model.label, own.stations),
  }));
  return [{ ...split, summaries, matchups: tested, differenceFromBest: (model) => fromBest.get(model)?.() }, listeners];
}

function mainOf<Split extends Pick<SplitView, 'record'>>(splits: readonly Split[]): Split | undefined {
  return splits.find(({ record }) => record.kind !== 'in-sample') ?? splits[0];
}

export async function viewOf(stored: Results, settings: ReportSettings): Promise<View> {
  const chosen = withChosenModels(stored, settings);
  const results = { ...chosen, metrics: meanOverRepeats(chosen.metrics, chosen.repeats) };
  const { record, stations } = results;
  const { ranking, shown } = chosenScores(results, settings);
  const ranked = await rankedSplits(results, ranking, chosen !== stored);
  const first = mainOf(ranked);
  const scored = stations.filter(({ id }) => first?.atStations.get(first.best.model)?.has(id));
  const ids = stations.map(({ id }) => id);
  const station =
    stations[ids.indexOf(requireName('station', String(settings.station ?? (scored[0] ?? stations[0]).id), ids))];

  const [drawn, seasonsOf] = [
    scored.includes(station) ? station : (scored[0] ?? station),
    seasonLookup(settings, stations),
  ];
  const heard = ranked.map((split) => listening(results, split, () => new PredictionSummary(drawn.id, seasonsOf)));
  const bySplit = new Map(heard.map(([{ split }, listeners]) => [split, listeners]));
  await results.eachPrediction((row) => {
    for (const { stations: own, hear } of bySplit.get(row.split)?.get(row.model) ?? [])
      if (own.has(row.station)) hear(row);
  });

  const splits = heard.map(([split]) => split);
  const main = mainOf(splits);
  const labels = [...(main?.featured ?? []), ...[main, ...splits].flatMap((split) => split?.leaders ?? [])].map(
    ({ model }) => model,
  );
  const others =
    main?.matchups.flatMap(({ formula, learner }) => [formula, learner].flatMap((own) => own?.model.label ?? [])) ?? [];
  const styleOf = modelStyles([
    ...labels.slice(0, MOST_FEATURED + (main?.leaders.length ?? 0)),
    ...others,
    ...labels,
    ...(main?.ranked ?? []).map(({ model }) => model),
  ]);
  const marked = (label: string): string => figureLabel(record.models, label);
  return {
    ...results,
    ...{ settings, splits, main, station, marked, scores: shown },
    hiddenModels: stored.record.models.length - record.models.length,
    models: new Map(record.models.map((model) => [model.label, model])),
    land: scored.filter(({ longitude }) => longitude !== undefined).length > 1 ? await loadLand() : [],
    keyOf: (label) => ({ ...styleOf(label), label: marked(label) }),
  };
}
