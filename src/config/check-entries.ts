import { fault } from '../common/diagnostics/diagnostic.js';
import { suggest } from '../common/wording.js';
import { DERIVED, MEASURED_NAMES } from '../data/variables.js';
import { inputInfo } from '../features/providers.js';
import { variablesIn } from '../models/inputs.js';
import { OWN_FORMULA } from '../models/registry.js';
import { type CheckedEntry, namedInputs } from './entries.js';
import { KeyError } from './key-error.js';

/** The columns, beyond our variables, that an entry names. No other column of the files reaches its model. */
export function ownColumns(entry: Pick<CheckedEntry, 'inputs' | 'model' | 'offered'>): string[] {
  return variablesIn(namedInputs(entry)).filter((name) => !inputInfo(name));
}

/** Refuses a name that is neither a variable nor among `columns`, and a coefficient that is named like one of them. */
export function checkNames(entry: CheckedEntry, columns: readonly string[]): void {
  const { equation } = entry.model;
  const path = entry.inputSet ? ['input_sets'] : [...entry.path, equation ? 'formula' : 'inputs'];
  const stranger = ownColumns(entry).find((name) => !columns.includes(name));
  if (stranger !== undefined) {
    const valid = [...MEASURED_NAMES.filter((name) => name !== 'radiation'), ...Object.keys(DERIVED), ...columns];
    throw new KeyError(
      path,
      fault(
        'unknown-variable',
        `"${stranger}" is neither a variable nor a column of the data. ${suggest(stranger, valid)}`,
        { place: { model: entry.label, variable: stranger } },
      ),
    );
  }
  const clash = entry.spec.id === OWN_FORMULA && equation?.coefficients?.find((name) => columns.includes(name));
  if (clash) {
    throw new KeyError(
      path,
      fault('coefficient-is-column', `"${clash}" is both a coefficient and a column of the data. Rename the column.`, {
        place: { model: entry.label, variable: clash },
      }),
    );
  }
}
