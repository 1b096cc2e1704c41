import { madeFrom } from '../../data/derived.js';
import type { Rows } from '../../data/rows.js';
import { variablesIn } from '../inputs.js';

/** A row's pattern is the sum of these, over what is known on it. */
export const KNOWN = { temperature: 1, rain: 2, rh: 4, sunshine: 8, cloud: 16, altitude: 32, wholeYear: 64 } as const;
export const WEATHER: number = KNOWN.temperature | KNOWN.rain | KNOWN.rh;
export const SKY: number = KNOWN.sunshine | KNOWN.cloud;

const BIT_OF: Readonly<Record<string, number>> = {
  sunshine: KNOWN.sunshine,
  tmax: KNOWN.temperature,
  tmin: KNOWN.temperature,
  rh: KNOWN.rh,
  rain: KNOWN.rain,
  cloud: KNOWN.cloud,
  altitude: KNOWN.altitude,
};

/** The measured variables that `world` can use. */
export const WORLD_VARIABLES: readonly string[] = Object.keys(BIT_OF).filter((name) => name !== 'altitude');

/** Rows, or a sample of them, with what is known on each. Pretraining hides inputs by changing `patterns`. */
export interface Cases extends Pick<Rows, 'length' | 'resolution' | 'column'> {
  readonly patterns: Uint8Array;
}

function sourcesOf(expressions: readonly string[]): string[] {
  return variablesIn(expressions).flatMap((name) => (Object.hasOwn(BIT_OF, name) ? [name] : madeFrom(name)));
}

/** The pattern that an expression needs. */
export function needsOf(expression: string): number {
  return sourcesOf([expression]).reduce((bits, name) => bits | (Object.hasOwn(BIT_OF, name) ? BIT_OF[name] : 0), 0);
}

export function knowsAll(pattern: number, needs: number): boolean {
  return (pattern & needs) === needs;
}

/** The altitude is a fact of the station, so it is used whatever the `inputs`. */
export function casesOf(rows: Rows, inputs: readonly string[]): Cases {
  const allowed = [...sourcesOf(inputs), 'altitude'];
  const patterns = new Uint8Array(rows.length).fill(WEATHER | SKY | KNOWN.altitude | KNOWN.wholeYear);
  for (const [name, bit] of Object.entries(BIT_OF)) {
    const values = allowed.includes(name) ? rows.column(name) : undefined;
    for (let row = 0; row < rows.length; row++) if (!Number.isFinite(values?.[row])) patterns[row] &= ~bit;
  }
  return { length: rows.length, resolution: rows.resolution, column: rows.column, patterns };
}

/** An expression's values, with NaN on the rows whose pattern lacks something that it needs. */
export function knownColumn(cases: Cases, expression: string, needs: number = needsOf(expression)): Float64Array {
  const { patterns, length } = cases;
  const known = new Float64Array(length).fill(Number.NaN);
  let values: Float64Array | undefined;
  for (let row = 0; row < length; row++) {
    if (!knowsAll(patterns[row], needs)) continue;
    values ??= cases.column(expression);
    known[row] = values[row];
  }
  return known;
}
