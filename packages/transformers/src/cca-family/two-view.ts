import {
  type Data,
  type Label,
  type Output,
  type Target,
  type TargetInput,
  checkWidth,
  classesOf,
  holdsTensor,
  oneHot,
  readTarget,
  readTargetAsSpelt,
  requireMatrix,
  requireTarget,
  shared,
  withOneSpelling,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  isMatrix,
  withTensorBackend,
} from '@ortholearn/linalg';
import { type Blocks, type Edge, type Problem, evaluate } from '@ortholearn/solvers';
import type { Statistics } from '../statistics/statistics.ts';
import { MatrixProjection } from './matrix-projection.ts';
import type { RidgeProjectionOptions } from './options.ts';
import type { Batch, ProjectionState, Projections } from './projection.ts';
import { checkNotQuantity } from './quantity-target.ts';
import { withPositiveSigns } from './signs.ts';

export const ONE_PAIR: readonly Edge[] = [{ i: 0, j: 1, weight: 1 }];

export interface TwoViewSolution extends Projections {
  correlation: number;
}

/** A projection of the features X that is chosen to correlate with one of the target Y. */
export abstract class TwoViewProjection<
  O extends RidgeProjectionOptions,
  R extends TwoViewSolution = TwoViewSolution,
> extends MatrixProjection<O, R> {
  /**
   * The weights of X, as features × components. The strongest component comes first, and each one's largest
   * weight is positive.
   */
  get xWeights(): DenseMatrix {
    return this.weightsOf(0);
  }

  /** The weights of Y, as its columns × components. Classes count as one column each, in ascending order. */
  get yWeights(): DenseMatrix {
    return this.weightsOf(1);
  }

  /** OCCA's objective at the weights X and Y: tr(XᵀCY) / √(tr(XᵀAX) tr(YᵀBY)), with the ridge in A. */
  get correlation(): number {
    return this.solution.correlation;
  }

  /** Embeds targets in the space that `transform` maps features to. */
  transformY<I extends TargetInput>(Y: I): Output<I> {
    const { state } = this;
    const given = state.classes
      ? withOneSpelling(readTargetAsSpelt(Y), state.classes)
      : readTarget(Y, 'Y', this.fitted?.tags);
    const target = this.#encode(given, state, state.classes);
    const embedding = withTensorBackend(holdsTensor(Y), () => this.project(1, target));
    return this.deliver('transform', Y, embedding) as Output<I>;
  }

  protected override batchOf(X: Data, Y: Target | undefined, previous?: ProjectionState<R>): Batch {
    const features = requireMatrix(this.title, X);
    const given = requireTarget(this.title, Y);
    const target = previous?.classes ? withOneSpelling(given, previous.classes) : given;
    const classes = isMatrix(target) ? undefined : classesOf([...(previous?.classes ?? []), ...target]);
    if (classes)
      checkNotQuantity(this.title, classes, features.rows, { earlierCount: previous?.classes?.length });
    return { views: [features, this.#encode(target, previous, classes)], names: ['X', 'Y'], classes };
  }

  /** Solves in range coordinates, and gives weights over the features. */
  protected solveInRange<T extends Projections>(
    statistics: Statistics,
    isOrthonormal: boolean,
    solve: (problem: Problem<Float64Array>, k: number) => T,
  ): T & TwoViewSolution {
    const k = this.componentsWithin(statistics, ['X', 'Y']);
    this.warnOfFewSamples(statistics, ['X'], this.options.ridge);
    const problem = statistics.problem([this.options.ridge, 0], ONE_PAIR);
    const solution = solve(problem, k);
    const weights: Blocks = solution.weights.map((coordinates, view) =>
      statistics.weightsOver(view, coordinates, isOrthonormal),
    );
    return {
      ...solution,
      weights: withPositiveSigns(weights),
      correlation: evaluate(problem, solution.weights).value,
    };
  }

  #encode(target: Target, fitted: ProjectionState<R> | undefined, classes: Label[] | undefined): Matrix {
    if (fitted && isMatrix(target) !== (fitted.classes === undefined)) {
      const [was, is] = isMatrix(target)
        ? ['a list of classes', 'a matrix']
        : ['a matrix', 'a list of classes'];
      throw new OrtholearnError(
        'INVALID_LABELS',
        `${this.title} was fitted with ${was} as its target, but Y is ${is}.`,
      );
    }
    if (!isMatrix(target))
      return shared(['one-hot', target, JSON.stringify(classes)], () => oneHot(target, classes ?? []));
    if (fitted) checkWidth(this.title, 'Y', target, fitted.means[1].length);
    return target;
  }
}
