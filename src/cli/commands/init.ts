import type { Command } from 'commander';
import { addDataOptions, type DataFlags } from '../data-options.js';
import { examples } from '../options.js';
import { note, print } from '../output.js';

async function action(files: string[], flags: DataFlags): Promise<void> {
  const { init, experimentFrom } = await import('../workflows.js');
  const { name, data } = experimentFrom(files, flags);
  await print(await init(String(name), data, note));
}

export function register(program: Command): void {
  const command = program
    .command('init')
    .description('print a commented experiment file for this data')
    .argument('<files...>', 'data files, folders or globs')
    .addHelpText('after', examples('init station.csv --latitude 27.7 --output experiment.yaml'))
    .action(action);
  addDataOptions(command);
}
