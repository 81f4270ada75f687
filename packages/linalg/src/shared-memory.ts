// Matrices on memory that helper threads can read and write.
import { DenseMatrix } from './dense-matrix.ts';
import type { Matrix } from './reshape.ts';
import { type CompressedRows, SparseMatrix } from './sparse-matrix.ts';

export type SharedMatrix = { rows: number; columns: number } & ({ data: Float64Array } | CompressedRows);

export const sharedFloats = (length: number): Float64Array =>
  new Float64Array(new SharedArrayBuffer(8 * length));
export const sharedIntegers = (length: number): Int32Array =>
  new Int32Array(new SharedArrayBuffer(4 * length));

function copyInto<A extends Float64Array | Int32Array>(allocate: (length: number) => A, values: A): A {
  const copy = allocate(values.length);
  copy.set(values);
  return copy;
}

export function toShared(matrix: Matrix): SharedMatrix {
  const { rows, columns } = matrix;
  if (matrix instanceof DenseMatrix) return { rows, columns, data: copyInto(sharedFloats, matrix.data) };
  const [rowStarts, columnIndices] = [matrix.rowStarts, matrix.columnIndices].map((each) =>
    copyInto(sharedIntegers, each),
  );
  return { rows, columns, rowStarts, columnIndices, nonZeros: copyInto(sharedFloats, matrix.nonZeros) };
}

/** Wraps the shared memory, and copies nothing. */
export function fromShared(shared: SharedMatrix): Matrix {
  const { rows, columns } = shared;
  return 'data' in shared
    ? new DenseMatrix(rows, columns, shared.data)
    : new SparseMatrix(rows, columns, shared);
}
