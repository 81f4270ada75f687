// Checks the matrices that a user hands to a solver.
import { readMatrix, show } from '@ortholearn/core';
import {
  type DenseMatrix,
  OrtholearnError,
  magnitudeOf,
  scaleColumns,
  scaleRows,
  symmetricEigen,
  symmetricPart,
  toDense,
} from '@ortholearn/linalg';
import type { AbstractMatrix } from 'ml-matrix';

/** A list of rows, or an ml-matrix. */
export type SolverMatrix = readonly (readonly number[])[] | AbstractMatrix;

/** The relative error that is put down to rounding. It allows for products that were taken in float32. */
const ROUNDING = 1e-6;

/** `reason` says where the size comes from. Without `columns`, any number of them will do. */
export function readSized(
  input: unknown,
  name: string,
  { rows, columns, reason }: { rows: number; columns?: number | undefined; reason: string },
): DenseMatrix {
  const matrix = toDense(readMatrix(input, name));
  if (matrix.rows === rows && matrix.columns === (columns ?? matrix.columns)) return matrix;
  const size = columns === undefined ? `have ${rows} rows` : `be ${rows} × ${columns}`;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${name} must ${size}, ${reason}, but is ${matrix.rows} × ${matrix.columns}.`,
  );
}

/** The first place where `a` differs from the transpose of `b`, by more than rounding at that place's scale. */
export function firstAsymmetry(
  a: DenseMatrix,
  b: DenseMatrix,
  scaleAt: (row: number, column: number) => number,
): [row: number, column: number] | undefined {
  for (let i = 0; i < a.rows; i++)
    for (let j = 0; j < a.columns; j++)
      if (Math.abs(a.get(i, j) - b.get(j, i)) > ROUNDING * scaleAt(i, j)) return [i, j];
  return undefined;
}

/** A copy of a symmetric matrix with no negative eigenvalue. It is judged with its columns at one scale. */
export function readScatter(input: unknown, name: string): DenseMatrix {
  const matrix = toDense(readMatrix(input, name));
  const { rows, columns } = matrix;
  if (rows !== columns) {
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${name} must be a square scatter matrix, the centred data's transpose times itself, but is ${rows} × ${columns}.`,
    );
  }
  const largest = magnitudeOf(matrix);
  const spreads = matrix.diag().map((value) => Math.sqrt(value > 0 ? value : largest));
  const place = firstAsymmetry(matrix, matrix, (i, j) => spreads[i] * spreads[j]);
  if (place) {
    const [i, j] = place;
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${name} must be symmetric, but has ${show(matrix.get(i, j))} at row ${i}, column ${j} and ${show(matrix.get(j, i))} at row ${j}, column ${i}.`,
    );
  }
  const scatter = symmetricPart(matrix);
  const scales = spreads.map((spread) => 1 / spread);
  const [least] = symmetricEigen(scaleColumns(scaleRows(scatter, scales), scales), 1).values;
  if (least >= -ROUNDING * rows) return scatter;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${name} must be positive semidefinite, as a scatter matrix is, but has a negative eigenvalue.`,
  );
}
