import {
  type Data,
  type Output,
  type ViewsInput,
  boolean,
  isNumberList,
  mapViews,
  matricesOf,
  show,
  viewEntries,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  concatColumns,
  dot,
  isMatrix,
  scale,
  scaleRows,
} from '@ortholearn/linalg';
import { type Blocks, type Edge, type Problem, connectedGroups } from '@ortholearn/solvers';
import { balancingFactors } from '../balance.ts';
import type { Statistics } from '../statistics/statistics.ts';
import { RIDGE_OPTIONS, type RidgeOptions } from './options.ts';
import { type Batch, Projection, type ProjectionState, type Projections } from './projection.ts';
import { withPositiveSigns } from './signs.ts';

export interface MultiViewOptions extends RidgeOptions {
  /** Scales each view's embedding to a total training variance of 1. */
  balance: boolean;
}

export const MULTI_VIEW_OPTIONS = { ...RIDGE_OPTIONS, balance: { ...boolean, default: false } };

export interface MultiViewSolution extends Projections {
  /** What each view's embedding is multiplied by. */
  factors: number[];
}

/** A projection of each of several views, chosen so that they correlate. */
export abstract class MultiViewProjection<
  O extends MultiViewOptions,
  R extends MultiViewSolution = MultiViewSolution,
> extends Projection<O, R> {
  /** Features × components for each view: a record, or a list if the views came as one. */
  get weights(): Record<string, DenseMatrix> {
    const weights = this.viewNames.map((name, view) => [name, this.weightsOf(view)] as const);
    return Array.isArray(this.shape)
      ? (weights.map(([, matrix]) => matrix) as never)
      : Object.fromEntries(weights);
  }

  /** In the order in which `transform` concatenates them. Views in a list are named by position. */
  get viewNames(): string[] {
    return [...this.state.names];
  }

  /** Embeds any of the views, each by itself, in their shared space. */
  transformViews<I extends ViewsInput>(views: I): Embedded<I> {
    return this.apply(
      views,
      (data) => mapViews(data, (matrix, name) => this.#embed(this.viewNames.indexOf(name), matrix)),
      true,
    ) as never;
  }

  protected override map(X: Data): Data {
    return concatColumns(matricesOf(X).map((matrix, view) => this.#embed(view, matrix)));
  }

  protected override batchOf(X: Data): Batch {
    const entries = viewEntries(X);
    if (entries.length < 2) {
      throw new OrtholearnError(
        'INVALID_INPUT',
        `${this.title} needs two views or more, as in { image, text }, but X is one ${isMatrix(X) ? 'matrix' : 'view'}.`,
      );
    }
    return { views: matricesOf(X), names: entries.map(([name]) => name) };
  }

  /** The problem in range coordinates and the number of components, once both are checked. */
  protected pose(
    statistics: Statistics,
    names: readonly string[],
    edgesOf: () => Edge[],
  ): [Problem<Float64Array>, number] {
    const titles = names.map((name) => `view ${show(name)}`);
    const k = this.componentsWithin(statistics, titles);
    this.warnOfFewSamples(statistics, titles, this.options.ridge);
    return [
      statistics.problem(
        names.map(() => this.options.ridge),
        edgesOf(),
      ),
      k,
    ];
  }

  /** The solution over the features, from weights in range coordinates. */
  protected conclude(
    statistics: Statistics,
    { pairs }: Problem,
    coordinates: Blocks,
    isOrthonormal: boolean,
  ): MultiViewSolution {
    const weights = coordinates.map((block, view) => statistics.weightsOver(view, block, isOrthonormal));
    const deviations = coordinates.map((block, view) => {
      const variance = dot(block, scaleRows(block, statistics.eigenvalues(view))) / statistics.rows;
      return Math.sqrt(variance) * (isOrthonormal ? statistics.units[view] : 1);
    });
    return {
      weights: withPositiveSigns(weights, connectedGroups(weights.length, pairs)),
      factors: this.options.balance ? balancingFactors(deviations) : deviations.map(() => 1),
    };
  }

  protected override isSound(state: ProjectionState<R>, widths: readonly number[]): boolean {
    return super.isSound(state, widths) && (!state.solution || isNumberList(state.solution.factors));
  }

  #embed(view: number, matrix: Matrix): DenseMatrix {
    return scale(this.project(view, matrix), this.solution.factors[view]);
  }
}

type Embedded<I> = { -readonly [K in keyof I]: Output<I> };
