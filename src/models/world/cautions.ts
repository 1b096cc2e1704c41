import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import { yearOf } from '../../data/calendar.js';
import type { Station } from '../../data/dataset.js';
import { kilometresBetween } from '../../data/distance.js';
import type { Rows } from '../../data/rows.js';
import { cautionAt } from '../cautions.js';
import { familiarity } from './climates.js';
import { casesOf } from './patterns.js';
import type { SeenStation, Weights } from './weights.js';

/** Providers round positions differently, and a mast this near has the same days anyway. */
const SAME_PLACE_KM = 3;
/** Without a longitude, only a closely matching latitude hints at the same station. */
const SAME_LATITUDE = 0.0006;
const [UNFAMILIAR, LEAST_UNFAMILIAR_SHARE] = [0.8, 0.05];

function isSamePlace(station: Station, [latitude, longitude]: SeenStation): boolean {
  return station.longitude === undefined
    ? Math.abs(station.latitude - latitude) < SAME_LATITUDE && station.latitude !== Number(station.latitude.toFixed(2))
    : kilometresBetween(station, { latitude, longitude }) < SAME_PLACE_KM;
}

/** The ids of the stations at which more than this share of the rows pass the test. */
function stationsWhere(rows: Rows, share: number, test: (row: number) => boolean): string[] {
  const surplus = new Float64Array(rows.stations.length);
  for (let row = 0; row < rows.length; row++) surplus[rows.stationIndex[row]] += Number(test(row)) - share;
  return rows.stations.filter((_, at) => surplus[at] > 0).map(({ id }) => id);
}

/** Why the pretrained estimates for these rows, or the scores on them, deserve less trust. */
export function worldCautions(
  weights: Weights,
  rows: Rows,
  inputs: readonly string[],
  isScored: boolean,
): Diagnostic[] {
  const [trust, h0] = [familiarity(weights.climates, casesOf(rows, inputs)), rows.column('h0')];
  const strange = stationsWhere(rows, LEAST_UNFAMILIAR_SHARE, (row) => h0[row] > 0 && trust[row] < UNFAMILIAR);
  const places = rows.stations.map((station) =>
    isScored ? weights.stations.filter((seen) => isSamePlace(station, seen)) : [],
  );
  const seen = stationsWhere(rows, 0, (row) =>
    places[rows.stationIndex[row]].some(([, , first, last]) => {
      const year = yearOf(rows.dates[row]);
      return year >= first && year <= last;
    }),
  );
  return [...cautionAt('unfamiliar-climate', strange), ...cautionAt('seen-in-pretraining', seen)];
}
