import {
  type Data,
  Estimator,
  type FitContext,
  type FitOptions,
  type Input,
  type MatrixInput,
  type Output,
  PREDICTS,
  type Predicted,
  type Target,
  type TargetInput,
  readMatrix,
  requireMatrix,
  requireQuantities,
} from '@ortholearn/core';
import {
  type Matrix,
  centredCopy,
  columnMeans,
  isMatrix,
  magnitudeOf,
  scale,
  takeRows,
} from '@ortholearn/linalg';
import { usableGroups, groupNumbers, rowsThatCount } from '../outputs.ts';
import { inHeldOutOrder } from './held-out-order.ts';
import {
  type RidgeModel,
  type RidgeOptions,
  fitRidge,
  isValidRidgeModel,
  ridgeOptions,
  ridgeScores,
} from './ridge-model.ts';

/** The options of `RidgeRegressor`. */
export interface RidgeRegressorOptions extends RidgeOptions {}

interface State {
  /** Whether Y was a list, and not a matrix. */
  isList: boolean;
  model: RidgeModel;
}

/**
 * Predicts numbers by ridge regression, linear or with a kernel. X is one matrix, dense or sparse. Y is a list of
 * numbers or a matrix of rows × outputs, and `predict` gives the same form. By default it is linear, and tunes one
 * penalty for all outputs by exact leave-one-out error.
 *
 * It is solved as `RidgeClassifier` is, and takes the same options, `sampleWeight` and `groups`. A linear model
 * keeps no training rows, unless it is `dual`; the other kernels keep their landmarks.
 *
 * A pipeline or a search that ends in it takes Y for numbers, whole ones too. Earlier steps get a list as a matrix
 * of one column, folds are not stratified, and the default score is `r2Score`.
 *
 * @example
 * const model = new RidgeRegressor().fit([[1], [2], [3], [4]], [10, 20, 30, 40]);
 * model.predict([[5]]).map(Math.round); // [50]
 */
export class RidgeRegressor extends Estimator<RidgeRegressorOptions, State> {
  static readonly builtInName: string = 'RidgeRegressor';

  constructor(given?: Partial<RidgeRegressorOptions>) {
    super(ridgeOptions(), given);
  }

  override get takesWeights(): boolean {
    return true;
  }

  override get takesGroups(): boolean {
    return true;
  }

  get [PREDICTS](): Predicted {
    return 'numbers';
  }

  /** The penalty that the fit used. */
  get chosenRidge(): number {
    return this.state.model.ridge;
  }

  /** Learns from X and Y, and gives this estimator. Y is a number for each row, or a matrix of rows × outputs. */
  fit(X: Input, Y: ArrayLike<number>, options?: FitOptions): { predict(X: Input): number[] } & this;
  fit(X: Input, Y: MatrixInput, options?: FitOptions): { predict<I extends Input>(X: I): Output<I> } & this;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target, context) => this.#learn(data, target, context), options);
  }

  /** Gives a list of numbers or a matrix of rows × outputs, as Y was. */
  predict<I extends Input>(X: I): Output<I> | number[] {
    return this.apply('predict', X, (data) => {
      const { isList, model } = this.state;
      const estimates = ridgeScores(model, data as Matrix);
      return isList ? readMatrix(estimates, `The result of ${this.title}`).getColumn(0) : estimates;
    }) as never;
  }

  protected override isValidState({ isList, model }: State, [width]: readonly number[]): boolean {
    return (
      typeof isList === 'boolean' && isValidRidgeModel(model, width, isList ? 1 : model.intercepts.length)
    );
  }

  #learn(data: Data, target: Target | undefined, context: FitContext): State {
    const kept = rowsThatCount(
      requireMatrix(this.title, data),
      requireQuantities(this.title, target),
      context,
    );
    const [X, Y, { sampleWeight: weights, groups }] = [kept.X, kept.Y as Matrix, kept.context];
    // Solved for Y around 0 and near 1 in size, so that no digits cancel and no squared error overflows.
    const means = columnMeans(Y, weights);
    const centred = centredCopy({ matrix: Y, means });
    const unit = magnitudeOf(centred);
    const { order, targets } = inHeldOutOrder(
      X,
      { labels: scale(centred, 1 / unit), weights, groups: usableGroups(this.title, groupNumbers(groups)) },
      this.options.seed,
    );
    const { model } = fitRidge(this.title, takeRows(X, order), targets, this.options);
    const intercepts = model.intercepts.map((intercept, j) => intercept * unit + means[j]);
    return {
      isList: !isMatrix(target),
      model: { ...model, weights: scale(model.weights, unit), intercepts },
    };
  }
}
