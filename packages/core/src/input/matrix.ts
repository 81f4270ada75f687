import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  isMatrix,
  isTensor,
  storedValues,
} from '@ortholearn/linalg';
import type { Tensor } from '@tensorflow/tfjs-core';
import { AbstractMatrix } from 'ml-matrix';
import { show } from '../platform.ts';
import { shared } from '../shared-work.ts';

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** An ml-matrix of any copy of that package, or a tensor. */
export function isMatrixObject(value: unknown): value is AbstractMatrix | Tensor {
  return AbstractMatrix.isMatrix(value) || isTensor(value);
}

/** The width of a matrix that has exactly one row, as an embedding model gives for one sample. */
export function widthOfLoneRow(value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length === 1 && isList(value[0]) ? value[0].length : undefined;
  if (isTensor(value)) return value.rank === 2 && value.shape[0] === 1 ? value.shape[1] : undefined;
  return AbstractMatrix.isMatrix(value) && value.rows === 1 ? value.columns : undefined;
}

/** Checks any form of matrix and gives it as ours, which is not copied. `name` is how messages call it. */
export function readMatrix(input: unknown, name: string, acceptsMissing = false): Matrix {
  const matrix = convert(input, name);
  if (matrix.rows === 0 || matrix.columns === 0) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${name} must have rows and columns, but is ${matrix.rows} × ${matrix.columns}.`,
    );
  }
  shared(['finite', matrix, acceptsMissing], () => checkFinite(matrix, name, acceptsMissing));
  return matrix;
}

function convert(input: unknown, name: string): Matrix {
  if (isMatrix(input)) return input;
  if (isTensor(input)) {
    if (input.rank !== 2) {
      throw new OrtholearnError(
        'INVALID_INPUT',
        `${name} must be a 2-D tensor, but has shape [${input.shape.join(', ')}].`,
      );
    }
    return new DenseMatrix(
      input.shape[0],
      input.shape[1] ?? 0,
      new Float64Array(tensorValues(input, name) as Float32Array),
    );
  }
  if (AbstractMatrix.isMatrix(input)) return convertRows(input.to2DArray(), name);
  if (Array.isArray(input)) {
    const unwrap = (row: unknown): unknown =>
      widthOfLoneRow(row) === undefined ? row : Array.isArray(row) ? row[0] : convert(row, name).getRow(0);
    return convertRows(widthOfLoneRow(input[0]) === undefined ? input : input.map(unwrap), name);
  }
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${name} must be a matrix (a list of rows, an ml-matrix or a 2-D tensor), but got ${show(input)}.`,
  );
}

export function tensorValues(tensor: Tensor, name: string): ArrayLike<unknown> {
  if (tensor.isDisposed)
    throw new OrtholearnError('INVALID_INPUT', `${name} is a tensor that has been disposed.`);
  if (tensor.dtype === 'complex64' || (tensor.dtype === 'string' && tensor.rank > 1)) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${name} must hold real numbers, but is a ${tensor.dtype} tensor.`,
    );
  }
  return tensor.dataSync();
}

function convertRows(rows: readonly unknown[], name: string): DenseMatrix {
  const width = isList(rows[0]) ? rows[0].length : 0;
  const matrix = new DenseMatrix(rows.length, width);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row)) {
      throw new OrtholearnError(
        'INVALID_INPUT',
        `${name} must be a list of rows, but row ${i} is ${show(row)}. ${typeof row === 'number' ? 'Write a single sample as [[…]].' : 'Each must be a list of numbers; encodeRecords makes those from records.'}`,
      );
    }
    if (row.length !== width) {
      throw new OrtholearnError(
        'SHAPE_MISMATCH',
        `${name} is ragged: row ${i} has ${row.length} values, but row 0 has ${width}.`,
      );
    }
    for (let j = 0; j < width; j++) {
      const value = row[j];
      if (typeof value !== 'number') {
        throw new OrtholearnError(
          'INVALID_INPUT',
          `${name} must hold numbers, but has ${show(value)} at row ${i}, column ${j}.${value === null || value === undefined ? ' Write a missing value as NaN.' : ''}`,
        );
      }
      matrix.data[i * width + j] = value;
    }
  }
  return matrix;
}

/** "row 3, column 1" for a position in `storedValues(matrix)`. */
export function placeOf(matrix: Matrix, position: number): string {
  return matrix instanceof SparseMatrix
    ? `row ${matrix.rowStarts.findLastIndex((start) => start <= position)}, column ${matrix.columnIndices[position]}`
    : `row ${Math.floor(position / matrix.columns)}, column ${position % matrix.columns}`;
}

function checkFinite(matrix: Matrix, name: string, acceptsMissing: boolean): void {
  const values = storedValues(matrix);
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i]) || (acceptsMissing && Number.isNaN(values[i]))) continue;
    const hint =
      Number.isNaN(values[i]) && name.startsWith('X')
        ? ' A SimpleImputer as the first step fills missing values.'
        : '';
    throw new OrtholearnError(
      'NOT_FINITE',
      `${name} must hold finite numbers, but has ${values[i]} at ${placeOf(matrix, i)}.${hint}`,
    );
  }
}
