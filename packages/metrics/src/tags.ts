// Tag lists come with their own vocabularies, which must be made one before they can be compared.
import { type Target, decodeTags, encodeTags, tagsOf, vocabularyOf } from '@ortholearn/core';
import { DenseMatrix, type Matrix, OrtholearnError, concatColumns, toDense } from '@ortholearn/linalg';

/** The score of a class or tag that the model never met, and so could not have given. */
export const UNKNOWN_SCORE = -Number.MAX_VALUE;

/** Both sides over Y's tags and any others that were predicted. A side without tags is left as it is. */
export function alignPredictedTags(truth: Target, predicted: Target): [Target, Target] {
  const [truthTags, predictedTags] = [tagsOf(truth), tagsOf(predicted)];
  if (!truthTags || !predictedTags || truthTags === predictedTags) return [truth, predicted];
  const lists = [decodeTags(truth as Matrix, truthTags), decodeTags(predicted as Matrix, predictedTags)];
  const tags = vocabularyOf([truthTags].concat(lists[1]));
  return [encodeTags(lists[0], tags), encodeTags(lists[1], tags)];
}

/**
 * Y over the tags that the scores' columns stand for. A tag of Y's that the model never met gets a column
 * that ranks last, since the model could not have given it.
 */
export function alignScoredTags(
  metric: string,
  truth: Matrix,
  scores: Matrix,
  scoredTags: readonly string[] | undefined,
): [Matrix, Matrix] {
  const truthTags = tagsOf(truth);
  if (!truthTags || truthTags === scoredTags) return [truth, scores];
  if ((scoredTags ?? truthTags).length !== scores.columns) {
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${metric} cannot tell which tags the ${scores.columns} columns of scores stand for, among ${(scoredTags ?? truthTags).length}. Give it { classes: model.classes }.`,
    );
  }
  if (!scoredTags) return [truth, scores];
  const lists = decodeTags(truth, truthTags);
  const tags = [...new Set([...scoredTags, ...lists.flat()])];
  const last = new DenseMatrix(scores.rows, tags.length - scores.columns);
  last.data.fill(UNKNOWN_SCORE);
  return [encodeTags(lists, tags), concatColumns([toDense(scores), last])];
}
