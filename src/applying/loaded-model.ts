import { type Diagnostic, fault, info, type Notify, warning } from '../common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../common/diagnostics/phrase.js';
import { InputError, messageOf, RunError, stackOf } from '../common/errors.js';
import { counted, listed, rounded, suggest } from '../common/wording.js';
import { ownColumns } from '../config/check-entries.js';
import { countPresent, type Dataset, type Station, type StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { kilometresBetween } from '../data/distance.js';
import { completeRows, pick, rowsOf } from '../data/rows.js';
import { nameInFiles } from '../engine/availability.js';
import { estimatesIn } from '../engine/usable-rows.js';
import type { EstimatedRows } from '../engine/validation.js';
import { conditionsOf, halfWidths } from '../evaluation/conformal.js';
import { wholeSpan } from '../evaluation/periods.js';
import { ALL } from '../evaluation/ranking.js';
import { isComputed } from '../features/providers.js';
import { restoreFeatures, savedProviders } from '../features/stored.js';
import { withFeatures } from '../features/surroundings.js';
import { measuredBehind, requiredInputs, variablesIn } from '../models/inputs.js';
import type { FittedModel, Model } from '../models/model.js';
import { Registry } from '../models/registry.js';
import { indices, indicesWhere } from '../numeric/random.js';
import { sum } from '../numeric/vector.js';
import type { FillModel } from '../results/fill-summary.js';
import { damagedModel, type SavedFit, type SavedModel } from '../results/saved-model.js';
import { driftOver, yearsAway } from './drift.js';
import { distanceFacts } from './fill-notes.js';
import { type HalfWidths, ownWidths, withDrift } from './intervals.js';
import { FAR_OUTSIDE, inSeenSeason, suitsAnyRow, weatherRanges, withinCoverage } from './training-coverage.js';

/** What a saved model gives for those of some rows that have its inputs. */
export interface SavedEstimates extends EstimatedRows {
  readonly widths: HalfWidths;
  readonly model: Omit<FillModel, 'rows'>;
  /** Where these estimates deserve less trust than the model's validation gives. */
  readonly warnings: readonly Diagnostic[];
}

/** Beyond the training range by this share of it, even one value is worth a warning. */
const WILD = 2;
/** Far values on no more than this share of the rows are only the extremes of weather. */
const RARE = 0.003;
/** Further from where it was, a station of the same id is another station. */
const SAME_PLACE_KILOMETRES = 20;

function rangeWarnings({ training }: SavedFit, { record, rows }: EstimatedRows): Diagnostic[] {
  return weatherRanges(training).flatMap(([name, [low, high]]) => {
    const values = variable(record, name);
    const excess = Array.from(rows, (row) => Math.max(low - values[row], values[row] - high) / (high - low));
    const far = excess.filter((share) => share > FAR_OUTSIDE);
    if (far.length <= RARE * record.dates.length && !far.some((share) => share > WILD)) return [];
    const [{ id }, range] = [record.station, [low, high].map((value) => Number(value.toPrecision(3))).join(' to ')];
    const text = `${id}: ${name} is far outside the training range (${range}) on ${counted(far.length, 'row')}. Check its unit.`;
    const facts = { place: { station: id, variable: name }, values: { low, high, rows: far.length } };
    return [warning('outside-training-range', text, facts)];
  });
}

function isSamePlace(a: Station, b: Station): boolean {
  const longitude = a.longitude ?? b.longitude ?? 0;
  const placed = (one: Station): Station => ({ ...one, longitude: one.longitude ?? longitude });
  return kilometresBetween(placed(a), placed(b)) <= SAME_PLACE_KILOMETRES;
}

/** A saved model, ready to estimate. */
export class LoadedModel {
  private readonly model: Model;
  private readonly restored = new Map<SavedFit, FittedModel>();
  private featuresOf?: ReturnType<typeof restoreFeatures>;

  /** `name` is for messages. The fit of `useStation` serves the stations that the model does not know. */
  constructor(
    readonly saved: SavedModel,
    private readonly name: string,
    registry: Registry,
    notify: Notify,
    private readonly useStation?: string,
  ) {
    const place = { file: name };
    if (!saved.model.definition && !registry.has(saved.model.id)) {
      const remedy = byAudience({
        command: say`Name its plugin with ${use('plugins')}`,
        page: 'Use the command, which can load its plugin',
      });
      const text = say`${name} is a fit of "${saved.model.id}", which is not built in. ${remedy}: a model file never loads code.`;
      throw new InputError(fault('model-needs-plugin', text, { place, values: { id: saved.model.id } }));
    }
    if (saved.simulated) notify(info('simulated-model', `${name} was fitted to simulated data.`, { place }));
    this.model = registry.get(saved.model);
  }

  /** The columns of the user's own that it needs. */
  get extraColumns(): string[] {
    return ownColumns({ model: this.model, inputs: this.saved.fits.flatMap(({ settings }) => settings.inputs) });
  }

  /** The records to estimate. For a model that uses other stations, those that it has no fit for serve only as such. */
  stationsToEstimate(dataset: Dataset): Dataset {
    const fitted = dataset.filter((record) => this.saved.fits.some(({ station }) => station === record.station.id));
    if (savedProviders(this.saved).length > 0 && fitted.length > 0 && this.useStation === undefined) return fitted;
    for (const record of dataset) this.fitFor(record);
    return dataset;
  }

  /** Estimates the rows that `isWanted` picks. `dataset` holds the record, and must be the same in every call. */
  async estimate(own: StationRecord, dataset: Dataset, isWanted?: (row: number) => boolean): Promise<SavedEstimates> {
    const [fit, { model, saved }] = [this.fitFor(own), this];
    const { settings, validation } = fit;
    try {
      this.featuresOf ??= restoreFeatures(saved, dataset);
      const features = this.featuresOf(fit);
      const record = withFeatures(features, own);
      const fitted = this.restored.get(fit) ?? (await model.restore(fit.state, settings));
      this.restored.set(fit, fitted);
      const all = await estimatesIn({ model, fitted, inputs: settings.inputs, clip: saved.clip }, [wholeSpan(record)]);
      const rows = indicesWhere(all.length, (row) => !Number.isNaN(all[row]) && (isWanted?.(row) ?? true));
      const found = { record, rows, estimated: pick(all, rows) };
      const { periods = [] } = fit.training;
      // Where there are several years, `fit` holds out one at a time.
      const isLong = sum(periods.map(([from, until]) => until - from)) >= 2 * 365;
      const drift = driftOver(yearsAway(periods, found), isLong ? 1 : 0);
      // The station's own errors say nothing of another station, or of another season.
      const prefersOwn =
        fitted.uncertainty?.halfWidths && (this.isNew(fit, own) || (fit.training.months?.length ?? 12) < 12);
      const calibration = prefersOwn ? undefined : fit.calibration;
      const widths: HalfWidths = (level, averaging) => {
        const ofModel = (): ReturnType<HalfWidths> =>
          ownWidths(fitted, rowsOf([found]), found.estimated)(level, averaging);
        const validated = calibration && halfWidths(calibration, conditionsOf(rowsOf([found]), found.estimated), level);
        if (!validated) return ofModel();
        return (averaging !== 'row' && ofModel()) || withDrift(validated, found.estimated, drift, level);
      };
      const described = {
        label: saved.label,
        inputs: [...measuredBehind(settings.inputs), ...[...features.keys()].map(({ id }) => id)],
        validation: validation && { ...validation, on: 'held-out rows of its training data' },
        distant: calibration && distanceFacts(validation, found.estimated, drift),
      };
      const warnings = [
        ...rangeWarnings(fit, found),
        ...this.seasonWarnings(fit, found),
        ...[...features.values()].flatMap((one) => one.warnings?.(record) ?? []),
        ...this.stationWarnings(fit, own, calibration !== undefined),
        ...((rows.length > 0 && fitted.uncertainty?.cautions?.(rowsOf([found]), false)) || []),
      ];
      return { ...found, widths, model: described, warnings };
    } catch (error) {
      if (saved.model.definition !== undefined || new Registry().has(model.id)) throw damagedModel(this.name, error);
      const text = `the plugin's model ${model.id} failed: ${messageOf(error)}`;
      throw new RunError(fault('plugin-failed', text, { place: { model: saved.label } }), { cause: stackOf(error) });
    }
  }

  /** The test of whether the fit for this record may be used on a row. */
  suits(record: StationRecord): (row: number) => boolean {
    return suitsAnyRow(this.model) ? (): boolean => true : withinCoverage(this.fitFor(record).training, record);
  }

  /** Whether any row of the record has all that the model needs. */
  hasInputs(record: StationRecord): boolean {
    const columns = this.neededVariables(record).map((name) => variable(record, name));
    return record.dates.length === 0 || completeRows(indices(record.dates.length), columns).length > 0;
  }

  /** The inputs that some of these rows lack, and those that the whole record lacks, as the files name them. */
  missingInputs(record: StationRecord, rows: Iterable<number>): { onRows: string[]; everywhere: string[] } {
    const named = (isMissing: (values: Float64Array) => boolean): string[] => {
      const names = this.neededVariables(record).filter((name) => isMissing(variable(record, name)));
      return [...new Set(names.map((name) => nameInFiles(wholeSpan(record), name)))];
    };
    const chosen = [...rows];
    return {
      onRows: named((values) => chosen.some((row) => Number.isNaN(values[row]))),
      everywhere: named((values) => countPresent(values) === 0),
    };
  }

  private neededVariables(record: StationRecord): string[] {
    return variablesIn(requiredInputs(this.model, this.fitFor(record).settings.inputs)).filter(
      (name) => !isComputed(name),
    );
  }

  private fitFor({ station: { id } }: StationRecord): SavedFit {
    const [{ fits }, { useStation, name }] = [this.saved, this];
    const fit = [ALL, id, useStation].map((station) => fits.find((own) => own.station === station)).find(Boolean);
    if (fit) return fit;
    const choices = fits.map(({ station }) => station);
    const others = byAudience({
      command: say`, keep to those stations with ${use('select')}, or fit anew with ${use('scope', 'pooled')}`,
      page: '',
    });
    const text =
      useStation === undefined
        ? say`${name} was fitted per station, at ${listed(choices, 15)}, and not at ${id}. Borrow a fit with ${use('useStation', choices[0])}${others}.`
        : say`${name} has no fit for "${useStation}". ${suggest(useStation, choices)}`;
    throw new InputError(fault('no-fit-for-station', text, { place: { station: id }, values: { choices } }));
  }

  private isNew(fit: SavedFit, { station }: StationRecord): boolean {
    const known = this.saved.stations.find(({ id }) => id === station.id);
    return !known || !isSamePlace(known, station) || (fit.station !== station.id && fit.station !== ALL);
  }

  private stationWarnings(fit: SavedFit, record: StationRecord, usesCalibration: boolean): Diagnostic[] {
    const { station } = record;
    const [known, place] = [this.saved.stations.find(({ id }) => id === station.id), { station: station.id }];
    if (known && fit.station === station.id && !isSamePlace(known, station)) {
      const text = `${station.id} has the id of a station of ${this.name}, but lies elsewhere. That station, at latitude ${rounded(known.latitude, 2)}, lends its fit, so the errors may be larger than the intervals say.`;
      return [warning('same-id-other-place', text, { place })];
    }
    const text = `${station.id} is new to this model, so its errors may be larger than the intervals say.`;
    return usesCalibration && this.isNew(fit, record) ? [warning('new-station', text, { place })] : [];
  }

  private seasonWarnings({ training }: SavedFit, { record, rows }: EstimatedRows): Diagnostic[] {
    const [isSeen, { id }] = [inSeenSeason(training, record), record.station];
    const count = suitsAnyRow(this.model) ? 0 : rows.filter((row) => !isSeen(row)).length;
    const text = `${id}: the model was not trained on the season of ${counted(count, 'row')}. Its errors there may be much larger than the intervals say.`;
    return count > 0 ? [warning('unseen-season', text, { place: { station: id }, values: { rows: count } })] : [];
  }
}
