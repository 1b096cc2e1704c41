import type { Resolution } from '../../data/dataset.js';
import type { MeanOf } from '../model.js';

/** An input of the nets. It is held within `low` and `high`, and is at its centre where it is not known. */
export type Feature = {
  readonly expression: string;
  /** It describes the station's climate, so it counts only as far as the record covers all seasons. */
  readonly needsWholeYear: boolean;
  readonly centre: number;
  readonly spread: number;
  readonly low: number;
  readonly high: number;
};

/** A net whose weights are `step` times 16-bit integers, in base 64. */
export type PackedNetwork = {
  readonly first: number;
  readonly second: number;
  readonly step: number;
  readonly integers: string;
};

/** Nets that correct the physical formula from temperature, rain and humidity. */
export type WeatherStage = { readonly features: readonly Feature[]; readonly nets: readonly PackedNetwork[] };

/** An expression, times 1, the clear sky's clearness, or how far the weather stage lies from the physical formula. */
export type SkyTerm = { readonly expression: string; readonly times: 'one' | 'clearSky' | 'weather' };

/** Linear regressions for rows with sunshine or cloud: for each pattern, the coefficients of the first terms. */
export type SkyStage = {
  readonly terms: readonly SkyTerm[];
  readonly coefficients: Readonly<Record<string, readonly number[]>>;
};

/** The errors at networks that were left out of training. */
export type ErrorModel = {
  /** For each pattern, the factors of the terms that give an error's expected size. */
  readonly sizes: Readonly<Record<string, readonly number[]>>;
  /** Errors over their expected sizes, at the levels of `LEVELS`. */
  readonly quantiles: readonly number[];
  /** The further bias that is expected far from the training stations, as a share of the estimate. Older weights lack it. */
  readonly distantBias?: { readonly weather: number; readonly sky: number };
};

/** A station of the pretraining data, with the first and the last year of a period that was used. */
export type SeenStation = readonly [latitude: number, longitude: number, firstYear: number, lastYear: number];

/** All that the estimates at one resolution depend on. A saved model holds a copy. */
export type Weights = {
  readonly weather: WeatherStage;
  readonly sky: SkyStage;
  /** Points that cover the climates of the pretraining data. */
  readonly climates: readonly (readonly number[])[];
  readonly errors: Readonly<Record<MeanOf, ErrorModel>>;
  readonly stations: readonly SeenStation[];
};

/** What `npm run make -- pretrain` writes. */
export type Pretrained = Pick<Weights, 'stations'> & Readonly<Record<Resolution, Omit<Weights, 'stations'>>>;

let substitute: Pretrained | undefined;

/** For measurements at networks that are left out: later fits in this thread use these weights. */
export function usePretrained(pretrained: Pretrained | undefined): void {
  substitute = pretrained;
}

export async function loadWeights(resolution: Resolution): Promise<Weights> {
  const pretrained = substitute ?? ((await import('./pretrained.js')).PRETRAINED as Pretrained);
  return { ...pretrained[resolution], stations: pretrained.stations };
}
