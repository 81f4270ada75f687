// A few of a tridiagonal matrix's smallest eigenpairs, in O(n) each: the values by bisection, and the vectors
// by inverse iteration. The matrix has a norm of about 1, with the diagonal d and the off-diagonal e.
import type { DenseMatrix } from '../dense-matrix.ts';
import { Random } from '../random.ts';
import { storedRow } from '../reshape.ts';
import { blend, innerProduct, largestMagnitude } from './tiles.ts';
import type { RowEigen } from './tridiagonal-qr.ts';

const LEAST_PIVOT = 1e-290;
const INVERSE_STEPS = 2;
/** In units of rounding. A vector with a larger residual has not been parted from its cluster. */
const MOST_RESIDUAL = 32;

/** Sturm's count: the eigenvalues below x are as many as the negative pivots of T − x I. */
function countBelow(d: Float64Array, squares: Float64Array, x: number): number {
  let count = 0;
  for (let i = 0, pivot = 1; i < d.length; i++) {
    pivot = d[i] - x - squares[i] / pivot;
    if (Math.abs(pivot) < LEAST_PIVOT) pivot = -LEAST_PIVOT;
    count += Number(pivot < 0);
  }
  return count;
}

/** Each count narrows the bounds of the later values too. */
function smallestValues(d: Float64Array, e: Float64Array, count: number, norm: number): Float64Array {
  const squares = new Float64Array(d.length);
  for (let i = 0; i < e.length; i++) squares[i + 1] = e[i] * e[i];
  const lows = new Float64Array(count).fill(-norm);
  const highs = new Float64Array(count).fill(norm);
  for (let j = 0; j < count; j++) {
    while (highs[j] - lows[j] > Number.EPSILON * norm) {
      const middle = (lows[j] + highs[j]) / 2;
      const below = countBelow(d, squares, middle);
      for (let later = j; later < count; later++) {
        if (later < below) highs[later] = Math.min(highs[later], middle);
        else lows[later] = Math.max(lows[later], middle);
      }
    }
  }
  blend(lows, 0.5, lows, 0.5, highs);
  return lows;
}

/** Overwrites x with (T − shift I)⁻¹ x, by elimination with row exchanges. No pivot is smaller than `floor`. */
function solveShifted(
  d: Float64Array,
  e: Float64Array,
  shift: number,
  floor: number,
  x: Float64Array,
  upper: Float64Array,
): void {
  const n = d.length;
  // The row under elimination has two entries, and each finished row three.
  let first = d[0] - shift;
  let second = e[0];
  for (let i = 0; i < n - 1; i++) {
    const diagonal = d[i + 1] - shift;
    const next = i + 2 < n ? e[i + 1] : 0;
    const isExchanged = Math.abs(e[i]) > Math.abs(first);
    const pivot = isExchanged ? e[i] : first;
    const factor = pivot === 0 ? 0 : (isExchanged ? first : e[i]) / pivot;
    const right = isExchanged ? x[i + 1] : x[i];
    x[i + 1] = (isExchanged ? x[i] : x[i + 1]) - factor * right;
    x[i] = right;
    upper[3 * i] = pivot;
    upper[3 * i + 1] = isExchanged ? diagonal : second;
    upper[3 * i + 2] = isExchanged ? next : 0;
    first = isExchanged ? second - factor * diagonal : diagonal - factor * second;
    second = isExchanged ? -factor * next : next;
  }
  upper[3 * n - 3] = first;
  for (let i = n - 1; i >= 0; i--) {
    if (i + 1 < n) x[i] -= upper[3 * i + 1] * x[i + 1];
    if (i + 2 < n) x[i] -= upper[3 * i + 2] * x[i + 2];
    x[i] /= Math.abs(upper[3 * i]) < floor ? floor : upper[3 * i];
  }
}

function residualOf(d: Float64Array, e: Float64Array, value: number, x: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < d.length; i++) {
    const entry =
      (d[i] - value) * x[i] + (i > 0 ? e[i - 1] * x[i - 1] : 0) + (i < e.length ? e[i] * x[i + 1] : 0);
    squares += entry * entry;
  }
  return Math.sqrt(squares);
}

/** Takes the earlier rows out of row j, and brings it to length 1. */
function orthonormaliseRow(rows: DenseMatrix, j: number): void {
  const x = storedRow(rows, j);
  for (let i = 0; i < j; i++) blend(x, 1, x, -innerProduct(storedRow(rows, i), x), storedRow(rows, i));
  blend(x, 1 / Math.sqrt(innerProduct(x, x)), x, 0, x);
}

/** Undefined where a vector does not come out exact to rounding, as among many nearly equal values. */
export function smallestTridiagonalEigen(
  d: Float64Array,
  e: Float64Array,
  count: number,
): RowEigen | undefined {
  const norm = largestMagnitude(d) + 2 * largestMagnitude(e);
  if (norm === 0) return undefined;
  const rounding = Number.EPSILON * norm;
  const values = smallestValues(d, e, count, norm);
  const rows = new Random(0).normalMatrix(count, d.length);
  const upper = new Float64Array(3 * d.length);
  for (let j = 0; j < count; j++) {
    const x = storedRow(rows, j);
    for (let step = 0; step < INVERSE_STEPS; step++) {
      solveShifted(d, e, values[j], rounding, x, upper);
      orthonormaliseRow(rows, j);
    }
    // Within a cluster, the last pass may have cancelled most of the vector, and left rounding along the others.
    orthonormaliseRow(rows, j);
    if (!(residualOf(d, e, values[j], x) <= MOST_RESIDUAL * rounding)) return undefined;
  }
  return { values, rows };
}
