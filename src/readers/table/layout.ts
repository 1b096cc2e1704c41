import type { Text } from '../../common/diagnostics/phrase.js';
import type { Variable } from '../../data/variables.js';
import type { Settings } from '../plan.js';
import type { Site } from '../text/coordinates.js';
import type { Day } from '../text/dates.js';
import type { Role } from '../vocabulary/roles.js';
import type { ReadOptions } from './options.js';

/** The top of a file, from which its format is told. */
export interface Head {
  readonly name: string;
  readonly lines: readonly string[];
}

/** Its variable, its unit, and what its special codes mean. An empty unit is left to the header or the values. */
export type ProviderColumn = readonly [variable: Variable, unit: string, decode?: (value: number) => number];

/** Where a table stands in its file. */
interface Grid {
  readonly separator: string;
  readonly headers: readonly string[];
  /** From a row below the headers. */
  readonly units?: readonly string[];
  /** The lines above the headers. */
  readonly preamble?: readonly string[];
  /** The first line of data, from 1. */
  readonly firstLine: number;
  /** Turns each line into one that `separator` can split. */
  readonly rewrite?: (line: string) => string;
  /** What says which variable the values are, where no header does. */
  readonly title?: string;
  /** It had days or months across, and so has cells for days that do not exist. */
  readonly isWide?: boolean;
  /** The station of each column, where stations stand side by side. Empty for a column that they share. */
  readonly stationsAcross?: readonly string[];
}

/** What a provider's headers and codes mean. */
interface Conventions {
  /** By lower-case header; the earlier of two for one variable wins. Without it, columns are known by common names. */
  readonly known?: Readonly<Record<string, ProviderColumn>>;
  /** Common names count as well, for the variables that `known` does not find. */
  readonly hasCommonNames?: boolean;
  /** Lower-case headers. Without it, by common names. */
  readonly roles?: Readonly<Partial<Record<Role, string>>>;
  /** The column that grades a column's values, and the grades of those that are not to be used. */
  readonly flagOf?: (header: string) => readonly [header: string, rejects: RegExp];
  /** The column that tells which share of a row's radiation was filled in by the provider. */
  readonly filled?: { readonly header: string; readonly share: (flag: number) => number };
  readonly parseDay?: (text: string) => Day | undefined;
  /** The sign for no rain or no sunshine at all, which is not a missing value. */
  readonly nothing?: string;
  /** A missing value is blank, so -99 is a number: -9.9 °C, in tenths. */
  readonly hasNoCodes?: boolean;
}

/** Where the values come from. */
interface Origin {
  /** The station of a file that has no column for it. */
  readonly station?: string;
  readonly stationId?: (cell: string) => string;
  readonly site?: Site;
  readonly sites?: ReadonlyMap<string, Site>;
  /** The `radiation_source` of a provider whose radiation no instrument measured. */
  readonly modelled?: string;
  /** Where two of a provider's files disagree, the one with the higher rank holds. */
  readonly rank?: number;
  /** What every user of such a file should know. */
  readonly note?: Text;
}

/** What a format knows of a file before its rows are read. With the user's options and the values, it gives the ReadPlan. */
export interface Layout extends Grid, Conventions, Origin, Settings {}

export interface Format {
  readonly name: string;
  readonly credit?: string;
  /** Undefined for a file of another format. */
  layout(head: Head, options: ReadOptions): Layout | undefined;
  /** Turns the whole text of a file that is not one row per date into one that is. */
  readonly reshape?: { applies(head: Head): boolean; table(text: string): string };
  /** Whether a file in an archive only repeats what another of its files holds. */
  isRedundant?(name: string, others: readonly string[]): boolean;
  /** The provider's files that describe its stations or its columns. */
  readonly companions?: {
    /** The names of those that have coordinates, which are looked for beside a data file. */
    readonly names?: RegExp;
    is(head: Head): boolean;
    sites(head: Head): Map<string, Site>;
  };
}
