import type { ReportSettings } from '../config/report-schema.js';
import type { Scope } from '../config/schema.js';
import type { Resolution } from '../data/dataset.js';
import type { FitPlace, Problem } from '../engine/problems.js';
import type { SearchResult } from '../engine/search.js';
import type { Explanation } from '../engine/task.js';
import type { ErrorSums } from '../evaluation/metrics.js';
import type { MetricRow, RankingScore } from '../evaluation/ranking.js';
import type { ScoreInfo } from '../evaluation/scores.js';
import type { SplitKind } from '../evaluation/splits.js';
import type { ProviderSwitches } from '../features/providers.js';
import type { Capability, FittedModel, Params, PretrainingData, Target } from '../models/model.js';
import type { Finding } from '../quality/finding.js';
import type { Geometry } from '../solar/geometry.js';
import type { DownloadRecord } from '../sources/downloader.js';

export const RESULTS_FORMAT = 'heliobench-results';
export const RESULTS_VERSION = 1;

/** A provider's switch is true where the model uses its columns. */
export interface ModelRecord extends ProviderSwitches {
  readonly label: string;
  /** The id in the registry, or `formula` for the user's own. */
  readonly id: string;
  readonly family: string;
  readonly source: string;
  readonly formula?: string;
  /** False for a formula whose coefficients are all given. */
  readonly fitted: boolean;
  readonly scope: Scope;
  readonly target?: Target;
  /** Its estimates were limited to between 0 and h0. Older results lack it. */
  readonly clip?: boolean;
  /** Variables or expressions. Where they differ between stations, all that were used anywhere. */
  readonly inputs: readonly string[];
  /** What a station must measure for those inputs. */
  readonly measures: readonly string[];
  /** The set of `input_sets` that it ran with, and its label without that set. */
  readonly inputSet?: { readonly name: string; readonly base: string };
  /** For older results, they are filled in on reading. */
  readonly capabilities?: readonly Capability[];
  /** `off` where `params` took the place of its default search. Absent where there is nothing to tune. */
  readonly tuning?: 'default' | 'given' | 'off';
  readonly givenParams?: Params;
  /** Where giving the inputs changed the target: what it would have been. */
  readonly defaultTarget?: Target;
  /** For a model from outside: its program, or its file of estimates. */
  readonly origin?: { readonly command?: readonly string[]; readonly file?: string; readonly sha256?: string };
  readonly pretraining?: readonly PretrainingData[];
  /** The stations whose test rows were among that data. */
  readonly seenInPretraining?: readonly { readonly split: string; readonly stations: readonly string[] }[];
}

export interface SplitRecord {
  readonly name: string;
  readonly kind: SplitKind;
  readonly description: string;
  readonly acrossStations: boolean;
  readonly folds: readonly string[];
}

/** One row of coefficients.csv. */
export interface CoefficientRow extends FitPlace {
  readonly coefficient: string;
  readonly value: number;
  readonly std_error: number | null;
  /** From resampled blocks of days. Older results lack it. */
  readonly block_std_error?: number | null;
}

export interface FitRecord extends FitPlace {
  readonly trainingRows: number;
  /** On one core. The fit includes its search. */
  readonly fitSeconds: number;
  readonly predictSeconds: number;
  /** As used, with the defaults and the choice of the search. */
  readonly params?: Params;
  readonly search?: SearchResult;
  readonly details?: FittedModel['details'];
  /** Its errors on its own training rows; on a seeded sample of 2,000 where it is no formula. */
  readonly training?: ErrorSums;
}

/** One row of repeats.csv. */
export interface RepeatRow extends MetricRow {
  /** From 1. */
  readonly repeat: number;
}

/** One row of shapley.csv. */
export interface ShapleyRow extends FitPlace {
  readonly date: string;
  /** An input, or the name of a group of inputs that move together. */
  readonly input: string;
  readonly value: number | null;
  /** In MJ/m²/day. */
  readonly shapley: number;
}

/** One station's rows that any split trains or tests on, after quality control. */
export interface StationSummary {
  readonly station: string;
  /** ISO dates of the first and the last row with radiation. */
  readonly first: string;
  readonly last: string;
  /** The rows with usable radiation. */
  readonly rows: number;
  /** The radiation values that quality control removed. */
  readonly setAside: number;
  /** Radiation, and each measured variable that a model uses. `sd` is the sample standard deviation. */
  readonly variables: Readonly<Record<string, Readonly<Record<'n' | 'mean' | 'sd' | 'min' | 'max', number>>>>;
}

/** Test rows with measured radiation that were not scored, because some model could not estimate them. */
export interface LostRows {
  readonly split: string;
  readonly station: string;
  readonly scored: number;
  readonly lost: number;
  /** A row may have several causes. */
  readonly causes: readonly { readonly input: string; readonly rows: number; readonly models: readonly string[] }[];
}

/** By how much a learner's test RMSE rises, in MJ/m²/day, when the inputs made from one instrument are shuffled. */
export interface Importance {
  readonly model: string;
  readonly split: string;
  readonly rows: number;
  readonly rises: readonly { readonly instrument: string; readonly rise: number }[];
}

export interface ExplanationRecord extends FitPlace, Pick<Explanation, 'baseline' | 'background' | 'isExact'> {
  /** For each group of inputs, the one whose value shapley.csv gives. */
  readonly shownAs?: Readonly<Record<string, string>>;
}

/** run.json. */
export interface RunRecord {
  readonly format: typeof RESULTS_FORMAT;
  readonly version: number;
  /** The experiment with its defaults and its chosen years filled in. It runs as an experiment file. */
  readonly experiment: {
    readonly name: string;
    readonly description?: string;
    readonly resolution: Resolution;
    readonly geometry: Geometry;
    readonly qc: boolean;
    readonly seed: number;
    readonly repeats?: number;
    readonly explain?: boolean;
    readonly scope: Scope;
    readonly clip: boolean;
    readonly rank_by?: RankingScore;
    readonly report: ReportSettings;
  };
  readonly versions: { readonly heliobench: string; readonly node: string };
  readonly data: {
    readonly files: readonly { readonly path: string; readonly sha256: string; readonly format: string }[];
    readonly downloads?: readonly DownloadRecord[];
    readonly credits: readonly string[];
    /** No instrument measured it, and every output must say so. */
    readonly simulated: boolean;
  };
  readonly splits: readonly SplitRecord[];
  readonly models: readonly ModelRecord[];
  readonly inputSets?: readonly {
    readonly name: string;
    readonly variables: readonly string[];
    readonly exact?: boolean;
  }[];
  /** The scores that plugins added to metrics.csv. */
  readonly scores?: readonly ScoreInfo[];
  readonly summary?: readonly StationSummary[];
  /** One for each fit that has rows in shapley.csv. */
  readonly explanations?: readonly ExplanationRecord[];
  /** By file name. They show whether a file was damaged after the run. */
  readonly checksums?: Readonly<Record<string, number>>;
  readonly fits: readonly FitRecord[];
  readonly problems: readonly Problem[];
  readonly quality: readonly Finding[];
  readonly lostRows: readonly LostRows[];
  readonly importance: readonly Importance[];
  /** Sentences on what was inferred, chosen or limited. */
  readonly notes: readonly string[];
  /** Sentences from the models, on where their scores deserve less trust. */
  readonly cautions?: readonly string[];
  /** `reused` of the tasks were answered by an earlier run into the same folder. */
  readonly tasks: { readonly total: number; readonly reused: number };
  /** On the clock, without the report. */
  readonly seconds: number;
}
