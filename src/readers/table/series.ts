/** Columns that ride along with the variables until the file's units are settled. */
export const [SOURCE_COLUMN, DAYLIGHT_COLUMN, FILLED_COLUMN] = ['\0source', '\0daylight', '\0filled'];

/** In SOURCE_COLUMN, for a row whose flag does not say where its radiation comes from. */
export const UNLABELLED = '\0';

/** One station's rows from one file, in the order in which they came. */
export interface Series {
  readonly file: string;
  readonly rank?: number;
  readonly isMonthly: boolean;
  readonly dates: Int32Array;
  /** The line of each row; 0 for a day made from a logger's rows. */
  readonly lines: Int32Array;
  readonly columns: Map<string, Float64Array>;
}

const BLOCK_ROWS = 512;

/** Collects rows of numbers whose count is not known beforehand, in blocks that never have to move. */
export class SeriesBuilder {
  private count = 0;
  /** Column after column: the dates, the lines, and the values. */
  private blocks: Float64Array[] = [];
  private block: Float64Array = new Float64Array();

  constructor(private readonly width: number) {}

  add(date: number, line: number, values: Float64Array): void {
    const row = this.count++ % BLOCK_ROWS;
    if (row === 0) {
      this.block = new Float64Array(BLOCK_ROWS * (this.width + 2));
      this.blocks.push(this.block);
    }
    const { block } = this;
    block[row] = date;
    block[BLOCK_ROWS + row] = line;
    for (let at = 0; at < values.length; at++) block[(at + 2) * BLOCK_ROWS + row] = values[at];
  }

  private column<Column extends Int32Array | Float64Array>(place: number, column: Column): Column {
    this.blocks.forEach((block, at) => {
      const rows = Math.min(BLOCK_ROWS, this.count - at * BLOCK_ROWS);
      column.set(block.subarray(place * BLOCK_ROWS, place * BLOCK_ROWS + rows), at * BLOCK_ROWS);
    });
    return column;
  }

  /** Hands over the rows as columns, and lets go of its own copy. */
  finish(names: readonly string[]): Pick<Series, 'dates' | 'lines' | 'columns'> {
    const [dates, lines] = [0, 1].map((place) => this.column(place, new Int32Array(this.count)));
    const columns = new Map(names.map((name, at) => [name, this.column(at + 2, new Float64Array(this.count))]));
    this.blocks = [];
    return { dates, lines, columns };
  }
}
