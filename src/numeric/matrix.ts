/** Numbers stored row after row. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

function rowOf({ columns, values }: Matrix, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

/** As the lists of lists that other packages take. */
export function nestedRows(matrix: Matrix): number[][] {
  return Array.from({ length: matrix.rows }, (_, row) => Array.from(rowOf(matrix, row)));
}

export function pickRows({ columns, values }: Matrix, rows: Int32Array): Matrix {
  const picked = new Float64Array(rows.length * columns);
  for (let at = 0; at < rows.length; at++) {
    for (let column = 0; column < columns; column++)
      picked[at * columns + column] = values[rows[at] * columns + column];
  }
  return { rows: rows.length, columns, values: picked };
}

export function columnOf(
  { rows, columns, values }: Matrix,
  column: number,
  into: Float64Array = new Float64Array(rows),
): Float64Array {
  for (let row = 0; row < rows; row++) into[row] = values[row * columns + column];
  return into;
}

/** One of the blocks of so many rows that the matrix is cut into. It shares the matrix's values. */
export function rowBlock({ rows, columns, values }: Matrix, index: number, blockRows: number): Matrix {
  const [from, to] = [index * blockRows, Math.min(rows, (index + 1) * blockRows)];
  return { rows: to - from, columns, values: values.subarray(from * columns, to * columns) };
}
