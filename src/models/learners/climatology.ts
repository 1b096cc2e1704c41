import type { Rows, TrainingRows } from '../../data/rows.js';
import { indicesWhere } from '../../numeric/random.js';
import { sum } from '../../numeric/vector.js';
import type { FittedModel, Json, Model } from '../model.js';
import { tooFewRows } from '../training-rows.js';

const DAYS = 365;
const REACH_DAYS = 15;

/** The usual clearness index on each day of the year: over all stations, and at each. */
type State = { readonly all: readonly number[]; readonly stations: readonly (readonly [string, readonly number[]])[] };

/** From 0, and half a year on in the south, so that both hemispheres have their summer on the same days. */
function seasonalDays(rows: Rows): Float64Array {
  const latitude = rows.column('latitude');
  return rows.column('doy').map((doy, row) => (Math.round(doy) - 1 + (latitude[row] < 0 ? 182 : 0)) % DAYS);
}

function usualClearness(rows: TrainingRows): number[] {
  const [radiation, h0] = [rows.radiation, rows.column('h0')].map((values) => {
    const totals = new Float64Array(DAYS);
    seasonalDays(rows).forEach((day, row) => {
      totals[day] += values[row];
    });
    return totals;
  });
  const around = (totals: Float64Array, day: number): number =>
    sum(Array.from({ length: 2 * REACH_DAYS + 1 }, (_, step) => totals[(day + step - REACH_DAYS + DAYS) % DAYS]));
  const overall = sum(h0) > 0 ? sum(radiation) / sum(h0) : 0;
  return Array.from({ length: DAYS }, (_, day) =>
    around(h0, day) > 0 ? around(radiation, day) / around(h0, day) : overall,
  );
}

function fitted(state: State): FittedModel {
  const own = new Map(state.stations);
  return {
    toJSON: () => state,
    predict(rows: Rows): Float64Array {
      const tables = rows.stations.map(({ id }) => own.get(id) ?? state.all);
      const h0 = rows.column('h0');
      return seasonalDays(rows).map((day, row) => h0[row] * tables[rows.stationIndex[row]][day]);
    },
  };
}

export const climatology: Model = {
  id: 'climatology',
  family: 'baseline',
  source: `The mean clearness within ${REACH_DAYS} days of the date`,
  inputs: ['doy', 'h0'],
  capabilities: ['baseline'],
  filling: { role: 'seasonal' },
  fit(rows: TrainingRows): FittedModel {
    if (rows.length === 0) throw tooFewRows('there are none to fit on', 0);
    const stations = (rows.stations.length > 1 ? rows.stations : []).flatMap(({ id }, index) => {
      const own = indicesWhere(rows.length, (row) => rows.stationIndex[row] === index);
      return own.length > 0 ? [[id, usualClearness(rows.subset(own))] as const] : [];
    });
    return fitted({ all: usualClearness(rows), stations });
  },
  restore: (state: Json) => fitted(state as State),
};
