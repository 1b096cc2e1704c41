import { counted, listed, printable, rounded } from '../common/wording.js';
import type { Difference } from '../results/compare/differences.js';
import type { PairedDifference } from '../results/compare/paired.js';
import type { ModelScores } from '../results/compare/scores.js';
import type { TestedSplit } from '../workflows/compare.js';
import { aligned } from './output.js';

/** What the two runs are called in the headers. */
export type SideNames = readonly [first: string, second: string];

const MOST_DIFFERENCES = 12;
const LONGEST_VALUE = 50;
const HEADINGS: Readonly<Record<Difference['in'], string>> = {
  experiment: 'The experiments',
  data: 'The data',
  versions: 'The versions',
};

const signed = (value: number, decimals: number): string => rounded(value, decimals).replace(/^(?=[\d.]*[1-9])/, '+');

const asPercent = (share: number): string => `${Number((100 * share).toPrecision(6))}%`;

function describeTest({ rows, value, low, high, isSignificant }: PairedDifference): string {
  if (low === 0 && high === 0) return `the same errors on ${counted(rows, 'row')}`;
  return `${signed(value, 3)} (${signed(low, 3)} to ${signed(high, 3)}) on ${counted(rows, 'row')}, ${isSignificant ? '' : 'not '}significant`;
}

function splitTable({ first, second, models, winners }: TestedSplit, [ours, theirs]: SideNames): string {
  const hasTests = models.some(({ test }) => test);
  const headers = (score: string): string[] => [`${score} ${ours}`, `${score} ${theirs}`];
  const rows = models.map((own) => {
    const both = (score: keyof ModelScores, decimals: number): string[] =>
      [own.first, own.second].map((side) => rounded(side?.[score], decimals));
    const change = own.change === undefined ? 'missing' : `${signed(100 * own.change, 1)}%`;
    return [
      own.model,
      ...both('rank', 0),
      ...both('rmse', 3),
      change,
      ...both('mbe', 3),
      own.test ? describeTest(own.test) : '',
    ];
  });
  const head = [
    'model',
    ...headers('#'),
    ...headers('rmse'),
    'change',
    ...headers('mbe'),
    hasTests ? `paired test: rmse ${theirs} − ${ours} (95% interval)` : '',
  ];
  const name = first === second ? first : `${first ?? 'none'} in ${ours}, ${second ?? 'none'} in ${theirs}`;
  const best = winners
    ? `The best is ${winners.first} in ${ours} and ${winners.second} in ${theirs}${winners.test ? `; RMSE difference: ${describeTest(winners.test)}` : ''}.`
    : '';
  return `\nSplit: ${printable(name ?? '')}\n${aligned([head, ...rows], 'lrrrrrrrl')}${best && `${printable(best)}\n`}`;
}

export function scoreTables(splits: readonly TestedSplit[], names: SideNames): string {
  return `${splits.map((split) => splitTable(split, names)).join('')}\nErrors are in MJ/m²/day.\n`;
}

export function differenceTables(differences: readonly Difference[], names: SideNames): string {
  const shown = (value: string = '–'): string =>
    value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
  const parts = Object.entries(HEADINGS).map(([part, heading]) => {
    const own = differences.filter((one) => one.in === part);
    if (own.length === 0) return `${heading}: no difference.\n`;
    const rows = own
      .slice(0, MOST_DIFFERENCES)
      .map(({ what, first, second }) => [`  ${what}`, shown(first), shown(second)]);
    const more = own.length > rows.length ? `  and ${own.length - rows.length} more\n` : '';
    return `${aligned([[`${heading} differ:`, ...names], ...rows], 'lll')}${more}`;
  });
  return `\n${parts.join('')}`;
}

/** Says whether the scores agree, and sets the exit code. */
export function verdict(beyond: readonly string[], tolerance: number): string {
  if (beyond.length === 0) return `\nThe RMSE of every model agrees within ${asPercent(tolerance)}.\n`;
  process.exitCode = 1;
  return `\nThese models are missing, or their RMSE differs by more than ${asPercent(tolerance)}: ${printable(listed(beyond, 40))}.\n`;
}
