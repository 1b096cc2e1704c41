import { dateOf } from '../data/calendar.js';
import { variable } from '../data/derived.js';
import { mean } from '../numeric/vector.js';
import type { SolarResource } from '../results/fill-summary.js';
import { type Plane, towardsEquator } from '../solar/tilted.js';
import type { FromRadiation } from './et0-column.js';
import { type AnnualSum, exceedanceOf, P90_LEVEL } from './exceedance.js';
import type { Filling } from './filling.js';
import { normalHalfWidth } from './intervals.js';
import { diffuseOf, tiltedOf } from './plane-columns.js';
import { type FilledSeries, type WeightedRows, weightedMean } from './station-summary.js';

/** The standard deviation of the bias, as a share, that is assumed for estimates without an interval. */
export const ASSUMED_BIAS = 0.05;
/** The best tilt is searched for on about so many rows. */
const SEARCHED_ROWS = 1500;

/** The whole tilt from 0° to 90° with the most radiation, by bisection of the slope. */
function bestTilt(radiationAt: (tilt: number) => number): number {
  let [low, high] = [0, 90];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (radiationAt(middle + 1) > radiationAt(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function thinned({ rows, weights }: WeightedRows): WeightedRows {
  const isKept = (_: number, at: number): boolean => at % Math.ceil(rows.length / SEARCHED_ROWS) === 0;
  return { rows: rows.filter(isKept), weights: weights.filter(isKept) };
}

/** What solar engineers ask of a filled series. */
export function solarResource(filling: Filling, series: FilledSeries, plane: Plane): SolarResource {
  const { record, radiation, isMeasured, months, years, annual } = series;
  const [diffuseAt, onPlane, temperature] = [diffuseOf(record), tiltedOf(record), variable(record, 'tmean')];
  const meanOver = (part: WeightedRows, valueAt: FromRadiation): number =>
    weightedMean(part, (row) => valueAt(row, radiation[row]));
  const tilted = radiation.map(() => Number.NaN);
  for (const row of series.rows) tilted[row] = onPlane(plane)(row, radiation[row]);

  const widths = [filling.halfWidths(P90_LEVEL, 'month'), filling.halfWidths(P90_LEVEL, 'record')];
  const isAssumed = (row: number): boolean => !isMeasured[row] && widths.some((own) => Number.isNaN(own[row]));
  const assumed = ASSUMED_BIAS * normalHalfWidth(P90_LEVEL);
  const sumsOf = (values: Float64Array): AnnualSum[] =>
    years.map((part) => {
      const total = (dateOf(part.year + 1) - dateOf(part.year)) * weightedMean(part, (row) => values[row]);
      const perRadiation = total / (weightedMean(part, (row) => radiation[row]) || 1);
      const [monthlyError, bias] = widths.map(
        (own) =>
          perRadiation *
          weightedMean(part, (row) => (isMeasured[row] ? 0 : isAssumed(row) ? assumed * radiation[row] : own[row])),
      );
      return { total, monthlyError, bias };
    });

  const azimuth = towardsEquator(record.station.latitude);
  const facingEquator = (tilt: number): FromRadiation => onPlane({ ...plane, tilt, azimuth });
  const sample = annual && thinned(annual);
  const tilt = sample && bestTilt((own) => meanOver(sample, facingEquator(own)));
  return {
    plane,
    months: months.map((part) => ({
      month: part.month,
      global: weightedMean(part, (row) => radiation[row]),
      diffuse: meanOver(part, (row, global) => Math.min(global, diffuseAt(row, global))),
      tilted: weightedMean(part, (row) => tilted[row]),
      temperature: mean(part.rows.map((row) => temperature[row]).filter(Number.isFinite)),
    })),
    best: annual && tilt !== undefined ? { tilt, azimuth, mean: meanOver(annual, facingEquator(tilt)) } : undefined,
    sums:
      years.length > 0 ? { global: exceedanceOf(sumsOf(radiation)), tilted: exceedanceOf(sumsOf(tilted)) } : undefined,
    hasAssumedBias: years.some(({ rows }) => rows.some(isAssumed)),
  };
}
