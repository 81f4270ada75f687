// Measures of scores and probabilities, for 0/1 matrices, tag lists and class labels alike.
import {
  type OptionSpec,
  type TargetInput,
  checkOptions,
  integer,
  oneOf,
  readTarget,
} from '@ortholearn/core';
import {
  OrtholearnError,
  isMatrix,
  storedColumns,
  storedCounts,
  storedRow,
  sum,
  transpose,
} from '@ortholearn/linalg';
import { CLASSES_OPTION, type ScoreColumnOptions, type ScoresInput, scoredLabels } from './scored-labels.ts';
import { UNKNOWN_SCORE } from './tags.ts';

export interface RocAucOptions extends ScoreColumnOptions {
  /**
   * The mean over labels, that mean weighted by their rows, or one curve for all row–label pairs.
   * @default 'macro'
   */
  average: 'macro' | 'weighted' | 'micro';
}

const ROC_AUC_OPTIONS: OptionSpec<RocAucOptions> = {
  average: { ...oneOf('macro', 'weighted', 'micro'), default: 'macro' },
  classes: CLASSES_OPTION,
};

/** The chance that a positive scores above a negative, with a tie as half. NaN if either kind is absent. */
function areaUnderCurve(truth: Float64Array, scores: Float64Array): number {
  const [positives, negatives] = [1, 0].map((kind) => scores.filter((_, at) => truth[at] === kind).sort());
  let [below, notAbove, wins] = [0, 0, 0];
  for (const score of positives) {
    while (negatives[below] < score) below++;
    while (negatives[notAbove] <= score) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return wins / (positives.length * negatives.length);
}

/**
 * The area under the ROC curve, of each label or class against the rest. A label that every row has, or none,
 * has no curve and is left out of the mean. `scores` is rows × labels or classes; two classes may have one score
 * for each row, that of the second.
 *
 * @example
 * rocAuc([0, 0, 1, 1], [0.1, 0.4, 0.35, 0.8]); // 0.75
 */
export function rocAuc(Y: TargetInput, scores: ScoresInput, options?: Partial<RocAucOptions>): number {
  const { average, classes } = checkOptions('rocAuc', ROC_AUC_OPTIONS, options);
  const aligned = scoredLabels('rocAuc', Y, scores, classes);
  const [truth, scored] = [aligned.truth.toDense(), aligned.scores].map(transpose);
  const curves =
    average === 'micro'
      ? [{ area: areaUnderCurve(truth.data, scored.data), weight: 1 }]
      : Array.from(storedCounts(aligned.truth), (support, label) => ({
          area: areaUnderCurve(storedRow(truth, label), storedRow(scored, label)),
          weight: average === 'weighted' ? support : 1,
        }));
  const known = curves.filter(({ area }) => !Number.isNaN(area));
  if (known.length > 0)
    return sum(known.map(({ area, weight }) => area * weight)) / sum(known.map(({ weight }) => weight));
  throw new OrtholearnError(
    'INVALID_LABELS',
    `rocAuc needs a label or class that some rows have and others lack, and Y's ${truth.columns} rows have none.`,
  );
}

/**
 * The mean of −ln(the probability given to the truth): over rows for classes, and over row–label pairs for
 * labels. A row of classes is rescaled to sum to 1.
 * Probabilities are kept 2.2e-16 away from 0 and 1, so a sure mistake costs about 36.
 *
 * @example
 * logLoss(['cat', 'dog'], [[0.9, 0.1], [0.2, 0.8]]); // 0.164
 */
export function logLoss(
  Y: TargetInput,
  probabilities: ScoresInput,
  options?: Partial<ScoreColumnOptions>,
): number {
  const { classes } = checkOptions<ScoreColumnOptions>('logLoss', { classes: CLASSES_OPTION }, options);
  const { truth, scores, isClasses } = scoredLabels('logLoss', Y, probabilities, classes);
  const { data: labels } = truth.toDense();
  const rowTotal = (row: number): number => sum(storedRow(scores, row).map((score) => Math.max(0, score)));
  let total = 0;
  scores.data.forEach((score, at) => {
    const probability = score === UNKNOWN_SCORE ? 0 : score;
    if (probability < 0 || probability > 1) {
      throw new OrtholearnError(
        'INVALID_INPUT',
        `logLoss needs probabilities from 0 to 1, but got ${score} at row ${Math.floor(at / scores.columns)}, column ${at % scores.columns}.`,
      );
    }
    if (isClasses && labels[at] === 0) return;
    const ofTruth = isClasses
      ? probability / (rowTotal(Math.floor(at / scores.columns)) || 1)
      : labels[at] === 1
        ? probability
        : 1 - probability;
    total -= Math.log(Math.min(1 - Number.EPSILON, Math.max(Number.EPSILON, ofTruth)));
  });
  return total / (isClasses ? scores.rows : scores.data.length);
}

export interface PrecisionAtKOptions extends ScoreColumnOptions {
  /**
   * How many of each row's best-scored labels count.
   * @default 1
   */
  k: number;
}

const PRECISION_OPTIONS: OptionSpec<PrecisionAtKOptions> = {
  k: { ...integer(1), default: 1 },
  classes: CLASSES_OPTION,
};

/**
 * The share of each row's k best-scored labels that are its own, averaged over all rows. Among tied labels
 * the row's own come last, so the order of the labels never matters. The third argument is k, or options.
 *
 * @example
 * precisionAtK([[1, 0, 1]], [[0.9, 0.5, 0.1]], 2); // 0.5
 */
export function precisionAtK(
  Y: TargetInput,
  scores: ScoresInput,
  options?: number | Partial<PrecisionAtKOptions>,
): number {
  const given = typeof options === 'number' ? { k: options } : options;
  const { k, classes } = checkOptions('precisionAtK', PRECISION_OPTIONS, given);
  const { truth, scores: scored } = scoredLabels('precisionAtK', Y, scores, classes);
  if (truth.columns === 1 && !isMatrix(readTarget(Y)))
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      'precisionAtK needs a score for each class, but got one for each row.',
    );
  if (k > truth.columns) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `precisionAtK: k must be at most ${truth.columns}, the number of labels, but is ${k}.`,
    );
  }
  let hits = 0;
  for (let row = 0; row < truth.rows; row++) {
    const all = storedRow(scored, row);
    const own = Array.from(storedColumns(truth, row), (label) => all[label]).sort((a, b) => b - a);
    const reaching = (values: Float64Array | number[], score: number): number =>
      (values as number[]).reduce((count, value) => count + Number(value >= score), 0);
    own.slice(0, k).forEach((score, ownAhead) => {
      const othersAhead = reaching(all, score) - reaching(own, score);
      hits += Number(ownAhead + othersAhead < k);
    });
  }
  return hits / (k * truth.rows);
}
