import { type CheckedEntry, namedInputs, providersOf } from '../config/entries.js';
import type { Grid } from '../config/grid.js';
import { describeYears } from '../data/calendar.js';
import type { Resolution } from '../data/dataset.js';
import { expectPooledRows } from '../data/derived.js';
import { isMeasured } from '../data/variables.js';
import {
  datesOfRows,
  hasRadiation,
  innerFolds,
  measuredDatesIn,
  measuredRowsIn,
  type Period,
  type Span,
  yearsOf,
} from '../evaluation/periods.js';
import { switchedOn } from '../features/providers.js';
import { type Features, type Surroundings, withFeatures } from '../features/surroundings.js';
import { measuredBehind, requiredInputs, variablesIn } from '../models/inputs.js';
import { has, type Params, type Settings } from '../models/model.js';
import { withDefaults } from '../models/parameters.js';
import { seedFrom } from '../numeric/random.js';
import { sum } from '../numeric/vector.js';
import { availableIn, droppedInput, presentIn, siteFactsIn } from './availability.js';
import type { FitAction } from './task.js';
import { trainableRows } from './usable-rows.js';

const SECONDS_PER_ROW = 2e-7;

interface JobPlace extends Pick<FitAction, 'purpose' | 'isApplied' | 'explain'> {
  readonly entry: CheckedEntry;
  /** ALL where it is pooled. */
  readonly station: string;
  readonly train: readonly Span[];
  readonly test: readonly Span[];
}

export interface JobRequest extends JobPlace {
  /** Of the data. A model that learns nothing may have no rows that tell it. */
  readonly resolution: Resolution;
  /** The experiment's. */
  readonly seed: number;
  /** The rows that the fit will estimate, where they are not `test`. A model that chooses inputs must find them there. */
  readonly foreseen?: readonly Span[];
  /** For an entry that uses feature providers, unless its spans already have their columns. */
  readonly surroundings?: Surroundings;
}

/** One fit, with the search before it and the estimates after it. */
export interface Job extends JobPlace {
  readonly resolution: Resolution;
  readonly settings: Settings;
  /** The training rows that have radiation. */
  readonly rows: number;
  /** The values to try, and the periods to hold out in turn for them. */
  readonly search?: { readonly grid: Grid; readonly folds: readonly Period[] };
  /** The providers that added columns to its spans. */
  readonly features?: Features;
  /** An informative variable that it would have chosen, but for its gaps. */
  readonly droppedInput?: string;
}

const yearsOfSpans = new WeakMap<Span, number[]>();

export function trainingYears(spans: readonly Span[]): number[] {
  const years = spans.flatMap((span) => {
    const own = yearsOfSpans.get(span) ?? yearsOf(measuredDatesIn([span]));
    yearsOfSpans.set(span, own);
    return own;
  });
  return [...new Set(years)].sort((a, b) => a - b);
}

/** The periods to hold out in turn, from the rows that the model can learn from. All stations share them. */
export function innerFoldsOf({ entry, train, settings }: Pick<Job, 'entry' | 'train' | 'settings'>): Period[] {
  return innerFolds(datesOfRows(trainableRows(train, requiredInputs(entry.model, settings.inputs))));
}

/** The one rule for the inputs of a model that is named without any. */
function chooseInputs({
  entry,
  train,
  test,
  foreseen = test,
  resolution,
}: JobRequest): Pick<Job, 'droppedInput'> & { inputs: string[] } {
  const { model, offered } = entry;
  const spans = [...train, ...foreseen];
  const choose = (available: readonly string[]): string[] => {
    const situation = { available, resolution, stations: train.length };
    return [...new Set([...model.inputs, ...(model.defaultInputs?.(situation) ?? [])])];
  };
  if (offered) {
    const chosen = choose([
      ...offered.filter(isMeasured),
      ...siteFactsIn([...train.filter(hasRadiation), ...foreseen]),
    ]);
    const unused = offered.filter((input) => !measuredBehind(chosen).includes(input) && !chosen.includes(input));
    return { inputs: has(model, 'fixed') ? chosen : [...chosen, ...unused] };
  }
  if (has(model, 'tolerates-gaps')) return { inputs: choose(presentIn(has(model, 'fixed') ? foreseen : spans)) };
  const available = availableIn(train, foreseen);
  return { inputs: choose(available), droppedInput: droppedInput(spans, available) };
}

/** The spans and inputs of a job with its providers' columns. A provider brings the variables that the station itself uses. */
export function withProviders(
  { entry, train, test, surroundings }: Pick<JobRequest, 'entry' | 'train' | 'test' | 'surroundings'>,
  inputs: readonly string[],
): Pick<Job, 'train' | 'test' | 'features'> & { inputs: readonly string[] } {
  const providers = providersOf(entry);
  if (!surroundings || providers.length === 0) return { train, test, inputs };
  expectPooledRows();
  const named = variablesIn(namedInputs(entry));
  const features = new Map(
    providers.map((one) => [one, surroundings.fitted(one, measuredBehind([...inputs, ...(one.needs?.(named) ?? [])]))]),
  );
  const extend = (span: Span): Span => ({ ...span, record: withFeatures(features, span.record) });
  const added = switchedOn(entry.switches).flatMap((provider) => features.get(provider)?.inputs ?? []);
  return {
    features,
    train: train.filter(({ record }) => ![...features.values()].some((fitted) => fitted.leaks?.(record))).map(extend),
    test: test.map(extend),
    inputs: [...new Set([...inputs, ...added])],
  };
}

/** The model's own search, over the parameters that the user left open. Undefined where there are none. */
export function defaultGrid({ entry, settings, rows }: Pick<Job, 'entry' | 'settings' | 'rows'>): Grid | undefined {
  const whole = Object.entries(entry.model.tuning?.defaultSearch?.(settings, rows) ?? {});
  const open = whole.filter(([name]) => !Object.hasOwn(entry.params, name));
  return open.length > 0 ? Object.fromEntries(open) : undefined;
}

export function makeJob(request: JobRequest): Job {
  const { entry, station, resolution, purpose, isApplied, explain } = request;
  const own = entry.inputs ? { inputs: entry.inputs, droppedInput: undefined } : chooseInputs(request);
  const { inputs, train, test, features } = withProviders(request, own.inputs);
  const settings: Settings = {
    inputs,
    target: entry.target,
    params: withDefaults(entry.model, entry.params),
    seed: seedFrom(request.seed, entry.label, station, describeYears(trainingYears(train))),
  };
  const rows = sum(train.map((span) => measuredRowsIn(span).length));
  const grid = entry.search === 'default' ? defaultGrid({ entry, settings, rows }) : entry.search;
  const search = grid && { grid, folds: innerFoldsOf({ entry, train, settings }) };
  return {
    entry,
    station,
    resolution,
    train,
    test,
    purpose,
    isApplied,
    explain,
    settings,
    rows,
    search,
    features,
    droppedInput: own.droppedInput,
  };
}

/** A rough guess of one fit's length, on one core. */
export function fitSeconds({ entry, settings }: Job, rows: number, params: Params = {}): number {
  try {
    const guess = entry.model.cost?.seconds?.(rows, { ...settings, params: { ...settings.params, ...params } });
    if (Number.isFinite(guess)) return Number(guess);
  } catch {
    // A plugin's guess is only a hint; its tasks will show what is wrong with it.
  }
  return rows * SECONDS_PER_ROW;
}
