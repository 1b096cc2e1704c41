import { withRows } from '../applying/dates-to-fill.js';
import { distanceWarning } from '../applying/fill-notes.js';
import { checkLevel, DEFAULT_LEVEL } from '../applying/intervals.js';
import { LoadedModel, type SavedEstimates } from '../applying/loaded-model.js';
import { csvLine } from '../common/csv.js';
import {
  type Diagnostic,
  fault,
  type Notify,
  notifier,
  type OnNote,
  warning,
} from '../common/diagnostics/diagnostic.js';
import { byAudience, type Phrase, say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { counted, listed } from '../common/wording.js';
import { type DataSource, dataSchema } from '../config/data-schema.js';
import { validated } from '../config/validate.js';
import { isoDate } from '../data/calendar.js';
import { countPresent, type Resolution, type StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { savedProviders } from '../features/stored.js';
import { indices } from '../numeric/random.js';
import { findingNotes } from '../quality/finding.js';
import { checkedModel, inputsOf, type SavedModel } from '../results/saved-model.js';
import { type CheckedData, checkedData } from './checked-data.js';
import type { LoadedData } from './load-data.js';
import type { Platform } from './platform.js';

export interface ApplyOptions {
  /** The station whose fit serves the stations that the model does not know. */
  readonly useStation?: string;
  /** For a model from a plugin. A model file never loads one by itself. */
  readonly plugins?: readonly string[];
  /** False keeps every value as read. The default is true, or the saved model's own. */
  readonly qc?: boolean;
  /** Is told what was inferred or chosen, and where the estimates deserve less trust. */
  readonly onNote?: OnNote;
}

export interface PredictOptions extends ApplyOptions {
  /** The share of days that an interval is to cover. The default is 0.9. */
  readonly level?: number;
}

/** In MJ/m²/day. Null where a row lacks an input, or the model has nothing to base an interval on. */
export interface Prediction {
  readonly station: string;
  readonly date: string;
  readonly estimated: number | null;
  readonly lower: number | null;
  readonly upper: number | null;
}

export async function openModel(
  platform: Platform,
  source: string | SavedModel,
  options: ApplyOptions,
  notify: Notify,
): Promise<LoadedModel> {
  const saved = checkedModel(platform, source);
  const { registry } = await platform.loadToolbox(options.plugins);
  return new LoadedModel(
    saved,
    typeof source === 'string' ? source : 'the model',
    registry,
    notify,
    options.useStation,
  );
}

/** Data for a saved model, which lends its sun geometry, its quality control and the places of its stations. */
export function checkedDataFor(
  platform: Platform,
  model: LoadedModel | undefined,
  data: DataSource,
  request: Pick<ApplyOptions, 'qc'> & { readonly resolution?: Resolution },
): Promise<CheckedData> {
  const { geometry, stations = [] } = model?.saved ?? {};
  const { resolution, qc = model?.saved.qc } = request;
  const knownSites = new Map(stations.map(({ id, ...site }) => [id, site]));
  const options = { geometry, qc, knownSites, resolution, extraColumns: model?.extraColumns };
  return checkedData(platform, validated(dataSchema, data), options);
}

/** How the files were read. An id that was made from a file's name proves nothing, so a position found by it is told. */
export function readingNotes({ diagnostics, dataset, placedByGuess }: LoadedData): Diagnostic[] {
  const guessed = dataset.map(({ station }) => station).filter(({ id }) => placedByGuess.includes(id));
  const positions = guessed.map(({ id, latitude, longitude, altitude }) => {
    const parts = Object.entries({ latitude, longitude, altitude }).flatMap(([name, value]) =>
      value === undefined ? [] : [`${name} ${Number(value.toFixed(3))}`],
    );
    const text = say`The data names no station and no latitude. It is taken as the model's station "${id}", because the file has the same name, at ${listed(parts)}. If it is from another place, give ${use('latitude')}.`;
    return warning('position-from-model', text, { place: { station: id }, values: { latitude, longitude, altitude } });
  });
  return [...diagnostics, ...positions];
}

function predictionsOf(
  { record, rows, estimated }: SavedEstimates,
  widths: Float64Array | undefined,
  clip: boolean,
): Prediction[] {
  const h0 = variable(record, 'h0');
  const places = new Map(Array.from(rows, (row, at) => [row, at]));
  const known = (value: number): number | null => (Number.isNaN(value) ? null : value);
  return Array.from(record.dates, (date, row) => {
    const at = places.get(row) ?? -1;
    const [value = Number.NaN, width = Number.NaN] = [estimated[at], widths?.[at]];
    const bound = (end: number): number | null => known(clip ? Math.min(h0[row], Math.max(0, end)) : end);
    return {
      station: record.station.id,
      date: isoDate(date, record.resolution),
      estimated: known(value),
      lower: bound(value - width),
      upper: bound(value + width),
    };
  });
}

/** Which of a model's inputs a station lacks, and what can be done. */
function missingInputsText(model: LoadedModel, record: StationRecord): Phrase {
  const { onRows, everywhere } = model.missingInputs(record, indices(record.dates.length));
  const lack = everywhere.length > 0 ? `has no ${listed(everywhere)}` : `has no row with all of ${listed(onRows)}`;
  const [name = onRows[0]] = everywhere;
  const given =
    name === 'altitude' || name === 'longitude'
      ? say`Give ${use(name)}`
      : say`If a column holds it, name it with ${use('columns', undefined, { subject: name })}`;
  const otherwise = byAudience({
    command:
      'fit the model anew on the inputs that this station has, or use "heliobench fill", which needs no saved model',
    page: 'fit the model anew on the inputs that this station has, or fill the gaps without a saved model',
  });
  return say`${record.station.id} ${lack}, so the model can estimate nothing there. It uses ${listed(inputsOf(model.saved), 15)}. ${given}. Otherwise ${otherwise}.`;
}

function emptyRowNotes(model: LoadedModel, own: StationRecord, count: number): Diagnostic[] {
  const [{ length }, place] = [own.dates, { station: own.station.id }];
  if (count === length) return [];
  const inputs = model.missingInputs(own, indices(length)).onRows;
  const facts = { place, values: { inputs, rows: length - count } };
  if (count === 0 && inputs.length > 0) return [warning('model-inputs-absent', missingInputsText(model, own), facts)];
  const cause = listed(inputs) || 'inputs for which the model is defined';
  const text = `${place.station}: there is no estimate for ${counted(length - count, 'row')} of ${length}, because they lack ${cause}.`;
  return [warning('rows-without-estimate', text, facts)];
}

/** The predictions, a station at a time. */
export async function* predictStations(
  platform: Platform,
  source: string | SavedModel,
  data: DataSource,
  options: PredictOptions,
): AsyncIterable<Prediction[]> {
  const [{ level = DEFAULT_LEVEL }, notify] = [options, notifier(options.onNote)];
  checkLevel(level);
  const model = await openModel(platform, source, options, notify);
  const { resolution, clip } = model.saved;
  const wanted = { ...options, resolution: resolution === 'monthly' ? resolution : undefined };
  const { loaded, dataset, findings } = await checkedDataFor(platform, model, data, wanted);
  if (dataset[0].resolution !== resolution) {
    const text = say`the model was fitted to days, and this data is monthly. Fit it with ${use('resolution', 'monthly')}.`;
    throw new InputError(fault('other-resolution', text, { values: { resolution } }));
  }
  const records = model.stationsToEstimate(dataset).map((own) => withRows(own, dataset));
  const usesRadiation = savedProviders(model.saved).length > 0;
  const ofInputs = findings.filter(
    ({ variable: name, kind }) => name !== 'radiation' || usesRadiation || kind === 'wrong-hemisphere',
  );
  for (const note of [...readingNotes(loaded), ...findingNotes(ofInputs)]) notify(note);
  if (!records.some((record) => model.hasInputs(record))) {
    const inputs = model.missingInputs(records[0], indices(records[0].dates.length)).onRows;
    const facts = { place: { station: records[0].station.id }, values: { inputs } };
    throw new InputError(fault('model-inputs-absent', missingInputsText(model, records[0]), facts));
  }
  const stations: string[] = [];
  for (const record of records) {
    const found = await model.estimate(record, dataset);
    const widths = found.widths(level, 'row');
    for (const note of [
      ...found.warnings,
      ...distanceWarning(record, found.model),
      ...emptyRowNotes(model, record, found.rows.length),
    ])
      notify(note);
    if (found.rows.length > 0 && countPresent(widths) === 0) stations.push(record.station.id);
    yield predictionsOf(found, widths, clip);
  }
  const text = `There are no intervals at ${listed(stations)}: the model saw too little measured radiation for this level.`;
  if (stations.length > 0) notify(warning('no-intervals', text, { values: { stations } }));
}

/** Applies a saved model, given as its file or as `fit` returned it. The data needs no radiation. */
export async function predict(
  platform: Platform,
  model: string | SavedModel,
  data: DataSource,
  options: PredictOptions = {},
): Promise<Prediction[]> {
  const stations: Prediction[][] = [];
  for await (const rows of predictStations(platform, model, data, options)) stations.push(rows);
  return stations.flat();
}

const COLUMNS = ['station', 'date', 'estimated', 'lower', 'upper'] as const;

/** Predictions as CSV. Only the first chunk of a file has the header. */
export function predictionsCsv(rows: readonly Prediction[], hasHeader: boolean = true): string {
  return (hasHeader ? csvLine(COLUMNS) : '') + rows.map((row) => csvLine(COLUMNS.map((name) => row[name]))).join('');
}
