import * as z from 'zod/mini';
import { RUNNING_OPTIONS } from '../common/options/running.js';
import { SPLIT_KINDS } from '../evaluation/splits.js';
import { COMPUTED_PROVIDERS, type ProviderSwitches } from '../features/providers.js';
import { dataSchema } from './data-schema.js';
import { keysOf, schemaOf, textOrNumber } from './option-schema.js';
import { reportSchema, scoreIdSchema } from './report-schema.js';

export const EXPERIMENT_VERSION = 1;

const names = z.union([textOrNumber, z.array(textOrNumber)]);
const positive = z.number().check(z.gt(0));
const scope = schemaOf(RUNNING_OPTIONS.scope.value);
const target = z.enum(['radiation', 'clearness']);
const numbers = z.record(z.string(), z.number());
const value = z.union([z.number(), z.string(), z.boolean()]);
const inputs = z.array(z.string()).check(z.minLength(1));

const switches = Object.fromEntries(COMPUTED_PROVIDERS.map(({ id }) => [id, z.optional(z.boolean())])) as Record<
  keyof ProviderSwitches,
  z.ZodMiniOptional<z.ZodMiniBoolean<boolean>>
>;
const exact = z.optional(z.boolean());

const range = z.strictObject({
  from: z.number(),
  to: z.number(),
  step: z.optional(positive),
  factor: z.optional(z.number().check(z.gt(1))),
  steps: z.optional(z.int().check(z.gte(1))),
  log: z.optional(z.boolean()),
});

const split = z.strictObject({
  name: z.optional(textOrNumber),
  ...keysOf(RUNNING_OPTIONS, 'split'),
  kind: z.optional(z.enum(SPLIT_KINDS)),
  years: z.optional(names),
  train_stations: z.optional(names),
  test_stations: z.optional(names),
  folds: z.optional(z.int().check(z.gte(2), z.lte(1000))),
  min_train_years: z.optional(z.int().check(z.gte(1))),
  test_share: z.optional(z.number().check(z.gt(0), z.lt(1))),
});

const modelEntry = z.strictObject({
  model: z.optional(z.string()),
  label: z.optional(textOrNumber),
  scope: z.optional(scope),
  clip: z.optional(z.boolean()),
  timeout: z.optional(positive),
  formula: z.optional(z.string()),
  command: z.optional(z.union([z.string(), z.array(textOrNumber).check(z.minLength(1))])),
  predictions: z.optional(z.string()),
  coefficients: z.optional(numbers),
  start: z.optional(numbers),
  bounds: z.optional(z.record(z.string(), z.tuple([z.number(), z.number()]))),
  fit: z.optional(target),
  by: z.optional(z.enum(['month', 'season'])),
  inputs: z.optional(inputs),
  ...switches,
  target: z.optional(target),
  engine: z.optional(z.string()),
  params: z.optional(z.record(z.string(), value)),
  tune: z.optional(
    z.union([z.enum(['default']), z.record(z.string(), z.union([z.array(value).check(z.minLength(1)), range, value]))]),
  ),
});

const inputSets = z.union([
  z.enum(['instruments']),
  z.array(z.strictObject({ name: textOrNumber, inputs, exact })).check(z.minLength(1)),
  z.record(z.string(), z.union([inputs, z.strictObject({ inputs, exact })])),
]);

export const experimentSchema = z.strictObject({
  $schema: z.optional(z.string()),
  version: z.optional(z.int().check(z.gte(1))),
  name: z.optional(textOrNumber),
  description: z.optional(z.string()),
  data: dataSchema,
  ...keysOf(RUNNING_OPTIONS, 'top'),
  ...switches,
  timeout: z.optional(positive),
  split: z.optional(z.union([split, z.array(split).check(z.minLength(1))])),
  input_sets: z.optional(inputSets),
  plugins: z.optional(z.array(z.string())),
  models: z.optional(z.array(z.union([z.string(), modelEntry])).check(z.minLength(1))),
  rank_by: z.optional(scoreIdSchema),
  report: z.optional(reportSchema),
});

/** What an experiment file holds. docs/experiment.md describes each key. */
export type Experiment = z.input<typeof experimentSchema>;
export type ModelEntry = z.input<typeof modelEntry>;
export type SplitEntry = z.input<typeof split>;
export type Scope = z.input<typeof scope>;
