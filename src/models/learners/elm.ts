import { solveSymmetric } from '../../numeric/cholesky.js';
import { type Matrix, nestedRows } from '../../numeric/matrix.js';
import { estimatesOf, gramSeconds, normalEquations } from '../../numeric/neurons/layer-blocks.js';
import { type Activation, layerOutputs, type RandomLayer } from '../../numeric/neurons/random-layer.js';
import { type Rounding, roundingFor } from '../../numeric/neurons/rounded-gram.js';
import { seededRandom } from '../../numeric/random.js';
import type { NormalEquations } from '../../numeric/ridge.js';
import type { Json, Model, Settings } from '../model.js';
import { type Examples, learner, type Regressor } from './learner.js';

type Machine = { readonly layer: RandomLayer; readonly output: readonly number[] };

/** On fewer rows, a default search tries 200 neurons only where 100 are better than 50. */
const ROWS_FOR_LARGE_LAYERS = 700;

/** The weighted sum that reaches a neuron has a variance near 1, however many inputs there are. */
function randomLayer(columns: number, { params, seed }: Settings): RandomLayer {
  const random = seededRandom(seed);
  const size = Number(params.hidden);
  const draw = (_: unknown, at: number): number =>
    (2 * random() - 1) * (at < size * columns ? Math.sqrt(3 / columns) : 1);
  return {
    size,
    activation: params.activation as Activation,
    weights: Array.from({ length: size * (columns + 1) }, draw),
  };
}

/** rows⁺ · right, with the singular values below `tolerance` of the largest taken as 0. */
async function byPseudoInverse(rows: number[][], right: number[], tolerance: number): Promise<number[]> {
  const { Matrix, SingularValueDecomposition } = await import('ml-matrix');
  const svd = new SingularValueDecomposition(rows, { autoTranspose: true });
  const along = Matrix.rowVector(right).mmul(svd.leftSingularVectors).getRow(0);
  const scaled = along.map((value, at) =>
    svd.diagonal[at] > tolerance * svd.diagonal[0] ? value / svd.diagonal[at] : 0,
  );
  return svd.rightSingularVectors.mmul(Matrix.columnVector(scaled)).getColumn(0);
}

/** The neurons' outputs are good to about this share, so smaller singular values are rounding. */
const PRECISION = 1e-7;

function directly(outputs: Matrix, y: Float64Array, ridge: number): Promise<number[]> {
  const penalty = Array.from({ length: ridge > 0 ? outputs.columns : 0 }, (_, row) =>
    Array.from({ length: outputs.columns }, (_, column) => (row === column ? Math.sqrt(ridge) : 0)),
  );
  return byPseudoInverse([...nestedRows(outputs), ...penalty], [...y, ...penalty.map(() => 0)], PRECISION);
}

const ridgeOf = ({ params }: Settings): number => Number(params.ridge);

function roundingOf(rows: number, { params }: Settings, ridge: number): Rounding | undefined {
  return roundingFor({ size: Number(params.hidden), activation: params.activation as Activation }, rows, ridge);
}

function seconds(rows: number, settings: Settings): number {
  const hidden = Number(settings.params.hidden);
  if (settings.params.engine === 'ml-matrix') return (rows + 4 * hidden) * hidden ** 2 * 2e-8;
  return gramSeconds(rows + 2 * hidden, hidden, roundingOf(rows, settings, ridgeOf(settings)));
}

async function solved({ gram, moments }: NormalEquations, ridge: number): Promise<number[]> {
  const solution = solveSymmetric(gram, moments, ridge, 1e-11);
  if (solution) return Array.from(solution);
  const size = moments.length;
  const rows = nestedRows({ rows: size, columns: size, values: gram });
  for (let at = 0; at < size; at++) rows[at][at] += ridge;
  return byPseudoInverse(rows, Array.from(moments), PRECISION ** 2);
}

/** A machine for each of these settings, which differ in ridge alone, and so share one Gram matrix. */
function machines(examples: Examples, path: readonly Settings[]): Promise<Machine[]> {
  const { x, y } = examples;
  const layer = randomLayer(x.columns, path[0]);
  const finest = path.reduce((least, other) => (ridgeOf(other) < ridgeOf(least) ? other : least));
  const rounding = roundingOf(x.rows, finest, ridgeOf(finest));
  const equations = finest.params.engine === 'ml-matrix' ? undefined : normalEquations(layer, x, y, rounding);
  const outputFor = (ridge: number): Promise<number[]> =>
    equations ? solved(equations, ridge) : directly(layerOutputs(layer, x), y, ridge);
  return Promise.all(path.map(async (settings) => ({ layer, output: await outputFor(ridgeOf(settings)) })));
}

function regressor(machine: Machine): Regressor {
  return {
    predict: (x: Matrix) => estimatesOf(machine.layer, x, Float64Array.from(machine.output)),
    toJSON: () => machine,
  };
}

export const elm: Model = learner({
  id: 'elm',
  source: 'Huang et al. 2006',
  fit: async (examples, settings) => regressor((await machines(examples, [settings]))[0]),
  restore: (state: Json) => regressor(state as Machine),
  capabilities: ['random'],
  tuning: {
    parameters: {
      hidden: { type: 'integer', min: 1, max: 5000, default: 100, description: 'neurons' },
      activation: { type: 'choice', choices: ['sigmoid', 'tanh', 'relu', 'sine'], default: 'sigmoid' },
      ridge: { type: 'number', min: 0, default: 0.001, description: '0 gives the plain pseudo-inverse' },
      engine: { type: 'choice', choices: ['heliobench', 'ml-matrix'], default: 'heliobench' },
    },
    defaultSearch: (_, rows = Infinity) => ({
      hidden: rows < ROWS_FOR_LARGE_LAYERS ? [25, 50, 100] : [50, 100, 200],
      ridge: [1e-4, 1e-3, 0.01, 0.1, 1],
    }),
    path: {
      parameters: ['ridge'],
      estimate: async (examples, test, path) =>
        (await machines(examples, path)).map((machine) => regressor(machine).predict(test)),
    },
  },
  cost: { seconds },
});
