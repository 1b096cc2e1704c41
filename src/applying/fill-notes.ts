import { type Diagnostic, info, warning } from '../common/diagnostics/diagnostic.js';
import { counted, listed, rounded } from '../common/wording.js';
import type { StationRecord } from '../data/dataset.js';
import { mean, sum } from '../numeric/vector.js';
import type { FillModel } from '../results/fill-summary.js';
import type { Drift } from './drift.js';
import type { Filling } from './filling.js';

/** Gaps that a model was asked to fill, and did not. */
export interface UnfilledRows {
  readonly model: string;
  readonly record: StationRecord;
  readonly rows: number;
  /** It filled nothing at this station. */
  readonly isUnused: boolean;
  /** Lower case, without a full stop. */
  readonly reason: string;
}

/** From this many years away, the user is told that the validated error no longer holds. */
const DISTANT_YEARS = 1;

export const rowNoun = ({ resolution }: StationRecord): string => (resolution === 'daily' ? 'day' : 'month');

/** What is to be expected of those estimates that lie far from the measurements. Undefined where none does. */
export function distanceFacts(
  validation: { readonly rmse: number } | undefined,
  estimated: Float64Array,
  { years, shares }: Drift,
): FillModel['distant'] {
  const drifts = estimated.map((value, at) => (value * shares[at]) ** 2).filter((_, at) => years[at] > DISTANT_YEARS);
  if (!validation || drifts.length === 0) return undefined;
  const mostYears = years.reduce((most, own) => Math.max(most, own));
  return { rows: drifts.length, mostYears, rmse: Math.sqrt(validation.rmse ** 2 + mean(drifts)) };
}

/** Says that a model's validated error does not hold for all of its estimates. */
export function distanceWarning(
  record: StationRecord,
  { label, distant }: Pick<FillModel, 'label' | 'distant'>,
): Diagnostic[] {
  if (!distant) return [];
  const { id } = record.station;
  const text =
    `${id}: the validated error of ${label} holds near the measured years only, because instruments and climates drift. ` +
    `For ${counted(distant.rows, rowNoun(record))}, up to ${counted(Math.ceil(distant.mostYears), 'year')} away, expect an RMSE of about ${rounded(distant.rmse, 1)} MJ/m²/day. The intervals are wider there.`;
  return [warning('far-from-measured-years', text, { place: { station: id, model: label }, values: { ...distant } })];
}

function modelNote(record: StationRecord, { label, inputs, correctedBy, rows, validation }: FillModel): Diagnostic {
  const noun = rowNoun(record);
  const error = validation
    ? `Its validated RMSE is ${rounded(validation.rmse, 2)} MJ/m²/day (${counted(validation.rows, noun)}; ${validation.on}).`
    : 'It has no validated error, because there were no measurements to test it on.';
  const corrected = correctedBy ? `, corrected by the years that have a ${correctedBy}` : '';
  const text = `  ${label} filled ${counted(rows, noun)} from ${listed(inputs) || 'the date and the place'}${corrected}. ${error}`;
  const place = { station: record.station.id, model: label };
  return info('filled-by-model', text, { place, values: { rows, inputs, rmse: validation?.rmse } });
}

function stationNotes({ record, models, gaps }: Filling): Diagnostic[] {
  const done = [...new Set(models.map(({ label }) => label))].map((label) => {
    const rows = sum(models.map((model) => (model.label === label ? model.rows : 0)));
    return `${counted(rows, rowNoun(record))} by ${label}`;
  });
  const left = gaps.length > 0 ? `; no model could fill ${counted(gaps.length, rowNoun(record))}` : '';
  const facts = { place: { station: record.station.id }, values: { unfilled: gaps.length } };
  return [
    info('filled-station', `${record.station.id}: filled ${listed(done) || 'nothing'}${left}.`, facts),
    ...models.map((model) => modelNote(record, model)),
  ];
}

/** What was filled at each station, and the validated error of each model. */
export function filledNotes(fillings: readonly Filling[]): Diagnostic[] {
  const isWhole = ({ models, gaps }: Filling): boolean => models.length + gaps.length === 0;
  const stations = fillings.filter(isWhole).map(({ record }) => record.station.id);
  return [
    ...fillings.filter((filling) => !isWhole(filling)).flatMap(stationNotes),
    ...(stations.length > 0
      ? [info('no-gaps', `There was no gap to fill at ${listed(stations, 6)}.`, { values: { stations } })]
      : []),
  ];
}

/** One for each station that was filled far from its measurements, about the model that filled most there. */
export function distanceWarnings(fillings: readonly Filling[]): Diagnostic[] {
  return fillings.flatMap(({ record, models }) =>
    models
      .toSorted((a, b) => (b.distant?.rows ?? 0) - (a.distant?.rows ?? 0))
      .slice(0, 1)
      .flatMap((model) => distanceWarning(record, model)),
  );
}

/** What the user asked for and did not get: one note for all stations that share a model and a reason. */
export function unfilledNotes(unfilled: readonly UnfilledRows[]): Diagnostic[] {
  const keyOf = ({ model, isUnused, reason }: UnfilledRows): string => JSON.stringify([model, isUnused, reason]);
  return [...new Set(unfilled.map(keyOf))].map((key) => {
    const group = unfilled.filter((one) => keyOf(one) === key);
    const [{ model, record, isUnused, reason }] = group;
    const [stations, rows] = [group.map((one) => one.record.station.id), sum(group.map((one) => one.rows))];
    const [where, facts] = [listed(stations, 6), { place: { model }, values: { stations, rows } }];
    return isUnused
      ? warning(
          'model-not-used',
          `${model} was asked for, but is not used for the ${counted(rows, rowNoun(record))} to fill at ${where}: ${reason}.`,
          facts,
        )
      : info(
          'model-partly-used',
          `${model} could not fill ${counted(rows, rowNoun(record))} at ${where}: ${reason}.`,
          facts,
        );
  });
}
