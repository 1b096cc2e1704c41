import { fault } from '../../common/diagnostics/diagnostic.js';
import { SkipError } from '../../common/errors.js';
import { counted, listed } from '../../common/wording.js';
import { completeRows, pick, type Rows, type TrainingRows } from '../../data/rows.js';
import { evaluate } from '../../formula/evaluate.js';
import { childrenOf, type Expression, hasCoefficient, namesIn } from '../../formula/expression.js';
import { type LinearParts, linearParts, OFFSET } from '../../formula/linear.js';
import { printExpression } from '../../formula/print.js';
import { type LeastSquares, leastSquares } from '../../numeric/least-squares.js';
import { type CurveFit, levenbergMarquardt } from '../../numeric/levenberg-marquardt.js';
import { indices } from '../../numeric/random.js';
import { addScaled, difference, indexOfLeast, quotient } from '../../numeric/vector.js';
import type { Coefficient, Target } from '../model.js';
import { tooFewRows } from '../training-rows.js';
import { blockStandardErrors } from './block-errors.js';

export interface FormulaProblem {
  /** It gives the clearness index or the radiation, as `target` says. */
  readonly expression: Expression;
  readonly target: Target;
  readonly start?: Readonly<Record<string, number>>;
  readonly bounds?: Readonly<Record<string, readonly [number, number]>>;
}

/** Tried in turn for coefficients without a start value; the best fit is kept. */
const GUESSES: readonly number[] = [0.5, 0.05, 1.5];

/** The largest parts that hold no coefficient. They come from the rows, and stay the same through a fit. */
function fixedParts(node: Expression): Expression[] {
  if (hasCoefficient(node)) return childrenOf(node).flatMap(fixedParts);
  return namesIn(node, 'variable').length > 0 ? [node] : [];
}

/** The expression on these rows, as a function of its coefficients. */
export function curveOf(
  expression: Expression,
  names: readonly string[],
  rows: Rows,
): (values: ArrayLike<number>) => Float64Array {
  const fixed = new Map(fixedParts(expression).map((part) => [part, rows.column(printExpression(part))]));
  return (values) =>
    evaluate(expression, {
      length: rows.length,
      known: (node) => (node.kind === 'coefficient' ? values[names.indexOf(node.name)] : fixed.get(node)),
    });
}

function requireRows(count: number, names: readonly string[]): void {
  if (count > names.length) return;
  throw tooFewRows(`${counted(count, 'usable row')} for ${counted(names.length, 'coefficient')}`, count);
}

function standardErrors(names: readonly string[], fit: LeastSquares, variance: number): number[] {
  if (fit.dependent.length > 0) {
    const which = listed(fit.dependent.map((index) => names[index]));
    throw new SkipError(
      fault(
        'undetermined-coefficient',
        `coefficient ${which} cannot be determined: its term is constant or repeats another`,
        { values: { coefficient: which } },
      ),
    );
  }
  return Array.from(fit.inverseDiagonal, (share) => Math.sqrt(share * variance));
}

function fitLinear(parts: LinearParts, names: readonly string[], rows: Rows, y: Float64Array): Coefficient[] {
  const columnOf = (name: string): Float64Array => rows.column(printExpression(parts.get(name) as Expression));
  const all = [parts.has(OFFSET) ? difference(y, columnOf(OFFSET)) : y, ...names.map(columnOf)];
  const usable = completeRows(indices(rows.length), all);
  requireRows(usable.length, names);
  const [right, ...design] = usable.length === rows.length ? all : all.map((column) => pick(column, usable));
  const fit = leastSquares(design, right);
  const errors = standardErrors(names, fit, fit.residualSquares / (usable.length - names.length));
  const residuals = design.reduce((rest, column, at) => addScaled(rest, -fit.solution[at], column), right.slice());
  const blockErrors = blockStandardErrors(design, residuals, pick(rows.dates, usable));
  return names.map((name, at) => ({
    name,
    value: fit.solution[at],
    stdError: errors[at],
    blockStdError: blockErrors?.[at],
  }));
}

function fitCurve(problem: FormulaProblem, names: readonly string[], rows: Rows, y: Float64Array): Coefficient[] {
  const { expression, start = {}, bounds = {} } = problem;
  const lower = Float64Array.from(names, (name) => bounds[name]?.[0] ?? -Infinity);
  const upper = Float64Array.from(names, (name) => bounds[name]?.[1] ?? Infinity);
  const starts = GUESSES.slice(0, names.every((name) => name in start) ? 1 : undefined).map((guess) =>
    Float64Array.from(names, (name, at) => Math.min(upper[at], Math.max(lower[at], start[name] ?? guess))),
  );
  // Rows on which the formula is undefined, such as a negative number to a fractional power, take no part.
  const whole = curveOf(expression, names, rows);
  const usable = starts
    .map((values) => completeRows(indices(rows.length), [y, whole(values)]))
    .reduce((most, other) => (other.length > most.length ? other : most));
  requireRows(usable.length, names);
  const [curve, right] = [curveOf(expression, names, rows.subset(usable)), pick(y, usable)];
  const fits = starts.map((values): CurveFit => levenbergMarquardt({ curve, y: right, start: values, lower, upper }));
  const best = fits[indexOfLeast(fits.map((fit) => (fit.converged ? fit.residualSquares : Number.NaN)))];
  if (!best) throw new Error('the fit did not converge; give it other "start" values or "bounds"');

  const inside = names.filter((_, at) => best.solution[at] > lower[at] && best.solution[at] < upper[at]);
  const slopes = inside.map((name) => best.jacobian[names.indexOf(name)]);
  const variance = best.residualSquares / (usable.length - names.length);
  const errors = standardErrors(inside, leastSquares(slopes, right), variance);
  const blockErrors = blockStandardErrors(slopes, difference(right, curve(best.solution)), pick(rows.dates, usable));
  return names.map((name, at) => ({
    name,
    value: best.solution[at],
    stdError: errors[inside.indexOf(name)],
    blockStdError: blockErrors?.[inside.indexOf(name)],
  }));
}

/** Least squares with standard errors: in one step where the formula is linear in its coefficients and unbounded. */
export function fitFormula(problem: FormulaProblem, rows: TrainingRows): Coefficient[] {
  const names = namesIn(problem.expression, 'coefficient').sort();
  if (names.length === 0) return [];
  // Where h0 is 0 the clearness index is not finite, which keeps the row out.
  const y = problem.target === 'clearness' ? quotient(rows.radiation, rows.column('h0')) : rows.radiation;
  const parts = names.some((name) => problem.bounds?.[name]) ? undefined : linearParts(problem.expression);
  return parts ? fitLinear(parts, names, rows, y) : fitCurve(problem, names, rows, y);
}
