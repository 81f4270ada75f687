import { innerProduct } from '@ortholearn/linalg';

/** Each pass removes about 16 digits of a vector that lies almost wholly in the span. */
const MAX_PASSES = 12;

/** Takes the orthonormal `basis` out of `vector`, in place, and gives the length of what is left. */
export function removeSpan(vector: Float64Array, basis: readonly Float64Array[]): number {
  let length = Math.sqrt(innerProduct(vector, vector));
  // Another pass is needed only where the last cancelled most of the vector.
  for (let pass = 0, before = Infinity; pass < MAX_PASSES && length < before / 10; pass++) {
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
