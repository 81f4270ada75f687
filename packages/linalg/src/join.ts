// Joining matrices of either kind. The result is sparse if any part is.
import { sum } from './column-statistics.ts';
import { DenseMatrix } from './dense-matrix.ts';
import { type Matrix, concatColumns, takeRows, toSparse } from './reshape.ts';
import { SparseMatrix } from './sparse-matrix.ts';
import { transposeSparse } from './sparse-products.ts';

/** Sets blocks of equal height side by side. */
export function joinColumns(blocks: readonly Matrix[]): Matrix {
  if (blocks.every((block) => block instanceof DenseMatrix)) return concatColumns(blocks);
  const parts = blocks.map(toSparse);
  const { rows } = parts[0];
  const nonZeros = new Float64Array(sum(parts.map((part) => part.nonZeros.length)));
  const [rowStarts, columnIndices] = [new Int32Array(rows + 1), new Int32Array(nonZeros.length)];
  for (let row = 0, to = 0; row < rows; rowStarts[++row] = to) {
    let offset = 0;
    for (const part of parts) {
      for (let at = part.rowStarts[row]; at < part.rowStarts[row + 1]; at++, to++) {
        columnIndices[to] = offset + part.columnIndices[at];
        nonZeros[to] = part.nonZeros[at];
      }
      offset += part.columns;
    }
  }
  return new SparseMatrix(rows, sum(parts.map(({ columns }) => columns)), {
    rowStarts,
    columnIndices,
    nonZeros,
  });
}

/** Sets blocks of equal width one below the other. */
export function joinRows(blocks: readonly Matrix[]): Matrix {
  if (!blocks.every((block) => block instanceof DenseMatrix))
    return transposeSparse(
      joinColumns(blocks.map((block) => transposeSparse(toSparse(block)))) as SparseMatrix,
    );
  const joined = new DenseMatrix(sum(blocks.map(({ rows }) => rows)), blocks[0].columns);
  blocks.reduce((at, { data }) => (joined.data.set(data, at), at + data.length), 0);
  return joined;
}

/** The columns of those numbers, in that order. */
export function takeColumns(matrix: Matrix, columns: readonly number[]): Matrix {
  if (matrix instanceof SparseMatrix) return transposeSparse(takeRows(transposeSparse(matrix), columns));
  const taken = new DenseMatrix(matrix.rows, columns.length);
  for (let row = 0, to = 0; row < matrix.rows; row++)
    for (const column of columns) taken.data[to++] = matrix.data[row * matrix.columns + column];
  return taken;
}
