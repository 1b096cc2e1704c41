import { fault } from '../common/diagnostics/diagnostic.js';
import { printable } from '../common/wording.js';
import { countPresent, type Dataset } from '../data/dataset.js';
import { MEASURED_NAMES } from '../data/variables.js';
import { SERIES_PROVIDERS } from '../features/providers.js';
import { instrumentsFor } from '../models/inputs.js';
import { has } from '../models/model.js';
import { type CheckedEntry, checkInputs, checkLabels } from './entries.js';
import { atKey, KeyError } from './key-error.js';
import type { Experiment } from './schema.js';

export interface InputSet {
  readonly name: string;
  readonly variables: readonly string[];
  /** Each model chooses among the variables, as it does without input sets. */
  readonly isOpen?: boolean;
  /** The variables are the inputs, as they are. Otherwise a learner builds its usual inputs from them. */
  readonly exact?: boolean;
}

/** The sets that the user wrote out. */
export function namedSets({ input_sets: given, exact: byDefault }: Experiment): InputSet[] {
  if (given === undefined || given === 'instruments') return [];
  const items = Array.isArray(given)
    ? given
    : Object.entries(given).map(([name, set]) => ({
        name,
        ...(Array.isArray(set) ? { inputs: set, exact: undefined } : set),
      }));
  if (items.length === 0)
    throw new KeyError(['input_sets'], fault('no-input-set', 'there is no set. Name one, or remove this key.'));
  return items.map(({ name, inputs, exact = byDefault }, at) => {
    const path = ['input_sets', Array.isArray(given) ? at : name];
    atKey(path, () => checkInputs(inputs));
    if (items.slice(0, at).some((other) => String(other.name) === String(name)))
      throw new KeyError(path, fault('duplicate-name', `two sets are named "${name}". Give each its own name.`));
    return { name: printable(String(name)).trim(), variables: inputs, exact };
  });
}

/** The usual combinations of instruments, as far as the data has them. */
export function instrumentSets(dataset: Dataset, exact?: boolean): InputSet[] {
  const present: readonly string[] = MEASURED_NAMES.filter(
    (name) => name !== 'radiation' && dataset.some(({ columns }) => countPresent(columns.get(name)) > 0),
  );
  const temperature = present.includes('tmax') && present.includes('tmin') ? ['tmax', 'tmin'] : ['tmean'];
  const usual: InputSet[] = [
    { name: 'temperature', variables: temperature },
    { name: 'temperature and rain', variables: [...temperature, 'rain'] },
    { name: 'temperature and humidity', variables: [...temperature, 'rh'] },
    { name: 'sunshine', variables: ['sunshine'] },
    ...SERIES_PROVIDERS.map(({ id }) => ({ name: id, variables: [id] })),
  ].filter(({ variables }) => variables.every((name) => present.includes(name)));
  const isAllThere = usual.some(({ variables }) => variables.length === present.length);
  const sets = isAllThere ? usual : [...usual, { name: 'all', variables: present, isOpen: !exact }];
  return sets.map((set) => ({ ...set, exact }));
}

/** A set must hold what the model always needs, and a model that is not fitted must know some variable of the set. */
function suits({ model }: CheckedEntry, { variables, isOpen }: InputSet): boolean {
  if (isOpen) return true;
  const [needed, offered] = [model.inputs, variables].map(instrumentsFor);
  if (needed.length > 0) return needed.every((instrument) => offered.includes(instrument));
  return (
    !has(model, 'fixed') ||
    model.defaultInputs?.({ available: variables, resolution: 'daily', stations: 1 }).length !== 0
  );
}

/** Each entry that chooses its own inputs, once for each set that suits it; the other entries as they are. */
export function withInputSets(entries: readonly CheckedEntry[], sets: readonly InputSet[]): CheckedEntry[] {
  const expanded = entries.flatMap((entry): CheckedEntry[] => {
    const own = entry.inputs ? [] : sets.filter((set) => suits(entry, set));
    if (own.length === 0) return [entry];
    return own.map(({ name, variables, isOpen, exact }) => ({
      ...entry,
      label: `${entry.label} (${name})`,
      ...(exact
        ? {
            inputs: [...new Set([...entry.model.inputs, ...variables])],
            target: entry.isTargetGiven ? entry.target : 'radiation',
          }
        : { offered: isOpen ? undefined : variables }),
      inputSet: { name, base: entry.label },
    }));
  });
  checkLabels(expanded);
  return expanded;
}
