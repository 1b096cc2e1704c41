import { distance } from 'fastest-levenshtein';
import type { Notify } from '../common/diagnostics/diagnostic.js';
import { fault, info } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed, suggest } from '../common/wording.js';
import type { DataSource } from '../config/data-schema.js';
import { refusal } from '../readers/messages.js';
import { type FileContents, readSites } from '../readers/read-files.js';
import type { ByteSource } from '../readers/source.js';
import type { FileOptions, ReadOptions } from '../readers/table/options.js';
import { mergeSites, plainId, type Site } from '../readers/text/coordinates.js';

export async function givenSites(
  source: DataSource,
  file: ByteSource | undefined,
  options: ReadOptions,
): Promise<Map<string, Site>> {
  if (Array.isArray(source.stations)) {
    return new Map(
      source.stations.map(({ station, name, ...place }) => [
        plainId(String(station)),
        { name: name?.toString(), ...place },
      ]),
    );
  }
  const sites = file ? await readSites(file, options) : new Map<string, Site>();
  if (!file || sites.size > 0) return sites;
  throw refusal(
    'no-stations',
    `${file.name} lists no stations. It needs the columns station and latitude, and may have name, longitude and altitude.`,
  );
}

/** The place of each chosen station: from its file's entry, then the stations file, then the flags, then the files' own words. */
export function sitesOf(
  source: DataSource,
  contents: FileContents,
  given: ReadonlyMap<string, Site>,
  ofFiles: ReadonlyMap<ByteSource, FileOptions> | undefined,
  notify: Notify,
): Map<string, Site> {
  const own = new Map<string, Site>();
  for (const table of contents.tables) for (const [id, site] of table.sites) own.set(id, mergeSites(site, own.get(id)));
  const ids =
    source.select === undefined
      ? [...own.keys()]
      : [...new Set([source.select].flat().map((id) => plainId(String(id))))];
  // A station that is only in the table of stations gets an empty record, to be estimated from its neighbours.
  const stranger = ids.find((id) => !own.has(id) && !given.has(id));
  if (stranger !== undefined)
    throw refusal(
      'no-such-station',
      `select names the station "${stranger}", which the data lacks. ${suggest(stranger, [...new Set([...own.keys(), ...given.keys()])])}`,
    );
  const { latitude, longitude, altitude } = source;
  const flags = { latitude, longitude, altitude };
  const entries = new Map<string, Site>();
  for (const table of contents.tables)
    for (const id of table.sites.keys()) entries.set(id, mergeSites(entries.get(id), ofFiles?.get(table.source)));
  const found = (id: string): Site => mergeSites(entries.get(id), given.get(id), contents.sites.get(id), own.get(id));
  const borrowing = ids.filter((id) => latitude !== undefined && found(id).latitude === undefined);
  if (borrowing.length > 1) {
    const text = say`${listed(borrowing, 4)} are taken as separate stations at one latitude; ${use('station_id')} joins files, and ${use('stations')} gives each its own place.`;
    notify(info('shared-latitude', text, { values: { stations: borrowing } }));
  }
  return new Map(
    ids
      .sort()
      .map((id) => [
        id,
        ids.length === 1 ? mergeSites(entries.get(id), flags, found(id)) : mergeSites(found(id), flags),
      ]),
  );
}

export function requireLatitudes(
  sites: ReadonlyMap<string, Site>,
  given: ReadonlyMap<string, Site>,
  file?: ByteSource,
): void {
  const lacking = [...sites].filter(([, site]) => site.latitude === undefined).map(([id]) => id);
  if (lacking.length === 0) return;
  const unused = [...given.keys()].filter((id) => !sites.has(id));
  const near = unused.find((id) => distance(id.toLowerCase(), lacking[0].toLowerCase()) <= 2);
  const remedy = file
    ? `Add it to ${file.name}.${near === undefined ? '' : ` Did you mean "${near}"?`}`
    : say`Give ${use('latitude')}, or ${use('stations')} with a table of station,latitude,longitude,altitude.`;
  const facts = { place: { station: lacking[0] }, values: { stations: lacking } };
  throw new InputError(
    fault('no-latitude', say`there is no latitude for the station ${listed(lacking, 5)}. ${remedy}`, facts),
  );
}
