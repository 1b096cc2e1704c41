import { type CheckedEntry, entriesOf, namedInputs } from '../config/entries.js';
import { inputsWithEnoughRows, WEATHER } from '../engine/availability.js';
import { obstacle } from '../engine/obstacles.js';
import { trainableRows } from '../engine/usable-rows.js';
import { measuredRowsIn, spanOfRows } from '../evaluation/periods.js';
import { INPUT_PRIORITY } from '../features/input-priority.js';
import type { ComputedProvider } from '../features/provider.js';
import { providersFor, SERIES_PROVIDERS, switchesFor } from '../features/providers.js';
import { measuredBehind, variablesIn } from '../models/inputs.js';
import { has, type Model } from '../models/model.js';
import type { Registry } from '../models/registry.js';
import { sum } from '../numeric/vector.js';
import type { TrainingGroup } from './training-groups.js';

/** A model that may fill some gaps of a group. */
export interface Candidate {
  readonly entry: CheckedEntry;
  /** A lower tier fills first. Within a tier, the expected error decides. */
  readonly tier: number;
  /** The measured variables that a row must have, beyond those that the model requires. */
  readonly needs: readonly string[];
  /** The providers that it uses, and the strength that each must have on a row. */
  readonly providers: readonly ComputedProvider[];
  readonly leastStrength: number;
}

export interface FillChoices {
  readonly registry: Registry;
  /** The models that the user named. */
  readonly named?: readonly CheckedEntry[];
  /** Those that the data allows, and the user did not switch off. */
  readonly providers: readonly ComputedProvider[];
}

/** What some gaps have: measured variables, and providers that are of use there. */
interface InputSet {
  readonly weather: readonly string[];
  readonly providers: readonly ComputedProvider[];
}

const TIER = { fitted: 0, pretrained: 1, seasonal: 2, lastResort: 3 } as const;
/** Shares of a station's variance that a provider must explain: to be of use, and to be used on its own. */
const STRENGTH = { useful: 0.1, alone: 0.5 } as const;
const FEWEST_ROWS_WITH_PROVIDER = { daily: 60, monthly: 18 } as const;
/** A set of inputs gets a fit of its own if it is among so many of the commonest, and has this share of the gaps. */
const OWN_FIT = { most: 3, share: 0.1 } as const;

const bestOf = (names: readonly string[]): string | undefined => INPUT_PRIORITY.find((name) => names.includes(name));
const idsOf = (providers: readonly ComputedProvider[]): string[] => providers.map(({ id }) => id);

/** The usual RMSE with these inputs, as a share of the mean radiation. It stands in for missing validation. */
export function usualError({ providers }: Candidate, inputs: readonly string[], registry: Registry): number {
  const gain = bestOf(measuredBehind(inputs)) ? 'withWeather' : 'alone';
  const alone = registry.filler('general').filling?.usualError?.(inputs) ?? 1;
  return providers.reduce((error, { filling }) => error * (filling?.gain[gain] ?? 1), alone);
}

/** The sets of inputs that the gaps have, commonest first, each with its share of the gaps. */
function inputSetsOfGaps(
  group: TrainingGroup,
  providers: readonly ComputedProvider[],
): (InputSet & { share: number })[] {
  const counts = new Map<string, number>();
  for (const { record, gaps } of group.fillings) {
    const columns = WEATHER.flatMap((name) => {
      const values = record.columns.get(name);
      return values ? [{ name, values }] : [];
    });
    const strengths = providers.map((provider) => group.whole.surroundings.strength(provider, record));
    for (const row of gaps) {
      let key = '';
      for (const [at, { id }] of providers.entries())
        if (Number(strengths[at]?.[row]) >= STRENGTH.useful) key += `${id},`;
      for (const { name, values } of columns) if (!Number.isNaN(values[row])) key += `${name},`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }
  const total = sum([...counts.values()]);
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([key, count]) => ({
      weather: WEATHER.filter((name) => key.split(',').includes(name)),
      providers: providers.filter(({ id }) => key.split(',').includes(id)),
      share: count / total,
    }));
}

/** The sets that get a fit. Rare ones share a fit with the others that have the same best variable. */
function setsToFit(sets: readonly (InputSet & { share: number })[]): InputSet[] {
  const common = sets.filter(({ share }, at) => at < OWN_FIT.most && share >= OWN_FIT.share);
  const kindOf = ({ weather, providers }: InputSet): string =>
    [bestOf(weather) ?? weather.length > 0, ...idsOf(providers)].join();
  const shared = new Map<string, InputSet>();
  for (const set of sets) {
    const [kind, isInSet] = [kindOf(set), (name: string): boolean => set.weather.includes(name)];
    if (common.some((other) => kindOf(other) === kind && other.weather.every(isInSet))) continue;
    shared.set(kind, { ...set, weather: (shared.get(kind) ?? set).weather.filter(isInSet) });
  }
  return [...common, ...shared.values()];
}

function entryFor(id: string, { registry }: FillChoices): CheckedEntry {
  return entriesOf({ data: {}, models: [id] }, registry)[0];
}

function candidateOf(entry: CheckedEntry): Candidate {
  const providers = providersFor({}, variablesIn(namedInputs(entry)));
  return { entry, tier: TIER.fitted, needs: [], providers, leastStrength: STRENGTH.alone };
}

function withProviders(plain: Candidate, providers: readonly ComputedProvider[]): Candidate {
  const entry = { ...plain.entry, switches: switchesFor(providers) };
  return { ...plain, entry, providers, leastStrength: STRENGTH.useful };
}

function withInputs(candidate: Candidate, inputs: readonly string[]): Candidate {
  return { ...candidate, entry: { ...candidate.entry, inputs } };
}

const wasMeasuredWith = ({ whole }: TrainingGroup, name: string): boolean =>
  trainableRows(whole.spans, [name]).length > 0;

/** The default model for each set. Where the set's best instrument seldom met the pyranometer, also without that. */
function defaultCandidates(group: TrainingGroup, sets: readonly InputSet[], plain: Candidate): Candidate[] {
  const candidates = sets.flatMap(({ weather, providers }): [string, Candidate][] => {
    const learnable = weather.filter((name) => wasMeasuredWith(group, name));
    return [undefined, bestOf(learnable)]
      .map((first) => inputsWithEnoughRows(group.whole.spans, learnable, first))
      .filter((inputs) => inputs.length + providers.length > 0)
      .map((inputs) => [[...inputs, ...idsOf(providers)].join(), withInputs(withProviders(plain, providers), inputs)]);
  });
  return [...new Map(candidates).values()];
}

/** The pretrained model, for each kind of gap. It competes with the fits where they could not learn its best variable. */
function pretrainedCandidates(group: TrainingGroup, sets: readonly InputSet[], choices: FillChoices): Candidate[] {
  const kinds = new Map<string, { model: Model; needs: string[]; inputs: Set<string> }>();
  for (const { weather } of sets) {
    const model = choices.registry.filler('general', weather);
    const needs = [...new Set([bestOf(weather) ?? [], model.inputs].flat())];
    const kind = kinds.get(needs.join()) ?? { model, needs, inputs: new Set<string>() };
    for (const name of weather) kind.inputs.add(name);
    kinds.set(needs.join(), kind);
  }
  return [...kinds.values()].map(({ model, needs, inputs }) => {
    const available = WEATHER.filter((name) => inputs.has(name));
    const { resolution } = group.fillings[0].record;
    const chosen = model.defaultInputs?.({ available, resolution, stations: 1 }) ?? [];
    // In the years that a series does not reach, the years that it does reach correct the model.
    const series = SERIES_PROVIDERS.map(({ id }) => id).filter((id) =>
      group.fillings.some(({ record }) => record.columns.has(id)),
    );
    const isAhead = !choices.named && needs.some((name) => !wasMeasuredWith(group, name));
    const tier = needs.length === 0 ? TIER.lastResort : isAhead ? TIER.fitted : TIER.pretrained;
    return {
      ...withInputs(candidateOf(entryFor(model.id, choices)), [...new Set([...model.inputs, ...chosen, ...series])]),
      tier,
      needs,
    };
  });
}

/** Whether a provider is of use on enough training rows for a model to learn what its columns mean. */
function canLearn({ whole, fillings, hasErrorsLikeGaps }: TrainingGroup, provider: ComputedProvider): boolean {
  const counts = whole.spans.map((span) => {
    const strength = whole.surroundings.strength(provider, span.record);
    return measuredRowsIn(span).filter((row) => Number(strength?.[row]) >= STRENGTH.useful).length;
  });
  return hasErrorsLikeGaps && sum(counts) >= FEWEST_ROWS_WITH_PROVIDER[fillings[0].record.resolution];
}

/** Every model that may fill some of a group's gaps. */
export function candidatesFor(group: TrainingGroup, choices: FillChoices): Candidate[] {
  const { registry } = choices;
  const canFit = group.whole.spans.length > 0;
  const learnable = choices.providers.filter((provider) => canLearn(group, provider));
  const sets = inputSetsOfGaps(group, learnable);
  const useful = learnable.filter((provider) => sets.some(({ providers }) => providers.includes(provider)));
  const gaps = group.fillings.map(({ record, gaps: rows }) => spanOfRows(record, rows));
  const baselines = choices.providers.flatMap((one) => (learnable.includes(one) ? [] : (one.filling?.baseline ?? [])));
  const entries = choices.named ?? [registry.filler('default').id, ...baselines].map((id) => entryFor(id, choices));
  const named = entries.map(candidateOf).flatMap((plain) => {
    const { model } = plain.entry;
    if (!canFit && !has(model, 'fixed')) return [];
    if (model.filling?.role === 'default' && !plain.entry.inputs)
      return defaultCandidates(group, setsToFit(sets), plain);
    if (gaps.every((span) => obstacle(plain.entry, span))) return [];
    const canUseProviders = useful.length > 0 && model.defaultInputs && !has(model, 'fixed');
    return canUseProviders ? [plain, withProviders(plain, useful)] : [plain];
  });
  return [
    ...named,
    ...pretrainedCandidates(group, sets, choices),
    ...(canFit ? [{ ...candidateOf(entryFor(registry.filler('seasonal').id, choices)), tier: TIER.seasonal }] : []),
  ];
}
