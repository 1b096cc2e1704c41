import { fault, retold } from '../../common/diagnostics/diagnostic.js';
import { say } from '../../common/diagnostics/phrase.js';
import { InputError, SkipError } from '../../common/errors.js';
import { suggest } from '../../common/wording.js';
import { missingColumn } from '../../data/dataset.js';
import { pick, type Rows, type TrainingRows } from '../../data/rows.js';
import { binary, type Expression, hasCoefficient, withCoefficients } from '../../formula/expression.js';
import { type Formula, parseFormula } from '../../formula/formula.js';
import { linearParts } from '../../formula/linear.js';
import { printExpression, printName } from '../../formula/print.js';
import { mean } from '../../numeric/vector.js';
import type { Capability, Coefficient, Estimates, FittedModel, Json, Model, Target } from '../model.js';
import { tooFewRows } from '../training-rows.js';
import { curveOf, type FormulaProblem, fitFormula } from './fit-formula.js';
import { type YearDivision, yearParts } from './year-parts.js';

/** An empirical model as plain data. */
export interface FormulaDefinition {
  readonly formula: string;
  readonly start?: Readonly<Record<string, number>>;
  readonly bounds?: Readonly<Record<string, readonly [number, number]>>;
  /** Applied as they are. Any others are fitted. */
  readonly coefficients?: Readonly<Record<string, number>>;
  /** What least squares is taken on, where that is not the formula's left side. */
  readonly fit?: Target;
  readonly by?: YearDivision;
}

export interface FormulaModel extends Model<Estimates> {
  readonly definition: FormulaDefinition;
  /** In its coefficients, so that a fit needs no iteration. */
  readonly isLinear: boolean;
  fit(rows: TrainingRows): FittedModel<Estimates>;
  restore(state: Json): FittedModel<Estimates>;
}

/** The fitted coefficients of each part of the year, or of WHOLE_YEAR. */
type State = Readonly<Record<string, Readonly<Record<string, number>>>>;
const WHOLE_YEAR = 'year';
const PARTS_IN_YEAR: Readonly<Record<YearDivision, number>> = { month: 12, season: 4 };

export function isFormulaModel(model: Model): model is FormulaModel {
  return 'definition' in model;
}

/** The formula's right side, made to give `target`. */
function giving(target: Target, formula: Formula, expression: Expression): Expression {
  if ((formula.target === 'H') === (target === 'radiation')) return expression;
  return binary(target === 'radiation' ? '*' : '/', expression, { kind: 'variable', name: 'h0' });
}

function checkNames(formula: Formula, definition: FormulaDefinition): void {
  for (const key of ['coefficients', 'start', 'bounds'] as const) {
    const stranger = Object.keys(definition[key] ?? {}).find((name) => !formula.coefficients.includes(name));
    if (stranger === undefined) continue;
    const text = `${key} names "${stranger}", which the formula lacks. ${suggest(stranger, formula.coefficients)}`;
    throw new InputError(fault('unknown-coefficient', text, { values: { key, name: stranger } }));
  }
}

/** The mean of each named term on the training rows: papers print these where a and b are themselves formulas. */
function termMeans({ terms }: Formula, rows: Rows): Record<string, Json> | undefined {
  const fixed = terms.filter((term) => !hasCoefficient(term.expanded));
  if (fixed.length === 0 || rows.length === 0) return undefined;
  const means = fixed.map(({ name, expanded }) => [
    name,
    mean(rows.column(printExpression(expanded)).filter(Number.isFinite)),
  ]);
  return { termMeans: Object.fromEntries(means) };
}

function fittedFormula(radiation: Expression, state: State, by: YearDivision | undefined): FittedModel<Estimates> {
  const estimate = (part: string, rows: Rows): Float64Array =>
    curveOf(radiation, Object.keys(state[part]), rows)(Object.values(state[part]));
  return {
    toJSON: () => state,
    predict(rows: Rows): Float64Array {
      if (!by) return estimate(WHOLE_YEAR, rows);
      const estimates = missingColumn(rows.length);
      for (const [part, members] of yearParts(rows, by)) {
        if (!(part in state)) continue;
        estimate(part, rows.subset(members)).forEach((value, at) => {
          estimates[members[at]] = value;
        });
      }
      return estimates;
    },
  };
}

function fitByPart(problem: FormulaProblem, rows: TrainingRows, by: YearDivision): [string, Coefficient[]][] {
  const h0 = rows.column('h0');
  // A month of polar night has nothing to fit, and needs no coefficients.
  const sunlit = yearParts(rows, by).filter(([, members]) => pick(h0, members).some((value) => value > 0));
  if (sunlit.length === 0) throw tooFewRows('there are none to fit on', 0);
  return sunlit.map(([part, members]) => {
    try {
      return [part, fitFormula(problem, rows.subset(members))];
    } catch (error) {
      if (error instanceof SkipError)
        throw new SkipError(retold(error.diagnostic, say`in ${part}, ${error.diagnostic}`));
      if (error instanceof Error) error.message = `in ${part}, ${error.message}`;
      throw error;
    }
  });
}

/** The model that a formula stands for. Its inputs, coefficients and way of fitting all follow from the text. */
export function formulaModel(
  id: string,
  source: string,
  definition: FormulaDefinition,
  further: readonly Capability[] = [],
): FormulaModel {
  const formula = parseFormula(definition.formula);
  checkNames(formula, definition);
  const { coefficients: given = {}, start, bounds } = definition;
  const open = withCoefficients(formula.expression, given);
  const needsFit = hasCoefficient(open);
  const isLinear = Boolean(linearParts(open));
  const by = needsFit ? definition.by : undefined;
  const target = definition.fit ?? (formula.target === 'K' ? 'clearness' : 'radiation');
  const problem: FormulaProblem = { expression: giving(target, formula, open), target, start, bounds };
  const radiation = giving('radiation', formula, open);
  const unknowns =
    formula.coefficients.filter((name) => given[name] === undefined).length * (by ? PARTS_IN_YEAR[by] : 1);
  return {
    id,
    family: 'empirical',
    source,
    equation: { text: definition.formula, coefficients: formula.coefficients, unknowns },
    definition,
    isLinear,
    inputs: formula.variables.map(printName),
    capabilities: [
      'formula',
      'partial',
      ...(needsFit ? [] : ['fixed' as const]),
      ...(formula.usesNeighbours ? ['daily-only' as const] : []),
      ...further,
    ],
    fit(rows: TrainingRows): FittedModel<Estimates> {
      const parts = by ? fitByPart(problem, rows, by) : [[WHOLE_YEAR, fitFormula(problem, rows)] as const];
      const state = parts.map(([part, found]) => [part, Object.fromEntries(found.map((one) => [one.name, one.value]))]);
      const coefficients: Coefficient[] = [
        ...Object.entries(given).map(([name, value]) => ({ name, value })),
        ...parts.flatMap(([part, found]) => found.map((one) => (by ? { ...one, name: `${one.name}_${part}` } : one))),
      ];
      return {
        ...fittedFormula(radiation, Object.fromEntries(state), by),
        coefficients,
        details: termMeans(formula, rows),
      };
    },
    restore: (state) => fittedFormula(radiation, state as State, by),
    cost: { seconds: (rows) => rows * (isLinear ? 1.5e-7 : 3e-6 * formula.coefficients.length) },
  };
}
