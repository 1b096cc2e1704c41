import { counted } from '../../common/wording.js';
import { solveSymmetric } from '../../numeric/cholesky.js';
import { reduced } from '../../numeric/least-squares.js';
import { columnOf, type Matrix } from '../../numeric/matrix.js';
import { normalEquations } from '../../numeric/ridge.js';
import { mean } from '../../numeric/vector.js';
import type { Json, Model } from '../model.js';
import { tooFewRows } from '../training-rows.js';
import { type Examples, learner, type Regressor } from './learner.js';

type Plane = { readonly intercept: number; readonly slopes: readonly number[] };

/** Where each input has this share of its variance to itself, the normal equations lose few digits. */
const WELL_CONDITIONED = 1e-4;

function estimates({ intercept, slopes }: Plane, { rows, columns, values }: Matrix): Float64Array {
  const found = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let column = 0; column < columns; column++) total += slopes[column] * values[row * columns + column];
    found[row] = intercept + total;
  }
  return found;
}

function regressor(plane: Plane): Regressor {
  return { predict: (x: Matrix) => estimates(plane, x), toJSON: () => plane };
}

/** The least-squares solution of least length: inputs that repeat each other, such as tmax, tmin and dt, share their effect. */
async function sharedSlopes(columns: readonly Float64Array[], target: Float64Array): Promise<number[]> {
  const { Matrix, SingularValueDecomposition } = await import('ml-matrix');
  const { triangle, right } = reduced(columns, target);
  const svd = new SingularValueDecomposition(triangle);
  const along = Matrix.rowVector(right).mmul(svd.leftSingularVectors).getRow(0);
  const scaled = along.map((value, at) => (svd.diagonal[at] > 1e-10 * svd.diagonal[0] ? value / svd.diagonal[at] : 0));
  return svd.rightSingularVectors.mmul(Matrix.columnVector(scaled)).getColumn(0);
}

async function train({ x, y }: Examples): Promise<Regressor> {
  if (x.rows <= x.columns)
    throw tooFewRows(`${counted(x.rows, 'usable row')} for ${counted(x.columns, 'input')}`, x.rows);
  // The inputs are centred, so the intercept is the mean.
  const intercept = mean(y);
  if (x.columns === 0) return regressor({ intercept, slopes: [] });
  const columns = Array.from({ length: x.columns }, (_, column) => columnOf(x, column));
  const target = y.map((value) => value - intercept);
  const { gram, moments } = normalEquations(columns, target, new Float64Array(x.rows).fill(1));
  const solution = solveSymmetric(gram, moments, 0, WELL_CONDITIONED);
  return regressor({ intercept, slopes: solution ? Array.from(solution) : await sharedSlopes(columns, target) });
}

export const linear: Model = learner({
  id: 'linear',
  source: 'Ordinary least squares',
  fit: train,
  restore: (state: Json) => regressor(state as Plane),
  cost: {
    seconds: (rows, { inputs }) => rows * inputs.length ** 2 * 3e-9,
  },
});
