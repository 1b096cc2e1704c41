import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import type { Resolution } from '../data/dataset.js';
import type { Rows, TrainingRows } from '../data/rows.js';

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };

export type ParameterValue = number | string | boolean;
export type Params = Readonly<Record<string, ParameterValue>>;

/** What a parameter may be. It is plain data, so a plugin needs no schema package. */
export type Parameter = { readonly description?: string } & (
  | {
      readonly type: 'number' | 'integer';
      readonly default?: number;
      readonly min?: number;
      /** A lower bound that is itself not allowed. */
      readonly above?: number;
      readonly max?: number;
    }
  | { readonly type: 'choice'; readonly choices: readonly string[]; readonly default?: string }
  | { readonly type: 'boolean'; readonly default?: boolean }
);

export type Target = 'radiation' | 'clearness';

/** How one fit is to be made. */
export interface Settings {
  /** Variables or expressions. Each is a finite number on every row that the model is given. */
  readonly inputs: readonly string[];
  readonly target: Target;
  /** Checked against the model's `parameters`, with their defaults filled in. */
  readonly params: Params;
  readonly seed: number;
}

/** What is known of the data when a model chooses its own inputs. */
export interface Situation {
  /** The measured variables, `longitude` and `altitude`, as far as they are there on most rows. */
  readonly available: readonly string[];
  readonly resolution: Resolution;
  /** How many stations the fit learns from. */
  readonly stations: number;
}

export interface Coefficient {
  readonly name: string;
  readonly value: number;
  /** Absent where the value was given, or lies on a bound. */
  readonly stdError?: number;
  /** The same from resampled blocks of days, since the errors of neighbouring days are alike. */
  readonly blockStdError?: number;
}

export type MeanOf = 'row' | 'month' | 'year';

/** Radiation in MJ/m²/day, one value per row. */
export type Estimates = ArrayLike<number>;

/** What `predict` may return. */
export type Answer = Estimates | Promise<Estimates>;

/** The one contract of every model, built in or from a plugin. Only the first six members are needed. */
export interface Model<Given extends Answer = Answer> {
  readonly id: string;
  /** A label for tables, such as `empirical` or `learner`. It changes nothing else. */
  readonly family: string;
  /** Who published it. */
  readonly source: string;
  /** The variables or expressions that it always needs. */
  readonly inputs: readonly string[];
  /** Throws SkipError where these rows cannot support a fit. */
  fit(rows: TrainingRows, settings: Settings): FittedModel<Given> | Promise<FittedModel<Given>>;
  restore(state: Json, settings: Settings): FittedModel<Given> | Promise<FittedModel<Given>>;

  readonly capabilities?: readonly Capability[];
  /** Having this lets users give `inputs`; it is asked where they give none. */
  defaultInputs?(situation: Situation): readonly string[];
  readonly tuning?: Tuning;
  readonly cost?: Cost<Given>;
  readonly equation?: Equation;
  readonly filling?: FillUse;
  /** What it, or the model that it starts from, was trained on beforehand. A test on those data is not a fair one. */
  readonly pretraining?: readonly PretrainingData[];
  /**
   * For a plugin: text that changes whenever anything outside its main file changes its results. Only with it does a
   * run reuse the plugin's stored results.
   */
  readonly version?: string;
}

export interface FittedModel<Given extends Answer = Answer> {
  predict(rows: Rows): Given;
  /** All that `restore` needs to give the same estimates. */
  toJSON(): Json;
  readonly coefficients?: readonly Coefficient[];
  /** Anything else worth keeping in run.json. */
  readonly details?: Readonly<Record<string, Json>>;
  readonly uncertainty?: Uncertainty;
}

/** All that other code may ask about a model's nature. */
export const CAPABILITIES = [
  /** It has nothing to learn, so it also works without measured radiation. */
  'fixed',
  /** It looks at neighbouring days, so monthly data is of no use to it. */
  'daily-only',
  /** It answers NaN on rows where it is undefined. From any other model, NaN is a failure. */
  'partial',
  /** It is given every row, also where an input is NaN, and may choose among all variables that have any value. */
  'tolerates-gaps',
  /** Where its training rows give no evidence, it falls back on a general model, so it may be used in any season. */
  'has-prior',
  /** Its fit depends on the seed, so `repeats` runs it several times. */
  'random',
  /** Its fit cannot be stored: `toJSON` and `restore` are never called. */
  'unsaveable',
  /** Its estimates were made elsewhere, so nobody could check which rows it was trained on. */
  'trained-outside',
  /** It is a closed formula: the usual yardstick, and simple enough for twelve monthly means. */
  'formula',
  /** It is one of the few formulas against which papers measure their gains. */
  'classic',
  /** It searches for a formula, and lists those that it found in the `details` of its fit. */
  'finds-formula',
  /** It learns a flexible function of its inputs, so their importance is measured. */
  'learner',
  /** It was trained beforehand on a fixed set of stations, and brings intervals of its own. */
  'pretrained',
  /** It is a simple rule that any useful model must beat. */
  'baseline',
  /** It adapts a modelled radiation series to the measurements, and is simple enough for twelve monthly means. */
  'site-adaptation',
  /** The method is heliobench's own, so there is no paper to cite. */
  'unpublished',
] as const;

export type Capability = (typeof CAPABILITIES)[number];

/** For a model, or for the record of one. */
export function has(model: Pick<Model, 'capabilities'>, capability: Capability): boolean {
  return model.capabilities?.includes(capability) ?? false;
}

/** The parameters that users may set or search. */
export interface Tuning {
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** The values to try where the user gives neither `params` nor `tune`, for a fit on about so many rows. */
  defaultSearch?(settings: Settings, rows?: number): Readonly<Record<string, readonly ParameterValue[]>>;
  /** A shortcut for searches: estimates for settings that differ only in `parameters`, with the work shared. */
  readonly path?: {
    readonly parameters: readonly string[];
    /** Undefined for a setting that these rows cannot support. */
    estimate(train: TrainingRows, test: Rows, path: readonly Settings[]): Promise<(Estimates | undefined)[]>;
  };
}

/** How long the work takes, and how it can be shared among cores. None of it changes a result. */
export interface Cost<Given extends Answer = Answer> {
  /** A rough guess, in seconds on one core. It orders the tasks and warns of long ones. */
  seconds?(rows: number, settings: Settings): number;
  /**
   * For a model whose estimates take longer than its fit: the same guess for one estimate, after a fit on so many
   * rows. Several tasks then make the fit, and each estimates some of the stations.
   */
  secondsPerEstimate?(rows: number, settings: Settings): number;
  /** What to do instead, where a fit would take very long. */
  readonly whenSlow?: string;
  /** A long fit, cut into pieces that can run side by side. `fit` must give what `join` gives from all the pieces. */
  readonly pieces?: {
    list(rows: number, settings: Settings): readonly { readonly piece: Json; readonly seconds: number }[];
    work(piece: Json, rows: TrainingRows, settings: Settings): Json | Promise<Json>;
    join(
      answers: readonly Json[],
      rows: TrainingRows,
      settings: Settings,
    ): FittedModel<Given> | Promise<FittedModel<Given>>;
  };
}

/** The formula of a model that is written in the formula language. */
interface Equation {
  readonly text: string;
  /** The names of its coefficients. */
  readonly coefficients?: readonly string[];
  /** How many numbers a fit finds: the coefficients that were not given, for each part of the year. */
  readonly unknowns?: number;
}

/**
 * What `fill` turns to without being told:
 * - `default`: the model that is fitted where the user names none, once for each set of inputs that the gaps have.
 * - `general`: for rows that no fit can estimate, and for intervals where validation gives none.
 * - `borrowed`: for rows where other stations measured, and too few training rows show what they mean.
 * - `seasonal`: for rows with no input at all.
 */
export type FillRole = 'default' | 'general' | 'borrowed' | 'seasonal';

interface FillUse {
  readonly role: FillRole;
  /** The usual RMSE with these inputs, as a share of the mean radiation. It stands in for missing validation. */
  usualError?(inputs: readonly string[]): number;
}

/** A network of stations, with the first and the last year of each period that was used. */
export type PretrainingData = {
  readonly network: string;
  readonly provider: string;
  readonly years: readonly (readonly [first: number, last: number])[];
};

/** What a fitted model knows of its own errors. */
export interface Uncertainty {
  /** Why its estimates for these rows, or with `isScored` its scores on them, deserve less trust. */
  cautions?(rows: Rows, isScored: boolean): readonly Diagnostic[];
  /**
   * Intervals of its own, for where the station's measurements give none: half the width for each row. With `month`
   * or `year`, their mean over such a period is half the width for that period's mean.
   */
  halfWidths?(rows: Rows, estimated: Float64Array, level: number, meanOf: MeanOf): Float64Array;
}
