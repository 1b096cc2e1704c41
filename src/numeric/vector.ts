export function dot(a: Float64Array, b: Float64Array, from: number = 0): number {
  let sum = 0;
  for (let index = from; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** target += scale · values, in place. */
export function addScaled(target: Float64Array, scale: number, values: Float64Array, from: number = 0): Float64Array {
  for (let index = from; index < target.length; index++) target[index] += scale * values[index];
  return target;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return addScaled(a.slice(), -1, b);
}

export function product(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let index = 0; index < a.length; index++) result[index] = a[index] * b[index];
  return result;
}

export function quotient(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let index = 0; index < a.length; index++) result[index] = a[index] / b[index];
  return result;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The population standard deviation. */
export function deviation(values: Float64Array): number {
  const centre = mean(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - centre) ** 2;
  return Math.sqrt(squares / values.length);
}

/** The index of the least value, the first among equals; −1 where none is finite. */
export function indexOfLeast(values: ArrayLike<number>): number {
  let best = -1;
  for (let index = 0; index < values.length; index++) {
    if (Number.isFinite(values[index]) && (best < 0 || values[index] < values[best])) best = index;
  }
  return best;
}

/** As `Array.from`, which is many times slower on a typed array. */
export function toList(values: ArrayLike<number>): number[] {
  const list: number[] = [];
  for (let index = 0; index < values.length; index++) list.push(values[index]);
  return list;
}

export function concatenated(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}
