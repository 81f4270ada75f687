// A model's answers on some rows beside the truth, in one form for classes, tags and 0/1 matrices.
import {
  type Target,
  classesOf,
  labelSetsOf,
  requireLabelSets,
  tagsOf,
  withOneSpelling,
} from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  type SparseMatrix,
  isMatrix,
  storedColumns,
} from '@ortholearn/linalg';
import type { Answers } from '@ortholearn/model-selection';
import { namesFor } from '../checks.ts';

export interface Predictions {
  /** The labels or classes: the model's own, and then any that only the truth has. */
  readonly names: readonly string[];
  readonly isClasses: boolean;
  /** These have a column for each name. */
  readonly truth: SparseMatrix;
  readonly predicted: SparseMatrix;
  /** Absent if the model gives none. */
  readonly probabilities: DenseMatrix | undefined;
}

export const labelsOfRow = (labels: SparseMatrix, row: number): number[] =>
  Array.from(storedColumns(labels, row));

/** Each row's columns among `names`, to which it adds the names that are new. */
function columnsOf(owner: string, target: Target, names: string[]): number[][] {
  const places = new Map(names.map((name, place) => [name, place]));
  const placeOf = (name: string): number => {
    if (!places.has(name)) places.set(name, names.push(name) - 1);
    return places.get(name) as number;
  };
  if (!isMatrix(target)) return target.map((label) => [placeOf(String(label))]);
  const [labels, tags] = [requireLabelSets(owner, target), tagsOf(target)];
  if (!tags && labels.columns !== names.length)
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${owner}: the model has ${names.length} labels, but Y has ${labels.columns}.`,
    );
  return Array.from({ length: labels.rows }, (_, row) =>
    labelsOfRow(labels, row).map((column) => (tags ? placeOf(tags[column]) : column)),
  );
}

/** A label that the model never met has probability 0. Scores outside 0 to 1 are no probabilities. */
function probabilitiesOf(scores: Matrix | undefined, known: number, all: number): DenseMatrix | undefined {
  if (!scores || scores.columns !== known || scores.min() < 0 || scores.max() > 1) return undefined;
  const padded = new DenseMatrix(scores.rows, all);
  for (let row = 0; row < scores.rows; row++) padded.data.set(scores.getRow(row), row * all);
  return padded;
}

export function predictionsOf(
  owner: string,
  { classes, predicted: answers, probabilities: scores }: Answers,
  Y: Target,
  labelNames: readonly string[] | undefined,
): Predictions {
  if (isMatrix(answers) !== isMatrix(Y)) {
    const [given, other] = isMatrix(Y) ? ['labels', 'classes'] : ['classes', 'labels'];
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${owner}: Y holds ${given}, but the model predicts ${other}.`,
    );
  }
  const known = classes ?? (isMatrix(answers) ? tagsOf(answers) : classesOf(answers));
  if (!known && tagsOf(Y) && !labelNames)
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${owner}: Y holds tags, but the model was fitted on a 0/1 matrix. Name its columns with labelNames.`,
    );
  const names = known?.map(String) ?? [
    ...namesFor(owner, 'label', (answers as DenseMatrix).columns, labelNames),
  ];
  const width = names.length;
  const given = columnsOf(owner, answers, names);
  const truth = columnsOf(owner, withOneSpelling(Y, names), names);
  return {
    names,
    isClasses: !isMatrix(Y),
    truth: labelSetsOf(truth, names.length),
    predicted: labelSetsOf(given, names.length),
    probabilities: probabilitiesOf(scores, width, names.length),
  };
}
