import { allDates, periodBetween } from '../applying/dates-to-fill.js';
import {
  type DerivedOptions,
  derivedColumns,
  derivedNames,
  planeAt,
  reviewDerived,
  unusedPlaneNotes,
} from '../applying/derived-columns.js';
import { fillBySavedModel } from '../applying/fill-by-saved-model.js';
import { GapFiller } from '../applying/fill-gaps.js';
import { distanceWarnings, filledNotes, unfilledNotes } from '../applying/fill-notes.js';
import { Filling } from '../applying/filling.js';
import { checkLevel, DEFAULT_LEVEL } from '../applying/intervals.js';
import type { LoadedModel } from '../applying/loaded-model.js';
import { setAsideNote, setAsideOn } from '../applying/set-aside.js';
import { solarResource } from '../applying/solar-resource.js';
import { filledSeries, summariseStation } from '../applying/station-summary.js';
import { type Diagnostic, fault, info, type Notify, notifier } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import { entriesOf } from '../config/entries.js';
import type { ModelEntry } from '../config/schema.js';
import { type Dataset, type Resolution, recordBetween } from '../data/dataset.js';
import { onOtherDates } from '../data/other-dates.js';
import { type Problem, problemNotes } from '../engine/problems.js';
import { TaskStore } from '../engine/store.js';
import { seriesOffers } from '../features/input-priority.js';
import { COMPUTED_PROVIDERS, type ProviderSwitches, switchedOn, switchesFor } from '../features/providers.js';
import { findingNotes } from '../quality/finding.js';
import type { FillSummary } from '../results/fill-summary.js';
import type { SavedModel } from '../results/saved-model.js';
import { type ExtraColumns, tidyCsv } from '../writers/tidy.js';
import type { CheckedData } from './checked-data.js';
import { reportPaths, writeReport } from './fill-report.js';
import type { LoadedData } from './load-data.js';
import type { Platform } from './platform.js';
import { type ApplyOptions, checkedDataFor, openModel, readingNotes } from './predict.js';
import { reportProblems, runnerFor, type WorkOptions } from './work-options.js';

/** A provider's switch, such as `neighbours: false`, keeps its columns out of the inputs. */
export interface FillOptions extends Omit<WorkOptions, 'onNote'>, ApplyOptions, DerivedOptions, ProviderSwitches {
  /** A saved model, which fills every day that has its inputs and is like its training rows. */
  readonly model?: string | SavedModel;
  /** The ids, or entries as in an experiment, to choose among. The default is `auto`. `world` and climatology fill what these cannot. */
  readonly models?: readonly (string | ModelEntry)[];
  readonly resolution?: Resolution;
  /** Adds the columns `lower` and `upper`, an interval that is to cover this share of the filled values. */
  readonly level?: number;
  /** The first and the last year, month or date to write. The models still learn from the whole record. */
  readonly from?: string | number;
  readonly to?: string | number;
  /** Treats the values that quality control set aside as gaps. Otherwise they are written as they were read. */
  readonly replaceSetAside?: boolean;
  /** The HTML page to write. Its monthly table is also written beside it: `x-resource.csv` for `x.html`. */
  readonly report?: string;
}

export interface FillRequest extends FillOptions {
  /** Gives the summary its intervals and the solar resource, as a `report` does. */
  readonly withIntervals?: boolean;
  /** For a crop model's files: refuses the data before any model is fitted. */
  readonly check?: (dataset: Dataset) => void;
}

export interface Filled {
  /** A row for every date, with the filled radiation as `modelled`. */
  readonly dataset: Dataset;
  /** The checked records over all their dates, with their gaps. */
  readonly uncut: Dataset;
  readonly loaded: LoadedData;
  /** For each station and row, the variables that quality control set aside. */
  readonly setAside: readonly (readonly string[])[];
  /** The columns that were asked for, with or without their intervals. */
  derived(withIntervals: boolean): ExtraColumns;
  readonly summary: FillSummary;
  readonly problems: readonly Problem[];
}

function fillingsOf({ loaded, dataset }: CheckedData, request: FillRequest): Filling[] {
  const period = periodBetween(request.from, request.to);
  return dataset.map((record, at) => {
    const read = loaded.dataset[at];
    // Monthly means are made from the values that passed.
    const written = request.replaceSetAside || read.resolution !== record.resolution ? record : read;
    const dates = allDates(record, dataset);
    return new Filling(onOtherDates(written, dates), onOtherDates(record, dates), period);
  });
}

function dataNotes({ loaded, findings, dataset }: CheckedData, { replaceSetAside, check }: FillRequest): Diagnostic[] {
  const columns = loaded.otherColumns;
  // A crop file names what it drops by itself.
  const hasOthers = !check && columns.length > 0 && [...loaded.formats.values()].includes('table');
  const others = say`These columns are not written: ${listed(columns)}. Keep one with ${use('columns', 'header', { subject: 'name' })}.`;
  const isAveraged = loaded.dataset.some(({ resolution }) => resolution !== dataset[0].resolution);
  const fate = replaceSetAside ? 'replaced' : isAveraged ? 'averaged' : 'kept';
  return [
    ...readingNotes(loaded),
    ...(hasOthers ? [info('columns-not-written', others, { values: { columns } })] : []),
    ...findingNotes(findings),
    ...(findings.some(({ action }) => action === 'set-aside') ? [setAsideNote(fate)] : []),
  ];
}

async function fillByBestModels(
  platform: Platform,
  fillings: readonly Filling[],
  request: FillRequest,
  notify: Notify,
): Promise<readonly Problem[]> {
  const toolbox = await platform.loadToolbox(request.plugins);
  const dataset = fillings.map(({ record }) => record);
  const wanted = fillings.some(({ gaps }) => gaps.length > 0)
    ? switchedOn(request, switchesFor(COMPUTED_PROVIDERS))
    : [];
  const providers = wanted.filter(({ filling }) => {
    const { isUsable = false, notes = [] } = filling?.assess(dataset) ?? {};
    notes.forEach(notify);
    return isUsable;
  });
  const { registry } = toolbox;
  const named = request.models && entriesOf({ data: {}, models: [...new Set(request.models)] }, registry);
  const filler = new GapFiller(fillings, { registry, named, providers });
  const store = new TaskStore();
  const runner = runnerFor(platform, filler.jobs, toolbox, store, request as WorkOptions);
  const { problems, cautions, unfilled } = await filler.fill(runner, store).finally(() => runner.close());
  for (const note of [...unfilledNotes(unfilled), ...cautions]) notify(note);
  return problems;
}

/** Refuses what cannot be done with this data, before any model is fitted. */
function checkRequest(written: readonly Filling[], model: LoadedModel | undefined, request: FillRequest): void {
  if (written.length === 0) {
    const text = say`the data has no date between ${use('from')} and ${use('to')}. Choose other dates.`;
    throw new InputError(fault('empty-period', text));
  }
  request.check?.(written.map(({ filled }) => filled));
  const { resolution } = written[0].record;
  if (!model || model.saved.resolution === resolution) return;
  const text = say`the model is ${model.saved.resolution} and the data ${resolution}. Give ${use('resolution', 'monthly')} to whichever of fit and fill had days.`;
  throw new InputError(fault('other-resolution', text, { values: { resolution } }));
}

/** Completes the radiation of each station. */
export async function fillData(platform: Platform, data: DataSource, request: FillRequest = {}): Promise<Filled> {
  const [notes, tell] = [[] as Diagnostic[], notifier(request.onNote)];
  const notify: Notify = (note) => {
    notes.push(note);
    tell(note);
  };
  const { level = DEFAULT_LEVEL } = request;
  checkLevel(level);
  derivedNames(request);
  const paths = request.report === undefined ? undefined : reportPaths(platform, request.report);
  const hasResource = Boolean(request.withIntervals || paths);
  const model = request.model === undefined ? undefined : await openModel(platform, request.model, request, notify);
  const checked = await checkedDataFor(platform, model, data, request);
  const fillings = fillingsOf(checked, request);
  const written = fillings.filter(({ filled }) => filled.dates.length > 0);
  checkRequest(written, model, request);
  dataNotes(checked, request).forEach(notify);
  const inPeriod = written.map(({ record, period }) => recordBetween(record, ...period));
  [...reviewDerived(inPeriod, request), ...unusedPlaneNotes(request, hasResource)].forEach(notify);

  if (model) (await fillBySavedModel(fillings, model)).forEach(notify);
  const problems = await fillByBestModels(platform, fillings, request, notify);
  filledNotes(written).forEach(tell);
  distanceWarnings(written).forEach(notify);
  seriesOffers(written.map(({ filled, models }) => ({ record: filled, models }))).forEach(notify);
  reportProblems(problems, request as WorkOptions);

  const { loaded } = checked;
  const series = written.map(filledSeries);
  const summary: FillSummary = {
    ...{ resolution: inPeriod[0].resolution, level, credits: loaded.credits },
    simulated: Boolean(loaded.simulated || model?.saved.simulated),
    diagnostics: [...notes, ...problemNotes(problems)],
    stations: written.map((filling, at) => ({
      ...summariseStation(filling, series[at], hasResource ? level : request.level),
      solar: hasResource ? solarResource(filling, series[at], planeAt(filling.record.station, request)) : undefined,
    })),
  };
  if (paths) tell(await writeReport(platform, paths, summary));
  const dataset = written.map(({ filled }) => filled);
  return {
    ...{ dataset, uncut: checked.dataset, loaded, problems, summary },
    setAside: written.map((filling, at) => {
      const own = fillings.indexOf(filling);
      return setAsideOn(dataset[at].dates, loaded.dataset[own], checked.dataset[own]);
    }),
    derived: (withIntervals) => derivedColumns(series, request, withIntervals ? summary.stations : undefined),
  };
}

/** The filled data as tidy CSV, in chunks. */
export function filledCsv({ dataset, summary, setAside, derived }: Filled, withIntervals: boolean): Iterable<string> {
  const { stations } = summary;
  const extra = {
    ...(withIntervals && { lower: stations.map(({ lower }) => lower), upper: stations.map(({ upper }) => upper) }),
    ...derived(withIntervals),
    ...(setAside.some((names) => names.some(Boolean)) && { set_aside: setAside }),
  };
  return tidyCsv(dataset, { extra });
}

/** Completes the radiation of each station, and returns tidy CSV whose `radiation_source` says how. */
export async function fill(platform: Platform, data: DataSource, options: FillOptions = {}): Promise<string> {
  return [...filledCsv(await fillData(platform, data, options), options.level !== undefined)].join('');
}
