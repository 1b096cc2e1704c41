import * as z from 'zod/mini';
import { PERIOD_OPTIONS } from '../common/options/fetching.js';
import { keysOf, textOrNumber } from './option-schema.js';

/** It has no key for an address: an experiment file can name only our services. */
const request = z.strictObject({
  service: z.string().check(z.describe('such as uscrn or meteoswiss')),
  stations: z.optional(z.union([textOrNumber, z.array(textOrNumber)])).check(z.describe('their ids, or "all"')),
  latitude: z.optional(z.number().check(z.gte(-90), z.lte(90))),
  longitude: z.optional(z.number().check(z.gte(-180), z.lte(180))),
  ...keysOf(PERIOD_OPTIONS, 'data.fetch'),
});

/** The key `data.fetch` of an experiment. */
export const fetchSchema = z.union([request, z.array(request)]);

export type FetchRequest = z.input<typeof request>;
