// Measures of predicted labels. Each takes 0/1 matrices, tag lists, or lists of class labels.
import {
  type Label,
  type MatrixInput,
  type OptionSpec,
  type TagLists,
  type TargetInput,
  checkOptions,
  classIndices,
  oneOf,
  respellings,
  show,
} from '@ortholearn/core';
import { OrtholearnError, requireMemory, sum } from '@ortholearn/linalg';
import { type Agreement, type Counts, agreementOf } from './agreement.ts';
import { anyLabel } from './scored-labels.ts';

/**
 * The share of row–label pairs that are wrong, or for classes the share of rows. Lower is better. Y and
 * `predicted` are both 0/1 matrices, tag lists or lists of classes.
 *
 * @example
 * hammingLoss([[1, 0], [0, 1]], [[1, 1], [0, 1]]); // 0.25
 */
export function hammingLoss(Y: TargetInput, predicted: TargetInput): number {
  const { classes, byLabel, byRow } = agreementOf('hammingLoss', Y, predicted);
  const wrong = sum(byRow.actual) + sum(byRow.predicted) - 2 * sum(byRow.both);
  return ratio(wrong, byRow.both.length * (classes.length > 0 ? 2 : byLabel.both.length));
}

/**
 * The share of rows that are wholly right. Y and `predicted` are both 0/1 matrices, tag lists or lists of
 * classes.
 *
 * @example
 * accuracy(['cat', 'dog', 'dog', 'owl'], ['cat', 'dog', 'owl', 'owl']); // 0.75
 */
export function accuracy(Y: TargetInput, predicted: TargetInput): number {
  const { byRow } = agreementOf('accuracy', Y, predicted);
  return (
    byRow.both.filter((both, row) => both === byRow.actual[row] && both === byRow.predicted[row]).length /
    byRow.both.length
  );
}

export interface F1Options {
  /**
   * Over all row–label pairs ('micro'), the mean over labels ('macro'), that mean weighted by their rows
   * ('weighted'), the mean over rows ('samples'), or for the positive one of two classes ('binary').
   * @default 'micro'
   */
  average: 'micro' | 'macro' | 'weighted' | 'samples' | 'binary';
  /** The class that 'binary' scores. By default it is 1 or true, or else the later of the two. */
  positive: Label | boolean | undefined;
}

const F1_OPTIONS: OptionSpec<F1Options> = {
  average: { ...oneOf('micro', 'macro', 'weighted', 'samples', 'binary'), default: 'micro' },
  positive: anyLabel,
};

const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
const f1Of = ({ actual, predicted, both }: Counts): number[] =>
  Array.from(both, (hits, i) => ratio(2 * hits, actual[i] + predicted[i]));

/** The place of the positive class among the classes, or −1 if neither list holds it. */
function positiveOf({ classes, byLabel }: Agreement, positive: F1Options['positive']): number {
  if (byLabel.both.length > (classes.length > 0 ? 2 : 1)) {
    throw new OrtholearnError(
      'INVALID_LABELS',
      `f1Score's average 'binary' needs two classes or one label, but there are ${byLabel.both.length}. Choose 'micro', 'macro' or 'weighted'.`,
    );
  }
  if (classes.length === 0 && Number(positive ?? 1) === 1) return 0;
  const one = typeof classes[0] === 'boolean' ? true : 1;
  const wanted = (positive ?? one) as Label;
  const place = classes.indexOf(respellings([wanted], classes).get(wanted) ?? wanted);
  if (place >= 0) return place;
  if (classes.length === 2 && positive === undefined) return 1;
  if (classes.length === 1 && typeof classes[0] === typeof (positive ?? one)) return -1;
  throw new OrtholearnError(
    'INVALID_OPTION',
    `f1Score: positive must ${classes.length > 0 ? `say which of the classes ${show(classes)} is scored` : 'be 1 for a label'}, but is ${show(positive)}.`,
  );
}

/**
 * The harmonic mean of precision and recall, by default over all row–label pairs. A label or a row with nothing
 * true and nothing predicted scores 0. Y and `predicted` are both 0/1 matrices, tag lists or lists of classes.
 *
 * @example
 * f1Score([['billing', 'urgent'], ['login']], [['billing'], ['login']]); // 0.8
 */
export function f1Score(Y: TargetInput, predicted: TargetInput, options?: Partial<F1Options>): number {
  const { average, positive } = checkOptions('f1Score', F1_OPTIONS, options);
  if (positive !== undefined && average !== 'binary')
    throw new OrtholearnError(
      'INVALID_OPTION',
      `f1Score: positive is for the average 'binary', but the average is ${show(average)}.`,
    );
  const agreement = agreementOf('f1Score', Y, predicted);
  const { byLabel, byRow } = agreement;
  if (average === 'micro') return ratio(2 * sum(byRow.both), sum(byRow.actual) + sum(byRow.predicted));
  const scores = f1Of(average === 'samples' ? byRow : byLabel);
  if (average === 'binary') return scores[positiveOf(agreement, positive)] ?? 0;
  if (average === 'weighted')
    return ratio(sum(scores.map((score, label) => score * byLabel.actual[label])), sum(byLabel.actual));
  return ratio(sum(scores), scores.length);
}

type ClassList = ArrayLike<Label> | ArrayLike<boolean>;

/**
 * For classes, how many rows of each true class (down) were given each class (across), over the classes of
 * both lists, ascending. For labels or tags, [[true negatives, false positives], [false negatives, true
 * positives]] for each.
 *
 * @example
 * confusionMatrix(['cat', 'cat', 'dog'], ['cat', 'dog', 'dog']); // [[1, 1], [0, 1]]
 */
export function confusionMatrix(Y: ClassList, predicted: ClassList): number[][];
export function confusionMatrix(Y: MatrixInput | TagLists, predicted: TargetInput): number[][][];
export function confusionMatrix(Y: TargetInput, predicted: TargetInput): number[][] | number[][][];
export function confusionMatrix(Y: TargetInput, predicted: TargetInput): number[][] | number[][][] {
  const { targets, classes, byLabel, byRow } = agreementOf('confusionMatrix', Y, predicted);
  if (classes.length === 0) {
    return Array.from(byLabel.both, (hits, label) => {
      const [missed, wrong] = [byLabel.actual[label] - hits, byLabel.predicted[label] - hits];
      return [
        [byRow.both.length - hits - missed - wrong, wrong],
        [missed, hits],
      ];
    });
  }
  requireMemory(8 * classes.length ** 2, `A confusion matrix of ${classes.length} classes`);
  const [actual, guessed] = targets.map((list) => classIndices(list as Label[], classes));
  const counts = classes.map(() => classes.map(() => 0));
  actual.forEach((place, row) => counts[place][guessed[row]]++);
  return counts;
}

/** How well one label or class was predicted. */
export interface LabelScore {
  /** The class or the tag, as text. A 0/1 matrix has no names. It is not enumerable, so spreading leaves it out. */
  readonly label?: string;
  /** How many rows have the label. */
  support: number;
  /** The share of the rows given the label that have it. */
  precision: number;
  /** The share of the rows with the label that were given it. */
  recall: number;
  /** The harmonic mean of precision and recall. */
  f1: number;
}

/**
 * The `support`, `precision`, `recall` and `f1` of each column of Y, or of each class or tag that either side
 * holds, in ascending order. A class or a tag also has its name as `label`, which is not enumerable.
 * `plotLabelResults` takes the result as it is.
 *
 * @example
 * const [cats] = scoresByLabel(['cat', 'cat', 'dog'], ['cat', 'dog', 'dog']);
 * cats.recall; // 0.5
 */
export function scoresByLabel(Y: TargetInput, predicted: TargetInput): LabelScore[] {
  const { names, byLabel } = agreementOf('scoresByLabel', Y, predicted);
  return f1Of(byLabel).map((f1, label) => {
    const scores = {
      support: byLabel.actual[label],
      precision: ratio(byLabel.both[label], byLabel.predicted[label]),
      recall: ratio(byLabel.both[label], byLabel.actual[label]),
      f1,
    };
    // Programs add a name of their own as `{ label, ...scores }`, which an enumerable one would overwrite.
    const name = { value: names && String(names[label]), writable: true, configurable: true };
    return names ? Object.defineProperty(scores, 'label', name) : scores;
  });
}
