import type { Command } from 'commander';
import type { PredictOptions } from '../../workflows/predict.js';
import { addDataOptions, type DataFlags, dataSourceFrom } from '../data-options.js';
import { addFlags } from '../flags.js';
import { examples, levelOption } from '../options.js';
import { note, print } from '../output.js';

async function action(model: string, files: string[], flags: DataFlags & PredictOptions): Promise<void> {
  const { predictStations, predictionsCsv, nodePlatform } = await import('../workflows.js');
  // Commander sets a switch that starts with "no" to true, which would overrule the saved model.
  const options = { ...flags, qc: flags.qc && undefined, onNote: note };
  let isFirst = true;
  for await (const rows of predictStations(nodePlatform, model, dataSourceFrom(files, flags), options)) {
    await print(predictionsCsv(rows, isFirst));
    isFirst = false;
  }
}

export function register(program: Command): void {
  const command = program
    .command('predict')
    .description('estimate radiation with a saved model, with intervals')
    .argument('<model>', 'the file that "heliobench fit" wrote')
    .argument('<files...>', 'data files; they need no radiation')
    .addOption(levelOption('the share of days that an interval covers (default: 0.9)'))
    .addHelpText('after', examples('predict model.json station.csv --output estimates.csv'))
    .action(action);
  addDataOptions(addFlags(command, ['qc', 'useStation', 'plugins']));
}
