import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { listed, printable } from '../common/wording.js';
import type { SplitKind, SplitSpec } from '../evaluation/splits.js';
import { atKey, KeyError, type KeyPath } from './key-error.js';
import type { Experiment, SplitEntry } from './schema.js';

type Names = string | number | (string | number)[];

const KEYS: Readonly<Record<SplitKind, readonly string[]>> = {
  'train-test': ['train', 'test', 'train_stations', 'test_stations'],
  'in-sample': ['years'],
  'blocked-k-fold': ['years', 'folds'],
  'leave-one-year-out': ['years'],
  'rolling-origin': ['years', 'min_train_years'],
  'leave-one-station-out': ['years', 'train', 'test'],
  'leave-one-month-out': ['years'],
  random: ['years', 'test_share'],
};

/** Ascending years, from a year, a range such as 2015-2018, or a list of those. */
export function parseYears(given: Names): number[] {
  const pieces = [given].flat().flatMap((item) => String(item).split(','));
  const years = pieces.flatMap((piece) => {
    const [, first, last = first] = /^\s*(\d{4})\s*(?:[-–—]\s*(\d{4})\s*)?$/.exec(piece) ?? [];
    if (!(Number(first) <= Number(last))) {
      throw new InputError(
        fault('bad-years', `"${piece.trim()}" is no year or range of years. Write it like 2019 or 2015-2018.`),
      );
    }
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => Number(first) + index);
  });
  if (years.length === 0) throw new InputError(fault('bad-years', 'the list is empty. Name a year.'));
  return [...new Set(years)].sort((a, b) => a - b);
}

function splitSpec({ name, kind = 'train-test', ...rest }: SplitEntry): SplitSpec {
  const [stranger] =
    Object.entries(rest).find(([key, value]) => value !== undefined && !KEYS[kind].includes(key)) ?? [];
  if (stranger) {
    throw new KeyError(
      [stranger],
      fault('unused-key', `a ${kind} split takes ${listed(KEYS[kind])}. Remove this key, or choose another kind.`),
    );
  }
  const years = (key: 'train' | 'test' | 'years'): number[] | undefined => {
    const given = rest[key];
    return given === undefined ? undefined : atKey([key], () => parseYears(given));
  };
  const ids = (given?: Names): string[] | undefined => (given === undefined ? undefined : [given].flat().map(String));
  return {
    ...rest,
    name: printable(String(name ?? '')).trim() || (kind === 'train-test' ? 'test' : kind),
    kind,
    train: years('train'),
    test: years('test'),
    years: years('years'),
    train_stations: ids(rest.train_stations),
    test_stations: ids(rest.test_stations),
  };
}

export interface PlacedSplit {
  readonly spec: SplitSpec;
  readonly path: KeyPath;
}

/** The experiment's splits, with their years written out. */
export function splitSpecs({ split = {} }: Experiment): PlacedSplit[] {
  const names = new Set<string>();
  return [split].flat().map((entry, index) => {
    const path = Array.isArray(split) ? ['split', index] : ['split'];
    const spec = atKey(path, () => splitSpec(entry));
    if (names.has(spec.name))
      throw new KeyError(
        path,
        fault('duplicate-name', `two splits are named "${spec.name}". Give each its own "name".`),
      );
    names.add(spec.name);
    return { spec, path };
  });
}
