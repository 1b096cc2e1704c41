import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { dateOf, isoDate, yearOf } from '../data/calendar.js';
import { parseDay } from '../readers/text/dates.js';
import type { Days, Service } from './service.js';

/** The services have the last few days only in part. */
const LAG_DAYS = 2;

/** Each end is a year or a date. */
export interface TypedPeriod {
  readonly from?: string | number;
  readonly to?: string | number;
}

export const today = (): number => Math.floor(Date.now() / 86_400_000);

function dayOf(end: keyof TypedPeriod, typed: string | number): number {
  const text = String(typed);
  if (/^\d{4}$/.test(text)) return end === 'to' ? dateOf(Number(text), 12, 31) : dateOf(Number(text));
  const date = /^\d{4}-\d\d-\d\d$/.test(text) ? parseDay(text)?.date : undefined;
  if (date !== undefined && !Number.isNaN(date)) return date;
  throw new InputError(
    fault(
      'bad-download-date',
      say`${use(end === 'to' ? 'fetchTo' : 'fetchFrom')} is "${text}". Give a year or a date, such as 2015 or 2015-07-01.`,
    ),
  );
}

/** The days to ask a service for. An end that is not given is the service's own. */
export function daysOf({ from, to }: TypedPeriod, service: Service): Days {
  const latest = today() - LAG_DAYS;
  const days = {
    from: dayOf('from', from ?? service.firstYear),
    to: to === undefined ? latest : Math.min(latest, dayOf('to', to)),
  };
  if (days.from <= days.to) return days;
  throw new InputError(
    fault(
      'empty-download-period',
      say`the period ${describeDays(days)} is empty. Check ${use('fetchFrom')} and ${use('fetchTo')}.`,
    ),
  );
}

export function describeDays({ from, to }: Days): string {
  return `from ${isoDate(from)} to ${isoDate(to)}`;
}

export function yearsIn({ from, to }: Days): number[] {
  return Array.from({ length: yearOf(to) - yearOf(from) + 1 }, (_, at) => yearOf(from) + at);
}

/** The period cut into calendar decades: services limit a request, and whole decades can come from the cache later. */
export function decadesOf({ from, to }: Days): Days[] {
  const decades: Days[] = [];
  for (let start = from; start <= to; ) {
    const next = dateOf(10 * Math.floor(yearOf(start) / 10) + 10);
    decades.push({ from: start, to: Math.min(to, next - 1) });
    start = next;
  }
  return decades;
}
