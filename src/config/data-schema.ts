import * as z from 'zod/mini';
import { READING_OPTIONS } from '../common/options/reading.js';
import { fetchSchema } from './fetch-schema.js';
import { keysOf, schemaOf, textOrNumber } from './option-schema.js';

const station = z.strictObject({
  station: textOrNumber,
  name: z.optional(textOrNumber),
  latitude: z.optional(schemaOf(READING_OPTIONS.latitude.value)),
  longitude: z.optional(schemaOf(READING_OPTIONS.longitude.value)),
  altitude: z.optional(schemaOf(READING_OPTIONS.altitude.value)),
});

const cell = z.union([z.string(), z.number(), z.nan(), z.date(), z.boolean(), z.null(), z.undefined()]);

const readingKeys = keysOf(READING_OPTIONS, 'data');
const { stations, satellite, select, simulated, credit, ...fileKeys } = readingKeys;

/** A path, or a path with the options that hold for its files alone. */
const fileEntry = z.union([z.string(), z.strictObject({ file: z.string(), ...fileKeys })]);
const fileEntries = z.union([z.string(), z.array(fileEntry)]);

/** The `data:` key of an experiment. */
export const dataSchema = z.strictObject({
  files: z.optional(fileEntries),
  /** Tidy rows in memory, in place of files. */
  rows: z.optional(z.array(z.record(z.string(), cell))),
  fetch: z.optional(fetchSchema),
  ...readingKeys,
  satellite: z.optional(fileEntries),
  stations: z.optional(z.union([z.string(), z.array(station)])),
});

export type DataSource = z.input<typeof dataSchema>;
export type FileEntry = z.input<typeof fileEntry>;

/** The path of each entry of `files`. */
export function pathsOf(files: string | readonly FileEntry[] = []): string[] {
  return [files].flat().map((entry) => (typeof entry === 'string' ? entry : entry.file));
}

/** The same entries with other paths. */
export function withPaths<Entry extends FileEntry>(
  files: Entry | readonly Entry[] | undefined,
  moved: (path: string) => string,
): Entry[] {
  const move = (entry: FileEntry): FileEntry =>
    typeof entry === 'string' ? moved(entry) : { ...entry, file: moved(entry.file) };
  return ([files ?? []].flat() as FileEntry[]).map(move) as Entry[];
}
