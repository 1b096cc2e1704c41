import { pick, type Rows, type TrainingRows } from '../../data/rows.js';
import { type Matrix, pickRows } from '../../numeric/matrix.js';
import { indicesWhere, seedFrom } from '../../numeric/random.js';
import { addScaled, difference, dot, mean, product, quotient } from '../../numeric/vector.js';
import type { Json } from '../model.js';
import { type Adaptation, type Adapted, weightsOf } from './adaptation.js';
import { type DateRange, dateColumn, memberInputs } from './frame.js';
import { METHODS } from './methods.js';

/** Each method is fitted this often, without one fold each time. The fits validate it, and their mean is the member. */
export const FOLDS = 5;
/** Later days count as this long before the end of training, where the fit still has rows on both sides. */
const PRESENT_DAYS = 120;
const MOST_DAYS_IN_A_BLOCK = 30;

/** One fit of a method. Its answers times `scale` are a correction of clearness, plus the `relearnt` share of the prior. */
export type FoldFit = { readonly state: Json; readonly scale: number; readonly relearnt: number };
/** A copy of each method, with its corrections on the fold that it did not see. */
export type FoldResult = Readonly<Record<string, { readonly copy: FoldFit; readonly heldOut: readonly number[] }>>;

const isDated = (fold: number): boolean => fold % 2 === 0;

const centred = ({ clearness }: Adapted): Float64Array => clearness.map((value) => value - 0.5);

export function dateRangeOf(rows: Rows): DateRange {
  const dates = rows.dates.slice().sort();
  return [dates[0], Math.max(dates[0], dates[rows.length - 1] - PRESENT_DAYS)];
}

/** Each row's fold. Blocks of days go to the folds in turn, so that every fit sees all seasons and the latest year. */
export function foldOfRows({ dates }: Rows): Int32Array {
  const different = Int32Array.from(new Set(dates)).sort();
  const block = Math.min(MOST_DAYS_IN_A_BLOCK, Math.ceil(different.length / (5 * FOLDS)));
  const folds = new Map(Array.from(different, (date, rank) => [date, Math.floor(rank / block) % FOLDS]));
  return dates.map((date) => folds.get(date) ?? 0);
}

/** The members' inputs on these rows, for each fold. Some folds also see the date. */
export function inputsByFold(
  rows: Rows,
  adapted: Adapted,
  adaptation: Adaptation,
  era: DateRange,
): (fold: number) => Matrix {
  const estimates = [adapted.prior, adapted.clearness].map((column) => column.map((value) => (value - 0.5) / 0.15));
  const made: Matrix[] = [];
  return (fold) => {
    const dates = isDated(fold) ? [dateColumn(rows, era)] : [];
    made[dates.length] ??= memberInputs(rows, [...adapted.columns, ...estimates, ...dates], adaptation);
    return made[dates.length];
  };
}

/** Fits each method to what the adapted prior leaves, on the rows outside this fold. */
export function fitFold(rows: TrainingRows, adapted: Adapted, x: Matrix, fold: number, seed: number): FoldResult {
  const folds = foldOfRows(rows);
  const [train, test] = [false, true].map((isHeldOut) =>
    indicesWhere(rows.length, (row) => (folds[row] === fold) === isHeldOut),
  );
  const [residuals, weights] = [
    difference(quotient(rows.radiation, rows.column('h0')), adapted.clearness),
    weightsOf(rows),
  ];
  const [trainX, testX, prior] = [pickRows(x, train), pickRows(x, test), centred(adapted)];
  const answers = Object.entries(METHODS).map(([name, method]) => {
    const relearnt = method.relearns?.(train.length, isDated(fold)) ?? 0;
    const target = addScaled(residuals.slice(), relearnt, prior);
    const scale = Math.sqrt(dot(product(target, target), weights) / rows.length) || 1;
    const y = pick(target, train).map((value) => value / scale);
    const state = method.train(trainX, y, pick(weights, train), seedFrom(seed, name, fold));
    const heldOut = Array.from(method.predict(state, testX), (value, at) => scale * value - relearnt * prior[test[at]]);
    return [name, { copy: { state, scale, relearnt }, heldOut }];
  });
  return Object.fromEntries(answers);
}

/** A method's correction of each training row, by the copy that did not see it. */
export function heldOutCorrections(name: string, answers: readonly FoldResult[], folds: Int32Array): Float64Array {
  const next = new Int32Array(FOLDS);
  return Float64Array.from(folds, (fold) => answers[fold][name].heldOut[next[fold]++]);
}

/** A member's correction of clearness: the mean over its copies. */
export function memberCorrections(
  name: string,
  copies: readonly FoldFit[],
  adapted: Adapted,
  inputs: (fold: number) => Matrix,
): Float64Array {
  const total = addScaled(
    new Float64Array(adapted.clearness.length),
    -mean(copies.map(({ relearnt }) => relearnt)),
    centred(adapted),
  );
  for (const [fold, { state, scale }] of copies.entries())
    addScaled(total, scale / copies.length, METHODS[name].predict(state, inputs(fold)));
  return total;
}
