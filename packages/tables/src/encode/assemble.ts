import { DenseMatrix, type Matrix, type SparseBlock, joinBlocks } from '@ortholearn/linalg';

/** One column of a matrix. Rows that are not listed hold 0; without `rows`, the values start at row 0. */
export interface Entries {
  readonly column: number;
  readonly rows?: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** The columns must not descend, and those that are left out hold 0. Any blocks come after `width`, and make it sparse. */
export function assemble(
  columns: readonly Entries[],
  height: number,
  width: number,
  isSparse: boolean,
  blocks: readonly SparseBlock[] = [],
): Matrix {
  return isSparse || blocks.length > 0
    ? joinBlocks(height, [blockOfEntries(columns, height, width), ...blocks])
    : assembleDense(columns, height, width);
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

function blockOfEntries(columns: readonly Entries[], height: number, width: number): SparseBlock {
  const forEachNonZero = (visit: (row: number, column: number, value: number) => void) =>
    columns.forEach(({ column, rows, values }) => {
      for (let at = 0; at < values.length; at++)
        if (values[at] !== 0) visit(rows ? rows[at] : at, column, values[at]);
    });
  const sizes = new Int32Array(height);
  forEachNonZero((row) => sizes[row]++);
  return {
    width,
    sizeOf: (row) => sizes[row],
    write: ({ columnIndices, nonZeros }, next, firstColumn) =>
      forEachNonZero((row, column, value) => {
        columnIndices[next[row]] = firstColumn + column;
        nonZeros[next[row]++] = value;
      }),
  };
}
