import { InvalidArgumentError, Option } from 'commander';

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

/** 0.9, 90 or 90%. */
export function levelOption(description: string): Option {
  return new Option('--level <share>', description).argParser((text: string) => {
    const value = numberBetween(0.01, 99.9)(text.replace(/%$/, ''));
    return value > 1 ? value / 100 : value;
  });
}

/** The text that ends a command's help. */
export function examples(...lines: string[]): string {
  return `\n${lines.length > 1 ? 'Examples' : 'Example'}:\n${lines.map((line) => `  heliobench ${line}`).join('\n')}`;
}
