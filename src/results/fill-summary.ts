import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import type { Resolution, Station } from '../data/dataset.js';
import type { Plane } from '../solar/tilted.js';

/** A mean of measured and filled radiation, in MJ/m²/day. */
export interface MeanRadiation {
  readonly mean: number;
  /** The interval from the errors of the filled values. Absent where one of them has no interval. */
  readonly lower?: number;
  readonly upper?: number;
  /** The share of its values that were not measured, 0 to 1. */
  readonly filledShare: number;
}

/** A model that filled some gaps of a station. */
export interface FillModel {
  /** As in `radiation_source`. One label may occur with several sets of inputs. */
  readonly label: string;
  /** The measured variables that it used, and the ids of its feature providers. */
  readonly inputs: readonly string[];
  /** Such as `satellite series`: one that the filled rows lack, and whose other years corrected the model's level. */
  readonly correctedBy?: string;
  /** How many days or months it filled. */
  readonly rows: number;
  /** In MJ/m²/day. `on` names the rows, as in `held-out stretches of 30 days`. Absent where there were none. */
  readonly validation?: { readonly rows: number; readonly rmse: number; readonly mbe: number; readonly on: string };
  /** The rows that lie over a year from the measurements, the greatest distance, and the RMSE to expect on them. */
  readonly distant?: { readonly rows: number; readonly mostYears: number; readonly rmse: number };
}

/** Annual sums in MJ/m² that half of the years, and nine in ten, exceed. P90 is absent where there are too few years. */
export interface Exceedance {
  readonly p50: number;
  readonly p90?: { readonly oneYear: number; readonly longTerm: number };
}

export interface SolarResource {
  readonly plane: Plane;
  /** The means of each calendar month that has values, in MJ/m²/day and °C. A temperature may be NaN. */
  readonly months: readonly Readonly<Record<'month' | 'global' | 'diffuse' | 'tilted' | 'temperature', number>>[];
  /** The plane towards the equator that receives most, and its annual mean. Absent where a month is missing. */
  readonly best?: { readonly tilt: number; readonly azimuth: number; readonly mean: number };
  /** Absent where no year is complete. */
  readonly sums?: { readonly global: Exceedance; readonly tilted: Exceedance };
  /** Some of the radiation is modelled and has no interval. */
  readonly hasAssumedBias: boolean;
}

export interface FilledStation {
  readonly station: Station;
  /** Days since 1970-01-01. The next four have one value for each. */
  readonly dates: Int32Array;
  /** Measured or filled; NaN where there is neither, or where quality control set the value aside. */
  readonly radiation: Float64Array;
  /** `measured`, a model's label, or empty. */
  readonly sources: readonly string[];
  /** NaN on measured rows. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly models: readonly FillModel[];
  /** The mean of each calendar month (1 to 12) over all years. A month without values is absent. */
  readonly months: readonly (MeanRadiation & { readonly month: number })[];
  /** The mean of each year that has all twelve months. */
  readonly years: readonly (MeanRadiation & { readonly year: number })[];
  /** The mean of the twelve `months`, weighted by their days. Absent where one is missing. */
  readonly annual?: MeanRadiation;
  /** Only where a page was asked for. */
  readonly solar?: SolarResource;
}

/** What `fill` did, for its page. */
export interface FillSummary {
  readonly resolution: Resolution;
  /** The share of values that an interval is to cover. */
  readonly level: number;
  /** No instrument measured the data, and the page must say so. */
  readonly simulated: boolean;
  readonly credits: readonly string[];
  /** What was inferred, and on where the estimates deserve less trust. */
  readonly diagnostics: readonly Diagnostic[];
  readonly stations: readonly FilledStation[];
}
