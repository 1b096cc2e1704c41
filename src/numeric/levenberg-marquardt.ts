import { solveSymmetric } from './cholesky.js';
import { dot } from './vector.js';

export interface CurveProblem {
  /** The curve on every row, for these unknowns, in a new array. */
  curve(unknowns: Float64Array): Float64Array;
  readonly y: Float64Array;
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface CurveFit {
  readonly solution: Float64Array;
  readonly residualSquares: number;
  /** The curve's derivative by each unknown, at the solution. */
  readonly jacobian: readonly Float64Array[];
  readonly converged: boolean;
}

/** A few rows leave long, flat valleys, and make each step cheap. */
const mostSteps = (rows: number): number => (rows < 100 ? 3000 : 300);
/** Converged when no unknown's derivative has a larger cosine than this with the residuals. */
const FLAT = 1e-7;
const STALLED = 1e-11;

function jacobianAt({ curve, upper }: CurveProblem, unknowns: Float64Array, fitted: Float64Array): Float64Array[] {
  return Array.from(unknowns, (value, index) => {
    const size = 1e-7 * Math.max(Math.abs(value), 1e-3);
    const step = value + size > upper[index] ? -size : size;
    const moved = curve(unknowns.with(index, value + step));
    for (let row = 0; row < moved.length; row++) {
      const change = moved[row] - fitted[row];
      moved[row] = Number.isFinite(change) ? change / step : 0;
    }
    return moved;
  });
}

/** Non-linear least squares within bounds (Marquardt 1963). An unknown that presses on its bound sits out the step. */
export function levenbergMarquardt(problem: CurveProblem): CurveFit {
  const { curve, y, lower, upper } = problem;
  const bounded = (unknowns: Float64Array): Float64Array =>
    unknowns.map((value, index) => Math.min(upper[index], Math.max(lower[index], value)));
  const residuals = new Float64Array(y.length);
  /** It also sets `residuals`. A step ends with the curve that it accepts, or else the search is over. */
  const squaresOf = (values: Float64Array): number => {
    for (let row = 0; row < y.length; row++) residuals[row] = y[row] - values[row];
    return dot(residuals, residuals);
  };
  let solution = bounded(problem.start);
  let fitted = curve(solution);
  let residualSquares = squaresOf(fitted);
  let damping = 1e-3;
  let stalled = false;

  for (let steps = 0; ; steps++) {
    const jacobian = jacobianAt(problem, solution, fitted);
    const free = jacobian
      .map((column, index) => ({ column, index, pull: dot(column, residuals), length: Math.sqrt(dot(column, column)) }))
      .filter(({ index, pull, length }) => length > 0 && solution[index] !== (pull > 0 ? upper : lower)[index]);
    const flat = free.every(({ pull, length }) => Math.abs(pull) <= FLAT * length * Math.sqrt(residualSquares));
    if (flat || stalled || steps === mostSteps(y.length)) {
      return { solution, residualSquares, jacobian, converged: (flat || stalled) && Number.isFinite(residualSquares) };
    }

    const normal = new Float64Array(free.length ** 2);
    free.forEach((a, i) => {
      for (let j = 0; j <= i; j++)
        normal[i * free.length + j] = dot(a.column, free[j].column) / a.length / free[j].length;
    });
    const pulls = Float64Array.from(free, ({ pull, length }) => pull / length);
    stalled = true;
    for (; damping < 1e12; damping *= 4) {
      const step = solveSymmetric(normal, pulls, damping);
      if (!step) continue;
      const moved = solution.slice();
      free.forEach(({ index, length }, at) => {
        moved[index] += step[at] / length;
      });
      const trial = bounded(moved);
      const trialFitted = curve(trial);
      const trialSquares = squaresOf(trialFitted);
      if (!(trialSquares < residualSquares)) continue;
      stalled = residualSquares - trialSquares < STALLED * residualSquares;
      [solution, fitted, residualSquares] = [trial, trialFitted, trialSquares];
      damping = Math.max(damping / 5, 1e-12);
      break;
    }
  }
}
