// Entry-by-entry arithmetic. Nothing here changes its arguments.
import { DenseMatrix } from './dense-matrix.ts';

/** tr(AᵀB). */
export function dot({ data: a }: DenseMatrix, { data: b }: DenseMatrix): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function frobeniusNorm(a: DenseMatrix): number {
  return Math.sqrt(dot(a, a));
}

export function trace({ rows, columns, data }: DenseMatrix): number {
  let sum = 0;
  for (let i = 0; i < Math.min(rows, columns); i++) sum += data[i * columns + i];
  return sum;
}

export function scale({ rows, columns, data }: DenseMatrix, factor: number): DenseMatrix {
  const result = new Float64Array(data.length);
  for (let i = 0; i < data.length; i++) result[i] = factor * data[i];
  return new DenseMatrix(rows, columns, result);
}

/** A + factor × B. */
export function addScaled({ rows, columns, data }: DenseMatrix, factor: number, b: DenseMatrix): DenseMatrix {
  const result = new Float64Array(data.length);
  const other = b.data;
  for (let i = 0; i < data.length; i++) result[i] = data[i] + factor * other[i];
  return new DenseMatrix(rows, columns, result);
}

/** diag(factors) × A. */
export function scaleRows({ rows, columns, data }: DenseMatrix, factors: ArrayLike<number>): DenseMatrix {
  const result = new Float64Array(data.length);
  for (let row = 0, at = 0; row < rows; row++) {
    const factor = factors[row];
    for (let column = 0; column < columns; column++, at++) result[at] = factor * data[at];
  }
  return new DenseMatrix(rows, columns, result);
}

/** A × diag(factors). */
export function scaleColumns({ rows, columns, data }: DenseMatrix, factors: ArrayLike<number>): DenseMatrix {
  const result = new Float64Array(data.length);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, at++) result[at] = factors[column] * data[at];
  }
  return new DenseMatrix(rows, columns, result);
}

/** (A + Aᵀ) / 2. */
export function symmetricPart({ rows: n, data }: DenseMatrix): DenseMatrix {
  const result = new Float64Array(data.length);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++)
      result[i * n + j] = result[j * n + i] = (data[i * n + j] + data[j * n + i]) / 2;
  }
  return new DenseMatrix(n, n, result);
}
