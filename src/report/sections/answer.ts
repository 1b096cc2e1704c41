import { counted, listed, rounded } from '../../common/wording.js';
import type { RankedModel } from '../../evaluation/ranking.js';
import { scoreIn } from '../../evaluation/scores.js';
import { has } from '../../models/model.js';
import { type Block, type Content, caution, paragraph } from '../document.js';
import { rowNoun, scoreText, UNIT } from '../labels.js';
import { hasKnownInstruments, instrumentsOf, providersOf } from '../model-kinds.js';
import { closenessWarnings, providerRemarks, splitCaution } from '../remarks.js';
import { type BestForInstruments, bestByInstruments, rmseAt, sharedStations } from '../standings.js';
import type { SplitView, View } from '../view.js';
import { fittedFormula, fittedSplit } from './coefficients.js';
import { likeForLikeBlocks, testSentence } from './like-for-like.js';
import { uncheckedNote } from './references.js';

const [MOST_LOCAL_WINNERS, MOST_OTHER_SPLITS] = [4, 8];
/** With fewer test rows, the order of the models is largely chance. */
const FEW_ROWS = 30;

/** Where the best model needs only some of a set's instruments, a smaller set says the same. */
function needsAll({ instruments, model }: BestForInstruments): boolean {
  return instruments.length > 0 && instruments.length === instrumentsOf(model).length;
}

function headline({ record }: View, split: SplitView): string {
  const { best, ranked, rankedBy, apart } = split;
  const tied = ranked.filter(({ rank }) => rank === 1).map(({ model }) => model);
  const everywhere = apart.length > 0 ? ' that ran at every station' : '';
  const of = split.isPartial ? `${split.stations} of ` : '';
  const by = rankedBy === 'rmse' ? '' : `, ranked by ${split.score.name},`;
  const providers = providersOf(record.models.filter(({ label }) => label === best.model)).map(({ noun }) => noun);
  const helped = providers.length > 0 ? `, which uses ${listed(providers)}` : '';
  const winner = tied.length > 1 ? `are ${listed(tied)}, tied` : `is ${best.model}${helped},`;
  const lead =
    ranked.length === 1
      ? `${best.model}${apart.length > 0 ? `, the only model${everywhere},` : ''} has`
      : `The best of ${ranked.length} models${everywhere}${by} ${winner} with`;
  const score = rankedBy === 'rmse' || scoreIn(best, rankedBy) === null ? '' : ` ${scoreText(best, split.score)} and`;
  const size = `${counted(best.n, rowNoun(record.experiment.resolution))} at ${of}${counted(split.whole.stations, 'station')}`;
  return `${lead}${score} an RMSE of ${rounded(best.rmse, 3)} ${UNIT} (${rounded(best.rrmse, 1)}% of the mean), on ${size} (${split.record.description}).`;
}

function comparison(split: SplitView, other: RankedModel, role: string): string {
  const rmse = `${rounded(other.rmse, 3)} ${UNIT}`;
  if (split.record.kind === 'in-sample') return `The RMSE of ${role}, ${other.model}, is ${rmse}.`;
  const gain = 100 * (1 - (split.best.rmse ?? 0) / (other.rmse ?? 1));
  const claim = `The RMSE of ${split.best.model} is ${rounded(Math.abs(gain), 1)}% ${gain < 0 ? 'above' : 'below'} that of ${role}, ${other.model} (${rmse}).`;
  return claim + testSentence(split, split.differenceFromBest(other.model));
}

/** With the next model and the classic formula, where they use the instruments of the best. Other gaps would mostly be those of the instruments. */
function comparisons({ record }: View, split: SplitView): string[] {
  const { best, classic, leaders, matchups } = split;
  const needsOf = ({ model }: RankedModel): string | undefined => {
    const own = record.models.find(({ label }) => label === model);
    return own && hasKnownInstruments(own) ? JSON.stringify(instrumentsOf(own)) : undefined;
  };
  const isTold = ({ model }: RankedModel): boolean =>
    matchups.some(({ formula, learner }) =>
      [model, best.model].every((label) => label === formula?.model.label || label === learner?.model.label),
    );
  const isComparable = (other: RankedModel): boolean =>
    [needsOf(other), needsOf(best)].includes(undefined) || needsOf(other) === needsOf(best);
  const rivals = new Map([
    [split.ranked.find(({ rank }) => rank > 1), 'the second-best model'],
    [classic, 'the classic formula'],
  ]);
  return [...rivals].flatMap(([other, role]) =>
    other && other.rank > 1 && leaders.includes(other) && isComparable(other) && !isTold(other)
      ? [comparison(split, other, role)]
      : [],
  );
}

function unrankedNote({ unranked }: SplitView): string[] {
  const names = [...new Set(unranked.map(({ model }) => model))];
  const [isOne, all] = [names.length === 1, listed(names, 4)];
  return names.length > 0
    ? [
        `${all} ${isOne ? 'is' : 'are'} shown apart from the ranking, because ${isOne ? 'it was' : 'they were'} pretrained on data that includes test rows.`,
      ]
    : [];
}

function outsideCautions({ record, metrics }: View): string[] {
  const names = record.models.filter((model) => !hasKnownInstruments(model)).map(({ label }) => label);
  const unchecked = `The estimates of ${listed(names, 20)} were made elsewhere and read from a file. We could not check how they were trained, or on which rows and inputs.`;
  return names.length > 0 ? [unchecked, ...closenessWarnings(record, metrics).map(({ message }) => message)] : [];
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

function fewRowsCaution({ record }: View, { best, ranked }: SplitView): string[] {
  if (best.n >= FEW_ROWS || ranked.length < 3) return [];
  return [
    `With only ${counted(best.n, rowNoun(record.experiment.resolution))}, the order of the models is uncertain. The best of ` +
      `${ranked.length} models is partly the best by chance, so expect a larger error on new data.`,
  ];
}

function bestFormulaBlocks(view: View, split: SplitView): Block[] {
  const { model } = split.bestFormula ?? {};
  if (model === undefined) return [];
  return [
    ...fittedFormula(view, fittedSplit(view, split, model), model, `The best formula is ${model}`),
    ...uncheckedNote(view.record.models.filter(({ label }) => label === model)).map((text) => paragraph(text)),
  ];
}

function verdict(view: View, split: SplitView): Block[] {
  const cautions = [
    ...splitCaution(split.record),
    ...fewRowsCaution(view, split),
    // Where a model is shown apart, its cautions are not about the answer, and stand among the limits.
    ...(split.unranked.length === 0 ? (view.record.cautions ?? []) : []),

    ...outsideCautions(view),
  ];
  const sentences = [...partialNote(split), ...localWinners(view, split), ...providerRemarks(view.record, split)];
  return [
    paragraph(headline(view, split)),
    ...cautions.map(caution),
    ...sentences.map((text) => paragraph(text)),
    ...likeForLikeBlocks(view, split),
    ...[...comparisons(view, split), ...unrankedNote(split)].map((text) => paragraph(text)),
    ...(view.record.models.some((model) => model.label === split.best.model && has(model, 'finds-formula'))
      ? fittedFormula(view, split, split.best.model, `The formula that ${split.best.model} found`)
      : []),
    ...bestFormulaBlocks(view, split),
  ];
}

export function answerContent(view: View): Content {
  const { main, splits, record } = view;
  const others = splits.filter((split) => split !== main).slice(0, MOST_OTHER_SPLITS);
  const failures = new Set(record.problems.filter(({ kind }) => kind === 'failed').map(({ model }) => model));
  const told = new Set(main ? splitCaution(main.record) : []);
  const remarks = [
    ...others.map(({ split, best, score, record: own }) => {
      const news = splitCaution(own).filter((text) => !told.has(text) && told.add(text));
      const winner = `In the split "${split}" (${own.description.replace('in-sample: ', '')}), the best model is ${best.model}, with ${scoreText(best, score)}.`;
      return [winner, ...news].join(' ');
    }),
    ...(view.hiddenModels > 0
      ? [
          `This report shows ${record.models.length} of the ${record.models.length + view.hiddenModels} models of the run.`,
        ]
      : []),
    ...(failures.size > 0
      ? [`Some fits of ${listed([...failures])} failed. The notes on what was left out say why.`]
      : []),
  ];
  const blocks = main
    ? verdict(view, main)
    : [paragraph('No model could be scored. The notes on what was left out say why.')];
  return { main: [...blocks, ...remarks.map((text) => paragraph(text))] };
}
