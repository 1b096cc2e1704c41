import type { Command } from 'commander';
import { READING_OPTIONS } from '../common/options/reading.js';
import type { DataSource } from '../config/data-schema.js';
import { addFlags, givenIn } from './flags.js';

export type DataFlags = Pick<DataSource, keyof typeof READING_OPTIONS>;

/** Adds the options of every command that takes data files. */
export function addDataOptions(command: Command): Command {
  return addFlags(command, READING_OPTIONS, 'Reading the data:');
}

/** The `data:` key that these files and flags stand for. It has no key for a flag that was not given. */
export function dataSourceFrom(files: string[], flags: DataFlags): DataSource {
  return { files, ...givenIn(flags, READING_OPTIONS) };
}
