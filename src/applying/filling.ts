import { missingColumn, recordBetween, type StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import type { Period } from '../evaluation/periods.js';
import { indicesWhere } from '../numeric/random.js';
import type { FillModel } from '../results/fill-summary.js';
import type { Averaging, HalfWidths } from './intervals.js';

/** To a thousandth of a MJ/m²/day, which is far below any model's error. */
export function roundedEstimate(value: number): number {
  return Math.round(1000 * value) / 1000;
}

/** A station whose gaps are being filled. */
export class Filling {
  private readonly values: Float64Array;
  private readonly sources: string[];
  private readonly intervals: { readonly rows: Int32Array; readonly widths: HalfWidths }[] = [];
  /** The rows, inside the period, that still lack radiation. */
  gaps: Int32Array;
  readonly models: FillModel[] = [];

  constructor(
    /** The values that are written. */
    private readonly written: StationRecord,
    /** The same rows after quality control, which the models see. */
    readonly record: StationRecord,
    readonly period: Period,
  ) {
    const { dates, modelled } = written;
    this.values = modelled?.values.slice() ?? missingColumn(dates.length);
    this.sources = [...(modelled?.sources ?? new Array<string>(dates.length).fill(''))];
    const radiation = variable(written, 'radiation');
    const isInside = (row: number): boolean => dates[row] >= period[0] && dates[row] < period[1];
    this.gaps = indicesWhere(
      dates.length,
      (row) => isInside(row) && Number.isNaN(radiation[row]) && Number.isNaN(this.values[row]),
    );
  }

  /** Fills these gaps. `estimated` and `widths` have one value for each of `rows`. */
  take(rows: Int32Array, estimated: Float64Array, model: Omit<FillModel, 'rows'>, widths: HalfWidths): void {
    if (rows.length === 0) return;
    // Under that name an estimate would pass for a measurement.
    const label = model.label.toLowerCase() === 'measured' ? `${model.label} (model)` : model.label;
    rows.forEach((row, at) => {
      [this.values[row], this.sources[row]] = [roundedEstimate(estimated[at]), label];
    });
    this.gaps = this.gaps.filter((row) => Number.isNaN(this.values[row]));
    this.intervals.push({ rows, widths });
    this.models.push({ ...model, label, rows: rows.length });
  }

  /** The rows that a model with this label filled here. */
  rowsFilledBy(isChosen: (label: string) => boolean): Int32Array {
    const chosen = this.intervals.filter((_, at) => isChosen(this.models[at].label));
    return Int32Array.from(chosen.flatMap(({ rows }) => [...rows])).sort();
  }

  /** For each row of the record; NaN on those that no model filled here. */
  halfWidths(level: number, averaging: Averaging): Float64Array {
    const all = missingColumn(this.values.length);
    for (const { rows, widths } of this.intervals)
      widths(level, averaging)?.forEach((width, at) => {
        all[rows[at]] = width;
      });
    return all;
  }

  /** The rows of the period, with the filled radiation as `modelled`. */
  get filled(): StationRecord {
    return recordBetween({ ...this.written, modelled: { values: this.values, sources: this.sources } }, ...this.period);
  }
}
