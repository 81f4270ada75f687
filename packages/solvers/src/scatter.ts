import { DenseMatrix, multiply, scaleRows } from '@ortholearn/linalg';

/** A scatter matrix, or just its diagonal in a basis where that is all there is. */
export type Scatter = DenseMatrix | Float64Array;

export function applyScatter(a: Scatter, g: DenseMatrix): DenseMatrix {
  return a instanceof DenseMatrix ? multiply(a, g) : scaleRows(g, a);
}

export function diagonalOf(a: Scatter): Float64Array {
  return a instanceof DenseMatrix ? Float64Array.from(a.diag()) : a;
}

/** A + shift × I, as a new matrix. */
export function denseScatter(a: Scatter, shift = 0): DenseMatrix {
  const n = a instanceof DenseMatrix ? a.rows : a.length;
  const dense = new DenseMatrix(n, n, a instanceof DenseMatrix ? a.data.slice() : undefined);
  diagonalOf(a).forEach((value, i) => dense.set(i, i, value + shift));
  return dense;
}

/** The largest sum of a column's magnitudes. */
export function oneNorm(a: Scatter): number {
  const sums = a instanceof DenseMatrix ? new Float64Array(a.columns) : a;
  if (a instanceof DenseMatrix) {
    for (let at = 0; at < a.data.length;)
      for (let j = 0; j < sums.length; j++) sums[j] += Math.abs(a.data[at++]);
  }
  return sums.reduce((largest, value) => Math.max(largest, value), 0);
}
