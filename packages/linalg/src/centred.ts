// Products of data with its column means taken off, which never hold a whole centred copy. Dense data is
// centred a block at a time. Sparse data stays sparse, and the means' term is taken off the product.
import { activeBackend } from './active-backend.ts';
import { cachedFor } from './cached.ts';
import { storedCounts, sum } from './column-statistics.ts';
import { DenseMatrix } from './dense-matrix.ts';
import { blendInto, subtractFromRows } from './elementwise.ts';
import {
  type Matrix,
  isMostlyZero,
  mapStored,
  rowRange,
  rowRanges,
  toDense,
  toSparse,
  transpose,
} from './reshape.ts';
import { multiplyCentred } from './simd/product.ts';
import { SparseMatrix } from './sparse-matrix.ts';
import { multiplySparse, sparseCrossProduct, transposeSparse } from './sparse-products.ts';
import { SPARSE_FOR_SPEED } from './sparsity.ts';

/** Stands for `matrix` minus `means` in every row. */
export interface Centred<M extends Matrix = Matrix> {
  matrix: M;
  means: Float64Array;
}

const BLOCK_FLOATS = 2 ** 20;

const columnsWithMeans = cachedFor((means: Float64Array) => [...means.keys()].filter((j) => means[j] !== 0));

/** Takes the means off the ascending columns `full`, by default those whose mean is not 0. Each row then stores them. */
export function centreColumns(
  matrix: SparseMatrix,
  means: Float64Array,
  full: readonly number[] = columnsWithMeans(means),
): SparseMatrix {
  if (full.length === 0) return matrix;
  const rowStarts = new Int32Array(matrix.rows + 1);
  const columnIndices = new Int32Array(matrix.nonZeros.length + matrix.rows * full.length);
  const nonZeros = new Float64Array(columnIndices.length);
  let to = 0;
  for (let row = 0; row < matrix.rows; rowStarts[++row] = to) {
    const end = matrix.rowStarts[row + 1];
    for (let at = matrix.rowStarts[row], next = 0; at < end || next < full.length; to++) {
      const stored = at < end ? matrix.columnIndices[at] : Infinity;
      const centred = next < full.length ? full[next] : Infinity;
      columnIndices[to] = Math.min(stored, centred);
      nonZeros[to] =
        (stored <= centred ? matrix.nonZeros[at++] : 0) - (centred <= stored ? means[full[next++]] : 0);
    }
  }
  return new SparseMatrix(matrix.rows, matrix.columns, {
    rowStarts,
    columnIndices: columnIndices.subarray(0, to),
    nonZeros: nonZeros.subarray(0, to),
  });
}

/**
 * The data in the form in which its products are quickest. A sparse result has its mostly stored columns centred:
 * only there can the mean dwarf the spread, so that taking its term off a product would cancel digits.
 */
export function inQuickestForm({ matrix, means }: Centred): Centred {
  if (matrix instanceof DenseMatrix && !isMostlyZero(matrix, SPARSE_FOR_SPEED)) return { matrix, means };
  const sparse = toSparse(matrix);
  const counts = storedCounts(sparse);
  const isFull = (column: number): boolean => counts[column] > sparse.rows / 2;
  return {
    matrix: centreColumns(sparse, means, [...means.keys()].filter(isFull)),
    means: means.map((mean, column) => (isFull(column) ? 0 : mean)),
  };
}

const blocksOf = (rows: number, columns: number): [start: number, end: number][] =>
  rowRanges(rows, Math.max(256, Math.floor(BLOCK_FLOATS / columns)));

/** Adds factor × u vᵀ in place. */
export function addOuterProduct(
  matrix: DenseMatrix,
  factor: number,
  u: Float64Array,
  v: Float64Array,
): DenseMatrix {
  const { data } = matrix;
  for (let i = 0, at = 0; i < u.length; i++)
    for (let j = 0; j < v.length; j++, at++) data[at] += factor * (u[i] * v[j]);
  return matrix;
}

function crossPrepared(a: Centred, b: Centred): DenseMatrix {
  const { rows, columns } = b.matrix;
  if (b.matrix instanceof SparseMatrix) {
    if (a.matrix instanceof DenseMatrix) return transpose(crossPrepared(b, a));
    return addOuterProduct(sparseCrossProduct(a.matrix, b.matrix), -rows, a.means, b.means);
  }
  if (a.matrix instanceof DenseMatrix && activeBackend().name === 'simd')
    return multiplyCentred(a.matrix, a.means, b.matrix, b.means, { transposeA: true });
  let total: DenseMatrix | undefined;
  for (const [start, end] of blocksOf(
    rows,
    Math.max(columns, a.matrix instanceof DenseMatrix ? a.matrix.columns : 0),
  )) {
    const right = subtractFromRows(rowRange(b.matrix, start, end), b.means);
    // B's centred columns sum to zero, so a sparse A needs no centring.
    const part =
      a.matrix instanceof SparseMatrix
        ? multiplySparse(rowRange(a.matrix, start, end), right, true)
        : activeBackend().multiplyData(
            a === b ? right : subtractFromRows(rowRange(a.matrix, start, end), a.means),
            right,
            { transposeA: true },
          );
    total = total ? blendInto(total, 1, 1, part) : part;
  }
  return total as DenseMatrix;
}

/** Each row times the root of its weight, after as much centring as keeps the form. `left` is the means still in it. */
function withRootWeights(data: Centred, weights: Float64Array): { scaled: Centred; left: Float64Array } {
  const quick = inQuickestForm(data);
  const [roots, means] = [weights.map(Math.sqrt), new Float64Array(data.means.length)];
  const isSparse = quick.matrix instanceof SparseMatrix;
  const matrix = mapStored(
    quick.matrix,
    (value, row, column) => roots[row] * (isSparse ? value : value - quick.means[column]),
  );
  return { scaled: { matrix, means }, left: isSparse ? quick.means : means };
}

/** AᵀB, where the means are those of the rows given. With weights it is Aᵀ diag(weights) B, and the means are weighted. */
export function centredCrossProduct(a: Centred, b: Centred, weights?: Float64Array): DenseMatrix {
  if (weights) {
    const first = withRootWeights(a, weights);
    const second = a === b ? first : withRootWeights(b, weights);
    const product = crossPrepared(first.scaled, second.scaled);
    return addOuterProduct(product, -sum(weights), first.left, second.left);
  }
  const left = inQuickestForm(a);
  return crossPrepared(left, a === b ? left : inQuickestForm(b));
}

/** A Aᵀ, where the means are those of the rows given. */
export function centredRowGram(a: Centred): DenseMatrix {
  const { matrix, means } = inQuickestForm(a);
  if (matrix instanceof DenseMatrix) {
    const centred = subtractFromRows(matrix, means);
    return activeBackend().multiplyData(centred, centred, { transposeB: true });
  }
  const columns = transposeSparse(matrix);
  const squaredMean = means.reduce((total, mean) => total + mean * mean, 0);
  const offsets = multiplySparse(matrix, new DenseMatrix(means.length, 1, means)).data.map(
    (each) => each - squaredMean / 2,
  );
  const ones = new Float64Array(matrix.rows).fill(1);
  const gram = addOuterProduct(sparseCrossProduct(columns, columns), -1, offsets, ones);
  return addOuterProduct(gram, -1, ones, offsets);
}

/** A W, for any rows. Each row's result depends on that row alone. */
export function centredProjection({ matrix, means }: Centred, weights: DenseMatrix): DenseMatrix {
  if (matrix instanceof SparseMatrix) {
    const offsets = activeBackend().multiply(new DenseMatrix(1, means.length, means), weights);
    return subtractFromRows(multiplySparse(matrix, weights), offsets.data);
  }
  if (activeBackend().name === 'simd') return multiplyCentred(matrix, means, weights, undefined);
  const result = new DenseMatrix(matrix.rows, weights.columns);
  for (const [start, end] of blocksOf(matrix.rows, matrix.columns)) {
    const block = subtractFromRows(rowRange(matrix, start, end), means);
    result.data.set(activeBackend().multiplyData(block, weights).data, start * weights.columns);
  }
  return result;
}

export function centredCopy({ matrix, means }: Centred): DenseMatrix {
  return subtractFromRows(toDense(matrix), means);
}
