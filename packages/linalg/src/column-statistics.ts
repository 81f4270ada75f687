import { type Matrix, storedRow, transpose } from './reshape.ts';
import { overTiles } from './simd/tiles.ts';
import { SparseMatrix } from './sparse-matrix.ts';
import { transposeSparse } from './sparse-products.ts';

export function storedCounts({ columns, columnIndices }: SparseMatrix): Int32Array {
  const counts = new Int32Array(columns);
  for (let at = 0; at < columnIndices.length; at++) counts[columnIndices[at]]++;
  return counts;
}

/** What the rows count for together. Without weights, each counts once. */
export const totalWeight = (rows: number, weights: Float64Array | undefined): number =>
  weights ? sum(weights) : rows;

function weightedDeviationSums(
  x: Matrix,
  centres: Float64Array,
  isSquared: boolean,
  weights: Float64Array,
): Float64Array {
  const [sums, stored] = [new Float64Array(x.columns), new Float64Array(x.columns)];
  const term = (deviation: number): number => (isSquared ? deviation * deviation : deviation);
  weights.forEach((weight, row) => {
    const values = storedRow(x, row);
    for (let i = 0; i < values.length; i++) {
      const column = x instanceof SparseMatrix ? x.columnIndices[x.rowStarts[row] + i] : i;
      sums[column] += weight * term(values[i] - centres[column]);
      stored[column] += weight;
    }
  });
  const total = sum(weights);
  return sums.map((each, j) => (stored[j] < total ? each + (total - stored[j]) * term(-centres[j]) : each));
}

/** Σ (x − centre) for each column, or Σ (x − centre)². */
function deviationSums(
  x: Matrix,
  centres: Float64Array,
  isSquared: boolean,
  weights?: Float64Array,
): Float64Array {
  if (weights) return weightedDeviationSums(x, centres, isSquared, weights);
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
  const sums = new Float64Array(columns);
  overTiles(isSquared ? 'sumSquaredDeviations' : 'sumDeviations', x, { ofColumns: centres, sums });
  return sums;
}

/** Summed as offsets from the first row, so a constant column centres to exactly zero and a large offset costs no digits. */
export function columnMeans(x: Matrix, weights?: Float64Array): Float64Array {
  const first = Float64Array.from(x.getRow(0));
  const total = totalWeight(x.rows, weights);
  return deviationSums(x, first, false, weights).map((sum, j) => first[j] + sum / total);
}

/** The diagonal of the scatter matrix. */
export function squaredDeviations(x: Matrix, means: Float64Array, weights?: Float64Array): Float64Array {
  return deviationSums(x, means, true, weights);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The sum of the columns' variances. */
export function totalVariance(x: Matrix, weights?: Float64Array): number {
  return sum(squaredDeviations(x, columnMeans(x, weights), weights)) / totalWeight(x.rows, weights);
}

/** Calls `visit` with each column's values in ascending order, a sparse column's zeros included. It must not keep them. */
export function forEachSortedColumn(x: Matrix, visit: (values: Float64Array, column: number) => void): void {
  const byColumn = x instanceof SparseMatrix ? transposeSparse(x) : transpose(x);
  const padded = new Float64Array(x.rows);
  for (let column = 0; column < x.columns; column++) {
    const stored = storedRow(byColumn, column).sort();
    if (stored.length === x.rows) {
      visit(stored, column);
      continue;
    }
    const negatives = countBelow(stored, 0);
    const firstPositive = x.rows - (stored.length - negatives);
    padded.set(stored.subarray(0, negatives));
    padded.set(stored.subarray(negatives), firstPositive);
    visit(padded, column);
    padded.fill(0, 0, negatives).fill(0, firstPositive);
  }
}

/** How many of some ascending values are below `value`, or at most `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number, orEqual = false): number {
  if (sorted.length === 0) return 0;
  let low = 0;
  // Sums, since a branch on each comparison would be mispredicted half the time.
  for (let size = sorted.length; size > 1;) {
    const half = size >> 1;
    low += half * Number(orEqual ? sorted[low + half] <= value : sorted[low + half] < value);
    size -= half;
  }
  return low + Number(orEqual ? sorted[low] <= value : sorted[low] < value);
}

/** The inverse document frequency of a term that `count` of `rows` rows have, smoothed as in scikit-learn. */
export const inverseFrequency = (count: number, rows: number): number =>
  Math.log((1 + rows) / (1 + count)) + 1;

/** False for a column that is constant, or that differs from its mean only in the last bits. */
export function columnVaries(deviation: number, mean: number): boolean {
  return deviation > 4 * Number.EPSILON * Math.abs(mean);
}
