import { pick, type Rows, type TrainingRows } from '../../data/rows.js';
import type { Prior } from '../../features/provider.js';
import { indicesWhere } from '../../numeric/random.js';
import { combined } from '../../numeric/ridge.js';
import { addScaled, deviation, difference, mean, product, quotient } from '../../numeric/vector.js';
import { featuresFor } from './features.js';
import {
  type FeatureScaling,
  featureScalingFor,
  type KnownStation,
  type Stations,
  scaledColumns,
  seasonColumns,
  withTraits,
} from './frame.js';
import { coverOn, type SeasonCover, seasonCover } from './seasons.js';
import { type RegressionProblem, shrunkRegression } from './shrunk-regression.js';

/**
 * A linear correction of the prior. Every coefficient is shrunk towards 0, so one day changes little, a few weeks
 * settle the level and the slope, and years settle the rest.
 */
export type Adaptation = FeatureScaling &
  Stations & { readonly cover: SeasonCover; readonly coefficients: readonly number[] };

/** Some rows, with all that the members build on. */
export interface Adapted {
  /** The standardised features and season. */
  readonly columns: readonly Float64Array[];
  readonly prior: Float64Array;
  readonly cover: Float64Array;
  readonly clearness: Float64Array;
}

/** A column of the regression, and how large its coefficient is expected to be, in clearness. */
type Term = readonly [column: Float64Array, spread: number];

// The spreads were chosen on short records at networks that were left out of pretraining.
/** The usual size of a station's seasonal departure from the prior, and of that in its slope. */
const [SEASON, SEASON_SLOPE] = [0.012, 0.04];
/** The first terms are also fitted for each station of a network apart, with these spreads. */
const TRAIT_SPREADS: readonly number[] = [0.025, 0.07, SEASON, SEASON];
/** Even the most probable correction from a few weeks can be far off. So many days get 63% of it. */
const SHRINKAGE_DAYS = 28;
/** Under this h0, in MJ/m²/day, measurements tell less about the rest of the year. */
const HIGH_SUN = 30;
const SPELL_DAYS = 15;
/** Under this h0, in MJ/m²/day, snow, horizon and the pyranometer's own errors begin to matter. */
const LOW_SUN = 22;

/** The terms that hold in every season, whichever was measured. */
function generalTerms(rows: Rows, { clearness, alternatives }: Prior): Term[] {
  const [cosine, sine] = seasonColumns(rows);
  const sky = clearness.map((value) => value - 0.5);
  const lowSun = rows.column('h0').map((h0) => Math.max(0, 1 - h0 / LOW_SUN));
  return [
    [new Float64Array(rows.length).fill(1), 0.008],
    [sky, 0.05],
    [cosine, SEASON],
    [sine, SEASON],
    [difference(product(cosine, cosine), product(sine, sine)), SEASON / 2],
    [product(cosine, sine), SEASON],
    // The pyranometer's calibration, and haze.
    [clearness, 0.04],
    [lowSun, 0.06],
    [product(sky, lowSun), 0.1],
    [product(sky, cosine), SEASON_SLOPE],
    [product(sky, sine), SEASON_SLOPE],
    [product(sky, sky), 0.15],
    ...alternatives.map((column): Term => [column, 0.25]),
  ];
}

function allTerms(
  rows: Rows,
  prior: Prior,
  frame: FeatureScaling,
  { columns, cover }: Pick<Adapted, 'columns' | 'cover'>,
): Term[] {
  const ofFeatures = frame.features.map((_, at): Term => [product(columns[at], cover), 0.005]);
  return [...generalTerms(rows, prior), [cover, 0.02], ...ofFeatures];
}

/** Weights with mean 1 under which errors in clearness count as the errors in radiation that they are. */
export function weightsOf(rows: Rows): Float64Array {
  const squares = product(rows.column('h0'), rows.column('h0'));
  const usual = mean(squares);
  return squares.map((square) => square / usual);
}

function dampedRegression(problem: RegressionProblem, { resolution }: Rows): number[] {
  const days = problem.y.length * (resolution === 'daily' ? 1 : 30);
  return shrunkRegression(problem).map((coefficient) => coefficient * (1 - Math.exp(-days / SHRINKAGE_DAYS)));
}

function stationsOf(rows: Rows, pooled: RegressionProblem, residuals: Float64Array): Stations {
  const stations = rows.stations.flatMap(({ id, latitude, longitude = null }, index): KnownStation[] => {
    const own = indicesWhere(rows.length, (row) => rows.stationIndex[row] === index);
    if (own.length === 0) return [];
    const problem = {
      columns: pooled.columns.slice(0, TRAIT_SPREADS.length).map((column) => pick(column, own)),
      spreads: TRAIT_SPREADS,
      y: pick(residuals, own),
      weights: pick(pooled.weights, own),
      spells: pick(pooled.spells, own),
      noise: pooled.noise,
    };
    return [{ id, latitude, longitude, traits: dampedRegression(problem, rows) }];
  });
  const traitSpreads = TRAIT_SPREADS.map((usual, trait) =>
    Math.max(usual / 10, deviation(Float64Array.from(stations, ({ traits }) => traits[trait]))),
  );
  // A lone station is the network: a second fit would only undo the shrinking of the first.
  return { stations, traitSpreads: stations.length > 1 ? traitSpreads : [] };
}

export function adapt(adaptation: Adaptation, rows: Rows, prior: Prior): Adapted {
  const [columns, cover] = [scaledColumns(rows, adaptation), coverOn(rows, adaptation.cover)];
  const terms = allTerms(rows, prior, adaptation, { columns, cover }).map(([column]) => column);
  const pooled = addScaled(combined(terms, adaptation.coefficients), 1, prior.clearness);
  return { columns, cover, prior: prior.clearness, clearness: withTraits(pooled, rows, adaptation, terms) };
}

/** For one or more rows on which the sun rises. */
export function fitAdaptation(rows: TrainingRows, prior: Prior, inputs: readonly string[]): Adaptation {
  const [frame, cover] = [featureScalingFor(rows, featuresFor(inputs, rows.resolution)), seasonCover(rows)];
  const terms = allTerms(rows, prior, frame, { columns: scaledColumns(rows, frame), cover: coverOn(rows, cover) });
  const usualH0 = mean(rows.column('h0'));
  const doubt = Math.sqrt(1 + 6 * Math.max(0, 1 - usualH0 / HIGH_SUN));
  const problem: RegressionProblem = {
    columns: terms.map(([column]) => column),
    spreads: terms.map(([, spread]) => spread / doubt),
    // A large departure under a low sun says little about the pyranometer or the haze.
    heavyTailed: {
      at: terms.findIndex(([column]) => column === prior.clearness),
      trust: Math.min(1, usualH0 / LOW_SUN) ** 4,
    },
    y: difference(quotient(rows.radiation, rows.column('h0')), prior.clearness),
    weights: weightsOf(rows),
    spells: Float64Array.from(rows.dates, (date, row) => 1e6 * rows.stationIndex[row] + Math.floor(date / SPELL_DAYS)),
    noise: rows.resolution === 'daily' ? 0.1 : 0.025,
  };
  const coefficients = dampedRegression(problem, rows);
  const residuals = difference(problem.y, combined(problem.columns, coefficients));
  return { ...frame, cover, coefficients, ...stationsOf(rows, problem, residuals) };
}
