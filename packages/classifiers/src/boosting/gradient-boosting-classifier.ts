import { type Data, requireMatrix } from '@ortholearn/core';
import type { DenseMatrix, Matrix } from '@ortholearn/linalg';
import { ScoringClassifier } from '../linear/scoring-classifier.ts';
import { probabilitiesOfOdds, scoreCount } from '../two-classes.ts';
import { type MemberScores, SCORE_KIND, type ScoreKind, type Training, joinFolds } from '../member.ts';
import type { Outputs } from '../outputs.ts';
import { type BoostedTrees, boostedScores, isValidBoosting } from './boosted-trees.ts';
import { fitBoosting } from './fit-boosting.ts';
import { type GradientBoostingClassifierOptions, OPTIONS } from './options.ts';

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
    return isValidBoosting(model, width, scoreCount(outputs, isClasses));
  }
}
