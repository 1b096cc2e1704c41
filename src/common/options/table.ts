import { APPLYING_OPTIONS } from './applying.js';
import { COMPARING_OPTIONS } from './comparing.js';
import { FETCHING_OPTIONS } from './fetching.js';
import { MACHINE_OPTIONS } from './machine.js';
import type { Option } from './option.js';
import { READING_OPTIONS } from './reading.js';
import { REPORTING_OPTIONS } from './reporting.js';
import { RUNNING_OPTIONS } from './running.js';

const TABLE = {
  ...READING_OPTIONS,
  ...RUNNING_OPTIONS,
  ...APPLYING_OPTIONS,
  ...REPORTING_OPTIONS,
  ...MACHINE_OPTIONS,
  ...FETCHING_OPTIONS,
  ...COMPARING_OPTIONS,
};

export type OptionName = keyof typeof TABLE;

/** Every option. The flags, the experiment's keys, the JSON Schema and the page's controls are made from it. */
export const OPTIONS: Readonly<Record<OptionName, Option>> = TABLE;

/** The flag without its argument, such as `--sheet`. */
export function flagOf(name: OptionName): string | undefined {
  return OPTIONS[name].flag?.split(' ')[0];
}

/** The key in an experiment file, such as `data.sheet`. */
export function keyOf(name: OptionName): string | undefined {
  const { section, key = name } = OPTIONS[name];
  return section && (section === 'top' || section === 'model' ? key : `${section}.${key}`);
}
