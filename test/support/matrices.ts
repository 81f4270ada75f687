// Plain loops to check the kernels against.
import { DenseMatrix, Random } from '@ortholearn/linalg';
import { expect } from 'vitest';

export const rowsOf = (matrix) =>
  Array.isArray(matrix) ? matrix : (matrix.to2DArray?.() ?? matrix.arraySync());

export const randomMatrix = (rows, columns, seed = 0) => new Random(seed).normalMatrix(rows, columns);

export function matrixFrom(rows, columns, entry) {
  return new DenseMatrix(
    rows,
    columns,
    Float64Array.from({ length: rows * columns }, (_, at) => entry(Math.floor(at / columns), at % columns)),
  );
}

export function product(a, b) {
  return matrixFrom(a.rows, b.columns, (i, j) => {
    let sum = 0;
    for (let p = 0; p < a.columns; p++) sum += a.get(i, p) * b.get(p, j);
    return sum;
  });
}

export const transposed = (a) => matrixFrom(a.columns, a.rows, (i, j) => a.get(j, i));
export const cross = (a, b) => product(transposed(a), b);

export function centred(a) {
  const means = a.mean('column');
  return matrixFrom(a.rows, a.columns, (i, j) => a.get(i, j) - means[j]);
}

const flat = (values) =>
  ArrayBuffer.isView(values) ? Array.from(values as Float64Array) : rowsOf(values).flat();
export const largest = (values) => flat(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Matrices, tensors or lists agree in size, and entry by entry within `tolerance`. NaN fails. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  const [a, b] = [flat(actual), flat(expected)];
  expect(a.length).toBe(b.length);
  expect(largest(a.map((value, i) => value - b[i]))).toBeLessThanOrEqual(tolerance);
}

export function expectOrthonormal(matrix, tolerance = 1e-12) {
  expectClose(
    cross(matrix, matrix),
    matrixFrom(matrix.columns, matrix.columns, (i, j) => Number(i === j)),
    tolerance,
  );
}

export function expectRising(history, slack = 1e-12) {
  expect(history.length).toBeGreaterThan(0);
  history.slice(1).forEach((value, i) => expect(value).toBeGreaterThanOrEqual(history[i] - slack));
}

/** The matcher for one of our errors: `expect(…).toThrow(errorWith('NOT_FINITE', /row 2/))`. */
export const errorWith = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });
