import type { Command } from 'commander';
import { printable } from '../../common/wording.js';
import type { CompareOptions } from '../../workflows/compare.js';
import { flagFor } from '../flags.js';
import { examples } from '../options.js';
import { print } from '../output.js';
import { differenceTables, type SideNames, scoreTables, verdict } from '../print-comparison.js';

const NAMES: SideNames = ['A', 'B'];

async function action(first: string, second: string, { tolerance }: CompareOptions): Promise<void> {
  const { compare, nodePlatform } = await import('../workflows.js');
  const { splits, differences, beyondTolerance } = await compare(nodePlatform, first, second, { tolerance });
  const isTested = splits.some(({ models, winners }) => winners?.test || models.some(({ test }) => test));
  await print([
    `A: ${printable(first)}\nB: ${printable(second)}\n`,
    scoreTables(splits, NAMES),
    isTested ? '' : 'There is no paired test, because the runs share too few scored rows.\n',
    differenceTables(differences, NAMES),
    tolerance === undefined ? '' : verdict(beyondTolerance, tolerance),
  ]);
}

export function register(program: Command): void {
  program
    .command('compare')
    .description('put two results folders side by side')
    .argument('<first>', 'a results folder')
    .argument('<second>', 'another')
    .addOption(flagFor('tolerance'))
    .addHelpText(
      'after',
      examples('compare results-old results-new', 'compare results-old results-new --tolerance 0.02'),
    )
    .action(action);
}
