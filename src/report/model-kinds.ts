// What the report needs to know of a model's record.

import type { Experiment } from '../config/schema.js';
import type { ComputedProvider } from '../features/provider.js';
import { COMPUTED_PROVIDERS, switchedOn } from '../features/providers.js';
import { type Capability, has } from '../models/model.js';
import type { ModelRecord, RunRecord } from '../results/run-record.js';

const NOT_LEARNERS: readonly Capability[] = ['formula', 'baseline', 'pretrained', 'site-adaptation', 'trained-outside'];

/** It learnt from this run's training rows, and is no formula. A user's own program is one. */
export function isLearner(model: ModelRecord): boolean {
  return model.fitted && !NOT_LEARNERS.some((capability) => has(model, capability));
}

/** What a model needs. A feature provider counts as one more instrument. */
export function instrumentsOf(model: ModelRecord): string[] {
  return [...new Set([...model.measures, ...switchedOn(model).map(({ id }) => id)])];
}

/** Nobody knows what went into a file of estimates. */
export function hasKnownInstruments(model: ModelRecord): boolean {
  return !has(model, 'trained-outside');
}

export function providersOf(models: readonly ModelRecord[]): ComputedProvider[] {
  return COMPUTED_PROVIDERS.filter((provider) => models.some((model) => switchedOn(model).includes(provider)));
}

/** A model that ran with several sets of inputs is named once. */
export function namesOf(models: readonly ModelRecord[]): string[] {
  return [...new Set(models.map(({ label, inputSet }) => inputSet?.base ?? label))];
}

/** The test stations of a split whose test years were among the data on which the model was trained beforehand. */
export function seenStations({ seenInPretraining = [] }: ModelRecord, split: string): readonly string[] {
  return seenInPretraining.find((seen) => seen.split === split)?.stations ?? [];
}

/** The model's entry in the experiment, where that is more than an id. */
export function entryOf(
  { experiment }: RunRecord,
  { label }: ModelRecord,
): Exclude<NonNullable<Experiment['models']>[number], string> | undefined {
  const entries = ((experiment as Pick<Experiment, 'models'>).models ?? []).filter(
    (entry) => typeof entry !== 'string',
  );
  return entries.find((own) => String(own.label ?? own.model ?? own.formula).trim() === label);
}
