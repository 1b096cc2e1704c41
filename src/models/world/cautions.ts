import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import { yearOf } from '../../data/calendar.js';
import type { Station } from '../../data/dataset.js';
import { kilometresBetween } from '../../data/distance.js';
import type { Rows } from '../../data/rows.js';
import { cautionAt } from '../cautions.js';
import type { Assessment } from './assessment.js';
import { KNOWN } from './patterns.js';
import { SUMMER, USUAL_TMIN } from './physics.js';
import type { SeenStation, Weights } from './weights.js';

/** Providers round positions differently, and a mast this near has the same days anyway. */
const SAME_PLACE_KM = 3;
/** Without a longitude, only a closely matching latitude hints at the same station. */
const SAME_LATITUDE = 0.0006;
/** Where the standard deviation among the nets exceeds this share of the estimate, they are guessing. */
const LARGE_SPREAD = 0.06;
/** Summer nights that are so many °C colder than at sea level suggest 1,200 m or more. */
const MOUNTAIN_COLD = 8;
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

/** Says where these rows were among those of pretraining, so that a score on them is no fair test. */
export function fairnessCautions(weights: Weights, rows: Rows): Diagnostic[] {
  const places = rows.stations.map((station) => weights.stations.filter((seen) => isSamePlace(station, seen)));
  const seen = stationsWhere(rows, 0, (row) =>
    places[rows.stationIndex[row]].some(([, , first, last]) => {
      const year = yearOf(rows.dates[row]);
      return year >= first && year <= last;
    }),
  );
  return cautionAt('seen-in-pretraining', seen);
}

/** The ids of the stations at which the nets disagree, over the rows that sunshine does not settle. */
function disputedStations({ rows, patterns, spread, clearness }: Assessment): string[] {
  const [h0, excess] = [rows.column('h0'), new Float64Array(rows.stations.length)];
  for (let row = 0; row < rows.length; row++) {
    const own = patterns[row] & KNOWN.sunshine ? 0 : spread[row];
    excess[rows.stationIndex[row]] += h0[row] * (own - LARGE_SPREAD * clearness[row]);
  }
  return rows.stations.filter((_, at) => excess[at] > 0).map(({ id }) => id);
}

/** The ids of the stations that have no altitude, and are too cold for the low ground that is then assumed. */
function hiddenMountains(rows: Rows): string[] {
  if (rows.stations.every(({ altitude }) => altitude !== undefined)) return [];
  const [altitude, summer, cold] = ['altitude', SUMMER, `${USUAL_TMIN} - tmin`].map((input) => rows.column(input));
  return stationsWhere(
    rows,
    0.25,
    (row) => Number.isNaN(altitude[row]) && summer[row] >= 0 && cold[row] > MOUNTAIN_COLD,
  );
}

/** Why the pretrained estimates for these rows deserve less trust. */
export function siteCautions(assessment: Assessment): Diagnostic[] {
  const { rows, familiarity, distant } = assessment;
  const h0 = rows.column('h0');
  const withoutAltitude = stationsWhere(rows, 0, (row) => rows.stations[rows.stationIndex[row]].altitude === undefined);
  const strange = stationsWhere(rows, LEAST_UNFAMILIAR_SHARE, (row) => h0[row] > 0 && familiarity[row] < UNFAMILIAR);
  return [
    ...cautionAt('assumed-altitude', withoutAltitude),
    ...cautionAt('unfamiliar-climate', [
      ...new Set([...strange, ...disputedStations(assessment), ...hiddenMountains(rows)]),
    ]),
    ...cautionAt(
      'unfamiliar-region',
      stationsWhere(rows, 0, (row) => distant[rows.stationIndex[row]]),
    ),
  ];
}
