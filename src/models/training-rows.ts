import { fault } from '../common/diagnostics/diagnostic.js';
import { SkipError } from '../common/errors.js';
import { counted } from '../common/wording.js';
import type { TrainingRows } from '../data/rows.js';
import { innerFolds, type Period } from '../evaluation/periods.js';
import { indicesWhere } from '../numeric/random.js';

/** The rows on which the sun rises: only they have a clearness index. */
export function sunlit(rows: TrainingRows): TrainingRows {
  const h0 = rows.column('h0');
  return h0.includes(0) ? rows.subset(indicesWhere(rows.length, (row) => h0[row] > 0)) : rows;
}

export function tooFewRows(reason: string, rows: number): SkipError {
  return new SkipError(fault('too-few-rows', `too few rows: ${reason}`, { values: { rows } }));
}

export function requireRows(rows: TrainingRows, fewest: number): TrainingRows {
  if (rows.length < fewest)
    throw tooFewRows(`${counted(rows.length, 'usable row')}, and it needs ${fewest}`, rows.length);
  return rows;
}

/** The periods that a model may hold out in turn, to choose on its own training rows. */
export function foldsOf(rows: TrainingRows): Period[] {
  return innerFolds(rows.dates.toSorted());
}

export function holdOut(rows: TrainingRows, [from, until]: Period): { train: TrainingRows; heldOut: TrainingRows } {
  const isInside = (row: number): boolean => rows.dates[row] >= from && rows.dates[row] < until;
  return {
    train: rows.subset(indicesWhere(rows.length, (row) => !isInside(row))),
    heldOut: rows.subset(indicesWhere(rows.length, isInside)),
  };
}
