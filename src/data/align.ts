import { missingColumn, type StationRecord } from './dataset.js';

/** A column of one record on other dates; NaN on a date that the record lacks. */
export function onDates(values: Float64Array, from: Pick<StationRecord, 'dates'>, dates: Int32Array): Float64Array {
  const aligned = missingColumn(dates.length);
  for (let row = 0, source = 0; row < dates.length; row++) {
    while (from.dates[source] < dates[row]) source++;
    if (from.dates[source] === dates[row]) aligned[row] = values[source];
  }
  return aligned;
}

/** Under this, in MJ/m²/day, two instruments often agree by chance. */
const LEAST_COMPARED = 2;
/** Copies differ by their rounding, to a tenth at most. */
const ROUNDING = 0.051;
const FEWEST_ROWS = 10;
const LONG_RUN = 20;

/** Whether two radiation series on the same rows are one record: equal on most rows, or on a long run of them. */
export function isCopy(a: Float64Array, b: Float64Array): boolean {
  const ratios: number[] = [];
  const equalAfter = (factor: number): boolean => {
    let [common, equal, run] = [0, 0, 0];
    for (let row = 0; row < a.length && run < LONG_RUN; row++) {
      if (!(a[row] > LEAST_COMPARED && b[row] > LEAST_COMPARED)) continue;
      run = Math.abs(a[row] - factor * b[row]) <= ROUNDING ? run + 1 : 0;
      if (run > 0) equal++;
      if (common++ % 16 === 0) ratios.push(a[row] / b[row]);
    }
    return run >= LONG_RUN || (common >= FEWEST_ROWS && equal >= 0.7 * common);
  };
  // A copy may have been recalibrated.
  return equalAfter(1) || (ratios.length > 0 && equalAfter(ratios.sort((x, y) => x - y)[ratios.length >> 1]));
}
