import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  isMatrix,
  isTensor,
  largestMagnitude,
  storedValues,
} from '@ortholearn/linalg';
import type { Tensor } from '@tensorflow/tfjs-core';
import { AbstractMatrix } from 'ml-matrix';
import { show } from '../platform.ts';
import { shared } from '../runtime/shared-work.ts';
import { isList } from '../values.ts';
import { isFlatTensor, isFlatVector, rowOfTensor, valuesOfShape } from './flat-tensor.ts';
import type { FlatTensor } from './types.ts';

/** An ml-matrix of any copy of that package, or a tensor of either kind. */
export function isMatrixObject(value: unknown): value is AbstractMatrix | Tensor | FlatTensor {
  return AbstractMatrix.isMatrix(value) || isTensor(value) || isFlatTensor(value);
}

/** The width of a matrix that has exactly one row, as an embedding model gives for one sample. */
export function widthOfLoneRow(value: unknown): number | undefined {
  if (Array.isArray(value)) {
    if (value.length !== 1) return undefined;
    const row: unknown = value[0];
    return isList(row) ? row.length : isFlatVector(row) ? (row as FlatTensor).dims[0] : undefined;
  }
  if (isTensor(value)) return value.rank === 2 && value.shape[0] === 1 ? value.shape[1] : undefined;
  if (isFlatTensor(value)) return value.dims.length === 2 && value.dims[0] === 1 ? value.dims[1] : undefined;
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
    const [rows, columns] = input.shape;
    return new DenseMatrix(rows, columns, new Float64Array(tensorValues(input, name) as Float32Array));
  }
  if (isFlatTensor(input)) return convertFlat(input, name);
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

function convertFlat(tensor: FlatTensor, name: string): DenseMatrix {
  const { dims } = tensor;
  const data = valuesOfShape(tensor, name, 'a 2-D tensor', dims.length === 2);
  const matrix = new DenseMatrix(dims[0], dims[1]);
  for (let at = 0; at < data.length; at++)
    matrix.data[at] = numberAt(data[at], name, Math.floor(at / dims[1]), at % dims[1]);
  return matrix;
}

function numberAt(value: unknown, name: string, row: number, column: number): number {
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint')
    return Number(value);
  if (value === null) return NaN;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${name} must hold numbers, but has ${show(value)} at row ${row}, column ${column}.${value === undefined ? ' Write a missing value as null or NaN.' : ''}`,
  );
}

function convertRows(rows: readonly unknown[], name: string): DenseMatrix {
  const rowAt = (i: number, row = rows[i]): unknown =>
    isFlatTensor(row) ? rowOfTensor(row, `${name}, at row ${i},`) : row;
  const first = rowAt(0);
  const width = isList(first) ? first.length : 0;
  const matrix = new DenseMatrix(rows.length, width);
  for (let i = 0; i < rows.length; i++) {
    const row = rowAt(i);
    if (!isList(row)) {
      throw new OrtholearnError(
        'INVALID_INPUT',
        `${name} must be a list of rows, but row ${i} is ${show(row)}. ${typeof row === 'number' ? 'Write a single sample as [[…]].' : 'Each must be a list of numbers; a RecordEncoder makes those from records.'}`,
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
      matrix.data[i * width + j] = typeof value === 'number' ? value : numberAt(value, name, i, j);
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
  if (Number.isFinite(largestMagnitude(values))) return;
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
