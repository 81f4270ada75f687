// Measures of predicted labels. Each takes 0/1 matrices, tag lists, or lists of class labels.
import { type OptionSpec, type TargetInput, checkOptions, oneOf } from '@ortholearn/core';
import { sum } from '@ortholearn/linalg';
import { type Counts, agreementOf } from './agreement.ts';

/** The share of row–label pairs that are wrong; for class labels, of rows. */
export function hammingLoss(Y: TargetInput, predicted: TargetInput): number {
  const { isClasses, byLabel, byRow } = agreementOf('hammingLoss', Y, predicted);
  const wrong = sum(byRow.actual) + sum(byRow.predicted) - 2 * sum(byRow.both);
  return ratio(wrong, byRow.both.length * (isClasses ? 2 : byLabel.both.length));
}

/** The share of rows that are wholly right. */
export function accuracy(Y: TargetInput, predicted: TargetInput): number {
  const { byRow } = agreementOf('accuracy', Y, predicted);
  return (
    byRow.both.filter((both, row) => both === byRow.actual[row] && both === byRow.predicted[row]).length /
    byRow.both.length
  );
}

export interface F1Options {
  /** Over all row–label pairs, the mean over labels, or the mean over rows. */
  average: 'micro' | 'macro' | 'samples';
}

const F1_OPTIONS: OptionSpec<F1Options> = {
  average: { ...oneOf('micro', 'macro', 'samples'), default: 'micro' },
};

const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
const f1Of = ({ actual, predicted, both }: Counts): number[] =>
  Array.from(both, (hits, i) => ratio(2 * hits, actual[i] + predicted[i]));

/** A label or a row with nothing true and nothing predicted scores 0, as in scikit-learn. */
export function f1Score(Y: TargetInput, predicted: TargetInput, options?: Partial<F1Options>): number {
  const { average } = checkOptions('f1Score', F1_OPTIONS, options);
  const { byLabel, byRow } = agreementOf('f1Score', Y, predicted);
  if (average === 'micro') return ratio(2 * sum(byRow.both), sum(byRow.actual) + sum(byRow.predicted));
  const scores = f1Of(average === 'macro' ? byLabel : byRow);
  return ratio(sum(scores), scores.length);
}

export interface LabelScore {
  /** The rows that have the label. */
  support: number;
  precision: number;
  recall: number;
  f1: number;
}

/** For each column of Y, or for each class or tag that either list holds, ascending. */
export function scoresByLabel(Y: TargetInput, predicted: TargetInput): LabelScore[] {
  const { byLabel } = agreementOf('scoresByLabel', Y, predicted);
  return f1Of(byLabel).map((f1, label) => ({
    support: byLabel.actual[label],
    precision: ratio(byLabel.both[label], byLabel.predicted[label]),
    recall: ratio(byLabel.both[label], byLabel.actual[label]),
    f1,
  }));
}
