import { type Diagnostic, info } from '../common/diagnostics/diagnostic.js';
import { madeFrom, variable } from '../data/derived.js';
import { completeRows } from '../data/rows.js';
import { MEASURED_NAMES } from '../data/variables.js';
import { hasRadiation, measuredRowsIn, rowsIn, type Span, within } from '../evaluation/periods.js';
import { INPUT_PRIORITY } from '../features/input-priority.js';
import { isComputed } from '../features/providers.js';
import { variablesIn } from '../models/inputs.js';
import { sum } from '../numeric/vector.js';

/** A variable counts as there when it has this share of the rows of the station's best-kept one. */
const LEAST_COVERAGE = 0.85;
export const WEATHER: readonly string[] = MEASURED_NAMES.filter((name) => name !== 'radiation');
/** Beyond these, a station's further years add less than a further variable. */
const AMPLE_YEARS = 4;
const SITE: readonly string[] = ['longitude', 'altitude'];

const countsOfSpans = new WeakMap<Span, Map<string, number>>();

function rowsWith(span: Span, name: string): number {
  const counts = countsOfSpans.get(span) ?? new Map<string, number>();
  countsOfSpans.set(span, counts);
  let count = counts.get(name);
  if (count === undefined) {
    const values = variable(span.record, name);
    count = completeRows(rowsIn(span), [values]).length;
    counts.set(name, count);
  }
  return count;
}

/** On most of the span's rows, or on most of those that can be scored. */
function isCovered(span: Span, name: string): boolean {
  const best = Math.max(
    ...WEATHER.filter((other) => span.record.columns.has(other)).map((other) => rowsWith(span, other)),
  );
  if (rowsWith(span, name) >= Math.max(1, LEAST_COVERAGE * best)) return true;
  const scored = measuredRowsIn(span);
  return completeRows(scored, [variable(span.record, name)]).length >= Math.max(1, LEAST_COVERAGE * scored.length);
}

/**
 * Those of `names` that are worth the training rows that lack them. The most informative one is worth all but a year of
 * them, since a year with sunshine teaches more than decades without. The others must leave most rows, or several
 * years. `first` is kept at any cost.
 */
export function inputsWithEnoughRows(train: readonly Span[], names: readonly string[], first?: string): string[] {
  const year = train[0].record.resolution === 'daily' ? 330 : 11;
  const total = (parts: readonly Int32Array[]): number => sum(parts.map(({ length }) => length));
  const kept: string[] = [];
  let rows = train.map(measuredRowsIn);
  for (const name of new Set([
    ...(first ? [first] : []),
    ...INPUT_PRIORITY.filter((one) => names.includes(one)),
    ...names,
  ])) {
    const left = train.map(({ record: { columns } }, at) => {
      const values = columns.get(name);
      return values ? completeRows(rows[at], [values]) : new Int32Array();
    });
    const years = kept.length === 0 && INPUT_PRIORITY.includes(name) ? 1 : AMPLE_YEARS * train.length;
    if (name !== first && total(left) < Math.max(1, Math.min(LEAST_COVERAGE * total(rows), years * year))) continue;
    kept.push(name);
    rows = left;
  }
  return WEATHER.filter((name) => kept.includes(name));
}

/** The last 365 days with radiation of a training span: the best guess of what later rows will have. */
function lastYearOf(span: Span): Span {
  const last = span.record.dates[measuredRowsIn(span).at(-1) ?? 0];
  return within(span, [last - 364, last + 1]);
}

/** Longitude and altitude, where every station of these spans has them. */
export function siteFactsIn(spans: readonly Span[]): string[] {
  return SITE.filter((name) => spans.every((span) => rowsIn(span).length === 0 || rowsWith(span, name) > 0));
}

/** Every variable that has a value in these spans; every variable at all where there are no spans. */
export function presentIn(spans: readonly Span[]): string[] {
  const isThere = (name: string): boolean =>
    spans.some((span) => (SITE.includes(name) || span.record.columns.has(name)) && rowsWith(span, name) > 0);
  return [...WEATHER, ...SITE].filter((name) => spans.length === 0 || isThere(name));
}

/**
 * The variables that a model may choose from, to learn on `train` and estimate `foreseen`. A few stations that lack a
 * variable do not take it from all the others.
 */
export function availableIn(train: readonly Span[], foreseen: readonly Span[]): string[] {
  const trained = train.filter(hasRadiation);
  const known = foreseen.filter((span) => rowsIn(span).length > 0);
  const estimated = known.length > 0 ? known : trained.map(lastYearOf);
  const size = (spans: readonly Span[]): number => sum(spans.map((span) => measuredRowsIn(span).length + 1));
  // tmean and vpd have stand-ins, which add nothing to what they are made from.
  const there = WEATHER.filter(
    (name) =>
      size(estimated.filter((span) => span.record.columns.has(name) && isCovered(span, name))) >=
      LEAST_COVERAGE * size(estimated),
  );
  return [
    ...(trained.length > 0 ? inputsWithEnoughRows(train, there) : there),
    ...siteFactsIn([...trained, ...estimated]),
  ];
}

/** The most informative variable, if these spans have it but it is not among the `available`. */
export function droppedInput(spans: readonly Span[], available: readonly string[]): string | undefined {
  const best = INPUT_PRIORITY.find((name) => spans.some((span) => rowsWith(span, name) > 0));
  return best && !available.includes(best) ? best : undefined;
}

/** `sunshine` for `s`: the name that the user knows from the files. */
export function nameInFiles(span: Span, name: string): string {
  const sources = span.record.columns.has(name) ? [] : madeFrom(name);
  return sources.toSorted((a, b) => rowsWith(span, a) - rowsWith(span, b))[0] ?? name;
}

/** Why these inputs rule out a span: one has no value in it or, with `needsMost`, lacks many. */
export function shortage(span: Span, inputs: readonly string[], needsMost: boolean): Diagnostic | undefined {
  const names = variablesIn(inputs).filter((name) => madeFrom(name).length > 0 && !isComputed(name));
  const absent = names.find((name) => rowsWith(span, name) === 0);
  const lacking = absent ?? (needsMost ? names.find((name) => !isCovered(span, name)) : undefined);
  if (lacking === undefined) return undefined;
  const place = { variable: nameInFiles(span, lacking) };
  return absent
    ? info('missing-input', `no ${place.variable}`, { place })
    : info('sparse-input', `too little ${place.variable}`, { place });
}
