import type { StationRecord } from '../../data/dataset.js';
import { expressionColumn } from '../../data/rows.js';
import type { VariableInfo } from '../../data/variables.js';
import { separation, type Weights, weightsFor } from './agreement.js';
import { neighboursWith } from './nearest.js';
import type { Departure, Network } from './network.js';

export const NEARBY_COLUMNS = {
  nearby_clearness: { label: 'Clearness index at the neighbours', unit: '' },
  nearby_anomaly: { label: 'Clearness index at the neighbours, minus its seasonal mean', unit: '' },
  nearby_residual: { label: 'Clearness index at the neighbours, minus what their weather suggests', unit: '' },
  nearby_estimate: { label: "Clearness index from the station's weather, plus the neighbours' residual", unit: '' },
  nearby_spread: { label: 'Standard deviation of the clearness anomaly among the neighbours', unit: '' },
  nearby_weight: { label: 'Share of the variance that the neighbours explain', unit: '' },
  nearby_s: { label: 'Relative sunshine at the neighbours', unit: '' },
  nearby_dt: { label: 'Temperature range at the neighbours', unit: '°C' },
  nearby_rain: { label: 'ln(1 + rain) at the neighbours', unit: '' },
  nearby_rh: { label: 'Relative humidity at the neighbours', unit: '%' },
  nearby_cloud: { label: 'Cloud cover at the neighbours', unit: 'oktas' },
} as const satisfies Record<string, VariableInfo>;

type Nearby = keyof typeof NEARBY_COLUMNS;

const FROM_RADIATION: readonly Nearby[] = [
  'nearby_clearness',
  'nearby_anomaly',
  'nearby_residual',
  'nearby_estimate',
  'nearby_spread',
  'nearby_weight',
];

/** `usual` stands in where neither the station nor a neighbour has a value. */
const FROM_WEATHER: readonly { name: Nearby; term: string; needs: readonly string[]; usual: number }[] = [
  { name: 'nearby_s', term: 's', needs: ['sunshine'], usual: 0.5 },
  { name: 'nearby_dt', term: 'dt', needs: ['tmax', 'tmin'], usual: 10 },
  { name: 'nearby_rain', term: 'ln(1 + max(rain, 0))', needs: ['rain'], usual: 0.5 },
  { name: 'nearby_rh', term: 'rh', needs: ['rh'], usual: 70 },
  { name: 'nearby_cloud', term: 'cloud', needs: ['cloud'], usual: 4 },
];
const USUAL_CLEARNESS = 0.5;
const WEATHER_NEIGHBOURS = 6;
/** Added to each distance, so that a station next door does not take all the weight. */
const SMOOTHING_KILOMETRES = 10;

function weatherOf(variables: readonly string[]): typeof FROM_WEATHER {
  return FROM_WEATHER.filter(({ needs }) => needs.every((name) => variables.includes(name)));
}

/** The inputs that neighbours give to a model that has these measured variables. */
export function nearbyInputs(variables: readonly string[]): Nearby[] {
  return [...FROM_RADIATION, ...weatherOf(variables).map(({ name }) => name)];
}

/** The measured variables that the neighbours need for these of their inputs. */
export function weatherBehind(names: readonly string[]): string[] {
  return FROM_WEATHER.flatMap(({ name, needs }) => (names.includes(name) ? needs : []));
}

/** The neighbours' departures on the record's dates, and the weights of those that report on a row. */
function interpolation(
  network: Network,
  record: StationRecord,
  departure: Departure,
): { series: Float64Array[]; weightsAt: (row: number) => Weights } {
  const series = network
    .neighboursOf(record)
    .map((other) => network.borrowed(network.seriesAt(other)[departure], other, record));
  const { toStation, between } = network.correlations(record, departure);
  const known = new Map<number, Weights>();
  const weightsAt = (row: number): Weights => {
    let pattern = 0;
    for (let at = 0; at < series.length; at++) if (!Number.isNaN(series[at][row])) pattern |= 1 << at;
    const present = (): number[] => series.flatMap((_, at) => (pattern & (1 << at) ? [at] : []));
    const weights = known.get(pattern) ?? weightsFor(present(), toStation, between);
    known.set(pattern, weights);
    return weights;
  };
  return { series, weightsAt };
}

function weighted(
  series: readonly Float64Array[],
  present: readonly number[],
  weights: Float64Array,
  row: number,
): number {
  let total = 0;
  for (let at = 0; at < present.length; at++) total += weights[at] * series[present[at]][row];
  return total;
}

/**
 * On a row without neighbours, the station's own weather stands in for theirs. A constant would tell a learner that
 * the day was an average one.
 */
function radiationColumns(network: Network, record: StationRecord): Float64Array[] {
  const columns = FROM_RADIATION.map(() => new Float64Array(record.dates.length));
  const [clearness, anomaly, residual, estimate, spread, weight] = columns;
  const measured = network
    .neighboursOf(record)
    .map((other) => network.borrowed(network.seriesAt(other).clearness, other, record));
  const [anomalies, residuals] = [
    interpolation(network, record, 'anomaly'),
    interpolation(network, record, 'residual'),
  ];
  const expected = network.expected(record);
  for (let row = 0; row < record.dates.length; row++) {
    const seasonal = Number.isNaN(expected.anomaly[row]) ? USUAL_CLEARNESS : expected.anomaly[row];
    const fromWeather = Number.isNaN(expected.residual[row]) ? seasonal : expected.residual[row];
    const { present, optimal, shares, explained } = anomalies.weightsAt(row);
    const ofResiduals = residuals.weightsAt(row);
    residual[row] = weighted(residuals.series, ofResiduals.present, ofResiduals.optimal, row);
    estimate[row] = fromWeather + residual[row];
    weight[row] = explained;
    clearness[row] = present.length > 0 ? weighted(measured, present, shares, row) : fromWeather;
    anomaly[row] = present.length > 0 ? weighted(anomalies.series, present, optimal, row) : fromWeather - seasonal;
    const centre = weighted(anomalies.series, present, shares, row);
    let squares = 0;
    for (let at = 0; at < present.length; at++)
      squares += shares[at] * (anomalies.series[present[at]][row] - centre) ** 2;
    spread[row] = Math.sqrt(squares);
  }
  return columns;
}

function weatherColumn(network: Network, record: StationRecord, term: string, usual: number): Float64Array {
  const valuesOf = (other: StationRecord): Float64Array => expressionColumn(other, term);
  const neighbours = neighboursWith(record, network.around(record), WEATHER_NEIGHBOURS, valuesOf);
  const [totals, weights] = [new Float64Array(record.dates.length), new Float64Array(record.dates.length)];
  for (const { record: other } of neighbours) {
    const values = network.borrowed(valuesOf(other), other, record);
    const weight = (separation(record.station, other.station) + SMOOTHING_KILOMETRES) ** -2;
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) continue;
      totals[row] += weight * values[row];
      weights[row] += weight;
    }
  }
  const own = valuesOf(record);
  return totals.map((total, row) =>
    weights[row] > 0 ? total / weights[row] : Number.isNaN(own[row]) ? usual : own[row],
  );
}

const extendedRecords = new WeakMap<Network, Map<StationRecord, StationRecord>>();

/** The record with the `nearby_` columns. They are finite on every row, and use no radiation of its own day. */
export function withNearbyColumns(network: Network, record: StationRecord): StationRecord {
  const known = extendedRecords.get(network) ?? new Map<StationRecord, StationRecord>();
  extendedRecords.set(network, known);
  let extended = known.get(record);
  if (!extended) {
    const added = [
      ...radiationColumns(network, record),
      ...weatherOf(network.variables).map(({ term, usual }) => weatherColumn(network, record, term, usual)),
    ];
    const named = nearbyInputs(network.variables).map((name, at) => [name, added[at]] as const);
    extended = { ...record, columns: new Map([...record.columns, ...named]) };
    known.set(record, extended);
  }
  return extended;
}
