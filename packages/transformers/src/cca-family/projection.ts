import {
  type Data,
  Estimator,
  FITTED_COPY,
  type FitOptions,
  type Input,
  type Label,
  type Output,
  SNAPSHOT,
  type Snapshot,
  type Target,
  type TargetInput,
  isDense,
  isVector,
  warn,
  withWarningsOnce,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  centredProjection,
  copyMatrix,
} from '@ortholearn/linalg';
import type { Blocks, Convergence } from '@ortholearn/solvers';
import type { LargeViews } from '../statistics/large-views.ts';
import { type Moments, addBatch, spreadLastView } from '../statistics/moments.ts';
import { warnOfOutlyingRow } from '../statistics/outlying-row.ts';
import { Statistics } from '../statistics/statistics.ts';
import { DEFAULT_MAX_COMPONENTS, type ProjectionOptions } from './options.ts';

/** The training views, their names, and the classes that a last view encodes one-hot. */
export interface Batch {
  views: Matrix[];
  names: string[];
  classes?: Label[] | undefined;
}

export interface Projections {
  weights: Blocks;
}

export interface ProjectionState<R> extends Omit<Batch, 'views'> {
  means: readonly Float64Array[];
  /** Absent from `partialFit` until first needed, so that a stream of batches is solved once. */
  solution?: R;
  /** What `partialFit` has summed. */
  moments?: Moments;
}

/** What the CCA family and PCA share: each view is centred and multiplied by its weights. */
export abstract class Projection<O extends ProjectionOptions, R extends Projections> extends Estimator<
  O,
  ProjectionState<R>
> {
  /** Left by `fit`, so that `partialFit` can go on from it. Too large to be worth saving. */
  #momentsOfFit: (() => Moments | undefined) | undefined;

  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target) => this.#learn(data, target), options);
  }

  /**
   * Centres rows by the training means and multiplies them by the weights, which gives rows × components.
   * Several views' embeddings stand side by side.
   */
  transform<I extends Input>(X: I): Output<I> {
    return this.apply('transform', X, (data) => this.map(data)) as never;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, options?: FitOptions): Output<I> {
    return this.fit(X, Y, options).transform(X);
  }

  /** Adds a batch of rows. The weights are those of one fit on all rows so far, and are solved when next used. */
  partialFit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.trainOnBatch(
      X,
      Y,
      (data, target, _, previous) => {
        const before = previous && (previous.moments ?? this.#momentsOfFit?.());
        if (previous && !before) {
          throw new OrtholearnError(
            'NOT_SUPPORTED',
            `${this.title} kept no running sums from its fit, which was loaded from a file or did not need them all. Use partialFit from the first batch on.`,
          );
        }
        const { views, ...description } = this.batchOf(data, target, previous);
        const known = previous?.classes ?? [];
        const positions = description.classes?.map((label) => known.indexOf(label));
        const moments = addBatch(before && positions ? spreadLastView(before, positions) : before, views);
        return { ...description, means: moments.means, moments };
      },
      options,
    );
  }

  protected abstract map(X: Data): Data;
  protected abstract batchOf(X: Data, Y: Target | undefined, previous?: ProjectionState<R>): Batch;

  protected abstract solve(statistics: Statistics, names: readonly string[]): R;

  #learn(X: Data, Y: Target | undefined): ProjectionState<R> {
    const { views, ...description } = this.batchOf(X, Y);
    const statistics = new Statistics(views);
    return this.stateOf(description, statistics, this.solve(statistics, description.names));
  }

  protected stateOf(
    description: Omit<Batch, 'views'>,
    statistics: Statistics,
    solution: R,
  ): ProjectionState<R> {
    this.#momentsOfFit = statistics.laterMoments();
    return { ...description, means: statistics.means, solution };
  }

  protected get solution(): R {
    return this.#solved();
  }

  #solved(): R {
    const { state } = this;
    return (state.solution ??= withWarningsOnce(() =>
      this.solve(new Statistics(state.moments as Moments), state.names),
    ));
  }

  protected override isValidState(
    { names, means, solution, moments }: ProjectionState<R>,
    widths: readonly number[],
  ): boolean {
    const sizes = names.map((_, view) => widths[view] ?? means[view].length);
    const hasMeans = (lists: readonly Float64Array[]): boolean =>
      sizes.length >= widths.length && sizes.every((size, view) => isVector(lists[view], size));
    const hasWeights = ({ weights }: R): boolean =>
      sizes.every((size, view) => isDense(weights[view], size, weights[0].columns));
    const hasSums = ({ products }: Moments): boolean =>
      sizes.every((size, j) => sizes.slice(0, j + 1).every((rows, i) => isDense(products[j][i], rows, size)));
    return (
      hasMeans(means) &&
      (solution ? hasWeights(solution) : moments !== undefined) &&
      (!moments || (hasMeans(moments.means) && hasSums(moments)))
    );
  }

  /** A copy, so that no change to it reaches the model. */
  protected weightsOf(view: number): DenseMatrix {
    return copyMatrix(this.solution.weights[view]);
  }

  protected project(view: number, matrix: Matrix): DenseMatrix {
    return centredProjection({ matrix, means: this.state.means[view] }, this.solution.weights[view]);
  }

  /** `nComponents`, checked against the views' ranks. */
  protected componentsWithin(statistics: Statistics, names: readonly string[], large?: LargeViews): number {
    if (statistics.rows < 2)
      throw new OrtholearnError(
        'TOO_FEW_SAMPLES',
        `${this.title} needs at least 2 rows, but got ${statistics.rows}.`,
      );
    const ranks =
      large?.ranks(this.options.nComponents) ?? names.map((_, view) => statistics.eigenvalues(view).length);
    (large ? [] : names).forEach((name, view) => {
      warnOfOutlyingRow(this.title, name, statistics.outlyingRow(view));
      this.#warnOfLostColumn(name, statistics.lostColumn(view));
    });
    const rank = Math.min(...ranks);
    const name = names[ranks.indexOf(rank)];
    const nComponents: number | 'max' = this.options.nComponents ?? Math.min(rank, DEFAULT_MAX_COMPONENTS);
    const wanted = nComponents === 'max' ? rank : nComponents;
    if (rank === 0)
      throw new OrtholearnError(
        'RANK_TOO_LOW',
        `${this.title} needs data that varies, but every column of ${name} is constant.`,
      );
    if (wanted <= rank) return wanted;
    throw new OrtholearnError(
      'RANK_TOO_LOW',
      `${this.title}: nComponents must be at most ${rank}, the rank of ${name} once centred, but is ${wanted}.`,
    );
  }

  #warnOfLostColumn(name: string, column: number | undefined): void {
    if (column === undefined) return;
    warn(
      'ORTHOLEARN_BADLY_SCALED',
      `${this.title}: column ${column} of ${name} is so much smaller than another that float64 must take it as constant.`,
      'Put a StandardScaler first.',
    );
  }

  protected warnOfFewSamples(statistics: Statistics, names: readonly string[], ridge: number): void {
    const view = names.findIndex((_, i) => statistics.means[i].length > statistics.rows);
    if (view < 0 || ridge > 0) return;
    warn(
      'ORTHOLEARN_FEW_SAMPLES',
      `${this.title}: ${names[view]} has ${statistics.rows} rows for ${statistics.means[view].length} features, so the weights can fit noise.`,
      'Set ridge, to 1 for a start.',
    );
  }

  protected warnUnlessConverged({ converged, reason, iterations, gradientNorm }: Convergence): void {
    if (converged) return;
    const advice =
      reason === 'max-iterations' ? 'Raise maxIter, or set ridge.' : 'Scale the features, or set ridge.';
    warn(
      'ORTHOLEARN_NOT_CONVERGED',
      `${this.title} stopped after ${iterations} iterations with a gradient norm of ${gradientNorm.toPrecision(2)}.`,
      advice,
    );
  }

  override [FITTED_COPY](onSharedStep: () => void): this {
    const copy = super[FITTED_COPY](onSharedStep);
    copy.#momentsOfFit = this.#momentsOfFit;
    return copy;
  }

  override [SNAPSHOT](): Snapshot {
    try {
      if (this.fitted) this.#solved();
    } catch (error) {
      // A stream that has too few rows to solve yet can still be saved, and go on later.
      if (!(error instanceof OrtholearnError)) throw error;
    }
    return super[SNAPSHOT]();
  }
}
