import * as z from 'zod/mini';
import { REPORT_PARTS, REPORT_TOPICS, REPORTING_OPTIONS } from '../common/options/reporting.js';
import type { RankingScore } from '../evaluation/ranking.js';
import { rankingScores } from '../evaluation/scores.js';
import { keysOf, schemaOf, textOrNumber } from './option-schema.js';

/** An editor offers the built-in scores. A plugin may add others, so `findScore` checks the id once those are loaded. */
export const scoreIdSchema = z.union([z.enum(rankingScores().map(({ id }) => id)), z.string()]) as z.ZodMiniType<
  RankingScore,
  RankingScore
>;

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
  score: z.optional(scoreIdSchema),
  /** The labels that it compares; all, if not given. */
  among: z.optional(z.array(z.string())),
  best: z.optional(z.string()),
  worst: z.optional(z.string()),
  brightest_season: z.optional(z.string()),
});

/** The `report:` key of an experiment. */
export const reportSchema = z.strictObject({
  ...keysOf(REPORTING_OPTIONS, 'report'),
  /** The same as the experiment's own `rank_by`, which comes first. */
  rank_by: z.optional(scoreIdSchema),
  /** The labels of the models that the report shows; all, if not given. */
  models: z.optional(schemaOf({ kind: 'list' })),
  sections: z.optional(z.union([z.array(z.enum([...REPORT_PARTS, ...REPORT_TOPICS, 'all'])), z.string()])),
  year: z.optional(z.int()),
  seasons: z.optional(z.record(z.string(), z.array(z.int().check(z.gte(1), z.lte(12))).check(z.minLength(1)))),
  /** A paper's tables, and its conclusions to be checked. */
  published: z.optional(z.array(published)),
  claims: z.optional(z.array(claim)),
});

export type ReportSettings = z.output<typeof reportSchema>;
export type Claim = z.output<typeof claim>;
