import { csvCell } from '../common/csv.js';
import { isoDate } from '../data/calendar.js';
import { variable } from '../data/derived.js';
import { ByteWriter, MOST_NUMBER_BYTES } from './byte-writer.js';
import type { StationEstimates } from './station-estimates.js';

const [COMMA, NEW_LINE] = [44, 10];
const MOST_DATE_BYTES = 12;
const MOST_CHARACTER_BYTES = 3;

/** Writes predictions.csv, a station at a time, in buffers that it uses again. */
export class PredictionWriter {
  private readonly shared = new ByteWriter();
  private readonly lines = new ByteWriter();
  private readonly dates = new Map<number, string>();

  /** The bytes hold until the next call. */
  linesOf(split: string, station: StationEstimates): Uint8Array {
    const { shared, lines } = this;
    const edges = this.writeShared(split, station);
    const [count, labels] = [station.rows.length, [...station.estimates.keys()].map(csvCell)];
    const labelStart = edges[2 * count];
    lines.reserve(
      labels.length * (labelStart + count * MOST_NUMBER_BYTES) + count * MOST_CHARACTER_BYTES * labels.join('').length,
    );
    for (const [at, values] of [...station.estimates.values()].entries()) {
      shared.length = labelStart;
      shared.text(labels[at]);
      this.writeLines(values, edges);
    }
    return lines.written;
  }

  private writeLines(values: Float64Array, edges: Int32Array): void {
    const { shared, lines } = this;
    const labelStart = edges[2 * values.length];
    for (let at = 0; at < values.length; at++) {
      lines.copy(shared, labelStart, shared.length);
      lines.copy(shared, edges[2 * at], edges[2 * at + 1]);
      lines.number(values[at]);
      lines.copy(shared, edges[2 * at + 1], edges[2 * at + 2]);
    }
  }

  /** What all models share in a row, in two stretches: before the estimate and after it. Returns their edges. */
  private writeShared(split: string, { record, rows, folds, measured, estimates }: StationEstimates): Int32Array {
    const { shared, dates } = this;
    const places = new Map(
      [...new Set(folds)].map((fold) => [fold, `,${[split, fold, record.station.id].map(csvCell).join()},`]),
    );
    const longest = (texts: Iterable<string>): number =>
      MOST_CHARACTER_BYTES * Math.max(...Array.from(texts, (text) => csvCell(text).length));
    shared.reserve(
      rows.length * (longest(places.values()) + MOST_DATE_BYTES + 2 * MOST_NUMBER_BYTES) + longest(estimates.keys()),
    );
    const [h0, edges] = [variable(record, 'h0'), new Int32Array(2 * rows.length + 1)];
    for (let at = 0, placeStart = 0, placeEnd = 0; at < rows.length; at++) {
      if (at > 0 && folds[at] === folds[at - 1]) shared.copy(shared, placeStart, placeEnd);
      else {
        placeStart = shared.length;
        shared.text(String(places.get(folds[at])));
        placeEnd = shared.length;
      }
      const day = record.dates[rows[at]];
      if (!dates.has(day)) dates.set(day, `${isoDate(day, record.resolution)},`);
      const date = dates.get(day) as string;
      for (let letter = 0; letter < date.length; letter++) shared.byte(date.charCodeAt(letter));
      shared.number(measured[at]);
      shared.byte(COMMA);
      edges[2 * at + 1] = shared.length;
      shared.byte(COMMA);
      shared.number(h0[rows[at]]);
      shared.byte(NEW_LINE);
      edges[2 * at + 2] = shared.length;
    }
    return edges;
  }
}
