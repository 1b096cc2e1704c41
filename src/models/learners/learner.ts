import { fault } from '../../common/diagnostics/diagnostic.js';
import { InputError } from '../../common/errors.js';
import type { Rows, TrainingRows } from '../../data/rows.js';
import type { Matrix } from '../../numeric/matrix.js';
import { type Scaling, scalingOf, standardised } from '../../numeric/scaling.js';
import { product, quotient } from '../../numeric/vector.js';
import type { Answer, Cost, Estimates, FittedModel, Json, Model, Settings, Tuning } from '../model.js';
import { requireRows, sunlit } from '../training-rows.js';
import { defaultInputs } from './default-inputs.js';

/** Standardised inputs, without the constant ones (so perhaps with no column at all), and the target as it is. */
export interface Examples {
  readonly x: Matrix;
  readonly y: Float64Array;
}

export interface Regressor<Given extends Answer = Estimates> {
  /** The target for each row of `x`, whose columns are scaled as they were for the fit. */
  predict(x: Matrix): Given;
  /** All that `restore` needs. */
  toJSON?(): Json;
  readonly details?: FittedModel['details'];
}

type Trained = Regressor<Answer> | Promise<Regressor<Answer>>;

/** A regression method that knows nothing of the sun. */
export interface LearnerDefinition extends Pick<Model, 'id' | 'source' | 'capabilities' | 'defaultInputs' | 'version'> {
  fit(examples: Examples, settings: Settings): Trained;
  /** Without it, the model can be compared with others but not saved. */
  restore?(state: Json, settings: Settings): Trained;
  readonly tuning?: Omit<Tuning, 'path'> & {
    readonly path?: {
      readonly parameters: readonly string[];
      estimate(examples: Examples, test: Matrix, path: readonly Settings[]): Promise<(Estimates | undefined)[]>;
    };
  };
  readonly cost?: Omit<Cost, 'pieces'>;
}

type State = { readonly scaling: Scaling; readonly regressor: Json };

const FEWEST_ROWS = 2;

function inputColumns(rows: Rows, { inputs }: Settings): Float64Array[] {
  return inputs.map((input) => rows.column(input));
}

function examplesOf(all: TrainingRows, settings: Settings): Examples & { scaling: Scaling } {
  const clearness = settings.target === 'clearness';
  const rows = requireRows(clearness ? sunlit(all) : all, FEWEST_ROWS);
  const columns = inputColumns(rows, settings);
  const scaling = scalingOf(columns);
  const y = clearness ? quotient(rows.radiation, rows.column('h0')) : rows.radiation;
  return { x: standardised(columns, rows.length, scaling), y, scaling };
}

function asRadiation(answer: Estimates, rows: Rows, { target }: Settings): Estimates {
  // An answer of the wrong length is left as it is, for the caller to refuse.
  return target === 'clearness' && answer?.length === rows.length
    ? product(new Float64Array(answer), rows.column('h0'))
    : answer;
}

function fitted(regressor: Regressor<Answer>, scaling: Scaling, settings: Settings): FittedModel {
  return {
    details: regressor.details,
    toJSON: (): State => ({ scaling, regressor: regressor.toJSON?.() ?? null }),
    predict(rows: Rows): Answer {
      const x = standardised(inputColumns(rows, settings), rows.length, scaling);
      const answer = regressor.predict(x);
      return answer instanceof Promise
        ? answer.then((given) => asRadiation(given, rows, settings))
        : asRadiation(answer, rows, settings);
    },
  };
}

async function fit(definition: LearnerDefinition, rows: TrainingRows, settings: Settings): Promise<FittedModel> {
  const examples = examplesOf(rows, settings);
  return fitted(await definition.fit(examples, settings), examples.scaling, settings);
}

function pathOf({ tuning }: LearnerDefinition): Tuning['path'] {
  const path = tuning?.path;
  return (
    path && {
      parameters: path.parameters,
      async estimate(rows, test, steps): Promise<(Estimates | undefined)[]> {
        const examples = examplesOf(rows, steps[0]);
        const x = standardised(inputColumns(test, steps[0]), test.length, examples.scaling);
        const answers = await path.estimate(examples, x, steps);
        return answers.map((answer) => answer && asRadiation(answer, test, steps[0]));
      },
    }
  );
}

/**
 * The model of a regression method: it adds default inputs, scaling on the training rows, and the two targets.
 * @example
 * export default learner({
 *   id: 'mean',
 *   source: 'The mean of the target',
 *   fit({ y }) {
 *     const mean = y.reduce((sum, value) => sum + value) / y.length;
 *     return { predict: (x) => new Float64Array(x.rows).fill(mean) };
 *   },
 * });
 */
export function learner(definition: LearnerDefinition): Model {
  const { id, source, version, capabilities = [] } = definition;
  if (typeof definition.fit !== 'function')
    throw new InputError(
      fault('incomplete-model', 'a learner needs "fit": a function. Add it.', { values: { key: 'fit' } }),
    );
  return {
    id,
    family: 'learner',
    source,
    version,
    inputs: [],
    capabilities: ['learner', ...capabilities, ...(definition.restore ? [] : ['unsaveable' as const])],
    defaultInputs: definition.defaultInputs ?? defaultInputs,
    fit: (rows, settings) => fit(definition, rows, settings),
    async restore(state: Json, settings: Settings): Promise<FittedModel> {
      if (!definition.restore) throw new Error(`${id} has no restore function`);
      const { scaling, regressor } = state as State;
      return fitted(await definition.restore(regressor, settings), scaling, settings);
    },
    tuning: { ...definition.tuning, path: pathOf(definition) },
    cost: definition.cost,
  };
}
