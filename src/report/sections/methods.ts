import { shellWord } from '../../common/diagnostics/phrase.js';
import { counted, listed } from '../../common/wording.js';
import { RESAMPLES } from '../../evaluation/bootstrap.js';
import type { ScoreInfo } from '../../evaluation/scores.js';
import { SERIES_PROVIDERS } from '../../features/providers.js';
import { variablesIn } from '../../models/inputs.js';
import { type Capability, has } from '../../models/model.js';
import type { ModelRecord, RunRecord } from '../../results/run-record.js';
import { type Content, introduced, paragraph, table } from '../document.js';
import { entryOf, hasKnownInstruments, isLearner, namesOf, providersOf } from '../model-kinds.js';
import { defineInputs, defineSymbols } from '../symbols.js';
import type { View } from '../view.js';
import { describeInputSets, hyperparameterTable, parameterTable, parameterWords, targetOf } from './parameters.js';
import { CITATION, uncheckedNote } from './references.js';

const GEOMETRIES = {
  cooper: 'the declination of Cooper 1969 and a solar constant of 1367 W/m²',
  fao56: 'the equations of FAO-56 (Allen et al. 1998)',
} as const;
/** A model is counted under the first of these that fits it. */
const KINDS: readonly [isOfKind: (model: ModelRecord) => boolean, one: string, several?: string][] = [
  [(model) => has(model, 'formula'), 'empirical formula'],
  [isLearner, 'learner'],
  [(model) => has(model, 'pretrained'), 'pretrained model'],
  [(model) => has(model, 'baseline'), 'baseline'],
  [(model) => !hasKnownInstruments(model), 'file of estimates', 'files of estimates'],
  [() => true, 'other model'],
];
const MOST_CITED = 24;

/** A source that is a description goes on in lower case. One that is a citation starts with a name. */
function described(models: readonly ModelRecord[]): string {
  const texts = models.map(({ label, inputSet, source }) => {
    const what = /\d{4}$/.test(source) ? source : source.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());
    return `${inputSet?.base ?? label} (${what})`;
  });
  return listed([...new Set(texts)], MOST_CITED);
}

function designSentences({ record: { experiment, splits } }: View): string[] {
  return [
    `${splits.length > 1 ? 'The splits were' : 'The split was'}: ${splits.map(({ description }) => description).join('; ')}.`,
    `The extraterrestrial radiation H₀ and the day length N were computed with ${GEOMETRIES[experiment.geometry]}.`,
  ];
}

/** Older results say this only in their experiment. */
function isClipped(record: RunRecord, model: ModelRecord): boolean {
  return model.clip ?? entryOf(record, model)?.clip ?? record.experiment.clip;
}

function clippingSentence(record: RunRecord): string {
  const free = record.models.filter((model) => !isClipped(record, model));
  if (free.length === record.models.length) return 'Estimates were used as the models gave them, without limits.';
  return `Estimates were limited to between 0 and H₀${free.length > 0 ? `, except those of ${listed(namesOf(free), 20)}` : ''}.`;
}

/** The sources of the models that the main text shows. */
function sourcesSentence({ record, main }: View): string {
  const shown = record.models.filter(
    (model) => isLearner(model) || main?.leaders.some((row) => row.model === model.label),
  );
  const cited = shown.filter(({ source }) => source.split('; ').every((part) => CITATION.test(part)));
  const lead = shown.length < record.models.length ? 'The sources of those that are shown here' : 'Their sources';
  return cited.length > 0 ? `${lead} are: ${described(cited)}.` : '';
}

function pretrainingSentence(models: readonly ModelRecord[]): string {
  const pretrained = namesOf(models.filter((model) => has(model, 'pretrained')));
  const partly = namesOf(models.filter((model) => model.pretraining && !has(model, 'pretrained')));
  const data = models.flatMap(({ pretraining = [] }) => pretraining);
  const years = data.flatMap((own) => own.years.flat());
  const from =
    data.length > 0
      ? `stations in years between ${Math.min(...years)} and ${Math.max(...years)} (data: ${[...new Set(data.map(({ provider }) => provider))].join('; ')})`
      : 'a fixed set of stations';
  const [isOne, names] = [pretrained.length === 1, listed(pretrained, 20)];
  return [
    pretrained.length > 0
      ? `The pretrained ${isOne ? `model ${names} was` : `models ${names} were`} trained beforehand on ${from}, and not fitted in this run.`
      : '',
    partly.length > 0
      ? `${listed(partly)} started from ${pretrained.length > 0 ? 'such a model' : `a model that was trained beforehand on ${from}`}.`
      : '',
  ]
    .filter(Boolean)
    .join(' ');
}

function modelSentences(view: View): string[] {
  const { models, splits } = view.record;
  const having = (capability: Capability): ModelRecord[] => models.filter((model) => has(model, capability));
  const kinds = KINDS.flatMap((kind) => {
    const count = namesOf(models.filter((model) => KINDS.find(([isOfKind]) => isOfKind(model)) === kind)).length;
    return count > 0 ? [counted(count, kind[1], kind[2])] : [];
  });
  const isPooled = splits.every(({ acrossStations }) => acrossStations);
  const scopes = models
    .filter((model) => model.fitted && hasKnownInstruments(model))
    .map(({ scope }) => (isPooled || scope === 'pooled' ? 'to all stations together' : 'at each station'));
  const [own, baselines] = [having('unpublished').filter(isLearner), having('baseline')];
  const users = [
    ...providersOf(models).map(
      (provider) => [provider, models.filter((model) => providersOf([model]).includes(provider))] as const,
    ),
    ...SERIES_PROVIDERS.map(
      (provider) =>
        [provider, having('site-adaptation').filter(({ measures }) => measures.includes(provider.id))] as const,
    ),
  ];
  return [
    `The comparison covers ${listed(kinds)}.`,
    sourcesSentence(view),
    own.length > 0
      ? `Among the learners, ${described(own)} ${namesOf(own).length > 1 ? 'are' : 'is'} heliobench's own.`
      : '',
    baselines.length > 0
      ? `${baselines.length > 1 ? 'The baselines are' : 'The baseline is'} ${described(baselines)}.`
      : '',
    pretrainingSentence(models),
    scopes.length > 0 ? `Models were fitted ${[...new Set(scopes)].join(' or ')}.` : '',
    !isPooled && scopes.includes('at each station') && splits.some(({ acrossStations }) => acrossStations)
      ? 'Where a split tests on other stations, every model was fitted to the training stations together.'
      : '',
    having('formula').some(({ fitted }) => fitted)
      ? 'Formulas were fitted by least squares, on the clearness index K = H/H₀ or on the radiation H.'
      : '',
    ...users.map(([provider, some]) =>
      some.length > 0 ? provider.methods({ names: listed(namesOf(some), 20), described: described(some) }) : '',
    ),
    clippingSentence(view.record),
  ];
}

/** Which program and settings, or which file, made a result. */
function originSentences({ record: { models, fits } }: View): string[] {
  const sentences = models.map((model) => {
    const { command, file, sha256 } = model.origin ?? {};
    const [name, hash] = [namesOf([model])[0], sha256 ? ` (SHA-256 ${sha256.slice(0, 16)}…)` : ''];
    if (file !== undefined)
      return `The estimates of ${name} were read from ${file}${hash}; their training was not checked.`;
    const versions = fits.find((fit) => fit.model === model.label && typeof fit.details?.versions === 'string')?.details
      ?.versions;
    const settings = parameterWords(model.givenParams);
    return command
      ? `${name} is the program "${command.map(shellWord).join(' ')}"${hash}${versions ? `, with ${versions}` : ''}${settings && `, and the settings ${settings}`}. It was given no radiation of the test rows.`
      : '';
  });
  return [...new Set(sentences)];
}

function learnerSentences({ record, stations }: View): string[] {
  const learners = record.models.filter(isLearner);
  const [untuned, retargeted] = [
    learners.filter(({ tuning }) => tuning === 'off'),
    learners.filter(({ defaultTarget }) => defaultTarget),
  ];
  const targets = [
    ...new Set(
      retargeted.map((model) => `${targetOf(model)}, not ${targetOf({ ...model, target: model.defaultTarget })}`),
    ),
  ];
  const repeated = namesOf(record.models.filter((model) => has(model, 'random')));
  const { repeats = 1 } = record.experiment;
  return [
    learners.some((model) => has(model, 'learner') && !model.origin)
      ? `Inputs were standardised on the training rows${learners.some(({ origin }) => origin) ? ', except those of programs' : ''}.`
      : '',
    record.fits.some(({ search }) => search)
      ? 'Hyperparameters were tuned by cross-validation within the training rows.'
      : '',
    untuned.length > 0
      ? `Tuning was off for ${listed(namesOf(untuned), 20)}, because parameters were given. Those that were not given kept their default values.`
      : '',
    retargeted.length > 0
      ? `Because the inputs of ${listed(namesOf(retargeted), 20)} were given, the target was ${listed(targets)}.`
      : '',
    stations.length > 1 && learners.some((model) => model.scope === 'station' && !entryOf(record, model)?.inputs)
      ? 'A learner that chooses its own inputs left out, at each station, those that were missing there too often.'
      : '',
    repeats > 1 && repeated.length > 0
      ? `${listed(repeated, 20)} ran with ${repeats} seeds. The scores are means over the seeds; figures of single rows, and errors by season and sky, are of the first seed.`
      : '',
  ];
}

/** Such as `the mean bias error (MBE) and the Nash-Sutcliffe efficiency (NSE; Nash & Sutcliffe 1970)`. */
export function defineScores(scores: readonly ScoreInfo[]): string {
  const texts = scores.map(({ name, description, source }) =>
    description ? `the ${description} (${[name, source ?? []].flat().join('; ')})` : name,
  );
  return listed(texts, Infinity);
}

function scoreSentences({ record: { versions, experiment }, scores, main, repeats }: View): string[] {
  const runtime = /^\d/.test(versions.node) ? `Node.js ${versions.node}` : versions.node;
  const tested =
    main?.differenceFromBest(main.leaders[1]?.model) ?? main?.matchups.map((own) => own.difference()).find(Boolean);
  return [
    'At each station, all models were scored on the same rows. An error is the estimated value minus the measured value.',
    `The ${scores.length > 1 ? 'scores are' : 'score is'} ${defineScores(scores)}.`,
    tested
      ? `A difference in RMSE has a 95% interval from a paired block bootstrap with ${counted(RESAMPLES, 'resample')} and Student's t. Errors that are close in time are correlated, so blocks of ${tested.block} were drawn, the same for both models and for all stations.`
      : '',
    tested && repeats.length > 0
      ? 'The standard error of the mean over the seeds was added to that of the bootstrap.'
      : '',
    tested ? 'A difference is significant at 5% where its interval does not include zero.' : '',
    `The computations were made with heliobench ${versions.heliobench} (${runtime}), with the seed ${experiment.seed}.`,
  ];
}

export function methodsContent(view: View): Content {
  const paragraphs = [
    [designSentences],
    [modelSentences],
    [originSentences],
    [learnerSentences],
    [(): string[] => [describeInputSets(view.record.models)]],
    [scoreSentences],
  ];
  const texts = paragraphs.map((parts) =>
    parts
      .flatMap((sentences) => sentences(view))
      .filter(Boolean)
      .join(' '),
  );
  return { main: texts.filter(Boolean).map((text) => paragraph(text)) };
}

export function modelsContent(view: View): Content {
  const { models } = view.record;
  const formulas = models.flatMap(({ formula }) => formula ?? []);
  const inputs = models.filter(isLearner).flatMap((model) => model.inputs);
  const rows = models.map(({ label, source, formula, inputs: own }) => [
    label,
    source,
    formula ? { formula } : own.join(', '),
  ]);
  const [learners, definitions] = [hyperparameterTable(view), defineInputs(variablesIn(inputs), inputs)];
  return {
    main: [
      ...introduced(
        'Each learner estimates its target, the radiation or the clearness index K, from its inputs.',
        learners,
      ),
      ...(definitions && learners.length > 0 ? [paragraph(definitions)] : []),
    ],
    more: [
      ...table('models', 'The models', ['Model', 'Source', 'Formula or inputs'], rows),
      ...(formulas.length > 0 ? [paragraph(`${defineSymbols(formulas)} The letters a to i are coefficients.`)] : []),
      ...uncheckedNote(models).map((text) => paragraph(text)),
      ...parameterTable(view),
    ],
  };
}
