// The route for sparse views that are too large to decompose. See solveByProducts.
import { shared } from '@ortholearn/core';
import {
  type Matrix,
  SPARSE_FOR_SPEED,
  dot,
  isExtremeSpread,
  isMostlyZero,
  requireMemory,
  sum,
} from '@ortholearn/linalg';
import {
  type Blocks,
  CentredDesign,
  type Edge,
  type Limits,
  type Solution,
  estimatedAffinity,
  rankUpTo,
  solveByProducts,
} from '@ortholearn/solvers';
import { DEFAULT_MAX_COMPONENTS, type ProjectionOptions } from '../cca-family/options.ts';
import type { Statistics } from './statistics.ts';

/** Up to this many rows or columns, a decomposition is about as quick, and serves every candidate of a search. */
const MOST_DECOMPOSED = 2500;
/** With more, the search spaces are about as large as the views. */
const MOST_COMPONENTS = 400;
/** The arrays of rows × components that a large view has in use at once. */
const COPIES = 24;

export class LargeViews {
  readonly #statistics: Statistics;
  readonly #isLarge: readonly boolean[];
  readonly #designs: CentredDesign[];

  constructor(statistics: Statistics, isLarge: readonly boolean[]) {
    this.#statistics = statistics;
    this.#isLarge = isLarge;
    this.#designs = isLarge.map((_, view) => {
      const matrix = statistics.matrixOf(view) as Matrix;
      return shared(['design', matrix], () => new CentredDesign(matrix));
    });
  }

  /** Undefined where all views are to be decomposed. Only a view with a ridge, or one of labels, is `suitable`. */
  static of(
    statistics: Statistics,
    suitable: readonly boolean[],
    nComponents: ProjectionOptions['nComponents'],
  ): LargeViews | undefined {
    const { rows, means } = statistics;
    const isLarge = means.map(({ length }, view) => {
      const matrix = statistics.matrixOf(view);
      const isCandidate = matrix !== undefined && suitable[view] && Math.min(rows, length) > MOST_DECOMPOSED;
      return isCandidate && isMostlyZero(matrix, SPARSE_FOR_SPEED);
    });
    const smallWidths = means.filter((_, view) => !isLarge[view]).map(({ length }) => length);
    const most = nComponents === 'max' ? Math.min(...smallWidths) : (nComponents ?? DEFAULT_MAX_COMPONENTS);
    if (!isLarge.includes(true) || most > MOST_COMPONENTS || smallWidths.some((width) => width > rows))
      return undefined;
    const views = new LargeViews(statistics, isLarge);
    return views.#designs.some(({ squares }) => isExtremeSpread(squares)) ? undefined : views;
  }

  /** Each view's rank. A large view's is counted only as far as `nComponents` could need. */
  ranks(nComponents: ProjectionOptions['nComponents']): number[] {
    const small = this.#isLarge.map((isLarge, view) =>
      isLarge ? Infinity : this.#statistics.eigenvalues(view).length,
    );
    const wanted =
      typeof nComponents === 'number'
        ? nComponents
        : Math.min(...small, nComponents ? Infinity : DEFAULT_MAX_COMPONENTS);
    return small.map((rank, view) =>
      rank < Infinity ? rank : rankUpTo(this.#designs[view], this.#statistics.rows, wanted),
    );
  }

  affinity(i: number, j: number): number {
    return this.#isLarge[i] || this.#isLarge[j]
      ? estimatedAffinity(this.#designs[i], this.#designs[j])
      : this.#statistics.affinity(i, j);
  }

  /** The weights are over the features. */
  solve(ridges: readonly number[], edges: readonly Edge[], k: number, limits: Limits): Solution {
    const statistics = this.#statistics;
    const { rows } = statistics;
    statistics.skipsMoments();
    const lengths = this.#designs.map(({ means }, view) =>
      this.#isLarge[view] ? COPIES * rows + 4 * means.length : rows,
    );
    requireMemory(
      8 * k * sum(lengths),
      `Finding ${k} components of ${rows} rows`,
      'Ask for fewer with nComponents.',
    );
    const views = this.#designs.map((design, view) => ({
      design,
      shift: (ridges[view] * design.total) / design.means.length,
      spectrum: this.#isLarge[view] ? undefined : statistics.spectrum(view),
    }));
    return solveByProducts(
      { rows, views, edges, smallCross: (i, j) => statistics.rangeProduct(i, j) },
      k,
      limits,
    );
  }

  /** The rows' projections in each view. */
  project(weights: Blocks): Blocks {
    return weights.map((block, view) => this.#designs[view].times(block));
  }

  /** The sum of squares of each view's projection. */
  squaresOf(weights: Blocks): number[] {
    return this.project(weights).map((projection) => dot(projection, projection));
  }
}
