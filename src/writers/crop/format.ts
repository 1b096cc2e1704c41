import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import type { SoilConstants, Weather } from './weather.js';

/** A column that is passed on from an input file: one cell per day, undefined where it is missing. */
export interface KeptColumn {
  readonly header: string;
  readonly unit?: string;
  readonly variable?: string;
  readonly cells: readonly (string | undefined)[];
}

export interface CropContent {
  readonly weather: Weather;
  readonly soil: SoilConstants;
  /** DSSAT's four-character code of the station. */
  readonly code: string;
  /** What an input of the same format holds beside the weather. */
  readonly kept?: { readonly columns: readonly KeptColumn[]; readonly constants: ReadonlyMap<string, string> };
}

/** The parts of a file. The comments are put between `title` and `body`. */
interface CropText {
  readonly title: string;
  readonly body: readonly string[];
  /** What had to be changed for this model. */
  readonly remarks: readonly Diagnostic[];
  readonly hasHumidity: boolean;
}

/** A crop model's weather file. */
export interface CropWriter {
  /** As the reader of the format is named. */
  readonly name: string;
  readonly extension: string;
  /** Of values that were not measured. */
  readonly decimals: number;
  readonly mostYears?: number;
  /** The names of columns that the writer makes itself. */
  readonly ownHeaders: RegExp;
  text(content: CropContent): CropText;
}
