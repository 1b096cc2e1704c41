import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { listed } from '../../common/wording.js';
import { BUILT } from '../../node/code-hash.js';
import type { Reproduction } from '../../workflows/reproduce.js';
import type { RunOptions } from '../../workflows/run.js';
import { addFlags, flagFor } from '../flags.js';
import { examples } from '../options.js';
import { aligned, note, print } from '../output.js';
import { scoreTables, verdict } from '../print-comparison.js';

interface Flags extends Pick<RunOptions, 'dataDir' | 'workers' | 'png' | 'docx'> {
  readonly out?: string;
  readonly tolerance?: number;
}

const shippedFolder = (): string => fileURLToPath(new URL('experiments', BUILT));

async function list(): Promise<void> {
  const { BENCHMARKS, storedScores, nodePlatform } = await import('../workflows.js');
  const rows = Object.entries(BENCHMARKS).map(([name, { about }]) => {
    const { stations, scores, megabytes, seconds } = storedScores(nodePlatform, shippedFolder(), name);
    return [name, about, String(stations), String(scores[0].models.length), `${megabytes} MB`, `${seconds} s`];
  });
  await print(aligned([['name', 'what it compares', 'stations', 'models', 'download', 'time'], ...rows], 'llrrrr'));
  note('The times are for two cores, after the download. Run one with: heliobench reproduce NAME');
}

function describeData({ data, changedDownloads }: Reproduction): string {
  if (data === 'same') return 'The data has not changed since our run.';
  if (data === 'own files') return 'The data came from your files, and may differ from the downloads of our run.';
  const files = changedDownloads.length > 0 ? `, in ${listed(changedDownloads, 4)}` : '';
  return `The data has changed since our run${files}. Providers revise their files.`;
}

async function action(name: string | undefined, flags: Flags): Promise<void> {
  if (name === undefined) return list();
  const { reproduce, TOLERANCE, withProgress, printProblems, nodePlatform } = await import('../workflows.js');
  const { dataDir, workers, png, docx, out = `results-${name}`, tolerance = TOLERANCE } = flags;
  const settings = { dataDir, workers, png, docx, out, tolerance, onProblems: printProblems };
  const reproduction = await withProgress(
    (options) => reproduce(nodePlatform, shippedFolder(), name, { ...options, ...settings }),
    'Finished tasks are kept: run the same command again to go on.',
  );
  const { splits, beyondTolerance, result } = reproduction;
  await print([
    `${name}: our stored scores beside the new ones. Data: ${listed(result.record.data.credits)}.\n`,
    scoreTables(splits, ['stored', 'new']),
    verdict(beyondTolerance, tolerance),
    `${describeData(reproduction)}\n`,
  ]);
  note(`Open ${join(out, 'report.html')}; the numbers are beside it.`);
}

export function register(program: Command): void {
  const command = program
    .command('reproduce')
    .description('run a shipped benchmark on public data, and check it against our scores')
    .argument('[name]', 'without it, the benchmarks are listed')
    .option('--out <dir>', 'the results folder (default: results-<name>)')
    .addOption(flagFor('tolerance', { help: "the share by which a model's RMSE may differ from ours (default: 0.02)" }))
    .addOption(flagFor('dataDir'))
    .addHelpText('after', examples('reproduce', 'reproduce empirical-vs-ml-usa'))
    .action(action);
  addFlags(command, ['workers', 'png', 'docx']);
}
