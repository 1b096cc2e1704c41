import { counted } from '../common/wording.js';
import type { StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { MEASURED, type Measured } from '../data/variables.js';
import { indicesWhere } from '../numeric/random.js';
import { dateAt, type Finding, findingOn, shown } from './finding.js';

/** A day this far above the days before and after, or below both, is beyond what a front or a föhn does. In tidy units. */
const LEAPS: Readonly<Partial<Record<Measured, number>>> = { tmax: 18, tmin: 18, tmean: 15, lst: 22, pressure: 40 };
/** Clearness that only high, dry or snowy places reach, and the sun above which it can be judged. */
const [HIGHEST_CLEARNESS, BRIGHT_H0] = [0.9, 12];
/** With this much of the day sunny, radiation cannot be as low as this share of h0; nor as high, without any sun. */
const [SUNNY, DIM, BRIGHT] = [0.7, 0.25, 0.65];

function spikeFinding(record: StationRecord, name: Measured, rows: Int32Array, reason: string): Finding[] {
  if (rows.length === 0) return [];
  const first = `${shown(variable(record, name)[rows[0]])} ${MEASURED[name].unit} on ${dateAt(record, rows[0])}`;
  const message = `${counted(rows.length, `${name} value`)} ${reason} (${rows.length > 1 ? 'the first is ' : ''}${first}).`;
  return [findingOn(record, rows, { variable: name, kind: 'spike', action: 'flagged', message })];
}

function leaps(record: StationRecord, name: Measured, leap: number): Finding[] {
  const { dates } = record;
  const values = record.columns.get(name);
  if (!values) return [];
  const rows = indicesWhere(values.length - 1, (row) => {
    const before = values[row] - values[row - 1];
    return (
      row > 0 &&
      Math.abs(before) > leap &&
      dates[row + 1] - dates[row - 1] === 2 &&
      Math.sign(before) * (values[row] - values[row + 1]) > leap
    );
  });
  return spikeFinding(record, name, rows, `more than ${leap} ${MEASURED[name].unit} from the days before and after`);
}

function radiationSpikes(record: StationRecord): Finding[] {
  const radiation = record.columns.get('radiation');
  if (!radiation) return [];
  const [h0, s] = [variable(record, 'h0'), variable(record, 's')];
  const rows = indicesWhere(radiation.length, (row) => {
    const clearness = radiation[row] / h0[row];
    return (
      h0[row] > BRIGHT_H0 &&
      (clearness > HIGHEST_CLEARNESS || (s[row] > SUNNY && clearness < DIM) || (s[row] === 0 && clearness > BRIGHT))
    );
  });
  return spikeFinding(record, 'radiation', rows, "above a clear sky's, or at odds with the day's sunshine");
}

/** Single days that are possible, but far from what stands beside them. */
export function spikes(record: StationRecord): Finding[] {
  if (record.resolution === 'monthly') return [];
  const entries = Object.entries(LEAPS) as [Measured, number][];
  return [...radiationSpikes(record), ...entries.flatMap(([name, leap]) => leaps(record, name, leap))];
}
