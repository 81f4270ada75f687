import {
  type Data,
  Estimator,
  type FitOptions,
  type FittedOn,
  type Input,
  type KeptLabels,
  type OptionSpec,
  type Output,
  type Target,
  type TargetInput,
  countOf,
  integer,
  oneOf,
  requireMatrix,
  shared,
} from '@ortholearn/core';
import { type DenseMatrix, type Matrix, OrtholearnError, copyMatrix, isMatrix } from '@ortholearn/linalg';
import type { Metric } from './neighbours/metric.ts';
import { NeighbourIndex } from './neighbours/neighbour-index.ts';
import type { Neighbours } from './neighbours/shortlists.ts';

/** The options of `KNeighborsClassifier`. */
export interface NeighbourOptions {
  /**
   * How many neighbours vote.
   * @default 1
   */
  k: number;
  /**
   * How distance is measured. The cosine distance is 1 minus the cosine of the angle between two rows.
   * @default 'euclidean'
   */
  metric: Metric;
  /**
   * With 'distance', a neighbour's vote counts as 1 / its distance.
   * @default 'uniform'
   */
  weights: 'uniform' | 'distance';
}

export function neighbourOptions(defaultK: number): OptionSpec<NeighbourOptions> {
  return {
    k: { ...integer(1), default: defaultK },
    metric: { ...oneOf('euclidean', 'cosine'), default: 'euclidean' },
    weights: { ...oneOf('uniform', 'distance'), default: 'uniform' },
  };
}

/** The candidates of a search share one copy. */
export const keptCopy = <M extends Matrix>(matrix: M): M =>
  shared(['copy', matrix], () => copyMatrix(matrix));

export function requireNeighbours(owner: string, k: number, rows: number, leavesOutSelf: boolean): void {
  const most = leavesOutSelf ? rows - 1 : rows;
  if (k <= most) return;
  const reason = leavesOutSelf ? ', since a row is not its own neighbour' : '';
  throw new OrtholearnError(
    'TOO_FEW_SAMPLES',
    `${owner}: k must be at most ${most} for ${countOf(rows, 'training row')}${reason}, but is ${k}.`,
  );
}

/** A classifier that keeps its training rows and asks their nearest. */
export abstract class NeighbourClassifier<
  O extends NeighbourOptions,
  S extends { points: Matrix },
> extends Estimator<O, S> {
  /** Derived from the points, so it is not saved. */
  #index: NeighbourIndex | undefined;

  /** Keeps a copy of the training rows, and gives this estimator. */
  fit<T extends KeptLabels>(X: Input, Y: T, options?: FitOptions): FittedOn<this, T>;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target) => this.learn(data, target), options);
  }

  /** The probability of each label or class, as rows × labels or rows × classes. */
  predictProba<I extends Input>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => this.scoresOf(data)) as Output<I>;
  }

  protected abstract learn(X: Data, Y: Target | undefined): S;
  protected abstract score(neighbours: Neighbours, rows: number): DenseMatrix;

  /** Indexes a copy of X. `leavesOutSelf` says that each of its rows will be asked for k others. */
  protected indexRows(X: Data, leavesOutSelf = false): NeighbourIndex {
    const matrix = requireMatrix(this.title, X);
    requireNeighbours(this.title, this.options.k, matrix.rows, leavesOutSelf);
    return (this.#index = new NeighbourIndex(keptCopy(matrix), this.options.metric));
  }

  protected override isValidState({ points }: S, [width]: readonly number[]): boolean {
    return isMatrix(points) && points.columns === width && points.rows >= this.options.k;
  }

  protected neighboursOf(X: Data): Neighbours {
    const { points } = this.state;
    if (this.#index?.points !== points) this.#index = new NeighbourIndex(points, this.options.metric);
    return this.#index.nearest(X as Matrix, this.options.k);
  }

  protected scoresOf(X: Data, neighbours?: Neighbours): DenseMatrix {
    return shared(['scores', this.state, X], () =>
      this.score(neighbours ?? this.neighboursOf(X), (X as Matrix).rows),
    );
  }
}
