import { onDates } from '../../data/align.js';
import { countPresent, type StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { mean } from '../../numeric/vector.js';

const FEWEST_ROWS_FOR_A_SHIFT = 60;
/** By so much a shifted series must agree better. */
const CLEAR_GAIN = 0.1;

function correlation(a: Float64Array, b: Float64Array): number {
  const [x, y] = [a, b].map((values) => values.filter((_, row) => Number.isFinite(a[row] + b[row])));
  if (x.length < FEWEST_ROWS_FOR_A_SHIFT) return Number.NaN;
  const covariance = (p: Float64Array, q: Float64Array): number =>
    mean(p.map((value, row) => value * q[row])) - mean(p) * mean(q);
  return covariance(x, y) / Math.sqrt(covariance(x, x) * covariance(y, y));
}

export function shiftWarning(record: StationRecord): string[] {
  if (!record.columns.has('satellite')) return [];
  const h0 = variable(record, 'h0');
  const clearness = (name: string): Float64Array =>
    variable(record, name).map((value, row) => value / Math.max(1, h0[row]));
  const ground = [clearness('radiation'), variable(record, 's'), variable(record, 'dt')].find(
    (values) => countPresent(values) >= FEWEST_ROWS_FOR_A_SHIFT,
  );
  if (!ground || record.resolution === 'monthly') return [];
  const [early, same, late] = [-1, 0, 1].map((days) => {
    const dates = record.dates.map((date) => date + days);
    return correlation(ground, onDates(clearness('satellite'), record, dates));
  });
  if (!(Math.max(early, late) > same + CLEAR_GAIN)) return [];
  return [
    `${record.station.id}: the satellite series seems to be one day ${late > early ? 'late' : 'early'}. Its correlation with the ` +
      `station is ${same.toFixed(2)}, and ${Math.max(early, late).toFixed(2)} after a shift. Check the dates and time zones of both.`,
  ];
}
