import {
  type Data,
  type Input,
  type Output,
  SNAPSHOT,
  type Snapshot,
  isVector,
  requireMatrix,
} from '@ortholearn/core';
import { type DenseMatrix, type Matrix, mapStored, takeRows } from '@ortholearn/linalg';
import { probabilitiesOf } from '@ortholearn/solvers';
import { type MemberScores, SCORE_KIND, type ScoreKind, type Training } from '../member.ts';
import { type Outputs, usableGroups } from '../outputs.ts';
import {
  CALIBRATION_TERMS,
  type Calibration,
  PLAIN_CALIBRATION,
  calibratedLogits,
  fitCalibration,
} from './calibration.ts';
import { inHeldOutOrder } from './held-out-order.ts';
import {
  type RidgeModel,
  type RidgeOptions,
  fitRidge,
  isValidRidgeModel,
  ridgeOptions,
  ridgeScores,
  withoutLinearKernel,
} from './ridge-model.ts';
import { ScoringClassifier } from './scoring-classifier.ts';

/** The options of `RidgeClassifier`. */
export interface RidgeClassifierOptions extends RidgeOptions {}

interface Model extends RidgeModel {
  calibration: Calibration;
}

/**
 * Ridge regression on the labels or classes, linear or with a kernel. By default it is linear, and tunes its
 * penalty by exact leave-one-out error, which needs no folds. The same scores calibrate `predictProba`. X is one
 * matrix, dense or sparse.
 *
 * A kernel is exact up to 4,000 rows and uses 3,000 landmarks beyond, or fewer with thousands of labels.
 * `predict` gives the class with the best decision, or the labels whose decision is positive. `predictProba`
 * keeps each row's order, but 0.5 is not its threshold. A linear fit of over 4,000 rows and columns is
 * iterative, and is tuned on a held-out quarter.
 *
 * `sampleWeight` weighs the rows in the fit, the tuning and the calibration. With `groups`, a row's held-out
 * score comes from a fit without its whole group.
 *
 * A linear model keeps weights and no training rows, unless it is `dual`. The other kernels keep their landmarks, which are such rows.
 *
 * @example
 * const model = new RidgeClassifier({ kernel: 'rbf' }).fit(
 *   [[-3], [-2], [-0.5], [0], [0.5], [2], [3]],
 *   ['out', 'out', 'in', 'in', 'in', 'out', 'out'],
 * );
 * model.predict([[0.2]]); // ['in']
 */
export class RidgeClassifier extends ScoringClassifier<RidgeClassifierOptions, Model> {
  static readonly builtInName: string = 'RidgeClassifier';

  constructor(given?: Partial<RidgeClassifierOptions>) {
    super(ridgeOptions(), given);
  }

  override get takesGroups(): boolean {
    return true;
  }

  /** The penalty that the fit used. */
  get chosenRidge(): number {
    return this.model.ridge;
  }

  /**
   * The regression's estimate of a target that is 1 where a row has a label or class, and −1 where not, as rows
   * × labels or classes. A pipeline does not pass it on.
   */
  decisionFunction<I extends Input>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) =>
      mapStored(this.scoresOf(data), (score) => 2 * score - 1),
    ) as never;
  }

  override get [SCORE_KIND](): ScoreKind {
    return 'regression';
  }

  protected override learn(X: Data, given: Outputs): Model {
    const outputs = { ...given, groups: usableGroups(this.title, given.groups) };
    const matrix = requireMatrix(this.title, X);
    const { order, targets } = inHeldOutOrder(matrix, outputs, this.options.seed);
    const { model, heldOut } = fitRidge(this.title, takeRows(matrix, order), targets, this.options);
    const judged = { ...targets, isClasses: outputs.isClasses, groups: outputs.groups && targets.groups };
    return { ...model, calibration: fitCalibration(judged, heldOut) };
  }

  /** The stack calibrates the scores itself. */
  protected override learnHeldOut(X: Data, training: Training): { model: Model; heldOut: MemberScores } {
    const matrix = requireMatrix(this.title, X);
    const { model, heldOut } = fitRidge(this.title, matrix, training, this.options, training.folds);
    return {
      model: { ...model, calibration: Float64Array.from(PLAIN_CALIBRATION) },
      heldOut: [() => heldOut],
    };
  }

  /** A linear model from an older file predicts by its rows, to the last bit as it did, but is saved without them. */
  override [SNAPSHOT](): Snapshot {
    const snapshot = super[SNAPSHOT]();
    if (!this.fitted || this.options.dual) return snapshot;
    const state = { ...this.state, model: withoutLinearKernel(this.model) };
    return { ...snapshot, fitted: { ...this.fitted, state } };
  }

  protected override score(X: Data): DenseMatrix {
    return ridgeScores(this.model, X as Matrix);
  }

  protected override probabilitiesFrom(scores: DenseMatrix): DenseMatrix {
    return probabilitiesOf(
      calibratedLogits(this.model.calibration, scores),
      this.state.classes !== undefined,
    );
  }

  protected override isValidModel(model: Model, [width]: readonly number[], outputs: number): boolean {
    return isValidRidgeModel(model, width, outputs) && isVector(model.calibration, CALIBRATION_TERMS);
  }
}
