import * as z from 'zod/mini';
import { textOrNumber } from './option-schema.js';

/** It has no key for an address: an experiment file can name only our services. */
const request = z.strictObject({
  service: z.string().check(z.describe('such as uscrn or meteoswiss')),
  stations: z.optional(z.union([textOrNumber, z.array(textOrNumber)])).check(z.describe('their ids, or "all"')),
  latitude: z.optional(z.number().check(z.gte(-90), z.lte(90))),
  longitude: z.optional(z.number().check(z.gte(-180), z.lte(180))),
  from: z.optional(textOrNumber).check(z.describe('the first year or date')),
  to: z.optional(textOrNumber).check(z.describe('the last year or date')),
});

/** The key `data.fetch` of an experiment. */
export const fetchSchema = z.union([request, z.array(request)]);

export type FetchRequest = z.input<typeof request>;
