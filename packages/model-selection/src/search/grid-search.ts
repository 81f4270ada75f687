import {
  type AnyData,
  type OptionSpec,
  PRECOMPUTE,
  type Step,
  type Work,
  precomputeBranches,
  step,
} from '@ortholearn/core';
import { OrtholearnError, sum } from '@ortholearn/linalg';
import {
  type Axes,
  type Grid,
  MAX_CANDIDATES,
  anyAcceptsMissing,
  candidatesOf,
  checkGrid,
  grids,
  listGrids,
  sizeOf,
} from './grid.ts';
import { SEARCH_OPTIONS, Search, type SearchOptions, type SearchSpace } from './search.ts';

interface Options<E extends Step> extends SearchOptions {
  estimator: E;
  grid: object;
}

export interface GridSearchOptions<E extends Step> extends Partial<SearchOptions<NoInfer<E>>> {
  estimator: E;
  /** Every combination of a grid's values is a candidate. A list of grids gives each grid's in turn. */
  grid: NoInfer<Grid<E> | readonly Grid<E>[]>;
}

const OPTIONS: OptionSpec<Options<Step>> = {
  estimator: { ...step, required: true },
  grid: { ...grids, required: true },
  ...SEARCH_OPTIONS,
};

/** Tries every combination of the given values. */
export class GridSearch<E extends Step = Step> extends Search<Options<E>, E> {
  static readonly builtInName: string = 'GridSearch';

  constructor(options: GridSearchOptions<E>) {
    super(OPTIONS as OptionSpec<Options<E>>, options);
    this.checkTogether(this.options);
  }

  override get acceptsMissing(): boolean {
    return anyAcceptsMissing(this.options.estimator, this.options.grid);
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
