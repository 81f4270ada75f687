// Y as estimators see it: a matrix, or a list of class labels.
import {
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  copyMatrix,
  isMatrix,
  isTensor,
  storedValues,
  takeRows,
  toSparse,
} from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { shared } from '../shared-work.ts';
import { isList, placeOf, readMatrix, tensorValues } from './matrix.ts';
import type { Label, Target } from './types.ts';

export function readTarget(input: unknown, name = 'Y'): Target {
  if (isTensor(input) && input.rank === 1) return readLabels(tensorValues(input, name), name);
  return isList(input) && !isList(input[0]) ? readLabels(input, name) : readMatrix(input, name);
}

/** Reads Y, if there is one, and checks that it has X's rows. */
export function readTargetFor(rows: number, input: unknown): Target | undefined {
  if (input === undefined) return undefined;
  const target = readTarget(input);
  if (targetRows(target) === rows) return target;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `X and Y must have the same rows, but X has ${rows} and Y has ${targetRows(target)}.`,
  );
}

function readLabels(labels: ArrayLike<unknown>, name: string): readonly Label[] {
  if (labels.length === 0)
    throw new OrtholearnError('INVALID_INPUT', `${name} must have rows, but is empty.`);
  const isText = typeof labels[0] === 'string';
  for (let row = 0; row < labels.length; row++) {
    if (isText ? typeof labels[row] === 'string' : Number.isFinite(labels[row])) continue;
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${name}'s class labels must be all strings or all finite numbers, but row ${row} has ${show(labels[row])}.`,
    );
  }
  return (Array.isArray(labels) ? labels : Array.from(labels)) as Label[];
}

export function targetRows(target: Target): number {
  return isMatrix(target) ? target.rows : target.length;
}

export function takeTargetRows(target: Target, rows: readonly number[]): Target {
  return isMatrix(target) ? takeRows(target, rows) : rows.map((row) => target[row]);
}

export function copyTarget(target: Target): Target {
  return isMatrix(target) ? copyMatrix(target) : [...target];
}

export function requireTarget(owner: string, target: Target | undefined): Target {
  if (target !== undefined) return target;
  throw new OrtholearnError('INVALID_INPUT', `${owner} needs a target Y, but got none.`);
}

export function requireClasses(owner: string, target: Target | undefined): readonly Label[] {
  const labels = requireTarget(owner, target);
  if (!isMatrix(labels)) return labels;
  throw new OrtholearnError(
    'INVALID_LABELS',
    `${owner} needs a list with one class label for each row, but Y is a ${labels.rows} × ${labels.columns} matrix.`,
  );
}

/** A 0/1 matrix as the list of each row's labels: it stores ones only. */
export function requireLabelSets(owner: string, target: Target | undefined, name = 'Y'): SparseMatrix {
  const matrix = requireTarget(owner, target);
  if (!isMatrix(matrix)) {
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${owner} needs a 0/1 matrix with a column for each label, but ${name} is a list of classes.`,
    );
  }
  return shared(['label sets', matrix], () => {
    const sparse = toSparse(matrix);
    const values = storedValues(sparse);
    const position = values.findIndex((value) => value !== 0 && value !== 1);
    if (position >= 0) {
      throw new OrtholearnError(
        'INVALID_LABELS',
        `${owner} needs labels that are 0 or 1, but ${name} has ${values[position]} at ${placeOf(sparse, position)}.`,
      );
    }
    return values.includes(0) ? toSparse(sparse.toDense()) : sparse;
  });
}

/** The distinct labels: numbers ascending, strings by code unit. */
export function classesOf(labels: readonly Label[]): Label[] {
  return [...new Set(labels)].sort((a, b) => (a < b ? -1 : 1));
}

/** The position of each row's label in `classes`. */
export function classIndices(labels: readonly Label[], classes: readonly Label[]): Int32Array {
  const positions = new Map(classes.map((label, i) => [label, i]));
  return Int32Array.from(labels, (label, row) => {
    const position = positions.get(label);
    if (position !== undefined) return position;
    throw new OrtholearnError(
      'INVALID_LABELS',
      `Y has ${show(label)} at row ${row}, which is not among the classes ${show(classes)}.`,
    );
  });
}

export function oneHot(labels: readonly Label[], classes: readonly Label[]): Matrix {
  return new SparseMatrix(labels.length, classes.length, {
    rowStarts: Int32Array.from({ length: labels.length + 1 }, (_, row) => row),
    columnIndices: classIndices(labels, classes),
    nonZeros: new Float64Array(labels.length).fill(1),
  });
}
