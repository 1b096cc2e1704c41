// From what the user types or picks to the values of options.
import { fault } from '../../common/diagnostics/diagnostic.js';
import type { OptionName } from '../../common/options/table.js';
import { isVariable } from '../../data/variables.js';
import { COORDINATES } from '../../readers/text/coordinates.js';
import { parseNumber } from '../../readers/text/numbers.js';
import { type Typed, typedCodes, typedCoordinate } from '../../readers/text/typed.js';
import { parseUnit, unitLabels } from '../../readers/units/units.js';
import type { Value } from '../state/choices.js';
import { controlOf } from './labels.js';

/** An empty text leaves the option alone. */
export function typedValue(option: OptionName, text: string): Typed<Value | undefined> {
  const [control, bare] = [controlOf(option), text.trim()];
  const coordinate = COORDINATES.find((name) => name === option);
  if (bare === '') return { value: undefined };
  if (coordinate) return typedCoordinate(coordinate, bare);
  if (option === 'missing') return typedCodes(bare);
  if (control.kind === 'list') return { value: bare.split(',').flatMap((item) => item.trim() || []) };
  if (control.kind !== 'number' && control.kind !== 'integer') return { value: bare };
  const [value, [low, high]] = [parseNumber(bare.replace(',', '.'), 'point'), control.range];
  const isWhole = control.kind === 'integer';
  if (typeof value === 'number' && value >= low && value <= high && (!isWhole || Number.isInteger(value)))
    return { value };
  return { fault: fault('bad-number', `Give a ${isWhole ? 'whole ' : ''}number from ${low} to ${high}.`) };
}

/** The units that a variable's list offers. */
export function unitChoices(name: string): [unit: string, label: string][] {
  if (!isVariable(name)) return [];
  const plain = unitLabels(name);
  const totals = ['radiation', 'sunshine', 'rain'].includes(name) ? plain.filter((unit) => !unit.includes('W/')) : [];
  const all = [...plain, `0.1 ${plain[0]}`, ...totals.slice(0, 3).map((unit) => `${unit}/month`)];
  return all.filter((unit) => parseUnit(name, unit)).map((unit) => [unit, unit]);
}
