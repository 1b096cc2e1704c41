import type { Matrix } from '../../numeric/matrix.js';
import type { Kernel } from '../../numeric/svr/points.js';
import {
  estimatesAlong,
  predictSvr,
  type SvrProblem,
  type SvrSolution,
  solveSvr,
  TOLERANCE,
} from '../../numeric/svr/solver.js';
import { deviation } from '../../numeric/vector.js';
import type { Json, Model, Parameter, Settings } from '../model.js';
import { type Examples, learner, type Regressor } from './learner.js';
import { solveWithLibsvm } from './libsvm.js';

/** As a share of the target's deviation. A search needs only the RMSE, which settles long before the solution does. */
const SEARCH_TOLERANCE = 0.003;

function regressor(solution: SvrSolution): Regressor {
  return {
    predict: (x: Matrix) => predictSvr(solution, x),
    toJSON: () => solution,
    details: { supportVectors: solution.weights.length },
  };
}

function problemOf({ x, y }: Examples, { params, target }: Settings): SvrProblem {
  const kernel: Kernel = {
    type: params.kernel as Kernel['type'],
    gamma: Number(params.gamma ?? 1 / Math.max(1, x.columns)),
    degree: Number(params.degree),
    coef0: Number(params.coef0),
  };
  const epsilon = Number(params.epsilon ?? (target === 'clearness' ? 0.01 : 0.1));
  return { x, y, kernel, tube: params.nu === undefined ? { epsilon } : { nu: Number(params.nu) } };
}

const usesLibsvm = ({ x }: Examples, { params }: Settings): boolean => params.engine === 'libsvm' && x.columns > 0;

async function train(examples: Examples, settings: Settings): Promise<Regressor> {
  const [problem, cost] = [problemOf(examples, settings), Number(settings.params.cost)];
  return regressor(
    usesLibsvm(examples, settings) ? await solveWithLibsvm(problem, cost) : solveSvr(problem, [cost])[0],
  );
}

/** Estimates for each of these settings, which differ in cost alone. */
async function estimate(examples: Examples, test: Matrix, path: readonly Settings[]): Promise<ArrayLike<number>[]> {
  if (usesLibsvm(examples, path[0]))
    return Promise.all(path.map(async (settings) => (await train(examples, settings)).predict(test)));
  const costs = path.map(({ params }) => Number(params.cost));
  const ascending = costs.toSorted((a, b) => a - b);
  const tolerance = Math.max(TOLERANCE, SEARCH_TOLERANCE * deviation(examples.y));
  const estimates = estimatesAlong({ ...problemOf(examples, path[0]), tolerance }, ascending, test);
  return costs.map((cost) => estimates[ascending.indexOf(cost)]);
}

/** Fitted to the times of our solver on Swiss days. A high cost leaves more variables between their bounds. */
function seconds(rows: number, { params, target, inputs }: Settings): number {
  const stiffness = (Number(params.cost) * (target === 'clearness' ? 30 : 1) * Number(params.gamma ?? 0.1)) ** 0.7;
  const pairs = rows ** 2 * (2 + inputs.length / 6) * 1e-9;
  return (params.engine === 'libsvm' ? 15 : 0.6) * (pairs * (1 + 0.25 * stiffness) + rows * 1e-5 * stiffness);
}

function svr(id: string, source: string, tube: Record<string, Parameter>): Model {
  return learner({
    id,
    source,
    fit: train,
    restore: (state: Json) => regressor(state as SvrSolution),
    tuning: {
      parameters: {
        kernel: { type: 'choice', choices: ['linear', 'polynomial', 'rbf'], default: 'rbf' },
        cost: { type: 'number', above: 0, max: 1e9, default: 1 },
        gamma: { type: 'number', above: 0, max: 1e6, description: 'default: 1 over the number of inputs' },
        ...tube,
        degree: { type: 'integer', min: 1, max: 10, default: 3 },
        coef0: { type: 'number', default: 0 },
        engine: { type: 'choice', choices: ['heliobench', 'libsvm'], default: 'heliobench' },
      },
      defaultSearch: ({ target, inputs }) => ({
        gamma: [0.1, 0.3, 1].map((share) => Number((share / inputs.length).toPrecision(2))),
        cost: target === 'clearness' ? [0.1, 0.3, 1] : [3, 10, 30, 100],
      }),
      path: { parameters: ['cost'], estimate },
    },
    cost: {
      seconds,
      whenSlow:
        'Its time grows with the square of the rows: use "scope: station", fewer years, a lower cost, or gradient-boosting.',
    },
  });
}

export const epsilonSvr: Model = svr('epsilon-svr', 'Vapnik 1995', {
  epsilon: { type: 'number', min: 0, description: 'default: 0.1 on radiation, 0.01 on clearness' },
});

export const nuSvr: Model = svr('nu-svr', 'Schölkopf et al. 2000', {
  nu: { type: 'number', above: 0, max: 1, default: 0.5 },
});
