import * as z from 'zod/mini';
import { RANKING_SCORES } from '../evaluation/ranking.js';
import { SPLIT_KINDS } from '../evaluation/splits.js';
import { dataSchema } from './data-schema.js';
import { textOrNumber } from './option-schema.js';
import { reportSchema } from './report-schema.js';

export const EXPERIMENT_VERSION = 1;

const names = z.union([textOrNumber, z.array(textOrNumber)]);
const positive = z.number().check(z.gt(0));
const scope = z.enum(['station', 'pooled']);
const target = z.enum(['radiation', 'clearness']);
const numbers = z.record(z.string(), z.number());
const value = z.union([z.number(), z.string(), z.boolean()]);
const inputs = z.array(z.string()).check(z.minLength(1));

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
  kind: z.optional(z.enum(SPLIT_KINDS)),
  train: z.optional(names),
  test: z.optional(names),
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
  coefficients: z.optional(numbers),
  start: z.optional(numbers),
  bounds: z.optional(z.record(z.string(), z.tuple([z.number(), z.number()]))),
  fit: z.optional(target),
  by: z.optional(z.enum(['month', 'season'])),
  inputs: z.optional(inputs),
  neighbours: z.optional(z.boolean()),
  target: z.optional(target),
  engine: z.optional(z.string()),
  params: z.optional(z.record(z.string(), value)),
  tune: z.optional(z.record(z.string(), z.union([z.array(value).check(z.minLength(1)), range, value]))),
});

const inputSets = z.union([
  z.enum(['instruments']),
  z.array(z.strictObject({ name: textOrNumber, inputs })).check(z.minLength(1)),
  z.record(z.string(), inputs),
]);

export const experimentSchema = z.strictObject({
  $schema: z.optional(z.string()),
  version: z.optional(z.int().check(z.gte(1))),
  name: z.optional(textOrNumber),
  description: z.optional(z.string()),
  data: dataSchema,
  resolution: z.optional(z.enum(['daily', 'monthly'])),
  qc: z.optional(z.boolean()),
  geometry: z.optional(z.enum(['cooper', 'fao56'])),
  seed: z.optional(z.int()),
  clip: z.optional(z.boolean()),
  timeout: z.optional(positive),
  split: z.optional(z.union([split, z.array(split).check(z.minLength(1))])),
  scope: z.optional(scope),
  neighbours: z.optional(z.boolean()),
  input_sets: z.optional(inputSets),
  plugins: z.optional(z.array(z.string())),
  models: z.optional(z.array(z.union([z.string(), modelEntry])).check(z.minLength(1))),
  rank_by: z.optional(z.enum(RANKING_SCORES)),
  report: z.optional(reportSchema),
});

/** What an experiment file holds. docs/experiment.md describes each key. */
export type Experiment = z.input<typeof experimentSchema>;
export type ModelEntry = z.input<typeof modelEntry>;
export type SplitEntry = z.input<typeof split>;
export type Scope = z.input<typeof scope>;
