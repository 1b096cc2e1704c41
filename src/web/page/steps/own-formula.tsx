import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { listed } from '../../../common/wording.js';
import { variable } from '../../../data/derived.js';
import { wordedForPage } from '../../controls/labels.js';
import type { Call, Outcome } from '../../engine/messages.js';
import type { ReadData } from '../../engine/preview.js';
import { shownOf } from '../../state/state.js';
import { TextField } from '../parts/fields.js';
import { useLiveCall } from '../use-call.js';

interface FormulaCheck {
  readonly fault?: string;
  readonly verdict?: string;
}

/** The inputs that have no value at any station. A column that is not read yet is read once a formula names it. */
function lackedBy({ dataset, otherColumns }: ReadData, names: readonly string[]): string[] {
  const placed = dataset.filter(({ station }) => Number.isFinite(station.latitude));
  const isThere = (name: string): boolean => placed.some((record) => variable(record, name).some(Number.isFinite));
  return placed.length === 0 ? [] : names.filter((name) => !otherColumns.includes(name) && !isThere(name));
}

/** What is wrong with the user's formula, or else what it was understood as. */
export function useFormulaCheck(formula: string, read?: ReadData): FormulaCheck {
  const [outcome, setOutcome] = useState<Outcome<'checkFormula'>>();
  const names = read?.dataset.flatMap((record) => [...record.columns.keys()]) ?? [];
  const columns = [...new Set([...names, ...(read?.otherColumns ?? [])])];
  const call: Call<'checkFormula'> = { name: 'checkFormula', input: { formula, columns }, files: [] };
  useLiveCall(formula.trim() === '' ? undefined : call, setOutcome);
  const { result, fault, isOutOfDate } = shownOf(outcome, call);
  if (!result || isOutOfDate || !read) return { fault: fault && wordedForPage(fault) };
  const lacked = lackedBy(read, result.variables);
  if (lacked.length > 0) return { fault: `This formula needs ${listed(lacked)}, which the data does not give.` };
  const [coefficients, variables] = [result.coefficients, result.variables].map((some) => listed(some) || 'none');
  return { verdict: `The formula is valid. Coefficients to fit: ${coefficients}. Inputs: ${variables}.` };
}

export function FormulaField(props: {
  formula: string;
  check: FormulaCheck;
  onInput: (formula: string) => void;
}): JSX.Element {
  return (
    <div class="formula" aria-live="polite">
      <TextField
        label="Your own formula"
        example="K = a + b*s + c*sqrt(dt)"
        value={props.formula}
        fault={props.check.fault}
        onInput={props.onInput}
      />
      {props.check.verdict && <small class="valid">{props.check.verdict}</small>}
      <small class="quiet">
        Start with <code>K =</code> for the clearness index, or <code>H =</code> for radiation. The letters a to i are
        coefficients. Inputs include <code>s</code> (sunshine ÷ day length), <code>dt</code> (tmax − tmin),{' '}
        <code>h0</code> (radiation at the top of the atmosphere), and the variables in step 2.
      </small>
    </div>
  );
}
