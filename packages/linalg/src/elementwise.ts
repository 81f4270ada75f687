// Entry-by-entry arithmetic. Only `blendInto` changes an argument.
import { DenseMatrix } from './dense-matrix.ts';

/** tr(AᵀB). */
export function dot({ data: a }: DenseMatrix, { data: b }: DenseMatrix): number {
  return innerProduct(a, b);
}

/** Four sums, so that each addition need not wait for the last. */
export function innerProduct(a: Float64Array, b: Float64Array): number {
  let s0 = 0,
    s1 = 0,
    s2 = 0,
    s3 = 0,
    i = 0;
  for (; i + 3 < a.length; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < a.length; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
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

/** Overwrites a temporary A with own × A + factor × B. In iterations, allocating costs more than the arithmetic. */
export function blendInto(
  a: DenseMatrix,
  own: number,
  factor: number,
  { data: other }: DenseMatrix,
): DenseMatrix {
  const { data } = a;
  for (let i = 0; i < data.length; i++) data[i] = own * data[i] + factor * other[i];
  return a;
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
