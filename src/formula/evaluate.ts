import type { Expression, Operator } from './expression.js';
import { centredMean, neighbour } from './windows.js';

/** A column, or one number that stands for every row. */
type Values = Float64Array | number;

export interface Scope {
  readonly length: number;
  /** The values of a node where the caller has them. It must answer for variables and coefficients. */
  known(node: Expression): Values | undefined;
  /** One station's dates, for lag, lead and mean. */
  readonly dates?: Int32Array;
}

const UNARY = {
  ln: Math.log,
  log10: Math.log10,
  exp: Math.exp,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sin: Math.sin,
  cos: Math.cos,
};

function asColumn(values: Values, length: number): Float64Array {
  return typeof values === 'number' ? new Float64Array(length).fill(values) : values;
}

type Operation = Operator | 'min' | 'max';

/** One loop per operator: a callback per cell would cost more than the arithmetic. */
function combineColumns(operation: Operation, a: Float64Array, b: Float64Array, result: Float64Array): Float64Array {
  const { length } = result;
  if (operation === '+') for (let row = 0; row < length; row++) result[row] = a[row] + b[row];
  else if (operation === '-') for (let row = 0; row < length; row++) result[row] = a[row] - b[row];
  else if (operation === '*') for (let row = 0; row < length; row++) result[row] = a[row] * b[row];
  else if (operation === '/') for (let row = 0; row < length; row++) result[row] = a[row] / b[row];
  else if (operation === 'min') for (let row = 0; row < length; row++) result[row] = Math.min(a[row], b[row]);
  else if (operation === 'max') for (let row = 0; row < length; row++) result[row] = Math.max(a[row], b[row]);
  else for (let row = 0; row < length; row++) result[row] = power(a[row], b[row]);
  return result;
}

/** `factor * a + term`, which is exact where one of the two is neutral. Most steps of a fit have this form. */
function scaled(a: Float64Array, factor: number, term: number, result: Float64Array): Float64Array {
  for (let row = 0; row < result.length; row++) result[row] = factor * a[row] + term;
  return result;
}

function raised(a: Float64Array, exponent: number, result: Float64Array): Float64Array {
  for (let row = 0; row < result.length; row++) result[row] = rememberedPower(a[row], exponent);
  return result;
}

/** JavaScript has NaN⁰ = 1, which would turn a missing value into a number. */
function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  return Number.isNaN(base) ? base : base ** exponent;
}

const POWER_SLOTS = 8192;
/** The base, the exponent and the power of each slot. */
const powers = new Float64Array(3 * POWER_SLOTS).fill(Number.NaN);

/** Readings have few different values, and a fit tries each exponent several times. A look-up is quicker than a power. */
function rememberedPower(base: number, exponent: number): number {
  const slot = 3 * ((base * 1237.7 + exponent * 4.1e9) & (POWER_SLOTS - 1));
  if (powers[slot] !== base || powers[slot + 1] !== exponent || base === 0) {
    powers[slot] = base;
    powers[slot + 1] = exponent;
    powers[slot + 2] = power(base, exponent);
  }
  return powers[slot + 2];
}

/** Results on the way, which the next step may overwrite. Fresh memory costs more than the arithmetic. */
class Temporaries {
  private readonly inUse: Float64Array[] = [];

  constructor(readonly length: number) {}

  /** Room for the result of a step on these operands. */
  room(a?: Values, b?: Values): Float64Array {
    const [isOwnA, isOwnB] = [a, b].map((values) => this.inUse.includes(values as Float64Array));
    if (isOwnA && isOwnB) spare = this.inUse.splice(this.inUse.indexOf(b as Float64Array), 1)[0];
    if (isOwnA || isOwnB) return (isOwnA ? a : b) as Float64Array;
    const room = spare?.length === this.length ? spare : new Float64Array(this.length);
    spare = undefined;
    this.inUse.push(room);
    return room;
  }
}

/** A temporary that was let go. */
let spare: Float64Array | undefined;

function combine(operation: Operation, a: Values, b: Values, temporaries: Temporaries): Values {
  if (typeof a === 'number' && typeof b === 'number')
    return combineColumns(operation, Float64Array.of(a), Float64Array.of(b), new Float64Array(1))[0];
  if (typeof a === 'number' || typeof b === 'number') {
    const [column, value] = (typeof a === 'number' ? [b, a] : [a, b]) as [Float64Array, number];
    // Adding −0 changes no number, not even the sign of a zero.
    if (operation === '*') return scaled(column, value, -0, temporaries.room(column));
    if (operation === '+') return scaled(column, 1, value, temporaries.room(column));
    if (operation === '-')
      return scaled(column, column === a ? 1 : -1, column === a ? -value : value, temporaries.room(column));
    if (operation === '^' && column === a && value !== 2) return raised(column, value, temporaries.room(column));
  }
  const [left, right] = [a, b].map((values) => (typeof values === 'number' ? temporaries.room().fill(values) : values));
  return combineColumns(operation, left, right, temporaries.room(left, right));
}

function exponentials(values: Float64Array, result: Float64Array): Float64Array {
  for (let row = 0; row < values.length; row++) result[row] = Math.exp(values[row]);
  return result;
}

function apply(operation: (value: number) => number, values: Values, temporaries: Temporaries): Values {
  if (typeof values === 'number') return operation(values);
  const result = temporaries.room(values);
  // A loop of its own lets the compiler call it directly.
  if (operation === Math.exp) return exponentials(values, result);
  let [last, answer] = [Number.NaN, Number.NaN];
  for (let row = 0; row < values.length; row++) {
    // A station's facts, such as phi, are the same on every row.
    if (values[row] !== last) {
      last = values[row];
      answer = operation(last);
    }
    result[row] = answer;
  }
  return result;
}

function valuesOf(node: Expression, scope: Scope, temporaries: Temporaries): Values {
  const known = scope.known(node);
  if (known !== undefined) return known;
  switch (node.kind) {
    case 'number':
      return node.value;
    case 'pi':
      return Math.PI;
    case 'variable':
    case 'coefficient':
      throw new Error(`${node.name} has no value.`);
    case 'negate':
      return combine('*', -1, valuesOf(node.operand, scope, temporaries), temporaries);
    case 'binary':
      return combine(
        node.operator,
        valuesOf(node.left, scope, temporaries),
        valuesOf(node.right, scope, temporaries),
        temporaries,
      );
    case 'call': {
      const { name } = node;
      const [first, second] = node.args.map((arg) => valuesOf(arg, scope, temporaries));
      if (name === 'min' || name === 'max') return combine(name, first, second, temporaries);
      if (name !== 'lag' && name !== 'lead' && name !== 'mean') return apply(UNARY[name], first, temporaries);
      if (!scope.dates) throw new Error(`${name} needs the dates of a whole record.`);
      const column = asColumn(first, scope.length);
      if (name === 'mean') return centredMean(column, scope.dates, second as number);
      return neighbour(column, scope.dates, name === 'lag' ? -1 : 1);
    }
  }
}

/** The expression on every row. The result may be a column of the scope, so callers must not change it. */
export function evaluate(node: Expression, scope: Scope): Float64Array {
  return asColumn(valuesOf(node, scope, new Temporaries(scope.length)), scope.length);
}
