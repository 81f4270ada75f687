import {
  Estimator,
  type FitOptions,
  type Input,
  type OptionSpec,
  type TargetInput,
  checkOptions,
  requireMatrix,
} from '@ortholearn/core';
import { type Matrix, isMatrix } from '@ortholearn/linalg';
import { keptCopy, neighbourOptions, requireNeighbours } from './neighbour-classifier.ts';
import type { Metric } from './neighbours/metric.ts';
import { NeighbourIndex } from './neighbours/neighbour-index.ts';
import type { Neighbours } from './neighbours/shortlists.ts';

/** The options of `NearestNeighbors`. */
export interface NearestNeighborsOptions {
  /**
   * How many neighbours `kneighbors` gives unless it is told. A change keeps the fit.
   * @default 5
   */
  k: number;
  /**
   * The cosine distance is 1 minus the cosine of the angle between two rows.
   * @default 'euclidean'
   */
  metric: Metric;
}

/** A list for each row asked about, nearest first. */
interface NeighbourLists {
  /** Row numbers in the training data. */
  indices: number[][];
  distances: number[][];
}

function optionSpec(): OptionSpec<NearestNeighborsOptions> {
  const { k, metric } = neighbourOptions(5);
  return { k: { ...k, afterFit: true }, metric };
}

function asLists({ width, indices, distances }: Neighbours, rows: number, k: number): NeighbourLists {
  const split = (values: Int32Array | Float64Array): number[][] =>
    Array.from({ length: rows }, (_, row) => Array.from(values.subarray(row * width, row * width + k)));
  return { indices: split(indices), distances: split(distances) };
}

/**
 * Exact search for the training rows that lie nearest to a row: by default the 5 nearest, by Euclidean distance.
 * X is rows × features, dense, sparse or a tensor. Equal distances go to the lower row number.
 * As a pipeline's last step, ask it with `pipeline.steps.name.kneighbors(pipeline.transform(X))`.
 *
 * @example
 * const index = new NearestNeighbors({ k: 2 }).fit([[0], [10], [4]]);
 * index.kneighbors([[3]]); // { indices: [[2, 0]], distances: [[1, 3]] }
 */
export class NearestNeighbors extends Estimator<NearestNeighborsOptions, { points: Matrix }> {
  static readonly builtInName: string = 'NearestNeighbors';

  /** Derived from the points, so it is not saved. */
  #index: NeighbourIndex | undefined;

  constructor(options?: Partial<NearestNeighborsOptions>) {
    super(optionSpec(), options);
  }

  /** Keeps a copy of the rows. Y is not used. */
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data) => ({ points: keptCopy(requireMatrix(this.title, data)) }), options);
  }

  /**
   * The `k` nearest training rows of each row of X, as plain lists of rows × k, nearest first.
   * Without X, those of each training row but itself; its duplicates still count.
   *
   * @example
   * new NearestNeighbors().fit([[0], [10], [4]]).kneighbors(undefined, 1).indices; // [[2], [2], [0]]
   */
  kneighbors(X?: Input, k: number = this.options.k): NeighbourLists {
    const { points } = this.state;
    checkOptions(`${this.title}.kneighbors`, { k: optionSpec().k }, { k });
    requireNeighbours(this.title, k, points.rows, X === undefined);
    if (this.#index?.points !== points) this.#index = new NeighbourIndex(points, this.options.metric);
    const index = this.#index;
    if (X === undefined) return asLists(index.nearestOthers(k), points.rows, k);

    // `apply` checks X and picks the backend, but hands back only matrices and labels.
    let lists!: NeighbourLists;
    this.apply('predict', X, (data) => {
      const queries = data as Matrix;
      lists = asLists(index.nearest(queries, k), queries.rows, k);
      return [];
    });
    return lists;
  }

  protected override isValidState({ points }: { points: Matrix }, widths: readonly number[]): boolean {
    return isMatrix(points) && widths.length === 1 && points.columns === widths[0];
  }
}
