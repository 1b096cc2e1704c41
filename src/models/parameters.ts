import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { suggest } from '../common/wording.js';
import type { Model, Parameter, ParameterValue, Params } from './model.js';

/** What a parameter may be, in words: `a whole number from 1 to 5000`. */
export function describeParameter(parameter: Parameter): string {
  if (parameter.type === 'choice') return `one of ${parameter.choices.join(', ')}`;
  if (parameter.type === 'boolean') return 'true or false';
  const { type, min, above, max } = parameter;
  const bounds = [
    min !== undefined && `from ${min}`,
    above !== undefined && `above ${above}`,
    max !== undefined && `up to ${max}`,
  ];
  return [type === 'integer' ? 'a whole number' : 'a number', ...bounds].filter(Boolean).join(' ');
}

function allows(parameter: Parameter, value: ParameterValue): boolean {
  if (parameter.type === 'choice') return typeof value === 'string' && parameter.choices.includes(value);
  if (parameter.type === 'boolean') return typeof value === 'boolean';
  const { type, min = -Infinity, above = -Infinity, max = Infinity } = parameter;
  if (typeof value !== 'number' || !Number.isFinite(value)) return false;
  return value >= min && value > above && value <= max && (type === 'number' || Number.isInteger(value));
}

export function parameterOf(model: Model, name: string): Parameter {
  const parameters = model.tuning?.parameters ?? {};
  if (Object.hasOwn(parameters, name)) return parameters[name];
  const text = `${model.id} has no parameter "${name}". ${suggest(name, Object.keys(parameters))}`;
  throw new InputError(fault('unknown-parameter', text, { place: { model: model.id }, values: { name } }));
}

export function checkParameter(model: Model, name: string, value: ParameterValue): void {
  const parameter = parameterOf(model, name);
  if (allows(parameter, value)) return;
  const remedy =
    parameter.type === 'choice' ? suggest(String(value), parameter.choices) : `Give ${describeParameter(parameter)}.`;
  const text = `${name} cannot be ${JSON.stringify(value)}. ${remedy}`;
  throw new InputError(fault('bad-parameter', text, { place: { model: model.id }, values: { name, value } }));
}

export function withDefaults(model: Model, params: Params): Params {
  const defaults = Object.entries(model.tuning?.parameters ?? {}).flatMap(([name, parameter]) =>
    parameter.default === undefined ? [] : [[name, parameter.default]],
  );
  return { ...Object.fromEntries(defaults), ...params };
}
