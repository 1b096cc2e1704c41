import { type FittedModel, has, type Model } from './model.js';

function fittedWithOutgoing(fitted: FittedModel | Promise<FittedModel>): FittedModel | Promise<FittedModel> {
  if (fitted instanceof Promise) return fitted.then(fittedWithOutgoing);
  if (!fitted?.uncertainty) return fitted;
  const { cautions, halfWidths } = fitted.uncertainty;
  return {
    ...fitted,
    halfWidths,
    cautions: cautions && ((rows, isScored) => cautions(rows, isScored).map(({ message }) => message)),
  };
}

/** The model with its members also in their earlier places, for the code that still reads them there. */
export function withOutgoing(model: Model): Model {
  const pieces = model.cost?.pieces;
  return {
    ...model,
    ...model.tuning,
    ...model.cost,
    formula: model.equation?.text,
    fixed: has(model, 'fixed'),
    dailyOnly: has(model, 'daily-only'),
    partial: has(model, 'partial'),
    toleratesGaps: has(model, 'tolerates-gaps'),
    hasPrior: has(model, 'has-prior'),
    fit: (rows, settings) => fittedWithOutgoing(model.fit(rows, settings)),
    restore: (state, settings) => fittedWithOutgoing(model.restore(state, settings)),
    pieces: pieces && { ...pieces, join: (...given) => fittedWithOutgoing(pieces.join(...given)) },
  };
}
