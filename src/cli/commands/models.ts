import type { Command } from 'commander';
import { flagFor } from '../flags.js';
import { examples } from '../options.js';
import { aligned, print } from '../output.js';

async function action(flags: { json?: boolean; plugins?: string[] }): Promise<void> {
  const { models, nodePlatform } = await import('../workflows.js');
  const all = await models(nodePlatform, { plugins: flags.plugins });
  if (flags.json) return print(`${JSON.stringify(all, undefined, 2)}\n`);
  const rows = all.map(({ id, family, source, formula, inputs, parameters }) => {
    const tunable = Object.keys(parameters ?? {}).join(', ');
    return [id, family, source, formula ?? (tunable ? `parameters: ${tunable}` : inputs.join(', '))];
  });
  return print(aligned([['id', 'family', 'source', 'formula, or what it takes'], ...rows], 'llll'));
}

export function register(program: Command): void {
  program
    .command('models')
    .description('list the models')
    .option('--json', 'as JSON')
    .addOption(flagFor('plugins'))
    .addHelpText('after', examples('models --json'))
    .action(action);
}
