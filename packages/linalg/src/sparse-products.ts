import { mirrorLowerTriangle } from './blocked-product.ts';
import { DenseMatrix } from './dense-matrix.ts';
import { rowRange, rowRanges } from './reshape.ts';
import type { KernelCall } from './simd/kernels.ts';
import { type Workspace, withWorkspace } from './simd/workspace.ts';
import { SparseMatrix } from './sparse-matrix.ts';

export function transposeSparse(matrix: SparseMatrix): SparseMatrix {
  const { rows, columns, rowStarts, columnIndices, nonZeros } = matrix;
  const starts = new Int32Array(columns + 1);
  for (let at = 0; at < columnIndices.length; at++) starts[columnIndices[at] + 1]++;
  for (let column = 0; column < columns; column++) starts[column + 1] += starts[column];
  const next = starts.slice();
  const indices = new Int32Array(nonZeros.length);
  const values = new Float64Array(nonZeros.length);
  for (let row = 0; row < rows; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const to = next[columnIndices[at]]++;
      indices[to] = row;
      values[to] = nonZeros[at];
    }
  }
  return new SparseMatrix(columns, rows, { rowStarts: starts, columnIndices: indices, nonZeros: values });
}

/** The kernel takes this many entries of a sparse matrix at once, and about this many of a result. */
const [MOST_ENTRIES, STRIP_FLOATS] = [2 ** 22, 2 ** 19];

const floatsFor = ({ rowStarts, nonZeros }: SparseMatrix): number => rowStarts.length + 2 * nonZeros.length;
const putSparse = (
  space: Workspace,
  matrix: SparseMatrix,
): [starts: number, indices: number, values: number] => [
  space.putIntegers(matrix.rowStarts),
  space.putIntegers(matrix.columnIndices),
  space.put(matrix.nonZeros),
];

/** Adds A B to `product`, a strip of its rows at a time. */
function addSparseProduct(product: DenseMatrix, a: SparseMatrix, b: SparseMatrix, lowerOnly: boolean): void {
  const { rows, columns } = product;
  const height = Math.min(rows, Math.ceil(STRIP_FLOATS / columns));
  const workOfRow = (3 * a.nonZeros.length * b.nonZeros.length) / b.rows / rows;
  withWorkspace(floatsFor(a) + floatsFor(b) + height * columns, (space) => {
    const [left, right, strip] = [putSparse(space, a), putSparse(space, b), space.reserve(height * columns)];
    for (const [first, last] of rowRanges(rows, height)) {
      space.putBlock(strip, product, first, 0, last - first, columns);
      // prettier-ignore
      space.inRanges(last - first, 8, workOfRow * (last - first), (start, end) =>
        ['sparseTimesSparse', first + start, first + end, ...left, ...right, strip + start * columns, columns, lowerOnly]);
      space.takeBlock(strip, product, first, 0, last - first, columns);
    }
  });
}

/** AᵀB. Going by A's columns fills one row of the result at a time, which stays in cache. */
export function sparseCrossProduct(a: SparseMatrix, b: SparseMatrix): DenseMatrix {
  const product = new DenseMatrix(a.columns, b.columns);
  const parts = Math.ceil((a.nonZeros.length + b.nonZeros.length + 1) / MOST_ENTRIES);
  for (const [start, end] of rowRanges(a.rows, Math.ceil(a.rows / parts)))
    addSparseProduct(product, transposeSparse(rowRange(a, start, end)), rowRange(b, start, end), a === b);
  return a === b ? mirrorLowerTriangle(product) : product;
}

/** The kernel works on copies. They pay unless most copied numbers go unused, and are kept this small. */
const MAX_COPIED_FLOATS = 2 ** 25;

/** A × B, or Aᵀ × B. The kernel and the loop add in the same order, so they agree to the last bit. */
export function multiplySparse(a: SparseMatrix, b: DenseMatrix, transposeA = false): DenseMatrix {
  const { rowStarts, columnIndices, nonZeros } = a;
  const { columns, data: source } = b;
  const rows = transposeA ? a.columns : a.rows;
  const copied = source.length + rows * columns + floatsFor(a);
  if (2 * nonZeros.length * columns > copied && copied < MAX_COPIED_FLOATS) {
    return withWorkspace(copied, (space) => {
      const [starts, indices, values] = putSparse(space, a);
      const [right, result] = [space.put(source), space.zeros(rows * columns)];
      // Threads must not add to the same place: they part A's rows or, for Aᵀ, B's columns.
      // prettier-ignore
      const ofPart = (first: number, last: number, offset: number, width: number): KernelCall =>
        ['sparseProduct', first, last, width, columns, starts, indices, values, right + offset, result + offset, transposeA];
      const work = 3 * nonZeros.length * columns;
      if (transposeA) space.inRanges(columns, 8, work, (start, end) => ofPart(0, a.rows, start, end - start));
      else space.inRanges(a.rows, 64, work, (start, end) => ofPart(start, end, 0, columns));
      return space.take(result, rows, columns);
    });
  }
  const product = new DenseMatrix(rows, columns);
  const { data } = product;
  for (let row = 0; row < a.rows; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const factor = nonZeros[at];
      const from = (transposeA ? row : columnIndices[at]) * columns;
      const to = (transposeA ? columnIndices[at] : row) * columns;
      for (let j = 0; j < columns; j++) data[to + j] += factor * source[from + j];
    }
  }
  return product;
}
