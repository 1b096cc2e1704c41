import type { Command } from 'commander';
import { REPORTING_OPTIONS } from '../../common/options/reporting.js';
import type { ReportOptions } from '../../workflows/report.js';
import { addFlags, flagFor } from '../flags.js';
import { examples } from '../options.js';
import { note, print } from '../output.js';

async function action(folder: string, flags: ReportOptions): Promise<void> {
  const { report, nodePlatform } = await import('../workflows.js');
  await print(`${await report(nodePlatform, folder, { ...flags, onNote: note })}\n`);
}

export function register(program: Command): void {
  addFlags(program.command('report'), REPORTING_OPTIONS)
    .description('rebuild the page, tables and figures from stored results')
    .argument('<dir>', 'a results folder')
    .addOption(
      flagFor('models', { flag: '--models <labels>', help: 'the models that the report shows (default: all)' }),
    )
    .addHelpText(
      'after',
      examples(
        'report results-basel --docx --rank-by mae',
        'report results-basel --scores rmse,t,gpi --sections climate',
      ),
    )
    .action(action);
}
