import { counted, listed, rounded } from '../../common/wording.js';
import type { RankedModel } from '../../evaluation/ranking.js';
import { scoreIn } from '../../evaluation/scores.js';
import { describeLostRows } from '../../results/lost-rows.js';
import { type Block, caution, paragraph, type Section } from '../document.js';
import { rowNoun, scoreText, UNIT } from '../labels.js';
import { neighboursRemark, splitCaution } from '../remarks.js';
import {
  type BestForInstruments,
  bestByInstruments,
  describeInstruments,
  instrumentsOf,
  rmseAt,
  type Standings,
  sharedStations,
  winsOf,
} from '../standings.js';
import type { SplitView, View } from '../view.js';
import { differenceFromBest } from './differences.js';
import { fittedFormula } from './fits.js';
import { uncheckedNote } from './references.js';

const MOST_LOCAL_WINNERS = 4;
/** With fewer test rows, the order of the models is largely chance. */
const FEW_ROWS = 30;

/** Where the best model needs only some of a set's instruments, a smaller set says the same. */
function needsAll({ instruments, model }: BestForInstruments): boolean {
  return instruments.length > 0 && instruments.length === instrumentsOf(model).length;
}

function headline({ record, models }: View, split: SplitView): string {
  const { best, ranked, rankedBy, apart } = split;
  const tied = ranked.filter(({ rank }) => rank === 1).map(({ model }) => model);
  const everywhere = apart.length > 0 ? ' that ran at every station' : '';
  const of = split.isPartial ? `${split.stations} of ` : '';
  const by = rankedBy === 'rmse' ? '' : `, ranked by ${split.score.name},`;
  const helped = models.get(best.model)?.neighbours ? ', which uses neighbouring stations' : '';
  const winner = tied.length > 1 ? `are ${listed(tied)}, tied` : `is ${best.model}${helped},`;
  const lead =
    ranked.length === 1
      ? `${best.model}${apart.length > 0 ? `, the only model${everywhere},` : ''} has`
      : `The best of ${ranked.length} models${everywhere}${by} ${winner} with`;
  const score = rankedBy === 'rmse' || scoreIn(best, rankedBy) === null ? '' : ` ${scoreText(best, split.score)} and`;
  const size = `${counted(best.n, rowNoun(record.experiment.resolution))} at ${of}${counted(split.whole.stations, 'station')}`;
  return `${lead}${score} an RMSE of ${rounded(best.rmse, 3)} ${UNIT} (${rounded(best.rrmse, 1)}% of the mean), on ${size} (${split.record.description}).`;
}

function comparison(view: View, split: SplitView, other: RankedModel, role: string): string {
  const rmse = `${rounded(other.rmse, 3)} ${UNIT}`;
  if (split.record.kind === 'in-sample') return `The RMSE of ${role}, ${other.model}, is ${rmse}.`;
  const gain = 100 * (1 - (split.best.rmse ?? 0) / (other.rmse ?? 1));
  const claim = `The RMSE of ${split.best.model} is ${rounded(Math.abs(gain), 1)}% ${gain < 0 ? 'above' : 'below'} that of ${role}, ${other.model} (${rmse}).`;
  const difference = differenceFromBest(view, split, other);
  if (!difference) return `${claim} The test period is too short for a test of this difference.`;
  const { value, low, high, isSignificant } = difference;
  const interval = `95% interval ${rounded(low, 3)} to ${rounded(high, 3)} ${UNIT}`;
  return `${claim} The difference of ${rounded(value, 3)} ${UNIT} is ${isSignificant ? 'significant at 5%' : 'not significant'} (${interval}).`;
}

function comparisons(view: View, split: SplitView): string[] {
  const { bestFormula, classic, leaders } = split;
  const rivals = new Map<RankedModel | undefined, string>([
    [split.ranked.find(({ rank }) => rank > 1), 'the second-best model'],
    [bestFormula, 'the best empirical formula'],
    [classic, classic === bestFormula ? 'the classic formula, which is also the best one' : 'the classic formula'],
  ]);
  return [...rivals].flatMap(([other, role]) =>
    other && other.rank > 1 && leaders.includes(other) ? [comparison(view, split, other, role)] : [],
  );
}

function partialNote({ isPartial, whole, stations }: SplitView): string[] {
  if (!isPartial) return [];
  const [best] = whole.ranked;
  const everywhere = best
    ? `Of the models that ran at all ${whole.stations} stations, the best is ${best.model}, with ${scoreText(best, whole.score)}.`
    : `No model ran at all ${whole.stations} stations.`;
  return [
    `Some models could not run at every station, so this comparison uses the ${stations} stations where all of its models ran. ${everywhere}`,
  ];
}

/** The models that ran at too few stations for the comparison, and beat its winner there. */
function localWinners({ record }: View, { whole, best, ranked }: SplitView): string[] {
  const winners = bestByInstruments(whole, record.models)
    .filter((set) => needsAll(set) && !ranked.some(({ model }) => model === set.model.label))
    .map((set) => {
      const shared = sharedStations(whole, [set.model.label, best.model]);
      const [own, rival] = [set.model.label, best.model].map((model) => rmseAt(whole, model, shared));
      return { ...set, shared, own, rival };
    })
    .filter(({ own, rival }) => own < rival)
    .sort((a, b) => a.own / a.rival - b.own / b.rival);
  return winners
    .slice(0, MOST_LOCAL_WINNERS)
    .map(
      ({ instruments, model, shared, own, rival }) =>
        `Where a station has ${listed(instruments)}, the best model is ${model.label}. At ${shared.length} of the ${whole.stations} stations ` +
        `it has an RMSE of ${rounded(own, 3)} ${UNIT}, against ${rounded(rival, 3)} ${UNIT} for ${best.model}.`,
    );
}

/** Where stations differ in their instruments, or the run compares them. */
function byInstruments({ record }: View, split: Standings): Block[] {
  const sets = bestByInstruments(split, record.models);
  const useful = sets.filter(needsAll);
  if (sets.length < 2 || useful.length === 0 || (split.apart.length === 0 && !record.inputSets)) return [];
  const parts = useful.map(({ instruments, model, rmse, stations }) => {
    const where = stations.length < split.stations ? ` at ${counted(stations.length, 'station')}` : '';
    return `With ${describeInstruments(instruments)}: ${model.label}, RMSE ${rounded(rmse, 3)} ${UNIT}${where}.`;
  });
  const isUntried = !record.inputSets && useful.some(({ hasLearner }) => !hasLearner);
  const lead = `The best model for each set of instruments${isUntried ? ' (learners were not tried with every set)' : ''}:`;
  return [paragraph(lead), { kind: 'list', items: parts }];
}

function stationWins(split: SplitView): string[] {
  const wins = split.whole.stations > 1 ? winsOf(split.byStation()) : [];
  if (wins.length < 2) return [];
  const named = wins.filter(({ model, wins: count }, at) => (at < 3 && count > 0) || model === split.best.model);
  const parts = named.map(
    ({ model, wins: count, meanRank }) => `${model} at ${count} (mean rank ${rounded(meanRank, 1)})`,
  );
  return [
    `The models were also ranked at each of the ${split.whole.stations} stations. The first rank went to ${listed(parts)}.`,
  ];
}

function fewRowsCaution({ record }: View, { best, ranked }: SplitView): string[] {
  if (best.n >= FEW_ROWS || ranked.length < 3) return [];
  return [
    `With only ${counted(best.n, rowNoun(record.experiment.resolution))}, the order of the models is uncertain. The best of ` +
      `${ranked.length} models is partly the best by chance, so expect a larger error on new data.`,
  ];
}

/** A fit to all rows serves the user better than that of one fold. */
function bestFormulaBlocks(view: View, split: SplitView): Block[] {
  const { model } = split.bestFormula ?? {};
  if (model === undefined) return [];
  const whole = view.splits.find(({ record, atStations }) => record.kind === 'in-sample' && atStations.has(model));
  const fitted = split.record.folds.length > 1 && !split.record.acrossStations && whole ? whole : split;
  return [
    ...fittedFormula(view, fitted, model, `The best formula is ${model}`),
    ...uncheckedNote(view.record.models.filter(({ label }) => label === model)).map((text) => paragraph(text)),
  ];
}

function verdict(view: View, split: SplitView): Block[] {
  const cautions = [...splitCaution(split.record), ...fewRowsCaution(view, split), ...(view.record.cautions ?? [])];
  const sentences = [
    ...partialNote(split),
    ...localWinners(view, split),
    ...neighboursRemark(view.record, split),
    ...comparisons(view, split),
    ...stationWins(split),
  ];
  return [
    paragraph(headline(view, split)),
    ...cautions.map(caution),
    ...sentences.map((text) => paragraph(text)),
    ...byInstruments(view, split.whole),
    ...bestFormulaBlocks(view, split),
  ];
}

export function answerSection(view: View): Section {
  const { main, splits, record } = view;
  const others = splits.filter((split) => split !== main).slice(0, 8);
  const failures = new Set(record.problems.filter(({ kind }) => kind === 'failed').map(({ model }) => model));
  const told = new Set(main ? splitCaution(main.record) : []);
  const remarks = [
    ...others.map(({ split, best, score, record: own }) => {
      const news = splitCaution(own).filter((text) => !told.has(text) && told.add(text));
      const winner = `In the split "${split}" (${own.description.replace('in-sample: ', '')}), the best model is ${best.model}, with ${scoreText(best, score)}.`;
      return [winner, ...news].join(' ');
    }),
    ...(failures.size > 0 ? [`Some fits of ${listed([...failures])} failed. "What was left out" says why.`] : []),
    ...(main && record.lostRows.some(({ split, lost, scored }) => split === main.split && lost > 0.1 * scored)
      ? [describeLostRows(record.lostRows, main.split) ?? '']
      : []),
  ];
  const blocks = main ? verdict(view, main) : [paragraph('No model could be scored. "What was left out" says why.')];
  return { id: 'answer', title: 'The answer', blocks: [...blocks, ...remarks.map((text) => paragraph(text))] };
}
