import { type Command, InvalidArgumentError, Option } from 'commander';

export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())].filter(Boolean);
}

export function numberBetween(low: number, high: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text.replace(',', '.').replace('−', '-'));
    if (!(value >= low && value <= high)) throw new InvalidArgumentError(`Give a number from ${low} to ${high}.`);
    return value;
  };
}

export function wholeNumberBetween(low: number, high: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text)) throw new InvalidArgumentError(`Give a whole number from ${low} to ${high}.`);
    return numberBetween(low, high)(text);
  };
}

export function workersOption(): Option {
  return new Option('--workers <n>', 'threads to use (default: one per core)').argParser(wholeNumberBetween(1, 1024));
}

export function resolutionOption(): Option {
  return new Option('--resolution <step>', 'days, or monthly means').choices(['daily', 'monthly']);
}

export function rankByOption(): Option {
  return new Option('--rank-by <score>', 'the score that ranks the models (default: rmse)');
}

/** The flags that stand for an experiment's keys. */
export function addExperimentOptions(command: Command): Command {
  return command
    .addOption(resolutionOption())
    .addOption(new Option('--scope <scope>', 'a fit per station, or one for all').choices(['station', 'pooled']))
    .addOption(new Option('--geometry <name>', 'the sun geometry').choices(['cooper', 'fao56']))
    .option('--seed <n>', 'for the models that use random numbers', wholeNumberBetween(0, 2 ** 31))
    .option('--neighbours', 'also give the learners the same day at the other stations')
    .option('--no-qc', 'keep every value as read')
    .addOption(pluginOption());
}

/** 0.9, 90 or 90%. */
export function levelOption(description: string): Option {
  return new Option('--level <share>', description).argParser((text: string) => {
    const value = numberBetween(0.01, 99.9)(text.replace(/%$/, ''));
    return value > 1 ? value / 100 : value;
  });
}

export function dataDirOption(): Option {
  return new Option('--data-dir <dir>', "where an experiment's data paths start (default: beside its file)");
}

export function useStationOption(): Option {
  return new Option('--use-station <id>', "apply this station's fit at stations that the model does not know");
}

export function pluginOption(): Option {
  return new Option('--plugin <file or package>', 'load models from a plugin; repeatable').argParser(
    (name: string, earlier: string[] = []) => [...earlier, name],
  );
}

/** The text that ends a command's help. */
export function examples(...lines: string[]): string {
  return `\n${lines.length > 1 ? 'Examples' : 'Example'}:\n${lines.map((line) => `  heliobench ${line}`).join('\n')}`;
}
