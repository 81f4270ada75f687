// Y as estimators see it: a matrix, or a list of class labels.
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  copyMatrix,
  isMatrix,
  isTensor,
  mapStored,
  storedValues,
  takeRows,
  toDense,
  toNonZeros,
  toSparse,
} from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { shared } from '../runtime/shared-work.ts';
import { isList } from '../values.ts';
import { isFlatTensor, rowOfTensor } from './flat-tensor.ts';
import { isMatrixObject, placeOf, readMatrix, tensorValues } from './matrix.ts';
import { respellings } from './spellings.ts';
import { decodeTags, encodeTags, isTagLists, readTagLists, tagsOf, vocabularyOf, withTags } from './tags.ts';
import type { Label, Target } from './types.ts';

/**
 * Tag lists are encoded by `knownTags`, or else by their own. Booleans stay as they are, as two classes. The
 * spellings of one name become one.
 */
export function readTarget(input: unknown, name = 'Y', knownTags?: readonly string[]): Target {
  const given = readTargetAsSpelt(input, name);
  if (isMatrix(given) && !isTagLists(input)) return given;
  const target = withOneSpelling(given, knownTags);
  return knownTags && isMatrix(target)
    ? encodeTags(writeTarget(target) as string[][], knownTags, name)
    : target;
}

/** Every row's class, or the tags that the columns stand for. A bare matrix has no names. */
export const namesIn = (target: Target): readonly Label[] | undefined =>
  isMatrix(target) ? tagsOf(target) : target;

/** The target with one spelling for each name, that of `known` if it has one. With no change, it is the same object. */
export function withOneSpelling(target: Target, known?: readonly Label[]): Target {
  const changes = respellings(namesIn(target) ?? [], known);
  if (changes.size === 0) return target;
  if (!isMatrix(target)) return target.map((label) => changes.get(label) ?? label);
  const respell = (tags: readonly string[]): string[] => tags.map((tag) => changes.get(tag) ?? tag);
  const tags = tagsOf(target) ?? [];
  return encodeTags(decodeTags(target, tags).map(respell), vocabularyOf([respell(tags)]));
}

/** For what a model predicted, and what is matched to a model's names: an older one may have two spellings of one. */
export function readTargetAsSpelt(input: unknown, name = 'Y'): Target {
  if (isTagLists(input)) return readTagLists(input, name);
  if (isTensor(input) && input.rank === 1) return readLabels(tensorValues(input, name), name);
  if (isFlatTensor(input) && input.dims.length === 1) return readLabels(rowOfTensor(input, name), name);
  if (isList(input) && !isList(input[0]) && !isMatrixObject(input[0])) return readLabels(input, name);
  return withTags(readMatrix(input, name), tagsOf(input));
}

/** Reads Y, if there is one, and checks that it has X's rows. */
export function readTargetFor(
  rows: number,
  input: unknown,
  knownTags?: readonly string[],
): Target | undefined {
  if (input === undefined) return undefined;
  const target = readTarget(input, 'Y', knownTags);
  if (isMatrix(target) && target.columns === 0)
    throw new OrtholearnError('INVALID_INPUT', 'Y must have labels, but every row is empty.');
  if (targetRows(target) === rows) return target;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `X and Y must have the same rows, but X has ${rows} and Y has ${targetRows(target)}.`,
  );
}

function readLabels(labels: ArrayLike<unknown>, name: string): readonly Label[] {
  if (labels.length === 0)
    throw new OrtholearnError('INVALID_INPUT', `${name} must have rows, but is empty.`);
  const type = typeof labels[0];
  for (let row = 0; row < labels.length; row++) {
    if (type === 'string' || type === 'boolean' ? typeof labels[row] === type : Number.isFinite(labels[row]))
      continue;
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${name}'s values must be all strings, all booleans or all finite numbers, but row ${row} has ${show(labels[row])}.`,
    );
  }
  return (Array.isArray(labels) ? labels : Array.from(labels)) as Label[];
}

export function targetRows(target: Target): number {
  return isMatrix(target) ? target.rows : target.length;
}

export function takeTargetRows(target: Target, rows: readonly number[]): Target {
  return isMatrix(target) ? withTags(takeRows(target, rows), tagsOf(target)) : rows.map((row) => target[row]);
}

export function copyTarget(target: Target): Target {
  return isMatrix(target) ? withTags(copyMatrix(target), tagsOf(target)) : [...target];
}

/** A target in the form in which it was given: tag lists if it came from those. */
export function writeTarget(target: Target, tags = tagsOf(target)): Target | string[][] {
  return tags && isMatrix(target) && target.columns === tags.length ? decodeTags(target, tags) : target;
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
    `${owner} needs a list with one class label for each row, but Y is ${tagsOf(labels) ? 'a list of tag lists' : `a ${labels.rows} × ${labels.columns} matrix`}.`,
  );
}

/** Numbers as a matrix, in which a list is one column. */
export function requireQuantities(owner: string, target: Target | undefined, name = 'Y'): Matrix {
  const given = requireTarget(owner, target);
  if (isMatrix(given) ? tagsOf(given) : typeof given[0] !== 'number') {
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${owner} needs a list or a matrix of numbers, but ${name} is a list of ${isMatrix(given) ? 'tag lists' : `${typeof given[0]}s`}.`,
    );
  }
  if (isMatrix(given)) return given;
  return shared(
    ['column', given],
    () => new DenseMatrix(given.length, 1, Float64Array.from(given as number[])),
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
    return toNonZeros(sparse);
  });
}

const classesByScores = new WeakMap<object, readonly Label[]>();

/** The classes that the columns of a model's own `predictProba` stand for. */
export const classesOfScores = (scores: unknown): readonly Label[] | undefined =>
  classesByScores.get(scores as object);

export function withClasses<T extends object>(scores: T, classes: unknown): T {
  if (Array.isArray(classes)) classesByScores.set(scores, classes as Label[]);
  return scores;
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

export function oneHot(labels: readonly Label[], classes: readonly Label[]): SparseMatrix {
  return new SparseMatrix(labels.length, classes.length, {
    rowStarts: Int32Array.from({ length: labels.length + 1 }, (_, row) => row),
    columnIndices: classIndices(labels, classes),
    nonZeros: new Float64Array(labels.length).fill(1),
  });
}

/** The class that scores highest in each row or, with no classes, the labels that score 0.5 or more. */
export function likeliestLabels(scores: Matrix, classes: readonly Label[] | undefined): Target {
  if (!classes) return mapStored(toDense(scores), (score) => Number(score >= 0.5));
  return Array.from({ length: scores.rows }, (_, row) => classes[scores.maxRowIndex(row)[1]]);
}
