import { listed } from '../../common/wording.js';
import { indexScoresOf } from '../../evaluation/performance-index.js';
import type { Ranking } from '../../evaluation/ranking.js';
import { CLASSIC_SCORES, findScore, loss, rankingScores, type ScoreInfo, scoreIn } from '../../evaluation/scores.js';
import { sum } from '../../numeric/vector.js';
import { type Block, type Column, figure, paragraph, type Section, type TableCell, table } from '../document.js';
import { barChart, dotChart } from '../figures/bars.js';
import { COLOURS, GREY } from '../figures/plot.js';
import { scoreAxis, scoreHeader, UNIT } from '../labels.js';
import type { SplitView, View } from '../view.js';

const FAMILY_COLOURS: ReadonlyMap<string, string> = new Map([
  ['empirical', COLOURS[0]],
  ['learner', COLOURS[1]],
  ['pretrained', COLOURS[2]],
  ['baseline', GREY],
]);
const MOST_CHARTED_SPLITS = 4;
const MOST_NAMED_STATIONS = 4;

export function scoreColumn(score: ScoreInfo, isCompared: boolean = true): Column {
  const gap = (value: number): number => loss(score, value);
  return { header: scoreHeader(score), digits: score.decimals ?? 3, shortfall: isCompared ? gap : undefined };
}

/** A column that says which models use neighbouring stations, where any does. */
export function neighboursColumn({ record, models }: View): { columns: string[]; cells(model: string): TableCell[] } {
  const columns = record.models.some(({ neighbours }) => neighbours) ? ['Uses neighbours'] : [];
  return { columns, cells: (model) => columns.map(() => (models.get(model)?.neighbours ? 'yes' : 'no')) };
}

function rankingTable(
  view: View,
  split: SplitView,
  { ranked, apart, stations }: Ranking,
  id: string,
  tag: string,
): Block[] {
  const fits = view.record.fits.filter((fit) => fit.split === split.split);
  const seconds = (model: string, key: 'fitSeconds' | 'predictSeconds'): number =>
    sum(fits.map((fit) => (fit.model === model ? fit[key] : 0)));
  // A phone shows only the first score without scrolling.
  const scores = [...new Set([split.score, findScore('rmse'), ...rankingScores()])].filter(
    (score) => CLASSIC_SCORES.includes(score) || ranked.some((row) => scoreIn(row, score.id) !== null),
  );
  const neighbours = neighboursColumn(view);
  const which = apart.length > 0 ? ` of the models that ran at all ${stations} stations` : '';
  return table(
    split.id(id),
    `Ranking by ${split.score.name}${which}${tag}: ${split.record.description.replace('in-sample: ', '')}. Errors in ${UNIT}`,
    [
      ...[{ header: 'Rank', digits: 0 }, 'Model', ...neighbours.columns, ...scores.map((name) => scoreColumn(name))],
      ...['Family', ...['Fit (s)', 'Predict (s)'].map((header) => ({ header, digits: 2, isMinor: true }))],
    ],
    ranked.map((row) => [
      ...[row.rank, row.model, ...neighbours.cells(row.model), ...scores.map(({ id }) => scoreIn(row, id))],
      ...[view.models.get(row.model)?.family, seconds(row.model, 'fitSeconds'), seconds(row.model, 'predictSeconds')],
    ]),
  );
}

function rankingTables(view: View, split: SplitView): Block[] {
  return [
    ...(split.isPartial ? rankingTable(view, split, split, 'common-ranking', split.tag) : []),
    ...rankingTable(view, split, split.whole, 'ranking', split.wholeTag),
  ];
}

function indexNote({ main }: View): Block[] {
  if (!main || main.ranked.length < 2) return [];
  const scores = indexScoresOf(main.ranked).map(({ name, direction }) => (direction === 'zero' ? `|${name}|` : name));
  return [
    paragraph(
      `GPI is the global performance index (Despotovic et al. 2015), here made from ${listed(scores)}. Each score is scaled ` +
        'to the range 0 to 1 over the models of the table, and GPI is the sum of how much better than the median a model is. ' +
        'A higher GPI is better. It changes when models are added or removed. The best value of each column is bold.',
    ),
  ];
}

function apartTable(view: View): Block[] {
  const neighbours = neighboursColumn(view);
  const rows = view.splits.flatMap(({ split: name, whole }) =>
    whole.apart.map(({ model, rank, rmse, rival, stations }) => [
      ...[name, model, ...neighbours.cells(model), rank, rmse, rival?.model, rival?.rmse],
      stations.length > MOST_NAMED_STATIONS ? `${stations.length} stations` : `${stations.length}: ${listed(stations)}`,
    ]),
  );
  const rmse = { header: 'RMSE', digits: 3 };
  const columns = [
    ...['Split', 'Model', ...neighbours.columns, { header: 'Rank there', digits: 0 }, rmse],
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

function scoreCharts({ models, marked }: View, split: SplitView): Block[] {
  const familyOf = (model: string): string => models.get(model)?.family ?? '';
  const families = [...new Set(split.leaders.map(({ model }) => familyOf(model)))];
  const colourOf = (family: string): string => FAMILY_COLOURS.get(family) ?? COLOURS[3];
  const keys = families.length > 1 ? families.map((label) => ({ label, colour: colourOf(label) })) : [];
  return [...new Set([...CLASSIC_SCORES, split.score])].flatMap((score) => {
    const bars = split.leaders.flatMap((row) =>
      scoreIn(row, score.id) === null
        ? []
        : [{ label: marked(row.model), value: scoreIn(row, score.id) ?? 0, colour: colourOf(familyOf(row.model)) }],
    );
    if (bars.length === 0) return [];
    // Bars from zero would show no difference between scores near 1.
    const chart = score.direction === 'higher' ? dotChart : barChart;
    const title = `${scoreHeader(score)} of each model${split.tag}`;
    return [figure(split.id(`score-${score.id}`), title, chart(bars, scoreAxis(score), score.decimals ?? 3, keys))];
  });
}

export function rankingSection(view: View): Section {
  return {
    id: 'ranking',
    title: 'Ranking',
    blocks: [
      ...view.splits.flatMap((split) => rankingTables(view, split)),
      ...indexNote(view),
      ...apartTable(view),
      ...sideBySide(view),
    ],
  };
}

export function scoresSection(view: View): Section {
  const isCut = view.splits.some(({ leaders, ranked }) => leaders.length < ranked.length);
  const note =
    'The figures show the leading models, the best formula and the classic formula. The ranking has all models.';
  return {
    id: 'scores',
    title: 'Each score',
    blocks: [
      ...(isCut ? [paragraph(note)] : []),
      ...view.splits.slice(0, MOST_CHARTED_SPLITS).flatMap((split) => scoreCharts(view, split)),
    ],
  };
}
