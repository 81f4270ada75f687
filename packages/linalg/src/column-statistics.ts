import type { Matrix } from './reshape.ts';
import { SparseMatrix } from './sparse-matrix.ts';

export function storedCounts({ columns, columnIndices }: SparseMatrix): Int32Array {
  const counts = new Int32Array(columns);
  for (let at = 0; at < columnIndices.length; at++) counts[columnIndices[at]]++;
  return counts;
}

/** Σ (x − centre) for each column, or Σ (x − centre)². */
function deviationSums(x: Matrix, centres: Float64Array, isSquared: boolean): Float64Array {
  const { rows, columns } = x;
  if (x instanceof SparseMatrix) {
    const counts = storedCounts(x);
    const sums = centres.map((centre, j) => (rows - counts[j]) * (isSquared ? centre * centre : -centre));
    for (let at = 0; at < x.nonZeros.length; at++) {
      const deviation = x.nonZeros[at] - centres[x.columnIndices[at]];
      sums[x.columnIndices[at]] += isSquared ? deviation * deviation : deviation;
    }
    return sums;
  }
  const { data } = x;
  const sums = new Float64Array(columns);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let j = 0; j < columns; j++, at++) {
      const deviation = data[at] - centres[j];
      sums[j] += isSquared ? deviation * deviation : deviation;
    }
  }
  return sums;
}

/** Summed as offsets from the first row, so a constant column centres to exactly zero and a large offset costs no digits. */
export function columnMeans(x: Matrix): Float64Array {
  const first = Float64Array.from(x.getRow(0));
  return deviationSums(x, first, false).map((sum, j) => first[j] + sum / x.rows);
}

/** The diagonal of the scatter matrix. */
export function squaredDeviations(x: Matrix, means: Float64Array): Float64Array {
  return deviationSums(x, means, true);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The sum of the columns' variances. */
export function totalVariance(x: Matrix): number {
  return sum(squaredDeviations(x, columnMeans(x))) / x.rows;
}
