import type { Command } from 'commander';
import type { Resolution } from '../../data/dataset.js';
import { addDataOptions, type DataFlags, dataSourceFrom } from '../data-options.js';
import { flagFor } from '../flags.js';
import { examples } from '../options.js';
import { note, print } from '../output.js';

async function action(
  files: string[],
  flags: DataFlags & { resolution?: Resolution; stationsOut?: string },
): Promise<void> {
  const { convert, stationsCsv, tidyCsv, writeNew, nodePlatform } = await import('../workflows.js');
  const dataset = await convert(nodePlatform, dataSourceFrom(files, flags), {
    resolution: flags.resolution,
    onNote: note,
  });
  if (flags.stationsOut) writeNew(flags.stationsOut, stationsCsv(dataset.map(({ station }) => station)));
  await print(tidyCsv(dataset));
}

export function register(program: Command): void {
  const command = program
    .command('convert')
    .description('print station files as one tidy CSV')
    .argument('<files...>', 'data files, folders or globs')
    .addOption(flagFor('resolution'))
    .option('--stations-out <file>', 'also write the stations and their coordinates')
    .addHelpText(
      'after',
      examples('convert etmgeg_260.txt --output de-bilt.csv', 'convert logger.dat --resolution monthly'),
    )
    .action(action);
  addDataOptions(command);
}
