import type { Command } from 'commander';
import { REPORTING_OPTIONS } from '../../common/options/reporting.js';
import type { ReportOptions } from '../../workflows/report.js';
import { addFlags } from '../flags.js';
import { examples } from '../options.js';
import { print } from '../output.js';

async function action(folder: string, flags: ReportOptions): Promise<void> {
  const { report, nodePlatform } = await import('../workflows.js');
  await print(`${await report(nodePlatform, folder, flags)}\n`);
}

export function register(program: Command): void {
  addFlags(program.command('report'), REPORTING_OPTIONS)
    .description('rebuild the page, tables and figures from stored results')
    .argument('<dir>', 'a results folder')
    .addHelpText('after', examples('report results-basel --png', 'report results-basel --docx --rank-by mae'))
    .action(action);
}
