import { civilDate, daysInMonth, hasNoYear } from '../data/calendar.js';
import type { StationRecord } from '../data/dataset.js';

/** The first and the last day of a record. Undefined where it has no dates, or its dates have no year. */
export function daysSpanned({
  dates,
  resolution,
}: Pick<StationRecord, 'dates'> & Partial<Pick<StationRecord, 'resolution'>>):
  | { from: number; to: number }
  | undefined {
  if (dates.length === 0 || hasNoYear(dates[0])) return undefined;
  const last = dates[dates.length - 1];
  const { year, month } = civilDate(last);
  return { from: dates[0], to: resolution === 'monthly' ? last + daysInMonth(year, month) - 1 : last };
}
