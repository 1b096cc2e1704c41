import { say, use, worded } from '../../common/diagnostics/phrase.js';
import { counted, listed, rounded } from '../../common/wording.js';
import type { Difference } from '../../evaluation/bootstrap.js';
import {
  type Block,
  columnsOf,
  type Figure,
  figure,
  introduced,
  numbers,
  paragraph,
  type Table,
  table,
} from '../document.js';
import { pairChart } from '../figures/pairs.js';
import { UNIT } from '../labels.js';
import type { Contender } from '../like-for-like.js';
import { instrumentsOf, isLearner } from '../model-kinds.js';
import { describeInstruments } from '../standings.js';
import type { SplitView, TestedMatchup, View } from '../view.js';
import { describeInputSets } from './parameters.js';

const MOST_SPLITS = 3;
const MOST_SENTENCES = 4;

type Paired = TestedMatchup & { readonly formula: Contender; readonly learner: Contender };

const isPaired = (matchup: TestedMatchup): matchup is Paired => !!matchup.formula && !!matchup.learner;
const isUnequal = (matchup: TestedMatchup): boolean => isPaired(matchup) && !matchup.isEqual;
const signed = (value: number, decimals: number): string => rounded(value, decimals).replace('-', '−');
const change = ({ formula, learner }: Paired): number => 100 * (learner.rmse / formula.rmse - 1);

/** Ends a comparison of two models: what the test of their difference says. */
export function testSentence({ record }: SplitView, difference: Difference | undefined): string {
  if (record.kind === 'in-sample') return '';
  if (!difference) return ' The test period is too short for a test of this difference.';
  const [low, high] = difference.value < 0 ? [-difference.high, -difference.low] : [difference.low, difference.high];
  const verdict = difference.isSignificant ? 'significant at 5%' : 'not significant';
  return ` The difference of ${rounded(Math.abs(difference.value), 3)} ${UNIT} is ${verdict} (95% interval ${signed(low, 3)} to ${signed(high, 3)} ${UNIT}).`;
}

function sentence(split: SplitView, pair: Paired): string {
  const { instruments, formula, learner, stations, isEqual } = pair;
  const where =
    stations.length < split.whole.stations ? `, at ${stations.length} of the ${split.whole.stations} stations` : '';
  const gap = `${rounded(Math.abs(change(pair)), 1)}% ${change(pair) < 0 ? 'below' : 'above'} that of`;
  const against = split.record.kind === 'in-sample' ? `against ${rounded(formula.rmse, 3)} for` : `which is ${gap}`;
  const rmse = split.record.kind === 'in-sample' ? '' : ` (${rounded(formula.rmse, 3)})`;
  const unequal = isEqual
    ? ''
    : ` This is not like for like: the formula uses ${describeInstruments(instrumentsOf(formula.model))}.`;
  return (
    `With ${describeInstruments(instruments)}${where}, the best learner, ${learner.model.label}, has an RMSE of ${rounded(learner.rmse, 3)} ${UNIT}, ` +
    `${against} the best formula, ${formula.model.label}${rmse}.${unequal}${testSentence(split, pair.difference())}`
  );
}

function matchupTable(view: View, main: SplitView): Table[] {
  const others = view.splits
    .filter((split) => split !== main && split.record.kind !== 'in-sample')
    .slice(0, MOST_SPLITS - 1);
  const rows = [main, ...others].flatMap((split) =>
    split.matchups.filter((own) => split === main || isPaired(own)).map((own) => ({ split, own })),
  );
  const hasSplits = rows.some(({ split }) => split !== main);
  const isUneven = rows.some(({ split, own }) => own.stations.length < split.whole.stations);
  const [hasPairs, isTested] = [rows.some(({ own }) => isPaired(own)), rows.some(({ own }) => own.difference())];
  const kinds = (['formula', 'learner'] as const).filter((kind) => rows.some(({ own }) => own[kind]));
  const columns = [
    ...['Instruments', ...(hasSplits ? ['Split'] : []), ...(isUneven ? numbers(0, 'Stations') : [])],
    ...kinds.flatMap((kind) => [`Best ${kind}`, ...numbers(3, `RMSE of the ${kind}`)]),
    ...(hasPairs
      ? [
          ...numbers(3, 'Difference', ...(isTested ? ['95% from', '95% to'] : [])),
          ...numbers(1, 'Difference (%)'),
          'Like for like',
        ]
      : []),
  ];
  const cells = rows.map(({ split, own }) => [
    ...[
      describeInstruments(own.instruments),
      ...(hasSplits ? [split.split] : []),
      ...(isUneven ? [own.stations.length] : []),
    ],
    ...kinds.flatMap((kind) => [own[kind]?.model.label ?? 'not tried', own[kind]?.rmse]),
    ...(isPaired(own)
      ? [
          own.learner.rmse - own.formula.rmse,
          ...(isTested ? [own.difference()?.low, own.difference()?.high] : []),
          change(own),
          own.isEqual ? 'yes' : 'no',
        ]
      : []),
  ]);
  const note = [
    hasPairs ? 'The difference is the RMSE of the learner minus that of the formula.' : '',
    rows.some(({ own }) => isUnequal(own))
      ? '* Not like for like: the formula uses fewer instruments than the learner.'
      : '',
    describeInputSets(rows.flatMap(({ own }) => own.learner?.model ?? [])),
  ];
  const title = `The best ${kinds.join(' and the best ')} for each set of instruments${hasSplits ? '' : main.wholeTag}. Errors in ${UNIT}`;
  // A reader is shown the interval in the cell of its difference, and a mark in place of the last column.
  const start = columns.length - (hasPairs ? (isTested ? 5 : 3) : 0);
  const brief = columnsOf(columns.slice(0, start)).map((column) =>
    column.header.startsWith('RMSE') ? { ...column, header: 'RMSE' } : column,
  );
  const briefCells = rows.map(({ own }, at) => {
    const interval = own.difference();
    const within = interval ? ` (${signed(interval.low, 3)},\u00a0${signed(interval.high, 3)})` : '';
    const difference = isPaired(own) ? [signed(own.learner.rmse - own.formula.rmse, 3) + within, change(own)] : [];
    return [`${cells[at][0]}${isUnequal(own) ? '\u00a0*' : ''}`, ...cells[at].slice(1, start), ...difference];
  });
  const last = hasPairs ? [`Difference${isTested ? ' (95% interval)' : ''}`, ...numbers(1, 'In %')] : [];
  return table('like-for-like', title, [...brief, ...last], briefCells, {
    full: { columns: columnsOf(columns), rows: cells },
    note: note.filter(Boolean).join(' ') || undefined,
  });
}

function matchupFigure({ keyOf }: View, { matchups, whole, wholeTag }: SplitView): Figure {
  const pairs = matchups.map((own) => {
    const { low, high } = own.difference() ?? {};
    const where = own.stations.length < whole.stations ? `, ${counted(own.stations.length, 'station')}` : '';
    return {
      title: `${describeInstruments(own.instruments).replace(/^./, (first) => first.toUpperCase())}${where}${isUnequal(own) ? ' *' : ''}`,
      bars: (['formula', 'learner'] as const).flatMap((kind) =>
        own[kind] ? { kind, value: own[kind].rmse, ...keyOf(own[kind].model.label) } : [],
      ),
      difference: isPaired(own) ? { value: own.learner.rmse - own.formula.rmse, low, high } : undefined,
    };
  });
  const kinds = [...new Set(pairs.flatMap(({ bars }) => bars.map(({ kind }) => kind)))].sort();
  const title = [
    `RMSE of the best ${kinds.join(' and the best ')} for each set of instruments${wholeTag}`,
    ...(matchups.some(isPaired)
      ? [`At the right is their difference${matchups.some((own) => own.difference()) ? ', with its 95% interval' : ''}`]
      : []),
    ...(matchups.some((own) => isUnequal(own)) ? ['* The formula uses fewer instruments than the learner'] : []),
  ];
  const bars = pairs.map(
    (own) => `${own.title}: ${listed(own.bars.map(({ label, value }) => `${label} ${rounded(value, 2)}`))}`,
  );
  return figure('like-for-like', title.join('. '), pairChart(pairs), `Bars of RMSE in ${UNIT}. ${bars.join('. ')}.`);
}

/** The best formula against the best learner, with the same instruments where the run allows it. */
export function likeForLikeBlocks(view: View, split: SplitView): Block[] {
  const { matchups } = split;
  if (matchups.length === 0) return [];
  const paired = matchups.filter(isPaired);
  const equal = paired.filter(({ isEqual }) => isEqual);
  const told = [...equal, ...paired.filter(({ isEqual }) => !isEqual).slice(-1)].slice(0, MOST_SENTENCES);
  const lacksEquals =
    equal.length === 0 && view.record.models.some(isLearner) && matchups.some(({ formula }) => formula);
  const remedy = worded(
    say`No learner had only the instruments of a formula. To compare like with like, run again with ${use('input_sets', 'instruments')}.`,
  );
  const isSingle = matchups.length === 1 && paired.length === 0;
  return [
    ...told.map((pair) => paragraph(sentence(split, pair))),
    ...(lacksEquals ? [paragraph(remedy)] : []),
    ...introduced(
      isSingle ? 'The models need one set of instruments.' : 'The answer is given for each set of instruments.',
      [...matchupTable(view, split), ...(isSingle ? [] : [matchupFigure(view, split)])],
    ),
  ];
}
