import { madeFrom } from '../data/derived.js';
import { instrumentOf, isDerived, isMeasured, MEASURED_NAMES } from '../data/variables.js';
import { namesIn } from '../formula/expression.js';
import { parseExpression } from '../formula/parse.js';
import { has, type Model } from './model.js';

const variablesOfInputs = new Map<string, readonly string[]>();

/** The variables that these inputs name: `dt` and `rain` for `lag(dt)` and `ln(1 + rain)`. */
export function variablesIn(inputs: readonly string[]): string[] {
  const variablesOf = (input: string): readonly string[] => {
    const names = variablesOfInputs.get(input) ?? namesIn(parseExpression(input), 'variable');
    variablesOfInputs.set(input, names);
    return names;
  };
  return [...new Set(inputs.flatMap(variablesOf))];
}

/** The measured variables behind these inputs: tmax and tmin for `lag(dt)`. */
export function measuredBehind(inputs: readonly string[]): string[] {
  const names = variablesIn(inputs).flatMap((name) => (isMeasured(name) ? [name] : madeFrom(name)));
  return MEASURED_NAMES.filter((name) => names.includes(name));
}

/** The inputs without which a row is not given to the model. */
export function requiredInputs(model: Model, inputs: readonly string[]): readonly string[] {
  return has(model, 'tolerates-gaps') ? model.inputs : inputs;
}

/** What a station must measure for these inputs: `temperature` and `rain` for `lag(dt)` and `wet`. */
export function instrumentsFor(inputs: readonly string[]): string[] {
  const measured = variablesIn(inputs)
    .flatMap(madeFrom)
    .filter((name) => !isDerived(name));
  return [...new Set(measured.map(instrumentOf))].sort();
}
