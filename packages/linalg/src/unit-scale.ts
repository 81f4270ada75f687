import type { DenseMatrix } from './dense-matrix.ts';
import { OrtholearnError } from './errors.ts';
import { largestMagnitude } from './simd/tiles.ts';

/** The power of two nearest below the largest magnitude. Dividing by it is exact, and keeps squares in range. */
export function magnitudeOf({ data }: Pick<DenseMatrix, 'data'>): number {
  const largest = largestMagnitude(data);
  if (!Number.isFinite(largest)) {
    throw new OrtholearnError(
      'NUMERICAL_FAILURE',
      `A computation reached ${largest}: the data's values are too large or too small for float64. Rescale them.`,
    );
  }
  return largest === 0 ? 1 : 2 ** Math.min(1023, Math.max(-1022, Math.floor(Math.log2(largest))));
}
