import { onDates } from '../../data/align.js';
import type { Dataset, StationRecord } from '../../data/dataset.js';
import { rowsIn, type Span } from '../../evaluation/periods.js';
import { difference } from '../../numeric/vector.js';
import { blanked, onlyAt, type RowRange } from '../screening/stretch.js';
import { type Agreement, agreementOf, correlationOf, type Decay, fitDecay, separation } from './agreement.js';
import {
  type ClearnessModel,
  expectedClearness,
  fitClearness,
  measuredClearness,
  slowPart,
} from './clearness-model.js';
import { mismatchesAt, ownFaults, type View } from './faults.js';
import { MOST_NEIGHBOURS, measuringAround, neighboursWith, stationsAround } from './nearest.js';

/** The clearness index minus its seasonal mean, or minus what the station's weather suggests. */
export type Departure = 'anomaly' | 'residual';
type ByDeparture<Value> = Readonly<Record<Departure, Value>>;
type Series = ByDeparture<Float64Array> & { readonly clearness: Float64Array };

/** All that was learnt from the training rows, as plain data for a model file. */
export interface NetworkState {
  /** The measured variables that are used, at the station and at its neighbours. */
  readonly variables: readonly string[];
  /** False where the model is for stations without radiation, so that every station must be treated as one. */
  readonly knowsStations: boolean;
  readonly models: ByDeparture<ClearnessModel>;
  readonly decays: ByDeparture<Decay>;
  readonly pairs: readonly (readonly [a: string, b: string, anomaly: Agreement, residual: Agreement])[];
  /** The stations whose radiation each one used. */
  readonly neighbours: readonly (readonly [id: string, ids: readonly string[]])[];
}

const USUAL_DECAYS: ByDeparture<Decay> = {
  anomaly: { near: 0.95, kilometres: 400 },
  residual: { near: 0.6, kilometres: 200 },
};

const pairKey = (a: string, b: string): string => JSON.stringify(a < b ? [a, b] : [b, a]);

function byDeparture<Value>(make: (departure: Departure) => Value): ByDeparture<Value> {
  return { anomaly: make('anomaly'), residual: make('residual') };
}

/** A span of a whole record shares what is known of that record. */
function viewOf(span: Span): View {
  return rowsIn(span).length === span.record.dates.length ? span.record : span;
}

/** Stations that inform each other: how their clearness departs from the expected, and how well they agree. */
export class Network {
  private readonly series = new Map<StationRecord, Series>();
  private readonly inTraining = new Map<StationRecord, ByDeparture<Float64Array>>();
  private readonly surrounding = new Map<StationRecord, StationRecord[]>();
  private readonly measuring = new Map<StationRecord, StationRecord[]>();
  private readonly mismatches = new Map<StationRecord, Map<View, readonly RowRange[]>>();
  private readonly pairs: Map<string, ByDeparture<Agreement>>;
  private readonly trainingSpans: ReadonlyMap<StationRecord, Span>;
  private readonly trainingViews: ReadonlyMap<StationRecord, View>;

  /** `stations` may serve as neighbours. Agreement is measured on `train`, unless the state has it. */
  constructor(
    private learnt: NetworkState,
    private readonly stations: Dataset,
    train: readonly Span[] = [],
  ) {
    this.pairs = new Map(learnt.pairs.map(([a, b, anomaly, residual]) => [pairKey(a, b), { anomaly, residual }]));
    this.trainingSpans = new Map(train.map((span) => [span.record, span]));
    this.trainingViews = new Map(train.map((span) => [span.record, viewOf(span)]));
  }

  /** Learns from the training rows alone. */
  static learn(
    stations: Dataset,
    train: readonly Span[],
    { variables, knowsStations }: Pick<NetworkState, 'variables' | 'knowsStations'>,
  ): Network {
    const sound = (span: Span): Float64Array => blanked(measuredClearness(span.record), ownFaults(viewOf(span)));
    const models = { anomaly: fitClearness(train, [], sound), residual: fitClearness(train, variables, sound) };
    const state = { variables, knowsStations, models, decays: USUAL_DECAYS, pairs: [], neighbours: [] };
    const network = new Network(state, stations, train);
    const trained = train.map(({ record }) => record);
    const pairs = trained.flatMap((record) =>
      neighboursWith(
        record,
        stationsAround(record, trained),
        MOST_NEIGHBOURS,
        (other) => network.trainingPart(other).anomaly,
      ).map(({ record: other }) => ({
        distance: separation(record.station, other.station),
        agreements: network.agreements(record, other),
      })),
    );
    const decays = byDeparture((departure) =>
      fitDecay(
        pairs.map(({ distance, agreements }) => ({ distance, agreement: agreements?.[departure] ?? [0, 0] })),
        USUAL_DECAYS[departure],
      ),
    );
    network.learnt = { ...state, decays };
    return network;
  }

  get variables(): readonly string[] {
    return this.learnt.variables;
  }

  toJSON(): NetworkState {
    const pairs = [...this.pairs].map(([key, { anomaly, residual }]): NetworkState['pairs'][number] => {
      const [a, b]: string[] = JSON.parse(key);
      return [a, b, anomaly, residual];
    });
    const neighbours = [...this.measuring].map(
      ([{ station }, others]) => [station.id, others.map((other) => other.station.id)] as const,
    );
    return { ...this.learnt, pairs, neighbours };
  }

  /** Nearest first. */
  around(record: StationRecord): StationRecord[] {
    const found = this.surrounding.get(record) ?? stationsAround(record, this.stations);
    this.surrounding.set(record, found);
    return found;
  }

  /** The nearest stations that measure radiation on some date of the record. */
  neighboursOf(record: StationRecord): StationRecord[] {
    const found = this.measuring.get(record) ?? measuringAround(record, this.around(record));
    this.measuring.set(record, found);
    return found;
  }

  /** The clearness index to expect at a station that is being estimated. */
  expected(record: StationRecord): ByDeparture<Float64Array> {
    const { models, knowsStations } = this.learnt;
    return byDeparture((departure) => expectedClearness(models[departure], record, knowsStations));
  }

  /** A neighbour's clearness index and its departures, each without the drift of its pyranometer. */
  seriesAt(record: StationRecord): Series {
    let found = this.series.get(record);
    if (!found) {
      const measured = this.withoutFaults(measuredClearness(record), record, record, ownFaults);
      const expected = byDeparture((departure) => expectedClearness(this.learnt.models[departure], record, true));
      // Without weather, a dull season cannot be told from a dirty dome.
      const hasWeather = this.learnt.models.residual.terms.length > this.learnt.models.anomaly.terms.length;
      const clearness = hasWeather
        ? difference(measured, this.driftOf(record, difference(measured, expected.residual)))
        : measured;
      found = { clearness, ...byDeparture((departure) => difference(clearness, expected[departure])) };
      this.series.set(record, found);
    }
    return found;
  }

  /** The correlations of a station with its neighbours, and of the neighbours with each other. */
  correlations(record: StationRecord, departure: Departure): { toStation: number[]; between: number[][] } {
    const { decays, knowsStations } = this.learnt;
    const correlation = (a: StationRecord, b: StationRecord): number => {
      const measured = knowsStations && a !== b ? this.agreements(a, b)?.[departure] : undefined;
      return correlationOf(decays[departure], separation(a.station, b.station), measured);
    };
    const neighbours = this.neighboursOf(record);
    return {
      toStation: neighbours.map((other) => correlation(record, other)),
      between: neighbours.map((a) => neighbours.map((b) => correlation(a, b))),
    };
  }

  /** A column of a neighbour on the record's dates, without the rows on which it does not follow the record's weather. */
  borrowed(values: Float64Array, other: StationRecord, record: StationRecord): Float64Array {
    const known = this.mismatches.get(record) ?? new Map<View, readonly RowRange[]>();
    this.mismatches.set(record, known);
    if (!known.has(other)) {
      const measuring = this.neighboursOf(record);
      const tested = measuring.includes(other) ? measuring : [other];
      const inTraining = tested.map((one) => this.trainingViews.get(one) ?? one);
      for (const views of inTraining.some((view, at) => view !== tested[at]) ? [inTraining, tested] : [tested])
        for (const [at, found] of mismatchesAt(record, views).entries()) known.set(views[at], found);
    }
    return this.withoutFaults(onDates(values, other, record.dates), record, other, (view) => known.get(view) ?? []);
  }

  /**
   * Values on the dates of `dated`, without those in a fault of `other`. On its training days the faults are found
   * from its training days alone, so that no test day leaks in.
   */
  private withoutFaults(
    values: Float64Array,
    dated: StationRecord,
    other: StationRecord,
    faultsOf: (view: View) => readonly RowRange[],
  ): Float64Array {
    const [always, inTraining] = [other, this.trainingViews.get(other) ?? other].map((view) =>
      blanked(values, faultsOf(view)),
    );
    if (always === inTraining) return always;
    const isTraining = onDates(
      onlyAt(new Float64Array(other.dates.length), this.trainingRows(other)),
      other,
      dated.dates,
    );
    return always.map((value, row) => (Number.isNaN(isTraining[row]) ? value : inTraining[row]));
  }

  private trainingRows(record: StationRecord): Int32Array {
    return rowsIn(this.trainingSpans.get(record) ?? { record, periods: [] });
  }

  /** The slow part of the residuals. On a training row it comes from training rows alone, so that no test day leaks in. */
  private driftOf(record: StationRecord, residuals: Float64Array): Float64Array {
    const rows = this.trainingRows(record);
    const [drift, inTraining] = [residuals, onlyAt(residuals, rows)].map((values) => slowPart(values, record));
    for (const row of rows) drift[row] = inTraining[row];
    return drift;
  }

  private trainingPart(record: StationRecord): ByDeparture<Float64Array> {
    const found =
      this.inTraining.get(record) ??
      byDeparture((departure) => onlyAt(this.seriesAt(record)[departure], this.trainingRows(record)));
    this.inTraining.set(record, found);
    return found;
  }

  private agreements(a: StationRecord, b: StationRecord): ByDeparture<Agreement> | undefined {
    const key = pairKey(a.station.id, b.station.id);
    if (!this.pairs.has(key) && this.trainingSpans.has(a) && this.trainingSpans.has(b)) {
      const [here, there] = [this.trainingPart(a), this.trainingPart(b)];
      this.pairs.set(
        key,
        byDeparture((departure) => agreementOf(here[departure], onDates(there[departure], b, a.dates))),
      );
    }
    return this.pairs.get(key);
  }
}
