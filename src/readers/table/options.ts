import type { Notify } from '../../common/diagnostics/diagnostic.js';
import type { Settings } from '../plan.js';
import type { Site } from '../text/coordinates.js';

type Named = Readonly<Record<string, string | number>>;

/** What the user says about a file, or about all. It overrides what is found in them. */
export interface FileOptions extends Omit<Settings, 'missing'>, Site {
  /** The header that holds a variable, `station`, `date`, or a column of the user's own. */
  readonly columns?: Named;
  readonly units?: Named;
  readonly station_id?: string | number;
  readonly missing?: string | number | readonly (string | number)[];
  readonly sheet?: string | number;
  readonly skip_bad_rows?: boolean;
  /** The radiation was measured, or was not, whatever the files suggest. */
  readonly measured?: boolean;
  readonly modelled?: boolean;
}

export interface ReadOptions extends FileOptions {
  /** Those that were given for this file alone. */
  readonly own?: FileOptions;
  /** Other columns to read, by their headers. */
  readonly extraColumns?: readonly string[];
  /** From the table of stations. */
  readonly sites?: ReadonlyMap<string, Site>;
  /** In the trial of a fix: the variables whose unit it gives. They are doubted, which the user's own are not. */
  readonly doubted?: readonly string[];
  /** Reads only the top of each table. */
  readonly mostRows?: number;
  readonly notify?: Notify;
}

/** A file's own choices come before those for all files. */
export function optionsOfFile(general: ReadOptions, own: FileOptions = {}): ReadOptions {
  return {
    ...general,
    ...((own.measured || own.modelled) && { measured: false, modelled: false }),
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    columns: { ...general.columns, ...own.columns },
    units: { ...general.units, ...own.units },
    own,
  };
}
