import { missingColumn } from '../data/dataset.js';
import { completeRows, expressionColumn, type RecordRows, rowsOf } from '../data/rows.js';
import { measuredRowsIn, rowsIn, type Span } from '../evaluation/periods.js';
import { estimateRows } from '../models/estimate.js';
import { requiredInputs } from '../models/inputs.js';
import type { FittedModel, Model } from '../models/model.js';

function complete({ record }: Span, rows: Int32Array, inputs: readonly string[]): RecordRows {
  const columns = inputs.map((input) => expressionColumn(record, input));
  return { record, rows: completeRows(rows, columns) };
}

/** The rows that have measured radiation and every input. A station without any is left out. */
export function trainableRows(spans: readonly Span[], inputs: readonly string[]): RecordRows[] {
  return spans.map((span) => complete(span, measuredRowsIn(span), inputs)).filter(({ rows }) => rows.length > 0);
}

/** The rows that have every input. A station without any is left out. */
export function estimableRows(spans: readonly Span[], inputs: readonly string[]): RecordRows[] {
  return spans.map((span) => complete(span, rowsIn(span), inputs)).filter(({ rows }) => rows.length > 0);
}

/** A fitted model, with what it takes to ask it for estimates. */
export interface Estimator {
  readonly model: Model;
  readonly fitted: FittedModel;
  readonly inputs: readonly string[];
  readonly clip: boolean;
}

function spread(spans: readonly Span[], usable: readonly RecordRows[], found: Float64Array): Float64Array {
  const all = spans.map(rowsIn);
  const length = all.reduce((sum, own) => sum + own.length, 0);
  if (found.length === length) return found;
  const estimates = missingColumn(length);
  let [start, next] = [0, 0];
  usable.forEach(({ rows }, index) => {
    const own = all[index];
    for (let at = 0, kept = 0; kept < rows.length; at++) {
      if (own[at] !== rows[kept]) continue;
      estimates[start + at] = found[next++];
      kept++;
    }
    start += own.length;
  });
  return estimates;
}

/** An estimate for each row of the spans, in their order; NaN where an input is missing. */
export async function estimatesIn(
  { model, fitted, inputs, clip }: Estimator,
  spans: readonly Span[],
): Promise<Float64Array> {
  const usable = spans.map((span) => complete(span, rowsIn(span), requiredInputs(model, inputs)));
  const hasRows = usable.some(({ rows }) => rows.length > 0);
  return spread(spans, usable, hasRows ? await estimateRows(model, fitted, rowsOf(usable), clip) : new Float64Array());
}
