import type { Command } from 'commander';
import { listed, rounded } from '../../common/wording.js';
import { addExperimentFlags } from '../experiment-flags.js';
import type { ExperimentFlags } from '../experiment-source.js';
import { addFlags, flagFor } from '../flags.js';
import { examples } from '../options.js';
import { aligned, note, print } from '../output.js';

interface Flags extends ExperimentFlags {
  readonly model: string;
  readonly out: string;
  readonly train?: string[];
  readonly dataDir?: string;
  readonly workers?: number;
}

const WITH_A_FILE = ['train', 'scope', 'seed'];

async function action(files: string[], flags: Flags, command: Command): Promise<void> {
  const { fit, byFlag, experimentFileIn, experimentFrom, withProgress, printProblems, nodePlatform } = await import(
    '../workflows.js'
  );
  const { model, out, train, scope, seed, dataDir, workers } = flags;
  const source = (await experimentFileIn(files, command, WITH_A_FILE)) ?? experimentFrom(files, flags);
  const saved = await withProgress(
    (options) =>
      fit(nodePlatform, source, {
        ...options,
        model,
        out,
        train,
        scope,
        seed,
        dataDir,
        workers,
        onProblems: printProblems,
      }).catch(byFlag),
    'Nothing was saved.',
  );
  const { fits } = saved;
  const rows = fits.map(({ station, training, validation, coefficients = [] }) => [
    ...[station, training.years, String(training.rows), rounded(validation?.rmse, 3), rounded(validation?.mbe, 3)],
    coefficients
      .slice(0, 9)
      .map(({ name, value }) => `${name} ${Number(value.toPrecision(4))}`)
      .join(', '),
  ]);
  await print(
    aligned(
      [['station', 'years', 'rows', 'rmse', 'mbe', rows.some((row) => row[5]) ? 'coefficients' : ''], ...rows],
      'llrrrl',
    ),
  );
  const errors = fits.some(({ validation }) => validation)
    ? 'The errors are in MJ/m²/day, on training rows that were held out in turn.'
    : 'There is no validated error, because there were too few measurements.';
  const { inputsOf } = await import('../../results/saved-model.js');
  const inputs = inputsOf(saved);
  note(`${errors} The model is saved as ${out}.${inputs.length > 0 ? ` It uses ${listed(inputs, 20)}.` : ''}`);
}

export function register(program: Command): void {
  const command = program
    .command('fit')
    .description('fit one model and save it')
    .argument('<files...>', 'data files, or an experiment file')
    .requiredOption('--model <id>', "a model's id; with an experiment file, one of its labels")
    .requiredOption('--out <file>', 'the model file to write')
    .addOption(flagFor('train', { help: 'such as 2015-2018 (default: all years)' }))
    .addHelpText('after', examples('fit station.csv --latitude 27.7 --model auto --out model.json'))
    .action(action);
  addExperimentFlags(addFlags(command, ['scope', 'seed', 'dataDir', 'workers']));
}
