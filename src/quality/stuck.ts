import type { StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { MEASURED, type Measured } from '../data/variables.js';
import { dateAt, type Finding, findingOn, shown } from './finding.js';

/** Days with the very same value that weather does not bring about. Dry, dull or clear spells are no fault. */
const LONGEST_NATURAL_RUN: Readonly<Partial<Record<Measured, number>>> = {
  radiation: 4,
  sunshine: 6,
  tmax: 5,
  tmin: 5,
  tmean: 5,
  lst: 5,
  rh: 6,
  rain: 5,
  pressure: 5,
};
/** Values in whole units repeat by chance far longer, above all in the tropics. */
const COARSE_FACTOR = 2;

function runsIn(record: StationRecord, name: Measured, values: Float64Array, longest: number): number[][] {
  const h0 = variable(record, 'h0');
  const isNatural = (row: number): boolean =>
    (values[row] === 0 && name !== 'tmax' && name !== 'tmin') ||
    (name === 'rh' && values[row] >= 97) ||
    (name === 'radiation' && h0[row] < 3);
  const runs: number[][] = [];
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (values[end] === values[start]) end++;
    if (end - start <= longest) continue;
    const most = longest * (Number.isInteger(values[start]) ? COARSE_FACTOR : 1);
    if (end - start > most && !isNatural(start)) runs.push(Array.from({ length: end - start }, (_, at) => start + at));
  }
  return runs;
}

/** A sensor that repeats one value for days. */
export function stuckValues(record: StationRecord): Finding[] {
  return (Object.entries(LONGEST_NATURAL_RUN) as [Measured, number][]).flatMap(([name, longest]) => {
    const values = record.columns.get(name);
    const runs = values ? runsIn(record, name, values, longest) : [];
    if (!values || runs.length === 0) return [];
    const worst = runs.reduce((a, b) => (b.length > a.length ? b : a));
    const others = runs.length > 1 ? `, the longest of ${runs.length} such runs` : '';
    const message = `${name} stays at ${shown(values[worst[0]])} ${MEASURED[name].unit} for ${worst.length} rows from ${dateAt(record, worst[0])}${others}: the sensor may be stuck.`;
    return [findingOn(record, runs.flat(), { variable: name, kind: 'stuck', action: 'flagged', message })];
  });
}
