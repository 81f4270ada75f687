// Joining matrices of either kind, and choosing their columns. A join is sparse if any part is.
import { cachedFor } from './cached.ts';
import { countBelow, sum } from './column-statistics.ts';
import { DenseMatrix } from './dense-matrix.ts';
import { type Matrix, concatColumns, sliceColumns, takeRows, toSparse, withEntriesMoved } from './reshape.ts';
import { blockOf, joinBlocks } from './sparse-blocks.ts';
import { SparseMatrix } from './sparse-matrix.ts';
import { transposeSparse } from './sparse-products.ts';

/** Sets blocks of equal height side by side. */
export function joinColumns(blocks: readonly Matrix[]): Matrix {
  if (blocks.every((block) => block instanceof DenseMatrix)) return concatColumns(blocks);
  return joinBlocks(
    blocks[0].rows,
    blocks.map((block) => blockOf(toSparse(block))),
  );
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

/** The columns from `start` up to `end`. */
export function columnRange(matrix: Matrix, start: number, end: number): Matrix {
  if (end - start === matrix.columns) return matrix;
  if (matrix instanceof DenseMatrix) return sliceColumns(matrix, start, end);
  return joinBlocks(matrix.rows, [blockOf(matrix, start, end)]);
}

const isAscending = cachedFor((list: readonly number[] | Int32Array) =>
  list.every((each, i) => i === 0 || list[i - 1] < each),
);

/** The columns of those numbers, in that order. The list must not change afterwards. */
export function takeColumns<M extends Matrix>(matrix: M, columns: readonly number[] | Int32Array): M {
  if (matrix instanceof SparseMatrix) {
    // Transposing walks every column, which is too much for a few rows of a large vocabulary.
    if (matrix.nonZeros.length >= matrix.columns || !isAscending(columns))
      return transposeSparse(takeRows(transposeSparse(matrix), columns)) as M;
    const places = matrix.columnIndices.map((column) => {
      const place = countBelow(columns, column);
      return columns[place] === column ? place : -1;
    });
    return withEntriesMoved(matrix, columns.length, places) as M;
  }
  const taken = new DenseMatrix(matrix.rows, columns.length);
  for (let row = 0, to = 0; row < matrix.rows; row++)
    for (const column of columns) taken.data[to++] = matrix.data[row * matrix.columns + column];
  return taken as M;
}
