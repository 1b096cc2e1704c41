import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { counted } from '../common/wording.js';
import { type Range, rangeSize, rangeValues } from '../evaluation/search.js';
import type { Model, ParameterValue, Params } from '../models/model.js';
import { checkParameter, parameterOf } from '../models/parameters.js';
import { atKey } from './key-error.js';
import type { ModelEntry } from './schema.js';

/** The values to try for each parameter. */
export type Grid = Readonly<Record<string, readonly ParameterValue[]>>;

function refuse(text: string): never {
  throw new InputError(fault('bad-search', text));
}

function checkRange(range: Range): Range {
  if ([range.step, range.factor, range.steps].filter((way) => way !== undefined).length > 1) {
    refuse('give only one of step, factor and steps.');
  }
  if (range.from > range.to) refuse('the range runs backwards. Swap "from" and "to".');
  if (range.log && !range.steps) refuse('"log" needs "steps", the number of values. Add it.');
  if ((range.factor || range.log) && range.from <= 0) refuse('start a multiplying range above 0.');
  checkSearchSize(rangeSize(range));
  return range;
}

function checkSearchSize(size: number): void {
  if (size <= LIMITS.searchCandidates) return;
  refuse(
    `the search has ${counted(size, 'candidate')}, and the limit is ${LIMITS.searchCandidates}. Try fewer values.`,
  );
}

/** An entry's `tune`, with its ranges written out. */
export function gridOf(tune: Extract<ModelEntry['tune'], object>, model: Model, params: Params): Grid {
  const valuesOf = (name: string, given: (typeof tune)[string]): ParameterValue[] => {
    if (Object.hasOwn(params, name)) refuse(`${name} is also under params. Keep one of the two.`);
    const [, from, to] = /^(\d+)\s*(?:-|\.\.)\s*(\d+)$/.exec(typeof given === 'string' ? given : '') ?? [];
    const choices = to === undefined ? given : { from: Number(from), to: Number(to) };
    if (Array.isArray(choices) || typeof choices !== 'object') return [choices].flat();
    const values = rangeValues(checkRange(choices));
    return parameterOf(model, name).type === 'integer' ? values.map(Math.round) : values;
  };
  const grid = Object.entries(tune).map(([name, given]): [string, ParameterValue[]] =>
    atKey([name], () => {
      const values = [...new Set(valuesOf(name, given))];
      for (const value of values) checkParameter(model, name, value);
      return [name, values];
    }),
  );
  checkSearchSize(grid.reduce((size, [, values]) => size * values.length, 1));
  return Object.fromEntries(grid);
}
