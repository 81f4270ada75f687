import {
  type AnyData,
  type OptionSpec,
  PRECOMPUTE,
  PREDICTS,
  type Predicted,
  type Step,
  type Work,
  precomputeBranches,
  step,
} from '@ortholearn/core';
import { OrtholearnError, sum } from '@ortholearn/linalg';
import {
  type Axes,
  type Grid,
  type Inferred,
  MAX_CANDIDATES,
  anyAcceptsMissing,
  candidatesOf,
  checkGrid,
  grids,
  listGrids,
  sizeOf,
  predictedByAny,
} from './grid.ts';
import { SEARCH_OPTIONS, Search, type SearchOptions, type SearchSpace } from './search.ts';

interface Options<E extends Step> extends SearchOptions {
  estimator: E;
  grid: object;
}

/** The options of `GridSearch`. */
export interface GridSearchOptions<E extends Step, G = unknown> extends Partial<SearchOptions<NoInfer<E>>> {
  /** The estimator or pipeline to tune. It is cloned, and never fitted itself. */
  estimator: E;
  /**
   * The values to try for each parameter. Every combination is a candidate, and a list of grids gives each
   * grid's in turn.
   */
  grid: NoInfer<Grid<E> | readonly Grid<E>[]> & Inferred<G>;
}

const OPTIONS: OptionSpec<Options<Step>> = {
  estimator: { ...step, required: true },
  grid: { ...grids, required: true },
  ...SEARCH_OPTIONS,
};

/**
 * Tries every combination of some values by cross-validation, and fits the best on all rows. The search then
 * predicts as that estimator does. Work that candidates have in common is done once, so several values of k cost
 * about as much as one. In TypeScript, a wrong key in the grid does not compile.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 200 });
 * const search = new GridSearch({
 *   estimator: new Pipeline([['occa', new OCCA()], ['knn', new MLkNN()]]),
 *   grid: { occa__ridge: [0.3, 3], knn__k: [9, 25] },
 * });
 * await search.fit(X, Y);
 * console.table(search.results);
 */
export class GridSearch<E extends Step = Step, G = unknown> extends Search<Options<E>, E, G> {
  static readonly builtInName: string = 'GridSearch';

  constructor(options: GridSearchOptions<E, G>) {
    super(OPTIONS as OptionSpec<Options<E>>, options);
    this.checkTogether(this.options);
  }

  override get acceptsMissing(): boolean {
    return anyAcceptsMissing(this.options.estimator, this.options.grid);
  }

  get [PREDICTS](): Predicted | undefined {
    return predictedByAny(this.options.estimator, this.options.grid);
  }

  protected override checkTogether({ estimator, grid }: Options<E>): void {
    for (const each of listGrids(grid)) checkGrid(this.title, estimator, each);
    const size = sum((listGrids(grid) as Axes[]).map(sizeOf));
    if (size <= MAX_CANDIDATES) return;
    throw new OrtholearnError(
      'LIMIT_EXCEEDED',
      `The grid has ${size} candidates, above the limit of ${MAX_CANDIDATES}. RandomSearch can sample it.`,
    );
  }

  [PRECOMPUTE](X: AnyData): Work<undefined> {
    return precomputeBranches([{ name: 'estimator', step: this.options.estimator, input: X }]);
  }

  protected override spaceFor(): SearchSpace {
    return {
      estimator: this.options.estimator,
      candidates: (listGrids(this.options.grid) as Axes[]).flatMap(candidatesOf),
    };
  }
}
