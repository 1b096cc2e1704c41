import * as z from 'zod/mini';
import { READING_OPTIONS } from '../common/options/reading.js';
import { keysOf, schemaOf, textOrNumber } from './option-schema.js';

const station = z.strictObject({
  station: textOrNumber,
  name: z.optional(textOrNumber),
  latitude: schemaOf(READING_OPTIONS.latitude.value),
  longitude: z.optional(schemaOf(READING_OPTIONS.longitude.value)),
  altitude: z.optional(schemaOf(READING_OPTIONS.altitude.value)),
});

const cell = z.union([z.string(), z.number(), z.nan(), z.date(), z.boolean(), z.null(), z.undefined()]);

/** The `data:` key of an experiment. */
export const dataSchema = z.strictObject({
  files: z.optional(z.union([z.string(), z.array(z.string())])),
  /** Tidy rows in memory, in place of files. */
  rows: z.optional(z.array(z.record(z.string(), cell))),
  ...keysOf(READING_OPTIONS, 'data'),
  stations: z.optional(z.union([z.string(), z.array(station)])),
});

export type DataSource = z.input<typeof dataSchema>;
