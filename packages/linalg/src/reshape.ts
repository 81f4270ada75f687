// Selecting, joining and converting. A function that has nothing to do may return its argument.
import { DenseMatrix } from './dense-matrix.ts';
import { SparseMatrix } from './sparse-matrix.ts';

/** A matrix of either kind. Both are ml-matrix matrices. */
export type Matrix = DenseMatrix | SparseMatrix;

export function isMatrix(value: unknown): value is Matrix {
  return value instanceof DenseMatrix || value instanceof SparseMatrix;
}

/** The numbers that the matrix stores: every entry, or a sparse matrix's non-zeros. */
export function storedValues(matrix: Matrix): Float64Array {
  return matrix instanceof SparseMatrix ? matrix.nonZeros : matrix.data;
}

/** Whether at most this share of the entries is not zero. */
export function isMostlyZero(matrix: Matrix, share: number): boolean {
  const values = storedValues(matrix);
  let allowed = matrix.rows * matrix.columns * share;
  for (let i = 0; i < values.length; i++) if (values[i] !== 0 && --allowed < 0) return false;
  return true;
}

/** For rows known to be of one length. Users' input goes through core's checks instead. */
export function fromRows(rows: readonly ArrayLike<number>[]): DenseMatrix {
  const matrix = new DenseMatrix(rows.length, rows[0]?.length ?? 0);
  rows.forEach((row, i) => matrix.data.set(row, i * matrix.columns));
  return matrix;
}

/** The first `columns` columns of the identity. */
export function identity(rows: number, columns = rows): DenseMatrix {
  const matrix = new DenseMatrix(rows, columns);
  for (let i = 0; i < Math.min(rows, columns); i++) matrix.data[i * columns + i] = 1;
  return matrix;
}

export function toDense(matrix: Matrix): DenseMatrix {
  return matrix instanceof SparseMatrix ? matrix.toDense() : matrix;
}

export function toSparse(matrix: Matrix): SparseMatrix {
  if (matrix instanceof SparseMatrix) return matrix;
  const { rows, columns, data } = matrix;
  let count = 0;
  for (let i = 0; i < data.length; i++) if (data[i] !== 0) count++;
  const rowStarts = new Int32Array(rows + 1);
  const columnIndices = new Int32Array(count);
  const nonZeros = new Float64Array(count);
  for (let row = 0, at = 0; row < rows; rowStarts[++row] = at) {
    for (let column = 0; column < columns; column++) {
      if (data[row * columns + column] === 0) continue;
      columnIndices[at] = column;
      nonZeros[at++] = data[row * columns + column];
    }
  }
  return new SparseMatrix(rows, columns, { rowStarts, columnIndices, nonZeros });
}

/** Moves each entry to its column in `places`, or drops it for -1. That must keep the columns' order. */
export function withEntriesMoved(matrix: SparseMatrix, width: number, places: Int32Array): SparseMatrix {
  const rowStarts = new Int32Array(matrix.rows + 1);
  for (let row = 0, at = 0, count = 0; row < matrix.rows; rowStarts[++row] = count)
    for (; at < matrix.rowStarts[row + 1]; at++) count += Number(places[at] >= 0);
  const nonZeros = new Float64Array(rowStarts[matrix.rows]);
  const columnIndices = new Int32Array(nonZeros.length);
  for (let at = 0, to = 0; at < places.length; at++) {
    if (places[at] < 0) continue;
    columnIndices[to] = places[at];
    nonZeros[to++] = matrix.nonZeros[at];
  }
  return new SparseMatrix(matrix.rows, width, { rowStarts, columnIndices, nonZeros });
}

/** Sparse, and without the zeros that a sparse matrix may store. */
export function toNonZeros(matrix: Matrix): SparseMatrix {
  const sparse = toSparse(matrix);
  if (!sparse.nonZeros.includes(0)) return sparse;
  const places = sparse.columnIndices.map((column, at) => (sparse.nonZeros[at] === 0 ? -1 : column));
  return withEntriesMoved(sparse, sparse.columns, places);
}

export function copyMatrix<M extends Matrix>(matrix: M): M {
  const { rows, columns } = matrix;
  if (matrix instanceof DenseMatrix) return new DenseMatrix(rows, columns, matrix.data.slice()) as M;
  return new SparseMatrix(rows, columns, {
    rowStarts: matrix.rowStarts.slice(),
    columnIndices: matrix.columnIndices.slice(),
    nonZeros: matrix.nonZeros.slice(),
  }) as M;
}

export function takeRows<M extends Matrix>(matrix: M, rows: ArrayLike<number>): M {
  const { columns } = matrix;
  if (matrix instanceof DenseMatrix) {
    const taken = new DenseMatrix(rows.length, columns);
    for (let i = 0; i < rows.length; i++) {
      taken.data.set(matrix.data.subarray(rows[i] * columns, (rows[i] + 1) * columns), i * columns);
    }
    return taken as M;
  }
  const rowStarts = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) {
    rowStarts[i + 1] = rowStarts[i] + matrix.rowStarts[rows[i] + 1] - matrix.rowStarts[rows[i]];
  }
  const columnIndices = new Int32Array(rowStarts[rows.length]);
  const nonZeros = new Float64Array(columnIndices.length);
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let at = matrix.rowStarts[rows[i]]; at < matrix.rowStarts[rows[i] + 1]; at++, to++) {
      columnIndices[to] = matrix.columnIndices[at];
      nonZeros[to] = matrix.nonZeros[at];
    }
  }
  return new SparseMatrix(rows.length, columns, { rowStarts, columnIndices, nonZeros }) as M;
}

/** Rows `start` up to `end`, on the same memory. */
export function rowRange<M extends Matrix>(matrix: M, start: number, end: number): M {
  const { columns } = matrix;
  if (matrix instanceof DenseMatrix)
    return new DenseMatrix(end - start, columns, matrix.data.subarray(start * columns, end * columns)) as M;
  const [from, to] = [matrix.rowStarts[start], matrix.rowStarts[end]];
  return new SparseMatrix(end - start, columns, {
    rowStarts: matrix.rowStarts.subarray(start, end + 1).map((at) => at - from),
    columnIndices: matrix.columnIndices.subarray(from, to),
    nonZeros: matrix.nonZeros.subarray(from, to),
  }) as M;
}

/** The whole numbers from `start` up to `end`. */
export const indexRange = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, i) => start + i);

/** The bounds of consecutive blocks of at most `height` rows. */
export function rowRanges(rows: number, height: number): [start: number, end: number][] {
  return Array.from({ length: Math.ceil(rows / height) }, (_, i) => [
    i * height,
    Math.min(rows, (i + 1) * height),
  ]);
}

/** One matrix from results that are computed for `height` rows at a time, which bounds the memory between. */
export function inRowBlocks(
  rows: number,
  height: number,
  compute: (start: number, end: number) => DenseMatrix,
): DenseMatrix {
  if (rows <= height) return compute(0, rows);
  let result: DenseMatrix | undefined;
  for (const [start, end] of rowRanges(rows, height)) {
    const { columns, data } = compute(start, end);
    (result ??= new DenseMatrix(rows, columns)).data.set(data, start * columns);
  }
  return result as DenseMatrix;
}

export function sliceColumns({ rows, columns, data }: DenseMatrix, start: number, end: number): DenseMatrix {
  const slice = new DenseMatrix(rows, end - start);
  const target = slice.data;
  for (let row = 0, to = 0; row < rows; row++) {
    for (let column = start; column < end; column++) target[to++] = data[row * columns + column];
  }
  return slice;
}

/** Sets blocks of equal height side by side. */
export function concatColumns(blocks: readonly DenseMatrix[]): DenseMatrix {
  const width = blocks.reduce((sum, block) => sum + block.columns, 0);
  const joined = new DenseMatrix(blocks[0].rows, width);
  const target = joined.data;
  let offset = 0;
  for (const { rows, columns, data } of blocks) {
    for (let row = 0, from = 0; row < rows; row++) {
      for (let to = row * width + offset, end = to + columns; to < end; to++) target[to] = data[from++];
    }
    offset += columns;
  }
  return joined;
}

export function transpose({ rows, columns, data }: DenseMatrix): DenseMatrix {
  const result = new DenseMatrix(columns, rows);
  // Strips of rows keep the scattered side of the copy in cache.
  for (let start = 0; start < rows; start += 16) {
    const end = Math.min(rows, start + 16);
    for (let column = 0; column < columns; column++) {
      for (let row = start; row < end; row++) result.data[column * rows + row] = data[row * columns + column];
    }
  }
  return result;
}

/** A matrix of the same kind with each stored value mapped, so a sparse one keeps its zeros. */
export function mapStored<M extends Matrix>(
  matrix: M,
  map: (value: number, row: number, column: number) => number,
): M {
  const result = copyMatrix(matrix);
  const values = storedValues(result);
  const sparse = matrix instanceof SparseMatrix ? matrix : undefined;
  for (let row = 0, at = 0; row < matrix.rows; row++) {
    if (sparse)
      for (; at < sparse.rowStarts[row + 1]; at++)
        values[at] = map(values[at], row, sparse.columnIndices[at]);
    else
      for (let column = 0; column < matrix.columns; column++, at++) values[at] = map(values[at], row, column);
  }
  return result;
}

/** The stored values of one row, on the same memory. */
export function storedRow(matrix: Matrix, row: number): Float64Array {
  return matrix instanceof SparseMatrix
    ? matrix.nonZeros.subarray(matrix.rowStarts[row], matrix.rowStarts[row + 1])
    : matrix.data.subarray(row * matrix.columns, (row + 1) * matrix.columns);
}

/** The columns of those values. */
export const storedColumns = ({ rowStarts, columnIndices }: SparseMatrix, row: number): Int32Array =>
  columnIndices.subarray(rowStarts[row], rowStarts[row + 1]);
