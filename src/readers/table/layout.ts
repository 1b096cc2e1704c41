import type { Variable } from '../../data/variables.js';
import type { Site } from '../text/coordinates.js';
import type { DateOrder, Day } from '../text/dates.js';
import type { DecimalMark } from '../text/numbers.js';
import type { Role } from '../vocabulary/roles.js';

/** What the user says about the files. It overrides what is found in them. */
export interface ReadOptions {
  /** The header that holds a variable, `station`, `date`, or a column of the user's own. */
  readonly columns?: Readonly<Record<string, string | number>>;
  readonly units?: Readonly<Record<string, string | number>>;
  /** Those of `units` that were given for this file alone. */
  readonly ownUnits?: ReadOptions['units'];
  readonly wind_height?: number;
  /** Other columns to read, by their headers. */
  readonly extraColumns?: readonly string[];
  readonly station_id?: string | number;
  readonly date_order?: DateOrder;
  readonly decimal?: DecimalMark;
  readonly missing?: string | number | readonly (string | number)[];
  readonly encoding?: string;
  readonly sheet?: string | number;
  readonly utc_offset?: number;
  readonly stamps?: 'start' | 'end';
  /** What the values are, in a table that has no header to say so. */
  readonly variable?: string;
  readonly skip_bad_rows?: boolean;
  /** The radiation was measured, or was not, whatever the files suggest. */
  readonly measured?: boolean;
  readonly modelled?: boolean;
  readonly onNote: (note: string) => void;
}

/** The top of a file, from which its format is told. */
export interface Head {
  readonly name: string;
  readonly lines: readonly string[];
}

/** A provider's column: its variable, its unit, and what its special codes mean. */
export type Known = readonly [variable: Variable, unit: string, decode?: (value: number) => number];

/** How a file's table is to be read. */
export interface Layout {
  readonly separator: string;
  readonly headers: readonly string[];
  /** From a row below the headers. */
  readonly units?: readonly string[];
  /** The lines above the headers. */
  readonly preamble?: readonly string[];
  /** The name of the sheet in its workbook. */
  readonly sheet?: string;
  /** What says which variable the values are, where no header does. */
  readonly title?: string;
  /** All values are of one variable, which comes from the title or from the user. */
  readonly isOneVariable?: boolean;
  /** It had days or months across, and so has cells for days that do not exist. */
  readonly isWide?: boolean;
  /** The columns of a provider's table that has one variable in each row. */
  readonly long?: { readonly elementAt: number; readonly valueAt: number };
  /** The station of each column, where stations stand side by side. Empty for a column that they share. */
  readonly stationsAcross?: readonly string[];
  /** The first line of data, from 1. */
  readonly firstLine: number;
  /** The lines of the file above this text, where it is one of several tables in that file. */
  readonly linesBefore?: number;
  /** Turns each line into one that `separator` can split. */
  readonly rewrite?: (line: string) => string;
  /** By lower-case header; the earlier of two for one variable wins. Without it, columns are known by common names. */
  readonly known?: Readonly<Record<string, Known>>;
  /** Common names count as well, for the variables that `known` does not find. */
  readonly hasCommonNames?: boolean;
  /** The column that grades a column's values, and the grades of those that are not to be used. */
  readonly flagOf?: (header: string) => readonly [header: string, rejects: RegExp];
  /** The column that tells which share of a row's radiation was filled in by the provider. */
  readonly filled?: { readonly header: string; readonly share: (flag: number) => number };
  /** The header of the column with the station's name. */
  readonly nameHeader?: string;
  /** Lower-case headers. Without it, by common names. */
  readonly roles?: Readonly<Partial<Record<Role, string>>>;
  readonly parseDay?: (text: string) => Day | undefined;
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  /** The provider's own codes for a missing value. */
  readonly missing?: readonly string[];
  /** The provider's sign for no rain or no sunshine at all, which is not a missing value. */
  readonly nothing?: string;
  /** The provider leaves a missing value blank, so -99 is a number: -9.9 °C, in tenths. */
  readonly hasNoCodes?: boolean;
  /** The station of a file that has no column for it. */
  readonly station?: string;
  readonly stationId?: (cell: string) => string;
  readonly site?: Site;
  readonly sites?: ReadonlyMap<string, Site>;
  readonly utcOffset?: number;
  /** Metres above the ground. */
  readonly windHeight?: number;
  readonly stamps?: 'start' | 'end';
  /** The `radiation_source` of a provider whose radiation no instrument measured. */
  readonly modelled?: string;
  /** Where two of a provider's files disagree, the one with the higher rank holds. */
  readonly rank?: number;
  readonly note?: string;
}

export interface Format {
  readonly name: string;
  readonly credit?: string;
  /** Undefined for a file of another format. */
  layout(head: Head, options: ReadOptions): Layout | undefined;
  /** Turns the whole text of a file that is not one row per date into one that is. */
  readonly reshape?: { applies(head: Head): boolean; table(text: string, name: string): string };
  /** The provider's files that describe its stations or its columns. */
  readonly companions?: {
    /** The names of those that have coordinates, which are looked for beside a data file. */
    readonly names?: RegExp;
    is(head: Head): boolean;
    sites(head: Head): Map<string, Site>;
  };
}
