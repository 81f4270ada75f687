import type { DenseMatrix } from './dense-matrix.ts';
import { OrtholearnError } from './errors.ts';

/** The power of two nearest below the largest magnitude. Dividing by it is exact, and keeps squares in range. */
export function magnitudeOf({ data }: Pick<DenseMatrix, 'data'>): number {
  let largest = 0;
  // The comparison is quicker than Math.max, and lets NaN through to it.
  for (let i = 0; i < data.length; i++)
    if (!(Math.abs(data[i]) <= largest)) largest = Math.max(largest, Math.abs(data[i]));
  if (!Number.isFinite(largest)) {
    throw new OrtholearnError(
      'NUMERICAL_FAILURE',
      `A computation reached ${largest}: the data's values are too large or too small for float64. Rescale them.`,
    );
  }
  return largest === 0 ? 1 : 2 ** Math.min(1023, Math.max(-1022, Math.floor(Math.log2(largest))));
}
