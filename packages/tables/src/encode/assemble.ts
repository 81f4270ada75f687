import { DenseMatrix, type Matrix, SparseMatrix, requireMemory } from '@ortholearn/linalg';

/** One column of a matrix. Rows that are not listed hold 0; without `rows`, the values start at row 0. */
export interface Entries {
  readonly column: number;
  readonly rows?: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** The columns must ascend. Those that are left out hold 0. */
export function assemble(
  columns: readonly Entries[],
  height: number,
  width: number,
  isSparse: boolean,
): Matrix {
  return (isSparse ? assembleSparse : assembleDense)(columns, height, width);
}

/** Copies the entries from `first` on that lie above row `end`, and gives the place of the next. */
function copyDown(
  { column, rows, values }: Entries,
  first: number,
  end: number,
  { columns, data }: DenseMatrix,
): number {
  let at = first;
  if (rows) for (; at < values.length && rows[at] < end; at++) data[rows[at] * columns + column] = values[at];
  else
    for (const last = Math.min(end, values.length); at < last; at++) data[at * columns + column] = values[at];
  return at;
}

function assembleDense(columns: readonly Entries[], height: number, width: number): DenseMatrix {
  const matrix = new DenseMatrix(height, width);
  // A strip of rows at a time keeps the scattered writes in cache.
  const strip = Math.max(16, Math.floor(2 ** 15 / width));
  const next = new Int32Array(columns.length);
  for (let start = 0; start < height; start += strip) {
    const end = start + strip;
    for (let j = 0; j < columns.length; j++) next[j] = copyDown(columns[j], next[j], end, matrix);
  }
  return matrix;
}

function assembleSparse(columns: readonly Entries[], height: number, width: number): SparseMatrix {
  const forEachNonZero = (visit: (row: number, column: number, value: number) => void) =>
    columns.forEach(({ column, rows, values }) => {
      for (let at = 0; at < values.length; at++)
        if (values[at] !== 0) visit(rows ? rows[at] : at, column, values[at]);
    });
  const rowStarts = new Int32Array(height + 1);
  forEachNonZero((row) => rowStarts[row + 1]++);
  for (let row = 0; row < height; row++) rowStarts[row + 1] += rowStarts[row];

  const size = rowStarts[height];
  requireMemory(12 * size, `A sparse matrix of ${size} values`);
  const [columnIndices, nonZeros, next] = [new Int32Array(size), new Float64Array(size), rowStarts.slice()];
  forEachNonZero((row, column, value) => {
    columnIndices[next[row]] = column;
    nonZeros[next[row]++] = value;
  });
  return new SparseMatrix(height, width, { rowStarts, columnIndices, nonZeros });
}
