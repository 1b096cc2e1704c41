import { listed } from '../../common/wording.js';
import { indexScoresOf } from '../../evaluation/performance-index.js';
import { ALL, pooledRmse, type RankedModel, type Ranking } from '../../evaluation/ranking.js';
import { groupRepeats, spreadOverRepeats } from '../../evaluation/repeats.js';
import {
  CLASSIC_SCORES,
  findScore,
  loss,
  PERFORMANCE_INDEX,
  rankingScores,
  type ScoreInfo,
  scoreIn,
} from '../../evaluation/scores.js';
import { deviation, sum } from '../../numeric/vector.js';
import {
  type Block,
  type Column,
  type Content,
  figure,
  introduced,
  numbers,
  paragraph,
  type Table,
  type TableCell,
  table,
} from '../document.js';
import { barChart, dotChart } from '../figures/bars.js';
import { scoreAxis, scoreHeader, UNIT } from '../labels.js';
import { hasKnownInstruments, instrumentsOf, providersOf, seenStations } from '../model-kinds.js';
import { repeatedRmses, sharedStations } from '../standings.js';
import type { SplitView, View } from '../view.js';
import { defineScores } from './methods.js';
import { describeInputSets } from './parameters.js';

/** The main text shows a longer ranking only for the leaders. */
const MOST_SHOWN_ROWS = 20;
const MOST_CHARTED_SPLITS = 4;
const MOST_NAMED_STATIONS = 4;

export function scoreColumn(score: ScoreInfo, isCompared: boolean = true): Column {
  const gap = (value: number): number => loss(score, value);
  return { header: scoreHeader(score), digits: score.decimals ?? 3, shortfall: isCompared ? gap : undefined };
}

/** For each feature provider that any model uses, a column that says which models do. */
export function providerColumns({ record: { models } }: View): {
  columns: string[];
  cells(model: string): TableCell[];
} {
  const providers = providersOf(models);
  const cells = (model: string): TableCell[] => {
    const own = providersOf(models.filter(({ label }) => label === model));
    return providers.map((provider) => (own.includes(provider) ? 'yes' : 'no'));
  };
  return { columns: providers.map(({ id }) => `Uses ${id}`), cells };
}

/** The models of the tables in the main text. */
export function shownRows({ ranked, leaders }: SplitView): readonly RankedModel[] {
  return ranked.length > MOST_SHOWN_ROWS ? leaders : ranked;
}

/** The scores of the models that have seen test rows, with no rank. One that is missing at some stations has only its RMSE. */
function unrankedRows({ unranked }: SplitView): { model: string; n: number }[] {
  return [...new Set(unranked.map(({ model }) => model))].map((model) => {
    const own = unranked.filter((row) => row.model === model);
    return own.find(({ station }) => station === ALL) ?? { model, ...pooledRmse(own) };
  });
}

function unrankedTable(view: View, split: SplitView): Table[] {
  const scores = view.scores.filter((score) => score !== PERFORMANCE_INDEX);
  const rows = unrankedRows(split).map((row) => {
    const seen = view.record.models.flatMap((model) =>
      model.label === row.model ? seenStations(model, split.split) : [],
    );
    return [row.model, row.n, ...scores.map(({ id }) => scoreIn(row, id)), listed(seen, MOST_NAMED_STATIONS)];
  });
  const columns = [
    'Model',
    ...numbers(0, 'n'),
    ...scores.map((score) => scoreColumn(score, false)),
    'Test stations in its pretraining',
  ];
  return table(
    split.id('pretrained-apart'),
    `Models that were pretrained on test rows, and are not ranked${split.wholeTag}. Errors in ${UNIT}`,
    columns,
    rows,
  );
}

function leadersTable(view: View, split: SplitView): Table[] {
  const { scores, models } = view;
  const [rows, stations] = [shownRows(split), sharedStations(split, [split.best.model])];
  const spreads = rows.map(({ model }) => {
    const rmses = Float64Array.from(repeatedRmses(view, split.split, model, stations));
    return deviation(rmses) * Math.sqrt(rmses.length / (rmses.length - 1));
  });
  const isRepeated = spreads.some(Number.isFinite);
  const needs = (label: string): string => {
    const model = models.get(label);
    return model && hasKnownInstruments(model) ? instrumentsOf(model).join(', ') || 'none' : 'not known';
  };
  const cells = (row: { model: string }): TableCell[] => [row.model, ...scores.map(({ id }) => scoreIn(row, id))];
  const apart = split.isPartial ? [] : unrankedRows(split).filter(({ n }) => n === split.best.n);
  const note = [
    rows.length > 1 ? 'The best value of each score is bold.' : '',
    rows.length < split.ranked.length
      ? `These are ${rows.length} of the ${split.ranked.length} ranked models: the best ones, the best of each set of instruments, and the classic formula.`
      : '',
    isRepeated
      ? `A model that uses random numbers has the mean of each score over its ${view.record.experiment.repeats} seeds, and the standard deviation (SD) of its RMSE.`
      : '',
    isRepeated && split.isPartial ? 'On these shared stations, only RMSE and rRMSE are such means.' : '',
    view.record.inputSets ? 'A name in brackets is a set of inputs. The methods give its real inputs and target.' : '',
    apart.length > 0
      ? 'A model without a rank was pretrained on data that includes test rows, so its scores are no fair test.'
      : '',
  ];
  return table(
    'leading-models',
    `The models, ranked by ${split.score.name}${split.tag}. Errors in ${UNIT}`,
    [
      ...numbers(0, 'Rank'),
      'Model',
      ...scores.map((score) => scoreColumn(score)),
      ...(isRepeated ? numbers(3, 'SD of RMSE') : []),
      'Instruments',
    ],
    [
      ...rows.map((row, at) => [row.rank, ...cells(row), ...(isRepeated ? [spreads[at]] : []), needs(row.model)]),
      ...apart.map((row) => [undefined, ...cells(row), ...(isRepeated ? [undefined] : []), needs(row.model)]),
    ],
    { note: note.filter(Boolean).join(' ') || undefined, comparedRows: rows.length },
  );
}

function repeatsTable({ repeats, scores, metrics }: View): Table[] {
  const repeatsOf = groupRepeats(repeats);
  const shown = scores.filter((score) => score !== PERFORMANCE_INDEX);
  const rows = metrics
    .filter((row) => row.station === ALL && repeatsOf(row).length > 1)
    .map((row) => [
      ...[row.model, row.split, repeatsOf(row).length],
      ...shown.flatMap(({ id }) => [scoreIn(row, id), spreadOverRepeats(repeatsOf(row), id)]),
    ]);
  const columns = shown.flatMap((score) =>
    numbers(score.decimals ?? 3, `Mean ${scoreHeader(score)}`, `SD of ${score.name}`),
  );
  return table(
    'repeats',
    `Mean and standard deviation (SD) of the scores over the seeds. Errors in ${UNIT}`,
    ['Model', 'Split', ...numbers(0, 'Seeds'), ...columns],
    rows,
  );
}

/** Those that the ranking has, the one that ranks first: a phone shows only that one without scrolling. */
function storedScores({ record }: View, first: ScoreInfo, { ranked }: Ranking): ScoreInfo[] {
  return [...new Set([first, findScore('rmse'), ...rankingScores(record.scores)])].filter(
    (score) => CLASSIC_SCORES.includes(score) || ranked.some((row) => scoreIn(row, score.id) !== null),
  );
}

function rankingTable(view: View, split: SplitView, ranking: Ranking, id: string, tag: string): Table[] {
  const fits = view.record.fits.filter((fit) => fit.split === split.split);
  const seconds = (model: string, key: 'fitSeconds' | 'predictSeconds'): number =>
    sum(fits.map((fit) => (fit.model === model ? fit[key] : 0)));
  const scores = storedScores(view, split.score, ranking);
  const { ranked, apart, stations } = ranking;
  const providers = providerColumns(view);
  const which = apart.length > 0 ? ` of the models that ran at all ${stations} stations` : '';
  return table(
    split.id(id),
    `Ranking by ${split.score.name}${which}${tag}: ${split.record.description.replace('in-sample: ', '')}. Errors in ${UNIT}`,
    [
      ...[{ header: 'Rank', digits: 0 }, 'Model', ...providers.columns, ...scores.map((name) => scoreColumn(name))],
      ...['Family', ...['Fit (s)', 'Predict (s)'].map((header) => ({ header, digits: 2, isMinor: true }))],
    ],
    ranked.map((row) => [
      ...[row.rank, row.model, ...providers.cells(row.model), ...scores.map(({ id }) => scoreIn(row, id))],
      ...[view.models.get(row.model)?.family, seconds(row.model, 'fitSeconds'), seconds(row.model, 'predictSeconds')],
    ]),
    { note: describeInputSets(view.record.models) || undefined },
  );
}

function rankingTables(view: View, split: SplitView): Table[] {
  return [
    ...(split.isPartial ? rankingTable(view, split, split, 'common-ranking', split.tag) : []),
    ...rankingTable(view, split, split.whole, 'ranking', split.wholeTag),
    ...unrankedTable(view, split),
  ];
}

function indexNote({ main }: View): Block[] {
  if (!main || main.ranked.length < 2) return [];
  const scores = indexScoresOf(main.ranked).map(({ name, direction }) => (direction === 'zero' ? `|${name}|` : name));
  return [
    paragraph(
      `GPI is the global performance index (Despotovic et al. 2015), here made from ${listed(scores)}. Each score is scaled ` +
        'to the range 0 to 1 over the models of the table, and GPI is the sum of how much better than the median a model is. ' +
        'A higher GPI is better. It changes when models are added or removed.',
    ),
  ];
}

function apartTable(view: View): Block[] {
  const providers = providerColumns(view);
  const rows = view.splits.flatMap(({ split: name, whole }) =>
    whole.apart.map(({ model, rank, rmse, rival, stations }) => [
      ...[name, model, ...providers.cells(model), rank, rmse, rival?.model, rival?.rmse],
      stations.length > MOST_NAMED_STATIONS ? `${stations.length} stations` : `${stations.length}: ${listed(stations)}`,
    ]),
  );
  const rmse = { header: 'RMSE', digits: 3 };
  const columns = [
    ...['Split', 'Model', ...providers.columns, { header: 'Rank there', digits: 0 }, rmse],
    ...['Best there of those that ran everywhere', { ...rmse, header: 'Its RMSE' }, 'Stations'],
  ];
  return table(
    'ranked-apart',
    `Models that are missing at some stations. Each is ranked against the others by RMSE (${UNIT}) at its own stations`,
    columns,
    rows,
  );
}

function sideBySide({ splits, models }: View): Block[] {
  const columns = splits.map((split) => ({ ...scoreColumn(findScore('rmse')), header: split.tag.slice(2, -1) }));
  const rows = [...models.keys()].map((model) => [
    model,
    ...splits.map(({ ranked }) => ranked.find((row) => row.model === model)?.rmse),
  ]);
  return splits.length > 1 ? table('splits', `RMSE in each split (${UNIT})`, ['Model', ...columns], rows) : [];
}

function scoreCharts(view: View, split: SplitView): Block[] {
  return [...new Set([...CLASSIC_SCORES, split.score])].flatMap((score) => {
    const bars = split.leaders.flatMap((row) => {
      const value = scoreIn(row, score.id);
      return value === null ? [] : [{ ...view.keyOf(row.model), value }];
    });
    if (bars.length === 0) return [];
    // Bars from zero would show no difference between scores near 1.
    const chart = score.direction === 'higher' ? dotChart : barChart;
    const title = `${scoreHeader(score)} of each model${split.tag}`;
    return [figure(split.id(`score-${score.id}`), title, chart(bars, scoreAxis(score), score.decimals ?? 3))];
  });
}

export function rankingContent(view: View): Content {
  const { main, splits, scores } = view;
  if (!main) return {};
  const further = storedScores(view, main.score, main).filter(
    (score) => !scores.includes(score) && score !== PERFORMANCE_INDEX,
  );
  const hasIndex = scores.includes(PERFORMANCE_INDEX);
  const text = `The ranking is of all ${main.stations > 1 ? 'stations and ' : ''}test rows together. Models that use different instruments are not compared like for like in it.`;
  return {
    main: [...introduced(text, leadersTable(view, main)), ...(hasIndex ? indexNote(view) : [])],
    more: [
      ...splits.flatMap((split) => rankingTables(view, split)),
      ...(further.length > 0 ? [paragraph(`The further scores are ${defineScores(further)}.`)] : []),
      ...(hasIndex ? [] : indexNote(view)),
      ...[...repeatsTable(view), ...apartTable(view), ...sideBySide(view)],
    ],
  };
}

export function scoresContent(view: View): Content {
  return { more: view.splits.slice(0, MOST_CHARTED_SPLITS).flatMap((split) => scoreCharts(view, split)) };
}
