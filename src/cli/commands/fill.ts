import type { Command } from 'commander';
import { fault } from '../../common/diagnostics/diagnostic.js';
import { say, type Text, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import type { FillOptions } from '../../workflows/fill.js';
import type { CropFormat } from '../../writers/crop/crop-files.js';
import { addDataOptions, type DataFlags, dataSourceFrom } from '../data-options.js';
import { addFlags, flagFor } from '../flags.js';
import { examples, levelOption } from '../options.js';
import { note, print } from '../output.js';

interface Flags extends DataFlags, Omit<FillOptions, 'model' | 'report'> {
  readonly savedModel?: string;
  readonly fillReport?: string;
  readonly format: 'tidy' | CropFormat;
  readonly out?: string;
  readonly keepSetAside?: boolean;
}

/** Why these flags do not go together; undefined where they do. */
function conflictOf({ format, out, level, add, keepSetAside, replaceSetAside }: Flags): Text | undefined {
  if (keepSetAside && replaceSetAside) return say`give either ${use('keepSetAside')} or ${use('replaceSetAside')}.`;
  if (format === 'tidy')
    return out === undefined
      ? undefined
      : say`${use('out')} goes with ${use('format', 'dssat')} or apsim. Send tidy CSV to a file with ${use('output', 'filled.csv')}.`;
  if (level === undefined && add === undefined) return undefined;
  const [option, what] = add ? (['add', 'derived values'] as const) : (['level', 'an interval'] as const);
  return say`a crop model's weather file has no columns for ${what}. Remove ${use(option)}, or use ${use('format', 'tidy')}.`;
}

async function action(files: string[], flags: Flags): Promise<void> {
  const conflict = conflictOf(flags);
  if (conflict) throw new InputError(fault('conflicting-options', conflict));
  const { fillData, filledCsv, printProblems, withProgress, byFlag, nodePlatform, ...crop } = await import(
    '../workflows.js'
  );
  const { savedModel: model, fillReport: report, format, out, from, level, keepSetAside } = flags;
  const { replaceSetAside = format !== 'tidy' && !keepSetAside } = flags;
  const check = format === 'tidy' ? undefined : crop.checkCropRequest(out);
  const data = dataSourceFrom(files, flags);
  // Commander sets a switch that starts with "no" to true, which would overrule a saved model.
  const qc = flags.qc && undefined;
  const request = { ...flags, qc, model, report, check, replaceSetAside, onProblems: printProblems };
  const filled = await withProgress((options) =>
    fillData(nodePlatform, data, { ...request, ...options }).catch(byFlag),
  );
  if (format === 'tidy') return print(filledCsv(filled, level !== undefined));
  const weather = await crop.cropFiles(format, filled, { data, from, onNote: note });
  return print(out === undefined ? weather[0].text : crop.saveCropFiles(weather, out).map((path) => `${path}\n`));
}

export function register(program: Command): void {
  const command = program
    .command('fill')
    .description('print the data with the gaps in radiation filled')
    .argument('<files...>', 'data files, folders or globs')
    .addOption(flagFor('savedModel'))
    .addOption(flagFor('models', { help: 'choose among these (default: auto); world fills what they cannot' }))
    .addOption(flagFor('format').default('tidy'))
    .addOption(flagFor('out', { help: "write a crop model's files here, one per station" }))
    .addOption(levelOption('add the columns lower and upper, an interval that covers this share, such as 0.9'))
    .addOption(
      flagFor('neighbours', { flag: '--no-neighbours', help: 'do not use the same day at the other stations' }),
    )
    .addHelpText(
      'after',
      examples(
        'fill station.csv --latitude 27.7 --output filled.csv',
        'fill station.csv --latitude 27.7 --add et0,tilted --tilt 30 --report solar.html --output filled.csv',
        'fill dly2375.csv --format dssat --out weather',
      ),
    )
    .action(action);
  addFlags(command, ['fillReport', 'from', 'to', 'resolution', 'replaceSetAside', 'keepSetAside']);
  addFlags(command, ['qc', 'useStation', 'plugins', 'workers']);
  addFlags(command, ['add', 'tilt', 'azimuth', 'albedo'], 'From radiation to water demand and panels:');
  addDataOptions(command);
}
