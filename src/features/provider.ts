// The contract of a feature provider: a source of inputs from beyond a station's own row.
import type { Diagnostic, Notify } from '../common/diagnostics/diagnostic.js';
import type { Dataset, StationRecord } from '../data/dataset.js';
import type { Rows } from '../data/rows.js';
import type { VariableInfo } from '../data/variables.js';
import type { Span } from '../evaluation/periods.js';

/** What both kinds of provider declare. */
interface Provider {
  /** Its name among the instruments of a model. It is also the name of its option, if it has one. */
  readonly id: string;
  /** For sentences, such as `neighbouring stations`. */
  readonly noun: string;
  /** Its sentence in the methods of a report, about these models. `described` also gives their sources. */
  methods(models: { readonly names: string; readonly described: string }): string;
}

/** Gives a radiation series, which is joined to the stations when they are read. Its column has the provider's id. */
export interface SeriesProvider extends Provider {
  /** Its clearness index as an expression, and the same kept within what a sky can give. */
  readonly clearness: string;
  readonly boundedClearness: string;
  /** The usual RMSE of a model that has it, as a share of the mean radiation. */
  readonly usualError: number;
  /** The ids of the built-in models that adapt it to the measurements. */
  readonly adaptations: readonly string[];
  /** The id of the built-in model that uses it at a station without measurements. */
  readonly pretrained: string;
  /** The download services that give it. Each name stands for a download, where no file has that name. */
  readonly services: Readonly<Record<string, { readonly firstYear: number }>>;
  /** Gives each of the `points` to its station. */
  join(dataset: Dataset, points: Dataset, notify: Notify): Dataset;
  /** Refuses a record whose series would reveal the measured radiation. */
  refuseLeak(record: StationRecord): void;
  /** Where a browser can download it for a record's position and years. Undefined where there is none. */
  link(
    record: Pick<StationRecord, 'station' | 'dates'> & Partial<StationRecord>,
  ): { readonly label: string; readonly url: string } | undefined;
  /** Tells how to get the series for a record that would gain by it. */
  offer(record: StationRecord): Diagnostic | undefined;
}

/** What the fits of one fold may know. */
export interface FoldData {
  readonly dataset: Dataset;
  /** The only rows whose radiation may be learnt from. */
  readonly train: readonly Span[];
  /** The test stations of a split by station: nothing may know their radiation. */
  readonly unseen?: Dataset;
}

/** A provider that has learnt from the training rows. */
export interface FittedFeatures {
  /** The columns that a learner gets when the provider is switched on. */
  readonly inputs: readonly string[];
  /** The record with the columns, which are finite on every row, and use no radiation of that row. */
  extend(record: StationRecord): StationRecord;
  /** Whether training on this record would reveal a test station. */
  leaks?(record: StationRecord): boolean;
  /** Why the estimates of a saved model deserve less trust at this record, which has the columns. */
  warnings?(extended: StationRecord): Diagnostic[];
  /** Plain data for a model file. */
  toJSON(): unknown;
}

/** What is expected of each row before the station has measured anything. */
export interface Prior {
  readonly clearness: Float64Array;
  /** What other sources would change in it. The measurements decide how far each is followed. */
  readonly alternatives: readonly Float64Array[];
}

/** How `fill` uses a provider without being asked. */
export interface FillingRules {
  /** Whether the data allows it, and what the user should know. */
  assess(dataset: Dataset): { readonly isUsable: boolean; readonly notes: readonly Diagnostic[] };
  /** The column with the share of each row's variance that the provider explains. */
  readonly strength: string;
  /** The id of the model that uses the provider alone, and needs no training. */
  readonly baseline: string;
  /** The factors by which it lowers the usual error, with a good instrument at the station and without one. */
  readonly gain: { readonly withWeather: number; readonly alone: number };
}

/** Computes its columns anew for each fold. A model uses it by naming one of them, or through its switch. */
export interface ComputedProvider extends Provider {
  readonly columns: Readonly<Record<string, VariableInfo>>;
  /** The sign that marks a model that uses it, in tables and figures, and the words that explain the sign. */
  readonly mark: string;
  readonly legend: string;
  /** `variables` are the measured variables that the model uses. */
  fit(fold: FoldData, variables: readonly string[]): FittedFeatures;
  /** From what `toJSON` gave, for these stations. */
  restore(state: unknown, dataset: Dataset): FittedFeatures;

  /** The measured variables that these of its columns need, beyond those that the model uses itself. */
  needs?(columns: readonly string[]): string[];
  /** Why a station cannot use it; undefined where it can. */
  obstacle?(record: StationRecord, dataset: Dataset, isPooled: boolean): Diagnostic | undefined;
  /** What the user should know before so many folds are fitted. It may refuse them with an InputError. */
  review?(dataset: Dataset, folds: number): Diagnostic[];
  /** Moves the prior of a model that has these inputs. */
  adjustPrior?(prior: Prior, rows: Rows, inputs: readonly string[]): Prior;
  readonly filling?: FillingRules;
  /** A sentence beside the figure of what each instrument adds. */
  readonly importanceCaveat?: string;
  /** Its keys in a model file, where they are not the usual ones. */
  readonly storedKeys?: { readonly states: string; readonly index: string };
}
