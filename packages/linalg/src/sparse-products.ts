import { mirrorLowerTriangle } from './blocked-product.ts';
import { DenseMatrix } from './dense-matrix.ts';
import type { KernelCall } from './simd/kernels.ts';
import { withWorkspace } from './simd/workspace.ts';
import { SparseMatrix } from './sparse-matrix.ts';

export function transposeSparse({
  rows,
  columns,
  rowStarts,
  columnIndices,
  nonZeros,
}: SparseMatrix): SparseMatrix {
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

/** AᵀB. Going by A's columns fills one row of the result at a time, which stays in cache. */
export function sparseCrossProduct(a: SparseMatrix, b: SparseMatrix): DenseMatrix {
  const { rowStarts: starts, columnIndices: samples, nonZeros: factors } = transposeSparse(a);
  const { rowStarts, columnIndices, nonZeros, columns } = b;
  const product = new DenseMatrix(a.columns, columns);
  const { data } = product;
  // In AᵀA the lower triangle ends at the entry being visited, and each sample's entries are visited in order.
  const ends = a === b ? rowStarts.slice() : undefined;
  for (let i = 0; i < a.columns; i++) {
    const row = i * columns;
    for (let entry = starts[i]; entry < starts[i + 1]; entry++) {
      const sample = samples[entry];
      const factor = factors[entry];
      const end = ends ? ++ends[sample] : rowStarts[sample + 1];
      for (let at = rowStarts[sample]; at < end; at++) data[row + columnIndices[at]] += factor * nonZeros[at];
    }
  }
  return ends ? mirrorLowerTriangle(product) : product;
}

/** The kernel works on copies. They pay where each copied number is used several times, and are kept this small. */
const MAX_COPIED_FLOATS = 2 ** 25;

/** A × B, or Aᵀ × B. The kernel and the loop add in the same order, so they agree to the last bit. */
export function multiplySparse(a: SparseMatrix, b: DenseMatrix, transposeA = false): DenseMatrix {
  const { rowStarts, columnIndices, nonZeros } = a;
  const { columns, data: source } = b;
  const rows = transposeA ? a.columns : a.rows;
  const copied = source.length + rows * columns + 2 * nonZeros.length + rowStarts.length;
  if (nonZeros.length * columns > 2 * copied && copied < MAX_COPIED_FLOATS) {
    return withWorkspace(copied, (space) => {
      const [starts, indices] = [space.putIntegers(rowStarts), space.putIntegers(columnIndices)];
      const [values, right, result] = [space.put(nonZeros), space.put(source), space.zeros(rows * columns)];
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
