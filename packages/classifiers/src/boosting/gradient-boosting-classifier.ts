import {
  type Data,
  type OptionSpec,
  either,
  integer,
  nonNegative,
  oneOf,
  requireMatrix,
  seed,
} from '@ortholearn/core';
import type { DenseMatrix, Matrix } from '@ortholearn/linalg';
import { ScoringClassifier } from '../linear/scoring-classifier.ts';
import { logOddsCount, probabilitiesOfOdds } from '../log-odds.ts';
import { type MemberScores, SCORE_KIND, type ScoreKind, type Training, joinFolds } from '../member.ts';
import type { Outputs } from '../outputs.ts';
import { type BoostedTrees, boostedScores, isValidBoosting } from './boosted-trees.ts';
import { fitBoosting } from './fit-boosting.ts';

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
   * The L2 penalty on the leaves' values. Larger is smoother.
   * @default 1
   */
  ridge: number;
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

const OPTIONS: OptionSpec<GradientBoostingClassifierOptions> = {
  nTrees: { ...either(integer(1), oneOf('auto')), default: 'auto' },
  learningRate: { ...either(share, oneOf('auto')), default: 'auto' },
  maxLeaves: { ...either(integer(2), oneOf('auto')), default: 'auto' },
  minRowsPerLeaf: { ...either(integer(1), oneOf('auto')), default: 'auto' },
  ridge: { ...nonNegative, default: 1 },
  seed: { ...seed, default: 0 },
};

/**
 * Gradient-boosted trees on binned columns, for labels or classes, by the log loss. They suit tables: they need no
 * scaling, and find steps and interactions. X is one matrix, dense or sparse. NaN is a gap, and each split learns
 * which side its gaps go to.
 *
 * `sampleWeight` weighs each row's loss, and only the weights' ratios count. `groups` are held out whole.
 *
 * @example
 * const X = [[0], [1], [4], [5], [NaN], [NaN]];
 * const model = new GradientBoostingClassifier({ nTrees: 20 }).fit(X, ['low', 'low', 'high', 'high', 'low', 'low']);
 * model.predict([[4.5], [NaN]]); // ['high', 'low']
 */
export class GradientBoostingClassifier extends ScoringClassifier<
  GradientBoostingClassifierOptions,
  BoostedTrees
> {
  static readonly builtInName: string = 'GradientBoostingClassifier';

  constructor(options?: Partial<GradientBoostingClassifierOptions>) {
    super(OPTIONS, options);
  }

  override get acceptsMissing(): boolean {
    return true;
  }

  override get takesWeights(): boolean {
    return true;
  }

  override get takesGroups(): boolean {
    return true;
  }

  override get [SCORE_KIND](): ScoreKind {
    return 'odds';
  }

  protected override learn(X: Data, outputs: Outputs): BoostedTrees {
    return fitBoosting(this.title, requireMatrix(this.title, X), outputs, this.options).model;
  }

  protected override learnHeldOut(
    X: Data,
    training: Training,
  ): { model: BoostedTrees; heldOut: MemberScores } {
    const { folds, labels, isClasses } = training;
    const { model, testScores } = fitBoosting(
      this.title,
      requireMatrix(this.title, X),
      training,
      this.options,
      folds,
    );
    const heldOut = probabilitiesOfOdds(joinFolds(folds, testScores()), labels.columns, isClasses);
    return { model, heldOut: [() => heldOut] };
  }

  protected override score(X: Data): DenseMatrix {
    return boostedScores(this.model, X as Matrix);
  }

  protected override probabilitiesFrom(logOdds: DenseMatrix): DenseMatrix {
    return probabilitiesOfOdds(logOdds, this.state.outputs, this.state.classes !== undefined);
  }

  protected override isValidModel(
    model: BoostedTrees,
    [width]: readonly number[],
    outputs: number,
    isClasses: boolean,
  ): boolean {
    return isValidBoosting(model, width, logOddsCount(outputs, isClasses));
  }
}
