import * as z from 'zod/mini';
import { ALL_SCORE_NAMES } from '../evaluation/metrics.js';
import { RANKING_SCORES } from '../evaluation/ranking.js';
import { textOrNumber } from './option-schema.js';

const published = z.strictObject({
  title: z.string(),
  /** The id of the report's own table that answers it. */
  beside: z.optional(z.string()),
  columns: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))),
});

const claim = z.strictObject({
  text: z.string(),
  split: z.optional(textOrNumber),
  score: z.optional(z.enum(ALL_SCORE_NAMES)),
  /** The labels that it compares; all, if not given. */
  among: z.optional(z.array(z.string())),
  best: z.optional(z.string()),
  worst: z.optional(z.string()),
  brightest_season: z.optional(z.string()),
});

/** The `report:` key of an experiment. */
export const reportSchema = z.strictObject({
  png: z.optional(z.boolean()),
  /** Also writes report.docx. */
  docx: z.optional(z.boolean()),
  /** The same as the experiment's own `rank_by`, which comes first. */
  rank_by: z.optional(z.enum(RANKING_SCORES)),
  /** The station and the year of the figures that show only one. */
  station: z.optional(textOrNumber),
  year: z.optional(z.int()),
  trend_degree: z.optional(z.int().check(z.gte(1), z.lte(10))),
  seasons: z.optional(z.record(z.string(), z.array(z.int().check(z.gte(1), z.lte(12))).check(z.minLength(1)))),
  /** A paper's tables, and its conclusions to be checked. */
  published: z.optional(z.array(published)),
  claims: z.optional(z.array(claim)),
});

export type ReportSettings = z.output<typeof reportSchema>;
export type Claim = z.output<typeof claim>;
