import type { Command } from 'commander';
import { flagOf } from '../../common/options/table.js';
import { slug } from '../../common/wording.js';
import type { RunOptions } from '../../workflows/run.js';
import { addComparisonFlags, addExperimentFlags } from '../experiment-flags.js';
import type { ExperimentFlags } from '../experiment-source.js';
import { addFlags } from '../flags.js';
import { examples } from '../options.js';

type Flags = ExperimentFlags &
  Pick<RunOptions, 'dataDir' | 'workers' | 'report' | 'png' | 'docx' | 'fresh' | 'redis' | 'redisWait'> & {
    readonly out?: string;
    readonly train?: string[];
    readonly test?: string[];
    readonly rank_by?: RunOptions['rankBy'];
  };

/** These also go with an experiment file. */
const OWN_FLAGS = [
  'out',
  'dataDir',
  'workers',
  'seed',
  'repeats',
  'explain',
  'png',
  'docx',
  'rank_by',
  'fresh',
  'redis',
  'redisWait',
] as const;

/** printRun tells of these, and of the problems, after the ranking. */
const BELOW_THE_RANKING = ['model-not-ranked', 'too-close-to-be-true'];

async function action(files: string[], flags: Flags, command: Command): Promise<void> {
  const { run, byFlag, experimentFileIn, experimentFrom, printRun, withProgress, nodePlatform } = await import(
    '../workflows.js'
  );
  const { train, test, dataDir, workers, seed, repeats, explain, report, png, docx, fresh, redis, redisWait } = flags;
  const source = (await experimentFileIn(files, command, OWN_FLAGS)) ?? {
    ...experimentFrom(files, flags),
    split: { train, test },
  };
  const result = await withProgress(
    (options) =>
      run(nodePlatform, source, {
        ...options,
        ...{ dataDir, workers, seed, repeats, explain, report, png, docx, fresh, redis, redisWait },
        rankBy: flags.rank_by,
        out: flags.out ?? ((name) => `results-${slug(name)}`),
        onProblems: () => {},
        onNote: (text, diagnostic) => {
          if (!BELOW_THE_RANKING.includes(diagnostic.code)) options.onNote?.(text, diagnostic);
        },
      }).catch(byFlag),
    `Finished tasks are kept: run the same command again${fresh ? `, without ${flagOf('fresh')},` : ''} to go on.`,
  );
  await printRun(result, report !== false);
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('rank models on years that they have not seen')
    .argument('<files...>', 'an experiment file, or data files')
    .option('--no-report', 'write no report, tables or figures')
    .addHelpText('after', examples('run station.csv --latitude 27.7', 'run experiment.yaml --out results'))
    .action(action);
  addExperimentFlags(addComparisonFlags(addFlags(command, OWN_FLAGS)));
}
