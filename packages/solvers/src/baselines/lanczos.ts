import { DenseMatrix, innerProduct, symmetricEigen } from '@ortholearn/linalg';
import { normalised, removeSpan } from '../vectors.ts';

/** For operators whose norm is about 1. */
const TOLERANCE = 1e-11;

/** The eigenvector of a symmetric operator's largest eigenvalue, by Lanczos's method, fully reorthogonalised. */
export function leadingEigenvector(
  apply: (vector: Float64Array) => Float64Array,
  start: Float64Array,
): Float64Array {
  const basis = [normalised(start)];
  const diagonal: number[] = [];
  const offDiagonal: number[] = [];
  for (let size = 1, nextCheck = 16; ; size++) {
    const image = apply(basis[size - 1]);
    diagonal.push(innerProduct(image, basis[size - 1]));
    const rest = removeSpan(image, basis.toReversed());
    const isExhausted = rest <= TOLERANCE || size === start.length;
    if (isExhausted || size >= nextCheck) {
      nextCheck = size * 1.25;
      const negated = new DenseMatrix(size, size);
      diagonal.forEach((value, i) => negated.set(i, i, -value));
      offDiagonal.forEach((value, i) => negated.set(i, i + 1, -value).set(i + 1, i, -value));
      const mixture = symmetricEigen(negated, 1).vectors.data;
      if (isExhausted || rest * Math.abs(mixture[size - 1]) <= TOLERANCE) {
        return start.map((_, i) => basis.reduce((total, vector, j) => total + mixture[j] * vector[i], 0));
      }
    }
    offDiagonal.push(rest);
    basis.push(normalised(image));
  }
}
