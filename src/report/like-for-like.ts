// The report's main question: how much better is a learner than a formula at a station with given instruments?
import { has } from '../models/model.js';
import type { ModelRecord } from '../results/run-record.js';
import { hasKnownInstruments, instrumentsOf, isLearner } from './model-kinds.js';
import { bestAt, instrumentSets, rmseAt, type Standings, sharedStations, widestCoverage } from './standings.js';

export interface Contender {
  readonly model: ModelRecord;
  readonly rmse: number;
}

export interface Matchup {
  readonly instruments: readonly string[];
  /** The best of those that need no other instrument. */
  readonly formula?: Contender;
  /** The best of those that were given exactly these instruments. */
  readonly learner?: Contender;
  /** Both RMSEs are of these stations. */
  readonly stations: readonly string[];
  /** Both are there, and the formula also uses all of the instruments. */
  readonly isEqual: boolean;
}

function matchup(standings: Standings, models: readonly ModelRecord[], instruments: readonly string[]): Matchup[] {
  const allowed = models.filter((model) => instrumentsOf(model).every((name) => instruments.includes(name)));
  const needsAll = (model: ModelRecord): boolean => instrumentsOf(model).length === instruments.length;
  const bestOf = (some: readonly ModelRecord[], stations: readonly string[]): ModelRecord | undefined => {
    const label = bestAt(
      standings,
      some.map((model) => model.label),
      stations,
    );
    return some.find((model) => model.label === label);
  };
  const learners = allowed.filter((model) => isLearner(model) && needsAll(model));
  const learner = bestOf(learners, widestCoverage(standings, learners));
  const equipped = widestCoverage(standings, learner ? [learner] : allowed.filter(needsAll));
  const formula = bestOf(
    allowed.filter((model) => has(model, 'formula')),
    equipped,
  );
  // A smaller set has the same answer.
  if (!learner && !(formula && needsAll(formula))) return [];
  const stations = sharedStations(
    standings,
    [formula, learner].flatMap((model) => model?.label ?? []),
  );
  const scored = (model?: ModelRecord): Contender | undefined =>
    model && { model, rmse: rmseAt(standings, model.label, stations) };
  return [
    {
      instruments,
      formula: scored(formula),
      learner: scored(learner),
      stations,
      isEqual: !!formula && !!learner && needsAll(formula),
    },
  ];
}

/** One for each set of instruments that some formula or learner needs, smallest sets first. */
export function matchups(standings: Standings, all: readonly ModelRecord[]): Matchup[] {
  const models = all.filter(
    (model) =>
      standings.atStations.has(model.label) &&
      hasKnownInstruments(model) &&
      (isLearner(model) || has(model, 'formula')),
  );
  const least = ({ formula, learner }: Matchup): number => (formula ?? learner)?.rmse ?? 0;
  return instrumentSets(models)
    .flatMap((instruments) => matchup(standings, models, instruments))
    .filter(({ instruments, learner }, _, found) => instruments.length > 0 || learner || found.length === 1)
    .sort((a, b) => a.instruments.length - b.instruments.length || least(b) - least(a));
}

/** In the order in which figures show them: equal pairs, other pairs, and then the formulas of the smallest sets. */
export function byRelevance<Own extends Matchup>(all: readonly Own[]): Own[] {
  const weight = ({ isEqual, formula, learner }: Matchup): number => Number(isEqual) + Number(!!formula && !!learner);
  return all.toSorted((a, b) => weight(b) - weight(a));
}
