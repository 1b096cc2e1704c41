import type { OnNote } from '../common/diagnostics/diagnostic.js';
import { info, notifier } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import { type DataSource, dataSchema } from '../config/data-schema.js';
import { validated } from '../config/validate.js';
import { isoDate } from '../data/calendar.js';
import type { Dataset, Resolution, Station } from '../data/dataset.js';
import { checkQuality } from '../quality/check.js';
import { findingNotes } from '../quality/finding.js';
import { radiationAt, tidyColumns } from '../writers/tidy.js';
import { atResolution } from './checked-data.js';
import { loadWithSeries } from './load-series.js';

/**
 * The data in tidy units. Days keep every value as it was read, and quality control is left to whatever uses them.
 * It could not undo a monthly mean, so those leave out the values that it sets aside.
 */
export async function convert(
  platform: Parameters<typeof loadWithSeries>[0],
  data: DataSource,
  { resolution, onNote }: { resolution?: Resolution; onNote?: OnNote },
): Promise<Dataset> {
  const notify = notifier(onNote);
  const { dataset, diagnostics, otherColumns, formats } = await loadWithSeries(platform, data, { anyLatitude: true });
  const needed = diagnostics.find(({ code }) => code === 'no-latitude');
  if (needed) throw new InputError({ ...needed, severity: 'error' });
  diagnostics.forEach(notify);
  if (otherColumns.length > 0 && [...formats.values()].includes('table')) {
    const text = say`Not converted: ${listed(otherColumns)}. Keep one with ${use('columns', 'its header', { subject: 'name' })}.`;
    notify(info('columns-not-converted', text, { values: { headers: otherColumns } }));
  }
  const isAveraged = resolution === 'monthly';
  const { dataset: checked, findings } = checkQuality(dataset);
  const isMonthly = (id: string): boolean =>
    dataset.some((record) => record.station.id === id && record.resolution === 'monthly');
  const told = findings.filter(
    ({ kind, action, station }) =>
      kind === 'wrong-hemisphere' || (isAveraged && action === 'set-aside' && !isMonthly(station)),
  );
  findingNotes(told)
    .slice(0, isAveraged ? undefined : -1)
    .forEach(notify);
  return atResolution(
    dataset.map((record, at) => (isAveraged && record.resolution === 'daily' ? checked[at] : record)),
    resolution,
  );
}

/** One day or month of one station, in tidy units. A missing value is null. */
type TidyRow = {
  readonly station: string;
  readonly date: string;
  /** Only where some radiation of the data is modelled. */
  readonly radiation_source?: string | null;
} & { readonly [variable: string]: string | number | null | undefined };

export interface TidyData {
  readonly rows: TidyRow[];
  /** The latitude is NaN where neither the files nor the options give it. */
  readonly stations: (Omit<Station, 'id'> & { readonly station: string })[];
}

export interface ReadOptions {
  readonly resolution?: Resolution;
  readonly onNote?: OnNote;
}

/** What `convert` prints, as objects that `data.rows` and `data.stations` take again. */
export async function read(
  platform: Parameters<typeof loadWithSeries>[0],
  data: DataSource,
  options: ReadOptions = {},
): Promise<TidyData> {
  const dataset = await convert(platform, validated(dataSchema, data), options);
  const names = tidyColumns(dataset);
  const isLabelled = dataset.some(({ modelled }) => modelled);
  const known = (value?: number): number | null => (Number.isFinite(value) ? Number(value) : null);
  const rows = dataset.flatMap((record) =>
    Array.from(record.dates, (date, row): TidyRow => {
      const { value, source } = radiationAt(record, row);
      return {
        station: record.station.id,
        date: isoDate(date, record.resolution),
        ...Object.fromEntries(names.map((name) => [name, known(record.columns.get(name)?.[row])])),
        ...(isLabelled && { radiation: known(value), radiation_source: source || null }),
      };
    }),
  );
  return { rows, stations: dataset.map(({ station: { id, ...place } }) => ({ station: id, ...place })) };
}
