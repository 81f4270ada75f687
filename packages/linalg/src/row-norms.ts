import { type Matrix, copyMatrix, storedRow } from './reshape.ts';
import type { SparseBlock } from './sparse-blocks.ts';
import { magnitudeOf } from './unit-scale.ts';

export function squaredLength(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return total;
}

export function squaredRowLengths(matrix: Matrix): Float64Array {
  const lengths = new Float64Array(matrix.rows);
  for (let row = 0; row < matrix.rows; row++) lengths[row] = squaredLength(storedRow(matrix, row));
  return lengths;
}

function divide(values: Float64Array, divisor: number): void {
  for (let i = 0; i < values.length; i++) values[i] /= divisor;
}

/** In place. */
function divideRows<M extends Matrix>(matrix: M, divisorOf: (row: Float64Array) => number): M {
  for (let row = 0; row < matrix.rows; row++) {
    const values = storedRow(matrix, row);
    divide(values, divisorOf(values));
  }
  return matrix;
}

const magnitudeOfRow = (data: Float64Array): number => magnitudeOf({ data });
const lengthOfRow = (values: Float64Array): number => Math.sqrt(squaredLength(values)) || 1;

/** Each row divided by a power of two near its largest value: exact, and then no square overflows or vanishes. */
export function withModerateRows<M extends Matrix>(matrix: M): M {
  return divideRows(copyMatrix(matrix), magnitudeOfRow);
}

/** Each row at Euclidean length 1. A row of zeros stays so. `isModerate` says that `withModerateRows` gave it. */
export function withUnitRows<M extends Matrix>(matrix: M, isModerate = false): M {
  return divideRows(isModerate ? copyMatrix(matrix) : withModerateRows(matrix), lengthOfRow);
}

/** Frequencies of terms times their inverse document frequencies, with each row at length 1. */
export function tfIdf(frequencies: SparseBlock, idf: ArrayLike<number>): SparseBlock {
  return {
    ...frequencies,
    write(to, next, firstColumn) {
      const starts = next.slice();
      frequencies.write(to, next, firstColumn);
      const { columnIndices, nonZeros } = to;
      starts.forEach((start, row) => {
        for (let at = start; at < next[row]; at++) nonZeros[at] *= idf[columnIndices[at] - firstColumn];
        const values = nonZeros.subarray(start, next[row]);
        divide(values, magnitudeOfRow(values));
        divide(values, lengthOfRow(values));
      });
    },
  };
}
