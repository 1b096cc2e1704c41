import type { Command } from 'commander';
import { counted } from '../../common/wording.js';
import { addExperimentFlags, WITHOUT_A_FILE } from '../experiment-flags.js';
import type { ExperimentFlags } from '../experiment-source.js';
import { addFlags, flagFor } from '../flags.js';
import { examples } from '../options.js';
import { aligned, note, print } from '../output.js';

interface Flags extends ExperimentFlags {
  readonly out: string;
  readonly dataDir?: string;
  readonly train?: string[];
  readonly test?: string[];
}

const MOST_SHOWN = 20;

async function action(files: string[], flags: Flags, command: Command): Promise<void> {
  const [{ byFlag, experimentFileIn, experimentFrom, nodePlatform }, { exportFolds }] = await Promise.all([
    import('../workflows.js'),
    import('../../workflows/export.js'),
  ]);
  const { out, dataDir, seed, train, test } = flags;
  const source = (await experimentFileIn(files, command, ['seed'])) ?? {
    ...experimentFrom(files, flags),
    split: { train, test },
  };
  const folds = await exportFolds(nodePlatform, source, { out, dataDir, seed, onNote: note }).catch(byFlag);
  const rows = folds
    .slice(0, MOST_SHOWN)
    .map((one) => [one.split, one.fold, String(one.trainRows), String(one.testRows), one.train]);
  await print(aligned([['split', 'fold', 'training rows', 'test rows', 'file'], ...rows], 'llrrl'));
  note(
    `Wrote ${counted(folds.length, 'fold')} to ${out}; folds.csv lists the files. To rank your own estimates for the test rows, name their file under "predictions" in an experiment.`,
  );
}

export function register(program: Command): void {
  const command = program
    .command('export')
    .description('write the training and test rows of each fold, for your own model')
    .argument('<files...>', 'an experiment file, or data files')
    .addOption(flagFor('out', { help: 'the folder to write' }).makeOptionMandatory())
    .addHelpText(
      'after',
      examples('export station.csv --latitude 27.7 --out folds', 'export experiment.yaml --out folds'),
    )
    .action(action);
  addFlags(command, ['dataDir', 'seed']);
  addExperimentFlags(addFlags(command, ['train', 'test', 'scope'], WITHOUT_A_FILE));
}
