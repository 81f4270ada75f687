import { type OptionSpec, either, integer, nonNegative, oneOf, seed } from '@ortholearn/core';

/** The options of `GradientBoostingClassifier`. */
export interface GradientBoostingClassifierOptions {
  /**
   * How many rounds to boost for. A round grows a tree for each label or class, or one for two classes. A number fits
   * one booster on all rows and columns. 'auto' averages up to five, each on samples of a fold's rows and columns, and
   * each stopped soon after the loss of its held-out rows is least.
   * @default 'auto'
   */
  nTrees: number | 'auto';
  /**
   * The share of each tree's step that is taken, above 0 and at most 1. Smaller needs more trees. 'auto' is 0.1 with a
   * number of trees, and otherwise rises from 0.06 to 0.3 with the size of the data and the number of outputs.
   * @default 'auto'
   */
  learningRate: number | 'auto';
  /**
   * The most leaves of a tree. 'auto' is the cube root of the rows, from 24 to 64.
   * @default 'auto'
   */
  maxLeaves: number | 'auto';
  /**
   * The fewest rows in a leaf. 'auto' is 5, or fewer under 200 rows.
   * @default 'auto'
   */
  minRowsPerLeaf: number | 'auto';
  /**
   * The L2 penalty on the leaves' values. Larger is smoother. 'auto' is 1, but with `nTrees: 'auto'` it rises to
   * 30 between 25,000 and 170,000 rows.
   * @default 'auto'
   */
  ridge: number | 'auto';
  /**
   * Seeds the folds and the samples of `nTrees: 'auto'`.
   * @default 0
   */
  seed: number;
}

const share = {
  expected: 'a number above 0 and at most 1',
  accepts: (value: unknown) => typeof value === 'number' && value > 0 && value <= 1,
};

export const OPTIONS: OptionSpec<GradientBoostingClassifierOptions> = {
  nTrees: { ...either(integer(1), oneOf('auto')), default: 'auto' },
  learningRate: { ...either(share, oneOf('auto')), default: 'auto' },
  maxLeaves: { ...either(integer(2), oneOf('auto')), default: 'auto' },
  minRowsPerLeaf: { ...either(integer(1), oneOf('auto')), default: 'auto' },
  ridge: { ...either(nonNegative, oneOf('auto')), default: 'auto' },
  seed: { ...seed, default: 0 },
};
