import { type Diagnostic, info, warning } from '../common/diagnostics/diagnostic.js';
import { byAudience, type Part, say, type Text, worded } from '../common/diagnostics/phrase.js';
import { counted } from '../common/wording.js';
import { isoDate } from '../data/calendar.js';
import type { StationRecord } from '../data/dataset.js';
import { sum } from '../numeric/vector.js';

/** Something wrong or suspicious in one variable of one station. */
export interface Finding {
  readonly station: string;
  readonly variable: string;
  readonly kind: string;
  /** Impossible values are set aside; suspicious ones are kept and flagged. */
  readonly action: 'set-aside' | 'flagged';
  /** How many values it concerns. */
  readonly count: number;
  /** A sentence for people, without the station. */
  readonly message: string;
  /** The same with its remedies as data, where it has any. */
  readonly parts?: readonly Part[];
  /** It concerns a whole sensor or column, not a few days. */
  readonly grave?: boolean;
  /** ISO dates of the first and the last of those values. */
  readonly from?: string;
  readonly to?: string;
}

export function dateAt({ dates, resolution }: StationRecord, row: number): string {
  return isoDate(dates[row], resolution);
}

/** A finding about some rows of a record, ascending and at least one. */
export function findingOn(
  record: StationRecord,
  rows: ArrayLike<number>,
  { message, ...facts }: Pick<Finding, 'variable' | 'kind' | 'action' | 'grave'> & { readonly message: Text },
): Finding {
  const [from, to] = [dateAt(record, rows[0]), dateAt(record, rows[rows.length - 1])];
  const words = typeof message === 'string' ? { message } : { message: worded(message), parts: message.parts };
  return { station: record.station.id, ...facts, ...words, count: rows.length, from, to };
}

/** A value as a message shows it. */
export function shown(value: number): string {
  return String(Number(value.toPrecision(4)));
}

/** A finding as a warning, whose code is its kind. */
function warningOf({ station, variable, kind, count, from, to, message, parts = [message] }: Finding): Diagnostic {
  return warning(kind, say`${station}: ${{ parts }}`, { place: { station, variable }, values: { count, from, to } });
}

const MOST_TOLD = 6;

/** The first grave finding of each variable at each station, and then one note that counts all findings. */
export function findingNotes(findings: readonly Finding[]): Diagnostic[] {
  if (findings.length === 0) return [];
  const grave = findings.filter(({ grave }) => grave);
  // Values that were set aside change the results, so they are told before mere suspicions.
  const urgent = grave.filter(({ kind }) => kind === 'wrong-hemisphere');
  const firsts = new Map<string, Finding>();
  for (const finding of [...urgent, ...grave.filter(({ action }) => action === 'set-aside'), ...grave]) {
    const key = JSON.stringify([finding.station, finding.variable]);
    const isExplained = urgent.some((cause) => cause !== finding && cause.station === finding.station);
    if (!firsts.has(key) && !isExplained) firsts.set(key, finding);
  }
  const setAside = sum(findings.map(({ action, count }) => (action === 'set-aside' ? count : 0)));
  const flagged = findings.filter(({ action }) => action === 'flagged').length;
  const done = [
    ...(setAside > 0 ? [`set aside ${counted(setAside, 'value')}`] : []),
    ...(flagged > 0 ? [`gave ${counted(flagged, 'warning')} about values that it kept`] : []),
  ];
  const details = byAudience({ command: ' "heliobench inspect" gives the details.', page: '' });
  return [
    ...[...firsts.values()].slice(0, MOST_TOLD).map(warningOf),
    info('quality-summary', say`Quality control ${done.join(' and ')}.${details}`, { values: { setAside, flagged } }),
  ];
}
