#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, RunError } from '../common/errors.js';
import { VERSION } from '../common/version.js';
import { startDebugging } from '../node/debugging.js';
import * as app from './commands/app.js';
import * as compare from './commands/compare.js';
import * as convert from './commands/convert.js';
import * as demo from './commands/demo.js';
import * as exporting from './commands/export.js';
import * as fetch from './commands/fetch.js';
import * as fill from './commands/fill.js';
import * as fit from './commands/fit.js';
import * as init from './commands/init.js';
import * as inspect from './commands/inspect.js';
import * as models from './commands/models.js';
import * as predict from './commands/predict.js';
import * as report from './commands/report.js';
import * as reproduce from './commands/reproduce.js';
import * as run from './commands/run.js';
import * as worker from './commands/worker.js';
import { delayOptimisation } from './compiler.js';
import { fixedCommands } from './data-options.js';
import { addDownloadFlags } from './download-flags.js';
import { flagFor } from './flags.js';
import { examples } from './options.js';
import {
  currentAudience,
  finishOutput,
  note,
  noteError,
  printNow,
  printStack,
  sendOutputTo,
  watchStreams,
} from './output.js';

/** They take --output, since the `>` of PowerShell writes UTF-16. */
const PRINTING_DATA = ['models', 'init', 'inspect', 'convert', 'predict', 'fill', 'fetch', 'compare'];
/** They read data, of which an experiment or --satellite may ask for downloads. */
const DOWNLOADING = ['run', 'init', 'inspect', 'convert', 'reproduce', 'export', 'fit', 'predict', 'fill', 'fetch'];

delayOptimisation();

const program = new Command('heliobench')
  .description('Find the best way to estimate global solar radiation at weather stations, and apply it.')
  .version(VERSION)
  .addHelpText('after', examples('run station.csv --latitude 27.7'))
  .configureOutput({ writeOut: printNow })
  .exitOverride();

for (const command of [
  run,
  models,
  init,
  inspect,
  convert,
  report,
  reproduce,
  compare,
  exporting,
  fit,
  predict,
  fill,
  fetch,
  worker,
  demo,
  app,
])
  command.register(program);

for (const command of program.commands) {
  if (DOWNLOADING.includes(command.name())) addDownloadFlags(command);
  command.optionsGroup('Options:');
  if (PRINTING_DATA.includes(command.name())) command.addOption(flagFor('output')).on('option:output', sendOutputTo);
  command
    .option('--debug', 'print the stack trace of each failure, and keep the files of commands')
    .on('option:debug', startDebugging);
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError || error instanceof RunError) {
    noteError(error.diagnostic);
    const commands = currentAudience() === 'command' ? fixedCommands(error.diagnostic, process.argv.slice(2)) : [];
    for (const line of commands) note(`  ${line}`);
    printStack(error.cause ?? error.stack);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else {
    throw error;
  }
}

watchStreams(fail);
await program.parseAsync().then(finishOutput).catch(fail);
