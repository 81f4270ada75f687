import { type Matrix, mapStored, storedRow } from './reshape.ts';
import { magnitudeOf } from './unit-scale.ts';

export function squaredLength(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return total;
}

export function squaredRowLengths(matrix: Matrix): Float64Array {
  return Float64Array.from({ length: matrix.rows }, (_, row) => squaredLength(storedRow(matrix, row)));
}

/** Each row divided by a power of two near its largest value: exact, and then no square overflows or vanishes. */
export function withModerateRows<M extends Matrix>(matrix: M): M {
  const magnitudes = Float64Array.from({ length: matrix.rows }, (_, row) =>
    magnitudeOf({ data: storedRow(matrix, row) }),
  );
  return mapStored(matrix, (value, row) => value / magnitudes[row]);
}

/** Each row at Euclidean length 1. A row of zeros stays so. */
export function withUnitRows<M extends Matrix>(matrix: M): M {
  const moderate = withModerateRows(matrix);
  const lengths = squaredRowLengths(moderate).map(Math.sqrt);
  return mapStored(moderate, (value, row) => value / (lengths[row] || 1));
}
