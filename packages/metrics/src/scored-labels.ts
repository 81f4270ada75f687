// Lines Y up with a matrix of scores, whichever form Y has.
import {
  type Label,
  type MatrixInput,
  type Option,
  type TargetInput,
  classesOf,
  classesOfScores,
  isList,
  listOf,
  oneHot,
  readMatrix,
  readTargetAsSpelt,
  requireLabelSets,
  show,
  tagsOf,
  withOneSpelling,
} from '@ortholearn/core';
import {
  DenseMatrix,
  OrtholearnError,
  type SparseMatrix,
  concatColumns,
  isMatrix,
  takeColumns,
  toDense,
} from '@ortholearn/linalg';
import { checkAlike } from './agreement.ts';
import { UNKNOWN_SCORE, alignScoredTags } from './tags.ts';

/** A matrix with a column for each label or class, or one score for each row, that of the second of two classes. */
export type ScoresInput = MatrixInput | ArrayLike<number>;

export interface ScoreColumnOptions {
  /** The classes or tags that the scores' columns stand for. A model's own `predictProba` needs none. */
  classes: readonly (Label | boolean)[] | undefined;
}

export const anyLabel = {
  expected: 'a string, a number or a boolean',
  accepts: (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value),
};

export const CLASSES_OPTION: Option<ScoreColumnOptions['classes']> = {
  expected: 'a list of different strings, numbers or booleans',
  accepts: (value) =>
    listOf(anyLabel).accepts(value) && new Set(value as unknown[]).size === (value as unknown[]).length,
};

export interface ScoredLabels {
  truth: SparseMatrix;
  scores: DenseMatrix;
  /** Whether each row has exactly one of several classes. */
  isClasses: boolean;
}

function readScores(scores: ScoresInput): DenseMatrix {
  const isColumn = isList(scores) && typeof scores[0] === 'number';
  return toDense(
    readMatrix(isColumn ? Array.from(scores as ArrayLike<number>, (score) => [score]) : scores, 'scores'),
  );
}

/** A list of 0s and 1s, or of booleans, has both classes even where one does not occur. */
function impliedClasses(labels: readonly Label[]): Label[] {
  const classes = classesOf(labels);
  if (typeof classes[0] === 'boolean') return [false, true] as never;
  return classes.every((label) => label === 0 || label === 1) ? [0, 1] : classes;
}

function alignClasses(
  metric: string,
  labels: readonly Label[],
  scores: DenseMatrix,
  given: readonly Label[] | undefined,
): ScoredLabels {
  const known = given ?? impliedClasses(labels);
  if (known.some((label) => typeof label !== typeof labels[0])) {
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${metric}: the classes ${show(known)} are not of the type of Y's, such as ${show(labels[0])}.`,
    );
  }
  const classes = [...new Set([...known, ...labels])];
  const truth = oneHot(labels, classes);
  if (scores.columns === 1 && known.length === 2 && classes.length === 2)
    return { truth: takeColumns(truth, [1]), scores, isClasses: false };
  if (scores.columns !== known.length) {
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${metric} cannot match ${scores.columns} columns of scores to the classes ${show(known)}. Give it { classes: model.classes }.`,
    );
  }
  const unknown = new DenseMatrix(scores.rows, classes.length - known.length);
  unknown.data.fill(UNKNOWN_SCORE);
  return { truth, scores: concatColumns([scores, unknown]), isClasses: true };
}

export function scoredLabels(
  metric: string,
  Y: TargetInput,
  given: ScoresInput,
  classes: ScoreColumnOptions['classes'],
): ScoredLabels {
  const [asSpelt, matrix] = [readTargetAsSpelt(Y), readScores(given)];
  const known = (classes as Label[] | undefined) ?? (isMatrix(asSpelt) ? tagsOf : classesOfScores)(given);
  const target = withOneSpelling(asSpelt, known);
  let result: ScoredLabels;
  if (isMatrix(target)) {
    const [labels, scores] = alignScoredTags(metric, target, matrix, known as string[] | undefined);
    result = { truth: requireLabelSets(metric, labels), scores: toDense(scores), isClasses: false };
  } else result = alignClasses(metric, target, matrix, known);
  checkAlike(metric, result.truth, result.scores, 'scores');
  return result;
}
