import { DenseMatrix, innerProduct, symmetricEigen } from '@ortholearn/linalg';

/** For operators whose norm is about 1. */
const TOLERANCE = 1e-11;

/** Takes the orthonormal `basis` out of `vector`, in place, and gives the length of what is left. */
export function removeSpan(vector: Float64Array, basis: readonly Float64Array[]): number {
  let length = Math.sqrt(innerProduct(vector, vector));
  // A second pass is needed only where the first cancelled most of the vector.
  for (let pass = 0, before = Infinity; pass < 2 && length < before / 10; pass++) {
    before = length;
    for (const direction of basis) {
      const part = innerProduct(direction, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= part * direction[i];
    }
    length = Math.sqrt(innerProduct(vector, vector));
  }
  return length;
}

export function normalised(vector: Float64Array): Float64Array {
  const length = Math.sqrt(innerProduct(vector, vector));
  return vector.map((value) => value / length);
}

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
