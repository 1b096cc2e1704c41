// In the years that a satellite series does not reach, `world` is brought to the level that it has with the series.
import { civilDate } from '../../data/calendar.js';
import type { Rows } from '../../data/rows.js';
import { satellite } from '../../features/satellite/provider.js';
import { indicesWhere } from '../../numeric/random.js';
import { sum } from '../../numeric/vector.js';
import type { Estimates, FittedModel, Model, Settings } from '../model.js';
import { worldClearness } from './clearness.js';
import { casesOf, KNOWN, SKY } from './patterns.js';
import { withSatellite } from './satellite-world.js';
import type { Weights } from './weights.js';

/** "No correction" counts as so many days of overlap, and so does the whole year's correction within a season. */
const PRIOR_DAYS = 30;
/** A correction does not lift the clearness index above that of a clear sky. */
const MOST_CLEARNESS = 0.82;

/** The bias depends on whether the estimate rests on sunshine, on cloud, or on the other weather. */
const hiddenFrom = (pattern: number): number => (pattern & KNOWN.sunshine ? 0 : pattern & SKY ? KNOWN.sunshine : SKY);
const monthOf = (date: number): number => civilDate(date).month - 1;

/** For each month, the blend with the series over `world` without the `hidden` inputs, in one station's overlap. */
function monthlyFactors(weights: Weights, overlap: Rows, inputs: readonly string[], hidden: number): number[] {
  const cases = casesOf(overlap, inputs);
  const alone = worldClearness(weights, cases);
  const blend = withSatellite(cases, alone);
  const patterns = cases.patterns.map((pattern) => pattern & ~hidden);
  const own = patterns.some((pattern, row) => pattern !== cases.patterns[row])
    ? worldClearness(weights, { ...cases, patterns })
    : alone;
  const h0 = overlap.column('h0');
  const [blends, owns, days] = [0, 1, 2].map(() => new Float64Array(12));
  for (let row = 0; row < overlap.length; row++) {
    const month = monthOf(overlap.dates[row]);
    blends[month] += blend[row] * h0[row];
    owns[month] += own[row] * h0[row];
    days[month] += overlap.resolution === 'daily' ? 1 : 30;
  }
  const shrunk = (months: readonly number[], usual: number): number => {
    const [over, under, count] = [blends, owns, days].map((totals) => sum(months.map((month) => totals[month])));
    return under > 0 ? ((count * over) / under + PRIOR_DAYS * usual) / (count + PRIOR_DAYS) : usual;
  };
  const year = Array.from(days.keys());
  const overall = shrunk(year, 1);
  return year.map((month) => shrunk([(month + 11) % 12, month, (month + 1) % 12], overall));
}

function corrected(fitted: FittedModel<Estimates>, { inputs }: Settings): FittedModel<Estimates> {
  if (!inputs.includes(satellite.id)) return fitted;
  const weights = fitted.toJSON() as Weights;
  const predict = (rows: Rows): Float64Array => {
    const [estimates, whole] = [Float64Array.from(fitted.predict(rows)), rows.whole?.() ?? rows];
    const [series, h0, { patterns }] = [whole.column(satellite.id), rows.column('h0'), casesOf(rows, inputs)];
    const known = new Map<string, number[]>();
    return estimates.map((estimate, row) => {
      const [station, hidden] = [rows.stationIndex[row], hiddenFrom(patterns[row])];
      let factors = known.get(`${station} ${hidden}`);
      if (!factors) {
        const overlap = indicesWhere(
          whole.length,
          (at) => whole.stationIndex[at] === station && !Number.isNaN(series[at]),
        );
        factors = overlap.length > 0 ? monthlyFactors(weights, whole.subset(overlap), inputs, hidden) : [];
        known.set(`${station} ${hidden}`, factors);
      }
      const factor = factors[monthOf(rows.dates[row])] ?? 1;
      return Math.min(factor * estimate, Math.max(estimate, MOST_CLEARNESS * h0[row]));
    });
  };
  return { ...fitted, predict };
}

/** `world`, which is corrected at each station that has a series, if the series is among its inputs. */
export function correctedByOverlap(world: Model<Estimates>): Model<Estimates> {
  const { fit, restore } = world;
  return {
    ...world,
    fit: async (rows, settings) => corrected(await fit(rows, settings), settings),
    restore: async (state, settings) => corrected(await restore(state, settings), settings),
  };
}
