import {
  type AnyData,
  type Data,
  ItemList,
  type LinearMap,
  type Output,
  REVISION,
  type ViewsInput,
  balancingFactors,
  boolean,
  countOf,
  isNumberList,
  linearMapOf,
  listNames,
  mapViews,
  matricesOf,
  show,
  viewEntries,
  warn,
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
  sum,
} from '@ortholearn/linalg';
import { type Blocks, type Edge, type Problem, connectedGroups } from '@ortholearn/solvers';
import type { Statistics } from '../statistics/statistics.ts';
import { RIDGE_OPTIONS, type RidgeProjectionOptions } from './options.ts';
import { type Batch, Projection, type ProjectionState, type Projections } from './projection.ts';
import { withPositiveSigns } from './signs.ts';

/** The options of `MCCA` and `GreedyOMCCA`. */
export interface MultiViewOptions extends RidgeProjectionOptions {
  /**
   * Scales each view's embedding to a total training variance of 1, so that all count alike in a distance.
   * @default false
   */
  balance: boolean;
}

export const MULTI_VIEW_OPTIONS = { ...RIDGE_OPTIONS, balance: { ...boolean, default: false } };

export interface MultiViewSolution extends Projections {
  /** What each view's embedding is multiplied by. */
  factors: number[];
}

/** A problem in range coordinates, with the views in the order in which they are solved. */
export interface PosedProblem {
  problem: Problem<Float64Array>;
  k: number;
  statistics: Statistics;
  names: readonly string[];
  /** Each view's place among the views as they were given. */
  places: readonly number[];
}

/** An embedding has collapsed if it holds less than this of its view's variance, and of what as many principal components hold. */
const LEAST_SHARE = 0.05;
const LEAST_SHARE_OF_PRINCIPAL = 0.1;

/** Starts and signs depend on the order of the views, so named ones are solved in the order of their names. */
export function solvingOrder(names: readonly string[]): number[] {
  const places = [...names.keys()];
  return names.every((name) => /^\d+$/.test(name))
    ? places
    : places.sort((a, b) => (names[a] < names[b] ? -1 : 1));
}

export const viewsInMessages = (names: readonly string[], places: readonly number[]): string[] =>
  places.map((place) => `view ${show(names[place])}`);

/** One map for the inputs of several, side by side, that gives their outputs side by side. */
function sideBySide(maps: readonly LinearMap[]): LinearMap {
  const padded = (row: number[], view: number): number[] =>
    maps.flatMap(({ offset }, other) => (other === view ? row : offset.map(() => 0)));
  return {
    weights: maps.flatMap(({ weights }, view) => weights.map((row) => padded(row, view))),
    offset: maps.flatMap(({ offset }) => offset),
  };
}

/** A projection of each of several views, chosen so that they correlate. */
export abstract class MultiViewProjection<
  O extends MultiViewOptions,
  R extends MultiViewSolution = MultiViewSolution,
> extends Projection<O, R> {
  /**
   * Each view's weights, as features × components: a record, or a list if the views came as one. The weights of
   * named views do not depend on their order.
   */
  get weights(): Record<string, DenseMatrix> {
    const weights = this.viewNames.map((name, view) => [name, this.weightsOf(view)] as const);
    return Array.isArray(this.shape)
      ? (weights.map(([, matrix]) => matrix) as never)
      : Object.fromEntries(weights);
  }

  /**
   * The views, in the order in which `transform` sets them side by side. Views in a list are named by position.
   */
  get viewNames(): string[] {
    return [...this.state.names];
  }

  /** Embeds any of the views, each by itself, in their shared space. */
  transformViews<I extends ViewsInput>(views: I): Embedded<I> {
    const embed = (matrix: Matrix, name: string): Matrix => this.#embed(this.viewNames.indexOf(name), matrix);
    return this.apply('transform', views, (data) => mapViews(data, embed), true) as never;
  }

  /**
   * `transform` as plain numbers, for any language to apply: the views of a row, side by side in the order of
   * `viewNames`, become x · weights + offset. Given a view's name or position, it is the map of that view alone, as
   * `transformViews` applies it.
   */
  toLinearMap(view?: string | number): LinearMap {
    const { names, means } = this.state;
    const { weights, factors } = this.solution;
    const mapOf = (place: number): LinearMap =>
      linearMapOf(scale(weights[place], factors[place]), means[place]);
    if (view === undefined) return sideBySide(names.map((_, place) => mapOf(place)));
    const place = typeof view === 'number' ? view : names.indexOf(view);
    if (place in names) return mapOf(place);
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${this.title} has the views ${listNames(names)}, but toLinearMap was asked for ${show(view)}.`,
    );
  }

  /** At revision 0 named views were solved in the order given. A step before this one may be what makes the views. */
  [REVISION](X: AnyData): number {
    return Number(
      isMatrix(X) || X instanceof ItemList || solvingOrder(Object.keys(X)).some((place, i) => place !== i),
    );
  }

  protected override takesViewsOfOneRow(isBatch: boolean): boolean {
    return isBatch;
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

  /** `edgesOf` is given the views in the order in which they are solved. */
  protected pose(
    given: Statistics,
    givenNames: readonly string[],
    edgesOf: (statistics: Statistics, places: readonly number[]) => Edge[],
  ): PosedProblem {
    const places = solvingOrder(givenNames);
    const statistics = given.reordered(places);
    const names = viewsInMessages(givenNames, places);
    const k = this.componentsWithin(statistics, names);
    this.warnOfFewSamples(statistics, names, this.options.ridge);
    const ridges = names.map(() => this.options.ridge);
    const problem = statistics.problem(ridges, edgesOf(statistics, places));
    return { problem, k, statistics, names, places };
  }

  /** The solution over the features, with the views in the order given, from weights in range coordinates. */
  protected conclude(posed: PosedProblem, coordinates: Blocks, isOrthonormal: boolean): MultiViewSolution {
    const { problem, statistics } = posed;
    const weights = coordinates.map((block, view) => statistics.weightsOver(view, block, isOrthonormal));
    const squares = coordinates.map((block, view) =>
      dot(block, scaleRows(block, statistics.eigenvalues(view))),
    );
    if (isOrthonormal) this.#warnOfCollapse(posed, squares);
    return this.inGivenOrder(posed, problem.pairs, weights, squares, isOrthonormal);
  }

  /** `squares` are the sums of squares of the views' projections. */
  protected inGivenOrder(
    { statistics, places }: Pick<PosedProblem, 'statistics' | 'places'>,
    edges: readonly Edge[],
    weights: Blocks,
    squares: readonly number[],
    isOrthonormal: boolean,
  ): MultiViewSolution {
    const deviations = squares.map(
      (value, view) => Math.sqrt(value / statistics.rows) * (isOrthonormal ? statistics.units[view] : 1),
    );
    const asGiven = <T>(items: readonly T[]): T[] => items.map((_, place) => items[places.indexOf(place)]);
    return {
      weights: asGiven(withPositiveSigns(weights, connectedGroups(weights.length, edges))),
      factors: asGiven(this.options.balance ? balancingFactors(deviations) : deviations.map(() => 1)),
    };
  }

  #warnOfCollapse({ statistics, names, k }: PosedProblem, squares: readonly number[]): void {
    const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
    squares.forEach((held, view) => {
      const values = statistics.eigenvalues(view);
      const [share, principal] = [held, sum(values.subarray(0, k))].map((part) => part / sum(values));
      if (share >= Math.min(LEAST_SHARE, LEAST_SHARE_OF_PRINCIPAL * principal)) return;
      const cure =
        this.options.ridge < 10
          ? 'ridge: 10 with balance: true'
          : 'a larger ridge, or standardising the views';
      warn(
        'ORTHOLEARN_LOW_VARIANCE',
        `${this.title}: the embedding of ${names[view]} holds ${percent(share)} of its variance, where ${countOf(k, 'component')} could hold ${percent(principal)}, so it may be mostly noise. The cure is ${cure}.`,
      );
    });
  }

  protected override isValidState(state: ProjectionState<R>, widths: readonly number[]): boolean {
    return super.isValidState(state, widths) && (!state.solution || isNumberList(state.solution.factors));
  }

  #embed(view: number, matrix: Matrix): DenseMatrix {
    return scale(this.project(view, matrix), this.solution.factors[view]);
  }
}

type Embedded<I> = { -readonly [K in keyof I]: Output<I> };
