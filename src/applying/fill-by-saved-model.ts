import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { listed } from '../common/wording.js';
import { mergedCautions } from '../models/cautions.js';
import { type UnfilledRows, unfilledNotes } from './fill-notes.js';
import type { Filling } from './filling.js';
import type { LoadedModel } from './loaded-model.js';

/** Fills the gaps that suit a saved model, and tells where it deserves less trust or was of no use. */
export async function fillBySavedModel(fillings: readonly Filling[], model: LoadedModel): Promise<Diagnostic[]> {
  const dataset = fillings.map(({ record }) => record);
  const open = fillings.filter(({ gaps }) => gaps.length > 0);
  const served = model.stationsToEstimate(open.map(({ record }) => record));
  const [warnings, unfilled] = [[] as Diagnostic[], [] as UnfilledRows[]];
  for (const filling of open) {
    const [{ record }, gaps] = [filling, new Set(filling.gaps)];
    const isServed = served.includes(record);
    if (isServed) {
      const suits = model.suits(record);
      const found = await model.estimate(record, dataset, (row) => gaps.has(row) && suits(row));
      filling.take(found.rows, found.estimated, found.model, found.widths);
      warnings.push(...found.warnings);
    }
    if (filling.gaps.length === 0) continue;
    const missing = isServed ? model.missingInputs(record, filling.gaps).onRows : [];
    const reason = !isServed
      ? 'the saved model has no fit for it'
      : missing.length > 0
        ? `the saved model needs ${listed(missing)}, which the data lacks there`
        : 'the saved model has not seen those seasons, or inputs of that size';
    const rows = filling.gaps.length;
    unfilled.push({ model: model.saved.label, record, rows, isUnused: rows === gaps.size, reason });
  }
  return [...mergedCautions(warnings), ...unfilledNotes(unfilled)];
}
