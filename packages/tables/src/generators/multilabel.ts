import { type OptionSpec, checkOptions, integer, nonNegative, seed } from '@ortholearn/core';
import { DenseMatrix, Random, addScaled } from '@ortholearn/linalg';
import { addNoise, mix, requireCells } from './latent.ts';

export interface MultilabelOptions {
  /**
   * The number of rows.
   * @default 600
   */
  rows?: number;
  /**
   * The columns of X.
   * @default 40
   */
  features?: number;
  /**
   * The columns of Y.
   * @default 6
   */
  labels?: number;
  /**
   * The standard deviation of the noise in each feature, where the signal's is 1.
   * @default 1
   */
  noise?: number;
  /**
   * The standard deviation of the part of each feature that the labels do not depend on.
   * @default 3
   */
  nuisance?: number;
  /**
   * The same seed gives the same data.
   * @default 0
   */
  seed?: number;
}

export interface MultilabelData {
  X: DenseMatrix;
  Y: DenseMatrix;
  featureNames: string[];
  labelNames: string[];
}

const OPTIONS: OptionSpec<Required<MultilabelOptions>> = {
  rows: { ...integer(2), default: 600 },
  features: { ...integer(1), default: 40 },
  labels: { ...integer(1), default: 6 },
  noise: { ...nonNegative, default: 1 },
  nuisance: { ...nonNegative, default: 3 },
  seed: { ...seed, default: 0 },
};

const LABEL_NOISE = 0.25;
const LABELS_PER_ROW = 2;

/**
 * Generates data to try things on: `X`, a 0/1 matrix `Y`, `featureNames` and `labelNames`. The labels are
 * correlated and come from a few hidden factors, which the features carry under larger, unrelated ones.
 *
 * @example
 * makeMultilabel({ rows: 100 }).Y.columns; // 6
 */
export function makeMultilabel(options?: MultilabelOptions): MultilabelData {
  const { rows, features, labels, noise, nuisance, seed } = checkOptions('makeMultilabel', OPTIONS, options);
  requireCells('makeMultilabel', rows, features + labels);
  const random = new Random(seed);
  const factorCount = Math.min(Math.ceil(1.5 * Math.sqrt(labels)), Math.ceil(features / 4));
  const factors = random.normalMatrix(rows, factorCount);
  const unrelated = random.normalMatrix(rows, Math.ceil(features / 4));
  const X = addScaled(mix(factors, features, random), nuisance, mix(unrelated, features, random));
  const Y = markHighest(addNoise(mix(factors, labels, random), LABEL_NOISE, random), random);
  return {
    X: addNoise(X, noise, random),
    Y,
    featureNames: Array.from({ length: features }, (_, j) => `feature${j + 1}`),
    labelNames: Array.from({ length: labels }, (_, j) => `label${j + 1}`),
  };
}

/** Gives each label to the rows that score highest for it, so that it is neither on all rows nor on none. */
function markHighest(scores: DenseMatrix, random: Random): DenseMatrix {
  const { rows, columns } = scores;
  const marks = new DenseMatrix(rows, columns);
  for (let label = 0; label < columns; label++) {
    const share = Math.min(0.4, LABELS_PER_ROW / columns) * (0.5 + random.uniform());
    const column = Float64Array.from(scores.getColumn(label));
    const lowest = column.toSorted()[rows - Math.max(1, Math.floor(share * rows))];
    column.forEach((score, row) => marks.set(row, label, score >= lowest ? 1 : 0));
  }
  return marks;
}
