// Why a model cannot be used on some rows. Each reason is worded as a clause: `no sunshine`.
import { type Diagnostic, info, retold } from '../common/diagnostics/diagnostic.js';
import { say } from '../common/diagnostics/phrase.js';
import { type CheckedEntry, namedInputs } from '../config/entries.js';
import { hasNoYear } from '../data/calendar.js';
import { usesOtherDays } from '../data/rows.js';
import { hasRadiation, measuredRowsIn, type Span } from '../evaluation/periods.js';
import { has } from '../models/model.js';
import { sum } from '../numeric/vector.js';
import { shortage } from './availability.js';

/** On twelve monthly means, a coefficient needs this many of them. Four coefficients are then the most. */
const MEANS_PER_COEFFICIENT = 2.75;

export const NO_RADIATION = info('no-radiation', 'no measured radiation');

/** Why a model cannot work on this span at all; undefined where it can. */
export function obstacle(entry: CheckedEntry, span: Span, needsMost: boolean = false): Diagnostic | undefined {
  const [{ model }, inputs] = [entry, namedInputs(entry)];
  if (span.record.resolution === 'monthly' && (has(model, 'daily-only') || inputs.some(usesOtherDays)))
    return info('needs-days', 'it needs daily data, as it looks at neighbouring days');
  if (!has(model, 'tolerates-gaps')) return shortage(span, inputs, needsMost);
  const lacks = inputs.filter((input) => !model.inputs.includes(input)).map((input) => shortage(span, [input], false));
  const hasNone = lacks.length > 0 && (entry.offered ? lacks.some(Boolean) : lacks.every(Boolean));
  return shortage(span, model.inputs, needsMost) ?? (hasNone ? lacks.find(Boolean) : undefined);
}

export function trainingObstacle(entry: CheckedEntry, train: Span): Diagnostic | undefined {
  if (has(entry.model, 'fixed')) return undefined;
  const lack = hasRadiation(train) ? obstacle(entry, train) : NO_RADIATION;
  return lack && retold(lack, say`${lack} in the training years`);
}

/** Twelve monthly means can be matched by any model that is flexible enough, which then means nothing. */
export function tooFlexible({ model }: CheckedEntry, train: readonly Span[], isNamed: boolean): Diagnostic | undefined {
  if (train.length === 0 || !hasNoYear(train[0].record.dates[0]) || has(model, 'fixed') || has(model, 'has-prior'))
    return undefined;
  if (!isNamed && !has(model, 'formula') && !has(model, 'site-adaptation'))
    return info('too-flexible', 'twelve monthly means are too few for it');
  const most = Math.max(2, Math.floor(sum(train.map((span) => measuredRowsIn(span).length)) / MEANS_PER_COEFFICIENT));
  return (model.equation?.unknowns ?? 0) > most
    ? info('too-flexible', 'too many coefficients for so few monthly means')
    : undefined;
}
