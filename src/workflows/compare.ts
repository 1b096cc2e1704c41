import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { rankModels } from '../evaluation/ranking.js';
import type { FileSystem } from '../readers/file-system.js';
import { type Difference, differencesOf } from '../results/compare/differences.js';
import { type Pair, type PairedDifference, pairedDifferences } from '../results/compare/paired.js';
import {
  type ComparedModel,
  type ComparedSplit,
  compareScores,
  modelsBeyond,
  type RunScores,
  scoresOf,
} from '../results/compare/scores.js';
import { type Results, readResults } from '../results/read-results.js';

export interface CompareOptions {
  /** The share by which a model's RMSE may differ, such as 0.02. */
  readonly tolerance?: number;
}

export interface TestedSplit extends ComparedSplit<ComparedModel & { readonly test?: PairedDifference }> {
  /** The best model of each run, where they are not the same one. */
  readonly winners?: { readonly first: string; readonly second: string; readonly test?: PairedDifference };
}

export interface Comparison {
  readonly splits: readonly TestedSplit[];
  readonly differences: readonly Difference[];
  /** With a tolerance: the models whose RMSE differs by more, or that one run lacks. */
  readonly beyondTolerance: readonly string[];
}

function scoresIn({ record, metrics }: Results): RunScores {
  return scoresOf(record.splits.map(({ name }) => rankModels(metrics, name, record.experiment.rank_by)));
}

function winnersOf({ models }: ComparedSplit): { first: string; second: string } | undefined {
  const [firsts, seconds] = (['first', 'second'] as const).map((side) => models.filter((own) => own[side]?.rank === 1));
  if (firsts.length === 0 || seconds.length === 0 || firsts.some((own) => seconds.includes(own))) return undefined;
  return { first: firsts[0].model, second: seconds[0].model };
}

function pairsOf(split: ComparedSplit): Pair[] {
  const { first = '', second = '', models } = split;
  const labels = [...models.map(({ model }) => ({ first: model, second: model })), winnersOf(split) ?? []].flat();
  return labels.map((own) => ({
    first: { split: first, model: own.first },
    second: { split: second, model: own.second },
  }));
}

/** Puts two results folders side by side. */
export async function compare(
  files: FileSystem,
  firstFolder: string,
  secondFolder: string,
  { tolerance }: CompareOptions = {},
): Promise<Comparison> {
  if (tolerance !== undefined && !(tolerance >= 0))
    throw new InputError(fault('bad-tolerance', say`${use('tolerance')} is ${tolerance}. Give a share, such as 0.02.`));
  const [first, second] = [await readResults(files, firstFolder), await readResults(files, secondFolder)];
  const compared = compareScores(scoresIn(first), scoresIn(second));
  const tests = await pairedDifferences(first, second, compared.flatMap(pairsOf));
  // The tests come in the order of the pairs.
  const splits = compared.map((split) => {
    const models = split.models.map((model) => ({ ...model, test: tests.shift() }));
    const winners = winnersOf(split);
    return { ...split, models, winners: winners && { ...winners, test: tests.shift() } };
  });
  const beyondTolerance = tolerance === undefined ? [] : modelsBeyond(compared, tolerance);
  return { splits, differences: differencesOf(first, second), beyondTolerance };
}
